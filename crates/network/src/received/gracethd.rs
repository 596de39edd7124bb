//! A delivery in GraceTHD 3, the French model. Its tables name one another by codes, and only the nodes have a place.
//!
//! The values of its lists, such as the kinds of route, are in the profile `gracethd`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use geo::Coord;
use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_files::{Codes, Crs, Feature, Layer, Parts, Result};

use super::layers::joined;
use super::{CableLine, Delivery, DropLine, Records, RouteLine, Site, SiteKind, Splice, Tier, named, whole};
use crate::fibre::RouteKind;
use crate::plane::apart;

/// A route that ends this near to a node that it names ends at it, in metres.
const TO_ITS_NODE_M: f64 = 5.0;

/// The tables that have no place of their own.
pub(super) fn is_register(name: &str) -> bool {
    let tables = "baie cab_chem cable cassette ebp fibre local love organisme position ptech reference site tiroir";
    name.to_lowercase().strip_prefix("t_").is_some_and(|name| tables.split(' ').any(|table| table == name))
}

pub(super) fn is_one(delivery: &Delivery) -> bool {
    delivery.layer("t_noeud").is_some_and(|nodes| nodes.find_column("nd_code").is_some())
}

/// Lambert-93, if the nodes lie within France in it.
pub(super) fn usual_crs(delivery: &Delivery, records: &mut Records) -> Result<Option<Crs>> {
    let middle = delivery.layer("t_noeud").and_then(Layer::bounds).map(geo::Rect::center);
    if !middle.is_some_and(|at| (5e4..1.3e6).contains(&at.x) && (6e6..7.2e6).contains(&at.y)) {
        return Ok(None);
    }
    records.notes.push("It states no CRS, and is taken to be in Lambert-93 (EPSG:2154).".to_owned());
    Crs::parse("EPSG:2154").map(Some)
}

/// A table, which may be missing or empty, and the start of its columns' names.
#[derive(Clone, Copy)]
struct Table<'a> {
    layer: Option<&'a Layer>,
    prefix: &'static str,
}

impl<'a> Table<'a> {
    /// The texts of a column, for each row.
    fn column(self, name: &str) -> impl Fn(&'a Feature) -> Cow<'a, str> + use<'a> {
        let column = self.layer.and_then(|layer| layer.find_column(&format!("{}_{name}", self.prefix)));
        move |row| column.and_then(|column| row.values[column].text()).unwrap_or_default()
    }

    /// Our word for a column's value in each row.
    fn coded(self, name: &str, meaning: &str) -> impl Fn(&'a Feature) -> Option<&'a str> + use<'a> {
        let column = self.layer.and_then(|layer| layer.find_column(&format!("{}_{name}", self.prefix)));
        let codes = self.layer.map_or_else(Codes::default, |layer| layer.codes(meaning, column));
        move |row| codes.word(&row.values[column?].text()?)
    }

    /// Whether each row was, or is to be, built for this network.
    fn is_new(self) -> impl Fn(&'a Feature) -> bool + use<'a> {
        let (ownership, rented) = (self.column("proptyp"), self.coded("proptyp", "existing"));
        let status = self.coded("avct", "status");
        move |row| {
            let is_own = !ownership(row).is_empty() && rented(row).is_none();
            is_own || matches!(status(row), Some("planned" | "construction"))
        }
    }

    fn label(self) -> impl Fn(&'a Feature) -> String + use<'a> {
        let columns = ["etiquet", "codeext", "code"].map(|name| self.column(name));
        move |row| {
            columns.iter().map(|column| column(row)).find(|text| !text.is_empty()).unwrap_or_default().into_owned()
        }
    }

    /// Those that are abandoned or repeat a code are listed as unplaced.
    fn rows(self, records: &mut Records) -> Vec<&'a Feature> {
        let (code, abandoned, status) = (self.column("code"), self.column("abandon"), self.coded("avct", "status"));
        let (mut seen, mut rows) = (FxHashSet::default(), Vec::new());
        for (layer, row) in self.layer.into_iter().flat_map(|layer| layer.features.iter().map(move |row| (layer, row)))
        {
            let is_gone =
                ["1", "true", "t"].contains(&&*abandoned(row).to_lowercase()) || status(row) == Some("retired");
            let why = match code(row) {
                _ if is_gone && !layer.keeps_all_rows() => "it is abandoned",
                _ if row.fault.as_ref().is_some_and(|fault| fault.starts_with("line ")) => "its row has too many cells",
                code if !code.is_empty() && !seen.insert(code.clone()) => "its code is given twice",
                _ => {
                    rows.push(row);
                    continue;
                }
            };
            records.unplaced.push((row.position(), format!("{} of {} is left out: {why}.", code(row), layer.name)));
        }
        rows
    }
}

/// By their codes.
type Places<'a> = FxHashMap<Cow<'a, str>, Coord>;

struct Reader<'a, 'r> {
    delivery: &'a Delivery,
    records: &'r mut Records,
    /// Of the nodes, and of all that stands at one.
    places: BTreeMap<&'static str, Places<'a>>,
    /// The site of each terminal.
    terminals: FxHashMap<Cow<'a, str>, usize>,
}

pub(super) fn read(delivery: &Delivery, records: &mut Records) {
    records.is_exact = true;
    let mut reader = Reader { delivery, records, places: BTreeMap::new(), terminals: FxHashMap::default() };
    let nodes = reader.table("t_noeud", "nd");
    let (code, rows) = (nodes.column("code"), nodes.rows(reader.records));
    reader.places.insert("nd", rows.into_iter().filter_map(|row| Some((code(row), row.position()?))).collect());
    reader.supports();
    reader.locate(("t_site", "st"), ("nd_code", "nd"));
    let rooms = reader.locate(("t_local", "lc"), ("st_code", "st"));
    reader.locate(("t_baie", "ba"), ("lc_code", "lc"));
    reader.enclosures();
    reader.rooms(&rooms);
    let routes = reader.routes();
    let cables = reader.cables(&routes);
    reader.splices(&cables);
}

impl<'a> Reader<'a, '_> {
    fn table(&self, name: &str, prefix: &'static str) -> Table<'a> {
        Table { layer: self.delivery.layer(name), prefix }
    }

    fn place(&self, prefix: &str, code: &str) -> Option<Coord> {
        self.places.get(prefix)?.get(code).copied()
    }

    fn lost(&mut self, what: &str, label: &str) {
        self.records
            .unplaced
            .push((None, format!("{} is left out: no node of t_noeud gives its place.", named(what, label))));
    }

    /// Gives each row of a table the place of what one of its columns names. Returns the rows.
    fn locate(&mut self, (name, prefix): (&str, &'static str), (column, other): (&str, &str)) -> Vec<&'a Feature> {
        let table = self.table(name, prefix);
        let (code, within, rows) = (table.column("code"), table.column(column), table.rows(self.records));
        let places = rows.iter().filter_map(|row| Some((code(row), self.place(other, &within(row))?))).collect();
        self.places.insert(prefix, places);
        rows
    }

    fn supports(&mut self) {
        let table = self.table("t_ptech", "pt");
        let (code, label, part) = (table.column("code"), table.label(), table.coded("typephy", "part"));
        let is_new = table.is_new();
        for row in self.locate(("t_ptech", "pt"), ("nd_code", "nd")) {
            let kind = match part(row) {
                Some("chamber") => SiteKind::Chamber,
                Some("pole") => SiteKind::Pole,
                _ => continue,
            };
            match self.place("pt", &code(row)) {
                Some(at) => {
                    self.records.sites.push(Site { is_existing: !is_new(row), ..Site::new(kind, label(row), at) });
                }
                None => self.lost(kind.name(), &label(row)),
            }
        }
    }

    fn enclosures(&mut self) {
        let table = self.table("t_ebp", "bp");
        let [code, support, room] = ["code", "pt_code", "lc_code"].map(|name| table.column(name));
        let (label, part, mut places) = (table.label(), table.coded("typelog", "part"), Places::default());
        for row in table.rows(self.records) {
            let at = self.place("pt", &support(row)).or_else(|| self.place("lc", &room(row)));
            places.extend(at.map(|at| (code(row), at)));
            let kind = match part(row) {
                Some("terminal") => SiteKind::Terminal,
                // An outlet in a home.
                Some("other") => continue,
                _ => SiteKind::Closure,
            };
            let Some(at) = at else {
                self.lost(kind.name(), &label(row));
                continue;
            };
            self.terminals.extend((kind == SiteKind::Terminal).then(|| (code(row), self.records.sites.len())));
            // The splitters all stand in the cabinet.
            self.records.sites.push(Site { split: Some(1), ..Site::new(kind, label(row), at) });
        }
        self.places.insert("bp", places);
    }

    /// The hubs, the cabinets and the homes. Those of one building that share a terminal are one site.
    fn rooms(&mut self, rows: &[&'a Feature]) {
        let table = self.table("t_local", "lc");
        let [code, building, fibre, business] =
            ["code", "st_code", "bp_codf", "bp_codp"].map(|name| table.column(name));
        let (label, part, mut homes) = (table.label(), table.coded("typelog", "part"), FxHashMap::default());
        for &row in rows {
            let kind = match part(row) {
                Some("hub") => SiteKind::Hub,
                Some("cabinet") => SiteKind::Cabinet,
                Some("other") => continue,
                _ => SiteKind::Home,
            };
            let Some(at) = self.place("lc", &code(row)) else {
                self.lost(kind.name(), &label(row));
                continue;
            };
            let sites = &mut self.records.sites;
            if kind != SiteKind::Home {
                sites.push(Site::new(kind, label(row), at));
                continue;
            }
            let terminal = [fibre(row), business(row)].iter().find_map(|code| self.terminals.get(code).copied());
            let index = *homes.entry((building(row), terminal)).or_insert_with(|| {
                sites.push(Site { terminal, ..Site::new(kind, building(row).into_owned(), at) });
                sites.len() - 1
            });
            *sites[index].size.get_or_insert(0) += 1;
            sites[index].businesses += u32::from(part(row) == Some("business"));
        }
    }

    /// Returns the routes of each code.
    fn routes(&mut self) -> FxHashMap<Cow<'a, str>, std::ops::Range<usize>> {
        let table = self.table("t_cheminement", "cm");
        let (code, ends) = (table.column("code"), ["ndcode1", "ndcode2"].map(|name| table.column(name)));
        let (laying, is_new, mut routes) = (table.coded("typ_imp", "kind"), table.is_new(), FxHashMap::default());
        for row in table.rows(self.records) {
            let kind = match laying(row) {
                Some("overhead") => RouteKind::Aerial,
                Some("buried_cable") => RouteKind::New,
                _ if is_new(row) => RouteKind::New,
                _ => RouteKind::Duct,
            };
            let between: Vec<Coord> = ends.iter().filter_map(|end| self.place("nd", &end(row))).collect();
            let mut lines = row.geometry.as_ref().map(|geometry| joined(&Parts::of(geometry))).unwrap_or_default();
            for line in &mut lines {
                for end in [0, line.len() - 1] {
                    let near = between.iter().copied().filter(|&node| apart(node, line[end]) <= TO_ITS_NODE_M);
                    line[end] =
                        near.min_by(|&a, &b| apart(a, line[end]).total_cmp(&apart(b, line[end]))).unwrap_or(line[end]);
                }
            }
            lines.extend((lines.is_empty() && between.len() == 2).then_some(between));
            if lines.is_empty() {
                self.lost("route", &code(row));
            }
            let (first, label) = (self.records.routes.len(), code(row).into_owned());
            self.records.routes.extend(lines.into_iter().map(|line| RouteLine {
                kind,
                label: label.clone(),
                line,
                free: None,
            }));
            routes.insert(code(row), first..self.records.routes.len());
        }
        routes
    }

    /// Returns each cable by its code, with the fibres in each of its tubes.
    fn cables(
        &mut self,
        routes: &FxHashMap<Cow<str>, std::ops::Range<usize>>,
    ) -> FxHashMap<Cow<'a, str>, (usize, u32)> {
        let [table, drawn, laid] = [("t_cable", "cb"), ("t_cableline", "cl"), ("t_cab_chem", "cc")]
            .map(|(name, prefix)| self.table(name, prefix));
        let (mut lines, mut within) = (FxHashMap::<_, Vec<Coord>>::default(), FxHashMap::<_, Vec<usize>>::default());
        let of_cable = drawn.column("cb_code");
        for row in drawn.rows(self.records) {
            lines.entry(of_cable(row)).or_default().extend(row.lines().into_iter().flat_map(|line| &line.0));
        }
        let [of_cable, route] = ["cb_code", "cm_code"].map(|name| laid.column(name));
        for row in laid.rows(self.records) {
            within.entry(of_cable(row)).or_default().extend(routes.get(&route(row)).cloned().unwrap_or_default());
        }
        let [code, size, spare, tube] = ["code", "capafo", "fo_disp", "modulo"].map(|name| table.column(name));
        // The enclosure or the rack at an end says more surely where it is than its node does.
        let ends = [1, 2].map(|end| ["bp", "ba", "nd"].map(|prefix| (prefix, table.column(&format!("{prefix}{end}")))));
        let (label, part, mut cables) = (table.label(), table.coded("typelog", "part"), FxHashMap::default());
        for row in table.rows(self.records) {
            let places =
                ends.iter().filter_map(|end| end.iter().find_map(|(prefix, code)| self.place(prefix, &code(row))));
            let (places, mut line) = (places.collect::<Vec<_>>(), lines.remove(&code(row)).unwrap_or_default());
            let is_drawn = line.len() > 1;
            if let &[from, to] = &places[..] {
                if is_drawn
                    && apart(line[0], to) + apart(line[line.len() - 1], from)
                        < apart(line[0], from) + apart(line[line.len() - 1], to)
                {
                    line.reverse();
                }
                line = [&[from][..], &line, &[to]].concat();
            } else if !is_drawn {
                self.lost("cable", &label(row));
                continue;
            }
            let tier = match part(row) {
                Some("drop") => {
                    self.records.drops.push(DropLine { label: label(row), line, ..DropLine::default() });
                    continue;
                }
                Some("feeder") => Some(Tier::Feeder),
                Some("distribution") => Some(Tier::Distribution),
                _ => None,
            };
            cables.insert(code(row), (self.records.cables.len(), whole(&tube(row)).unwrap_or(0)));
            self.records.cables.push(CableLine {
                label: label(row),
                tier,
                size: whole(&size(row)).filter(|&size| size > 0),
                spare: whole(&spare(row)),
                line,
                is_drawn,
                routes: within.remove(&code(row)).unwrap_or_default(),
                sites: ends.iter().filter_map(|end| self.terminals.get(&end[0].1(row)).copied()).collect(),
                laid: RouteKind::Duct,
            });
        }
        cables
    }

    fn splices(&mut self, cables: &FxHashMap<Cow<str>, (usize, u32)>) {
        let table = self.table("t_fibre", "fo");
        let [code, of_cable, in_cable, tube, in_tube] =
            ["code", "cb_code", "nincab", "numtub", "nintub"].map(|name| table.column(name));
        let (mut fibres, mut counts) = (FxHashMap::default(), vec![0; self.records.cables.len()]);
        for row in table.rows(self.records) {
            // Those of a drop are known, and have no cable here.
            let fibre = cables.get(&of_cable(row)).map(|&(cable, tube_size)| {
                let number = |text: Cow<str>| whole(&text).filter(|&number| number > 0);
                let by_tube = number(tube(row)).zip(number(in_tube(row))).filter(|&(_, nth)| nth <= tube_size);
                counts[cable] += 1;
                let by_tube = by_tube.map(|(tube, nth)| (tube - 1).saturating_mul(tube_size).saturating_add(nth));
                (cable, number(in_cable(row)).or(by_tube).unwrap_or(counts[cable]))
            });
            fibres.insert(code(row), fibre);
        }
        let table = self.table("t_position", "ps");
        let (code, sides, function) =
            (table.column("code"), ["1", "2"].map(|name| table.column(name)), table.coded("fonct", "part"));
        for row in table.rows(self.records) {
            let codes = sides.each_ref().map(|side| side(row));
            match codes.each_ref().map(|code| fibres.get(code)) {
                // A fibre that waits, or that ends in a rack.
                _ if codes.iter().any(|code| code.is_empty()) => {}
                [Some(&Some(a)), Some(&Some(b))] => {
                    self.records.splices.push(Splice { fibres: [a, b], is_cut: function(row) != Some("through") });
                }
                [Some(_), Some(_)] => {}
                _ => self
                    .records
                    .unplaced
                    .push((None, format!("The joint {} is left out: t_fibre lacks one of its fibres.", code(row)))),
            }
        }
    }
}
