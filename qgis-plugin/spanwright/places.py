"""Clicked points, and layers of edits, as the places that the command's options take."""

from collections.abc import Iterator

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsPoint,
    QgsProcessingException,
)

from .call import Call, is_given
from .enums import UNCHECKED_GEOMETRY


def clicked(call: Call, name: str) -> list[str]:
    if not is_given(call.parameters, name):
        return []
    return [place(call.algorithm.parameterAsPoint(call.parameters, name, call.context, crs_of_places(call)))]


def points(call: Call, name: str) -> list[str]:
    return [at for part in parts(call, name) for at in part]


def lines(call: Call, name: str) -> list[str]:
    return ["/".join(part) for part in parts(call, name)]


def parts(call: Call, name: str) -> Iterator[list[str]]:
    """The places of each part of each feature."""
    source = call.source(name)
    if source is None:
        return
    own, wanted = source.sourceCrs(), crs_of_places(call)
    if wanted.isValid() and not own.isValid():
        raise QgsProcessingException(f"{source.sourceName()} has no CRS. Set one in the layer's properties.")
    transform = QgsCoordinateTransform(own, wanted, call.context.transformContext())
    for feature in source.getFeatures(QgsFeatureRequest(), UNCHECKED_GEOMETRY):
        geometry, which = feature.geometry(), f"Feature {feature.id()} of {source.sourceName()}"
        if geometry.isEmpty():
            call.feedback.pushWarning(f"{which} has no position, and is not used.")
            continue
        geometry.convertToStraightSegment()
        try:
            geometry.transform(transform)
        except QgsCsException as error:
            raise QgsProcessingException(f"{which} lies outside its CRS. Check the layer's CRS.") from error
        for part in geometry.asGeometryCollection():
            yield [place(vertex) for vertex in part.vertices()]


def crs_of_places(call: Call) -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem() if call.is_on("LOCAL") else QgsCoordinateReferenceSystem("EPSG:4326")


def place(point: QgsPoint) -> str:
    # A tenth of a millimetre, in degrees. More would only use up the command line, which is short on Windows.
    return f"{point.x():.9f},{point.y():.9f}"
