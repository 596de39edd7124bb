"""Writes a connected random graph: costs 1 to 100, and prizes 1 to 100 on half the vertices."""

from __future__ import annotations

import random
from pathlib import Path


def write_random_graph(path: Path, vertices: int, edges: int) -> None:
    draw = random.Random(1).random

    def up_to(most: int) -> int:
        return int(draw() * most) + 1

    with path.open("w") as file:
        file.write(f"SECTION Graph\nNodes {vertices}\n")
        file.writelines(f"E {up_to(vertex - 1)} {vertex} {up_to(100)}\n" for vertex in range(2, vertices + 1))
        file.writelines(f"E {up_to(vertices)} {up_to(vertices)} {up_to(100)}\n" for _ in range(edges - vertices + 1))
        file.write("END\nSECTION Terminals\n")
        file.writelines(f"TP {vertex} {up_to(100)}\n" for vertex in range(1, vertices + 1, 2))
        file.write("END\nEOF\n")
