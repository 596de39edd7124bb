//! Little-endian well-known binary.

use geo::Geometry;
use geozero::error::Result;
use geozero::wkb::{WkbDialect, WkbWriter};
use geozero::{GeomProcessor, GeozeroGeometry};

/// With `as_multi`, a single part is stored as a multi-part geometry of one.
pub(super) fn append(geometry: &Geometry, as_multi: bool, bytes: &mut Vec<u8>) -> Result<()> {
    let mut writer = WkbWriter::new(bytes, WkbDialect::Wkb);
    match geometry {
        Geometry::Point(point) if as_multi => {
            writer.multipoint_begin(1, 0)?;
            return writer.xy(point.x(), point.y(), 0);
        }
        Geometry::LineString(_) if as_multi => writer.multilinestring_begin(1, 0)?,
        Geometry::Polygon(_) if as_multi => writer.multipolygon_begin(1, 0)?,
        _ => {}
    }
    geometry.process_geom(&mut writer)
}
