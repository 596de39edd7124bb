//! What the page is told when it starts, and of its window.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;
use spanwright_gis::Profile;
use spanwright_planner::settings::Rules;
use spanwright_planner::steiner::Method;
use spanwright_planner::{Job, Project, Settings};

#[derive(Serialize, JsonSchema)]
#[serde(tag = "event", rename_all = "snake_case")]
pub enum Event {
    DragEntered,
    DragLeft,
    Dropped { files: Vec<PathBuf> },
    CloseRequested,
}

/// The program's `args`, and all that the page must know of this build and this computer.
pub fn start(args: &impl Serialize) -> serde_json::Value {
    let job = |job| json!({ "blank": Project::new(job), "schema": Settings::schema(job) });
    json!({
        "args": args,
        "version": env!("CARGO_PKG_VERSION"),
        "jobs": { "ftth": job(Job::Ftth), "wsn": job(Job::Wsn) },
        "formats": spanwright_gis::OUTPUT_FORMATS,
        "purposes": Method::ALL.iter().map(|method| (method.name(), method.purpose())).collect::<serde_json::Value>(),
        "rules": Rules::ALL,
        "profiles": Profile::shipped().map(|profile| json!({ "name": profile.name(), "title": profile.title() })).collect::<Vec<_>>(),
        "has_qgis": crate::qgis::find().is_some(),
    })
}
