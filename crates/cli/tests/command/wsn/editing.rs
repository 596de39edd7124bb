//! A chain of two relays, and editing its GeoPackage as a GIS would.

use rusqlite::Connection;
use serde_json::Value;

use super::Job;

/// The options of [`Job::chain`].
pub(super) const CHAIN: &str = "--candidates c.csv";

impl Job {
    /// `old.gpkg` has S001 (id 1) at 420, R002 (4) at 280, R001 (3) at 140 and G01 (2) at 0. Each relay costs 250.
    /// Beside R002 is a site for 260, and there is one more at 560.
    pub(super) fn chain() -> Self {
        let job = Self::with(&[("s.csv", "x,y 420,0"), ("c.csv", "x,y,price 140,0, 280,0, 280,30,260 560,0,")]);
        crate::support::Run::text(&mut job.local(&format!("{CHAIN} --out old.gpkg")));
        job
    }

    /// Runs SQL on `old.gpkg`.
    pub(super) fn edit(&self, sql: &str) {
        let file = Connection::open(self.0.path().join("old.gpkg")).unwrap();
        // Those of the spatial index call functions that only GDAL has.
        let mut triggers = file.prepare("select name from sqlite_master where type = 'trigger'").unwrap();
        let names: Vec<String> = triggers.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect();
        for name in names {
            file.execute_batch(&format!("drop trigger \"{name}\"")).unwrap();
        }
        file.execute_batch(sql).unwrap();
    }

    /// The label, state and place of each node of the written design that has this role.
    pub(super) fn nodes(&self, role: &str) -> Vec<String> {
        let layer = crate::support::layer(&self.0.path().join("design.gpkg"), "nodes");
        let [roles, labels, states] = ["role", "label", "state"].map(|column| self.texts("nodes", column));
        let describe = |row: usize| {
            let at = layer.features[row].position().unwrap();
            format!("{} {} {},{}", labels[row], states[row], at.x, at.y)
        };
        let mut nodes: Vec<String> = (0..roles.len()).filter(|&row| roles[row] == role).map(describe).collect();
        nodes.sort();
        nodes
    }

    /// The kind, label and cost of each change of the written design.
    pub(super) fn changes(&self) -> Vec<String> {
        let [kinds, labels, costs] = ["change", "label", "cost"].map(|column| self.texts("changes", column));
        (0..kinds.len()).map(|row| format!("{} {} {}", kinds[row], labels[row], costs[row])).collect()
    }
}

/// A point, or a line through several, as a GeoPackage's geometry in SQL.
pub(super) fn shape(points: &[[f64; 2]]) -> String {
    let mut bytes = b"GP\0\x01\0\0\0\0\x01".to_vec();
    let header = if points.len() == 1 { vec![1] } else { vec![2, points.len() as u32] };
    bytes.extend(header.into_iter().flat_map(u32::to_le_bytes));
    bytes.extend(points.iter().flatten().flat_map(|along| along.to_le_bytes()));
    let digits: Vec<String> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    format!("x'{}'", digits.concat())
}

pub(super) fn total(summary: &Value) -> f64 {
    summary["cost"]["total"].as_f64().unwrap()
}
