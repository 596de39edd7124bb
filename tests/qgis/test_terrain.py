"""Rasters of every kind reach the command as QGIS shows them."""

import zipfile
from array import array

import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsRasterLayer,
    QgsRasterRange,
    QgsSingleBandGrayRenderer,
)
from qgis.core import QgsRasterDataProvider as Provider
from support import Log, memory, run, values

FINLAND = QgsCoordinateReferenceSystem("EPSG:3067")
# The ground under the gateway and under the sensor.
GROUND = [120, 140]


def slope(path, crs=FINLAND, bands=1, driver="GTiff"):
    """Ten by ten cells of 100 m that rise by 10 m each to the east. Each band is 1,000 m above the one before."""
    raster = gdal.GetDriverByName("MEM").Create("", 10, 10, bands, gdal.GDT_Int16)
    raster.SetGeoTransform([499_750, 100, 0, 6_700_550, 0, -100])
    raster.SetProjection(crs.toWkt())
    for band in range(bands):
        cells = array("h", [1000 * band + 100 + 10 * column for column in range(10)] * 10)
        raster.GetRasterBand(band + 1).WriteRaster(0, 0, 10, 10, cells.tobytes())
    gdal.GetDriverByName(driver).CreateCopy(str(path), raster)
    return str(path)


def mosaic(path, **options):
    gdal.BuildVRT(f"{path}.vrt", [path], **options)
    return f"{path}.vrt"


def ground(terrain, log=None, **more):
    """The elevations at the ends of a link of 200 m, as the command found them."""
    sites = {"SENSORS": memory("Point", "sensor", [("POINT (200 0)",)]), "GATEWAY": "500000,6700000 [EPSG:3067]"}
    sites["CANDIDATES"] = memory("Point", "mast", [("POINT (0 100)",)])
    result = run("wsn", {**sites, "TERRAIN": terrain, "RADIO": "lora", "EFFORT": "fast", **more}, log)
    (profile,) = values(result["PROFILES"], "ground_m")
    heights = profile.split()
    return approx([float(heights[0]), float(heights[-1])], abs=0.2)


@pytest.mark.parametrize("stated", ["", "EPSG:3857"])
@pytest.mark.parametrize("is_mosaic", [False, True])
def test_the_crs_that_is_set_in_qgis_counts(tmp_path, stated, is_mosaic):
    path, log = slope(tmp_path / "dem.tif", QgsCoordinateReferenceSystem(stated)), Log()
    layer = QgsRasterLayer(mosaic(path) if is_mosaic else path, "Hills")
    layer.setCrs(FINLAND)
    assert ground(layer, log) == GROUND
    assert ("terrain.tif is band 1 of the layer Hills" in log.textLog()) == is_mosaic


def test_a_crs_of_the_users_own_counts(tmp_path):
    layer = QgsRasterLayer(slope(tmp_path / "dem.tif"))
    layer.setCrs(QgsCoordinateReferenceSystem("PROJ:+proj=tmerc +lon_0=27 +k=0.9996 +x_0=500100 +ellps=GRS80"))
    assert ground(layer) == [130, 150]


def test_a_raster_in_a_zip_or_a_geopackage_will_do(tmp_path):
    with zipfile.ZipFile(tmp_path / "dem.zip", "w") as archive:
        archive.write(slope(tmp_path / "dem.tif"), "dem.tif")
    assert ground(QgsRasterLayer(f"/vsizip/{tmp_path}/dem.zip/dem.tif")) == GROUND
    assert ground(QgsRasterLayer(f"GPKG:{slope(tmp_path / 'dem.gpkg', driver='GPKG')}:dem")) == GROUND


def test_a_raster_that_only_qgis_can_compute_will_do(tmp_path):
    part, formula = Provider.VirtualRasterInputLayers(), Provider.VirtualRasterParameters()
    part.name, part.uri, part.provider = "dem", slope(tmp_path / "dem.tif"), "gdal"
    formula.crs, formula.extent, formula.width, formula.height = FINLAND, QgsRasterLayer(part.uri).extent(), 10, 10
    formula.formula, formula.rInputLayers = '"dem@1" + 7', [part]
    layer = QgsRasterLayer(Provider.encodeVirtualRasterProviderUri(formula), "raised", "virtualraster")
    assert ground(layer) == [127, 147]


def test_the_band_that_is_shown_is_used_and_a_picture_is_refused(tmp_path):
    layer = QgsRasterLayer(slope(tmp_path / "dem.tif", bands=3), "Stack")
    with pytest.raises(QgsProcessingException, match="Stack is shown as a picture.*Singleband gray"):
        ground(layer)
    layer.setRenderer(QgsSingleBandGrayRenderer(layer.dataProvider(), 3))
    assert ground(layer) == [2120, 2140]


def test_a_value_that_the_user_marked_as_no_data_is_no_ground(tmp_path):
    layer = QgsRasterLayer(slope(tmp_path / "dem.tif"))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(140, 140)])
    with pytest.raises(QgsProcessingException, match="on a cell with no data"):
        ground(layer)


def test_a_copy_keeps_the_unit_and_the_scale_of_its_band(tmp_path):
    band = (dataset := gdal.Open(mosaic(slope(tmp_path / "dem.tif")), gdal.GA_Update)).GetRasterBand(1)
    band.SetUnitType("ft")
    band.SetScale(10)
    path = dataset.GetDescription()
    del band, dataset
    assert ground(path) == [1200 * 0.3048, 1400 * 0.3048]
    assert ground(path, TERRAIN_UNITS="m") == [1200, 1400]


def test_of_a_country_only_the_surroundings_are_copied(tmp_path):
    country = mosaic(slope(tmp_path / "dem.tif"), outputBounds=[-9_500_250, -3_299_450, 10_499_750, 16_700_550])
    log = Log()
    assert ground(country, log) == GROUND
    assert "as 4003 by 4002 cells" in log.textLog()


def test_a_terrain_that_cannot_be_used_is_refused_with_a_remedy_in_qgis(tmp_path):
    unplaced = slope(tmp_path / "dem.tif", QgsCoordinateReferenceSystem())
    far = QgsRasterLayer(mosaic(unplaced), "Hills")
    far.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    for terrain, more, words in [
        (unplaced, {}, "has no CRS. Set one in the layer's properties"),
        (far, {}, "Hills lies away from the sites. Check its CRS"),
        (str(tmp_path / "gone.tif"), {}, "gone.tif"),
        (unplaced, {"TILES": str(tmp_path)}, "Both 'Terrain' and 'Terrain as a folder of tiles'"),
        (None, {"TILES": str(tmp_path)}, "That of tiles.*under Advanced"),
    ]:
        with pytest.raises(QgsProcessingException, match=words):
            ground(terrain, **more)
    assert ground(None, TILES=str(tmp_path), TILES_CRS="EPSG:3067") == GROUND
