//! Starting and closing, and what the window has to tell the page.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use spanwright_session::{Event, Result, Session, lock};
use tauri::ipc::Channel;
use tauri::{DragDropEvent, Manager, State, Window, WindowEvent};

use super::failure;
use crate::Args;

/// What the window knows of its page.
#[derive(Default)]
pub(crate) struct Page {
    events: Mutex<Option<Channel<Event>>>,
    unsaved: AtomicBool,
}

#[tauri::command]
pub(crate) fn start(events: Channel<Event>, args: State<Args>, page: State<Page>) -> serde_json::Value {
    *lock(&page.events) = Some(events);
    spanwright_session::start(&*args)
}

#[tauri::command]
pub(crate) fn set_unsaved(unsaved: bool, page: State<Page>) {
    page.unsaved.store(unsaved, Ordering::Relaxed);
}

/// Does what the window's close button does, unless the user has already answered for unsaved work.
#[tauri::command]
pub(crate) fn close(answered: bool, window: Window) -> Result<()> {
    if answered { window.destroy() } else { window.close() }.map_err(failure)
}

pub(crate) fn forward(window: &Window, event: &WindowEvent) {
    let page = window.state::<Page>();
    let event = match event {
        WindowEvent::CloseRequested { api, .. } if page.unsaved.load(Ordering::Relaxed) => {
            api.prevent_close();
            Event::CloseRequested
        }
        // The window closes in good order only once the user has answered for unsaved work.
        WindowEvent::Destroyed => return window.state::<Arc<Session>>().discard_copy(),
        WindowEvent::DragDrop(DragDropEvent::Enter { .. }) => Event::DragEntered,
        WindowEvent::DragDrop(DragDropEvent::Leave) => Event::DragLeft,
        WindowEvent::DragDrop(DragDropEvent::Drop { paths, .. }) => Event::Dropped { files: paths.clone() },
        _ => return,
    };
    if let Some(events) = &*lock(&page.events) {
        // Sending fails only when the page has gone, and then nobody is left to tell.
        events.send(event).ok();
    }
}
