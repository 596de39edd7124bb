//! How each layer of a design looks. QGIS, KML, DXF and the report all draw from here.

mod catalogue;

use std::fmt;

use spanwright_files::{Layer, Shape, Value};

pub(crate) use catalogue::CHANGE_LABEL;
use catalogue::{BY_PHASE, CABLES_ON_A_SHEET, CATALOGUE, PLAIN};

/// Red, green and blue as `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour(u32);

impl Colour {
    pub(crate) fn channels(self) -> [u8; 3] {
        let [_, red, green, blue] = self.0.to_be_bytes();
        [red, green, blue]
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{:06x}", self.0)
    }
}

/// A condition on one column.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Filter {
    Is(&'static str, &'static str),
    IsTrue(&'static str),
    Among(&'static str, &'static [&'static str]),
    /// From the first number up to, but not including, the second.
    Within(&'static str, f64, f64),
    /// The remainder when divided by the first number.
    Remainder(&'static str, i64, i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Plain,
    Dashed,
    Square,
    Triangle,
    Diamond,
    Star,
}

/// One entry of a legend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Class {
    pub(crate) label: &'static str,
    /// All must hold. With none, the class takes the features that no other does.
    pub(crate) tests: &'static [Filter],
    pub(crate) colour: Colour,
    /// A line's width or a marker's size, in millimetres.
    pub(crate) size: f64,
    pub(crate) form: Symbol,
    /// Whether it takes only what is built. Such classes come first.
    pub(crate) is_built: bool,
}

pub(crate) struct Label {
    /// A QGIS expression.
    pub(crate) text: &'static str,
    /// It shows at scales larger than 1 to this.
    pub(crate) within_scale: u32,
}

pub(crate) struct Symbology {
    layer: &'static str,
    /// The last takes the rest.
    classes: &'static [Class],
    /// The column that widens a line.
    pub(crate) width_by: Option<&'static str>,
    /// The column that numbers the lines which share a course, to draw them side by side.
    pub(crate) lanes_by: Option<&'static str>,
    pub(crate) label: Option<Label>,
    /// Whether it is drawn when the design opens.
    pub(crate) shown: bool,
}

/// What each tenfold of [`Symbology::width_by`] adds to a line, in millimetres.
pub(crate) const WIDTH_PER_DECADE: f64 = 0.4;

/// How much wider a route is on a plan sheet, in millimetres.
const CASING: f64 = 0.7;

/// A look applied to a layer.
pub(crate) struct Style<'a> {
    layer: &'a Layer,
    pub(crate) symbology: &'static Symbology,
    /// Layers of lower rank are drawn over those of higher.
    pub(crate) rank: usize,
    /// The classes that occur in the layer, and the one for the rest.
    pub(crate) classes: Vec<Class>,
    /// For each feature, the position of its class.
    pub(crate) members: Vec<usize>,
    /// The column that tells built from new, if any feature is drawn as built.
    pub(crate) state_column: Option<&'a str>,
}

impl<'a> Style<'a> {
    pub(crate) fn of(layer: &'a Layer) -> Self {
        let known = CATALOGUE.iter().position(|symbology| symbology.layer == layer.name);
        let rank = known.unwrap_or(CATALOGUE.len()) + if layer.shape == Shape::Table { CATALOGUE.len() } else { 0 };
        Self::new(layer, known.map_or(&PLAIN, |rank| &CATALOGUE[rank]), rank)
    }

    /// Its other symbology, in a design that has phases.
    pub(crate) fn by_phase(&self) -> Option<Self> {
        let is_coloured =
            ["trenches", "drops", "premises", "cables", "cabinet_areas"].contains(&self.layer.name.as_str());
        let symbology = &BY_PHASE[usize::from(self.layer.shape == Shape::Point)];
        is_coloured.then(|| Self::new(self.layer, symbology, self.rank))
    }

    /// Its look on a plan sheet, if that differs.
    pub(crate) fn on_a_sheet(&self) -> Option<Self> {
        match self.layer.name.as_str() {
            "cables" => Some(Self::new(self.layer, &CABLES_ON_A_SHEET, self.rank)),
            "trenches" | "change_lines" => Some(self.widened(CASING)),
            _ => None,
        }
    }

    fn widened(&self, millimetres: f64) -> Self {
        let mut style = Self::new(self.layer, self.symbology, self.rank);
        style.classes.iter_mut().for_each(|class| class.size += millimetres);
        style
    }

    fn new(layer: &'a Layer, symbology: &'static Symbology, rank: usize) -> Self {
        let mut members = vec![usize::MAX; layer.features.len()];
        let (mut classes, state) = (Vec::new(), state_column(layer));
        let is_built = Filter::Is("state", "built");
        for class in symbology.classes.iter().filter(|class| !class.is_built || state.is_some()) {
            let tests = class.tests.iter().map(|&test| (test, layer.find_column(test.column())));
            let tests: Vec<_> = class.is_built.then_some((is_built, state)).into_iter().chain(tests).collect();
            let mut occurs = tests.is_empty();
            for (feature, member) in
                layer.features.iter().zip(&mut members).filter(|(_, member)| **member == usize::MAX)
            {
                let value = |column: Option<usize>| feature.values.get(column?);
                if tests.iter().all(|&(test, column)| value(column).is_some_and(|v| test.holds(v))) {
                    (*member, occurs) = (classes.len(), true);
                }
            }
            classes.extend(occurs.then_some(*class));
        }
        let state = state.filter(|_| classes.iter().any(|class| class.is_built));
        let state_column = state.map(|column| layer.columns[column].name.as_str());
        Self { layer, symbology, rank, classes, members, state_column }
    }

    pub(crate) fn has_built(&self) -> bool {
        self.state_column.is_some()
    }

    /// The size of each feature's symbol, in millimetres.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = f64> {
        let column = self.symbology.width_by.and_then(|name| self.layer.find_column(name));
        self.layer.features.iter().zip(&self.members).map(move |(feature, &class)| {
            let load = column.and_then(|column| feature.values.get(column)?.number().ok()?).unwrap_or(1.0);
            self.classes[class].size + WIDTH_PER_DECADE * load.max(1.0).log10()
        })
    }
}

/// Among a sensor network's nodes, a user's own `state` keeps its name, and ours comes after it as `node_state`.
fn state_column(layer: &Layer) -> Option<usize> {
    layer.columns.iter().rposition(|column| column.name.trim_start_matches("node_") == "state")
}

impl Filter {
    fn column(self) -> &'static str {
        let (Self::Is(column, _)
        | Self::IsTrue(column)
        | Self::Among(column, _)
        | Self::Within(column, ..)
        | Self::Remainder(column, ..)) = self;
        column
    }

    fn holds(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Is(_, wanted), Value::Text(text)) => text == wanted,
            (Self::IsTrue(_), Value::Boolean(flag)) => *flag,
            (Self::Among(_, wanted), Value::Text(text)) => wanted.contains(&text.as_str()),
            (Self::Within(_, from, to), Value::Real(number)) => (from..to).contains(number),
            (Self::Within(_, from, to), Value::Integer(number)) => (from..to).contains(&(*number as f64)),
            (Self::Remainder(_, divisor, remainder), Value::Integer(number)) => number % divisor == remainder,
            _ => false,
        }
    }
}
