"""Designing on a network that stands, which is given as one of its layers."""

import processing
import pytest
from editing import HOUSES, SCALE, load, points, rows, street, street_cost, to_the_cent
from qgis.core import QgsProcessingException
from support import Log, groups, places, run, values


def test_a_new_house_takes_the_spare_port_and_its_changes_are_loaded():
    built, log = load(run("ftth", street())["CABLES"]), Log()
    parameters = {**street([*HOUSES, (340, 15)]), "BUILT": built, "OUTPUT": "TEMPORARY_OUTPUT"}
    result = processing.runAndLoadResults("spanwright:ftth", parameters, feedback=log)
    # Its trench, its drop, its cable from the terminal, and a splice there and in the cabinet.
    cost = (40 * 50 + 15 * 20 + 140 * 1.1 * 0.25) * SCALE + 2 * 8
    assert (result["TOTAL_COST"], result["REVISION"]) == (to_the_cent(cost), 2)
    assert "Revision 2: 2 added, 0 removed" in log.textLog()
    shown = {node.name(): node.layer().source() for node in groups()[0].findLayers()}
    assert rows(shown["terminals"], "label", "state", "used") == [("H1-C01-T001", "built", 4)]
    assert rows(shown["change_lines"], "change", "layer") == [("added", "drops"), ("added", "trenches")]
    assert sum(values(shown["changes"], "cost")) == to_the_cent(cost)

    whole = street_cost(trench_m=340, drop_m=75, along_m=260, homes=4)
    assert run("check", {"DESIGN": result["OUTPUT"]})["TOTAL_COST"] == to_the_cent(whole)
    assert run("check", {"DESIGN": result["OUTPUT"], "NEW_WORK": True})["TOTAL_COST"] == to_the_cent(cost)


def test_only_the_phases_up_to_the_last_built_one_are_free():
    both_ways = {
        **street([*HOUSES, *((-x, y) for x, y in HOUSES)]),
        "PIN_CABINET": points("cabinets", [(50, 0), (-50, 0)]),
        "PIN_TERMINAL": points("terminals", [(200, 0), (-200, 0)]),
        "PHASES": 2,
    }
    first = run("ftth", both_ways)
    assert first["TOTAL_COST"] == to_the_cent(2 * street_cost())
    rest = run("ftth", {**both_ways, "BUILT": first["PHASES"], "BUILT_PHASE": 1})
    assert rest["TOTAL_COST"] == to_the_cent(street_cost())
    assert sorted(values(rest["CABINETS"], "state")) == ["built", "new"]
    assert run("ftth", {**both_ways, "BUILT": first["OUTPUT"]})["TOTAL_COST"] == 0


def test_built_routes_get_new_cables_and_equipment():
    result = run("ftth", {**street(), "BUILT": run("ftth", street())["HUBS"], "BUILT_ROUTES_ONLY": True})
    assert result["TOTAL_COST"] == to_the_cent(street_cost(trench_m=0, drop_m=0) - 2 * 250)
    assert (set(values(result["TRENCHES"], "state")), set(values(result["CABLES"], "state"))) == ({"built"}, {"new"})


def test_a_part_of_no_network_is_refused():
    with pytest.raises(QgsProcessingException, match="but no network"):
        run("ftth", {**street(), "BUILT_PHASE": 1})


def test_a_built_relay_is_free_and_a_further_sensor_needs_one_more():
    sites = {
        "GATEWAYS": points("gateway", [(0, 0)]),
        "CANDIDATES": points("masts", [(140, 0), (280, 0)]),
        "SET": "relays.price=250",
    }
    first = run("wsn", {**sites, "SENSORS": points("sensors", [(280, 30)])})
    more = {**sites, "SENSORS": points("sensors", [(280, 30), (420, 0)])}
    result = run("wsn", {**more, "BUILT": load(first["LINKS"])})
    assert (result["TOTAL_COST"], places(result["NODES"], "role = 'relay' and state = 'built'")) == (250, [(140, 0)])
    assert ("added", "R002", 250) in rows(result["CHANGES"], "change", "label", "cost")
    with pytest.raises(QgsProcessingException, match="it is a sensor network"):
        run("ftth", {**street(), "BUILT": first["NODES"]})
