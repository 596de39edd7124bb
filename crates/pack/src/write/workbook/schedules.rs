//! The lists that a crew builds from.

use std::collections::HashMap;

use spanwright_files::{Crs, Layer, Value, transform};

use super::Table;
use crate::Presentation;
use crate::presentation::plant::splices::Run;
use crate::presentation::plant::{Kind, Owner, Plant, range, ranges};
use crate::presentation::row::{Row, Rows, named, rows};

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
    plant: Option<Plant<'a>>,
    shown: &'a Presentation,
    addresses: HashMap<u32, Row<'a>>,
}

type Cell = (&'static str, Value);

impl<'a> Schedules<'a> {
    pub(super) fn new(layers: &'a [Layer], shown: &'a Presentation) -> Self {
        let addresses = rows(&shown.base_map, "base_addresses").map(|row| (row.whole("premise"), row)).collect();
        Self { layers, plant: Plant::of(layers), shown, addresses }
    }

    /// Each is made only when it is to be written, as a city's are large.
    pub(super) fn tables(&self) -> impl Iterator<Item = Table> {
        let of_plant = move |make: fn(&Self, &Plant) -> Table| self.plant.iter().map(move |plant| make(self, plant));
        let tables = (of_plant(Self::cables).chain(of_plant(Self::terminals)))
            .chain(named(self.layers, "premises").into_iter().map(|premises| self.drops(premises)))
            .chain(of_plant(|this, plant| this.splices("splices", plant, &[Kind::Hub, Kind::Cabinet, Kind::Closure])))
            .chain(of_plant(|this, plant| this.splices("terminal_splices", plant, &[Kind::Terminal])))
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
        let mut cables: Vec<_> = plant.cables.iter().collect();
        cables.sort_by_key(|cable| (cable.row.text("tier") != "feeder", cable.label));
        let cells = cables.into_iter().map(|cable| {
            let (row, label) = (cable.row, |enclosure: Option<usize>| enclosure.map(|index| plant.label(index)).into());
            vec![
                ("Cable", cable.label.into()),
                ("Tier", row.get("tier").clone()),
                ("From", label(cable.start)),
                ("To", label(cable.stops.last().map(|stop| stop.0))),
                ("Fibres", cable.size.into()),
                ("Tubes", self.shown.tube_of(cable.size).0.into()),
                ("Lit", row.get("used").clone()),
                ("Stops", cable.stops.len().into()),
                ("Route (#)", self.length(row, "length_m")),
                ("Cut length (#)", self.length(row, "laid_m")),
                ("Phase", row.get("phase").clone()),
            ]
        });
        Table::of_cells("cables", cells, self.shown)
    }

    fn terminals(&self, plant: &Plant) -> Table {
        let order = plant.in_order(&[Kind::Terminal]);
        let places = named(self.layers, "terminals").map(places).unwrap_or_default();
        let first = plant.numbered(Kind::Terminal, 1).unwrap_or_default();
        let cells = order.into_iter().map(|index| {
            let (terminal, mut fed) = (&plant.enclosures[index], Vec::new());
            let joints = || terminal.joints.iter().map(|&joint| &plant.joints[joint]);
            fed.extend(
                joints()
                    .map(|joint| joint.from)
                    .filter(|end| !matches!(end.0, Owner::Splitter(own) if plant.splitters[own].housing == index)),
            );
            fed.sort_unstable();
            let sources = fed.chunk_by(|a, b| a.0 == b.0);
            let sources = sources.map(|ends| {
                format!("{}: {}", plant.name(ends[0].0), ranges(&ends.iter().map(|end| end.1).collect::<Vec<_>>()))
            });
            let served = joints()
                .filter_map(|joint| if let Owner::Premise(id) = joint.to.0 { self.addresses.get(&id) } else { None });
            let own = ["mount", "ports", "used", "splitters"].map(|column| terminal.row.get(column).clone());
            let mut cells = vec![("Terminal", plant.label(index).into())];
            cells.extend(["Mount", "Ports", "Used", "Splitters"].into_iter().zip(own));
            cells.push(("Fed from", sources.collect::<Vec<_>>().join("; ").into()));
            cells.push(("Near", served.map(|row| row.text("address")).find(|text| !text.is_empty()).into()));
            cells.extend(places[index - first].clone());
            cells.push(("Phase", terminal.row.get("phase").clone()));
            cells
        });
        Table::of_cells("terminals", cells, self.shown)
    }

    /// For each terminal, its homes in the order of its ports.
    fn ports(plant: &Plant) -> Vec<(usize, Vec<usize>)> {
        let homes = |terminal: usize| {
            let mut joints = plant.enclosures[terminal].joints.clone();
            joints.retain(|&joint| matches!(plant.joints[joint].to.0, Owner::Premise(_)));
            joints.sort_by_key(|&joint| plant.joints[joint].from);
            (terminal, joints)
        };
        plant.in_order(&[Kind::Terminal]).into_iter().map(homes).collect()
    }

    /// The user's other columns stand to the right, outside what is printed.
    fn drops(&self, premises: &Layer) -> Table {
        let drops: HashMap<u32, Row> = rows(self.layers, "drops").map(|row| (row.whole("premise"), row)).collect();
        let mut served: Vec<(Row, Row)> =
            premises.rows().filter_map(|row| Some((row, *drops.get(&row.whole("id"))?))).collect();
        let mut ports: HashMap<u32, (usize, &str, Vec<u32>)> = HashMap::new();
        if let Some(plant) = &self.plant {
            for (terminal, joints) in Self::ports(plant) {
                for (port, joint) in (1..).zip(joints) {
                    let (Owner::Premise(id), rank) = (plant.joints[joint].to.0, ports.len()) else { continue };
                    ports.entry(id).or_insert((rank, plant.label(terminal), Vec::new())).2.push(port);
                }
            }
            served.sort_by_cached_key(|(row, _)| ports.get(&row.whole("id")).map(|port| port.0));
        }
        let cells = served.iter().map(|&(row, drop)| {
            let (id, has_plant) = (row.whole("id"), self.plant.is_some());
            let mut cells = vec![
                ("Terminal", ports.get(&id).map(|port| port.1).into()),
                ("Ports", ports.get(&id).map(|port| ranges(&port.2)).into()),
            ];
            cells.extend(self.building(id));
            cells.extend([
                ("Homes", row.get("demand").clone()),
                ("Drop (#)", self.length(drop, "length_m")),
                ("Drop cable (#)", if has_plant { self.length(row, "drop_cable_m") } else { Value::Null }),
                ("From the hub (#)", self.length(row, "route_m")),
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
            table.rows.iter_mut().zip(&served).for_each(|(cells, (row, _))| cells.push(row.feature.values[at].clone()));
        }
        table
    }

    fn splices(&self, name: &str, plant: &Plant, kinds: &[Kind]) -> Table {
        let side = |names: [&'static str; 5], run: Option<Run>| {
            let texts = run.map(|run| {
                let [tube, tube_colour, colour] = run.colours(self.shown);
                [plant.name(run.owner), tube, tube_colour, range(run.first, run.last), colour]
            });
            let cell = |text: String| {
                text.parse::<u32>().map_or_else(|_| Some(text).filter(|text| !text.is_empty()).into(), Value::from)
            };
            names.into_iter().zip(texts.unwrap_or_default().map(cell))
        };
        let cells = plant.in_order(kinds).into_iter().flat_map(|enclosure| {
            plant.splices(enclosure, self.shown).into_iter().map(move |line| {
                let mut cells = vec![("Enclosure", plant.label(enclosure).into())];
                cells.extend(side(["In", "In tube", "In tube colour", "In fibre or port", "In colour"], line.from));
                cells.push(("Work", plant.words(&line).into()));
                cells.extend(side(["Out", "Out tube", "Out tube colour", "Out fibre or port", "Out colour"], line.to));
                cells
            })
        });
        let table = Table::of_cells(name, cells, self.shown);
        Table { has_groups: true, pages_by_group: kinds != [Kind::Terminal], ..table }
    }

    fn losses(&self, plant: &Plant) -> Table {
        let cells = Self::ports(plant).into_iter().flat_map(|(terminal, joints)| {
            (1_u32..).zip(joints).filter_map(move |(port, joint)| {
                let joint = &plant.joints[joint];
                let ((Owner::Premise(id), home), first) = (joint.to, plant.trace(joint.to).last()?) else {
                    return None;
                };
                let mut cells = vec![("Terminal", plant.label(terminal).into()), ("Port", port.into())];
                cells.extend(self.building(id));
                cells.extend([
                    ("Home", home.into()),
                    ("Hub", plant.name(first.from.0).into()),
                    ("Hub port", first.from.1.into()),
                    ("Attenuator (dB)", first.row.get("attenuator_db").clone()),
                    ("Expected loss (dB)", joint.row.get("loss_db").clone()),
                ]);
                Some(cells)
            })
        });
        Table::of_cells("loss", cells, self.shown)
    }

    fn permits(&self, permits: &Layer) -> Table {
        let cells = permits.rows().zip(places(permits)).map(|(row, place)| {
            let what = match row.text("kind") {
                "pole" => "Use of a pole".to_owned(),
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

/// Where each point of a layer is, as a phone's map takes it.
fn places(layer: &Layer) -> Vec<[Cell; 2]> {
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
