//! Telling whether a project's files are still the same.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use serde_json::{Value, json};
use spanwright_gis::Source;
use spanwright_planner::Project;

/// Changes whenever the inputs have to be read again. It looks at every part of each, but into none.
pub(crate) fn stamp(project: &Project) -> String {
    let files = sources(project).flat_map(|(_, source)| source.files());
    let files: Vec<_> =
        files.map(|path| (path.metadata().ok().map(|file| (file.len(), file.modified().ok())), path)).collect();
    // A project with no files lies where its first site was placed.
    let first_edit = project.edits.first().filter(|_| project.inputs.is_empty());
    format!("{:?}", (project.job, &project.crs, &project.inputs, &project.built, files, first_edit))
}

/// Tells one set of inputs from another by their contents, so it stays the same when their folder is moved or copied.
pub(crate) fn describe(project: &Project) -> String {
    let described = outline(project).zip(sources(project)).map(|(mut described, (_, source))| {
        // Indexes and statistics come and go as other programs look at a layer.
        let is_data = |file: &&Path| {
            ![".qix", ".sbn", ".sbx", ".aux.xml", ".ovr", "-wal"]
                .iter()
                .any(|end| file.to_string_lossy().ends_with(end))
        };
        let mut sums: Vec<_> = source.files().iter().map(AsRef::as_ref).filter(is_data).map(checksum).collect();
        sums.sort_unstable();
        described["checksums"] = json!(sums);
        described
    });
    described.collect::<Value>().to_string()
}

/// What the first release recorded with a design in place of [`describe`].
pub(crate) fn describe_by_size(project: &Project) -> String {
    outline(project).collect::<Value>().to_string()
}

/// Each file with what it is to the project. A built network counts, since it is as much a given as the map.
fn sources(project: &Project) -> impl Iterator<Item = (Value, Source)> {
    let layers = project.inputs.iter().map(|(role, source)| (json!(role), source.clone()));
    let built = project.built.iter();
    layers.chain(built.map(|built| (json!(["built", built.phase, built.only]), built.source())))
}

fn outline(project: &Project) -> impl Iterator<Item = Value> {
    sources(project).map(|(role, mut source)| {
        let bytes = source.path.metadata().map_or(0, |file| file.len());
        source.path = source.path.file_name().unwrap_or_default().into();
        source.profile = source.profile.map(|file| file.file_name().unwrap_or_default().into());
        json!({ "role": role, "source": source, "bytes": bytes, "default_crs": project.crs })
    })
}

fn checksum(file: &Path) -> Option<u32> {
    let (mut file, mut sum) = (BufReader::with_capacity(1 << 20, File::open(file).ok()?), crc32fast::Hasher::new());
    loop {
        let bytes = file.fill_buf().ok()?;
        if bytes.is_empty() {
            return Some(sum.finalize());
        }
        sum.update(bytes);
        let count = bytes.len();
        file.consume(count);
    }
}
