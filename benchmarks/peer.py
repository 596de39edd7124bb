"""Solves an STP or PACE file with another library, and answers like `spanwright solve --json`.

Usage: peer.py pcst_fast|rustworkx FILE. A problem that the library cannot state gives `null`.
"""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pcst_fast
import rustworkx


@dataclass
class Graph:
    nodes: int = 0
    ends: list[tuple[int, int]] = field(default_factory=list)
    costs: list[float] = field(default_factory=list)
    required: list[int] = field(default_factory=list)
    prizes: dict[int, float] = field(default_factory=dict)

    def objective(self, vertices: set[int], edges: Iterable[int]) -> float:
        if not vertices.issuperset(self.required):
            sys.exit("the tree lacks a required vertex")
        # With NumPy 2, pcst_fast returns one number many times over, which must not be priced as its tree.
        edges = set(edges)
        ends = {end for edge in edges for end in self.ends[edge]}
        if edges and (len(edges) != len(vertices) - 1 or ends != vertices):
            sys.exit("the edges do not span the vertices. Install the versions in requirements.txt")
        missed = sum(prize for vertex, prize in self.prizes.items() if vertex not in vertices)
        return missed + sum(self.costs[edge] for edge in edges)


def read(path: str) -> Graph | None:
    graph = Graph()
    with open(path, errors="replace") as lines:
        for line in lines:
            key, *words = line.upper().split() or [""]
            if key == "E":
                graph.ends.append((int(words[0]) - 1, int(words[1]) - 1))
                graph.costs.append(float(words[2]))
            elif key == "NODES":
                graph.nodes = int(words[0])
            elif key in ("T", "ROOT", "ROOTP"):
                graph.required.append(int(words[0]) - 1)
            elif key == "TP":
                graph.prizes[int(words[0]) - 1] = float(words[1])
            elif key in ("TL", "NW", "F"):
                return None
    return graph


def with_pcst_fast(graph: Graph) -> dict[str, float] | None:
    ends, costs, prizes = np.array(graph.ends, dtype=np.int64), np.array(graph.costs), np.zeros(graph.nodes)
    prizes[list(graph.prizes)] = list(graph.prizes.values())
    prizes[graph.required] = costs.sum() + 1
    started = time.perf_counter()
    vertices, edges = pcst_fast.pcst_fast(ends, prizes, costs, next(iter(graph.required), -1), 1, "strong", 0)
    seconds = time.perf_counter() - started
    return {"objective": graph.objective(set(vertices.tolist()), edges.tolist()), "solve_seconds": seconds}


def with_rustworkx(graph: Graph) -> dict[str, float] | None:
    if graph.prizes:
        return None
    network: rustworkx.PyGraph[int, int] = rustworkx.PyGraph()
    network.add_nodes_from(range(graph.nodes))
    network.add_edges_from([(u, v, edge) for edge, (u, v) in enumerate(graph.ends)])
    started = time.perf_counter()
    tree = rustworkx.steiner_tree(network, graph.required, graph.costs.__getitem__)
    seconds = time.perf_counter() - started
    return {"objective": graph.objective(set(tree.nodes()), tree.edges()), "solve_seconds": seconds}


if __name__ == "__main__":
    problem = read(sys.argv[2])
    solver = {"pcst_fast": with_pcst_fast, "rustworkx": with_rustworkx}[sys.argv[1]]
    print(json.dumps(solver(problem) if problem else None))
