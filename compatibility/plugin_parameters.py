"""The algorithms of the plugin with their parameters and outputs, as QGIS sees them."""

import importlib
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingParameterDefinition


def plugin_parameters(plugins: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as profile:
        qgis = QgsApplication([], False, profile)
        qgis.initQgis()
        sys.path += [str(plugins), str(Path(qgis.pkgDataPath(), "python", "plugins"))]
        plugin = importlib.import_module("spanwright").classFactory(None)
        plugin.initProcessing()
        lines = [line for algorithm in qgis.processingRegistry().algorithms() for line in names(algorithm)]
        plugin.unload()
        qgis.exitQgis()
    return lines


def names(algorithm: QgsProcessingAlgorithm) -> Iterator[str]:
    for parameter in algorithm.parameterDefinitions():
        yield from (f"plugin {algorithm.id()} parameter {parameter.name()} {fact}" for fact in facts(parameter))
    for output in algorithm.outputDefinitions():
        yield f"plugin {algorithm.id()} output {output.name()} {output.type()}"


def facts(parameter: QgsProcessingParameterDefinition) -> Iterator[str]:
    yield parameter.type()
    if parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional:
        yield "optional"
    if parameter.type() == "enum":
        # A saved model holds the text of a choice or its position, as the parameter says.
        for position, option in enumerate(parameter.options()):
            yield f"choice {option}" if parameter.usesStaticStrings() else f"choice {position} {option}"
