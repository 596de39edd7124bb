//! The layers of a PON's equipment and fibres.

use std::collections::BTreeMap;

use spanwright_gis::ColumnKind::{Boolean, Integer, Real, Text};
use spanwright_gis::{ColumnKind, Crs, Layer, Shape, Value};

use crate::ftth::model::{Ground, Model};
use crate::ftth::network::Tree;
use crate::ftth::network::plant::{End, Schedule, Source};

pub(super) struct PlantView<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) tree: &'a Tree,
    pub(super) schedule: &'a Schedule<'a>,
    pub(super) crs: &'a Crs,
}

impl PlantView<'_> {
    pub(super) fn layers(&self) -> [Layer; 7] {
        [
            self.cabinets(),
            self.cables(),
            self.terminals(),
            self.closures(),
            self.chambers(),
            self.splitters(),
            self.connections(),
        ]
    }

    /// A layer of points. Each row is a node and its own values, which come between `node` and `label`.
    fn standing<const N: usize>(
        &self,
        name: &str,
        columns: [(&str, ColumnKind); N],
        labels: &[String],
        rows: impl Iterator<Item = (u32, [Value; N])>,
    ) -> Layer {
        let columns = [&[("id", Integer), ("node", Integer)], &columns[..], &[("label", Text)]].concat();
        let mut layer = Layer::new(name, Shape::Point, Some(self.crs.clone()), &columns);
        for ((id, (node, values)), label) in (1_u32..).zip(rows).zip(labels) {
            let values = [id.into(), (node + 1).into()].into_iter().chain(values).chain([label.as_str().into()]);
            layer.push(Some(super::point(self.model.town, node)), values.collect());
        }
        layer
    }

    fn cabinets(&self) -> Layer {
        let [demand, capacity, splitters, split, hub] =
            ["demand", "capacity", "splitters", "split", "hub"].map(|name| (name, Integer));
        let rows = self.schedule.plant.cabinets.iter().map(|cabinet| {
            let hub = self.model.town.hubs[self.tree.place(cabinet.node).hub as usize].id() as u32;
            let numbers = [cabinet.demand, cabinet.capacity(self.model), cabinet.splitters, cabinet.split, hub];
            let [demand, capacity, splitters, split, hub] = numbers.map(Value::from);
            (cabinet.node, [demand, capacity, splitters, split, hub, cabinet.existing.is_some().into()])
        });
        let columns = [demand, capacity, splitters, split, hub, ("existing", Boolean)];
        self.standing("cabinets", columns, &self.schedule.labels.cabinets, rows)
    }

    fn terminals(&self) -> Layer {
        let columns =
            [("cabinet", Integer), ("ports", Integer), ("used", Integer), ("splitters", Integer), ("mount", Text)];
        let rows = self.schedule.plant.terminals.iter().map(|terminal| {
            let ports = self.model.catalogues.terminals.capacity(terminal.used);
            let mount = if terminal.is_own { "building" } else { self.mount(terminal.node) };
            let values = [
                (terminal.cabinet + 1).into(),
                ports.into(),
                terminal.used.into(),
                terminal.splitters().into(),
                mount.into(),
            ];
            (terminal.node, values)
        });
        self.standing("terminals", columns, &self.schedule.labels.terminals, rows)
    }

    fn closures(&self) -> Layer {
        let mut splices: BTreeMap<u32, u32> = BTreeMap::new();
        for cable in self.schedule.plant.cables.iter().filter(|cable| cable.parent.is_some()) {
            *splices.entry(cable.nodes[0]).or_default() += cable.used();
        }
        let rows = self.schedule.plant.closures.iter();
        let rows = rows.map(|&node| (node, [splices.get(&node).copied().into(), self.mount(node).into()]));
        self.standing("closures", [("splices", Integer), ("mount", Text)], &self.schedule.labels.closures, rows)
    }

    fn chambers(&self) -> Layer {
        let rows = self.schedule.plant.chambers.iter();
        let rows = rows.map(|chamber| (chamber.node, [chamber.purpose.into(), chamber.is_existing.into()]));
        self.standing("chambers", [("purpose", Text), ("existing", Boolean)], &self.schedule.labels.chambers, rows)
    }

    fn mount(&self, node: u32) -> &'static str {
        match self.model.town.sites.ground(node) {
            Ground::Pole => "pole",
            Ground::Hub => "hub",
            _ => "chamber",
        }
    }

    fn cables(&self) -> Layer {
        let columns = [
            ("id", Integer),
            ("tier", Text),
            ("size", Integer),
            ("used", Integer),
            ("length_m", Real),
            ("label", Text),
            ("from_node", Integer),
            ("to_node", Integer),
            ("laid_m", Real),
            ("cabinet", Integer),
        ];
        let mut layer = Layer::new("cables", Shape::Line, Some(self.crs.clone()), &columns);
        for ((id, cable), label) in (1_u32..).zip(&self.schedule.plant.cables).zip(&self.schedule.labels.cables) {
            let cabinet = if let Source::Cabinet(index) = cable.source { Some(index + 1) } else { None };
            let values = vec![
                id.into(),
                cable.source.tier().into(),
                cable.size.into(),
                cable.used().into(),
                cable.metres.into(),
                label.as_str().into(),
                (cable.ends()[0] + 1).into(),
                (cable.ends()[1] + 1).into(),
                cable.laid_m.into(),
                cabinet.into(),
            ];
            layer.push(Some(super::line(self.model.town, &cable.nodes)), values);
        }
        layer
    }

    fn splitters(&self) -> Layer {
        let columns = [("id", Integer), ("node", Integer), ("outputs", Integer), ("loss_db", Real), ("label", Text)];
        let mut layer = Layer::new("splitters", Shape::Table, None, &columns);
        for (id, splitter) in (1_u32..).zip(&self.schedule.wiring.splitters) {
            let loss_db = self.model.settings.pon.splitter_loss(splitter.outputs);
            let label = splitter.label.as_str();
            layer.push(
                None,
                vec![id.into(), (splitter.node + 1).into(), splitter.outputs.into(), loss_db.into(), label.into()],
            );
        }
        layer
    }

    fn connections(&self) -> Layer {
        let columns = [
            ("node", Integer),
            ("from_kind", Text),
            ("from_id", Integer),
            ("from_port", Integer),
            ("to_kind", Text),
            ("to_id", Integer),
            ("to_port", Integer),
            ("joint", Text),
            ("attenuator_db", Real),
            ("loss_db", Real),
        ];
        let end = |end: End| {
            let (kind, id, port) = match end {
                End::Hub { hub, port } => ("hub", self.model.town.hubs[hub].id(), port),
                End::Cable { cable, fibre } => ("cable", cable + 1, fibre),
                End::Splitter { splitter, port } => ("splitter", splitter + 1, port),
                End::Premise { customer, home } => ("premise", self.model.customers[customer].premise + 1, home),
            };
            [kind.into(), id.into(), port.into()]
        };
        let mut layer = Layer::new("connections", Shape::Table, None, &columns);
        for (joint, &loss_db) in self.schedule.wiring.joints.iter().zip(&self.schedule.losses_db) {
            let how = [
                if joint.is_splice { "splice" } else { "connector" }.into(),
                Some(joint.attenuator_db).filter(|&db| db > 0.0).into(),
                loss_db.into(),
            ];
            layer.push(
                None,
                [Value::from(joint.node + 1)]
                    .into_iter()
                    .chain(end(joint.from))
                    .chain(end(joint.to))
                    .chain(how)
                    .collect(),
            );
        }
        layer
    }
}
