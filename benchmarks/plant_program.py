"""A one-stage PON as an integer program, with the default catalogues and prices. An oracle for small networks.

It chooses routes, drops, terminals, cabinets, splitters, cables, closures and chambers together. Loss, drums, the reach
of a cabinet and the spacing of chambers must not bind. It allows a little more than Spanwright does: a trench may hold
the drop cables of several terminals as long as one could take them all, and fibres may change between cables of one
size that lie side by side. So its optimum is at most that of the real rules.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import highspy

TRENCH, DROP_CABLE, SLACK, LOOP_M, REACH_M, SPLIT = 50, 0.25, 1.1, 15, 150, 32
SPLICE, CLOSURE, CHAMBER, SPLITTER = 8, 200, 250, 120
# What each size holds beside its spares, and its price.
TERMINALS = {3: 90, 6: 130, 10: 170}
CABLES = {10: 0.7, 20: 0.9, 40: 1.3, 80: 2.0, 120: 2.7, 160: 3.3}
CABINETS = {32: 900, 64: 1400, 96: 1800, 144: 2400, 192: 3000}

Arc = tuple[int, int]
Terms = Iterable[tuple[int, float]]


class Graph(NamedTuple):
    hub: int
    # The length of each street, in both directions.
    metres: dict[Arc, float]
    # For each building, its homes and the price of the drop from each of its entries.
    buildings: list[tuple[int, dict[int, float]]]


def read_graph(path: Path) -> Graph:
    """A graph that `--write-graph` wrote, without the streets that lead to nobody."""
    rows = [line.split() for line in path.read_text().splitlines() if line]
    hub = next(int(row[1]) for row in rows if row[0] == "Root")
    homes = {int(row[1]): int(row[2]) for row in rows if row[0] == "D"}
    drops: dict[int, dict[int, float]] = {door: {} for door in homes}
    near: dict[int, dict[int, float]] = defaultdict(dict)
    for a, b, cost in ((int(row[1]), int(row[2]), float(row[3])) for row in rows if row[0] == "E"):
        if b in homes:
            drops[b][a] = min(cost, drops[b].get(a, math.inf))
        else:
            near[a][b] = near[b][a] = min(cost / TRENCH, near[a].get(b, math.inf))
    wanted = {hub, *(entry for entries in drops.values() for entry in entries)}
    while tips := [node for node, others in near.items() if len(others) <= 1 and node not in wanted]:
        for tip in tips:
            for other in near.pop(tip):
                near[other].pop(tip, None)
    reached = within(near, [hub], math.inf)
    metres = {(a, b): length for a in reached for b, length in near[a].items()}
    return Graph(hub, metres, [(homes[door], drops[door]) for door in homes])


def within(near: dict[int, dict[int, float]], starts: Iterable[int], most: float) -> set[int]:
    heap, found = [(0.0, start) for start in starts], set()
    while heap:
        metres, node = heapq.heappop(heap)
        if node not in found and metres <= most + 1e-6:
            found.add(node)
            for other, length in near[node].items():
                heapq.heappush(heap, (metres + length, other))
    return found


def useful(catalogue: dict[int, Any], load: int) -> dict[int, Any]:
    """The sizes up to the first that holds the load."""
    enough = min(size for size in catalogue if size >= load)
    return {size: price for size, price in catalogue.items() if size <= enough}


def ones(columns: Iterable[int], factor: float = 1) -> list[tuple[int, float]]:
    return [(column, factor) for column in columns]


class Program:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.solver = graph, highspy.Highs()
        self.solver.setOptionValue("output_flag", False)
        self.near: dict[int, dict[int, float]] = defaultdict(dict)
        for (a, b), length in graph.metres.items():
            self.near[a][b] = length
        self.homes = sum(homes for homes, _ in graph.buildings)
        self.add_routes()
        self.add_housings()
        self.add_cables()
        self.add_buildings()
        self.add_joints()

    def column(self, price: float = 0, most: float = 1, whole: bool = False) -> int:
        self.solver.addCol(price, 0, most, 0, [], [])
        index: int = self.solver.getNumCol() - 1
        if whole:
            self.solver.changeColIntegrality(index, highspy.HighsVarType.kInteger)
        return index

    def row(self, terms: Terms, least: float = -math.inf, most: float = 0) -> None:
        summed: dict[int, float] = defaultdict(float)
        for column, factor in terms:
            summed[column] += factor
        self.solver.addRow(least, most, len(summed), list(summed), list(summed.values()))

    def inflow(self, flow: dict[Arc, int], node: int) -> list[tuple[int, float]]:
        """What arrives at a node, less what leaves it."""
        arcs = [(arc, sign) for other in self.near[node] for arc, sign in (((other, node), 1), ((node, other), -1))]
        return [(flow[arc], sign) for arc, sign in arcs if arc in flow]

    def add_routes(self) -> None:
        """The trenches are a tree that leads away from the hub."""
        hub, metres = self.graph.hub, self.graph.metres
        self.dug = {arc: self.column(TRENCH * metres[arc], int(arc[1] != hub), whole=True) for arc in metres}
        for node, others in self.near.items():
            arriving = [self.dug[other, node] for other in others]
            self.row(ones(arriving), most=1)
            for other in others if node != hub else ():
                self.row([(self.dug[node, other], 1), (self.dug[other, node], 1), *ones(arriving, -1)])

    def add_housings(self) -> None:
        sizes, nodes, ports = useful(CABINETS, self.homes), list(self.near), math.ceil(self.homes / SPLIT)
        self.terminals = {v: {size: self.column(price, 3, True) for size, price in TERMINALS.items()} for v in nodes}
        self.cabinets = {v: {size: self.column(price, whole=True) for size, price in sizes.items()} for v in nodes}
        self.closures = {v: self.column(CLOSURE, whole=True) for v in nodes}
        feeder_splices = {v: 0 if v == self.graph.hub else 2 * SPLICE for v in nodes}
        self.splitters = {v: self.column(SPLITTER + feeder_splices[v], ports, True) for v in nodes}
        for node in nodes:
            cabinets = self.cabinets[node]
            self.row([(self.splitters[node], 1), *((c, -math.ceil(size / SPLIT)) for size, c in cabinets.items())])
            self.row([(self.splitters[node], -1), *ones(cabinets.values())])
            if node != self.graph.hub:
                chambers = self.column(CHAMBER, 3)
                for housed in (self.terminals[node].values(), cabinets.values(), [self.closures[node]]):
                    self.row([(chambers, -1), *ones(housed)])
                # The feeder's loop at the cabinet.
                self.row([(self.column(LOOP_M * CABLES[10]), -1), *ones(cabinets.values())])
        # Totals to branch on.
        for size in sizes:
            self.row([(self.column(0, ports + 2, True), -1), *ones(at[size] for at in self.cabinets.values())], 0)
        counted = [column for at in self.terminals.values() for column in at.values()]
        self.row([(self.column(0, self.homes, True), -1), *ones(counted)], 0)
        self.row(ones(counted), math.ceil(self.homes / max(TERMINALS)), math.inf)
        self.row(ones(self.splitters.values()), ports, math.inf)
        cheapest = sizes[max(sizes)]
        self.row(
            [(at[size], price) for at in self.cabinets.values() for size, price in sizes.items()], cheapest, math.inf
        )

    def add_cables(self) -> None:
        metres, hub, ports = self.graph.metres, self.graph.hub, math.ceil(self.homes / SPLIT) + 2
        start = {arc: LOOP_M if arc[0] == hub else 0 for arc in metres}
        self.feeder = {arc: self.column(CABLES[10] * (SLACK * metres[arc] + start[arc]), whole=True) for arc in metres}
        # One unit flows to each cabinet.
        to_cabinets = {arc: self.column(0, ports) for arc in metres}
        self.sizes = useful(CABLES, self.homes)
        self.cables = {
            size: {arc: self.column(price * SLACK * metres[arc], 4, True) for arc in metres}
            for size, price in self.sizes.items()
        }
        self.lit = {size: {arc: self.column(0, self.homes) for arc in metres} for size in self.sizes}
        # A second cabinet is needed before two units can share a feeder.
        further = self.column(0, ports)
        self.row([(further, -1), *ones(c for at in self.cabinets.values() for c in at.values())], 1, 1)
        for arc in metres:
            self.row([(self.feeder[arc], 1), (self.dug[arc], -1)])
            self.row([(to_cabinets[arc], 1), (self.feeder[arc], -ports)])
            self.row([(to_cabinets[arc], 1), (self.feeder[arc], -1), (further, -1)])
            for size in self.sizes:
                self.row([(self.lit[size][arc], 1), (self.cables[size][arc], -min(size, self.homes))])
                self.row([(self.cables[size][arc], 1), *ones((self.dug[arc], self.dug[arc[::-1]]), -4)])
        for node in self.near.keys() - {hub}:
            self.row([*self.inflow(to_cabinets, node), *ones(self.cabinets[node].values(), -1)], 0)

    def add_buildings(self) -> None:
        """A building's light comes down cables to its terminal, and along its drop cable to one of its entries."""
        metres = self.graph.metres
        self.served: dict[int, list[tuple[int, float]]] = defaultdict(list)
        in_trench: dict[Arc, list[tuple[int, float]]] = defaultdict(list)
        for homes, entries in self.graph.buildings:
            sites = within(self.near, entries, REACH_M)
            drops = {entry: self.column(price + SPLICE * homes, whole=True) for entry, price in entries.items()}
            terminal = {site: self.column() for site in sites}
            cabled = {arc: self.column() for arc in metres}
            along = {arc: self.column(DROP_CABLE * SLACK * m) for arc, m in metres.items() if sites.issuperset(arc)}
            self.row(ones(drops.values()), 1, 1)
            self.row([(column, metres[arc]) for arc, column in along.items()], most=REACH_M)
            for node in self.near:
                here = ones([terminal[node]] if node in sites else [], -1)
                if node != self.graph.hub:
                    self.row([*self.inflow(cabled, node), *here], 0)
                if node in sites:
                    drop = ones([drops[node]] if node in drops else [], -1)
                    self.row([*self.inflow(along, node), (terminal[node], 1), *drop], 0)
                    self.row([(terminal[node], 1), *ones(self.terminals[node].values(), -1)])
                    self.served[node].append((terminal[node], homes))
            for arc in metres:
                back = arc[::-1]
                self.row([(cabled[arc], 1), (self.dug[arc], -1)])
                self.row(
                    [(cabled[arc], 1), (self.feeder[arc], -1), *ones((at[arc] for at in self.cables.values()), -1)]
                )
                if arc in along:
                    in_trench[min(arc, back)].append((along[arc], homes))
                    onward = [(cabled[arc], 1), (along[arc], 1), (cabled[back], -1), (along[back], -1)]
                    self.row([*onward, (self.dug[arc], -1)])
                    self.row([(along[arc], 1), *ones((self.dug[arc], self.dug[back]), -1)])
        for (a, b), homes_in_it in in_trench.items():
            self.row([*homes_in_it, *ones((self.dug[a, b], self.dug[b, a]), -max(TERMINALS))])

    def add_joints(self) -> None:
        """At each node, the fibres of each size of cable run on, start, are tapped or are spliced to another size."""
        for node, others in self.near.items():
            cabinets, served, most = self.cabinets[node], self.served[node], self.homes
            self.row([*served, *((column, -size) for size, column in self.terminals[node].items())])
            patched = self.column(0, most)
            fed, tapped, opened, spliced = [patched], [patched], [], []
            for size, price in self.sizes.items():
                source, tap, ends = self.column(SPLICE, most), self.column(0, most), self.column(0, most)
                joins, starts, loop = (
                    self.column(SPLICE, most),
                    self.column(LOOP_M * price, 8),
                    self.column(LOOP_M * price, 3),
                )
                self.row([*self.inflow(self.lit[size], node), (source, 1), (joins, 1), (tap, -1), (ends, -1)], 0)
                # A cable that leaves a node has come from another side, or starts there.
                self.row([*((column, -sign) for column, sign in self.inflow(self.cables[size], node)), (starts, -1)])
                for other in others:
                    rest = [self.cables[size][third, node] for third in others if third != other]
                    self.row([(self.cables[size][node, other], 1), *ones(rest, -1), (starts, -1)])
                self.row([(source, 1), (joins, 1), (starts, -min(size, most))])
                self.row([(starts, 1), *ones([self.closures[node], *cabinets.values()], -8)])
                self.row([(joins, 1), (self.closures[node], -most)])
                self.row([(tap, 1), (loop, -min(size, 3 * max(TERMINALS)))])
                fed.append(source)
                tapped.append(tap)
                opened.append(loop)
                spliced += [(joins, 1), (ends, -1)]
            self.row(spliced, 0)
            self.row([*served, *ones(tapped, -1)], 0)
            self.row([*ones(fed), (self.splitters[node], -SPLIT)])
            self.row([*ones(fed), *((column, -min(size, most)) for size, column in cabinets.items())])
            # Home by home, so that a part of a cabinet patches only that part of them.
            shares = [(self.column(), homes) for _, homes in served]
            self.row([(patched, 1), *((share, -homes) for share, homes in shares)])
            for (column, _), (share, _) in zip(served, shares):
                self.row([(share, 1), (column, -1)])
                self.row([(share, 1), *ones(cabinets.values(), -1)])
                self.row([(column, 1), *ones([*opened, *cabinets.values()], -1)])

    def bound(self, known: float, seconds: float) -> tuple[float, bool]:
        """What it proves of the optimum, given the cost of a known design, and whether that is the optimum."""
        for name, value in (("time_limit", seconds), ("mip_rel_gap", 1e-4), ("objective_bound", known + 1)):
            self.solver.setOptionValue(name, value)
        # A design is known, so the time is for the bound.
        self.solver.setOptionValue("mip_heuristic_effort", 0.0)
        self.solver.run()
        status, statuses = self.solver.getModelStatus(), highspy.HighsModelStatus
        if status not in (statuses.kOptimal, statuses.kTimeLimit):
            raise RuntimeError(f"the program does not allow the design that costs {known}: {status}")
        return self.solver.getInfo().mip_dual_bound, status == statuses.kOptimal
