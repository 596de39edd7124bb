//! SQLite's two hooks that keep a query to its table and its time. Those of rusqlite need SQLite 3.44.
#![allow(unsafe_code)]

use std::collections::BTreeSet;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;

use rusqlite::{Connection, ffi};

/// None of them depends on chance, or on anything outside the layer but today's date.
pub(super) const FUNCTIONS: [&str; 24] = [
    "abs",
    "coalesce",
    "count",
    "date",
    "datetime",
    "glob",
    "ifnull",
    "iif",
    "instr",
    "length",
    "like",
    "lower",
    "ltrim",
    "max",
    "min",
    "nullif",
    "replace",
    "round",
    "rtrim",
    "strftime",
    "substr",
    "substring",
    "trim",
    "upper",
];

/// The columns of the table `layer` that a query reads. Fails if it would do anything else.
pub(super) fn columns_read(database: &Connection, query: &str) -> rusqlite::Result<BTreeSet<String>> {
    let mut names = BTreeSet::<String>::new();
    // SAFETY: the hook is removed before `names` is touched again, and runs on this thread.
    let prepared = unsafe {
        ffi::sqlite3_set_authorizer(database.handle(), Some(authorize), (&raw mut names).cast());
        let prepared = database.prepare(query).map(drop);
        ffi::sqlite3_set_authorizer(database.handle(), None, ptr::null_mut());
        prepared
    };
    prepared.map(|()| names)
}

unsafe extern "C" fn authorize(
    names: *mut c_void,
    action: c_int,
    first: *const c_char,
    second: *const c_char,
    _database: *const c_char,
    _view: *const c_char,
) -> c_int {
    // SAFETY: each text is null or ends in a zero, and `names` is the set of `columns_read`.
    let ([first, second], names) = unsafe {
        let text =
            |text: *const c_char| if text.is_null() { "".into() } else { CStr::from_ptr(text).to_string_lossy() };
        ([first, second].map(text), &mut *names.cast::<BTreeSet<String>>())
    };
    let is_allowed = match action {
        ffi::SQLITE_READ if first == "layer" => {
            names.insert(second.into_owned());
            true
        }
        ffi::SQLITE_FUNCTION => FUNCTIONS.contains(&second.as_ref()),
        action => action == ffi::SQLITE_SELECT,
    };
    if is_allowed { ffi::SQLITE_OK } else { ffi::SQLITE_DENY }
}

/// Interrupts the queries of `work` after some batches of steps.
pub(super) fn within_steps<T>(
    database: &Connection,
    (mut batches, steps): (usize, c_int),
    work: impl FnOnce() -> T,
) -> T {
    unsafe extern "C" fn spend(batches: *mut c_void) -> c_int {
        // SAFETY: it is the count of `within_steps`.
        let batches = unsafe { &mut *batches.cast::<usize>() };
        *batches = batches.saturating_sub(1);
        c_int::from(*batches == 0)
    }
    // SAFETY: the hook is removed before `batches` ends, and runs on this thread.
    unsafe { ffi::sqlite3_progress_handler(database.handle(), steps, Some(spend), (&raw mut batches).cast()) };
    let done = work();
    // SAFETY: the handle is that of an open database.
    unsafe { ffi::sqlite3_progress_handler(database.handle(), 0, None, ptr::null_mut()) };
    done
}
