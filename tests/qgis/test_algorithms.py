"""Both algorithms, from QGIS's layers to the command and back."""

import json
import re
import subprocess

import pytest
from pytest import approx
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeatureSourceDefinition
from support import FIXTURES, KOTKA, Log, memory, run, values, village, village_cost


def test_memory_layers_give_the_design_worked_out_by_hand():
    result = run("ftth", village())
    assert result["TOTAL_COST"] == approx(village_cost(), abs=1)
    assert result["GAP_PERCENT"] == approx(0, abs=0.01)
    assert sorted(values(result["DROPS"], "length_m")) == approx([10, 20, 30], abs=0.05)
    assert values(result["PREMISES"], "input_fid") == [7, 7, 7]


def test_a_town_costs_what_the_command_says(tmp_path):
    given = {**KOTKA, "METHOD": "csph", "EFFORT": "fast"}
    inputs = [f"--{name.lower()}={value}" for name, value in given.items()]
    printed = subprocess.check_output(["spanwright", "ftth", *inputs, "--json"], cwd=tmp_path)
    assert run("ftth", given)["TOTAL_COST"] == approx(json.loads(printed)["cost"]["total"])


def test_only_the_selected_features_are_designed():
    layers = village()
    layers["BUILDINGS"].selectByExpression("asunnot > 1")
    selected = QgsProcessingFeatureSourceDefinition(layers["BUILDINGS"].id(), selectedFeaturesOnly=True)
    result = run("ftth", {**layers, "BUILDINGS": selected, "HOMES": "asunnot"})
    assert sorted(values(result["PREMISES"], "demand")) == [2, 4]


def test_unsaved_edits_count():
    layers = village()
    layers["BUILDINGS"].startEditing()
    layers["BUILDINGS"].deleteFeature(3)
    assert sum(values(run("ftth", layers)["TRENCHES"], "length_m")) == approx(200, abs=0.2)


def test_a_faulty_outline_is_connected_and_reported():
    bow_tie = memory("Polygon", "homes", [("POLYGON ((90 10, 110 30, 110 10, 90 30, 90 10))",), ("",)])
    result = run("ftth", {**village(), "BUILDINGS": bow_tie})
    assert values(result["PREMISES"], "status") == ["connected", "invalid"]
    assert "invalid_geometry" in values(result["ISSUES"], "kind")


@pytest.mark.parametrize("crs", ["EPSG:3067", ""])
def test_a_hub_can_be_clicked(crs):
    clicked = {"HUBS": None, "HUB": "500000,6700000" + (f" [{crs}]" if crs else ""), "LOCAL": not crs}
    assert run("ftth", {**village(crs), **clicked})["TOTAL_COST"] == approx(village_cost(), rel=0.001)


def test_a_field_overrides_the_settings_file_and_an_unset_one_does_not(tmp_path):
    settings = tmp_path / "my prices.toml"
    settings.write_text("[prices]\ntrench_per_m = 80\n", "utf-16")
    for more, price in [({}, 80), ({"TRENCH_PRICE": 12.5}, 12.5), ({"SET": "\nprices.trench_per_m = 9\n"}, 9)]:
        result = run("ftth", {**village(), "SETTINGS": str(settings), **more})
        assert result["TOTAL_COST"] == approx(village_cost(price), abs=1)


@pytest.mark.parametrize("job", ["ftth", "wsn"])
def test_the_choices_are_those_of_the_command(job, plugins, tmp_path):
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"spanwright:{job}")
    own = {"ARCHITECTURE": "architecture"} if job == "ftth" else {"RADIO": "radio.preset"}
    for name, setting in {"METHOD": "solver.method", "EFFORT": "solver.effort", **own}.items():
        refusal = subprocess.run(["spanwright", "demo", f"--set={setting}=?"], capture_output=True, cwd=tmp_path)
        listed = refusal.stderr.decode().partition("one of ")[2]
        assert re.findall(r"[\w.-]*\w", listed) == algorithm.parameterDefinition(name).options()
    version = subprocess.check_output(["spanwright", "--version"], text=True).split()[1]
    assert f"version={version}\n" in (plugins / "spanwright" / "metadata.txt").read_text()


def test_a_relay_joins_a_sensor_that_is_out_of_range():
    result = run(
        "wsn",
        {
            "SENSORS": memory("Point", "sensors", [("POINT (1000 0)",)]),
            "GATEWAYS": memory("Point", "gateway", [("POINT (0 0)",)]),
        },
    )
    roles = values(result["NODES"], "role")
    assert set(values(result["NODES"], "status")) == {"connected"}
    assert len(values(result["LINKS"], "outage")) == roles.count("relay") + 1 > 1


def test_terrain_reaches_the_command():
    sensors = memory("Point", "sensors", [("POINT (1000 0)",)])
    elsewhere = str(FIXTURES / "terrain" / "jacksboro.tif")
    with pytest.raises(QgsProcessingException, match="jacksboro.tif"):
        run("wsn", {"SENSORS": sensors, "GATEWAY": "500000,6700000 [EPSG:3067]", "TERRAIN": elsewhere})


def test_an_error_is_shown_as_the_command_words_it(tmp_path):
    refusal = subprocess.run(["spanwright", "demo", "--set=prices.trench_per_n=1"], capture_output=True, cwd=tmp_path)
    with pytest.raises(QgsProcessingException) as error:
        run("ftth", {**village(), "SET": "prices.trench_per_n=1"})
    assert refusal.stderr.decode().removeprefix("error: ").strip() in str(error.value)
    assert "Did you mean" in str(error.value)


def test_the_log_says_which_layer_an_error_is_about():
    far, log = memory("Point", "Exchanges", [("POINT (0 500000)",)]), Log()
    with pytest.raises(QgsProcessingException, match="hubs.gpkg: it lies 500 km away from roads.gpkg"):
        run("ftth", {**village(), "HUBS": far}, log)
    assert "hubs.gpkg is the layer Exchanges" in log.textLog()


def test_a_name_is_never_read_by_a_shell(tmp_path):
    design = tmp_path / "Työ $(touch made); 'a' & b.gpkg"
    assert values(run("ftth", {**village(), "OUTPUT": str(design)})["HUBS"], "demand") == [3]
    # Newer GDAL leaves a file of its own beside a GeoPackage that it has read.
    files = [file for file in tmp_path.iterdir() if not file.name.endswith(".aux.xml")]
    assert sorted(files) == [design, design.with_suffix(".qgs")]


def test_an_input_is_never_replaced():
    earlier = run("ftth", village())
    with pytest.raises(QgsProcessingException, match="it is an input"):
        run("ftth", {**village(), "ROADS": earlier["TRENCHES"], "OUTPUT": earlier["OUTPUT"]})


def test_progress_is_shown_and_cancelling_leaves_the_earlier_design(tmp_path):
    class Impatient(Log):
        def setProgressText(self, text):
            super().setProgressText(text)
            if "cost" in text:
                self.cancel()

    design, log = tmp_path / "a.gpkg", Impatient()
    design.write_text("earlier")
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("ftth", {**KOTKA, "EFFORT": "best", "TIME_LIMIT": 120, "OUTPUT": str(design)}, log)
    assert log.stages[0] == "Reading roads" and log.percentages
    assert (list(tmp_path.iterdir()), design.read_text()) == ([design], "earlier")


def test_the_log_says_what_was_assumed():
    log = Log()
    run("ftth", {**village(), "HOMES": "asunnot"}, log)
    assert 'Assumed: Columns: homes from "asunnot"' in log.textLog()
    assert "No column gives: building type" in log.textLog()


def test_addresses_give_a_footprint_its_homes():
    house = memory("Polygon", "house", [("POLYGON ((90 10, 110 10, 110 30, 90 30, 90 10))",)])
    flats = memory("Point", "flats", [("POINT (95 20)",), ("POINT (105 20)",), ("POINT (300 20)",)])
    assert values(run("ftth", {**village(), "BUILDINGS": house, "ADDRESSES": flats})["PREMISES"], "demand") == [2, 1]
