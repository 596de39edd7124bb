//! The class of each road, in the words of its data set and in ours, which are those of OpenStreetMap.

use spanwright_gis::Layer;

use crate::attribute::{Attribute, Coded};
use crate::{Result, Settings};

const OTHER: &str = "other";

pub(super) struct Class {
    /// As its column has it, in lower case.
    pub(super) word: Option<String>,
    /// Our words for it. A line that osmnx has joined from several has those of all.
    pub(super) kinds: Vec<String>,
}

impl Class {
    /// The word of it that is in a list of classes.
    pub(super) fn among<'a>(&self, classes: &'a [String]) -> Option<&'a String> {
        classes.iter().find(|class| self.word.as_ref() == Some(class) || self.kinds.contains(class))
    }

    /// As [`among`](Self::among), for the kinds that are no roads. A data set's own class "Other" is a road.
    pub(super) fn among_other_lines<'a>(&self, kinds: &'a [String]) -> Option<&'a String> {
        kinds.iter().find(|&kind| (kind != OTHER && self.word.as_ref() == Some(kind)) || self.kinds.contains(kind))
    }
}

pub(super) struct Classes<'a> {
    columns: Vec<Coded<'a>>,
    marks: Vec<Coded<'a>>,
    /// The tag that every road has, if the layer has such tags, and those of other lines.
    tag: Option<Attribute<'a>>,
    other_lines: Vec<Coded<'a>>,
    reference: Attribute<'a>,
}

impl<'a> Classes<'a> {
    pub(super) fn of(layer: &'a Layer, settings: &Settings) -> Result<Self> {
        let columns = Attribute::all(layer, settings, "columns.road_class")?;
        let is_used = |tag: &Attribute| (0..layer.features.len()).any(|row| tag.has(row));
        Ok(Self {
            columns: columns.into_iter().map(|column| column.coded("road_class")).collect(),
            marks: Coded::all(layer, "road_mark"),
            tag: Some(Attribute::first(layer, "road_tag")).filter(is_used),
            other_lines: Coded::all(layer, "other_line"),
            reference: Attribute::first(layer, "reference"),
        })
    }

    pub(super) fn of_road(&self, index: usize) -> Class {
        let stated =
            self.columns.iter().map(|coded| (coded, listed(coded.column, index))).find(|(_, words)| !words.is_empty());
        let (mut kinds, mut first) = (Vec::new(), None);
        if let Some((coded, words)) = stated {
            let own = words.iter().filter(|&word| word != OTHER);
            kinds.extend(own.map(|word| coded.codes.word(word).unwrap_or(word).to_owned()));
            first = words.into_iter().next();
        }
        if let Some(kind) = self.marks.iter().find_map(|mark| mark.word(index)).or_else(|| self.other_line(index)) {
            kinds.insert(0, kind.to_owned());
        }
        Class { word: first, kinds }
    }

    /// Where roads have no tag of their own, such a column may describe a road, so only its known words count.
    fn other_line(&self, index: usize) -> Option<&'a str> {
        if self.tag.is_some_and(|tag| tag.has(index)) {
            return None;
        }
        let tagged =
            |coded: &Coded<'a>| coded.word(index).or((self.tag.is_some() && coded.column.has(index)).then_some(OTHER));
        // In merged layers a road may have its class in another column. The `type` of a relation is no class.
        let is_classed =
            self.columns.iter().any(|coded| coded.column.name() != Some("type") && coded.column.has(index));
        let is_untagged = self.tag.is_some() && self.reference.has(index) && !is_classed;
        self.other_lines.iter().find_map(tagged).or(is_untagged.then_some(OTHER))
    }
}

/// The words of a value in lower case. osmnx writes `['a', 'b']` or `nan`, and GDAL a list as `(2:a,b)`.
pub(super) fn listed(column: Attribute, index: usize) -> Vec<String> {
    let Some(text) = column.word(index).filter(|text| text != "nan") else { return Vec::new() };
    let gdal_list =
        text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.split_once(':')).map(|(_, items)| items);
    let Some(items) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).or(gdal_list) else {
        return vec![text];
    };
    let words = items.split(',').map(|item| item.trim().trim_matches(['\'', '"']));
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}
