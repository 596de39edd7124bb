"""The construction pack, as QGIS, GDAL, a spreadsheet reader and the standard's validator take it."""

import json
import os
import re
import subprocess
import zipfile
from collections import Counter, defaultdict
from xml.etree import ElementTree

import openpyxl
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsDistanceArea,
    QgsGeometry,
    QgsLayoutExporter,
    QgsLayoutItemScaleBar,
    QgsVectorLayer,
)
from support import FIXTURES, sheet_rows, text_as_text

TITLE = "=1+1 <b>&[% 6*7 %]"
DIN = ["red", "green", "blue", "yellow", "white", "grey", "brown", "violet", "turquoise", "black", "orange", "pink"]


def spanwright(folder, *arguments):
    command = ["spanwright", *arguments, "--effort=fast", "--json"]
    return json.loads(subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout)


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    """Kotka, from degrees, with everything that a pack can hold."""
    folder = tmp_path_factory.mktemp("pack")
    settings = [f"pack.title={TITLE}", "pack.tube_fibres=6", "pack.scale=2000", "pon.terminal_split=8"]
    settings += ["phases.count=3", "business.monthly_revenue=60", "output.units=imperial"]
    town = [f"--osm={FIXTURES}/kotka/town.osm.pbf", "--hub=26.95,60.53", "--rules=buried-pon"]
    summary = spanwright(folder, "ftth", *town, *(f"--set={setting}" for setting in settings), "--out=town.zip")
    with zipfile.ZipFile(folder / "town.zip") as archive:
        assert sorted(archive.namelist()) == [
            f"town.{end}" for end in ["dxf", "gpkg", "html", "ofds.json", "qgs", "xlsx"]
        ]
        archive.extractall(folder)
    return folder, summary


def features(folder, name):
    layer = QgsVectorLayer(f"{folder}/town.gpkg|layername={name}")
    assert layer.isValid()
    return list(layer.getFeatures())


@pytest.fixture(scope="module")
def workbook(pack):
    return openpyxl.load_workbook(pack[0] / "town.xlsx")


def numbers(cell):
    first, _, last = str(cell).partition("–")
    return range(int(first), int(last or first) + 1)


def test_the_atlas_covers_the_network_to_scale(pack, project, tmp_path):
    assert project.read(str(pack[0] / "town.qgs"))
    layout = project.layoutManager().layoutByName("Plan sheets")
    atlas, plan = layout.atlas(), layout.referenceMap()
    assert atlas.beginRender() and atlas.count() == len(features(pack[0], "sheets")) > 4
    sheets = []
    for number in range(atlas.count()):
        assert atlas.seekTo(number)
        sheets.append(QgsGeometry.fromRect(plan.extent()))
        assert plan.extent().width() == pytest.approx(2 * plan.rect().width())
    atlas.endRender()
    assert plan.crs().authid() == "EPSG:32635"
    covered = QgsGeometry.unaryUnion(sheets)
    to_plan = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), plan.crs(), project)
    for trench in features(pack[0], "trenches"):
        line = trench.geometry()
        line.transform(to_plan)
        assert covered.contains(line)

    middle = atlas.count() // 2
    atlas.setFilterFeatures(True)
    atlas.setFilterExpression(f"id in ({middle}, {middle + 1})")
    result, error = QgsLayoutExporter.exportToPdf(atlas, str(tmp_path / "plans.pdf"), text_as_text())
    assert result == QgsLayoutExporter.Success, error
    pages = subprocess.run(["pdftotext", tmp_path / "plans.pdf", "-"], check=True, capture_output=True, text=True)
    page, _, _ = pages.stdout.split("\f")
    for words in [
        TITLE,
        f"Sheet {middle} of {len(sheets)}, revision 1",
        "Scale 1:2,000",
        "New trench",
        "Terminal",
        " ft",
        "© Open",
    ]:
        assert words in page
    assert re.search(r"H1-C\d\d-T\d{3}", page)


def test_a_theme_colours_the_map_by_phase(pack, project):
    assert project.read(str(pack[0] / "town.qgs"))
    trenches = project.mapLayersByName("trenches")[0]
    assert "Phase 3" in project.mapThemeCollection().mapThemeStyleOverrides("Phases")[trenches.id()]


def test_the_splice_sheets_account_for_every_fibre_and_lead_to_every_home(pack, workbook):
    lines = sheet_rows(workbook["splices"]) + sheet_rows(workbook["terminal_splices"])
    sizes = {cable["label"]: cable["size"] for cable in features(pack[0], "cables")}
    seen, feeds = defaultdict(list), {}
    for line in lines:
        for side in ["In", "Out"]:
            owner, ports = line[side], line[f"{side} fibre or port"]
            # A splice in another enclosure is named only for the cable that comes in.
            if owner in sizes and not (side == "Out" and line["Work"].startswith("in ")):
                seen[line["Enclosure"], side, owner] += numbers(ports)
            if owner in sizes and isinstance(ports, int):
                tube, place = divmod(ports - 1, 6)
                expected = (tube + 1, DIN[tube % 12], DIN[place])
                found = (line[f"{side} tube"], line[f"{side} tube colour"].split(",")[0], line[f"{side} colour"])
                assert found == expected
        if line["In"] and line["Out"]:
            feeds[line["Out"], line["Out fibre or port"]] = (line["In"], line["In fibre or port"])
    assert all(sorted(fibres) == list(range(1, sizes[key[2]] + 1)) for key, fibres in seen.items())
    assert {"spliced", "uncut", "stored", "to splitter", "to drop"} <= {line["Work"] for line in lines}
    assert len(feeds) == len(features(pack[0], "connections") + features(pack[0], "spare_connections"))

    homes = sheet_rows(workbook["loss"])
    assert len(homes) == pack[1]["homes"]["connected"]
    worst = defaultdict(float)
    for home in homes:
        end = (f"Building {home['Building']}", home["Home"])
        while end[0] != "H1":
            end = feeds[(end[0], 1) if "-S" in end[0] else end]
        assert end[1] == home["Hub port"]
        worst[home["Building"]] = max(worst[home["Building"]], home["Expected loss (dB)"])
    stated = {row["id"]: row["loss_db"] - 3 for row in features(pack[0], "premises") if row["status"] == "connected"}
    assert worst == pytest.approx(stated)


def test_the_bills_agree_in_feet(pack, workbook):
    total = pack[1]["cost"]["total"]
    for name in ["bom", "area_bom", "phase_bom"]:
        bill = sheet_rows(workbook[name])
        assert sum(row["quantity"] * row["unit_price"] for row in bill) == pytest.approx(total)
        connecting = sum(row["cost"] for row in bill if row["stage"] == "connecting")
        assert connecting == pytest.approx(pack[1]["connecting_cost"])
    drop = next(row for row in sheet_rows(workbook["bom"]) if row["item"] == "Drop")
    assert (drop["unit"], drop["quantity"] * 0.3048) == ("ft", pytest.approx(pack[1]["length_m"]["drop"]))
    assert "EUR" in workbook["bom"]["F2"].number_format
    cables = [row["quantity"] for row in sheet_rows(workbook["bom"]) if row["item"].startswith("Cable,")]
    assert sum(row["Cut length (ft)"] for row in sheet_rows(workbook["cables"])) == pytest.approx(sum(cables))


def test_the_workbook_prints_and_names_the_users_buildings(pack, workbook):
    for sheet in workbook:
        assert (sheet.print_title_rows, sheet.sheet_properties.pageSetUpPr.fitToPage) == ("$1:$1", True)
        assert all(cell.data_type != "f" for row in sheet.iter_rows() for cell in row)
    own = {row["id"]: row for row in features(pack[0], "premises")}
    assert all(row["Your id"] == own[row["Building"]]["osm_id"] for row in sheet_rows(workbook["drops"]))
    kinds = Counter(row["For"] for row in sheet_rows(workbook["permits"]))
    crossings = [trench for trench in features(pack[0], "trenches") if trench["kind"] == "street_crossing"]
    assert 0.8 * len(crossings) < kinds["A trench crosses a street"] <= len(crossings)


def test_a_local_grid_gets_addresses_and_a_true_scale_bar(project, tmp_path):
    (tmp_path / "roads.csv").write_text('WKT\n"LINESTRING (0 0, 200 0)"\n')
    (tmp_path / "homes.csv").write_text("x,y,street,housenumber\n150,10,Weir Lane,12\n")
    village = ["--roads=roads.csv", "--buildings=homes.csv", "--crs=local", "--hub=0,0"]
    spanwright(tmp_path, "ftth", *village, "--out=a.gpkg", "--out=a.xlsx")
    assert [row["Address"] for row in sheet_rows(openpyxl.load_workbook(tmp_path / "a.xlsx")["drops"])] == [
        "Weir Lane 12"
    ]
    assert project.read(str(tmp_path / "a.qgs"))
    layout = project.layoutManager().layoutByName("Plan sheets")
    (bar,) = [item for item in layout.items() if isinstance(item, QgsLayoutItemScaleBar)]
    bar.refresh()
    # Two segments of 20 m at 1:1,000, and their labels.
    assert 40 < bar.minimumSize().width() < 60


def test_the_report_draws_each_closure_and_each_terminal_of_each_cabinet(pack):
    page = (pack[0] / "town.html").read_text()
    drawings = [ElementTree.fromstring(svg) for svg in re.findall(r'<svg xmlns[^>]*class="diagram".*?</svg>', page)]
    texts = {drawing.get("aria-label").split()[-1]: list(drawing.itertext()) for drawing in drawings}
    assert set(texts) == {item["label"] for name in ["cabinets", "closures"] for item in features(pack[0], name)}
    for label in (terminal["label"] for terminal in features(pack[0], "terminals")):
        assert texts[label.rpartition("-")[0]].count(label) == 1
    assert "<b>" not in page and "Cash in each year" in page and "Map of the phases" in page


def test_the_drawing_is_in_metres_with_its_labels(pack):
    drawing = list(QgsVectorLayer(f"{pack[0]}/town.dxf|layername=entities|geometrytype=LineString").getFeatures())
    metres = sum(line.geometry().length() for line in drawing if line["Layer"] == "trenches")
    assert metres == pytest.approx(pack[1]["length_m"]["trench"], rel=1e-3)
    points = QgsVectorLayer(f"{pack[0]}/town.dxf|layername=entities|geometrytype=Point").getFeatures()
    labels = {point["Text"] for point in points if point["Layer"] == "terminals_labels"}
    assert labels == {terminal["label"] for terminal in features(pack[0], "terminals")}


def faults(file, checks=("jsv", "pv", "af")):
    """The validator exits with 0 on a bad file too, and prints what it finds."""
    commands = [[os.environ["OFDS_VALIDATOR"], check, file] for check in checks]
    return [fault for command in commands for fault in json.loads(subprocess.check_output(command))]


def test_the_standards_validator_accepts_both_architectures(pack, tmp_path):
    assert faults(pack[0] / "town.ofds.json") == []
    package = json.loads((pack[0] / "town.ofds.json").read_text())
    spans, cables = package["networks"][0]["spans"], features(pack[0], "cables")
    laid = sum(cable["laid_m"] for cable in cables)
    assert sum(span["fibreLength"] for span in spans) == pytest.approx(laid / 1000, rel=1e-4)
    ground = QgsDistanceArea()
    ground.setEllipsoid("EPSG:7030")
    routes = ["LINESTRING(" + ",".join(f"{x} {y}" for x, y in span["route"]["coordinates"]) + ")" for span in spans]
    metres = sum(ground.measureLength(QgsGeometry.fromWkt(route)) for route in routes)
    assert metres == pytest.approx(sum(cable["length_m"] for cable in cables), rel=1e-3)

    spans[0]["end"] = "nowhere"
    (tmp_path / "bad.json").write_text(json.dumps(package))
    assert faults(tmp_path / "bad.json", ["pv"])
    spanwright(tmp_path, "demo", "--out=p2p.ofds.json")
    assert faults(tmp_path / "p2p.ofds.json") == []
