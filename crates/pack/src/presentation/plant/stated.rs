//! The figures that a design's layers state beside its network. They depend on settings, so the pack takes them as given.

use spanwright_files::Layer;
use spanwright_network::fibre::{End, Joint, Kind, Network, Owner};
use spanwright_network::{Row, rows};

/// In the order of the network's own lists.
pub(crate) struct Stated {
    pub(crate) hubs: Vec<Site>,
    /// Chambers come last, and are not among them.
    pub(crate) equipment: Vec<Housing>,
    pub(crate) cables: Vec<Laying>,
    pub(crate) joints: Vec<Light>,
    /// The listed joints that the network lacks, as they name something that is not in the design.
    pub(crate) stray_joints: usize,
}

pub(crate) struct Site {
    pub(crate) node: u32,
    pub(crate) phase: Option<u32>,
}

pub(crate) struct Housing {
    /// Its row in its layer, from 0.
    pub(crate) row: usize,
    pub(crate) id: u32,
    pub(crate) node: u32,
    /// A cabinet's homes, or a terminal's ports in use.
    pub(crate) used: u32,
    pub(crate) splitters: u32,
    pub(crate) mount: String,
}

pub(crate) struct Laying {
    /// The numbers of its nodes.
    pub(crate) ends: [u32; 2],
    /// The lit fibres.
    pub(crate) used: u32,
    pub(crate) length_m: f64,
    pub(crate) laid_m: f64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Light {
    pub(crate) loss_db: Option<f64>,
    /// Whether the joint is made, but leads to no home.
    pub(crate) is_spare: bool,
}

impl Stated {
    pub(super) fn of(network: &Network, layers: &[Layer]) -> Self {
        let housing = |row: Row| Housing {
            row: row.index,
            id: row.whole("id"),
            node: row.whole("node"),
            used: row.count("used").unwrap_or_else(|| row.whole("demand")),
            splitters: row.whole("splitters"),
            mount: row.text("mount").to_owned(),
        };
        let laying = |row: Row| Laying {
            ends: ["from_node", "to_node"].map(|column| row.whole(column)),
            used: row.whole("used"),
            length_m: row.number("length_m").unwrap_or_default(),
            laid_m: row.number("laid_m").unwrap_or_default(),
        };
        let housings = [Kind::Cabinet, Kind::Closure, Kind::Terminal].map(|kind| rows(layers, kind.layer()));
        let (joints, stray_joints) = lights(network, layers);
        Self {
            hubs: rows(layers, "hubs").map(|row| Site { node: row.whole("node"), phase: row.count("phase") }).collect(),
            equipment: housings.into_iter().flatten().map(housing).collect(),
            cables: rows(layers, "cables").map(laying).collect(),
            joints,
            stray_joints,
        }
    }
}

/// For each joint, and the number of rows that are no joint. The reader keeps the order of the rows.
fn lights(network: &Network, layers: &[Layer]) -> (Vec<Light>, usize) {
    let listed = || rows(layers, "connections").chain(rows(layers, "spare_connections"));
    let strays = listed().count().saturating_sub(network.joints.len());
    let cable_ids: Vec<u32> = rows(layers, "cables").map(|row| row.whole("id")).collect();
    let is_end = |row: Row, [kind, id, port]: [&str; 3], end: End| {
        let (own_kind, own_id) = match end.owner {
            Owner::Hub(index) => ("hub", Some(network.hubs[index].id)),
            Owner::Cable(index) => ("cable", Some(cable_ids[index])),
            Owner::Splitter(_) => ("splitter", None),
            Owner::Drop(index) => ("premise", Some(network.drops[index].premise)),
        };
        row.text(kind) == own_kind && row.whole(port) == end.port && own_id.is_none_or(|own| own == row.whole(id))
    };
    let is_row_of = |row: Row, joint: &Joint| {
        is_end(row, ["from_kind", "from_id", "from_port"], joint.from)
            && is_end(row, ["to_kind", "to_id", "to_port"], joint.to)
    };
    let mut waiting = listed();
    let light = |joint: &Joint| {
        let row = waiting.find(|&row| strays == 0 || is_row_of(row, joint));
        row.map(|row| Light { loss_db: row.number("loss_db"), is_spare: row.layer.name != "connections" })
    };
    (network.joints.iter().map(light).map(Option::unwrap_or_default).collect(), strays)
}
