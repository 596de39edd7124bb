//! A company's items and prices, from a spreadsheet into the settings and back.

mod items;
mod sheet;

use std::collections::BTreeMap;

use items::{ITEMS, Item, Variety};
use serde_json::{Value as Json, json};
use sheet::Line;
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{self as gis, Layer, Shape, Source, Value};

use crate::settings::{Book, Units};
use crate::units::FOOT_M;
use crate::{Result, Settings};

/// The most rows that a note lists.
const MOST_LISTED: usize = 12;
/// Those that get a row to fill in, at the usual rate.
const SURFACES: [&str; 3] = ["asphalt", "paving_stones", "gravel"];

impl Settings {
    /// Takes over the prices in a CSV file or a workbook, with its codes and descriptions. Returns notes on what it lacks,
    /// and on the rows that were not used.
    ///
    /// The sizes that it lists of an item replace that item's catalogue.
    pub fn merge_price_book(&mut self, source: &Source) -> Result<Vec<String>> {
        let sheet = sheet::read(source, self.output.units == Units::Imperial)?;
        let guessed = sheet.lines.iter().filter(|line| line.is_guessed);
        let guessed: Vec<String> = guessed.map(|line| format!("{} as {}", line.row, line.key())).collect();
        let lines = joined(sheet.lines).map_err(|cause| gis::Error::input(&source.path, cause, "Keep one of them"))?;
        if lines.is_empty() {
            let remedy = "Start from the file that `spanwright price-book` writes";
            return Err(gis::Error::input(&source.path, "no row prices an item that a design uses", remedy).into());
        }
        let (mut changed, mut prices) = (Self { book: Book::default(), ..self.clone() }, json!({}));
        let usual =
            lines.iter().find(|line| line.key() == "trench").map_or(self.prices.trench_per_m, |line| line.price);
        for line in &lines {
            match (line.item.variety, &line.detail, line.item.setting) {
                (Variety::Sized(table), Some(size), _) => prices[table][size] = line.price.into(),
                (Variety::ByRoad, Some(_), _) if usual == 0.0 => {
                    let cause =
                        format!("row {}: a rate by surface or class needs a usual trench price above 0", line.row);
                    return Err(gis::Error::input(&source.path, cause, "Price a trench with neither").into());
                }
                (Variety::ByRoad, Some(word), _) => {
                    prices[if line.is_by_class { "prices.road_class" } else { "prices.surface" }][word] =
                        (line.price / usual).into();
                }
                (_, _, Some(setting)) => prices[setting] = line.price.into(),
                (_, _, None) => {}
            }
            let (book, key) = (&mut changed.book, line.key());
            book.codes.extend(line.code.clone().map(|code| (key.clone(), code)));
            book.descriptions.extend(line.description.clone().map(|words| (key.clone(), words)));
            let percent = line
                .labour
                .map(|labour| if line.price > 0.0 { (100.0 * labour / line.price).clamp(0.0, 100.0) } else { 0.0 });
            book.labour_percent.extend(percent.map(|percent| (key, percent)));
        }
        changed.merge(&prices).map_err(|error| error.in_file(&source.path))?;
        *self = changed;

        let lacking =
            ITEMS.iter().filter(|item| self.pays_for(item) && lines.iter().all(|line| line.item.word != item.word));
        let lacking: Vec<_> = lacking.map(|item| item.word).collect();
        let mut unused: Vec<String> = sheet.unknown.iter().take(MOST_LISTED).cloned().collect();
        unused.extend(
            (sheet.unknown.len() > MOST_LISTED).then(|| format!("and {} more", sheet.unknown.len() - MOST_LISTED)),
        );
        let notes = [
            (
                "Rows of the price book that are taken by their descriptions, which a column `item` overrides",
                guessed.join(", "),
            ),
            ("Rows of the price book that name no item of a design, and are not used", unused.join(", ")),
            ("Items that the price book lacks, which keep the prices of the settings", lacking.join(", ")),
        ];
        Ok(notes
            .into_iter()
            .filter(|(_, list)| !list.is_empty())
            .map(|(words, list)| format!("{words}: {list}."))
            .collect())
    }

    /// Its prices as the table of a price book. Where no book has been read, the codes and the shares of labour are examples.
    pub fn price_book(&self) -> Layer {
        let columns = [
            ("code", Text),
            ("item", Text),
            ("size", Integer),
            ("surface", Text),
            ("road_class", Text),
            ("description", Text),
            ("unit", Text),
            ("material", Real),
            ("labour", Real),
        ];
        let mut table = Layer::new("prices", Shape::Table, None, &columns);
        let (length, metres) = if self.output.units == Units::Imperial { ("ft", FOOT_M) } else { ("m", 1.0) };
        for item in &ITEMS {
            for (column, detail, price) in self.prices_of(item) {
                let key = [item.word].into_iter().chain(detail.as_deref()).collect::<Vec<_>>().join(" ");
                let (entry, price) =
                    (self.book.entry([key.clone()].into_iter()), price * if item.is_per_metre { metres } else { 1.0 });
                let rounded = |amount: f64| (amount * 1e6).round() / 1e6;
                let labour = rounded(price * entry.labour_percent.unwrap_or(item.labour_percent) / 100.0);
                let title =
                    [item.title].into_iter().chain(detail.as_deref()).collect::<Vec<_>>().join(", ").replace('_', " ");
                let mut values = vec![Value::Null; columns.len()];
                values[0] = entry.code.unwrap_or_else(|| key.to_uppercase().replace([' ', '_'], "-")).into();
                values[1] = item.word.into();
                values[column] =
                    detail.map(|detail| detail.parse::<u32>().map_or_else(|_| Value::from(detail), Value::from)).into();
                values[5] = entry.description.unwrap_or(title).into();
                values[6] = if item.is_per_metre { length } else { "each" }.into();
                (values[7], values[8]) = (rounded(price - labour).into(), labour.into());
                table.push(None, values);
            }
        }
        table
    }

    /// Each with the column of the table that tells it from the others, and what that holds.
    fn prices_of(&self, item: &Item) -> Vec<(usize, Option<String>, f64)> {
        let values = json!(self);
        let at = |key: &str| key.split('.').fold(&values, |group, name| &group[name]);
        let entries = |key: &str| -> Vec<(String, f64)> {
            let entries = at(key).as_object().into_iter().flatten();
            entries.filter_map(|(name, price): (&String, &Json)| Some((name.clone(), price.as_f64()?))).collect()
        };
        let usual = item.setting.and_then(|setting| at(setting).as_f64());
        let mut prices: Vec<_> = usual.map(|price| (2, None, price)).into_iter().collect();
        match item.variety {
            Variety::Single => {}
            Variety::Sized(table) => {
                prices.extend(entries(table).into_iter().map(|(size, price)| (2, Some(size), price)));
            }
            Variety::ByRoad => {
                let mut surfaces = entries("prices.surface");
                if surfaces.is_empty() {
                    surfaces = SURFACES.map(|surface| (surface.to_owned(), 1.0)).into();
                }
                let rates = surfaces
                    .into_iter()
                    .map(|rate| (3, rate))
                    .chain(entries("prices.road_class").into_iter().map(|rate| (4, rate)));
                prices.extend(
                    rates.map(|(column, (word, factor))| (column, Some(word), factor * usual.unwrap_or_default())),
                );
            }
        }
        prices
    }

    /// Whether its price is worth a note if a book lacks it.
    fn pays_for(&self, item: &Item) -> bool {
        let is_of_a_pon = item.setting.is_none_or(|setting| setting.starts_with("pon."));
        (self.is_pon() || !is_of_a_pon)
            && !(self.is_pon() && item.word == "fibre")
            && self.prices_of(item).iter().any(|price| price.2 > 0.0)
    }
}

/// One line for each item and size. Its material and its labour may have a row each.
fn joined(lines: Vec<Line>) -> std::result::Result<Vec<Line>, String> {
    let mut by_key: BTreeMap<(String, bool), Line> = BTreeMap::new();
    for line in lines {
        let Some(first) = by_key.get_mut(&(line.key(), line.is_by_class)) else {
            by_key.insert((line.key(), line.is_by_class), line);
            continue;
        };
        let is_only = |line: &Line, share: f64| line.labour == Some(share * line.price);
        if !((is_only(first, 0.0) && is_only(&line, 1.0)) || (is_only(first, 1.0) && is_only(&line, 0.0))) {
            return Err(format!("rows {} and {} both price the {}", first.row, line.row, line.key().replace('_', " ")));
        }
        (first.price, first.labour) = (first.price + line.price, first.labour.zip(line.labour).map(|(a, b)| a + b));
        first.code =
            first.code.take().into_iter().chain(line.code).reduce(|a, b| if a == b { a } else { format!("{a} + {b}") });
    }
    Ok(by_key.into_values().collect())
}
