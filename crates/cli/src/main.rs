//! The `spanwright` command.

mod solve;

use std::process::ExitCode;

use clap::Parser;

/// Designs fibre and wireless sensor networks on maps.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Find the cheapest tree in a bare graph.
    Solve(solve::Args),
}

fn main() -> ExitCode {
    let Command::Solve(args) = Command::parse();
    solve::run(&args).map_or_else(
        |message| {
            eprintln!("error: {message}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}
