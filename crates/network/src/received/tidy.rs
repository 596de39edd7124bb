//! Bringing records to one way of drawing, before their routes are joined.

use geo::Coord;
use rstar::RTree;

use super::{CableLine, Records, RouteLine, SiteKind, cover};
use crate::fibre::RouteKind;
use crate::plane::{LineIndex, apart, length, middle};

/// In tolerances: routes that share no more than this only meet, and a cable no longer than this is no ring.
const MEETING: f64 = 10.0;
/// A cable hangs if this share of its vertices are within two tolerances of poles.
const AT_POLES: f64 = 0.8;

impl Records {
    /// Places within `snap_m` are one. Returns the metres of route that were drawn on another, and are taken away.
    pub fn tidy(&mut self, snap_m: f64) -> f64 {
        if self.is_exact {
            return 0.0;
        }
        self.hang_cables(snap_m);
        self.open_rings(snap_m);
        self.merge_routes(snap_m)
    }

    fn hang_cables(&mut self, snap_m: f64) {
        let poles = self.sites.iter().filter(|site| site.kind == SiteKind::Pole);
        let poles = RTree::<[f64; 2]>::bulk_load(poles.map(|site| site.at.into()).collect());
        let has_pole =
            |at: &&Coord| poles.locate_within_distance((**at).into(), (2.0 * snap_m).powi(2)).next().is_some();
        for cable in self.cables.iter_mut().filter(|cable| cable.laid == RouteKind::New) {
            // Its ends may be in cabinets.
            let vertices = if cable.line.len() > 3 { &cable.line[1..cable.line.len() - 1] } else { &cable.line };
            if vertices.iter().filter(has_pole).count() as f64 >= AT_POLES * vertices.len() as f64 {
                cable.laid = RouteKind::Aerial;
            }
        }
    }

    /// A cable that comes back to its start becomes two, which meet at its farthest vertex.
    fn open_rings(&mut self, snap_m: f64) {
        let mut halves = Vec::new();
        for cable in &mut self.cables {
            let from_start = |vertex: usize| apart(cable.line[0], cable.line[vertex]);
            let far = (0..cable.line.len()).max_by(|&a, &b| from_start(a).total_cmp(&from_start(b))).unwrap_or(0);
            if from_start(cable.line.len() - 1) <= 2.0 * snap_m && from_start(far) > MEETING * snap_m {
                halves.push(CableLine { line: cable.line[far..].iter().rev().copied().collect(), ..cable.clone() });
                cable.line.truncate(far + 1);
            }
        }
        self.cables.append(&mut halves);
    }

    /// A duct that is drawn on a trench lies in it. Spans are above both.
    fn merge_routes(&mut self, snap_m: f64) -> f64 {
        let (mut drawn, mut doubled_m) = (std::mem::take(&mut self.routes), 0.0);
        drawn.sort_by_key(|route| route.kind == RouteKind::Duct);
        let mut levels = [(); 2].map(|()| LineIndex::new(std::iter::empty()));
        for route in drawn {
            let level = &mut levels[usize::from(route.kind == RouteKind::Aerial)];
            let (whole, rest) = (length(&route.line), cover::stretches(&route.line, level, snap_m));
            let shared = whole - rest.iter().map(|line| length(line)).sum::<f64>();
            // A short line may join two others, and trenches may run side by side for a while.
            let is_doubled = if rest.is_empty() {
                shared > MEETING * snap_m || (shared > 2.0 * snap_m && is_on_one(&route.line, level, snap_m))
            } else {
                shared > MEETING * snap_m && route.kind == RouteKind::Duct
            };
            doubled_m += if is_doubled { shared } else { 0.0 };
            for line in if is_doubled { rest } else { vec![route.line.clone()] } {
                level.insert(self.routes.len(), &line);
                self.routes.push(RouteLine { line, label: route.label.clone(), ..route });
            }
        }
        doubled_m
    }
}

fn is_on_one(line: &[Coord], others: &LineIndex, snap_m: f64) -> bool {
    let ends = [line[0], line[line.len() - 1]];
    let mut near = others.outward(middle(line), snap_m);
    near.any(|foot| ends.iter().all(|&end| others.outward(end, snap_m).any(|other| other.line == foot.line)))
}
