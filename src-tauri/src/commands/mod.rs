//! All that the page can ask for. It has no Tauri capability besides: dialogs and files are handled here.
//!
//! Each command calls the session, where it is described.

#![expect(clippy::needless_pass_by_value, reason = "Tauri hands a command its arguments by value")]

pub(crate) mod export;
pub(crate) mod features;
pub(crate) mod inputs;
pub(crate) mod map;
pub(crate) mod projects;
pub(crate) mod settings;
pub(crate) mod solve;
pub(crate) mod window;

use std::sync::Arc;

use spanwright_session::{Failure, Result, Session};
use tauri::{AppHandle, Manager};

/// Runs `work` off the window's thread. A panic in it becomes an error in the window.
async fn in_background<T: Send + 'static>(
    app: AppHandle,
    work: impl FnOnce(&AppHandle, &Session) -> Result<T> + Send + 'static,
) -> Result<T> {
    tauri::async_runtime::spawn_blocking(move || work(&app, &app.state::<Arc<Session>>())).await.map_err(failure)?
}

fn failure(error: tauri::Error) -> Failure {
    Failure::new(format!("Spanwright could not finish that: {error}. Your work is still here."))
}
