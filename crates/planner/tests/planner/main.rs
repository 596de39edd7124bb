//! The planner as its callers see it, on maps small enough to work out by hand and on the fixtures.

// Clippy counts only the functions marked as tests, not their helpers, as test code.
#![allow(clippy::unwrap_used, clippy::panic)]

mod anchors;
mod audit;
mod buildings;
mod business;
mod capacities;
mod drafts;
mod drops;
mod gracethd;
mod homes;
mod hubs;
mod judging;
mod land;
mod map;
mod phases;
mod plant;
mod plant_rules;
mod pon;
mod pon_towns;
mod prices;
mod profit;
mod projects;
mod proof;
mod random_towns;
mod received;
mod regions;
mod registers;
mod revisions;
mod road_data;
mod roads;
mod room;
mod routes;
mod rules;
mod settings;
mod sides;
mod spans;
mod steering;
mod workbench;
