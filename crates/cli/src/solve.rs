//! `spanwright solve`: a bare graph.

use std::fs::File;
use std::path::PathBuf;

use spanwright_steiner::{Control, Effort, Method, Options, read_stp, solve};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A SteinLib STP or PACE .gr file.
    file: PathBuf,
    /// The method that finds the tree.
    #[arg(long, default_value = "auto")]
    method: Method,
    /// Follow the method with P3.
    #[arg(long)]
    polish: bool,
    /// How long to search.
    #[arg(long, value_parser = ["fast", "normal", "best"], default_value = "normal")]
    effort: String,
    /// Stop by then with the best tree so far.
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// The seed of all random choices.
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many threads to use.
    #[arg(long, default_value_t = 0)]
    threads: usize,
    /// Print one JSON object.
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: &Args) -> Result<(), String> {
    let in_file = |error: &dyn std::error::Error| format!("{}: {error}.", args.file.display());
    let file = File::open(&args.file).map_err(|error| in_file(&error))?;
    let problem = read_stp(file).map_err(|error| in_file(&error))?;
    rayon::ThreadPoolBuilder::new().num_threads(args.threads).build_global().map_err(|error| error.to_string())?;
    let mut options = Options::default();
    (options.method, options.time_limit, options.seed) = (args.method, args.time_limit, args.seed);
    options.polish = args.polish;
    options.effort = serde_json::from_value::<Effort>(args.effort.as_str().into()).unwrap_or_default();
    let solution = solve(&problem, &options, &Control::new()).map_err(|error| in_file(&error))?;
    let from_one = |ids: &[u32]| ids.iter().map(|id| id + 1).collect::<Vec<_>>();
    if args.json {
        let answer = serde_json::json!({
            "method": args.method, "objective": solution.objective, "lower_bound": solution.lower_bound,
            "solve_seconds": solution.elapsed.as_secs_f64(),
            "vertices": from_one(&solution.vertices), "edges": from_one(&solution.edges()),
        });
        println!("{answer}");
    } else {
        println!("objective {}, lower bound {:?}, {:.2?}", solution.objective, solution.lower_bound, solution.elapsed);
    }
    Ok(())
}
