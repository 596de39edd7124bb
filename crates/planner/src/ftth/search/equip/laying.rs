//! Laying the chosen runs as cables: cut to their drums, with their slack and loops.

use super::cables::{Cabling, Run, Stop, Taker};
use super::forest::Forest;
use crate::ftth::layout::{Cable, Source, Tap};
use crate::ftth::model::{Ground, Model};

/// A drum may be cut this much short, as a share of it, to end where the cable is opened anyway.
const SHORT_CUT: f64 = 0.3;

/// The cables from one source, and each target's taps.
#[derive(Default)]
pub(super) struct Laid {
    pub(super) cables: Vec<Cable>,
    pub(super) taps: Vec<Vec<Tap>>,
}

impl Laid {
    /// Leaves the spares of its targets dark, of whose fibres only so many are `lit`. They end in their cabinet unspliced.
    pub(super) fn light_only(&mut self, lit: impl Iterator<Item = u32>) {
        for (taps, mut left) in self.taps.iter_mut().zip(lit) {
            for tap in taps {
                let dark = tap.fibres.saturating_sub(left);
                (tap.fibres, left) = (tap.fibres - dark, left.saturating_sub(tap.fibres));
                let first = std::iter::successors(tap.cable, |&cable| self.cables[cable].parent).last();
                if let Some(first) = first.filter(|&first| self.cables[first].spare.is_none()) {
                    self.cables[first].spliced -= dark;
                }
            }
        }
    }

    /// Adds the cables for some more targets, which are these among its own.
    pub(super) fn absorb(&mut self, other: Self, targets: &[usize]) {
        let first = self.cables.len();
        let later = |cable: Option<usize>| cable.map(|index| first + index);
        self.cables.extend(other.cables.into_iter().map(|cable| Cable { parent: later(cable.parent), ..cable }));
        for (&target, taps) in targets.iter().zip(other.taps) {
            self.taps[target].extend(taps.into_iter().map(|tap| Tap { cable: later(tap.cable), ..tap }));
        }
    }
}

/// The light comes to the root of the cabling by `start`.
pub(super) fn lay(model: &Model, cabling: &Cabling, (source, start): (Source, Tap), targets: usize) -> Laid {
    let (pon, forest) = (&model.settings.pon, &cabling.forest);
    let mut laid = Laid { cables: Vec::new(), taps: vec![Vec::new(); targets] };
    let mut open: Vec<(Stop, Tap)> = cabling.runs().into_iter().map(|stop| (stop, start)).collect();
    while let Some((Stop { fibres, taker, .. }, tap)) = open.pop() {
        let run = match taker {
            Taker::Target(target) => {
                laid.taps[target].push(Tap { fibres: fibres * cabling.unit, reserved: fibres * cabling.unit, ..tap });
                continue;
            }
            Taker::Branch(run) => cut(model, forest, run),
        };
        let (path, mut stops, mut laid_m) = (path(forest, &run), run.stops, pon.slack_loop_m);
        for &vertex in &path[1..] {
            laid_m += forest.vertices[vertex].length * pon.slack();
            laid_m += if stops.last().is_some_and(|stop| stop.vertex == vertex) { pon.slack_loop_m } else { 0.0 };
            while let Some(stop) = stops.pop_if(|stop| stop.vertex == vertex) {
                let (cable, fibre_m) = (Some(laid.cables.len()), tap.fibre_m + laid_m);
                open.push((stop, Tap { cable, spare: None, fibres: 0, reserved: 0, fibre_m, cables: tap.cables + 1 }));
            }
        }
        // A cable that is cut short, or that was chosen for more fibres, may do with less.
        let size = cabling.catalogue.cheapest(fibres).unwrap_or(run.size).size;
        let nodes = path.iter().map(|&vertex| forest.vertices[vertex].node).collect();
        let spliced = fibres * cabling.unit;
        laid.cables.push(Cable { source, parent: tap.cable, spare: tap.spare, size, nodes, spliced, laid_m });
    }
    laid
}

/// From the head to the tail.
fn path(forest: &Forest, run: &Run) -> Vec<usize> {
    let back = |&vertex: &usize| Some(forest.vertices[vertex].parent).filter(|_| vertex != run.head);
    let mut path: Vec<usize> = std::iter::successors(Some(run.tail), back).collect();
    path.reverse();
    path
}

/// As much of a run as one drum holds, with the rest as a branch at its end.
fn cut(model: &Model, forest: &Forest, mut run: Run) -> Run {
    let pon = &model.settings.pon;
    let (mut laid_m, mut beyond) = (pon.slack_loop_m, run.stops.len());
    // The last place where it can be cut, and the last where it is opened anyway, each with the stops beyond it.
    let (mut last_site, mut last_stop) = (None, None);
    for vertex in path(forest, &run).into_iter().skip(1) {
        laid_m += forest.vertices[vertex].length * pon.slack();
        if let Some((end, beyond)) = last_stop.or(last_site).filter(|_| laid_m + pon.slack_loop_m > pon.drum_m) {
            let stops = run.stops.drain(..beyond).collect();
            let rest = Run { head: end, tail: run.tail, size: run.size, stops };
            run.stops.insert(0, Stop { vertex: end, fibres: rest.fibres(), taker: Taker::Branch(rest) });
            return Run { tail: end, ..run };
        }
        let here = run.stops[..beyond].iter().rev().take_while(|stop| stop.vertex == vertex).count();
        beyond -= here;
        laid_m += if here > 0 { pon.slack_loop_m } else { 0.0 };
        if model.town.sites.ground(forest.vertices[vertex].node) != Ground::Sealed {
            last_site = Some((vertex, beyond));
            last_stop = if here > 0 && laid_m >= (1.0 - SHORT_CUT) * pon.drum_m { last_site } else { last_stop };
        }
    }
    run
}
