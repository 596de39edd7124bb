"""Designs towns from start to exit, and prints Markdown tables. A town is a folder with roads, buildings and hubs.

Further options go to `spanwright ftth`, each as one word: `--effort=fast`.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from tiles import busiest_street, keep_terminals, write_tiles, write_without

EXTENSIONS = ("gpkg", "geojson", "zip", "shp")
ROLES = ("roads", "buildings", "hubs")
# The published methods that come near the cheapest on a town.
PUBLISHED = ("sph", "csph", "fgw", "pm")
# A machine's speed drifts, so `speed` gives the median ratio of so many rounds.
ROUNDS = 3


class Run(NamedTuple):
    seconds: float
    megabytes: float
    summary: dict[str, Any]


def timed(*arguments: str | Path) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(arguments, stdout=output, stderr=errors).pid, 0)
        seconds = time.perf_counter() - started
        output.seek(0)
        errors.seek(0)
        if status:
            sys.exit(errors.read().decode())
        return Run(seconds, usage.ru_maxrss / 1024, json.loads(output.read() or "{}"))


def layer(town: Path, role: str) -> Path:
    found = [path for extension in EXTENSIONS if (path := town / f"{role}.{extension}").exists()]
    return found[0] if found else sys.exit(f"error: {town} has no {role} in one of {', '.join(EXTENSIONS)}.")


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def head(*names: str) -> None:
    row(*names)
    print("|---" * len(names) + "|")


def connected(summary: dict[str, Any]) -> str:
    counts = summary["premises"]
    return f"{100 * counts['connected'] / (sum(counts.values()) - counts['excluded'] - counts['merged']):.2f}%"


class Bench(NamedTuple):
    binary: str
    out: Path
    options: list[str]

    def design(self, town: Path, name: str, *options: str | Path, **others: Path) -> Run:
        inputs = (f"--{role}={others.get(role) or layer(town, role)}" for role in ROLES)
        out = self.out / f"{town.name}-{name}.gpkg"
        return timed(self.binary, "ftth", *inputs, "--out", out, "--overwrite", "--json", *options, *self.options)

    def costs(self, towns: Iterable[Path]) -> None:
        savings = "Saved on `dijkstra`", "Saved on `csph`", "Saved on the best, polished", "Which is"
        head("Town", "Connected", "Total cost", *savings, "Proved gap", "Time")
        for town in towns:
            auto = self.design(town, "auto")
            own = auto.summary["cost"]["total"]
            polished = {method: self.cost(town, method, "--polish") for method in PUBLISHED}
            best = min(polished, key=polished.__getitem__)
            costs = self.cost(town, "dijkstra"), self.cost(town, "csph"), polished[best]
            saved = (f"{1 - own / cost:.2%}" for cost in costs)
            gap = f"{auto.summary['gap_percent']:.2f}%"
            row(town.name, connected(auto.summary), f"{own:,.0f}", *saved, f"`{best}`", gap, f"{auto.seconds:.1f} s")

    def cost(self, town: Path, method: str, *options: str) -> float:
        return float(self.design(town, method, "--method", method, *options).summary["cost"]["total"])

    def sides(self, towns: Iterable[Path]) -> None:
        head("Town", "Connected", "Total cost", "Drops through something", "Proved gap", "Time")
        for town in towns:
            run = self.design(town, "sides", "--set", "streets.sides=both")
            through = run.summary["issues"].get("drop_through", 0) / run.summary["premises"]["connected"]
            figures = f"{run.summary['cost']['total']:,.0f}", f"{through:.2%}", f"{run.summary['gap_percent']:.2f}%"
            row(town.name, connected(run.summary), *figures, f"{run.seconds:.1f} s")

    def pon(self, towns: Iterable[Path]) -> None:
        names = "Cabinets full", "Terminals full", "Worst loss", "Total cost", "Saved together", "Proved gap", "Time"
        head("Town", "Connected", *names)
        for town in towns:
            run = self.design(town, "pon", "--set", "architecture=pon")
            routes = self.design(town, "trenches").summary["cost"]
            built = "--built", self.out / f"{town.name}-trenches.gpkg"
            plant = self.design(town, "afterwards", "--set", "architecture=pon", *built).summary["cost"]["total"]
            afterwards = routes["trench"] + routes["drop"] + plant
            pon, cost = run.summary["pon"], run.summary["cost"]["total"]
            fills = (f"{pon[key]:.0f}%" for key in ("fill_percent", "terminal_fill_percent"))
            gap = run.summary["gap_percent"]
            money = f"{cost:,.0f}", f"{1 - cost / afterwards:.2%}", "none" if gap is None else f"{gap:.2f}%"
            row(
                town.name,
                connected(run.summary),
                *fills,
                f"{pon['worst_loss_db']:.2f} dB",
                *money,
                f"{run.seconds:.1f} s",
            )

    def built(self, towns: Iterable[Path]) -> None:
        head("Town", "The later houses", "One design", "Phase 1", "The rest", "Together, above one design", "Time")
        options = "--set", "architecture=pon", "--set", "phases.count=3"
        for town in towns:
            whole = self.design(town, "whole", *options).summary["cost"]["total"]
            for spread in ("scattered", "east"):
                fewer = self.out / "fewer.gpkg"
                write_without(layer(town, "buildings"), fewer, spread == "scattered")
                first = self.design(town, f"{spread}-1", *options, buildings=fewer).summary["phases"][0]["cost"]
                stands = self.out / f"{town.name}-{spread}-1.gpkg"
                run = self.design(town, f"{spread}-2", *options, f"--built={stands}|phase=1")
                rest = run.summary["cost"]["total"]
                money = (f"{cost:,.0f}" for cost in (whole, first, rest))
                row(town.name, spread, *money, f"{(first + rest) / whole - 1:.2%}", f"{run.seconds:.1f} s")

    def speed(self, towns: Iterable[Path]) -> None:
        head("Run", "Start to exit", "Ratio", "Solving", "Memory", "Total cost", "Proved gap")
        for town in towns:
            rounds = [self.speed_round(town) for _ in range(ROUNDS)]
            for name in rounds[0]:
                by_ratio = sorted((runs[name] for runs in rounds), key=lambda pair: pair[0].seconds / pair[1].seconds)
                report(town, name, *by_ratio[ROUNDS // 2])

    def speed_round(self, town: Path) -> dict[str, tuple[Run, Run]]:
        """Each run, with the one that it is compared with."""
        peer = self.copy_both(town)
        runs = {"`ogr2ogr`": (peer, peer), "fast effort": (self.design(town, "fast", "--effort", "fast"), peer)}
        for architecture in ("p2p", "pon"):
            options = "--set", f"architecture={architecture}"
            plain = self.design(town, architecture, *options)
            runs[architecture] = plain, self.copy_both(town)
            checked = "check", self.out / f"{town.name}-{architecture}.gpkg", "--json"
            runs[f"{architecture}, checked, over the design"] = timed(self.binary, *checked), plain
            for target in ("coverage_percent=80", f"budget={plain.summary['cost']['total'] / 2:.0f}"):
                run = self.design(town, "target", *options, "--set", f"target.{target}")
                runs[f"{architecture}, {target}, over the plain design"] = run, plain
        earlier = self.out / f"{town.name}-p2p.gpkg"
        again = self.design(town, "again", "--from", earlier, f"--forbid-route={busiest_street(earlier)}")
        runs["again, with a main route forbidden"] = again, self.copy_both(town)
        return runs

    def tenfold(self, towns: Iterable[Path]) -> None:
        head("Run", "Start to exit", "Ratio", "Solving", "Memory", "Total cost", "Proved gap")
        options = "--set", "architecture=pon", "--set", "streets.sides=both"
        for town in towns:
            runs: list[Run] = []
            for count in (1, 10):
                tiled = self.out / f"{town.name}-{count}"
                write_tiles({role: layer(town, role) for role in ROLES}, count, tiled)
                runs.append(self.design(tiled, "tiled", *options))
                report(town, f"{count} times, as a PON on both sides", runs[-1], runs[0])

    def csph(self, towns: Iterable[Path]) -> None:
        head("Street graph", "Nodes", "Terminals", "Solving")
        for town in towns:
            graph = self.out / f"{town.name}.stp"
            self.design(town, "graph", "--method", "dijkstra", "--write-graph", graph)
            nodes, terminals = keep_terminals(graph, 1000)
            seconds = timed(self.binary, "solve", graph, "--method", "csph", "--json").summary["solve_seconds"]
            row(town.name, f"{nodes:,}", f"{terminals:,}", f"{seconds:.3f} s")

    def copy_both(self, town: Path) -> Run:
        copies = [self.copy(layer(town, role)) for role in ROLES[:2]]
        return Run(sum(run.seconds for run in copies), max(run.megabytes for run in copies), {})

    def copy(self, source: Path) -> Run:
        target = self.out / "copy.gpkg"
        target.unlink(missing_ok=True)
        return timed("ogr2ogr", target, f"/vsizip/{source.resolve()}" if source.suffix == ".zip" else source)


def report(town: Path, name: str, run: Run, peer: Run) -> None:
    solving, cost, gap = "", "", ""
    if summary := run.summary:
        solving, cost = f"{summary['solve_seconds']:.1f} s", f"{summary['cost']['total']:,.0f}"
        gap = "none" if summary["gap_percent"] is None else f"{summary['gap_percent']:.2f}%"
    times = f"{run.seconds:.1f} s", f"{run.seconds / peer.seconds:.1f}", solving
    row(f"{town.name}, {name}", *times, f"{run.megabytes:.0f} MB", cost, gap)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark towns", description=__doc__, allow_abbrev=False)
    parser.add_argument("table", choices=("costs", "sides", "pon", "built", "speed", "tenfold", "csph"))
    parser.add_argument("towns", nargs="+", type=Path)
    parser.add_argument("--keep", type=Path, help="an existing folder in which to leave the designs")
    parser.add_argument("--binary", default="spanwright")
    settings, options = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        getattr(Bench(settings.binary, settings.keep or Path(scratch), options), settings.table)(settings.towns)


if __name__ == "__main__":
    main()
