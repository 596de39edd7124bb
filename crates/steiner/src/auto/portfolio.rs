//! The search on fixed costs: rounds in which the prover and one improver work side by side.

use crate::control::Run;
use crate::instance::Instance;

use super::first::First;
use super::improvers::{Improver, Improvers};
use super::incumbent::Incumbent;
use super::prover::Prover;
use super::relay;
use super::scale::{is_dense, is_sparse_but_for_leaves};

/// The prover leaves both threads to the improvers while their last rounds close this share of the gap.
const GAINING: f64 = 0.002;

/// An improver's record. The next round goes to the one that has had the least work for its share.
struct Account {
    improver: Improver,
    share: f64,
    used: f64,
    /// Gain and work, with older rounds counting less.
    recent: (f64, f64),
}

pub(super) struct Portfolio<'a> {
    instance: &'a Instance,
    run: &'a Run<'a>,
    pub(super) best: Incumbent,
    pub(super) work: u64,
    /// The work of the last improver's turn.
    round_length: u64,
    prover: Prover<'a>,
    /// Until the prover starts: the first bound, and what the last rounds have gained, with older ones counting less.
    descent: Option<(f64, f64)>,
    improvers: Improvers<'a>,
    accounts: Vec<Account>,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(instance: &'a Instance, First { best, bound, proof_debt }: First, run: &'a Run<'a>) -> Self {
        let edges = instance.graph.edge_count() as f64;
        let shares: &[(Improver, f64)] = if relay::suits(instance) {
            &[
                (Improver::Relays, 1.0),
                (Improver::Regions, 0.15),
                (Improver::Recombination, 0.05),
                (Improver::Annealing, 0.05),
            ]
        } else if is_dense(instance) && !is_sparse_but_for_leaves(instance) {
            &[(Improver::Regions, 0.2), (Improver::Recombination, 0.3), (Improver::Annealing, 1.0)]
        } else {
            &[(Improver::Regions, 1.0), (Improver::Recombination, 0.5), (Improver::Annealing, 0.02)]
        };
        // Each starts with about one round charged, so that one with a small share waits for its first turn too.
        let open = |&(improver, share)| Account { improver, share, used: 400.0 * edges / share, recent: (0.0, 1.0) };
        let accounts = shares.iter().map(open).collect();
        let (prover, improvers) = (Prover::new(instance, proof_debt, run), Improvers::new(instance, best.grain, run));
        // The bound for relays is planned for the whole search, and cannot wait.
        let descent = (best.tree.is_some() && !relay::suits(instance)).then_some((bound, 0.0));
        Self { instance, run, best, work: 0, round_length: 1 << 20, prover, descent, improvers, accounts }
    }

    /// No tree of the instance costs less.
    pub(super) fn bound(&self) -> f64 {
        self.prover.bound().min(self.best.cost)
    }

    pub(super) fn is_proven(&self) -> bool {
        self.prover.bound() > self.best.cutoff()
    }

    /// `allowed` is the work of the whole search.
    pub(super) fn round(&mut self, allowed: u64) {
        let (run, before) = (self.run, self.best.cost);
        let mut found = Incumbent::to_beat(before, self.best.grain);
        let turn = (0..self.accounts.len()).min_by(|&a, &b| self.accounts[a].used.total_cmp(&self.accounts[b].used));
        let turn = turn.unwrap_or(0);
        let (proof_work, improved) = rayon::join(
            || match self.descent {
                Some(_) => 0,
                None => {
                    self.prover.step(self.best.tree.as_ref(), &mut found, [self.work, allowed, self.round_length], run)
                }
            },
            || self.best.tree.as_ref().map(|tree| self.improvers.step(self.accounts[turn].improver, tree, run)),
        );
        self.work += proof_work;
        if let Some((tree, work)) = improved {
            let cost = self.instance.objective(&tree);
            // An equal tree is taken too, so that the search drifts across plateaus.
            if cost <= before {
                (self.best.cost, self.best.tree) = (cost, Some(tree));
            }
            (self.work, self.round_length) = (self.work + work, work.max(1 << 20));
            self.settle_account(turn, before - self.best.cost, work as f64);
            self.descent = (self.descent.map(|(bound, gain)| (bound, 0.5 * gain + before - self.best.cost)))
                .filter(|&(bound, gain)| gain > GAINING * (self.best.cost - bound));
        }
        if let Some(tree) = found.tree {
            self.improvers.remember(tree.clone());
            self.best.offer(found.cost, || tree);
        }
    }

    /// An improver that has lately gained faster than the others is charged less for its work.
    fn settle_account(&mut self, turn: usize, gain: f64, work: f64) {
        let account = &mut self.accounts[turn];
        account.recent = (0.5 * account.recent.0 + gain, 0.5 * account.recent.1 + work);
        let rate = |account: &Account| account.recent.0 / account.recent.1;
        let lead = rate(&self.accounts[turn]) / self.accounts.iter().map(rate).sum::<f64>().max(f64::MIN_POSITIVE);
        let account = &mut self.accounts[turn];
        account.used += work / (account.share * (1.0 + 3.0 * lead));
    }
}
