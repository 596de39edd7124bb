"""Copies a part of any raster that QGIS reads into a GeoTIFF."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from osgeo import gdal
from qgis.core import Qgis, QgsProcessingException, QgsProcessingFeedback, QgsRasterDataProvider, QgsRectangle

from .command import stop_if_cancelled

# Relays and the coverage map reach beyond the given sites, by a radio range that only the command knows.
MARGIN_CELLS = 2000
# The command too reads a larger window more coarsely.
MOST_CELLS = 5e7
ROWS_AT_ONCE = 512
NO_DATA = -32768.0


@dataclass
class Grid:
    extent: QgsRectangle
    columns: int
    rows: int


def grid_round(sites: QgsRectangle, provider: QgsRasterDataProvider) -> Optional[Grid]:
    """The raster's own cells round the sites, so that a whole country's mosaic is not copied. None if it has none."""
    whole = provider.extent()
    if provider.xSize() and provider.ySize():
        width, height = whole.width() / provider.xSize(), whole.height() / provider.ySize()
    else:
        # A service need not have a grid.
        fitting = (max(sites.width(), sites.height()) or whole.width()) / MARGIN_CELLS
        width = height = min(provider.nativeResolutions(), default=fitting)
    left, right = span(sites.xMinimum(), sites.xMaximum(), whole.xMinimum(), whole.xMaximum(), width)
    bottom, top = span(sites.yMinimum(), sites.yMaximum(), whole.yMinimum(), whole.yMaximum(), height)
    columns, rows = round((right - left) / width), round((top - bottom) / height)
    if columns < 1 or rows < 1:
        return None
    step = max(1, math.sqrt(columns * rows / MOST_CELLS))
    return Grid(QgsRectangle(left, bottom, right, top), math.ceil(columns / step), math.ceil(rows / step))


def span(low: float, high: float, start: float, end: float, cell: float) -> tuple[float, float]:
    """From `low` to `high` with the margin, on the edges of the cells, which lie between `start` and `end`."""
    first, last = math.floor((low - start) / cell) - MARGIN_CELLS, math.ceil((high - start) / cell) + MARGIN_CELLS
    return max(start, start + first * cell), min(end, start + last * cell)


def write(
    provider: QgsRasterDataProvider, band: int, unit: str, grid: Grid, path: Path, feedback: QgsProcessingFeedback
) -> None:
    extent = grid.extent
    left, top, height = extent.xMinimum(), extent.yMaximum(), extent.height() / grid.rows
    unwritten = f"The terrain could not be copied to {path}. Make room on that disk."
    # GDAL raises or returns its errors, as other plugins have set it.
    try:
        copy = gdal.GetDriverByName("GTiff").Create(str(path), grid.columns, grid.rows, 1, gdal.GDT_Float32)
        if copy is None:
            raise QgsProcessingException(unwritten)
        copy.SetGeoTransform([left, extent.width() / grid.columns, 0, top, 0, -height])
        copy.GetRasterBand(1).SetUnitType(unit)
        for row in range(0, grid.rows, ROWS_AT_ONCE):
            stop_if_cancelled(feedback)
            rows = min(ROWS_AT_ONCE, grid.rows - row)
            strip = QgsRectangle(left, top - (row + rows) * height, extent.xMaximum(), top - row * height)
            cells, no_data = read(provider, band, Grid(strip, grid.columns, rows))
            copy.GetRasterBand(1).SetNoDataValue(no_data)
            if copy.WriteRaster(0, row, grid.columns, rows, cells):
                raise QgsProcessingException(unwritten)
    except RuntimeError as error:
        raise QgsProcessingException(f"{unwritten} {error}") from error
    finally:
        # Only this closes the file.
        copy = None


def read(provider: QgsRasterDataProvider, band: int, grid: Grid) -> tuple[bytes, float]:
    """The cells as 32-bit floats, and the value of those with no data."""
    block = provider.block(band, grid.extent, grid.columns, grid.rows)
    if not (block.isValid() and block.convert(Qgis.DataType.Float32)):
        raise QgsProcessingException("QGIS could not read the terrain. Check that its files or its server are there.")
    if not block.hasNoDataValue():
        # Without such a value, QGIS marks the cells apart from the data, and a file would not show it.
        block.setNoDataValue(NO_DATA)
        block.applyNoDataValues(provider.userNoDataValues(band))
    return bytes(block.data()), block.noDataValue()
