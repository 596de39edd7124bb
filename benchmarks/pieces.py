"""Designs PONs on small pieces of towns, and sets each against the optimum of an integer program."""

from __future__ import annotations

import argparse
import json
import math
import random
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from plant_program import TERMINALS, Program, read_graph
from towns import head, layer, row, timed

METRES_PER_DEGREE = 111_195
# How far round the buildings the roads are kept.
MARGIN_M = 25
# With these, the rules that the program leaves out do not bind, and every building of a piece counts.
SETTINGS = ("architecture=pon", "pon.chamber_spacing_m=5000", "pon.cabinet_reach_m=5000", "buildings.min_area_m2=0")


def as_geojson(source: Path, *options: str) -> dict[str, Any]:
    path = f"/vsizip/{source.resolve()}" if source.suffix == ".zip" else str(source)
    command = ["ogr2ogr", "-f", "GeoJSON", "-t_srs", "EPSG:4326", "-skipfailures", *options, "/vsistdout/", path]
    collection: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return collection


def corner(feature: dict[str, Any]) -> list[float]:
    place = feature["geometry"]["coordinates"]
    while isinstance(place[0], list):
        place = place[0]
    return list(place[:2])


def cut_piece(town: Path, buildings: list[dict[str, Any]], count: int, chance: random.Random, folder: Path) -> str:
    """Writes the buildings nearest to a random one, with their roads. Returns a hub at the farthest one."""
    middle = corner(chance.choice(buildings))
    shrink = math.cos(math.radians(middle[1]))

    def distance(feature: dict[str, Any]) -> float:
        x, y = corner(feature)
        return math.hypot((x - middle[0]) * shrink, y - middle[1])

    piece = [{**feature, "properties": {}} for feature in sorted(buildings, key=distance)[:count]]
    xs, ys = zip(*map(corner, piece))
    dy = MARGIN_M / METRES_PER_DEGREE
    box = (min(xs) - dy / shrink, min(ys) - dy, max(xs) + dy / shrink, max(ys) + dy)
    (folder / "buildings.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": piece}))
    (folder / "roads.geojson").write_text(json.dumps(as_geojson(layer(town, "roads"), "-clipdst", *map(str, box))))
    return ",".join(map(str, corner(piece[-1])))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark pieces", description=__doc__)
    parser.add_argument("towns", nargs="+", type=Path)
    parser.add_argument("--buildings", type=int, nargs="+", default=[32, 32, 32], help="of each piece of a town")
    parser.add_argument("--seconds", type=float, default=300, help="for the integer program of each piece")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--binary", default="spanwright")
    settings = parser.parse_args()
    head("Town", "Homes", "`auto`", "Above the program's bound", "Program solved", "`auto`'s bound below it", "Time")
    for town in settings.towns:
        features = as_geojson(layer(town, "buildings"))["features"]
        buildings = [feature for feature in features if feature["geometry"] and feature["geometry"]["coordinates"]]
        chance = random.Random(settings.seed)
        for count in settings.buildings:
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(scratch)
                hub = cut_piece(town, buildings, count, chance, folder)
                files = [f"--{role}={folder / role}.geojson" for role in ("roads", "buildings")]
                options = [f"--hub={hub}", f"--out={folder}/piece.gpkg", f"--write-graph={folder}/piece.stp", "--json"]
                summary = timed(settings.binary, "ftth", *files, *options, *(f"--set={s}" for s in SETTINGS)).summary
                graph, started = read_graph(folder / "piece.stp"), time.perf_counter()
            assert all(homes <= max(TERMINALS) for homes, _ in graph.buildings)
            cost = summary["objective"]
            bound, is_solved = Program(graph).bound(cost, settings.seconds)
            above, below = f"{cost / bound - 1:.2%}", f"{1 - summary['lower_bound'] / bound:.2%}"
            cells = above, "yes" if is_solved else "no", below, f"{time.perf_counter() - started:.0f} s"
            row(town.name, summary["homes"]["connected"], f"{cost:,.0f}", *cells)


if __name__ == "__main__":
    main()
