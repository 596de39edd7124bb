//! The `spanwright` command.

mod check;
mod failure;
mod ftth;
mod inspect;
mod job;
mod manual;
mod map;
mod outputs;
mod price_book;
mod progress;
mod project;
mod solve;
mod solver;
mod steering;
mod wsn;

use std::process::ExitCode;

use clap::Parser;

/// A design is millions of small values, and the system's allocator takes a fifth of its time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Designs fibre and wireless sensor networks on maps.
#[derive(Parser)]
#[command(
    name = "spanwright",
    version,
    after_help = "Exit status: 0, done; 2, bad usage or input; 3, `check` found a broken rule; 1, any other failure."
)]
enum Command {
    /// Design a fibre network from roads, buildings and hubs
    Ftth(Box<ftth::Args>),
    /// Place relays between sensors and their gateways
    Wsn(Box<wsn::Args>),
    /// Design a saved project
    Run(Box<project::RunArgs>),
    /// Design a built-in sample: fibre in Kotka (© OpenStreetMap contributors), or stream gauges in Tennessee
    Demo(project::DemoArgs),
    /// Verify and bill a design as it now stands, with what was edited in it
    Check(Box<check::Args>),
    /// Show what a file holds, as a design would read it
    Inspect(inspect::Args),
    /// Print every setting with its unit and help, as TOML
    Defaults {
        /// The job whose settings to print
        #[arg(default_value = "ftth")]
        job: project::JobName,
    },
    /// List the sets of rules for --rules, or print one as a settings file to copy and change
    Rules { name: Option<String> },
    /// List the profiles of data sets, or print one to copy and change. An input takes it as "FILE|profile=own.toml"
    Profiles { name: Option<String> },
    /// Write a price book to fill in, with the example prices of the settings or of --rules
    PriceBook(price_book::Args),
    /// Find the cheapest tree in a bare graph
    Solve(solve::Args),
    /// Print a script that completes this command in a shell
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder
    #[command(hide = true)]
    ManPages { folder: std::path::PathBuf },
}

fn main() -> ExitCode {
    spanwright_planner::gis::use_bundled_data();
    let done = match Command::parse() {
        Command::Ftth(args) => ftth::run(&args),
        Command::Wsn(args) => wsn::run(&args),
        Command::Run(args) => project::run(&args),
        Command::Demo(args) => project::demo(&args),
        Command::Check(args) => return check::run(&args).unwrap_or_else(|failure| failure.report()),
        Command::Inspect(args) => inspect::run(&args),
        Command::Defaults { job } => project::defaults(job),
        Command::Rules { name } => project::rules(name.as_deref()),
        Command::Profiles { name } => inspect::profiles(name.as_deref()),
        Command::PriceBook(args) => price_book::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::ManPages { folder } => manual::man_pages(&folder),
        Command::Solve(args) => solve::run(&args),
    };
    done.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
