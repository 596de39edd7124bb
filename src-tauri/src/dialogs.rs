//! The system's dialogs for files.

use std::path::{Path, PathBuf};

use tauri::{AppHandle, Manager, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, MessageDialogButtons, MessageDialogKind};

pub(crate) fn dialog(app: &AppHandle, title: &str) -> FileDialogBuilder<Wry> {
    let dialog = app.dialog().file().set_title(title);
    match app.get_webview_window("main") {
        Some(window) => dialog.set_parent(&window),
        None => dialog,
    }
}

/// Asks where to write, and adds the extension if the user left it out. `None` if they cancel.
pub(crate) fn ask_where(
    app: &AppHandle,
    title: &str,
    name: &str,
    (extension, format): (&str, &str),
) -> Option<PathBuf> {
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

pub(crate) fn may_replace(app: &AppHandle, file: &Path) -> bool {
    let question = format!("{} already exists. Replace it, and any files that were written with it?", file.display());
    let buttons = MessageDialogButtons::OkCancelCustom("Replace".into(), "Cancel".into());
    app.dialog()
        .message(question)
        .title("Replace the file")
        .kind(MessageDialogKind::Warning)
        .buttons(buttons)
        .blocking_show()
}
