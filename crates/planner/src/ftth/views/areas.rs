//! The outline of each cabinet's area: round its buildings and terminals, and halfway to those of its neighbours.

use std::collections::HashMap;

use geo::buffer::{BufferStyle, LineJoin};
use geo::orient::{Direction, Orient};
use geo::{
    Area, BooleanOps, BoundingRect, Buffer, ConvexHull, Coord, Geometry, Intersects, LineString, MultiPoint,
    MultiPolygon, Polygon, Rect, coord, unary_union,
};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};
use spanwright_gis::ColumnKind::{Integer, Text};
use spanwright_gis::{Feature, Layer, Shape};
use spanwright_network::Row;
use spanwright_network::fibre::Kind;

use super::NetworkView;
use super::columns::add_column;
use crate::streets::{SegmentIndex, apart};

/// How far an outline stands off its outermost buildings, in metres.
const MARGIN_M: f64 = 10.0;
/// How far it keeps off the walls of a building that it has to go round, in metres.
const CLEARANCE_M: f64 = 0.5;
/// A building that is wider than this, in metres, claims the ground at its corners too.
const LARGE_M: f64 = 30.0;
/// An outline that is drawn again looks this far for its neighbours, in metres.
const NEIGHBOURS_M: f64 = 400.0;

/// A place that claims the ground nearest to it for a cabinet.
struct Claim {
    at: Coord,
    cabinet: Option<usize>,
}

impl HasPosition for Claim {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.at.x, self.at.y))
    }
}

type Footprints<'a> = RTree<GeomWithData<Rectangle<[f64; 2]>, (usize, &'a Polygon)>>;

/// The `earlier` outline of each cabinet that has its label and its number of homes still.
fn unchanged(view: NetworkView, earlier: Option<&Layer>) -> Vec<Option<Geometry>> {
    let rows = earlier.into_iter().flat_map(Row::all);
    let outlines: HashMap<_, _> = rows.map(|row| ((row.text("label"), row.count("demand")), row.feature())).collect();
    let outline = |(index, cabinet): (usize, &spanwright_network::fibre::Equipment)| {
        outlines.get(&(&*cabinet.label, Some(view.measures().used[index])))?.geometry.clone()
    };
    view.network().of_kind(Kind::Cabinet).map(outline).collect()
}

/// `buildings` has the middle and the footprint of each drop's building, where they are known.
pub(super) fn areas(
    view: NetworkView,
    buildings: &[(Option<Coord>, Option<&Feature>)],
    earlier: Option<&Layer>,
) -> Layer {
    let (network, kept) = (view.network(), unchanged(view, earlier));
    let (mut claims, mut footprints, ids) = (Vec::new(), Vec::new(), network.equipment_ids());
    let mut corners: Vec<Vec<Coord>> =
        network.of_kind(Kind::Cabinet).map(|(_, cabinet)| vec![network.at(cabinet.node)]).collect();
    // Each drop, with the place of its terminal and the row of its cabinet.
    let served = network.drops.iter().zip(buildings).filter_map(|(drop, building)| {
        Some((drop, building, network.at(network.equipment[drop.terminal?].node), ids[drop.cabinet?] - 1))
    });
    let is_all_new = kept.iter().all(Option::is_none);
    let changed = served.clone().filter(|&(.., cabinet)| !is_all_new && kept[cabinet].is_none());
    let changed = RTree::bulk_load(changed.map(|(.., terminal, _)| <[f64; 2]>::from(terminal)).collect());
    let matters =
        |at: Coord| is_all_new || changed.locate_within_distance(at.into(), NEIGHBOURS_M.powi(2)).next().is_some();
    for (drop, &(middle, footprint), terminal, cabinet) in served.filter(|&(.., terminal, _)| matters(terminal)) {
        let mut claimed = vec![network.at(drop.node), middle.unwrap_or(drop.wall())];
        claimed.extend((terminal != claimed[0]).then_some(terminal));
        for polygon in footprint.into_iter().flat_map(Feature::polygons) {
            let Some(bounds) = polygon.bounding_rect() else { continue };
            footprints.push(GeomWithData::new(envelope(bounds).into(), (cabinet, polygon)));
            corners[cabinet].extend_from_slice(&polygon.exterior().0);
            if apart(bounds.min(), bounds.max()) > LARGE_M {
                claimed.extend(
                    polygon.convex_hull().exterior().coords().map(|&corner| (corner * 3.0 + bounds.center()) / 4.0),
                );
            }
        }
        claims.extend(claimed.iter().map(|&at| Claim { at, cabinet: Some(cabinet) }));
        corners[cabinet].append(&mut claimed);
    }
    let (cells, footprints) = rayon::join(|| cells(claims, kept.len()), || RTree::bulk_load(footprints));
    let outline = |(cabinet, (corners, cells)): (usize, (Vec<Coord>, Vec<Polygon>))| {
        if let Some(outline) = &kept[cabinet] {
            return outline.clone();
        }
        let hull = hull(&corners);
        let ground = if cells.is_empty() { hull.into() } else { unary_union(&cells).intersection(&hull) };
        match <[Polygon; 1]>::try_from(round_the_buildings(ground, cabinet, &footprints).0) {
            Ok([only]) => only.into(),
            Err(pieces) => MultiPolygon(pieces).into(),
        }
    };
    let outlines: Vec<Geometry> = corners.into_par_iter().zip(cells).enumerate().map(outline).collect();

    let columns = [("id", Integer), ("demand", Integer), ("label", Text)];
    let mut layer = Layer::new("cabinet_areas", Shape::Polygon, Some(view.crs.clone()), &columns);
    for ((index, cabinet), outline) in network.of_kind(Kind::Cabinet).zip(outlines) {
        layer.push(
            Some(outline),
            vec![ids[index].into(), view.measures().used[index].into(), cabinet.label.as_str().into()],
        );
    }
    if let Some(phases) = view.phasing.map(|phasing| phasing.of_areas(network)) {
        add_column(&mut layer, ("phase", Integer), network.of_kind(Kind::Cabinet).map(|(index, _)| phases[index]));
    }
    layer
}

/// The convex hull, with a margin and blunt corners.
fn hull(places: &[Coord]) -> Polygon {
    let tight = places.iter().copied().collect::<MultiPoint>().convex_hull();
    let steps = (0..8).map(|eighth| (f64::from(eighth) * std::f64::consts::FRAC_PI_4).sin_cos());
    let round = |&at: &Coord| steps.clone().map(move |(y, x)| at + coord! { x: x, y: y } * MARGIN_M);
    tight.exterior().coords().chain(places.first()).flat_map(round).collect::<MultiPoint>().convex_hull()
}

/// For each cabinet, the Voronoi cells of its claims.
fn cells(mut claims: Vec<Claim>, cabinets: usize) -> Vec<Vec<Polygon>> {
    let mut cells = vec![Vec::new(); cabinets];
    let Some(bounds) = claims.iter().map(|claim| claim.at).collect::<MultiPoint>().bounding_rect() else {
        return cells;
    };
    // Four claims of nobody, too far away to win any ground within a hull, close all the other cells.
    let far = 4.0 * (apart(bounds.min(), bounds.max()) + 100.0 * MARGIN_M);
    let outer =
        [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| bounds.center() + coord! { x: x, y: y } * far);
    claims.extend(outer.map(|at| Claim { at, cabinet: None }));
    let Ok(triangulation) = DelaunayTriangulation::<Claim>::bulk_load(claims) else { return cells };
    for vertex in triangulation.vertices() {
        let centres = vertex.out_edges().filter_map(|edge| edge.face().as_inner()).map(|face| face.circumcenter());
        let ring: LineString = centres.map(|centre| coord! { x: centre.x, y: centre.y }).collect();
        if let Some(cabinet) = vertex.data().cabinet {
            cells[cabinet].push(Polygon::new(ring, Vec::new()));
        }
    }
    cells
}

/// Gives each building that the outline cuts wholly to its own cabinet.
fn round_the_buildings(ground: MultiPolygon, cabinet: usize, footprints: &Footprints) -> MultiPolygon {
    let Some(bounds) = ground.bounding_rect() else { return ground };
    let rings = ground.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
    let border = SegmentIndex::new(rings.flat_map(LineString::lines).map(|line| (0, line)));
    let (mut own, mut others) = (Vec::new(), Vec::new());
    for entry in footprints.locate_in_envelope_intersecting(envelope(bounds)) {
        let (&(owner, polygon), corners) = (&entry.data, [entry.geom().lower(), entry.geom().upper()].map(Coord::from));
        let is_cut =
            border.outward((corners[0] + corners[1]) / 2.0, apart(corners[0], corners[1]) / 2.0 + 1.0).next().is_some();
        if is_cut || (owner == cabinet) != ground.intersects(&polygon.exterior().0[0]) {
            if owner == cabinet { &mut own } else { &mut others }.push(polygon.orient(Direction::Default));
        }
    }
    let [own, others] = [own, others].map(|polygons| unary_union(&polygons));
    let widened =
        |polygons: &MultiPolygon| polygons.buffer_with_style(BufferStyle::new(CLEARANCE_M).line_join(LineJoin::Bevel));
    let mut area = ground.union(&widened(&own)).difference(&widened(&others)).union(&own);
    // A scrap of ground that the buildings of another cabinet cut off is nobody's.
    area.0.retain(|piece| piece.unsigned_area() > MARGIN_M * MARGIN_M || piece.intersects(&own) || others.0.is_empty());
    area
}

fn envelope(bounds: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners(bounds.min().into(), bounds.max().into())
}
