//! What earlier releases left with their users: programs written against the crates, and stored projects.

// Clippy counts only the functions marked as tests, not their helpers, as test code.
#![allow(clippy::unwrap_used)]

mod api;
mod stored;
