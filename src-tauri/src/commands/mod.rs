//! All that the page can ask for. It has no Tauri capability besides: dialogs and files are handled here.

#![expect(clippy::needless_pass_by_value, reason = "Tauri hands a command its arguments by value")]

pub(crate) mod export;
pub(crate) mod features;
pub(crate) mod inputs;
pub(crate) mod map;
pub(crate) mod projects;
pub(crate) mod settings;
pub(crate) mod solve;
pub(crate) mod window;

use std::path::{Path, PathBuf};

use tauri::{AppHandle, Manager, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, MessageDialogButtons, MessageDialogKind};

use crate::failure::{Failure, Result};
use crate::session::Session;

/// Runs `work` off the window's thread. A panic in it becomes an error in the window.
async fn in_background<T: Send + 'static>(
    app: AppHandle,
    work: impl FnOnce(&AppHandle, &Session) -> Result<T> + Send + 'static,
) -> Result<T> {
    tauri::async_runtime::spawn_blocking(move || work(&app, &app.state::<Session>())).await?
}

fn dialog(app: &AppHandle, title: &str) -> FileDialogBuilder<Wry> {
    let dialog = app.dialog().file().set_title(title);
    match app.get_webview_window("main") {
        Some(window) => dialog.set_parent(&window),
        None => dialog,
    }
}

/// Asks where to write, and adds the extension if the user left it out. `None` if they cancel.
fn ask_where(app: &AppHandle, title: &str, name: &str, (extension, format): (&str, &str)) -> Option<PathBuf> {
    let dialog = dialog(app, title).add_filter(format, &[extension]).set_file_name(format!("{name}.{extension}"));
    let mut path = dialog.blocking_save_file()?.into_path().ok()?;
    if !path.to_string_lossy().to_lowercase().ends_with(&format!(".{extension}")) {
        path.add_extension(extension);
        // The dialog asked only about the name as it was typed.
        if path.exists() && !may_replace(app, &path) {
            return None;
        }
    }
    Some(path)
}

fn may_replace(app: &AppHandle, file: &Path) -> bool {
    let question = format!("{} already exists. Replace it, and any files that were written with it?", file.display());
    let buttons = MessageDialogButtons::OkCancelCustom("Replace".into(), "Cancel".into());
    app.dialog()
        .message(question)
        .title("Replace the file")
        .kind(MessageDialogKind::Warning)
        .buttons(buttons)
        .blocking_show()
}

/// A folder of the app's own, made if need be.
pub(crate) fn own_folder(app: &AppHandle, name: &str) -> Result<PathBuf> {
    let folder = app.path().app_local_data_dir()?.join(name);
    std::fs::create_dir_all(&folder).map_err(|error| Failure::new(format!("{}: {error}", folder.display())))?;
    Ok(folder)
}
