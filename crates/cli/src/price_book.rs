//! `spanwright price-book`: the prices as a spreadsheet to fill in.

use std::path::PathBuf;

use spanwright_planner::Settings;
use spanwright_planner::gis::{self, WriteOptions};

use crate::failure::{Failure, print};
use crate::solver::SettingArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Where to write it, as .xlsx or .csv
    #[arg(long, short, value_name = "FILE", default_value = "prices.xlsx")]
    out: PathBuf,
    /// Replace an existing file
    #[arg(long)]
    overwrite: bool,
    #[command(flatten)]
    settings: SettingArgs,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let (mut settings, mut options) = (Settings::default(), WriteOptions::default());
    args.settings.apply(&mut settings)?;
    (options.overwrite, options.inputs) = (args.overwrite, args.settings.files().collect());
    gis::write_table(&args.out, &settings.price_book(), &options)?;
    if args.settings.json {
        return print(serde_json::json!({ "files": [args.out.to_string_lossy()] }));
    }
    print(format_args!("Written     {}. Enter your prices, and give it to --price-book.", args.out.display()))
}
