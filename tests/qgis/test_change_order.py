"""A revision's change order, as the plan sheets and the workbook show it."""

import json
import os
import re
import subprocess
import zipfile
from collections import Counter
from pathlib import Path
from typing import Any

import openpyxl
import pytest
from qgis.core import QgsExpression, QgsFeature, QgsGeometry, QgsLayoutExporter, QgsProject, QgsVectorLayer
from support import KOTKA, legend_entries, sheet_rows, text_as_text

CURRENCY = "[% 6*7 %]"


def spanwright(folder: Path, *arguments: str, status: int = 0) -> Any:
    run = subprocess.run(["spanwright", *arguments, "--json"], cwd=folder, check=False, stdout=subprocess.PIPE)
    assert run.returncode == status
    return json.loads(run.stdout)


def layer(file: Path, name: str) -> QgsVectorLayer:
    opened = QgsVectorLayer(f"{file}|layername={name}")
    assert opened.isValid()
    return opened


def features(file: Path, name: str) -> list[QgsFeature]:
    return list(layer(file, name).getFeatures())


def entries(file: Path, name: str) -> list[tuple[QgsFeature, str]]:
    """Each feature with the one entry of the legend that draws it."""
    opened = layer(file, name)
    if opened.labeling():
        label = QgsExpression(opened.labeling().settings().fieldName)
        assert not label.hasParserError() and label.referencedColumns() <= set(opened.fields().names())
    found = [(feature, entry) for feature, (entry,) in legend_entries(opened)]
    assert found
    return found


@pytest.fixture(scope="module")
def revised(tmp_path_factory: pytest.TempPathFactory) -> tuple[Path, Any]:
    """Kotka with its first phase built, after a tenth of its buildings came and another tenth went."""
    folder = tmp_path_factory.mktemp("revised")
    job = ["ftth", f"--roads={KOTKA['ROADS']}", f"--hubs={KOTKA['HUBS']}", "--rules=buried-pon", "--effort=fast"]
    job += ["--set=phases.count=2", "--set=pack.scale=2000", f"--set=prices.currency={CURRENCY}"]
    for tenth in range(2):
        some = f"select * from buildings where rowid % 10 != {tenth}"
        command = ["ogr2ogr", f"homes{tenth}.gpkg", KOTKA["BUILDINGS"], "-dialect", "sqlite", "-sql", some]
        subprocess.run(command, cwd=folder, check=True)
    spanwright(folder, *job, "--buildings=homes0.gpkg", "--out=first.gpkg")
    summary = spanwright(folder, *job, "--buildings=homes1.gpkg", "--built=first.gpkg|phase=1", "--out=town.zip")
    with zipfile.ZipFile(folder / "town.zip") as archive:
        archive.extractall(folder)
    return folder / "town.gpkg", summary


@pytest.mark.parametrize("name", ["trenches", "drops", "cabinets", "terminals", "closures", "chambers", "cables"])
def test_what_is_built_is_drawn_apart_from_what_is_new(revised: tuple[Path, Any], name: str) -> None:
    drawn = {(feature["state"], entry.startswith("Built")) for feature, entry in entries(revised[0], name)}
    assert drawn == {("built", True), ("new", False)}


def test_each_change_is_drawn_as_what_it_is(revised: tuple[Path, Any]) -> None:
    for change, entry in entries(revised[0], "changes"):
        has_line = change["layer"] in ["trenches", "drops"]
        assert entry == ("Change of a line" if has_line else change["change"].capitalize())
    drawn = {(line["change"], entry) for line, entry in entries(revised[0], "change_lines")}
    assert drawn == {(kind, f"{kind.capitalize()} line") for kind in ["added", "removed", "altered"]}


def test_the_plan_sheets_carry_the_revision_and_add_up_to_the_change_order(
    revised: tuple[Path, Any], project: QgsProject, tmp_path: Path
) -> None:
    file, summary = revised
    changes, sheets, cost = features(file, "changes"), features(file, "sheets"), 0
    for sheet in sheets:
        own = Counter(change["change"] for change in changes if sheet.geometry().contains(change.geometry()))
        words = (
            f"{own['added']:,} added, {own['removed']:,} removed, {own['altered']:,} altered" if own else "no change"
        )
        assert sheet["changes"].startswith(f"On this sheet: {words}")
        if money := re.match(r"[^.]*; ([\d,]+) .*? (more|less)\.", sheet["changes"]):
            cost += int(money[1].replace(",", "")) * (1 if money[2] == "more" else -1)
    # Each sheet rounds to a whole.
    assert cost == pytest.approx(summary["changes"]["cost"], abs=len(sheets) / 2)
    covered = QgsGeometry.unaryUnion([sheet.geometry() for sheet in sheets])
    assert all(covered.contains(change.geometry()) for change in changes)

    altered = next(change for change in changes if (change["change"], change["layer"]) == ("altered", "terminals"))
    sheet = next(sheet for sheet in sheets if sheet.geometry().contains(altered.geometry()))
    assert project.read(str(file.with_suffix(".qgs")))
    atlas = project.layoutManager().layoutByName("Plan sheets").atlas()
    atlas.setFilterFeatures(True)
    atlas.setFilterExpression(f"id = {sheet['id']}")
    result, error = QgsLayoutExporter.exportToPdf(atlas, str(tmp_path / "plan.pdf"), text_as_text())
    assert result == QgsLayoutExporter.Success, error
    page = " ".join(subprocess.check_output(["pdftotext", "-raw", tmp_path / "plan.pdf", "-"], text=True).split())
    whole = f"In all: {summary['changes']['added']:,} added"
    for words in [f"of {len(sheets)}, revision 2", " ".join(sheet["changes"].split()), whole, CURRENCY, "Altered"]:
        assert words in page


def test_the_workbook_lists_the_changes_and_which_joints_are_new(revised: tuple[Path, Any]) -> None:
    file, summary = revised
    workbook = openpyxl.load_workbook(file.with_suffix(".xlsx"))
    assert {sheet.oddHeader.center.text for sheet in workbook} == {"Revision 2"}
    changes = sheet_rows(workbook["Changes"])
    found = {**Counter(row["change"] for row in changes), "cost": sum(row["cost"] for row in changes)}
    assert found == pytest.approx(summary["changes"])

    lines = sheet_rows(workbook["splices"]) + sheet_rows(workbook["terminal_splices"])
    made = [line for line in lines if line["In"] and line["Out"] and not line["Work"].startswith("in ")]
    stated = [(joint["state"], False) for joint in features(file, "connections")]
    stated += [(joint["state"], True) for joint in features(file, "spare_connections")]
    assert Counter((line["State"], line["Work"].endswith(", spare")) for line in made) == Counter(stated)


def test_open_data_is_valid_and_tells_the_built_cables(revised: tuple[Path, Any]) -> None:
    file = revised[0].with_suffix(".ofds.json")
    for check in ["jsv", "pv", "af"]:
        assert not json.loads(subprocess.check_output([os.environ["OFDS_VALIDATOR"], check, file]))
    spans = json.loads(file.read_text())["networks"][0]["spans"]
    statuses = {"built": "operational", "new": "proposed"}
    expected = {(cable["label"], statuses[cable["state"]]) for cable in features(revised[0], "cables")}
    assert {(span["id"].rpartition(".")[0], span["status"]) for span in spans} == expected


def test_a_design_that_breaks_rules_gets_its_whole_pack(revised: tuple[Path, Any], tmp_path: Path) -> None:
    edited = tmp_path / "edited.gpkg"
    edited.write_bytes(revised[0].read_bytes())
    trenches = layer(edited, "trenches")
    cut = next(trenches.getFeatures("cables > 0 AND demand < 40 AND length_m > 10"))
    assert trenches.dataProvider().deleteFeatures([cut.id()])
    summary = spanwright(tmp_path, "check", "edited.gpkg", "--out=a.gpkg", "--out=a.xlsx", "--out=a.html", status=3)

    assert {entry for _, entry in entries(tmp_path / "a.gpkg", "violations")} == {"Broken rule"}
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    listed = [{key: row[key] for key in ["kind", "label", "message"]} for row in sheet_rows(workbook["Violations"])]
    assert listed == summary["violations"]
    assert "Warning" not in [row["name"] for row in sheet_rows(workbook["summary"])]
    for name in ["cables", "terminals"]:
        labels = sorted(item["label"] for item in features(tmp_path / "a.gpkg", name))
        assert sorted(row[name[:-1].capitalize()] for row in sheet_rows(workbook[name])) == labels
        assert all(f">{label}<" in (tmp_path / "a.html").read_text() for label in labels if "-C" in label)


def test_built_relays_are_told_from_new_ones_though_the_user_has_a_column_state(tmp_path: Path) -> None:
    (tmp_path / "sites.csv").write_text("x,y\n140,0\n280,0\n0,140\n")
    (tmp_path / "gateways.csv").write_text("x,y\n0,0\n")
    (tmp_path / "one.csv").write_text("x,y,state\n400,0,new\n")
    (tmp_path / "two.csv").write_text("x,y,state\n400,0,new\n0,260,built\n")
    job = ["wsn", "--crs=local", "--gateways=gateways.csv", "--candidates=sites.csv"]
    spanwright(tmp_path, *job, "--sensors=one.csv", "--out=first.gpkg")
    spanwright(tmp_path, *job, "--sensors=two.csv", "--built=first.gpkg", "--out=second.gpkg")
    file = tmp_path / "second.gpkg"
    drawn = {(node.geometry().asPoint().y(), entry) for node, entry in entries(file, "nodes")}
    assert drawn == {(0, "Built gateway"), (0, "Built relay"), (0, "Built sensor"), (140, "Relay"), (260, "Sensor")}
    assert Counter(entry for _, entry in entries(file, "changes")) == {"Added": 2, "Change of a line": 2}
