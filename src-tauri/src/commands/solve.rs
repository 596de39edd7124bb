//! Running the planner.

use std::sync::Mutex;

use schemars::JsonSchema;
use serde::Serialize;
use spanwright_planner::{Error, Monitor, Progress, Project};
use tauri::ipc::Channel;
use tauri::{AppHandle, Manager, State};

use super::in_background;
use crate::failure::Result;
use crate::session::{Id, Outcome, Session, Slot, lock};
use crate::tiles::TileSet;

/// Reports closer together than this would only keep the page busy.
const REPORT_SECONDS: f64 = 0.25;

#[derive(Clone, Serialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Report {
    Progress(Progress),
    /// The layers of the best network so far.
    Sketch {
        sketch: Id,
    },
}

/// Starts from the design `from`, if given, and ends any job before it. Returns `None` if that happens to this one, or
/// if it is stopped before there is any design. Only a job that is `watched` reports.
#[tauri::command]
pub(crate) async fn solve(
    app: AppHandle,
    project: Project,
    from: Option<Id>,
    draft: bool,
    watched: bool,
    reports: Channel<Report>,
) -> Result<Option<Outcome>> {
    let monitor = if watched { report_to(reports, app.clone()) } else { Monitor::default() };
    app.state::<Session>().take_over(&monitor);
    in_background(app, move |_, session| {
        let previous = from.map(|id| session.design(id)).transpose()?;
        let layers = previous.as_ref().map(|design| design.layers.as_slice());
        let read = session.read(&project)?;
        let make = if draft { spanwright_planner::Inputs::draft } else { spanwright_planner::Inputs::design };
        match make(&read.inputs, &project, layers, &monitor) {
            Ok(design) => Ok(Some(session.keep_new(design, read))),
            Err(Error::Cancelled) => Ok(None),
            Err(error) => Err(error.into()),
        }
    })
    .await
}

/// Ends the job with its best design so far or, to `abandon` it, with none.
#[tauri::command]
pub(crate) fn stop(abandon: bool, session: State<Session>) {
    (if abandon { Monitor::abandon } else { Monitor::cancel })(&lock(&session.monitor));
}

#[tauri::command]
pub(crate) async fn forget(app: AppHandle, ids: Vec<Id>) -> Result<()> {
    in_background(app, move |_, session| {
        session.forget(&ids);
        Ok(())
    })
    .await
}

/// Solving goes on even if the page is not listening.
fn report_to(channel: Channel<Report>, app: AppHandle) -> Monitor {
    let (last, sketches) = (Mutex::new((("", false, false), 0.0)), channel.clone());
    let monitor = Monitor::new(move |progress| {
        let state = (progress.stage, progress.cost.is_some(), progress.lower_bound.is_some());
        let mut last = lock(&last);
        if state != last.0 || progress.seconds - last.1 >= REPORT_SECONDS {
            *last = (state, progress.seconds);
            channel.send(Report::Progress(*progress)).ok();
        }
    });
    monitor.with_sketches(move |layer| {
        let (sketch, _) = app.state::<Session>().show(Slot::Sketch, TileSet::new(vec![layer]));
        sketches.send(Report::Sketch { sketch }).ok();
    })
}
