"""Hands the command a raster of elevations as QGIS shows it: its band, its CRS and its cells with no data."""

from pathlib import Path
from typing import Optional

from osgeo import gdal
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsRectangle

from . import raster_copy
from .call import Call
from .values import crs_text

# Those that every build of GDAL reads. The command's may differ from that of QGIS.
COMPRESSIONS = (None, "LZW", "DEFLATE", "PACKBITS")


class Terrain:
    def __init__(self, layer: QgsRasterLayer) -> None:
        """Takes all that it needs, since only the main thread may use the layer."""
        self.name, self.crs, self.band = layer.name(), layer.crs(), band_shown(layer)
        self.provider = layer.dataProvider().clone()
        self.has_own_crs = self.crs == layer.dataProvider().crs()
        self.path = layer.source() if layer.providerType() == "gdal" else None

    def source(self, call: Call, sites: QgsRectangle) -> str:
        """Its path and options. A copy holds the surroundings of `sites`, which are in the terrain's CRS."""
        if self.band is None:
            raise QgsProcessingException(
                f"The terrain {self.name} is shown as a picture in colours. If one of its bands holds elevations, "
                "show that as 'Singleband gray' in the layer's symbology. Otherwise choose a raster of elevations."
            )
        if not self.crs.isValid() and not call.is_on("LOCAL"):
            raise QgsProcessingException(f"The terrain {self.name} has no CRS. Set one in the layer's properties.")
        crs = f"|crs={crs_text(self.crs) if self.crs.isValid() else 'local'}"
        dataset = self.dataset()
        if self.path and dataset is not None and self.is_plain_geotiff(dataset):
            return str(Path(self.path).resolve()) + ("" if self.has_own_crs else crs)
        call.feedback.setProgressText(f"Reading {self.name}")
        grid = raster_copy.grid_round(sites, self.provider)
        if grid is None:
            raise QgsProcessingException(
                f"The terrain {self.name} lies away from the sites. Check its CRS, or choose another raster."
            )
        unit = "" if dataset is None else dataset.GetRasterBand(self.band).GetUnitType()
        raster_copy.write(self.provider, self.band, unit, grid, call.folder / "terrain.tif", call.feedback)
        call.feedback.pushInfo(
            f"In the messages below, terrain.tif is band {self.band} of the layer {self.name}, "
            f"as {grid.columns} by {grid.rows} cells over {grid.extent.toString(4)}."
        )
        return f"terrain.tif{crs}"

    def dataset(self) -> Optional[gdal.Dataset]:
        try:
            # QGIS puts options for opening after a bar.
            return gdal.Open(self.path.partition("|option:")[0]) if self.path else None
        except RuntimeError:
            return None

    def is_plain_geotiff(self, dataset: gdal.Dataset) -> bool:
        """Whether the command would read from the file just what QGIS does, so that it needs no copy."""
        provider = self.provider
        return bool(
            dataset.GetDriver().ShortName == "GTiff"
            and Path(str(self.path)).is_file()
            and dataset.RasterCount == 1
            and dataset.GetGeoTransform(can_return_null=True)
            and dataset.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") in COMPRESSIONS
            and not provider.userNoDataValues(1)
            and (provider.useSourceNoDataValue(1) or not provider.sourceHasNoDataValue(1))
        )


def band_shown(layer: QgsRasterLayer) -> Optional[int]:
    """None for a picture."""
    renderer = layer.renderer()
    kind, bands = (renderer.type(), renderer.usesBands()) if renderer else ("", [])
    if kind == "singlebandcolordata" or (kind == "multibandcolor" and layer.bandCount() >= 3):
        return None
    return int(bands[0]) if bands else 1
