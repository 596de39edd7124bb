//! Ordinary layers and KML folders. A feature's kind is told by a column, by its folder or by its name.

use std::collections::BTreeMap;

use geo::{Area, Coord};
use rayon::prelude::*;
use spanwright_files::{Codes, Feature, Found, Layer, Parts, Shape};

use super::words::{count, is_foreign, own_label, split, without_tags, words};
use super::{CableLine, DropLine, Records, RouteLine, Site, SiteKind, Tier};
use crate::fibre::RouteKind;

const POINTS: [&str; 8] = ["hub", "cabinet", "closure", "terminal", "chamber", "pole", "splitter", "home"];
const POINT_KINDS: [SiteKind; 8] = {
    use SiteKind::{Cabinet, Chamber, Closure, Home, Hub, Pole, Splitter, Terminal};
    [Hub, Cabinet, Closure, Terminal, Chamber, Pole, Splitter, Home]
};
/// `route` and `cable` are any of their kind. The others of the routes also say how a cable or a drop is laid.
const LINES: [&str; 14] = [
    "drop",
    "buried",
    "cable",
    "feeder",
    "distribution",
    "route",
    "trench",
    "duct",
    "overhead",
    "new",
    "lead_in",
    "gap",
    "crossing",
    "street_crossing",
];
/// The outline of a cabinet or a chamber is smaller than this, in square metres. A larger one is its area.
const LARGEST_ENCLOSURE_M2: f64 = 100.0;

/// A layer, and what its columns and folders say.
struct Sheet<'a> {
    layer: &'a Layer,
    folders: &'a [String],
    parts: Codes<'a>,
    units: Codes<'a>,
    /// The columns that tell a kind, and those of the status, each with its codes.
    kinds: Vec<(usize, Codes<'a>)>,
    statuses: Vec<(usize, Codes<'a>)>,
    columns: BTreeMap<&'static str, Vec<usize>>,
    /// For each folder, its words for points and for lines.
    of_folders: Vec<[Vec<&'a str>; 2]>,
    /// Whether its own folder is named for one kind of thing, and so counts before the names in it.
    is_sorted: bool,
    is_foreign: bool,
}

pub(super) fn read(found: &[Found], records: &mut Records) {
    let maps = found.iter().filter_map(|found| Some((&found.names, found.layer.as_ref().ok()?)));
    let maps: Vec<_> = maps.filter(|(_, layer)| !layer.features.is_empty()).collect();
    let read = |&(folders, layer): &(&Vec<String>, &Layer)| {
        let (sheet, mut own) = (Sheet::new(layer, folders), Records::default());
        let is_map = layer.bounds().is_some();
        let passed_over = (0..layer.features.len()).filter(|&index| !is_map || !sheet.read(index, &mut own)).count();
        (own, (passed_over > 0).then(|| format!("{} ({passed_over})", folders[0])))
    };
    let mut others = Vec::new();
    for (own, passed_over) in maps.par_iter().map(read).collect::<Vec<_>>() {
        records.sites.extend(own.sites);
        records.routes.extend(own.routes);
        records.cables.extend(own.cables);
        records.drops.extend(own.drops);
        records.unplaced.extend(own.unplaced);
        others.extend(passed_over);
    }
    if !others.is_empty() {
        records.notes.push(format!("Taken to be no part of the network: {}.", others.join(", ")));
    }
}

impl<'a> Sheet<'a> {
    fn new(layer: &'a Layer, folders: &'a [String]) -> Self {
        let meaning = |meaning: &str| layer.columns_meaning(meaning, &[]);
        let coded = |columns: Vec<usize>, as_what: &str| {
            columns.into_iter().map(|column| (column, layer.codes(as_what, Some(column)))).collect()
        };
        let mut columns: BTreeMap<_, _> =
            ["label", "size", "spare", "split", "remarks", "existing"].map(|name| (name, meaning(name))).into();
        columns
            .insert("homes", layer.columns_meaning("homes", &["homes", "dwellings", "flats", "households", "demand"]));
        columns.insert(
            "free",
            layer.columns_meaning("duct_cables", &["free_cables", "spare_cables", "free_tubes", "spare_tubes"]),
        );
        let parts = layer.codes("part", None);
        let mut sheet = Self {
            layer,
            folders,
            units: layer.codes("size", None),
            kinds: coded(["part", "kind", "laying"].map(meaning).concat(), "part"),
            statuses: coded(meaning("status"), "status"),
            columns,
            of_folders: folders
                .iter()
                .map(|name| [&POINTS[..], &LINES].map(|wanted| words(name, &parts, wanted)))
                .collect(),
            is_foreign: layer.shape != Shape::Mixed && is_foreign(&folders[0], &parts),
            parts,
            is_sorted: false,
        };
        let points = layer.features.iter().filter(|feature| feature.lines().is_empty());
        let mut named =
            points.filter_map(|feature| words(&sheet.label(feature), &sheet.parts, &POINTS).first().copied());
        let is_mixed = named.next().is_some_and(|first| named.any(|other| other != first));
        sheet.is_sorted = !is_mixed && !folders[0].contains(|letter: char| letter.is_ascii_digit());
        sheet
    }

    fn text(&self, feature: &Feature, meaning: &str) -> Option<String> {
        self.columns[meaning].iter().find_map(|&column| feature.values[column].text()).map(String::from)
    }

    fn label(&self, feature: &Feature) -> String {
        self.text(feature, "label").unwrap_or_default()
    }

    /// What each source calls a feature, the surest first.
    fn told(&self, feature: &Feature, label: &str, is_line: bool) -> Vec<Vec<&'a str>> {
        let wanted = if is_line { &LINES[..] } else { &POINTS };
        let of_column =
            |(column, codes): &(usize, Codes<'a>)| Some(words(&feature.values[*column].text()?, codes, wanted));
        let (named, mut folders) =
            (words(label, &self.parts, wanted), self.of_folders.iter().map(|folder| &folder[usize::from(is_line)]));
        let mut told: Vec<_> = self.kinds.iter().filter_map(of_column).collect();
        let own = (self.layer.shape != Shape::Mixed).then(|| folders.next().cloned()).flatten().unwrap_or_default();
        told.extend(if self.is_sorted && own_label(label).is_none() { [own, named] } else { [named, own] });
        // A folder of all sorts, and those round a folder, speak only if nothing else does.
        if told.iter().all(Vec::is_empty) {
            told.extend(folders.find(|words| !words.is_empty()).cloned());
        }
        told
    }

    /// From a column, or else from the words of its name, its description or its folder.
    fn number(&self, feature: &Feature, meaning: &str, in_words: impl Fn(&str) -> Option<u32>) -> Option<u32> {
        let stated = self.columns[meaning].iter().find_map(|&column| {
            let value = &feature.values[column];
            value.count().ok().flatten().or_else(|| in_words(&value.text()?))
        });
        let remarks = std::iter::once_with(|| Some(without_tags(&self.text(feature, "remarks")?))).flatten();
        let texts = self.text(feature, "label").into_iter().chain(remarks);
        let kinds = self.kinds.iter().filter_map(|(column, _)| feature.values[*column].text()).map(String::from);
        let stated = stated.or_else(|| texts.chain(kinds).find_map(|text| in_words(&text)));
        stated.or_else(|| in_words(&self.folders[0])).filter(|&number| number <= 100_000)
    }

    fn size(&self, feature: &Feature, meaning: &str, units: &[&str]) -> Option<u32> {
        self.number(feature, meaning, |text| count(text, &self.units, units)).filter(|&size| size > 0)
    }

    fn statuses(&self, feature: &Feature) -> impl Iterator<Item = &'a str> {
        self.statuses.iter().filter_map(|(column, codes)| codes.word(&feature.values[*column].text()?))
    }

    fn spare(&self, feature: &Feature) -> Option<u32> {
        self.number(feature, "spare", |text| count(text, &self.units, &["spare"]))
    }

    /// Adds a feature to the records, if only as unplaced. False if it is plainly of something else, as a boundary is.
    fn read(&self, index: usize, records: &mut Records) -> bool {
        let feature = &self.layer.features[index];
        let (label, parts) = (self.label(feature), feature.geometry.as_ref().map(Parts::of).unwrap_or_default());
        let counts = |word: &&str| ["in_force", "planned", "proposed", "construction"].contains(word);
        let gone = self.statuses(feature).find(|word| !counts(word) && !self.layer.keeps_all_rows());
        // A drawing has its layers in a column.
        let mut kinds = self.kinds.iter().filter_map(|(column, codes)| Some((feature.values[*column].text()?, codes)));
        if self.is_foreign || kinds.any(|(text, codes)| !words(&text, codes, &["other"]).is_empty()) {
            return false;
        }
        let why = match (gone, &feature.fault) {
            (Some(word), _) => format!("its status is {word}"),
            (_, Some(fault)) if feature.geometry.is_none() => fault.clone(),
            _ if self.read_lines(feature, &label, &parts, records)
                || self.read_site(feature, &label, &parts, records) =>
            {
                return true;
            }
            _ if !parts.polygons.is_empty() => return false,
            _ => "no column, folder or name says what it is. A profile can".to_owned(),
        };
        let name = if label.is_empty() { String::new() } else { format!(" ({label})") };
        let message = format!("Feature {}{name} of \"{}\" is left out: {why}.", self.layer.row(index), self.folders[0]);
        records.unplaced.push((feature.position(), message));
        true
    }

    fn read_site(&self, feature: &Feature, label: &str, parts: &Parts, records: &mut Records) -> bool {
        let told = self.told(feature, label, false).concat();
        let Some(kind) = told.first().and_then(|word| POINTS.iter().position(|known| known == word)) else {
            return false;
        };
        let kind = POINT_KINDS[kind];
        let is_small = parts.polygons.iter().all(|outline| outline.unsigned_area() < LARGEST_ENCLOSURE_M2);
        let places = match feature.position() {
            _ if !parts.lines.is_empty() => return false,
            Some(at) if parts.points.is_empty() && kind != SiteKind::Home && is_small => vec![at],
            _ => parts.points.clone(),
        };
        let size = match kind {
            SiteKind::Terminal => self.size(feature, "size", &["ports"]),
            SiteKind::Home => self.size(feature, "homes", &["homes"]),
            _ => self.size(feature, "size", &["homes", "ports"]),
        };
        let is_existing =
            self.columns["existing"].iter().any(|&column| feature.values[column].flag() == Ok(Some(true)));
        let (spare, split) = (self.spare(feature), self.number(feature, "split", split).filter(|&outputs| outputs > 0));
        let size = size.or(split.filter(|&outputs| kind == SiteKind::Terminal && outputs > 1));
        let standing = |&at: &Coord| Site { size, spare, split, is_existing, ..Site::new(kind, label.to_owned(), at) };
        records.sites.extend(places.iter().map(standing));
        !places.is_empty()
    }

    fn read_lines(&self, feature: &Feature, label: &str, parts: &Parts, records: &mut Records) -> bool {
        let lines = joined(parts);
        if lines.is_empty() {
            return false;
        }
        let (told, label) = (self.told(feature, label, true), label.to_owned());
        let all = told.concat();
        let has = |word: &str| all.contains(&word);
        let size = || self.size(feature, "size", &["fibres"]);
        // "Feeder duct" is a duct, and "aerial cable" a cable. Words such as "aerial" alone say only how it is laid.
        let is_cable = |words: &Vec<&str>| {
            let head = words.iter().find(|word| ["cable", "route", "trench", "duct"].contains(word));
            let is_cable = words.contains(&"cable") && !words.contains(&"trench");
            head.map(|_| is_cable && (head != Some(&"duct") || size().is_some()))
        };
        let tier = all.iter().find_map(|&word| match word {
            "feeder" => Some(Tier::Feeder),
            "distribution" => Some(Tier::Distribution),
            _ => None,
        });
        let kind = all.iter().find_map(|&word| match word {
            "overhead" => Some(RouteKind::Aerial),
            word => RouteKind::ALL.into_iter().find(|kind| kind.name() == word),
        });
        let is_to_be_dug = has("new") || self.statuses(feature).any(|word| word != "in_force");
        let kind = kind.map(|kind| if kind == RouteKind::Duct && is_to_be_dug { RouteKind::New } else { kind });
        // The surest source that tells a drop from another cable decides.
        let tells = |words: &&Vec<&str>| words.iter().any(|word| ["drop", "feeder", "distribution"].contains(word));
        if told.iter().find(tells).is_some_and(|words| words.contains(&"drop") && !words.contains(&"feeder")) {
            let homes = self.size(feature, "homes", &["homes"]);
            let is_overhead = (has("overhead") || has("buried")).then(|| has("overhead"));
            records.drops.extend(lines.into_iter().map(|line| DropLine {
                label: label.clone(),
                line,
                homes,
                is_overhead,
            }));
            return true;
        }
        // A cable that is said to be laid in a duct is a cable still.
        let by_head = if has("cable") && size().is_some() { Some(true) } else { told.iter().rev().find_map(is_cable) };
        if by_head.unwrap_or_else(|| tier.is_some() || size().is_some()) {
            let (size, spare, laid) = (size(), self.spare(feature), kind.unwrap_or_default());
            let cable = |line| CableLine {
                label: label.clone(),
                tier,
                size,
                spare,
                line,
                is_drawn: true,
                routes: Vec::new(),
                sites: Vec::new(),
                laid,
            };
            records.cables.extend(lines.into_iter().map(cable));
        } else if !all.is_empty() {
            let free = self.columns["free"].iter().find_map(|&column| feature.values[column].count().ok()?);
            // A name that only gives its kind is no label.
            let label = if self.parts.word(&label).is_some() { String::new() } else { label };
            let route = |line| RouteLine { kind: kind.unwrap_or_default(), label: label.clone(), line, free };
            records.routes.extend(lines.into_iter().map(route));
        } else {
            return false;
        }
        true
    }
}

/// The lines of a feature. Parts that follow on each other are one.
pub(super) fn joined(parts: &Parts) -> Vec<Vec<Coord>> {
    let mut lines: Vec<Vec<Coord>> = Vec::new();
    for part in parts.lines.iter().filter(|line| line.0.len() > 1) {
        match lines.last_mut().filter(|line| line.last() == part.0.first()) {
            Some(line) => line.extend(&part.0[1..]),
            None => lines.push(part.0.clone()),
        }
    }
    lines
}
