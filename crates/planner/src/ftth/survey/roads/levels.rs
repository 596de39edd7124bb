//! The ways in which data says that a road is above or below the ground.

use spanwright_gis::{Feature, Layer, Value};

use super::classes::listed;
use super::rules::rules;
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::streets::{Course, Span};

/// Tunnels may have the level -11. A number beyond that is no level.
const HIGHEST_LEVEL: f64 = 11.0;
/// Roads that cross with less than this between them, in metres, meet. Levels are scaled to it.
const HEADROOM_M: f32 = 3.0;

pub(in crate::ftth::survey) struct Levels<'a> {
    layer: Attribute<'a>,
    bridge: Attribute<'a>,
    tunnel: Attribute<'a>,
    structure: Attribute<'a>,
}

impl<'a> Levels<'a> {
    pub(in crate::ftth::survey) fn of(roads: &'a Layer) -> Self {
        let [layer, bridge, tunnel, structure] =
            ["level", "bridge", "tunnel", "structure"].map(|meaning| Attribute::first(roads, meaning));
        Self { layer, bridge, tunnel, structure }
    }

    pub(in crate::ftth::survey) fn is_bridge_or_tunnel(&self, index: usize) -> bool {
        is_set(self.bridge, index) || is_set(self.tunnel, index)
    }

    pub(in crate::ftth::survey) fn of_road(&self, index: usize, issues: &mut Issues) -> i8 {
        // In CAD files and merged layers, `layer` holds a name, which says nothing of height.
        let layer = self.layer.read(index, issues, |_| match listed(self.layer, index).into_iter().next() {
            Some(text) if !text.contains(char::is_alphabetic) => Value::from(text).number(),
            _ => Ok(None),
        });
        let structure = self.structure.word(index).unwrap_or_default();
        let is = |column, word| i8::from(is_set(column, index) || structure.contains(word));
        match layer.filter(|level| level.abs() <= HIGHEST_LEVEL).map(|level| level as i8) {
            Some(level) if level != 0 => level,
            _ => is(self.bridge, "bridge") - is(self.tunnel, "tunnel"),
        }
    }
}

fn is_set(column: Attribute, index: usize) -> bool {
    let on_the_ground = ["no", "n", "false", "f", "0", "none", "null", "nan", "building_passage"];
    listed(column, index).iter().any(|word| !on_the_ground.contains(&word.as_str()))
}

/// What says that the level changes along a road.
pub(super) struct Gradients<'a> {
    flags: Attribute<'a>,
    level_rules: Attribute<'a>,
    /// In data that splits roads even where they do not meet.
    end_levels: Option<[Attribute<'a>; 2]>,
    /// In data that splits roads wherever they do meet.
    end_nodes: Option<[Attribute<'a>; 2]>,
    /// Turns a Z into a height in units of the headroom.
    z_scale: f32,
}

impl<'a> Gradients<'a> {
    pub(super) fn of(layer: &'a Layer) -> Self {
        let pair = |meanings: [&str; 2]| {
            Some(meanings.map(|meaning| Attribute::first(layer, meaning)))
                .filter(|pair| pair.iter().all(|column| column.name().is_some()))
        };
        // A Z of 0, 1 and 2 counts levels, not metres.
        let mut heights = layer.features.iter().flat_map(|feature| &feature.heights);
        let counts_levels = heights.all(|z| z.fract() == 0.0 && z.abs() < HEADROOM_M);
        Self {
            flags: Attribute::first(layer, "road_flags"),
            level_rules: Attribute::first(layer, "level_rules"),
            end_levels: pair(["start_level", "end_level"]),
            end_nodes: pair(["start_node", "end_node"]),
            z_scale: if counts_levels { 1.0 } else { 1.0 / HEADROOM_M },
        }
    }

    /// The parts of a road that Overture puts on another level, or that are not there to be dug. The last one wins.
    pub(super) fn spans(&self, index: usize) -> Vec<Span> {
        let [flags, levels] = [self.flags, self.level_rules].map(|column| column.word(index).unwrap_or_default());
        let by_flag = rules(&flags)
            .map(|rule| (rule.between(), i8::from(rule.has("is_bridge")) - i8::from(rule.has("is_tunnel"))));
        let by_number =
            rules(&levels).filter_map(|rule| Some((rule.between(), rule.value()?.parse::<f64>().ok()? as i8)));
        let raised = by_flag
            .chain(by_number)
            .filter(|&(_, level)| level != 0)
            .map(|(shares, level)| Span { shares, level: Some(level) });
        let gone = rules(&flags).filter(|rule| rule.has("is_abandoned") || rule.has("is_indoor"));
        raised.chain(gone.map(|rule| Span { shares: rule.between(), level: None })).collect()
    }

    /// Each line of a road.
    pub(super) fn courses(&self, feature: &'a Feature, index: usize, level: i8) -> Vec<Course<'a>> {
        let end_level = |column: Attribute| column.word(index)?.parse::<f32>().ok().filter(|level| level.abs() < 50.0);
        let ends = self.end_levels.and_then(|[from, to]| Some([end_level(from)?, end_level(to)?]));
        let ends_at_junctions = self.end_nodes.is_some_and(|ends| ends.iter().all(|column| column.has(index)));
        let mut z = feature.heights.iter().map(|z| z * self.z_scale);
        let course = |line: &'a geo::LineString| {
            let last = line.0.len().saturating_sub(1).max(1) as f32;
            let heights = match ends {
                Some([from, to]) => (0..line.0.len()).map(|vertex| from + (to - from) * vertex as f32 / last).collect(),
                None => z.by_ref().take(line.0.len()).collect(),
            };
            Course { points: (&line.0[..]).into(), road: index as u32, level, heights, ends_at_junctions }
        };
        feature.lines().into_iter().map(course).collect()
    }
}
