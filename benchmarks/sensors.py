"""Designs random sensor networks, and prints a Markdown table. Further options go to `spanwright wsn`."""

from __future__ import annotations

import argparse
import random
import tempfile
from pathlib import Path

import numpy as np
from towns import head, row, timed

SENSORS, GATEWAYS, CANDIDATES = 10_000, 10, 50_000


def write_sites(folder: Path, side_m: float, priced: bool) -> list[str]:
    """Scatters the sites over a square, and gives the options that read them."""
    draw, options = random.Random(1).uniform, []
    for role, count in (("sensors", SENSORS), ("gateways", GATEWAYS), ("candidates", CANDIDATES)):
        lines = [f"{draw(0, side_m):.1f},{draw(0, side_m):.1f}" for _ in range(count)]
        header = "x,y"
        if priced and role == "candidates":
            header, lines = "x,y,price", [f"{line},{draw(100, 500):.0f}" for line in lines]
        path = folder / f"{role}.csv"
        path.write_text("\n".join([header, *lines, ""]))
        options.append(f"--{role}={path}")
    return ["--crs=local", *options]


def write_hills(folder: Path, side_m: float) -> str:
    """A fractal terrain with cells of 30 m, whose slopes are 10% on average."""
    cells = int(side_m / 30) + 2
    frequencies = np.hypot(*np.meshgrid(*2 * [np.fft.fftfreq(cells)]))
    noise = np.fft.fft2(np.random.default_rng(1).normal(size=(cells, cells)))
    ground = np.fft.ifft2(noise / np.maximum(frequencies, 30 / 4000) ** 2).real
    ground *= 0.1 / np.hypot(*np.gradient(ground, 30)).mean()
    header = f"ncols {cells}\nnrows {cells}\nxllcenter 0\nyllcenter 0\ncellsize 30"
    np.savetxt(folder / "hills.asc", ground - ground.min(), "%.1f", header=header, comments="")
    return f"--terrain={folder / 'hills.asc'}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark sensors", description=__doc__, allow_abbrev=False)
    parser.add_argument("sides", nargs="+", type=float, help="the side of each square, in km")
    parser.add_argument("--priced", action="store_true", help="give each candidate site a price of its own")
    parser.add_argument("--hills", action="store_true", help="give a terrain, and no gateways or candidates")
    parser.add_argument("--keep", type=Path, help="an existing folder in which to leave the last sites and design")
    parser.add_argument("--binary", default="spanwright")
    settings, options = parser.parse_known_args()
    head("Square", "Connected", "Gateways", "Relays", "Objective", "Proved gap", "Start to exit", "Solving", "Memory")
    with tempfile.TemporaryDirectory() as scratch:
        folder = settings.keep or Path(scratch)
        for side in settings.sides:
            inputs = write_sites(folder, 1000 * side, settings.priced)
            if settings.hills:
                inputs[2:] = [write_hills(folder, 1000 * side)]
            out = f"--out={folder / 'design.gpkg'}"
            seconds, megabytes, summary = timed(settings.binary, "wsn", *inputs, out, "--overwrite", "--json", *options)
            totals = (summary["sensors"]["connected"], summary["gateways"], summary["relays"], summary["objective"])
            gap = "" if summary["gap_percent"] is None else f"{summary['gap_percent']:.1f}%"
            times = f"{seconds:.1f} s", f"{summary['solve_seconds']:.1f} s"
            name = f"{side:g} km{', priced' if settings.priced else ''}"
            row(name, *(f"{total:,.0f}" for total in totals), gap, *times, f"{megabytes:.0f} MB")


if __name__ == "__main__":
    main()
