//! The lists that a crew builds from.

use std::collections::HashMap;

use spanwright_files::{Crs, Layer, Value, transform};
use spanwright_network::fibre::{End, Kind, Owner};
use spanwright_network::{Row, State, named, rows};

use super::Table;
use crate::Presentation;
use crate::presentation::plant::splices::Run;
use crate::presentation::plant::{Place, Plant, range, ranges};

/// The columns of `premises` that are Spanwright's own.
const OWN_COLUMNS: [&str; 13] = [
    "id",
    "demand",
    "status",
    "reason",
    "merged_into",
    "hub",
    "route_m",
    "cabinet",
    "loss_db",
    "terminal",
    "drop_cable_m",
    "phase",
    "cost_per_home",
];

pub(super) struct Schedules<'a> {
    layers: &'a [Layer],
    plant: Option<&'a Plant>,
    shown: &'a Presentation,
    addresses: HashMap<u32, Row<'a>>,
}

type Cell = (&'static str, Value);

impl<'a> Schedules<'a> {
    pub(super) fn new(layers: &'a [Layer], plant: Option<&'a Plant>, shown: &'a Presentation) -> Self {
        let mut addresses: HashMap<u32, Row> =
            rows(&shown.base_map, "base_addresses").map(|row| (row.whole("premise"), row)).collect();
        // A footprint with no address of its own has that of a point which was merged into it.
        for (part, whole) in rows(layers, "premises").filter_map(|row| row.count("id").zip(row.count("merged_into"))) {
            let has_address = |id: &u32| addresses.get(id).is_some_and(|row| !row.text("address").is_empty());
            if has_address(&part) && !has_address(&whole) {
                addresses.insert(whole, addresses[&part]);
            }
        }
        Self { layers, plant, shown, addresses }
    }

    /// Each is made only when it is to be written, as a city's are large.
    pub(super) fn tables(&self) -> impl Iterator<Item = Table> {
        let of_plant = move |make: fn(&Self, &Plant) -> Table| self.plant.iter().map(move |plant| make(self, plant));
        let tables = (of_plant(Self::cables).chain(of_plant(Self::terminals)))
            .chain(named(self.layers, "premises").into_iter().map(|premises| self.drops(premises)))
            .chain(of_plant(|this, plant| this.splices("splices", plant, false)))
            .chain(of_plant(|this, plant| this.splices("terminal_splices", plant, true)))
            .chain(of_plant(Self::losses))
            .chain(named(self.layers, "permits").into_iter().map(|permits| self.permits(permits)));
        tables.filter(|table| !table.rows.is_empty())
    }

    fn length(&self, row: Row, column: &str) -> Value {
        row.number(column).map(|metres| self.shown.length(metres)).into()
    }

    fn building(&self, id: u32) -> [Cell; 3] {
        let known = |column| self.addresses.get(&id).map_or(Value::Null, |row| row.get(column).clone());
        [
            ("Building", Some(id).filter(|&id| id > 0).into()),
            ("Your id", known("own_id")),
            ("Address", known("address")),
        ]
    }

    fn cables(&self, plant: &Plant) -> Table {
        let mut cables: Vec<_> = plant.network.cables.iter().enumerate().collect();
        cables.sort_by_key(|(_, cable)| (cable.cabinet.is_some(), &cable.label));
        let cells = cables.into_iter().map(|(index, cable)| {
            let (stated, openings) = (&plant.stated.cables[index], &plant.openings[index]);
            let label = |place: Option<Place>| place.map(|place| plant.label(place)).into();
            vec![
                ("Cable", cable.label.as_str().into()),
                ("State", plant.state_word(cable.mark.state).into()),
                ("Tier", if cable.cabinet.is_some() { "distribution" } else { "feeder" }.into()),
                ("From", label(openings.start.or_else(|| plant.at(cable.ends[0]).first().copied()))),
                ("To", label(plant.end_of(index))),
                ("Fibres", cable.size.into()),
                ("Tubes", self.shown.tube_of(cable.size).0.into()),
                ("Lit", stated.used.into()),
                ("Stops", openings.stops.len().into()),
                ("Route (#)", self.shown.length(stated.length_m).into()),
                ("Cut length (#)", self.shown.length(stated.laid_m).into()),
                ("Phase", cable.mark.phase.into()),
            ]
        });
        Table::of_cells("cables", cells, self.shown)
    }

    fn terminals(&self, plant: &Plant) -> Table {
        let network = &plant.network;
        let places = named(self.layers, "terminals").map(places).unwrap_or_default();
        let cells = terminals(plant).map(|index| {
            let (terminal, stated) = (&network.equipment[index], &plant.stated.equipment[index]);
            let joints = || plant.joints_in(Place::Equipment(index)).map(|(_, joint)| joint);
            let is_own =
                |end: &End| matches!(end.owner, Owner::Splitter(own) if network.splitters[own].housing == index);
            let mut fed: Vec<End> = joints().map(|joint| joint.from).filter(|end| !is_own(end)).collect();
            fed.sort_unstable();
            let sources = fed.chunk_by(|a, b| a.owner == b.owner).map(|ends| {
                let ports: Vec<u32> = ends.iter().map(|end| end.port).collect();
                format!("{}: {}", network.name_of(ends[0].owner), ranges(&ports))
            });
            let served = joints().filter_map(|joint| self.addresses.get(&premise(plant, joint.to)?));
            let mut cells = vec![
                ("Terminal", terminal.label.as_str().into()),
                ("State", plant.state_word(terminal.mark.state).into()),
                ("Mount", stated.mount.as_str().into()),
                ("Ports", terminal.size.into()),
                ("Used", stated.used.into()),
                ("Splitters", stated.splitters.into()),
                ("Fed from", sources.collect::<Vec<_>>().join("; ").into()),
                ("Near", served.map(|row| row.text("address")).find(|text| !text.is_empty()).into()),
            ];
            cells.extend(places[stated.row].clone());
            cells.push(("Phase", terminal.mark.phase.into()));
            cells
        });
        Table::of_cells("terminals", cells, self.shown)
    }

    /// The user's other columns stand to the right, outside what is printed.
    fn drops(&self, premises: &Layer) -> Table {
        let drops: HashMap<u32, Row> = rows(self.layers, "drops").map(|row| (row.whole("premise"), row)).collect();
        let mut served: Vec<(Row, Row)> =
            Row::all(premises).filter_map(|row| Some((row, *drops.get(&row.whole("id"))?))).collect();
        let mut ports: HashMap<u32, (usize, &str, Vec<u32>)> = HashMap::new();
        if let Some(plant) = self.plant {
            for Port { terminal, number, premise, .. } in ports_in_use(plant) {
                let rank = ports.len();
                ports.entry(premise).or_insert((rank, terminal, Vec::new())).2.push(number);
            }
            served.sort_by_cached_key(|(row, _)| ports.get(&row.whole("id")).map(|port| port.0));
        }
        let is_built = |row: Row| State::named(row.text("state")) == Some(State::Built);
        let has_built = rows(self.layers, "trenches").chain(drops.values().copied()).any(is_built);
        let cells = served.iter().map(|&(row, drop)| {
            let (id, has_plant) = (row.whole("id"), self.plant.is_some());
            let mut cells = vec![
                ("Terminal", ports.get(&id).map(|port| port.1).into()),
                ("Ports", ports.get(&id).map(|port| ranges(&port.2)).into()),
            ];
            cells.extend(self.building(id));
            cells.extend([
                ("State", has_built.then(|| if is_built(drop) { "built" } else { "new" }).into()),
                ("Homes", row.get("demand").clone()),
                ("New homes", has_built.then(|| new_homes(row, drop, is_built(drop))).into()),
                ("Drop (#)", self.length(drop, "length_m")),
                ("Drop cable (#)", if has_plant { self.length(row, "drop_cable_m") } else { Value::Null }),
                ("From the hub (#)", self.length(row, "route_m")),
                ("Overhead", drop.flag("overhead").then_some("yes").into()),
                ("New poles", drop.get("new_poles").clone()),
                ("Through", drop.get("through").clone()),
                ("Phase", drop.get("phase").clone()),
            ]);
            cells
        });
        let mut table = Table::of_cells("drops", cells, self.shown);
        for (at, column) in
            premises.columns.iter().enumerate().filter(|(_, column)| !OWN_COLUMNS.contains(&&*column.name))
        {
            table.headings.push(column.name.clone());
            table
                .rows
                .iter_mut()
                .zip(&served)
                .for_each(|(cells, (row, _))| cells.push(row.feature().values[at].clone()));
        }
        table
    }

    fn splices(&self, name: &str, plant: &Plant, of_terminals: bool) -> Table {
        let side = |names: [&'static str; 5], run: Option<Run>| {
            let texts = run.map(|run| {
                let [tube, tube_colour, colour] = run.colours(self.shown);
                [plant.network.name_of(run.owner), tube, tube_colour, range(run.first, run.last), colour]
            });
            let cell = |text: String| {
                text.parse::<u32>().map_or_else(|_| Some(text).filter(|text| !text.is_empty()).into(), Value::from)
            };
            names.into_iter().zip(texts.unwrap_or_default().map(cell))
        };
        let order = plant.in_order(|kind| (kind == Some(Kind::Terminal)) == of_terminals);
        let cells = order.into_iter().flat_map(|place| {
            plant.splices(place, self.shown).into_iter().map(move |line| {
                let mut cells = vec![("Enclosure", plant.label(place).into())];
                cells.extend(side(["In", "In tube", "In tube colour", "In fibre or port", "In colour"], line.from));
                cells.extend([("Work", plant.words(&line).into()), ("State", plant.state_of(&line).into())]);
                cells.extend(side(["Out", "Out tube", "Out tube colour", "Out fibre or port", "Out colour"], line.to));
                cells
            })
        });
        let table = Table::of_cells(name, cells, self.shown);
        Table { has_groups: true, pages_by_group: !of_terminals, ..table }
    }

    fn losses(&self, plant: &Plant) -> Table {
        let network = &plant.network;
        let cells = ports_in_use(plant).map(|port| {
            let last = &network.joints[port.joint];
            let first = plant.trace(last.to).last().map(|&joint| &network.joints[joint]);
            // A home that gets no light has no hub.
            let first = first.filter(|first| matches!(first.from.owner, Owner::Hub(_)));
            let mut cells = vec![("Terminal", port.terminal.into()), ("Port", port.number.into())];
            cells.extend(self.building(port.premise));
            cells.extend([
                ("Home", last.to.port.into()),
                ("State", plant.state_word(last.state).into()),
                ("Hub", first.map(|first| network.name_of(first.from.owner)).into()),
                ("Hub port", first.map(|first| first.from.port).into()),
                ("Attenuator (dB)", first.map(|first| first.attenuator_db).filter(|&db| db > 0.0).into()),
                ("Expected loss (dB)", plant.stated.joints[port.joint].loss_db.into()),
                ("Wavelength (nm)", self.shown.wavelength_nm.into()),
            ]);
            cells
        });
        Table::of_cells("loss", cells, self.shown)
    }

    fn permits(&self, permits: &Layer) -> Table {
        let cells = Row::all(permits).zip(places(permits)).map(|(row, place)| {
            let what = match row.text("kind") {
                "pole" => "Use of a pole".to_owned(),
                "new_pole" => "A new pole for a drop".to_owned(),
                "wayleave" => format!("Wayleave for a {} on private land", row.text("by")),
                "rail" => format!("A {} crosses a railway", row.text("by")),
                "water" => format!("A {} crosses water", row.text("by")),
                kind => format!("A {} crosses a {kind}", row.text("by")),
            };
            let mut cells =
                vec![("No.", row.get("id").clone()), ("For", what.into()), ("Name", row.get("name").clone())];
            cells.extend([("Street", row.get("street").clone()), ("Length (#)", self.length(row, "length_m"))]);
            cells.extend(self.building(row.whole("premise")).into_iter().chain(place));
            cells.push(("Phase", row.get("phase").clone()));
            cells
        });
        Table::of_cells("permits", cells, self.shown)
    }
}

/// A terminal's port, and the joint there to a home.
struct Port<'a> {
    terminal: &'a str,
    number: u32,
    joint: usize,
    premise: u32,
}

fn terminals(plant: &Plant) -> impl Iterator<Item = usize> {
    plant.in_order(|kind| kind == Some(Kind::Terminal)).into_iter().filter_map(Place::equipment)
}

/// The id of the building, if the end is a home.
fn premise(plant: &Plant, end: End) -> Option<u32> {
    if let Owner::Drop(drop) = end.owner { Some(plant.network.drops[drop].premise) } else { None }
}

/// Terminal by terminal. New homes take the ports after the built ones, which so keep their numbers.
fn ports_in_use(plant: &Plant) -> impl Iterator<Item = Port<'_>> {
    terminals(plant).map(Place::Equipment).flat_map(move |place| {
        let homes = plant.joints_in(place).filter_map(|(index, joint)| Some((index, joint, premise(plant, joint.to)?)));
        let mut homes: Vec<_> = homes.collect();
        homes.sort_by_key(|(_, joint, _)| (!joint.state.is_built(), joint.from));
        let terminal = plant.label(place);
        (1..).zip(homes).map(move |(number, (joint, _, premise))| Port { terminal, number, joint, premise })
    })
}

/// The homes of a building that are still to be connected.
fn new_homes(premise: Row, drop: Row, is_built: bool) -> u32 {
    let homes = if premise.text("status") == "connected" { premise.whole("demand") } else { 0 };
    if is_built { homes.saturating_sub(drop.count("built_homes").unwrap_or(homes)) } else { homes }
}

/// Where each point of a layer is, as a phone's map takes it.
pub(super) fn places(layer: &Layer) -> Vec<[Cell; 2]> {
    let mut points: Vec<_> =
        layer.features.iter().map(|feature| feature.position().unwrap_or((f64::NAN, f64::NAN).into())).collect();
    let crs = layer.crs.as_ref().filter(|crs| !crs.is_local());
    let is_on_earth = crs.is_some_and(|crs| transform(&mut points, crs, &Crs::wgs84()).is_ok());
    let known = |number: f64| Some(number).filter(|number| number.is_finite()).into();
    let cells = |at: geo::Coord| {
        if is_on_earth {
            [("Latitude", known(at.y)), ("Longitude", known(at.x))]
        } else {
            [("X", known(at.x)), ("Y", known(at.y))]
        }
    };
    points.into_iter().map(cells).collect()
}
