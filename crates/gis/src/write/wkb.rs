//! Little-endian well-known binary.

use geo::{Coord, Geometry, LineString, Polygon};

const POINT: u32 = 1;
const LINE: u32 = 2;
const POLYGON: u32 = 3;
/// Added to a type, it gives its multi-part type.
const MULTI: u32 = 3;
const COLLECTION: u32 = 7;

/// With `as_multi`, a single part is stored as a multi-part geometry of one.
pub(super) fn append(geometry: &Geometry, as_multi: bool, bytes: &mut Vec<u8>) {
    let mut wkb = Wkb(bytes);
    match geometry {
        Geometry::Point(_) if as_multi => wkb.start(POINT + MULTI, 1),
        Geometry::LineString(_) if as_multi => wkb.start(LINE + MULTI, 1),
        Geometry::Polygon(_) if as_multi => wkb.start(POLYGON + MULTI, 1),
        _ => {}
    }
    wkb.geometry(geometry);
}

struct Wkb<'a>(&'a mut Vec<u8>);

impl Wkb<'_> {
    fn geometry(&mut self, geometry: &Geometry) {
        match geometry {
            Geometry::Point(point) => self.point(point.0),
            Geometry::Line(line) => self.line(&line.into()),
            Geometry::LineString(line) => self.line(line),
            Geometry::Polygon(polygon) => self.polygon(polygon),
            Geometry::Rect(rectangle) => self.polygon(&rectangle.to_polygon()),
            Geometry::Triangle(triangle) => self.polygon(&triangle.to_polygon()),
            Geometry::MultiPoint(all) => self.parts(POINT + MULTI, &all.0, |wkb, point| wkb.point(point.0)),
            Geometry::MultiLineString(all) => self.parts(LINE + MULTI, &all.0, Self::line),
            Geometry::MultiPolygon(all) => self.parts(POLYGON + MULTI, &all.0, Self::polygon),
            Geometry::GeometryCollection(all) => self.parts(COLLECTION, &all.0, Self::geometry),
        }
    }

    fn parts<T>(&mut self, kind: u32, parts: &[T], write: impl Fn(&mut Self, &T)) {
        self.start(kind, parts.len());
        for part in parts {
            write(self, part);
        }
    }

    fn point(&mut self, point: Coord) {
        self.kind(POINT);
        self.vertex(point);
    }

    fn line(&mut self, line: &LineString) {
        self.parts(LINE, &line.0, |wkb, &vertex| wkb.vertex(vertex));
    }

    fn polygon(&mut self, polygon: &Polygon) {
        self.start(POLYGON, 1 + polygon.interiors().len());
        for ring in std::iter::once(polygon.exterior()).chain(polygon.interiors()) {
            self.0.extend((ring.0.len() as u32).to_le_bytes());
            for &vertex in ring {
                self.vertex(vertex);
            }
        }
    }

    fn start(&mut self, kind: u32, count: usize) {
        self.kind(kind);
        self.0.extend((count as u32).to_le_bytes());
    }

    fn kind(&mut self, kind: u32) {
        self.0.push(1);
        self.0.extend(kind.to_le_bytes());
    }

    fn vertex(&mut self, vertex: Coord) {
        self.0.extend(vertex.x.to_le_bytes());
        self.0.extend(vertex.y.to_le_bytes());
    }
}
