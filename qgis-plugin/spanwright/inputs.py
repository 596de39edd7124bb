"""Hands QGIS's layers to the command."""

from pathlib import Path
from typing import Optional

from qgis.core import (
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
    QgsProcessingParameters,
    QgsProviderRegistry,
    QgsVectorFileWriter,
)

from .call import Call, is_given
from .command import stop_if_cancelled
from .enums import UNCHECKED_GEOMETRY

READING = "READING"
READING_EXAMPLE = "buildings|where=status = 'active'"


def copy(call: Call, name: str) -> list[str]:
    """The name of the copy that the command gets of a vector layer, if one is given."""
    source, file = call.source(name), f"{name.lower()}.gpkg"
    if source is None:
        return []
    call.feedback.setProgressText(f"Reading {source.sourceName()}")
    save(source, call.folder / file, call.context, call.feedback)
    call.feedback.pushInfo(f"In the messages below, {file} is the layer {source.sourceName()}.")
    return [file + reading(call).get(name, "")]


def reading(call: Call) -> dict[str, str]:
    """The filters and profiles of the layers, by parameter, as options after a path."""
    options: dict[str, str] = {}
    for line in filter(None, map(str.strip, call.text(READING).splitlines())):
        layer, _, option = line.partition("|")
        name, (key, _, value) = layer.strip().upper().replace(" ", "_").replace("-", "_"), option.partition("=")
        definition = call.algorithm.parameterDefinition(name)
        if definition is None or definition.type() != "source" or not is_given(call.parameters, name):
            raise QgsProcessingException(f"'{line}' names no layer that is given. Write it as {READING_EXAMPLE}")
        # The command runs in a folder of its own.
        if key.strip().lower() == "profile" and Path(value.strip()).suffix:
            option = f"profile={Path(value.strip()).resolve()}"
        options[name] = f"{options.get(name, '')}|{option}"
    return options


def save(
    source: QgsProcessingFeatureSource, path: Path, context: QgsProcessingContext, feedback: QgsProcessingFeedback
) -> None:
    """Copies the features as QGIS has them, with its selection, filter, unsaved edits and CRS."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerName = path.stem
    # The usual names would clash with a user's columns, and a column "fid" need not be unique.
    options.layerOptions = ["SPATIAL_INDEX=NO", "FID=spanwright_row", "GEOMETRY_NAME=spanwright_geometry"]
    writer = QgsVectorFileWriter.create(
        str(path), source.fields(), source.wkbType(), source.sourceCrs(), context.transformContext(), options
    )
    try:
        opened = writer.hasError() == QgsVectorFileWriter.WriterError.NoError
        # The command uses faulty geometry where it can, and reports it. QGIS would stop at it or drop it.
        for feature in source.getFeatures(QgsFeatureRequest(), UNCHECKED_GEOMETRY):
            stop_if_cancelled(feedback)
            if not (opened and writer.addFeature(feature)):
                raise QgsProcessingException(f"{source.sourceName()} could not be copied: {writer.errorMessage()}")
    finally:
        # Only this closes the file.
        del writer


def check_not_replaced(call: Call) -> None:
    """The command sees only the copies, so it cannot know that an output is the file of a layer."""
    outputs = {call.design, *(Path(file).resolve() for file in call.files.values())}
    for definition in call.algorithm.parameterDefinitions():
        if definition.type() in ("source", "raster"):
            file = file_of(definition, call.parameters.get(definition.name()), call.context)
            if file in outputs:
                raise QgsProcessingException(f"{file}: it is an input, which is never replaced. Choose another name.")


def file_of(
    definition: QgsProcessingParameterDefinition, value: object, context: QgsProcessingContext
) -> Optional[Path]:
    """The file that the layer given for a parameter lives in, if any."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    layer = QgsProcessingParameters.parameterAsLayer(definition, {definition.name(): value}, context)
    return None if layer is None else file_of_layer(layer)


def file_of_layer(layer: QgsMapLayer) -> Optional[Path]:
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    return Path(path).resolve() if path else None
