"""Chosen gateways, measurements and the coverage raster, through the plugin and in the written project."""

from pathlib import Path

import processing
from pytest import approx
from qgis.core import QgsPointXY, QgsProject, QgsRasterLayer
from support import groups, memory, run, values


def sensors():
    return memory("Point", "sensors", [("POINT (0 0)",), ("POINT (500 0)",)])


def test_gateway_sites_measurements_woods_and_two_routes_reach_the_command():
    fields = "None?field=distance_m:double&field=rssi_dbm:double"
    rows = [("", 10.0**power, -28.2 - 28 * power + 0.1 * (-1) ** row) for row, power in enumerate([1, 1, 2, 2, 3, 3])]
    parameters = {
        "SENSORS": sensors(),
        "GATEWAY_SITES": memory("Point?field=price:double", "masts", [("POINT (0 50)", 2000), ("POINT (50 0)", 3000)]),
        "MEASUREMENTS": memory(fields, "walk", rows),
        "WOODS": memory("Polygon", "woods", [("POLYGON ((-9 20, 9 20, 9 30, -9 30, -9 20))",)]),
        "ROUTES": 2,
        "EFFORT": "fast",
    }
    result = run("wsn", parameters)
    assert values(result["NODES"], "unit_price")[2] == 2000
    assert values(result["NODES"], "routes")[:2] == [2, 2]
    assert values(result["CALIBRATION"], "fitted_db") == approx([68.2, 68.2, 96.2, 96.2, 124.2, 124.2], abs=0.01)
    assert values(result["BACKUP_LINKS"], "outage")
    assert any("20" in cover for cover in values(result["PROFILES"], "cover_m"))


def test_a_folder_of_tiles_in_feet_reaches_the_command(tmp_path):
    for name, west in [("a", 499_000), ("b", 500_250)]:
        head = f"ncols 1\nnrows 1\nxllcorner {west}\nyllcorner 6699500\ncellsize 1250\n"
        (tmp_path / f"{name}.asc").write_text(head + "10000\n")
    parameters = {"SENSORS": sensors(), "TILES": str(tmp_path), "TERRAIN_UNITS": "ft", "RADIO": "lora"}
    for tile in tmp_path.glob("*.asc"):
        tile.with_suffix(".prj").write_text(parameters["SENSORS"].crs().toWkt())
    assert values(run("wsn", parameters)["PROFILES"], "to_m") == approx([3050, 3050])


def assert_styled(raster: QgsRasterLayer):
    assert raster.isValid() and raster.crs().authid() == "EPSG:3067"
    shader = raster.renderer().shader().rasterShaderFunction()
    colours = []
    for metres in [20, 190]:
        spare, is_known = raster.dataProvider().sample(QgsPointXY(500_000 + metres, 6_700_000), 1)
        assert is_known
        colours.append(shader.shade(spare)[1:4])
    assert colours == [(0x00, 0x72, 0xB2), (0xE6, 0x9F, 0x00)]


def test_the_coverage_raster_is_styled_and_lies_under_the_design(tmp_path):
    parameters = {
        "SENSORS": memory("Point", "sensors", [("POINT (0 100)",)]),
        "GATEWAYS": memory("Point", "gateway", [("POINT (0 0)",)]),
        "COVERAGE": True,
        "OUTPUT": str(tmp_path / "a & b.gpkg"),
    }
    result = processing.runAndLoadResults("spanwright:wsn", parameters)
    assert Path(result["COVERAGE_RASTER"]) == tmp_path / "a & b_coverage.tif"
    maps = [node.layer() for node in groups()[0].findLayers() if node.layer().isSpatial()]
    assert_styled(maps[-1])

    project = QgsProject()
    assert project.read(str(tmp_path / "a & b.qgs"))
    assert_styled(project.layerTreeRoot().findLayers()[-1].layer())


def test_running_again_keeps_the_coverage_raster_only_while_it_is_asked_for(tmp_path):
    parameters = {
        "SENSORS": memory("Point", "sensors", [("POINT (0 100)",)]),
        "GATEWAYS": memory("Point", "gateway", [("POINT (0 0)",)]),
        "OUTPUT": str(tmp_path / "a.gpkg"),
    }
    for coverage in [True, True, False]:
        processing.runAndLoadResults("spanwright:wsn", {**parameters, "COVERAGE": coverage})
        (group,) = groups()
        rasters = [node.layer() for node in group.findLayers() if isinstance(node.layer(), QgsRasterLayer)]
        assert len(rasters) == coverage
        for raster in rasters:
            assert_styled(raster)
