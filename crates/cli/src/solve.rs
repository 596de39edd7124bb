//! `spanwright solve`: a bare graph.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;
use spanwright_planner::Settings;
use spanwright_steiner::{Error, Method, Obstacle, Problem, Solution, read_stp, solve};

use crate::failure::{Failure, print};
use crate::progress::Watch;
use crate::solver::SolverArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A SteinLib STP or PACE .gr file; - for standard input
    file: PathBuf,
    #[command(flatten)]
    solver: SolverArgs,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let mut settings = Settings::default();
    args.solver.apply(&mut settings)?;
    let (path, options) = (&args.file, settings.solver);
    let problem = read(path)?;
    let watch = Watch::start(options.time_limit)?;
    let solution = solve(&problem, &options, &watch.monitor.control()).map_err(|error| match error {
        Error::Disconnected { vertex, other } => apart(path, vertex, &format!("terminal {}", other + 1)),
        Error::Invalid(_) | Error::Unsuitable { .. } => in_file(path, error),
        error => error.into(),
    })?;
    drop(watch);
    if let Some(lost) = solution.unserved.iter().find(|lost| lost.obstacle == Obstacle::Unreachable) {
        return Err(apart(path, lost.vertex, "the root"));
    }
    if let Some(first) = solution.unserved.first() {
        let (count, first) = (solution.unserved.len(), first.vertex + 1);
        let _ = writeln!(io::stderr(), "warning: capacities shut out {count} terminals, among them {first}.");
    }
    if args.solver.settings.json {
        print_json(options.method, &solution)
    } else {
        print_summary(options.method, &solution)
    }
}

fn read(path: &Path) -> Result<Problem, Failure> {
    let read = if path == "-" {
        read_stp(io::stdin().lock())
    } else {
        read_stp(
            File::open(path).map_err(|error| in_file(path, format!("it cannot be read ({error}). Check the path")))?,
        )
    };
    read.map_err(|error| in_file(path, error))
}

fn in_file(path: &Path, message: impl std::fmt::Display) -> Failure {
    Failure::bad_input(format!("{}: {message}.", path.display()))
}

fn apart(path: &Path, terminal: u32, other: &str) -> Failure {
    in_file(path, format!("terminal {} cannot be joined to {other}. Add the missing edges, or remove it", terminal + 1))
}

fn from_one(ids: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut numbers: Vec<u32> = ids.into_iter().map(|id| id + 1).collect();
    numbers.sort_unstable();
    numbers
}

fn print_json(method: Method, solution: &Solution) -> Result<(), Failure> {
    let answer = json!({
        "method": method,
        "objective": solution.objective,
        "lower_bound": solution.lower_bound,
        "solve_seconds": solution.elapsed.as_secs_f64(),
        "converged": solution.converged,
        "unserved": from_one(solution.unserved.iter().map(|lost| lost.vertex)),
        "vertices": from_one(solution.vertices.iter().copied()),
        "edges": from_one(solution.edges()),
    });
    print(serde_json::to_string(&answer).map_err(Failure::other)?)
}

fn print_summary(method: Method, solution: &Solution) -> Result<(), Failure> {
    // Twelve digits hide the rounding of long sums.
    let tidy = |number: f64| format!("{number:.11e}").parse().unwrap_or(number);
    let bound = solution.lower_bound.map(|bound| {
        let percent = (1e6 * (solution.objective - bound) / bound).ceil() / 1e4;
        match bound {
            _ if solution.is_optimal() => format!("{}: optimal", tidy(bound)),
            ..=0.0 => tidy(bound).to_string(),
            _ => format!("{}: at most {percent}% above the cheapest possible", tidy(bound)),
        }
    });
    let converged =
        solution.converged.map_or("", |converged| if converged { ", converged" } else { ", not converged" });
    let lines = [
        ("Objective", Some(tidy(solution.objective).to_string())),
        ("Bound", bound),
        (
            "Tree",
            Some(format!("{} vertices, {} edges; --json lists them", solution.vertices.len(), solution.links.len())),
        ),
        ("Method", Some(format!("{method}, {:.2} s{converged}", solution.elapsed.as_secs_f64()))),
    ];
    lines.into_iter().try_for_each(|(label, text)| text.map_or(Ok(()), |text| print(format_args!("{label:<12}{text}"))))
}
