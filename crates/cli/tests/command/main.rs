//! The command, run as users run it.

// Clippy counts only the functions marked as tests, not their helpers, as test code.
#![allow(clippy::unwrap_used)]

#[cfg(target_os = "linux")]
mod bundle;
mod cases;
mod formats;
mod ftth;
mod price_book;
mod reading;
mod refusals;
mod solve;
mod support;
mod tutorial;
#[cfg(target_os = "linux")]
mod writing;
mod wsn;
