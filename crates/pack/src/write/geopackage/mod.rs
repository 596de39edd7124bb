//! GeoPackage, written through SQLite. GDAL fills a spatial index row by row, which takes longer than a city's design.

mod index;
mod rows;
mod table;

use std::fmt::Write as _;
use std::path::Path;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, params};
use spanwright_files::Crs;

use super::{Document, Placed, Written};
use crate::presentation::markup::Escaped;

/// Where the ids of systems without an EPSG code start, as in GDAL's own files.
const FIRST_OWN_SRS_ID: i32 = 100_000;

pub(super) struct GeoPackage(Connection);

impl GeoPackage {
    pub(super) fn create(file: &Path) -> Written<Self> {
        Self::start(Connection::open(file)?)
    }

    fn start(database: Connection) -> Written<Self> {
        // The SQLite of macOS starts in this mode, which bars writing the index's pages.
        database.set_db_config(DbConfig::SQLITE_DBCONFIG_DEFENSIVE, false)?;
        database.execute_batch(include_str!("schema.sql"))?;
        register(&database, &Crs::wgs84())?;
        Ok(Self(database))
    }

    pub(super) fn with(self, layers: &[Placed]) -> Written<Self> {
        for layer in layers {
            let srs_id = layer.crs.as_ref().map_or(Ok(-1), |crs| register(&self.0, crs))?;
            table::write(&self.0, layer, srs_id)?;
        }
        Ok(self)
    }

    pub(super) fn close(self, document: &Document) -> Written {
        write_record(&self.0, document)?;
        self.0.execute_batch("COMMIT")?;
        Ok(self.0.close().map_err(|(_, error)| error)?)
    }
}

/// The id of `crs` in this file.
fn register(database: &Connection, crs: &Crs) -> rusqlite::Result<i32> {
    let own_id = "SELECT coalesce((SELECT srs_id FROM gpkg_spatial_ref_sys WHERE definition = ?1), max(max(srs_id) + 1, ?2)) \
                  FROM gpkg_spatial_ref_sys";
    let id = match crs.authority() {
        Some(("EPSG", code)) => code,
        _ => database.query_row(own_id, params![crs.wkt(), FIRST_OWN_SRS_ID], |row| row.get(0))?,
    };
    let (organization, code) = crs.authority().unwrap_or(("NONE", id));
    let insert = "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)";
    database.execute(insert, params![crs.name(), id, organization, code, crs.wkt()])?;
    Ok(id)
}

/// In the form that `ogrinfo` and QGIS show as the file's metadata.
fn write_record(database: &Connection, document: &Document) -> Written {
    let mut xml = "<GDALMultiDomainMetadata><Metadata>".to_owned();
    for (key, value) in &document.record {
        write!(xml, "<MDI key=\"{}\">{}</MDI>", Escaped(key), Escaped(value))?;
    }
    xml += "</Metadata></GDALMultiDomainMetadata>";
    database
        .execute("INSERT INTO gpkg_metadata (id, md_standard_uri, metadata) VALUES (1, 'http://gdal.org', ?)", [xml])?;
    database
        .execute("INSERT INTO gpkg_metadata_reference (reference_scope, md_file_id) VALUES ('geopackage', 1)", [])?;
    Ok(())
}

/// A name as SQL reads it, whatever it holds.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use spanwright_files::{Layer, Shape};

    use super::*;

    #[test]
    fn the_index_is_written_where_sqlite_starts_in_defensive_mode() {
        let database = Connection::open_in_memory().unwrap();
        assert!(database.set_db_config(DbConfig::SQLITE_DBCONFIG_DEFENSIVE, true).unwrap());
        let mut hubs = Layer::new("hubs", Shape::Point, Some(Crs::wgs84()), &[]);
        hubs.push(Some(geo::point!(x: 27.0, y: 60.5).into()), Vec::new());
        let package = GeoPackage::start(database).unwrap().with(&[Placed::new(&hubs, None).unwrap()]).unwrap();
        assert_eq!(
            package.0.query_row("SELECT minx FROM rtree_hubs_geom", [], |row| row.get::<_, f64>(0)).unwrap(),
            27.0
        );
    }
}
