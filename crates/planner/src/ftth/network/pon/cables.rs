//! Sizing the cables along a branching, and counting the splices on the way to each node.

use super::branching::Branching;
use crate::settings::Pon;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::ftth) enum Tier {
    /// From a hub to its cabinets.
    Feeder,
    /// From a cabinet to the drops.
    Distribution,
}

impl Tier {
    pub(in crate::ftth) fn name(self) -> &'static str {
        match self {
            Self::Feeder => "feeder",
            Self::Distribution => "distribution",
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::ftth) struct Cable {
    pub(in crate::ftth) tier: Tier,
    pub(in crate::ftth) size: u32,
    /// The fibres in use at its start, each of which is spliced there.
    pub(in crate::ftth) used: u32,
    pub(in crate::ftth) nodes: Vec<u32>,
    /// Along its route, without slack.
    pub(in crate::ftth) metres: f64,
}

pub(super) struct Cabling {
    pub(super) cables: Vec<Cable>,
    /// For each twig, the splices between the source and it.
    pub(super) splices: Vec<u32>,
    /// The places away from the source where a cable starts.
    pub(super) closures: usize,
}

/// A cable runs on uncut along the branch with most fibres, until a fork after which a smaller one will do.
pub(super) fn lay(branching: &Branching, tier: Tier, pon: &Pon) -> Cabling {
    let twigs = &branching.twigs;
    let (mut children, mut heaviest) = (vec![0; twigs.len()], vec![0; twigs.len()]);
    for (index, twig) in twigs.iter().enumerate().skip(1) {
        children[twig.parent] += 1;
        if children[twig.parent] == 1 || twig.fibres > twigs[heaviest[twig.parent]].fibres {
            heaviest[twig.parent] = index;
        }
    }
    // A run is one cable, or several side by side where the largest is too small.
    let mut runs: Vec<(Cable, u32)> = Vec::new();
    let (mut run_of, mut splices, mut closed) = (vec![0; twigs.len()], vec![0; twigs.len()], vec![false; twigs.len()]);
    for (index, twig) in twigs.iter().enumerate().skip(1) {
        let (parent, (size, count)) = (twig.parent, choose(twig.fibres, pon));
        let same_size = |(cable, laid): &(Cable, u32)| (cable.size, *laid) == (size, count);
        let runs_on =
            parent != 0 && heaviest[parent] == index && (children[parent] == 1 || same_size(&runs[run_of[parent]]));
        if !runs_on {
            runs.push((Cable { tier, size, used: twig.fibres, nodes: vec![twigs[parent].node], metres: 0.0 }, count));
            closed[parent] = parent != 0;
        }
        run_of[index] = if runs_on { run_of[parent] } else { runs.len() - 1 };
        splices[index] = splices[parent] + u32::from(!runs_on);
        let cable = &mut runs[run_of[index]].0;
        cable.nodes.push(twig.node);
        cable.metres += twig.metres - twigs[parent].metres;
    }
    let side_by_side = |(cable, count): (Cable, u32)| {
        (0..count).map(move |nth| Cable { used: (cable.used + nth) / count, ..cable.clone() })
    };
    Cabling {
        cables: runs.into_iter().flat_map(side_by_side).collect(),
        splices,
        closures: closed.into_iter().filter(|&closed| closed).count(),
    }
}

/// The size and the number of cables that hold some fibres and their spares.
fn choose(fibres: u32, pon: &Pon) -> (u32, u32) {
    // The allowance keeps 12 fibres with 20% to spare from holding fewer than 10.
    let holds = |size: u32| ((f64::from(size) / (1.0 + pon.spare_percent / 100.0) + 1e-9) as u32).max(1);
    let largest = pon.cables.keys().copied().max().unwrap_or(1);
    let count = fibres.div_ceil(holds(largest)).max(1);
    (pon.cables.keys().copied().find(|&size| holds(size) >= fibres.div_ceil(count)).unwrap_or(largest), count)
}
