//! The planner as its callers see it, on maps small enough to work out by hand and on the fixtures.

mod workbench;
