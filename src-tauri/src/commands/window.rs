//! Starting and closing, and what the window has to tell the page.

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;
use spanwright_planner::settings::Rules;
use spanwright_planner::steiner::Method;
use spanwright_planner::{Job, Project, Settings};
use tauri::ipc::Channel;
use tauri::{DragDropEvent, Manager, State, Window, WindowEvent};

use crate::Args;
use crate::failure::Result;
use crate::recovery::Recovery;
use crate::session::{Session, lock};

#[derive(Serialize, JsonSchema)]
#[serde(tag = "event", rename_all = "snake_case")]
pub(crate) enum Event {
    DragEntered,
    DragLeft,
    Dropped { files: Vec<PathBuf> },
    CloseRequested,
}

#[tauri::command]
pub(crate) fn start(events: Channel<Event>, args: State<Args>, session: State<Session>) -> serde_json::Value {
    *lock(&session.events) = Some(events);
    let job = |job| json!({ "blank": Project::new(job), "schema": Settings::schema(job) });
    json!({
        "args": *args,
        "version": env!("CARGO_PKG_VERSION"),
        "jobs": { "ftth": job(Job::Ftth), "wsn": job(Job::Wsn) },
        "formats": spanwright_gis::OUTPUT_FORMATS,
        "purposes": Method::ALL.iter().map(|method| (method.name(), method.purpose())).collect::<serde_json::Value>(),
        "rules": Rules::ALL,
        "has_qgis": crate::qgis::find().is_some(),
    })
}

#[tauri::command]
pub(crate) fn set_unsaved(unsaved: bool, session: State<Session>) {
    session.unsaved.store(unsaved, Ordering::Relaxed);
}

/// Does what the window's close button does, unless the user has already answered for unsaved work.
#[tauri::command]
pub(crate) fn close(answered: bool, window: Window) -> Result<()> {
    Ok(if answered { window.destroy() } else { window.close() }?)
}

pub(crate) fn forward(window: &Window, event: &WindowEvent) {
    let session = window.state::<Session>();
    let event = match event {
        WindowEvent::CloseRequested { api, .. } if session.unsaved.load(Ordering::Relaxed) => {
            api.prevent_close();
            Event::CloseRequested
        }
        // The window closes in good order only once the user has answered for unsaved work.
        WindowEvent::Destroyed => return lock(&session.recovery).take().into_iter().for_each(Recovery::discard),
        WindowEvent::DragDrop(DragDropEvent::Enter { .. }) => Event::DragEntered,
        WindowEvent::DragDrop(DragDropEvent::Leave) => Event::DragLeft,
        WindowEvent::DragDrop(DragDropEvent::Drop { paths, .. }) => Event::Dropped { files: paths.clone() },
        _ => return,
    };
    if let Some(events) = &*lock(&session.events) {
        // Sending fails only when the page has gone, and then nobody is left to tell.
        events.send(event).ok();
    }
}
