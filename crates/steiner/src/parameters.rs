//! The published methods' parameters. Defaults are the papers' own, where they give one.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::options::Options;

/// Declares a method's parameters with their defaults.
macro_rules! parameters {
    ($(#[$about:meta])* $group:ident { $($(#[$help:meta])* $name:ident: $kind:ty = $default:expr,)* }) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        $(#[$about])*
        pub struct $group {
            $($(#[$help])* pub $name: $kind,)*
        }

        impl Default for $group {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }
    };
}

parameters! {
    /// Tree growing, the first step of polishing.
    Tga {
        /// With `solver.polish`: the most new vertices in one path that it adds (the paper's n).
        #[schemars(title = "Path length", range(min = 1, max = 8), extend("x-unit" = "vertices"))]
        path_length: u32 = 2,
    }
}

parameters! {
    /// The methods `fgw` and `fgw-rooted`.
    Fgw {
        /// The two ends of an edge first share its cost as 1 to (ratio - 1). It only changes how ties fall.
        #[schemars(title = "Splitting ratio", range(min = 1, max = 1000))]
        ratio: f64 = 2.0,
        /// `fgw` also tries this many random ratios, and keeps the best tree.
        #[schemars(title = "Random ratios", range(max = 100_000))]
        random_ratios: u32 = 0,
        /// How many vertices `fgw-rooted` tries as the root, the most valuable first. Unset: all, as far as the effort
        /// or the time limit allows.
        #[schemars(title = "Roots", range(min = 1))]
        roots: Option<u32> = None,
    }
}

parameters! {
    /// The method `max-sum`.
    MaxSum {
        /// The most edges between a root and a vertex (the paper's D). Unset: no limit is promised, and the depth is
        /// chosen from the graph.
        #[schemars(title = "Depth bound", range(min = 1), extend("x-unit" = "edges"))]
        depth: Option<u32> = None,
        /// How fast the first run is pushed to a decision (the paper's rho). Less is slower and usually better; each
        /// further run halves it.
        #[schemars(title = "Reinforcement", range(min = 0, max = 1), extend("x-unit" = "per iteration"))]
        reinforcement: f64 = 1e-3,
        /// The factor on every prize while searching (the paper's lambda). The result is priced with the true prizes.
        #[schemars(title = "Prize multiplier", range(min = 0, max = 1_000_000))]
        prize_multiplier: f64 = 1.0,
        /// How many runs to keep the best of. Unset: as the effort or the time limit allows.
        #[schemars(title = "Runs", range(min = 1))]
        runs: Option<u32> = None,
    }
}

/// How partition and merge picks the next two parts to join.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MergeRule {
    /// Any two neighbours, with equal chance.
    Random,
    /// The two sides of a random edge.
    RandomEdge,
    /// The two with the nearest terminals.
    MinDistance,
}

parameters! {
    /// The method `pm`.
    Pm {
        /// How the next two parts to join are picked.
        #[schemars(title = "Merge rule")]
        rule: MergeRule = MergeRule::MinDistance,
        /// Parts are solved once there are no more than this many (the paper's rho).
        #[schemars(title = "Parts", range(min = 1))]
        parts: u32 = 64,
        /// The factor by which a part may grow in each round (the paper's gamma).
        #[schemars(title = "Growth", range(min = 1.1, max = 1000))]
        growth: f64 = 2.0,
        /// The most iterations on each part. The effort or the time limit may stop them sooner.
        #[schemars(title = "Iterations on a part", range(min = 1))]
        short_iterations: u32 = 256,
        /// The most iterations on the whole graph. The effort or the time limit may stop them sooner.
        #[schemars(title = "Iterations on the whole", range(min = 1))]
        long_iterations: u32 = 2048,
    }
}

parameters! {
    /// The method `psta`.
    Psta {
        /// How many random trees to keep the best of (the paper's K).
        #[schemars(title = "Rounds", range(max = 100_000_000))]
        rounds: u32 = 500,
    }
}

/// Holds callers of the library to the ranges that the schema states.
pub(crate) fn validate(options: &Options) -> Result<(), Error> {
    let count = |value: Option<u32>| f64::from(value.unwrap_or(1));
    let (any, Options { tga, fgw, max_sum, pm, psta, .. }) = (f64::from(u32::MAX), options);
    let ranges = [
        ("tga.path_length", tga.path_length.into(), 1.0, 8.0),
        ("fgw.ratio", fgw.ratio, 1.0, 1e3),
        ("fgw.random_ratios", fgw.random_ratios.into(), 0.0, 1e5),
        ("fgw.roots", count(fgw.roots), 1.0, any),
        ("max_sum.depth", count(max_sum.depth), 1.0, any),
        ("max_sum.reinforcement", max_sum.reinforcement, 0.0, 1.0),
        ("max_sum.prize_multiplier", max_sum.prize_multiplier, 0.0, 1e6),
        ("max_sum.runs", count(max_sum.runs), 1.0, any),
        ("pm.parts", pm.parts.into(), 1.0, any),
        ("pm.growth", pm.growth, 1.1, 1e3),
        ("pm.short_iterations", pm.short_iterations.into(), 1.0, any),
        ("pm.long_iterations", pm.long_iterations.into(), 1.0, any),
        ("psta.rounds", psta.rounds.into(), 0.0, 1e8),
    ];
    match ranges.into_iter().find(|(_, value, least, most)| !(least..=most).contains(&value)) {
        Some((key, value, least, most)) => {
            Err(Error::Invalid(format!("{key} is {value}; it must be from {least} to {most}")))
        }
        None => Ok(()),
    }
}
