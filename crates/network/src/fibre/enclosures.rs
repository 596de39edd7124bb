//! The enclosure in which each joint is made.

use rustc_hash::FxHashMap;

use super::{Joint, Kind, Network, Owner};

pub struct Enclosures<'a> {
    network: &'a Network,
    /// The closure at each node, or else a cabinet, or else a terminal of someone else's.
    joining: FxHashMap<usize, usize>,
}

impl<'a> Enclosures<'a> {
    pub fn of(network: &'a Network) -> Self {
        let received = network.of_kind(Kind::Terminal).filter(|(_, item)| item.mark.origin.is_received());
        let housings = received.chain(network.of_kind(Kind::Cabinet)).chain(network.of_kind(Kind::Closure));
        Self { network, joining: housings.map(|(index, item)| (item.node, index)).collect() }
    }

    /// `None` for a joint in a hub, or in nothing.
    pub fn holding(&self, joint: &Joint) -> Option<usize> {
        let network = self.network;
        match (joint.from.owner, joint.to.owner) {
            (_, Owner::Drop(drop)) => network.drops[drop].terminal,
            (_, Owner::Splitter(index)) | (Owner::Splitter(index), _) => Some(network.splitters[index].housing),
            (Owner::Hub(_), _) | (_, Owner::Hub(_)) => None,
            (_, Owner::Cable(cable)) => {
                let own =
                    network.cables[cable].cabinet.filter(|&cabinet| network.equipment[cabinet].node == joint.node);
                own.or_else(|| self.joining.get(&joint.node).copied())
            }
        }
    }

    pub(super) fn label(&self, joint: &Joint) -> String {
        let hubs = &self.network.hubs;
        let hub = || &hubs.iter().find(|hub| hub.node == joint.node).unwrap_or(&hubs[0]).label;
        self.holding(joint).map_or_else(hub, |index| &self.network.equipment[index].label).clone()
    }
}
