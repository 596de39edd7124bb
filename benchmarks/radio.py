"""Holds the command's diffraction and calibration against reference tables, and prints a Markdown table."""

from __future__ import annotations

import argparse
import csv
import sqlite3
import tempfile
from collections import defaultdict
from contextlib import closing
from pathlib import Path

import numpy as np
from towns import head, row, timed

Row = dict[str, str]
EARTH_KM = 6371.0
# With these, a link's margin is 170 dB less its loss, and the loss in the open is 10 log10 of its length.
PLAIN = ["radio.sensor_power_dbm=0", "radio.antenna_gain_dbi=0", "radio.sensitivity_dbm=-170"]
PLAIN += ["radio.loss_at_1m_db=0", "radio.path_loss_exponent=1", "radio.diffraction=delta-bullington"]


def read(path: Path) -> list[Row]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def diffraction(binary: str, scratch: Path, grounds: list[float], path: Row) -> float:
    """The loss that the command finds on a raster of one row."""
    length, heights = 1000 * float(path["length_km"]), (float(path["tx_m"]), float(path["rx_m"]))
    cell = length / (len(grounds) - 1)
    grid = f"ncols {len(grounds)}\nnrows 1\nxllcenter 0\nyllcenter 0\ncellsize {cell}\n"
    (scratch / "ground.asc").write_text(grid + " ".join(map(str, grounds)) + "\n")
    (scratch / "sensor.csv").write_text(f"x,y,height\n0,0,{heights[0]}\n")
    (scratch / "none.csv").write_text("x,y\n0,9000\n")
    settings = [*PLAIN, f"radio.frequency_mhz={path['freq_mhz']}", f"gateways.height_m={heights[1]}"]
    settings.append(f"radio.earth_radius_factor={float(path.get('earth_km', 8494.7)) / EARTH_KM}")
    files = {"sensors": "sensor.csv", "terrain": "ground.asc", "candidates": "none.csv", "out": "link.gpkg"}
    options = [f"--{role}={scratch / name}" for role, name in files.items()] + [f"--set={one}" for one in settings]
    timed(binary, "wsn", "--crs=local", f"--gateway={length},0", "--overwrite", "--json", *options)
    with closing(sqlite3.connect(scratch / "link.gpkg")) as design:
        (margin,) = design.execute("select margin_db from links").fetchone()
    rise = grounds[0] + heights[0] - grounds[-1] - heights[1]
    return float(170 - margin - 10 * np.log10(np.hypot(length, rise)))


def calibration(binary: str, scratch: Path, name: str, links: list[Row], column: str) -> None:
    distances, powers = (np.array([float(link[key]) for link in links]) for key in ("distance_m", column))
    lines = [f"{distance},{power}" for distance, power in zip(distances, powers, strict=True)]
    (scratch / "links.csv").write_text("\n".join(["distance_m,rssi_dbm", *lines]))
    (scratch / "sensor.csv").write_text("x,y\n1,0\n")
    files = {"sensors": "sensor.csv", "candidates": "sensor.csv", "measurements": "links.csv", "out": "link.gpkg"}
    options = [f"--{role}={scratch / file}" for role, file in files.items()]
    run = timed(
        binary, "wsn", "--crs=local", "--gateway=0,0", "--set=radio.preset=lora", "--overwrite", "--json", *options
    )
    found = [run.summary["calibration"][key] for key in ("path_loss_exponent", "loss_at_1m_db", "shadowing_db")]
    # The preset sends 14 dBm through two antennas of 2 dBi.
    law, squares, *_ = np.polyfit(10 * np.log10(distances), 18 - powers, 1, full=True)
    expected = [*law, np.sqrt(squares[0] / (len(links) - 2))]
    row(name, len(links), *(f"{figure:.2f}" for figure in found), f"{np.abs(np.subtract(found, expected)).max():.0e}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark radio", description=__doc__)
    parser.add_argument("folder", type=Path, help="the reference tables; docs/benchmarks.md names them")
    parser.add_argument("--binary", default="spanwright")
    settings = parser.parse_args()
    folder, binary = settings.folder, settings.binary
    with tempfile.TemporaryDirectory() as name:
        scratch, profiles, errors = Path(name), defaultdict(list), []
        head("Path", "Reference, dB", "Found, dB")
        grounds = profiles["rburg"] = [float(point["ground_m"]) for point in read(folder / "p1812_rburg_profile.csv")]
        for path in read(folder / "p1812_published.csv"):
            row(path["profile"], path["published_Ld50_db"], f"{diffraction(binary, scratch, grounds, path):.2f}")
        for point in read(folder / "itm_profiles.csv"):
            profiles[point["profile"]].append(float(point["ground_m"]))
        for path in read(folder / "diffraction_short_paths.csv"):
            grounds = profiles[path["profile"]][int(path["first_index"]) : int(path["last_index"]) + 1]
            errors.append(abs(diffraction(binary, scratch, grounds, path) - float(path["delta_bullington_db"])))
        print(f"\n{len(errors)} short paths: {np.mean(errors):.3f} dB off on average, and {max(errors):.2f} at most\n")

        head("Links", "Count", "Exponent", "Loss at 1 m", "Scatter", "Largest difference from NumPy")
        vineyard = [link for link in read(folder / "lora_vineyard.csv") if link["rssi_mean_dbm"]]
        calibration(binary, scratch, "Vineyard", vineyard, "rssi_mean_dbm")
        pavia = read(folder / "lora_pavia.csv")
        for site in dict.fromkeys(link["site"] for link in pavia):
            calibration(binary, scratch, site, [link for link in pavia if link["site"] == site], "rssi_mode1_dbm")


if __name__ == "__main__":
    main()
