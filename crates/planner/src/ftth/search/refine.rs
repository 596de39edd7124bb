//! Improving a PON on its whole bill: the plant's layout, whom it serves, and the routes and drops under it.

use std::collections::HashSet;

use rayon::prelude::*;
use spanwright_steiner::{Effort, Link, Method};

use super::equip::Guide;
use super::plan::{Plan, Style};
use super::rerouting::{self, Move};
use super::solver::{Search, Step};
use super::{forced, profit, room};
use crate::Result;
use crate::ftth::layout::Shares;
use crate::ftth::model::Junctions;

/// At normal effort, whole layouts are tried until they add up to this many links, within the limits below.
const LINKS: usize = 400_000;
/// A link with a limit on its cables takes as long as this many.
const LIMITED_LINK: usize = 8;
const LAYOUTS: std::ops::RangeInclusive<usize> = 4..=120;
/// At normal effort, a round weighs one move for this many customers, and at least `MOVES`.
const CUSTOMERS_A_MOVE: usize = 12;
const MOVES: usize = 300;
/// With at most this many customers, each move is also priced by a whole layout.
const FEW: usize = 60;
/// Factors on the least price of a home's fibre: for a feeder's share, and about for a distribution fibre.
const FIBRE_FACTORS: [f64; 2] = [1.0, 50.0];

pub(super) fn refine(search: &Search, mut plan: Plan) -> Result<Plan> {
    let (model, solver) = (search.model, &search.model.settings.solver);
    if !model.settings.is_pon() {
        return Ok(plan);
    }
    search.monitor.stage("Choosing the equipment");
    if search.stock.is_some() {
        let (tree, style) = (plan.layout.tree.clone(), plan.style);
        plan.try_plan(
            Plan::priced(search, tree, Style { guide: Guide { adds_cabinets: false, ..style.guide }, ..style }),
            0.0,
        );
    }
    room::go_round(search, &mut plan)?;
    profit::trim(search, &mut plan)?;
    let work = match solver.effort {
        Effort::Fast => return Ok(plan),
        Effort::Best => 8,
        _ => 1,
    };
    if solver.method == Method::Auto && search.inertia() == 0.0 {
        let weight = |link: &Link| if model.way(link.edge).room.is_some() { LIMITED_LINK } else { 1 };
        let links: usize = plan.layout.tree.links.iter().map(weight).sum();
        let mut layouts = work * (LINKS / links.max(1)).clamp(*LAYOUTS.start(), *LAYOUTS.end());
        if layouts > 4 * LAYOUTS.start() {
            feed_back_prices(search, &mut plan)?;
            vary_guide(search, &mut plan);
        }
        reach_existing_cabinets(search, &mut plan, layouts / 2);
        room::try_twins(search, &mut plan, layouts / 2);
        reroute(search, &mut plan, &mut layouts, work * MOVES.max(model.customers.len() / CUSTOMERS_A_MOVE));
        if model.customers.len() <= FEW {
            try_each_move(search, &mut plan, layouts);
        }
        profit::trim(search, &mut plan)?;
    }
    vary_guide(search, &mut plan);
    Ok(plan)
}

/// Solves for the routes again, now that it is known what the plant adds to a metre of them.
fn feed_back_prices(search: &Search, plan: &mut Plan) -> Result<()> {
    let (model, per_m) = (search.model, Shares::new(search.model, &plan.layout).per_m);
    // The factors would multiply the weights of the routes too.
    let factors = FIBRE_FACTORS.into_iter().take(if model.weights.detour_per_m > 0.0 { 1 } else { usize::MAX });
    for factor in factors.take_while(|_| !search.is_over()) {
        let mut problem = plan.problem(search);
        for (id, way) in (0..)
            .zip(&model.ways)
            .filter(|(_, way)| !way.is_held && model.street(way).is_some_and(|edge| edge.forced.is_none()))
        {
            problem.set_cost(id, way.cost() + per_m * way.length);
        }
        (0..2).for_each(|kind| problem.set_kind_price(kind, factor));
        let tree = search.call(&problem, Step { from: Some(&plan.layout.tree), ..Step::rough(0.1) })?.tree;
        let serves_them =
            tree.served(model).map(|served| served.0).eq(plan.layout.tree.served(model).map(|served| served.0));
        plan.try_trees(search, serves_them.then_some(tree));
    }
    Ok(())
}

/// This finds what the terminals round a move do not show, such as a cabinet that is saved.
fn try_each_move(search: &Search, plan: &mut Plan, mut layouts: usize) {
    let junctions = Junctions::new(search.model);
    let mut moves = rerouting::all_moves(search, &junctions, plan).into_iter();
    while let Some(change) = moves.next().filter(|_| layouts > 0 && !search.is_over()) {
        layouts -= 1;
        let tree = rerouting::apply(search.model, &plan.layout.tree, &[change]);
        if plan.try_trees(search, tree) {
            moves = rerouting::all_moves(search, &junctions, plan).into_iter();
        }
    }
}

fn vary_guide(search: &Search, plan: &mut Plan) {
    let variations: [fn(Guide) -> [Guide; 2]; 2] = [
        |guide| [1.0, 3.0].map(|carry| Guide { carry, moves_cabinets: true, ..guide }),
        |guide| {
            [Guide { carry: 2.0, moves_cabinets: true, ..guide }, Guide { fork: 2.0, moves_cabinets: true, ..guide }]
        },
    ];
    for variation in variations.into_iter().take_while(|_| !search.is_over()) {
        let (tree, style) = (&plan.layout.tree, plan.style);
        let priced = |guide: Guide| Plan::priced(search, tree.clone(), Style { guide, ..style });
        let rivals: Vec<Plan> = variation(style.guide).into_par_iter().map(priced).collect();
        for rival in rivals {
            plan.try_plan(rival, 0.0);
        }
    }
}

/// Leads the network past the existing cabinets that it misses, the largest first.
fn reach_existing_cabinets(search: &Search, plan: &mut Plan, most: usize) {
    let model = search.model;
    let mut missed: Vec<_> =
        model.town.sites.cabinets.iter().filter(|&(&node, _)| !plan.layout.tree.holds(node)).collect();
    missed.sort_by_key(|&(_, &room)| std::cmp::Reverse(room));
    let junctions = (!missed.is_empty()).then(|| Junctions::new(model));
    for (&node, _) in missed.into_iter().take(most).take_while(|_| !search.is_over()) {
        let way = junctions
            .iter()
            .flat_map(|junctions| junctions.at(node))
            .find(|&way| model.street(model.way(way)).is_some());
        let trees = way.map(|way| forced::lead_through(model, &plan.layout.tree, &[way])).unwrap_or_default();
        plan.try_trees(search, trees);
    }
}

/// Makes the moves that look good in batches, each kept only if the bill falls. A batch that fails is halved.
fn reroute(search: &Search, plan: &mut Plan, layouts: &mut usize, moves_a_round: usize) {
    let (model, junctions) = (search.model, Junctions::new(search.model));
    let mut weighed: HashSet<Move> = HashSet::new();
    while *layouts > 0 && !search.is_over() {
        let Some(good) = rerouting::good_moves(search, &junctions, plan, &mut weighed, moves_a_round) else { break };
        // Weighing the moves takes about as long as a layout.
        *layouts = layouts.saturating_sub(1);
        let mut batches: Vec<&[Move]> = Some(&good[..]).filter(|good| !good.is_empty()).into_iter().collect();
        while let Some(batch) = batches.pop().filter(|_| *layouts > 0 && !search.is_over()) {
            *layouts -= 1;
            let tree = rerouting::apply(model, &plan.layout.tree, batch);
            if !plan.try_trees(search, tree) {
                batches.extend(halves(batch));
            } else if model.customers.len() <= MOVES {
                // In a small network every move is near the change, and so worth weighing again.
                weighed.clear();
            }
        }
    }
}

/// The better half comes last.
fn halves(batch: &[Move]) -> impl Iterator<Item = &[Move]> {
    let (better, worse) = batch.split_at(batch.len() / 2);
    [worse, better].into_iter().filter(move |_| batch.len() > 1)
}
