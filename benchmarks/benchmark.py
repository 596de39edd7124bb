"""Runs methods on a folder of instances, and prints a Markdown table. Further options go to `spanwright solve`."""

from __future__ import annotations

import argparse
import csv
import json
import lzma
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from random_graph import write_random_graph

PEERS = ("pcst_fast", "rustworkx")


class Instance(NamedTuple):
    file: str
    family: str
    best_known: float | None


class Result(NamedTuple):
    objective: float
    bound: float | None
    seconds: float
    megabytes: float


def instances(folder: Path) -> list[Instance]:
    known = folder / "best_known.csv"
    if known.exists():
        rows = csv.DictReader(known.read_text(encoding="utf-8-sig").splitlines())
        return [Instance(row["file"], row["family"], float(row["best_known"])) for row in rows]
    files = sorted(path for path in folder.rglob("*") if re.search(r"\.(stp|gr)(\.xz)?$", path.name))
    return [Instance(str(path.relative_to(folder)), path.parent.name, None) for path in files]


def command(binary: str, method: str, path: Path, options: list[str]) -> list[str]:
    if method in PEERS:
        return [sys.executable, str(Path(__file__).with_name("peer.py")), method, str(path)]
    polish = ["--polish"] if method.endswith("+polish") else []
    return [binary, "solve", str(path), "--json", "--method", method.removesuffix("+polish"), *polish, *options]


def measure(arguments: list[str]) -> Result | None:
    """Each run is a process of its own, so that its peak memory is its own. None if it gives no tree."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile("w+") as messages:
        with subprocess.Popen(arguments, stdout=output, stderr=messages) as process:
            _, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        messages.seek(0)
        if status != 0:
            sys.stderr.writelines(messages.readlines()[-1:])
        answer = json.load(output) if status == 0 else None
    if answer is None or answer.get("unserved"):
        return None
    return Result(answer["objective"], answer.get("lower_bound"), answer["solve_seconds"], usage.ru_maxrss / 1024)


def percent_above(cost: float, base: float) -> float:
    return 100 * (cost - base) / abs(base) if base else 0.0 if cost == 0 else float("inf")


def cell(runs: list[tuple[float, Result | None]], method: str, memory: bool) -> str:
    results = [(best, result) for best, result in runs if result]
    if not results:
        return "-"
    gap = mean(percent_above(result.objective, best) for best, result in results)
    text = f"{round(gap, 4) + 0.0:.{4 if gap < 0.1 else 2}f} / {mean(result.seconds for _, result in results):.3f} s"
    bounded = [(result.objective, result.bound) for _, result in results if result.bound is not None]
    if method == "auto" and len(bounded) == len(results):
        text += f" / {mean(-percent_above(bound, cost) for cost, bound in bounded) + 1e-9:.2f} proved"
    if memory:
        text += f" / {max(result.megabytes for _, result in results):.0f} MB"
    return text if len(results) == len(runs) else f"{text} ({len(results)} solved)"


def parse() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", help="holds .stp, .gr or .xz files; or random:VERTICES:EDGES for one random graph")
    parser.add_argument("--methods", default="auto,pcst_fast,rustworkx", help="ours, NAME+polish, pcst_fast, rustworkx")
    parser.add_argument("--match", default="", help='a regular expression on "file,family"')
    parser.add_argument("--each", action="store_true", help="a row for each instance, not for each family")
    parser.add_argument("--memory", action="store_true", help="also give the peak memory")
    parser.add_argument("--binary", default="spanwright")
    return parser.parse_known_args()


def main() -> None:
    settings, options = parse()
    methods = settings.methods.split(",")
    rows: dict[str, list[tuple[float, list[Result | None]]]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(settings.folder)
        if size := re.fullmatch(r"random:(\d+):(\d+)", settings.folder):
            folder = Path(scratch, "random")
            folder.mkdir()
            write_random_graph(folder / "random.stp", int(size[1]), int(size[2]))
        for instance in instances(folder):
            if not re.search(settings.match, f"{instance.file},{instance.family}"):
                continue
            path = folder / instance.file
            if path.suffix == ".xz":
                with lzma.open(path) as packed, Path(scratch, "plain.stp").open("wb") as plain:
                    shutil.copyfileobj(packed, plain)
                path = Path(scratch, "plain.stp")
            results = [measure(command(settings.binary, method, path, options)) for method in methods]
            found = min((result.objective for result in results if result), default=0.0)
            best = found if instance.best_known is None else instance.best_known
            rows[instance.file if settings.each else instance.family].append((best, results))
    if not rows:
        sys.exit(f"error: no instance in {settings.folder} matches. Check the folder and --match.")
    print(f"| Instances | Count | {' | '.join(methods)} |\n{'|---' * (len(methods) + 2)}|")
    for name, runs in rows.items():
        columns = ([(best, results[index]) for best, results in runs] for index in range(len(methods)))
        cells = (cell(column, method, settings.memory) for column, method in zip(columns, methods))
        print(f"| {name} | {len(runs)} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
