"""QGIS's enums under one name each. Version 3.36 moved them to `Qgis`, and Qt 6 takes only their full names."""

from qgis import core
from qgis.core import Qgis

if Qgis.QGIS_VERSION_INT >= 33600:
    POINTS = Qgis.ProcessingSourceType.VectorPoint
    LINES = Qgis.ProcessingSourceType.VectorLine
    POLYGONS = Qgis.ProcessingSourceType.VectorPolygon
    TABLES = Qgis.ProcessingSourceType.Vector
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    INTEGER = Qgis.ProcessingNumberParameterType.Integer
    DOUBLE = Qgis.ProcessingNumberParameterType.Double
    FOLDER = Qgis.ProcessingFileParameterBehavior.Folder
    UNCHECKED_GEOMETRY = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    FULL_WKT = Qgis.CrsWktVariant.Preferred
else:
    POINTS = core.QgsProcessing.SourceType.TypeVectorPoint
    LINES = core.QgsProcessing.SourceType.TypeVectorLine
    POLYGONS = core.QgsProcessing.SourceType.TypeVectorPolygon
    TABLES = core.QgsProcessing.SourceType.TypeVector
    ADVANCED = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
    INTEGER = core.QgsProcessingParameterNumber.Type.Integer
    DOUBLE = core.QgsProcessingParameterNumber.Type.Double
    FOLDER = core.QgsProcessingParameterFile.Behavior.Folder
    UNCHECKED_GEOMETRY = core.QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    FULL_WKT = core.QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED
