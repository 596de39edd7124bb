//! Bindings to the system's GDAL, in the form that the `gdal` crate 0.19 expects.
//!
//! The workspace patches this in for the published `gdal-sys`, whose ready-made bindings end at GDAL 3.12. With those that
//! its `bindgen` feature makes, `gdal` compiles neither against 3.13 nor with Microsoft's compiler; `build.rs` mends both.
//! This crate can go once a release of `gdal` does.
#![allow(non_upper_case_globals, non_camel_case_types, non_snake_case, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/bindings.rs"));
