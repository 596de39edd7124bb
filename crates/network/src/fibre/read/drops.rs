//! Reading the drops, with the homes of their buildings.

use geo::Coord;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_files::{Layer, Result};

use super::plant::Ids;
use super::{HandEdit, Reader, amount, fault, is_redrawn, lines, mark};
use crate::fibre::{Drop, Kind, Mark};
use crate::plane::{ROUNDING_M, apart};
use crate::{ChangeKind, Row, named, rows};

/// The reason of a premise whose drop someone deleted.
pub const DELETED_DROP: &str = "Its drop was deleted by hand";
/// A drop that names no building leads to the nearest premise within this, in metres, that has none.
const FARTHEST_PREMISE_M: f64 = 50.0;
const MOST_HOMES: u32 = 2_000_000;

/// For each row of `premises`: its id, or a new one if it has none of its own.
pub fn premise_ids(premises: &Layer) -> Vec<u32> {
    let mut last = Row::all(premises).filter_map(|row| row.count("id")).max().unwrap_or(0);
    let mut taken = FxHashSet::default();
    let id = |row: Row| {
        row.count("id").filter(|&id| taken.insert(id)).unwrap_or_else(|| {
            last = last.saturating_add(1);
            last
        })
    };
    Row::all(premises).map(id).collect()
}

impl Reader<'_> {
    /// Returns the drop of each premise id.
    pub(super) fn drops(&mut self, ids: &Ids) -> Result<FxHashMap<u32, usize>> {
        let mut of_premise = FxHashMap::default();
        let Some(premises) = named(self.layers, "premises") else { return Ok(of_premise) };
        let premise_ids = premise_ids(premises);
        let mut waiting: FxHashMap<u32, Row> = premise_ids.iter().copied().zip(Row::all(premises)).collect();
        let named: Vec<_> =
            rows(self.layers, "drops").map(|row| row.count("premise").and_then(|id| waiting.remove(&id))).collect();
        let mut unserved = None;
        for (row, premise) in rows(self.layers, "drops").zip(named) {
            let mut drop = self.drop(row)?;
            let premise = premise.or_else(|| {
                let unserved = unserved.get_or_insert_with(|| places(&waiting));
                let nearest = unserved.nearest_neighbor_iter(drop.wall().into());
                let mut near =
                    nearest.take_while(|place| apart((*place.geom()).into(), drop.wall()) <= FARTHEST_PREMISE_M);
                near.find_map(|place| waiting.remove(&place.data))
            });
            let Some(premise) = premise else {
                let remedy = "Add a point to \"premises\" at its end, or delete it";
                return Err(fault(row, "leads to no building that lacks a drop", remedy));
            };
            drop.premise = premise_ids[premise.index];
            let is_dark = drop.mark.state.is_built()
                && row.count("built_homes") == Some(0)
                && premise.text("status") != "connected";
            if !is_dark {
                read_homes(&mut drop, row, premise)?;
                if let Some(before) = row.count("demand").filter(|&before| before != drop.demand) {
                    let (label, how) =
                        (format!("Building {}", drop.premise), format!("{before} to {} homes", drop.demand));
                    self.edited(("drops", &label), drop.wall(), Some(&how), Mark::default());
                    drop.mark.by_hand = true;
                }
                drop.terminal = ids.index(Kind::Terminal, premise.count("terminal"));
                drop.cabinet = ids.index(Kind::Cabinet, premise.count("cabinet"));
            }
            of_premise.insert(drop.premise, self.found.network.drops.len());
            self.found.network.drops.push(drop);
            self.found.drop_rows.push(row.index);
        }
        for (id, premise) in premise_ids.into_iter().zip(Row::all(premises)).filter(|(id, _)| waiting.contains_key(id))
        {
            let is_news = premise.text("status") == "connected";
            if let Some(at) = premise.position().filter(|_| is_news || premise.text("reason") == DELETED_DROP) {
                self.found.deleted_drops.push((id, at, is_news));
                self.found.is_edited |= is_news;
                let item = ("drops", &*format!("Building {id}"));
                let edit = HandEdit::new(ChangeKind::Removed, item, at, "deleted", Mark::default());
                self.found.edits.extend(is_news.then_some(edit));
            }
        }
        Ok(of_premise)
    }

    /// With no building yet.
    fn drop(&mut self, row: Row) -> Result<Drop> {
        let (mut line, number) = (lines(row)?.concat(), row.count("node"));
        let network = &self.found.network;
        if self.nodes.find(network, number, line[0]).is_none() {
            // It may have been drawn from the house.
            let index = self.nodes.index(network);
            let distance = |at: Coord| index.outward(at, f64::INFINITY).next().map_or(0.0, |foot| foot.distance);
            if distance(line[line.len() - 1]) < distance(line[0]) && is_redrawn(row, self.frame.length(&line)) {
                line.reverse();
            }
        }
        let (node, astray) = self.place(number, line[0]);
        let start = self.found.network.at(node);
        if let Some(at) = astray {
            let label = format!("Drop {}", row.index + 1);
            let message =
                format!("It starts {:.0} m from the nearest trench. Draw it to the trench.", apart(at, start));
            self.violate("off_route", &label, at, message);
        } else if apart(line[0], start) > ROUNDING_M {
            line[0] = start;
        }
        let (length_m, mut mark) = (self.frame.length(&line), mark(row)?);
        mark.by_hand |= is_redrawn(row, length_m);
        if is_redrawn(row, length_m) {
            let label = row.count("premise").map(|id| format!("Building {id}")).unwrap_or_default();
            self.edited(("drops", &label), line[line.len() - 1], row.number("length_m").map(|_| "redrawn"), mark);
        }
        Ok(Drop {
            label: Some(row.text("label").to_owned()).filter(|label| !label.is_empty()),
            node,
            line,
            length_m,
            crossed_m: amount(row, "crossed_m")?.unwrap_or_default(),
            overhead: row.flag("overhead").then(|| row.count("new_poles").unwrap_or(0)),
            through: Some(row.text("through").to_owned()).filter(|word| !word.is_empty()),
            revenue: row.number("revenue"),
            mark,
            ..Drop::default()
        })
    }
}

fn read_homes(drop: &mut Drop, row: Row, premise: Row) -> Result<()> {
    let demand = premise.get("demand").count().ok().filter(|homes| homes.is_none_or(|homes| homes <= MOST_HOMES));
    let wrong = || fault(premise, format_args!("has {} as its `demand`", premise.get("demand")), "Give its homes");
    drop.demand = demand.ok_or_else(wrong)?.unwrap_or(1).max(1);
    drop.businesses = row.count("businesses").unwrap_or(0).min(drop.demand);
    if drop.mark.state.is_built() {
        drop.built_demand = row.count("built_homes").or(row.count("demand")).unwrap_or(drop.demand).min(drop.demand);
    }
    Ok(())
}

fn places(premises: &FxHashMap<u32, Row>) -> RTree<GeomWithData<[f64; 2], u32>> {
    let separate = premises.iter().filter(|(_, premise)| premise.text("status") != "merged");
    let mut placed: Vec<_> =
        separate.filter_map(|(&id, row)| Some(GeomWithData::new(row.position()?.into(), id))).collect();
    placed.sort_by_key(|place| place.data);
    RTree::bulk_load(placed)
}
