"""Designs that are edited in QGIS and saved, then checked, and designed again."""

import math
import zipfile
from pathlib import Path

import processing
import pytest
from editing import (
    HOUSES,
    SCALE,
    at,
    delete,
    draw,
    editing,
    line,
    load,
    move,
    nearest,
    points,
    rows,
    street,
    street_cost,
    to_the_cent,
    type_in,
)
from pytest import approx
from qgis.core import QgsGeometry, QgsProcessingException
from support import Log, groups, places, run, values


@pytest.fixture
def design():
    first = run("ftth", street())
    assert first["TOTAL_COST"] == to_the_cent(street_cost())
    return first


def checked_and_designed_again(design, cost, houses=HOUSES, violations=()):
    """Both results, which must have this cost."""
    checked = run("check", {"DESIGN": design["TRENCHES"]})
    assert rows(checked["VIOLATIONS"], "kind", "label") == list(violations)
    assert checked["TOTAL_COST"] == to_the_cent(cost)
    again = run("ftth", {**street(houses), "FROM": design["OUTPUT"]})
    assert again["TOTAL_COST"] == to_the_cent(cost)
    return checked, again


def test_an_unedited_design_has_its_own_bill_and_does_not_change(design):
    before, log = Path(design["OUTPUT"]).read_bytes(), Log()
    assert run("check", {"DESIGN": design["OUTPUT"]}, log)["VIOLATION_COUNT"] == 0
    assert "No rule is broken" in log.textLog()
    assert Path(design["OUTPUT"]).read_bytes() == before
    _, again = checked_and_designed_again(design, street_cost())
    assert (again["REVISION"], values(again["CHANGES"], "label")) == (1, [])


def test_a_moved_terminal_keeps_its_label_and_takes_its_cable_and_chamber_along(design):
    with editing(design["TERMINALS"]) as terminals:
        move(terminals, (200, 0), (230, 0))
    for result in checked_and_designed_again(design, street_cost(cable_m=180, along_m=50 + 30 + 70)):
        assert (places(result["TERMINALS"]), values(result["TERMINALS"], "label")) == ([(230, 0)], ["H1-C01-T001"])
        assert sorted(places(result["CHAMBERS"])) == [(50, 0), (230, 0)]


def test_a_larger_cable_and_terminal_are_billed_at_their_sizes(design):
    with editing(design["CABLES"]) as cables:
        type_in(cables, (150, 0), "size", 24)
    with editing(design["TERMINALS"]) as terminals:
        type_in(terminals, (200, 0), "ports", 8)
    for result in checked_and_designed_again(design, street_cost(cable_price=0.9, terminal_price=130)):
        assert rows(result["CABLES"], "tier", "size") == [("distribution", 24), ("feeder", 12)]
        assert rows(result["TERMINALS"], "label", "ports", "spare") == [("H1-C01-T001", 8, 5)]


def test_a_redrawn_trench_lengthens_what_lies_in_it(design):
    # Both detours are of triangles with sides of 3, 4 and 5.
    with editing(design["TRENCHES"]) as trenches:
        assert trenches.changeGeometry(nearest(trenches, 250, 0), line((200, 0), (250, -37.5), (300, 0)))
        assert trenches.changeGeometry(nearest(trenches, 100, 0), line((50, 0), (90, 30), (130, 0), (180, 0)))
    losses = values(design["PREMISES"], "loss_db")
    for result in checked_and_designed_again(design, street_cost(trench_m=345, cable_m=170, along_m=145)):
        more_db = [now - was for now, was in zip(values(result["PREMISES"], "loss_db"), losses)]
        assert more_db == approx([0.35 * 1.1 * metres / 1000 for metres in (20, 20, 45)], abs=0.001)


# Python cannot reach its newer forms in QGIS 3.22.
@pytest.mark.filterwarnings("ignore:QgsVectorLayer.splitFeatures")
def test_a_split_trench_is_the_same_trench_until_a_part_gets_another_kind(design):
    with editing(design["TRENCHES"]) as trenches:
        count = trenches.featureCount()
        trenches.splitFeatures([at(120, -5), at(120, 5)])
    assert trenches.featureCount() == count + 1
    checked_and_designed_again(design, street_cost())
    with editing(design["TRENCHES"]) as trenches:
        type_in(trenches, (150, 0), "kind", "duct")
    checked_and_designed_again(design, street_cost() - 60 * SCALE * (50 - 5))


def test_a_house_that_is_drawn_in_gets_a_fibre(design):
    with editing(design["PREMISES"]) as premises:
        draw(premises, QgsGeometry.fromPointXY(at(340, 15)))
    with editing(design["TRENCHES"]) as trenches:
        draw(trenches, line((340, 0), (300, 0)))
    with editing(design["DROPS"]) as drops:
        draw(drops, line((340, 0), (340, 15)))
    full = run("check", {"DESIGN": design["DROPS"]})
    assert rows(full["VIOLATIONS"], "kind", "label") == [("spares", "H1-C01-T001")]
    with editing(design["TERMINALS"]) as terminals:
        type_in(terminals, (200, 0), "ports", 8)
    cost = street_cost(trench_m=340, drop_m=75, along_m=260, terminal_price=130, homes=4)
    for result in checked_and_designed_again(design, cost, [*HOUSES, (340, 15)]):
        assert values(result["PREMISES"], "status") == ["connected"] * 4


def test_a_deleted_drop_and_its_trench_stay_deleted(design):
    with editing(design["DROPS"]) as drops:
        delete(drops, (300, 15))
    with editing(design["TRENCHES"]) as trenches:
        delete(trenches, (250, 0))
    cost = street_cost(trench_m=200, drop_m=30, along_m=20, homes=2)
    for result in checked_and_designed_again(design, cost, violations=[("no_drop", "Building 3")]):
        assert sorted(values(result["DROPS"], "premise")) == [1, 2]


def test_a_missing_trench_is_named_and_designing_again_mends_it(design):
    with editing(design["TRENCHES"]) as trenches:
        delete(trenches, (250, 0))
    checked = run("check", {"DESIGN": design["TRENCHES"]})
    assert any("trench" in message for message in values(checked["VIOLATIONS"], "message"))
    assert {x for x, _ in places(checked["VIOLATIONS"])} == {300}
    assert run("ftth", {**street(), "FROM": design["OUTPUT"]})["TOTAL_COST"] == to_the_cent(street_cost())


def test_a_deleted_terminal_leaves_its_houses_unserved_until_another_is_drawn(design):
    with editing(design["TERMINALS"]) as terminals:
        delete(terminals, (200, 0))
    unserved = [("unserved", f"Building {number}") for number in (1, 2, 3)]
    assert rows(run("check", {"DESIGN": design["DROPS"]})["VIOLATIONS"], "kind", "label") == unserved
    with editing(design["TERMINALS"]) as terminals:
        draw(terminals, QgsGeometry.fromPointXY(at(200, 0)))
    for result in checked_and_designed_again(design, street_cost()):
        assert rows(result["TERMINALS"], "label", "ports") == [("H1-C01-T002", 4)]


def test_a_broken_rule_is_a_result_that_is_logged_loaded_and_packed(design, tmp_path):
    with editing(design["TERMINALS"]) as terminals:
        move(terminals, (200, 0), (200, 8))
    log, files = Log(), {"OUTPUT": str(tmp_path / "checked.gpkg"), "PACK": str(tmp_path / "pack.zip")}
    result = processing.runAndLoadResults("spanwright:check", {"DESIGN": terminals, **files}, feedback=log)
    assert result["VIOLATION_COUNT"] == 1
    assert "H1-C01-T001: It stands 8 m from the nearest trench" in log.textLog()
    (group,) = groups()
    shown = {node.name(): node for node in group.findLayers()}
    assert group.name() == "Fibre network: checked" and "revision" not in shown
    assert places(shown["violations"].layer().source()) == [(200, 8)] and shown["violations"].isVisible()
    assert any(name.endswith(".xlsx") for name in zipfile.ZipFile(files["PACK"]).namelist())


def test_a_check_takes_other_prices(design):
    dearer = run("check", {"DESIGN": design["BOM"], "SET": "prices.trench_per_m=60"})
    assert dearer["TOTAL_COST"] == to_the_cent(street_cost() + 10 * 300 * SCALE)


def test_unsaved_edits_in_any_layer_of_the_design_are_refused(design):
    terminals, drops = load(design["TERMINALS"]), load(design["DROPS"])
    terminals.startEditing()
    assert run("check", {"DESIGN": drops})["VIOLATION_COUNT"] == 0
    move(terminals, (200, 0), (230, 0))
    for job, parameters in [
        ("check", {"DESIGN": drops}),
        ("ftth", {**street(), "FROM": design["OUTPUT"]}),
        ("ftth", {**street(), "BUILT": drops}),
    ]:
        with pytest.raises(QgsProcessingException, match="unsaved edits in terminals. Save or discard them"):
            run(job, parameters)
    terminals.rollBack()


def test_what_is_no_design_is_refused_and_a_design_is_never_replaced(design):
    with pytest.raises(QgsProcessingException, match="is no layer of a GeoPackage"):
        run("check", {"DESIGN": points("scratch", [(0, 0)])})
    with pytest.raises(QgsProcessingException, match="it is one of the inputs"):
        run("check", {"DESIGN": design["DROPS"], "OUTPUT": design["OUTPUT"]})
    with editing(design["TRENCHES"]) as trenches:
        type_in(trenches, (250, 0), "kind", "tunnel")
    with pytest.raises(QgsProcessingException, match='is of the kind "tunnel"'):
        run("check", {"DESIGN": design["DROPS"]})


def field():
    """The radio reaches 161 m, so the sensor needs one relay, and the site at 100, 0 is the better."""
    return {
        "SENSORS": points("sensor", [(200, 0)]),
        "GATEWAYS": points("gateway", [(0, 0)]),
        "CANDIDATES": points("masts", [(100, 0), (100, 20)]),
        "SET": "relays.price=250",
    }


def test_a_moved_relay_stays_where_it_was_put():
    design = run("wsn", field())
    with editing(design["NODES"]) as nodes:
        move(nodes, (100, 0), (80, -60))
    checked, again = run("check", {"DESIGN": nodes}), run("wsn", {**field(), "FROM": design["OUTPUT"]})
    assert checked["VIOLATION_COUNT"] == 0
    for result in (checked, again):
        assert (places(result["NODES"], "label = 'R001'"), result["TOTAL_COST"]) == ([(80, -60)], 250)
        lengths = sorted(values(result["LINKS"], "length_m"))
        assert lengths == approx([100 * SCALE, math.hypot(120, 60) * SCALE], abs=0.01)


def test_a_relay_that_is_moved_out_of_range_is_named():
    design = run("wsn", field())
    with editing(design["NODES"]) as nodes:
        move(nodes, (100, 0), (20, 0))
    assert rows(run("check", {"DESIGN": nodes})["VIOLATIONS"], "kind", "label") == [("weak_link", "R001-S001")]


def test_a_deleted_relay_gives_way_to_one_at_another_site():
    design = run("wsn", field())
    with editing(design["NODES"]) as nodes:
        delete(nodes, (100, 0))
    parameters = {**field(), "FROM": design["OUTPUT"], "OUTPUT": "TEMPORARY_OUTPUT"}
    processing.runAndLoadResults("spanwright:wsn", parameters)
    shown = {node.name(): node.layer().source() for node in groups()[0].findLayers()}
    assert places(shown["nodes"], "label = 'R002'") == [(100, 20)]
    assert places(shown["deleted_sites"]) == [(100, 0)]
