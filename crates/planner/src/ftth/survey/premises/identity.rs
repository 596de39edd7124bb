//! Which rows are one premise by what they say: the same id, or the same address and unit.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::prelude::*;
use spanwright_gis::{ColumnKind, Layer};

use super::columns::Columns;
use crate::attribute::{Attribute, Coded};

/// What exports write for a missing id.
const NO_IDS: [&str; 5] = ["0", "-1", "null", "none", "nan"];
/// A column with more rows than this for each of its values holds no ids of premises, whatever its name.
const MOST_FOR_AN_ID: usize = 5;
/// Beside a column of units, only a value as short as this may be a floor or a door.
const LONGEST_DOOR: usize = 4;

/// What one row says of itself, in lower case.
#[derive(Clone, Debug, Default)]
pub(super) struct Identity {
    pub(super) id: Option<String>,
    pub(super) building: Option<String>,
    pub(super) parent: Option<String>,
    /// The number, with the street and the town as far as they are given.
    pub(super) address: Option<String>,
    pub(super) street: Option<String>,
    /// What the flats of one house share, however their addresses go on.
    pub(super) house: String,
    pub(super) unit: Option<String>,
    /// A digest of the land that it is said to lie on.
    pub(super) lot: u64,
    /// A digest of its other values, of which one may tell flats apart.
    pub(super) rest: u64,
    pub(super) is_parent: bool,
    /// Whether it is the best of an address's places.
    pub(super) is_preferred: bool,
}

pub(super) struct Identities {
    pub(super) rows: Vec<Identity>,
    /// Whether one id is one premise even under two addresses, as in a register.
    pub(super) ids_decide: bool,
    /// Whether two ids are two premises even under one address: the user or a profile names their column.
    pub(super) trusts_ids: bool,
    pub(super) keeps_all_rows: bool,
}

impl Identities {
    /// Of the first `count` features.
    pub(super) fn of(layer: &Layer, count: usize, columns: &Columns) -> Self {
        let meaning = |meaning| Attribute::meaning(layer, meaning);
        let found = || meaning("id").into_iter().find(|&column| holds_ids(column, count) && !layer.keeps_all_rows());
        let id = columns.id.first().copied().or_else(found);
        let [building, parent] = ["building_id", "parent_id"].map(|meaning| Attribute::first(layer, meaning));
        let (suffixes, towns, mut units) = (meaning("address_suffix"), meaning("town"), meaning("unit"));
        units.retain(|unit| !columns.counts_homes(*unit) && (0..count).any(|index| unit.has(index)));
        let compared = if meaning("address_tag").is_empty() { compared(layer, !units.is_empty()) } else { Vec::new() };
        let longest = if units.is_empty() { usize::MAX } else { LONGEST_DOOR };
        units.extend(meaning("floor"));
        let lots = meaning("lot");
        let (kinships, positions) = (Coded::all(layer, "kinship"), Coded::all(layer, "position"));
        let of_row = |index: usize| {
            let key = |column: Attribute| column.word(index).filter(|word| !NO_IDS.contains(&word.as_str()));
            let says = |columns: &[Coded], word: &str| columns.iter().any(|coded| coded.word(index) == Some(word));
            let (number, street) = (columns.address(index), columns.street(index));
            // Neighbours may all be at "Main St", "s/n" or "0 Main St".
            let is_one = |text: &&String| is_numbered(text) || columns.is_an_entrance(index);
            let address = number.as_ref().filter(is_one).map(|number| {
                let others = [joined(&suffixes, index), street.clone(), joined(&towns, index)];
                format!("{}|{}", words(number), others.map(|part| words(&part.unwrap_or_default())).join("|"))
            });
            let (street, house) = match street.as_deref().map(words) {
                Some(name) => (name.clone(), name),
                None => street_in(&number.unwrap_or_default()),
            };
            Identity {
                id: id.and_then(key),
                building: key(building),
                parent: key(parent),
                rest: if address.is_some() { digest(&compared, index, longest) } else { 0 },
                address,
                street: Some(street).filter(|name| !name.is_empty()),
                house,
                lot: digest(&lots, index, usize::MAX),
                unit: joined(&units, index),
                is_parent: says(&kinships, "parent"),
                is_preferred: says(&positions, "preferred"),
            }
        };
        Self {
            rows: (0..count).into_par_iter().map(of_row).collect(),
            ids_decide: columns.id.is_empty() && layer.profile_has("id"),
            trusts_ids: !columns.id.is_empty() || layer.profile_has("id"),
            keeps_all_rows: layer.keeps_all_rows(),
        }
    }
}

fn holds_ids(column: Attribute, count: usize) -> bool {
    let ids: Vec<String> = (0..count).filter_map(|index| column.text(index)).collect();
    let distinct = ids.iter().collect::<HashSet<_>>().len();
    distinct > 1 && distinct * MOST_FOR_AN_ID >= ids.len()
}

/// Measures and places differ between the rows of one address, and tell no flats apart. Nor do ids, beside units.
fn compared(layer: &Layer, has_units: bool) -> Vec<Attribute<'_>> {
    let meanings = ["lot", "incidental", "position", "version"]
        .into_iter()
        .chain(["id", "reference"].into_iter().filter(|_| has_units));
    let ignored: Vec<usize> = meanings.flat_map(|meaning| layer.columns_meaning(meaning, &[])).collect();
    let columns = layer
        .columns
        .iter()
        .enumerate()
        .filter(|(at, column)| column.kind != ColumnKind::Real && !ignored.contains(at));
    columns.map(|(_, column)| Attribute::named(layer, &column.name)).collect()
}

/// Of the values that are no longer than some letters.
fn digest(columns: &[Attribute], index: usize, longest: usize) -> u64 {
    let mut hasher = DefaultHasher::new();
    for column in columns {
        column.word(index).filter(|text| text.len() <= longest).map(|text| words(&text)).hash(&mut hasher);
    }
    hasher.finish()
}

/// The values of several columns, each in its place; `None` if all are empty.
fn joined(columns: &[Attribute], index: usize) -> Option<String> {
    let parts = || columns.iter().map(|column| column.word(index).unwrap_or_default()).collect::<Vec<_>>().join("|");
    columns.iter().any(|column| column.has(index)).then(parts)
}

fn words(text: &str) -> String {
    text.split([' ', ',', '.']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn is_numbered(address: &str) -> bool {
    let before_the_town = address.split(',').take(2);
    before_the_town.flat_map(str::chars).any(|letter| letter.is_numeric() && letter != '0')
}

/// The street in a whole address, without numbers and letters (`5th` is a name), and its number with its first word.
/// The name of a flat or a house may stand before it, and the town after it.
fn street_in(address: &str) -> (String, String) {
    let is_name = |word: &&str| word.chars().filter(|letter| letter.is_alphabetic()).count() > 1;
    let parts: Vec<String> = address.split(',').map(words).collect();
    let from = parts.iter().position(|part| part.contains(char::is_numeric)).unwrap_or(parts.len() - 1);
    let names = |part: &String| part.split(' ').filter(is_name).collect::<Vec<_>>().join(" ");
    let street = parts[from..].iter().map(names).find(|name| !name.is_empty());
    let street = street.or_else(|| parts[..from].last().map(names)).unwrap_or_default();
    let number = parts[from].split(' ').find(|word| word.contains(char::is_numeric)).unwrap_or_default();
    let house = format!("{number} {}", street.split(' ').next().unwrap_or_default());
    (street, house)
}
