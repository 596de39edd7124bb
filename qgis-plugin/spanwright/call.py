"""One run of an algorithm."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
)

Parameters = dict[str, Any]


@dataclass
class Call:
    algorithm: QgsProcessingAlgorithm
    parameters: Parameters
    context: QgsProcessingContext
    feedback: QgsProcessingFeedback
    # Where the copies of the layers go, and the command runs.
    folder: Path
    design: Path
    # The file and the name of each layer with unsaved edits.
    unsaved: list[tuple[Path, str]]
    # The further files that were asked for, by parameter.
    files: dict[str, str] = field(default_factory=dict)

    def text(self, name: str) -> str:
        return str(self.algorithm.parameterAsString(self.parameters, name, self.context))

    def is_on(self, name: str) -> bool:
        return bool(self.algorithm.parameterAsBoolean(self.parameters, name, self.context))

    def source(self, name: str) -> Optional[QgsProcessingFeatureSource]:
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None and is_given(self.parameters, name):
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        return source


def is_given(parameters: Parameters, name: str) -> bool:
    value = parameters.get(name)
    # A layer with no features is false, and so is Qt 5's NULL.
    return bool(value) or hasattr(value, "dataProvider")
