"""The parameters of an algorithm, each with the way in which it reaches the command."""

from dataclasses import dataclass

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
)

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
TABLES = QgsProcessing.SourceType.TypeVector
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon


@dataclass
class Option:
    definition: QgsProcessingParameterDefinition
    # What stands before the value in the command's argument.
    prefix: str

    def advanced(self) -> "Option":
        self.definition.setFlags(self.definition.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        return self


def layer(name: str, label: str, *kinds: int, required: bool = False) -> Option:
    definition = QgsProcessingParameterFeatureSource(name, label, list(kinds), optional=not required)
    return Option(definition, f"--{name.lower().replace('_', '-')}=")


def number(name: str, label: str, setting: str, whole: bool = False) -> Option:
    """Left unset, like the others here, it leaves the value of the settings file or the command's own default."""
    kinds = QgsProcessingParameterNumber.Type
    kind = kinds.Integer if whole else kinds.Double
    return Option(QgsProcessingParameterNumber(name, label, kind, optional=True, minValue=0), f"--set={setting}=")


def choice(name: str, label: str, setting: str, choices: list[str]) -> Option:
    definition = QgsProcessingParameterEnum(name, label, choices, optional=True, usesStaticStrings=True)
    return Option(definition, f"--set={setting}=")


def column(name: str, label: str, setting: str, of: str) -> Option:
    definition = QgsProcessingParameterField(name, label, parentLayerParameterName=of, optional=True)
    return Option(definition, f"--set={setting}=")
