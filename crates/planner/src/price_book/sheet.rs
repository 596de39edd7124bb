//! The rows of a price book, as people keep it: under a title, with headings between them and notes beside them.

use spanwright_gis::{self as gis, Grid, Source, Value};

use super::items::{self, ITEMS, Item, Variety, plain};
use crate::Result;

#[derive(Clone, Copy)]
enum Field {
    Item,
    Code,
    Description,
    Size,
    Surface,
    RoadClass,
    Unit,
    Material,
    Labour,
    Price,
}

/// The usual headings of each field, parted by commas. A currency may follow one.
const HEADINGS: [&str; 10] = [
    "item,item type,type,kind",
    "code,item code,item no,item number,part no,part number,article,sku,ref",
    "description,item description,name",
    "size,capacity",
    "surface",
    "road class",
    "unit,units,uom,unit of measure",
    "material,materials,material cost,material price,supply",
    "labour,labor,labour cost,labor cost,labour price,labor price,install,installation",
    "price,unit price,rate,unit rate,cost,unit cost,total",
];

/// A row that gives an item its price.
pub(super) struct Line {
    /// Its number, and its sheet if there are several.
    pub(super) row: String,
    pub(super) item: &'static Item,
    /// Its size, surface or road class.
    pub(super) detail: Option<String>,
    pub(super) is_by_class: bool,
    /// Whether its item was told from its description.
    pub(super) is_guessed: bool,
    pub(super) code: Option<String>,
    pub(super) description: Option<String>,
    /// For a metre or a piece.
    pub(super) price: f64,
    pub(super) labour: Option<f64>,
}

pub(super) struct Sheet {
    pub(super) lines: Vec<Line>,
    /// The rows that have a price, and are of nothing that a design uses.
    pub(super) unknown: Vec<String>,
}

impl Line {
    /// Under which the settings' `book` has it.
    pub(super) fn key(&self) -> String {
        self.detail.as_ref().map_or_else(|| self.item.word.to_owned(), |detail| format!("{} {detail}", self.item.word))
    }
}

type Columns = [Option<usize>; HEADINGS.len()];

fn columns(cells: &[String]) -> Option<Columns> {
    let name = |cell: &String| {
        plain(cell.to_lowercase().replace(" per ", "/").split(['(', '[', '/']).next().unwrap_or_default())
    };
    let mut names: Vec<String> = cells.iter().map(name).collect();
    // Beside a quantity, these are of all of it.
    if names.iter().any(|name| ["qty", "quantity"].contains(&&**name)) {
        names.iter_mut().filter(|name| name.starts_with("total") || name.starts_with("cost")).for_each(String::clear);
    }
    let bare =
        |name: &str| name.rsplit_once(' ').filter(|(_, last)| last.len() == 3).map(|(first, _)| first.to_owned());
    let find = |usual: &str| {
        let exactly = usual.split(',').find_map(|heading| names.iter().position(|name| name == heading));
        exactly.or_else(|| {
            usual.split(',').find_map(|heading| names.iter().position(|name| bare(name).as_deref() == Some(heading)))
        })
    };
    let found = HEADINGS.map(find);
    let has = |fields: &[Field]| fields.iter().any(|&field| found[field as usize].is_some());
    (has(&[Field::Item, Field::Description]) && has(&[Field::Material, Field::Labour, Field::Price])).then_some(found)
}

pub(super) fn read(source: &Source, may_be_in_feet: bool) -> Result<Sheet> {
    let grids = gis::read_grids(source, &|cells| columns(cells).is_some())?;
    if grids.is_empty() {
        let cause = "it has no headings `item` or `description`, and `material`, `labour` or `price`";
        return Err(
            gis::Error::input(&source.path, cause, "Start from the file that `spanwright price-book` writes").into()
        );
    }
    let mut sheet = Sheet { lines: Vec::new(), unknown: Vec::new() };
    let headed = grids.iter().filter_map(|grid| Some((grid, columns(&grid.headings)?)));
    for (grid, columns, (line, cells)) in
        headed.flat_map(|(grid, columns)| grid.rows.iter().map(move |row| (grid, columns, row)))
    {
        let number = grid.sheet.as_ref().map_or_else(|| line.to_string(), |sheet| format!("{line} of \"{sheet}\""));
        let row = Row { number: &number, cells, columns: &columns, grid, may_be_in_feet };
        let faulty = |(cause, remedy): Fault| gis::Error::input(&source.path, format!("row {number}: {cause}"), remedy);
        let has_price =
            [Field::Material, Field::Labour, Field::Price].into_iter().any(|field| row.amount_cell(field).is_some());
        match row.item().map_err(faulty)? {
            Some(item) if has_price => sheet.lines.push(row.line(item).map_err(faulty)?),
            // A heading between the rows has no code or unit.
            Some(_) if row.text(Field::Code).or(row.text(Field::Unit)).is_some() => {
                return Err(faulty((
                    "it has no price".to_owned(),
                    "Give one, 0 if it is free, or delete the row".to_owned(),
                ))
                .into());
            }
            None if has_price => sheet.unknown.push(number),
            _ => {}
        }
    }
    Ok(sheet)
}

/// The cause and the remedy.
type Fault = (String, String);

struct Row<'a> {
    number: &'a str,
    cells: &'a [String],
    columns: &'a Columns,
    grid: &'a Grid,
    may_be_in_feet: bool,
}

impl Row<'_> {
    fn text(&self, field: Field) -> Option<String> {
        self.cells.get(self.columns[field as usize]?).filter(|cell| !cell.is_empty()).cloned()
    }

    /// A dash stands for nothing.
    fn amount_cell(&self, field: Field) -> Option<String> {
        self.text(field).filter(|text| !["-", "–"].contains(&&**text))
    }

    /// The column `item` names it by our word, or by a description of its own.
    fn item(&self) -> std::result::Result<Option<&'static Item>, Fault> {
        let (word, description) = (self.text(Field::Item), self.text(Field::Description));
        if let Some(item) = word.as_deref().and_then(items::named) {
            return Ok(Some(item));
        }
        if let Some((word, likely)) =
            word.as_ref().and_then(|word| Some((word, gis::closest(word, ITEMS.iter().map(|item| item.word))?)))
        {
            return Err((format!("\"{word}\" is no item"), format!("Did you mean `{likely}`? If so, use that")));
        }
        Ok(description.iter().chain(&word).find_map(|text| items::described(text)))
    }

    fn line(&self, item: &'static Item) -> std::result::Result<Line, Fault> {
        let amount = |field: Field| {
            let Some(cell) = self.amount_cell(field) else { return Ok(None) };
            let unreadable = |why: String| (why, "Write it like 1234.50".to_owned());
            let cell = self.grid.value(&cell).map_err(unreadable)?;
            let units = if cell.has_unit() { 1.0 } else { self.units(item, field)? };
            match cell.price(item.is_per_metre).map_err(unreadable)?.map(|amount| amount / units) {
                Some(amount) if !(0.0..=1e12).contains(&amount) => {
                    Err((format!("{cell} is no price"), "Give one from 0".to_owned()))
                }
                amount => Ok(amount),
            }
        };
        let (material, labour, whole) = (amount(Field::Material)?, amount(Field::Labour)?, amount(Field::Price)?);
        let parts = material.into_iter().chain(labour).reduce(|a, b| a + b);
        let price = whole.or(parts).unwrap_or_default();
        let is_complete = material.is_some() && labour.is_some();
        if parts.is_some_and(|parts| parts > price + 0.011 || (is_complete && parts < price - 0.011)) {
            return Err((
                "its material and labour do not add up to its price".to_owned(),
                "Correct one of them".to_owned(),
            ));
        }
        let price = if is_complete { parts.unwrap_or(price) } else { price };
        let own_word = self.text(Field::Item).filter(|word| items::named(word).is_none());
        let description = self.text(Field::Description).or(own_word);
        let [surface, class] =
            [Field::Surface, Field::RoadClass].map(|field| self.text(field).map(|word| word.to_lowercase()));
        let is_by_class = class.is_some();
        let detail = match item.variety {
            Variety::ByRoad if surface.is_some() && is_by_class => {
                return Err((
                    "it has both a surface and a road class".to_owned(),
                    "Give each a row of its own".to_owned(),
                ));
            }
            Variety::ByRoad => surface
                .or(class)
                .map(|word| word.replace(' ', "_"))
                .or_else(|| self.surface_in(description.as_deref()?)),
            Variety::Sized(_) => self.size(item, description.as_deref())?.map(|size| size.to_string()),
            Variety::Single => None,
        };
        let labour = labour.or(material.map(|material| price - material));
        Ok(Line {
            row: self.number.to_owned(),
            item,
            detail,
            is_by_class,
            is_guessed: self.text(Field::Item).as_deref().and_then(items::named).is_none(),
            code: self.text(Field::Code),
            description,
            price,
            labour,
        })
    }

    /// The metres or the pieces that an amount is for: by the row's unit, or else by one in the amount's heading.
    fn units(&self, item: &Item, field: Field) -> std::result::Result<f64, Fault> {
        let heading =
            self.columns[field as usize].map(|column| self.grid.headings[column].to_lowercase().replace("per ", "/"));
        let in_heading =
            heading.and_then(|heading| Some(heading.split_once('/')?.1.to_owned())).filter(|_| item.is_per_metre);
        let Some(typed) = self.text(Field::Unit).or(in_heading) else {
            let cause =
                || ("it does not say whether it is for a foot or a metre".to_owned(), "Add a column `unit`".to_owned());
            return if item.is_per_metre && self.may_be_in_feet { Err(cause()) } else { Ok(1.0) };
        };
        let unit = plain(&typed.replace(',', ""));
        let digits: String = unit.chars().filter(char::is_ascii_digit).collect();
        let name =
            unit.trim_start_matches("per ").trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == ' ');
        let count = digits.parse().unwrap_or(1.0_f64).max(1.0);
        let metres = Value::metres_of(name).map(|metres| metres * count);
        match (metres, item.is_per_metre) {
            (Some(metres), true) => Ok(metres),
            (None, false) => Ok(count),
            (None, true) => Err((
                format!("a {} is priced by its length, and \"{typed}\" is none", item.word),
                "Use m, km or ft".to_owned(),
            )),
            (Some(_), false) => {
                Err((format!("a {} is priced by the piece, and not by the {typed}", item.word), "Use each".to_owned()))
            }
        }
    }

    /// Only in a book with no column for it.
    fn surface_in(&self, description: &str) -> Option<String> {
        const SURFACES: [&str; 8] =
            ["asphalt", "concrete", "paving_stones", "sett", "cobblestone", "gravel", "grass", "unpaved"];
        let text = format!(" {} ", plain(description));
        let named = SURFACES.into_iter().find(|surface| text.contains(&format!(" {} ", plain(surface))));
        named.filter(|_| self.columns[Field::Surface as usize].is_none()).map(String::from)
    }

    /// From its column, or else the only number in the description. A splitter's is that after `1:`.
    fn size(&self, item: &Item, description: Option<&str>) -> std::result::Result<Option<u32>, Fault> {
        let stated = self.text(Field::Size);
        let whole = stated.as_deref().map(|size| size.strip_suffix(".0").or(size.strip_suffix(",0")).unwrap_or(size));
        let text = whole.or(description).unwrap_or_default();
        let mut numbers: Vec<u32> =
            text.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect();
        numbers.retain(|&number| item.word != "splitter" || number != 1);
        match numbers[..] {
            [size @ 1..=100_000] if !text.starts_with('-') => Ok(Some(size)),
            [] if item.setting.is_some() && stated.is_none() => Ok(None),
            _ => Err((
                format!("the size of this {} cannot be told from \"{text}\"", item.word),
                "Give it as a number in a column `size`".to_owned(),
            )),
        }
    }
}
