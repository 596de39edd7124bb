"""Larger and edited towns for the benchmarks."""

from __future__ import annotations

import random
from pathlib import Path

import numpy as np
import pyogrio
import pyproj
import shapely


def write_tiles(layers: dict[str, Path], count: int, folder: Path) -> None:
    """Copies of a town from west to east, each with its hubs, and with two roads from each copy to the next."""
    folder.mkdir(exist_ok=True)
    read = {role: pyogrio.raw.read(path) for role, path in layers.items()}
    west, _, east, _ = shapely.total_bounds(shapely.from_wkb(read["roads"][2]))
    step = np.array([1.01 * (east - west), 0])
    for role, (meta, _, geometry, columns) in read.items():
        shapes = shapely.from_wkb(geometry, on_invalid="ignore")
        sources = np.arange(len(shapes))
        tiles = [shapely.transform(shapes, lambda points, tile=tile: points + tile * step) for tile in range(count)]
        rows = [sources] * count
        if role == "roads":
            # A joining road takes the attributes of the first road.
            tiles.append(joining_roads(shapes, step, count))
            rows.append(np.zeros(len(tiles[-1]), dtype=int))
        values = [column[np.concatenate(rows)] for column in columns]
        target = folder / f"{role}.gpkg"
        target.unlink(missing_ok=True)
        wkb = shapely.to_wkb(np.concatenate(tiles))
        pyogrio.raw.write(target, wkb, values, meta["fields"], crs=meta["crs"], geometry_type="Unknown")


def joining_roads(roads: np.ndarray, step: np.ndarray, count: int) -> np.ndarray:
    """From the middle of one copy to the middle of the next, so that each meets many streets."""
    points = shapely.get_coordinates(roads)
    starts = np.quantile(points, [1 / 3, 2 / 3], axis=0)
    lines = [[start + tile * step, start + (tile + 1) * step] for tile in range(count - 1) for start in starts]
    return np.array([shapely.LineString(line) for line in lines], dtype=object)


def write_without(source: Path, target: Path, is_scattered: bool) -> None:
    """Leaves out one building in eleven: here and there, or those farthest east. The others keep their rows."""
    meta, _, geometry, columns = pyogrio.raw.read(source)
    count = len(geometry) // 11
    eastings = shapely.bounds(shapely.from_wkb(geometry, on_invalid="ignore"))[:, 0]
    later = random.Random(1).sample(range(len(geometry)), count) if is_scattered else np.argsort(eastings)[-count:]
    geometry[later] = None
    target.unlink(missing_ok=True)
    pyogrio.raw.write(target, geometry, columns, meta["fields"], crs=meta["crs"], geometry_type="Unknown")


def busiest_street(design: Path) -> str:
    """LON,LAT of the trench that carries the most homes short of a quarter of them."""
    meta, _, geometry, (demands,) = pyogrio.raw.read(design, layer="trenches", columns=["demand"])
    trench = shapely.from_wkb(geometry[np.argmax(np.where(demands <= demands.max() / 4, demands, 0))])
    middle = trench.interpolate(0.5, normalized=True)
    longitude, latitude = pyproj.Transformer.from_crs(meta["crs"], 4326, always_xy=True).transform(middle.x, middle.y)
    return f"{longitude},{latitude}"


def keep_terminals(graph: Path, most: int) -> tuple[int, int]:
    """Leaves a random choice of the buildings in a written graph; returns the counts of its nodes and of those."""
    lines = [line.split() for line in graph.read_text().splitlines() if line]
    buildings = [words[1] for words in lines if words[0] == "D"]
    dropped = set(random.Random(1).sample(buildings, max(0, len(buildings) - most)))
    kept = [words for words in lines if not (words[0] in ("T", "TL", "D") and words[1] in dropped)]
    counts = {words[0]: words for words in kept if words[0] in ("Nodes", "Terminals")}
    counts["Terminals"][1] = str(int(counts["Terminals"][1]) - len(dropped))
    graph.write_text("".join(" ".join(words) + "\n" for words in kept))
    return int(counts["Nodes"][1]), len(buildings) - len(dropped)
