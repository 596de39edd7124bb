"""Hands QGIS's layers to the command."""

from pathlib import Path
from typing import Optional

from qgis.core import (
    QgsFeatureRequest,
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

from .command import stop_if_cancelled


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
        # The command uses faulty geometry where it can, and reports it. QGIS would stop at it or drop it.
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        opened = writer.hasError() == QgsVectorFileWriter.WriterError.NoError
        for feature in source.getFeatures(QgsFeatureRequest(), unchecked):
            stop_if_cancelled(feedback)
            if not (opened and writer.addFeature(feature)):
                raise QgsProcessingException(f"{source.sourceName()} could not be copied: {writer.errorMessage()}")
    finally:
        # Only this closes the file.
        del writer


def file_of(
    definition: QgsProcessingParameterDefinition, value: object, context: QgsProcessingContext
) -> Optional[Path]:
    """The file that the layer given for a parameter lives in, if any."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    layer = QgsProcessingParameters.parameterAsLayer(definition, {definition.name(): value}, context)
    path = layer and QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    return Path(path).resolve() if path else None
