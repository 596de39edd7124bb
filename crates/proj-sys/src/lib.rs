//! Bindings to the system's PROJ, the one that GDAL uses.
//!
//! The workspace patches this in for the published `proj-sys`. Each release of that accepts only the PROJ of its own day
//! or a later one, and otherwise builds a second PROJ from source, which then disagrees with GDAL's about its data. Those
//! that accept Debian 12's have a bindgen too old for a current clang.
#![allow(non_upper_case_globals, non_camel_case_types, non_snake_case, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/bindings.rs"));
