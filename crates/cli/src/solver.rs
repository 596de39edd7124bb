//! The options of every command that solves.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;
use spanwright_planner::Settings;
use spanwright_planner::gis::{self, Source};
use spanwright_planner::settings::Rules;

use crate::failure::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Solving")]
pub(crate) struct SolverArgs {
    /// auto (the default), dijkstra, sph, csph, mstg, fgw, fgw-rooted, max-sum, pm, psta, gka, rrpl or osrp
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// Try to make the method's network cheaper afterwards
    #[arg(long)]
    polish: bool,
    /// How long to search [default: normal]
    #[arg(long, value_parser = ["fast", "normal", "best"], ignore_case = true)]
    effort: Option<String>,
    /// Stop solving by then, with the best result so far
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    time_limit: Option<String>,
    /// The seed of all random choices [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<String>,
    #[command(flatten)]
    pub(crate) settings: SettingArgs,
}

/// Those of them that a check takes too.
#[derive(clap::Args)]
pub(crate) struct SettingArgs {
    /// How many threads to use [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
    /// Start from a set of rules that `spanwright rules` lists, or from your copy of one
    #[arg(long, value_name = "NAME")]
    rules: Option<String>,
    /// Read settings from a file; `spanwright defaults` prints one
    #[arg(long, value_name = "FILE.toml")]
    settings: Vec<PathBuf>,
    /// Take a fibre network's prices from a spreadsheet; `spanwright price-book` writes one to fill in
    #[arg(long, value_name = "FILE")]
    pub(crate) price_book: Option<Source>,
    /// Change one setting, such as `prices.trench_per_m=80`
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    pub(crate) json: bool,
}

impl SettingArgs {
    /// The files of rules and settings.
    pub(crate) fn files(&self) -> impl Iterator<Item = PathBuf> {
        let own_rules = self.rules.as_deref().filter(|name| is_file_name(name));
        own_rules
            .map(PathBuf::from)
            .into_iter()
            .chain(self.settings.clone())
            .chain(self.price_book.iter().map(|book| book.path.clone()))
    }

    /// Applies the rules, the files, the price book, then `--set`.
    pub(crate) fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        if let Some(name) = &self.rules {
            apply_rules(name, settings)?;
        }
        for file in &self.settings {
            settings.merge_file(file)?;
        }
        for file in self
            .rules
            .iter()
            .filter(|name| is_file_name(name))
            .map(Path::new)
            .chain(self.settings.iter().map(AsRef::as_ref))
        {
            let text = gis::read_text(file)?;
            if text.lines().all(|line| !line.split('#').next().unwrap_or_default().contains('=')) {
                let words =
                    "is empty: it sets nothing, so the defaults hold. `spanwright rules NAME` prints one to start from";
                let _ = writeln!(io::stderr(), "warning: {} {words}.", file.display());
            }
        }
        if let Some(book) = &self.price_book {
            for note in settings.merge_price_book(book)? {
                let _ = writeln!(io::stderr(), "warning: {note}");
            }
        }
        for assignment in &self.set {
            let malformed = || Failure::bad_input(format!("--set {assignment} has no value. Write --set KEY=VALUE."));
            let (key, value) = assignment.split_once('=').ok_or_else(malformed)?;
            settings.set(key, value)?;
        }
        Ok(())
    }

    pub(crate) fn start_threads(&self) -> Result<(), Failure> {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into());
        threads.build_global().map_err(Failure::other)
    }
}

impl SolverArgs {
    /// Applies the settings, then the named options, and starts the threads.
    pub(crate) fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        self.settings.apply(settings)?;
        let named = [
            ("method", &self.method),
            ("effort", &self.effort),
            ("time_limit", &self.time_limit),
            ("seed", &self.seed),
        ];
        for (name, value) in named {
            if let Some(value) = value {
                settings.set(&format!("solver.{name}"), value)?;
            }
        }
        settings.solver.polish |= self.polish;
        settings.validate()?;
        self.settings.start_threads()
    }
}

/// Warns of each value of the project's own that the rules replace, as their prices are only examples.
fn apply_rules(name: &str, settings: &mut Settings) -> Result<(), Failure> {
    let own = json!(settings);
    if is_file_name(name) {
        settings.merge_file(Path::new(name))?;
    } else {
        settings.merge_rules(Rules::named(name)?)?;
    }
    let (usual, ruled) = (json!(Settings::default()), json!(settings));
    let mut pending = VecDeque::from([(String::new(), [&usual, &own, &ruled])]);
    while let Some((key, all @ [usual, own, ruled])) = pending.pop_front() {
        if let Some(members) = own.as_object() {
            pending.extend(members.keys().map(|name| (format!("{key}.{name}"), all.map(|value| &value[name]))));
        } else if own != usual && own != ruled {
            let (key, ruled) = (&key[1..], if ruled.is_null() { "nothing".to_owned() } else { ruled.to_string() });
            let _ = writeln!(
                io::stderr(),
                "warning: the rules replace the project's {key}, {own}, by {ruled}. --set overrides both."
            );
        }
    }
    Ok(())
}

fn is_file_name(rules: &str) -> bool {
    rules.contains(['.', '/', '\\'])
}
