//! Writing a graph file.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use crate::flow::EdgeFlow;
use crate::problem::{Problem, Vertex};

/// Writes the problem as an STP file with the same optimum.
///
/// Other solvers know one root, so several roots, or one with a capacity, hang from an added last vertex by free edges.
/// What STP cannot say (kinds of demand, reuse and overflow costs, optional leaves) goes into `SECTION Spanwright`.
///
/// # Errors
///
/// If the output refuses the bytes.
pub fn write_stp(problem: &Problem, output: impl Write) -> io::Result<()> {
    let (problem, mut output) = (with_one_root(problem), BufWriter::new(output));
    writeln!(output, "33D32945 STP File, STP Format Version 1.0\n\nSECTION Graph")?;
    writeln!(output, "Nodes {}\nEdges {}", problem.vertex_count(), problem.edge_count())?;
    for ([u, v], cost) in problem.ends.iter().zip(&problem.costs) {
        writeln!(output, "E {} {} {cost}", u + 1, v + 1)?;
    }
    writeln!(output, "END\n")?;
    let sections = [
        ("Terminals", terminals(&problem)),
        ("NodeWeights", weights(&problem)),
        ("Flow", flow(&problem)),
        ("Spanwright", extensions(&problem)),
    ];
    for (name, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
        writeln!(output, "SECTION {name}\n{}\nEND\n", lines.join("\n"))?;
    }
    writeln!(output, "EOF")?;
    output.flush()
}

fn with_one_root(problem: &Problem) -> Cow<'_, Problem> {
    if problem.roots.len() < 2 && problem.roots.iter().all(|root| root.capacity.is_none()) {
        return Cow::Borrowed(problem);
    }
    let mut joined = problem.clone();
    let added = joined.add_vertex();
    for root in std::mem::take(&mut joined.roots) {
        let edge = joined.add_edge(added, root.vertex, 0.0);
        joined.require(root.vertex);
        if root.capacity.is_some() {
            joined.set_flow(edge, EdgeFlow::default().with_capacity(root.capacity));
        }
    }
    joined.add_root(added, None);
    Cow::Owned(joined)
}

fn numbered(problem: &Problem) -> impl Iterator<Item = (usize, &Vertex)> {
    (1..).zip(&problem.vertices)
}

fn or_inf(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "inf".into(), |value| value.to_string())
}

fn terminals(problem: &Problem) -> Vec<String> {
    let root = problem.roots.first().map(|root| root.vertex as usize + 1);
    let mut lines = Vec::new();
    for (id, vertex) in numbered(problem) {
        if vertex.required || root == Some(id) {
            lines.push(format!("{} {id}", if vertex.leaf { "TL" } else { "T" }));
        }
        if vertex.prize > 0.0 {
            lines.push(format!("TP {id} {}", vertex.prize));
        }
    }
    let count = format!("Terminals {}", lines.len());
    [count].into_iter().chain(root.map(|root| format!("Root {root}"))).chain(lines).collect()
}

fn weights(problem: &Problem) -> Vec<String> {
    if problem.vertices.iter().all(|vertex| vertex.weight == 0.0) {
        return Vec::new();
    }
    problem.vertices.iter().map(|vertex| format!("NW {}", vertex.weight + 0.0)).collect()
}

fn flow(problem: &Problem) -> Vec<String> {
    let edges = if problem.flows.is_empty() { 0 } else { problem.edge_count() as u32 };
    let terms = (0..edges).map(|edge| problem.flow(edge));
    let demands = numbered(problem).filter(|(_, vertex)| vertex.demand > 0);
    terms
        .map(|flow| format!("F {} {}", flow.unit_cost, or_inf(flow.capacity)))
        .chain(demands.map(|(id, vertex)| format!("D {id} {}", vertex.demand)))
        .collect()
}

fn extensions(problem: &Problem) -> Vec<String> {
    let prices = (1..).zip(problem.kind_prices).filter(|&(_, price)| price != 1.0);
    let mut lines: Vec<String> = prices.map(|(kind, price)| format!("KP {kind} {price}")).collect();
    for (id, vertex) in numbered(problem) {
        lines.extend((vertex.leaf && !vertex.required).then(|| format!("L {id}")));
        lines.extend((vertex.kind > 0).then(|| format!("DK {id} {}", vertex.kind + 1)));
        let others = (1..).zip(vertex.other_demands).filter(|&(_, units)| units > 0);
        lines.extend(others.map(|(kind, units)| format!("DA {id} {kind} {units}")));
    }
    for (id, flow) in (1..).zip(&problem.flows) {
        if *flow != EdgeFlow::new(flow.unit_cost).with_capacity(flow.capacity) {
            let capacities = flow.kind_capacity.map(or_inf).join(" ");
            lines.push(format!("FX {id} {} {} {capacities}", flow.reuse_cost, or_inf(flow.overflow_cost)));
        }
    }
    lines
}
