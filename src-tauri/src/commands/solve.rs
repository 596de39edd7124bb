//! Running the planner.

use std::sync::Mutex;

use spanwright_planner::{Error, Monitor, Progress, Project};
use tauri::ipc::Channel;
use tauri::{AppHandle, State};

use super::in_background;
use crate::failure::Result;
use crate::session::{Id, Outcome, Session, lock};

/// Reports closer together than this would only keep the page busy.
const REPORT_SECONDS: f64 = 0.1;

/// Starts from the design `from`, if given. Returns `None` if stopped before there was any design.
#[tauri::command]
pub(crate) async fn solve(
    app: AppHandle,
    project: Project,
    from: Option<Id>,
    progress: Channel<Progress>,
) -> Result<Option<Outcome>> {
    in_background(app, move |_, session| {
        let monitor = report_to(progress);
        *lock(&session.monitor) = monitor.clone();
        let previous = from.map(|id| session.design(id)).transpose()?;
        let layers = previous.as_ref().map(|design| design.layers.as_slice());
        let read = session.read(&project)?;
        match read.inputs.design(&project, layers, &monitor) {
            Ok(design) => Ok(Some(session.keep_new(design, read))),
            Err(Error::Cancelled) => Ok(None),
            Err(error) => Err(error.into()),
        }
    })
    .await
}

#[tauri::command]
pub(crate) fn stop(session: State<Session>) {
    lock(&session.monitor).cancel();
}

#[tauri::command]
pub(crate) fn forget(ids: Vec<Id>, session: State<Session>) {
    session.forget(&ids);
}

fn report_to(channel: Channel<Progress>) -> Monitor {
    let last = Mutex::new((("", false, false), 0.0));
    Monitor::new(move |progress| {
        let state = (progress.stage, progress.cost.is_some(), progress.lower_bound.is_some());
        let mut last = lock(&last);
        if state != last.0 || progress.seconds - last.1 >= REPORT_SECONDS {
            *last = (state, progress.seconds);
            // Solving goes on even if the page is not listening.
            channel.send(*progress).ok();
        }
    })
}
