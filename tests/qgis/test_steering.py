"""Edits that are given as layers or as text."""

import pytest
from pytest import approx
from qgis.core import QgsProcessingException
from support import Log, memory, places, run, values, village

SHORT, LONG = 400, 600


def block(crs="EPSG:3067"):
    """A house at the far end of a straight street, to which a longer one leads too."""
    roads = ["0 0, 300 0", "0 0, 0 100, 300 100, 300 0", "300 0, 400 0", "-50 0, 0 0"]
    return {
        "ROADS": memory("LineString", "roads", [(f"LINESTRING ({line})",) for line in roads], crs),
        "BUILDINGS": memory("Point", "house", [("POINT (410 0)",)], crs),
        "HUBS": memory("Point", "hub", [("POINT (0 0)",)], crs),
    }


def dug(parameters, log=None):
    return approx(sum(values(run("ftth", parameters, log)["TRENCHES"], "length_m")), abs=1)


@pytest.mark.parametrize(
    ("name", "kind", "wkt"),
    [
        ("FORCE_ROUTE", "Point", "POINT (150 100)"),
        ("FORBID_ROUTE", "MultiPoint", "MULTIPOINT ((140 0), (160 0))"),
        ("DRAW_BARRIER", "MultiLineString", "MULTILINESTRING ((150 -50, 150 50), (900 0, 900 9))"),
    ],
)
def test_an_edit_sends_the_route_the_long_way(name, kind, wkt):
    log = Log()
    assert dug({**block(), name: memory(kind, "edits", [(wkt,), ("",)])}, log) == LONG
    assert "Feature 2 of edits has no position" in log.textLog()


def test_a_drawn_path_is_used_on_a_local_grid_too():
    cut = memory("LineString", "barrier", [("LINESTRING (150 -20, 150 20)",)], "")
    path = memory("LineString", "path", [("LINESTRING (110 0, 150 -30, 190 0)",)], "")
    assert dug({**block(""), "LOCAL": True, "BARRIERS": cut, "DRAW_ROUTE": path}) == SHORT + 20
    with pytest.raises(QgsProcessingException, match="path has no CRS"):
        run("ftth", {**block(), "DRAW_ROUTE": path})


def test_an_earlier_design_is_kept_while_a_change_saves_little():
    earlier = run("ftth", {**block(), "FORBID_ROUTE": memory("Point", "edits", [("POINT (150 0)",)])})["OUTPUT"]
    assert dug(block()) == SHORT
    assert dug({**block(), "FROM": earlier, "SET": "steering.inertia_percent=90"}) == LONG


def test_equipment_stands_where_it_is_pinned():
    pins = {"PIN_CABINET": "POINT (50 0)", "PIN_TERMINAL": "POINT (250 0)"}
    pins = {name: memory("Point", name, [(wkt,)]) for name, wkt in pins.items()}
    result = run("ftth", {**village(), **pins, "ARCHITECTURE": "pon", "EFFORT": "fast"})
    assert (50, 0) in places(result["CABINETS"]) and (250, 0) in places(result["TERMINALS"])


def test_buildings_are_edited_by_their_own_ids():
    edits = {"BUILDING_ID": "asunnot", "EXCLUDE": "1,\n", "INCLUDE": "4, 2", "SET_HOMES": "4=9\n2=3"}
    result = run("ftth", {**village(), **edits, "REVENUE": 1})
    assert values(result["PREMISES"], "status") == ["excluded", "connected", "connected"]
    assert values(result["PREMISES"], "demand")[1:] == [9, 3]


def test_a_drop_is_moved_to_another_street():
    house = memory("Point", "house", [("POINT (100 40)",)])
    result = run("ftth", {**block(), "BUILDINGS": house, "MOVE_DROP": "1=500100,6700100"})
    assert values(result["DROPS"], "length_m") == approx([60], abs=0.1)


def test_relays_are_pinned_and_banned():
    def relays(**edits):
        return places(run("wsn", {**sites, **edits})["NODES"], "role = 'relay'")

    sites = {
        "SENSORS": memory("Point", "sensor", [("POINT (200 0)",)]),
        "GATEWAYS": memory("Point", "gateway", [("POINT (0 0)",)]),
        "CANDIDATES": memory("Point", "masts", [("POINT (100 0)",), ("POINT (100 20)",)]),
    }
    assert relays() == [(100, 0)]
    assert relays(BAN_RELAY=memory("Point", "bans", [("POINT (100 1)",)])) == [(100, 20)]
    assert relays(PIN_RELAY=memory("Point", "pins", [("POINT (100 -15)",)])) == [(100, -15)]


def test_a_line_that_is_too_long_for_the_system_is_refused():
    line = ", ".join(f"{x / 10} 50" for x in range(6000))
    with pytest.raises(QgsProcessingException, match="too many for a command line. Give fewer"):
        run("ftth", {**block(), "DRAW_ROUTE": memory("LineString", "path", [(f"LINESTRING ({line})",)])})
