//! Reading and writing, on small files that the tests make themselves. GDAL is the oracle.
#![allow(clippy::unwrap_used, clippy::panic)]

mod archives;
mod coordinates;
mod drawings;
mod exports;
mod filters;
mod folder;
mod formats;
mod geojson;
mod json_dialects;
mod kml;
mod limits;
mod offline;
mod openstreetmap;
mod random_tables;
mod replacing;
mod revisions;
mod sample;
mod shapefiles;
mod tables;
mod text_stays_text;
mod values;
