//! `spanwright inspect` and `profiles`: what a file holds, as a design would read it.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::{Value, json};
use spanwright_planner::gis::{self, Layer, Profile, ReadOptions, Role, Source};

use crate::failure::{Failure, print};

const MOST_FAULTS_SHOWN: usize = 10;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A map file, table, zip archive or folder, with any options: "town.gpkg|layer=roads"
    file: Source,
    /// Print each feature as a line of GeoJSON, in the layer's own CRS
    #[arg(long)]
    features: bool,
    /// Print one JSON object in place of the summary
    #[arg(long, conflicts_with = "features")]
    json: bool,
    /// The coordinate system, if the file states none; `local` for plain metres
    #[arg(long, value_name = "CODE")]
    crs: Option<String>,
    /// Read VRT files and remote paths too
    #[arg(long)]
    allow_remote: bool,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let mut options = ReadOptions::default();
    options.default_crs.clone_from(&args.crs);
    options.allow_remote = args.allow_remote;
    let layers = match gis::read(&args.file, Role::Any, &options) {
        Err(gis::Error::AmbiguousLayer { layers, .. }) if !args.features => {
            let each = layers.into_iter().map(|name| {
                let mut source = args.file.clone();
                source.layer = Some(name);
                gis::read(&source, Role::Any, &options)
            });
            each.collect::<Result<Vec<_>, _>>()?
        }
        result => vec![result?],
    };
    for note in layers.iter().flat_map(|layer| &layer.notes) {
        let _ = writeln!(io::stderr(), "note: {note}");
    }
    if args.features {
        layers.iter().flat_map(Layer::geojson_lines).try_for_each(print)
    } else if args.json {
        print(json!({ "layers": layers.iter().map(as_json).collect::<Vec<_>>() }))
    } else {
        print(layers.iter().map(as_text).collect::<Vec<_>>().join("\n\n"))
    }
}

pub(crate) fn profiles(name: Option<&str>) -> Result<(), Failure> {
    match name {
        Some(name) => print(Profile::named(name)?.toml().trim_end()),
        None => {
            Profile::shipped().try_for_each(|profile| print(format_args!("{:<18}{}", profile.name(), profile.title())))
        }
    }
}

fn as_json(layer: &Layer) -> Value {
    let faults = faults(layer).map(|(feature, fault)| json!({ "feature": feature, "fault": fault }));
    json!({
        "name": layer.name,
        "shape": layer.shape,
        "features": layer.features.len(),
        "without_geometry": without_geometry(layer),
        "crs": layer.crs.as_ref().map(ToString::to_string),
        "bounds": layer.bounds().map(|bounds| [bounds.min().x, bounds.min().y, bounds.max().x, bounds.max().y]),
        "columns": layer.columns,
        "profiles": layer.profiles().map(Profile::name).collect::<Vec<_>>(),
        "faults": faults.collect::<Vec<_>>(),
        "notes": layer.notes,
    })
}

fn as_text(layer: &Layer) -> String {
    let lower = |kind: &dyn std::fmt::Debug| format!("{kind:?}").to_lowercase();
    let mut features = layer.features.len().to_string();
    if layer.shape != gis::Shape::Table && without_geometry(layer) > 0 {
        features = format!("{features}, of which {} without geometry", without_geometry(layer));
    }
    let mut lines = vec![
        ("Layer", layer.name.clone()),
        ("Geometry", lower(&layer.shape)),
        ("Features", features),
        ("CRS", layer.crs.as_ref().map_or("none".to_owned(), ToString::to_string)),
    ];
    if let Some(bounds) = layer.bounds() {
        let decimals = if layer.crs.as_ref().is_none_or(gis::Crs::is_geographic) { 6 } else { 2 };
        let range = |from: f64, to: f64| format!("{from:.decimals$} to {to:.decimals$}");
        let (min, max) = (bounds.min(), bounds.max());
        lines.push(("Extent", format!("x {}, y {}", range(min.x, max.x), range(min.y, max.y))));
    }
    let columns: Vec<String> =
        layer.columns.iter().map(|column| format!("{} ({})", column.name, lower(&column.kind))).collect();
    lines.push(("Columns", if columns.is_empty() { "none".to_owned() } else { columns.join(", ") }));
    lines.extend(layer.profiles().map(|profile| ("Profile", format!("{}: {}", profile.name(), profile.title()))));

    let mut kinds: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for (feature, fault) in faults(layer) {
        kinds.entry(fault).or_insert((feature, 0)).1 += 1;
    }
    for (fault, (first, count)) in kinds.iter().take(MOST_FAULTS_SHOWN) {
        let others = if *count > 1 { format!(" and {} more", count - 1) } else { String::new() };
        lines.push(("Fault", format!("feature {first}{others}: {fault}")));
    }
    if kinds.len() > MOST_FAULTS_SHOWN {
        lines.push(("Fault", "and others, which --json lists".to_owned()));
    }
    lines.iter().map(|(label, text)| format!("{label:<10}{text}")).collect::<Vec<_>>().join("\n")
}

/// Each fault, with its feature's position from 1.
fn faults(layer: &Layer) -> impl Iterator<Item = (usize, &str)> {
    layer
        .features
        .iter()
        .enumerate()
        .filter_map(|(index, feature)| Some((layer.row(index) as usize, feature.fault.as_deref()?)))
}

fn without_geometry(layer: &Layer) -> usize {
    layer.features.iter().filter(|feature| feature.geometry.is_none()).count()
}
