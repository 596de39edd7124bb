//! A layer's spatial index, packed by sort-tile-recursive and stored straight into the tables of SQLite's R-tree.

use geo::Rect;
use rayon::prelude::*;
use rusqlite::{Connection, Result, params};

use super::{quoted, rows};

const ROOT: i64 = 1;
const NODE_HEADER_BYTES: usize = 4;
const CELL_BYTES: usize = 24;

/// A feature or a node, with its box as min x, max x, min y, max y.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    id: i64,
    edges: [f32; 4],
}

impl Cell {
    /// The box is rounded outward to single precision.
    pub(super) fn new(id: i64, bounds: Rect) -> Self {
        let down = |edge: f64| if f64::from(edge as f32) > edge { (edge as f32).next_down() } else { edge as f32 };
        let up = |edge: f64| -down(-edge);
        Self { id, edges: [down(bounds.min().x), up(bounds.max().x), down(bounds.min().y), up(bounds.max().y)] }
    }

    fn around(id: i64, cells: &[Self]) -> Self {
        let empty = [f32::INFINITY, f32::NEG_INFINITY, f32::INFINITY, f32::NEG_INFINITY];
        let widen = |a: [f32; 4], b: [f32; 4]| [a[0].min(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].max(b[3])];
        Self { id, edges: cells.iter().map(|cell| cell.edges).fold(empty, widen) }
    }
}

pub(super) fn write(database: &Connection, table: &str, key: &str, geometry: &str, cells: Vec<Cell>) -> Result<()> {
    let name = format!("rtree_{table}_{geometry}");
    database.execute(&format!("CREATE VIRTUAL TABLE {} USING rtree(id, minx, maxx, miny, maxy)", quoted(&name)), [])?;
    pack(database, &name, cells)?;
    database.execute(
        "INSERT INTO gpkg_extensions VALUES \
         (?, ?, 'gpkg_rtree_index', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only')",
        [table, geometry],
    )?;
    add_triggers(database, &name, table, key, geometry)
}

fn pack(database: &Connection, name: &str, mut cells: Vec<Cell>) -> Result<()> {
    let shadow = |suffix: &str| quoted(&format!("{name}_{suffix}"));
    let root_size = format!("SELECT length(data) FROM {}", shadow("node"));
    let node_bytes = database.query_row(&root_size, [], |row| row.get::<_, u32>(0))? as usize;
    let capacity = (node_bytes - NODE_HEADER_BYTES) / CELL_BYTES;
    let mut store_node = database.prepare(&format!("INSERT OR REPLACE INTO {} VALUES (?, ?)", shadow("node")))?;
    let mut last_node = ROOT;
    for depth in 0_u16.. {
        let is_root = cells.len() <= capacity;
        tile(&mut cells, capacity);
        let (mut nodes, mut owners) = (Vec::new(), Vec::with_capacity(cells.len()));
        for members in cells.chunks(capacity) {
            last_node += 1;
            let id = if is_root { ROOT } else { last_node };
            store_node.execute(params![id, encode(members, if is_root { depth } else { 0 }, node_bytes)])?;
            owners.extend(members.iter().map(|member| (member.id, id)));
            nodes.push(Cell::around(id, members));
        }
        // In order, each row is an append.
        owners.sort_unstable();
        let owner_table = shadow(if depth == 0 { "rowid" } else { "parent" });
        rows::insert(database, &owner_table, 2, owners.into_iter(), |insert, first, (member, owner)| {
            insert.raw_bind_parameter(first, member)?;
            insert.raw_bind_parameter(first + 1, owner)
        })?;
        if is_root {
            break;
        }
        cells = nodes;
    }
    Ok(())
}

/// Orders the cells into vertical strips, each from south to north, so that each run of `capacity` is compact.
fn tile(cells: &mut [Cell], capacity: usize) {
    let by = |axis: usize| {
        move |a: &Cell, b: &Cell| (a.edges[axis] + a.edges[axis + 1]).total_cmp(&(b.edges[axis] + b.edges[axis + 1]))
    };
    cells.par_sort_by(by(0));
    let nodes_in_strip = cells.len().div_ceil(capacity).isqrt() + 1;
    cells.par_chunks_mut(nodes_in_strip * capacity).for_each(|strip| strip.sort_unstable_by(by(2)));
}

fn encode(cells: &[Cell], depth: u16, size: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(size);
    bytes.extend(depth.to_be_bytes());
    bytes.extend((cells.len() as u16).to_be_bytes());
    for cell in cells {
        bytes.extend(cell.id.to_be_bytes());
        bytes.extend(cell.edges.iter().flat_map(|edge| edge.to_be_bytes()));
    }
    bytes.resize(size, 0);
    bytes
}

/// The six triggers by which the standard keeps the index true when the layer is edited.
fn add_triggers(database: &Connection, name: &str, table: &str, key: &str, geometry: &str) -> Result<()> {
    let (index, table, new) = (quoted(name), quoted(table), format!("NEW.{geometry}"));
    let (placed, unplaced) =
        (format!("({new} NOTNULL AND NOT ST_IsEmpty({new}))"), format!("({new} ISNULL OR ST_IsEmpty({new}))"));
    let (same, renumbered) = (format!("OLD.{key} = NEW.{key}"), format!("OLD.{key} != NEW.{key}"));
    let store = format!(
        "INSERT OR REPLACE INTO {index} VALUES (NEW.{key}, ST_MinX({new}), ST_MaxX({new}), ST_MinY({new}), ST_MaxY({new}));"
    );
    let forget = format!("DELETE FROM {index} WHERE id = OLD.{key};");
    let forget_both = format!("DELETE FROM {index} WHERE id IN (OLD.{key}, NEW.{key});");
    let moved = format!("UPDATE OF {geometry}");
    for (suffix, event, condition, action) in [
        ("insert", "INSERT", placed.clone(), store.clone()),
        ("update1", &moved, format!("{same} AND {placed}"), store.clone()),
        ("update2", &moved, format!("{same} AND {unplaced}"), forget.clone()),
        ("update3", "UPDATE", format!("{renumbered} AND {placed}"), format!("{forget} {store}")),
        ("update4", "UPDATE", format!("{renumbered} AND {unplaced}"), forget_both),
        ("delete", "DELETE", format!("OLD.{geometry} NOTNULL"), forget),
    ] {
        let trigger = quoted(&format!("{name}_{suffix}"));
        database.execute(
            &format!("CREATE TRIGGER {trigger} AFTER {event} ON {table} WHEN {condition} BEGIN {action} END"),
            [],
        )?;
    }
    Ok(())
}
