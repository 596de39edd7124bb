"""Someone else's network: checked, audited and built on."""

import processing
import pytest
from qgis.core import QgsProcessingException
from support import FIXTURES, Log, groups, run, values

KML = str(FIXTURES / "kotka/received.kml")
MAP = {name.upper(): str(FIXTURES / f"kotka/{name}.shp") for name in ("roads", "buildings")}


def test_a_kml_is_audited_and_the_difference_is_loaded():
    log, parameters = Log(), {"DESIGN_FILE": KML, **MAP, "SET": "solver.effort=fast", "OUTPUT": "TEMPORARY_OUTPUT"}
    result = processing.runAndLoadResults("spanwright:check", parameters, feedback=log)
    assert result["VIOLATION_COUNT"] == 0
    assert 0.15 < result["SAVING"] / result["TOTAL_COST"] < 0.3
    assert "than a fresh one for the same homes" in log.textLog()
    shown = {node.name(): node.layer().source() for node in groups()[0].findLayers()}
    assert sum(values(shown["audit_areas"], "difference")) == pytest.approx(result["SAVING"], abs=1)
    assert set(values(shown["audit_routes"], "only_in")) == {"given", "fresh"}


def test_a_kml_is_built_on_and_keeps_its_labels():
    result = run("ftth", {**MAP, "BUILT_FILE": KML, "SET": "architecture=pon\nsolver.effort=fast"})
    cabinets = dict(zip(values(result["CABINETS"], "label"), values(result["CABINETS"], "state"), strict=True))
    assert cabinets.pop("FDT-01") == "built"
    assert set(cabinets.values()) == {"new"}


def test_a_check_of_nothing_is_refused():
    with pytest.raises(QgsProcessingException, match="nothing to check"):
        run("check", {})
