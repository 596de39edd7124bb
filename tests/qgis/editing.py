"""A street whose PON is worked out by hand, and editing its design as QGIS's tools do."""

from contextlib import contextmanager

from pytest import approx
from qgis.core import QgsGeometry, QgsPointXY, QgsProject, QgsVectorLayer, QgsVectorLayerUtils, edit
from support import memory

# Metres on the ground for one on the grid.
SCALE = 1 / 0.9996
HOUSES = [(180, 10), (200, -20), (300, 30)]


def points(name, places):
    return memory("Point", name, [(f"POINT ({x} {y})",) for x, y in places])


def street(houses=HOUSES):
    """A hub at 0, a cabinet at 50, and one terminal at 200 for all the houses."""
    return {
        "ROADS": memory("LineString", "roads", [("LINESTRING (-400 0, 400 0)",)]),
        "BUILDINGS": points("houses", houses),
        "HUBS": points("hub", [(0, 0)]),
        "PIN_CABINET": points("cabinet", [(50, 0)]),
        "PIN_TERMINAL": points("terminal", [(200, 0)]),
        "ARCHITECTURE": "pon",
        "EFFORT": "fast",
    }


def street_cost(trench_m=300, drop_m=60, cable_m=150, along_m=120, cable_price=0.7, terminal_price=90, homes=3):
    """At the default prices. `cable_m` is from the cabinet to the terminal, and `along_m` from there to the drops."""

    def laid(metres):
        return 1.1 * metres * SCALE + 2 * 15

    digging = (50 * trench_m + 20 * drop_m) * SCALE
    cables = 0.7 * laid(50) + cable_price * laid(cable_m) + 0.25 * 1.1 * along_m * SCALE
    cabinet, splitter, chambers = 900, 120, 2 * 250
    # Both ends of the feeder's fibre, and of each home's.
    splices = 8 * 2 * (1 + homes)
    return digging + cables + cabinet + splitter + terminal_price + chambers + splices


def to_the_cent(cost):
    return approx(cost, abs=0.01)


def at(x, y):
    return QgsPointXY(500_000 + x, 6_700_000 + y)


def line(*places):
    return QgsGeometry.fromPolylineXY([at(*place) for place in places])


def load(source):
    return QgsProject.instance().addMapLayer(QgsVectorLayer(source, source.rpartition("=")[2]))


@contextmanager
def editing(source):
    """The layer in edit mode. It is then saved, and stays open in the project."""
    layer = load(source)
    with edit(layer):
        yield layer


def nearest(layer, x, y):
    """The id of the feature that a click there picks."""
    click = QgsGeometry.fromPointXY(at(x, y))
    return min(layer.getFeatures(), key=lambda feature: feature.geometry().distance(click)).id()


def move(layer, start, end):
    assert layer.translateFeature(nearest(layer, *start), end[0] - start[0], end[1] - start[1]) == 0


def type_in(layer, place, column, value):
    assert layer.changeAttributeValue(nearest(layer, *place), layer.fields().indexOf(column), value)


def draw(layer, geometry):
    """Adds a feature, and leaves its form as it comes."""
    assert layer.addFeature(QgsVectorLayerUtils.createFeature(layer, geometry))


def delete(layer, place):
    assert layer.deleteFeature(nearest(layer, *place))


def rows(source, *columns):
    return sorted(tuple(feature[column] for column in columns) for feature in QgsVectorLayer(source).getFeatures())
