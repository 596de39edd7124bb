//! Running the planner.

use std::sync::Arc;

use spanwright_planner::{Monitor, Project};
use spanwright_session::{Id, Outcome, Report, Result, Session};
use tauri::ipc::Channel;
use tauri::{AppHandle, Manager, State};

use super::in_background;

/// Ends any job before it. Only a job that is `watched` reports.
#[tauri::command]
pub(crate) async fn solve(
    app: AppHandle,
    project: Project,
    from: Option<Id>,
    draft: bool,
    watched: bool,
    reports: Channel<Report>,
) -> Result<Option<Outcome>> {
    let session = app.state::<Arc<Session>>();
    // Solving goes on even if the page is not listening.
    let monitor = if watched { session.monitor(move |report| drop(reports.send(report))) } else { Monitor::default() };
    session.take_over(&monitor);
    in_background(app, move |_, session| session.solve(&project, from, draft, &monitor)).await
}

#[tauri::command]
pub(crate) async fn audit(app: AppHandle, project: Project, reports: Channel<Report>) -> Result<Option<[Outcome; 2]>> {
    let session = app.state::<Arc<Session>>();
    let monitor = session.monitor(move |report| drop(reports.send(report)));
    session.take_over(&monitor);
    in_background(app, move |_, session| session.audit(&project, &monitor)).await
}

#[tauri::command]
pub(crate) fn stop(abandon: bool, session: State<Arc<Session>>) {
    session.stop(abandon);
}

#[tauri::command]
pub(crate) async fn forget(app: AppHandle, ids: Vec<Id>) -> Result<()> {
    in_background(app, move |_, session| {
        session.forget(&ids);
        Ok(())
    })
    .await
}
