//! The options that steer a design, for a new job and a saved project alike.

use std::path::PathBuf;

use spanwright_planner::{Edit, Position, Project};

use crate::job::position;

#[derive(clap::Args)]
#[command(next_help_heading = "Steering")]
pub(crate) struct Start {
    /// Start from an earlier design, and change it little
    #[arg(long, value_name = "FILE.gpkg")]
    from: Option<PathBuf>,
}

impl Start {
    pub(crate) fn apply(&self, project: &mut Project) {
        project.start_from = self.from.clone().or(project.start_from.take());
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Steering")]
pub(crate) struct FibreEdits {
    /// Run along the street nearest to this place
    #[arg(long, value_name = "LON,LAT", value_parser = position, allow_hyphen_values = true)]
    force_route: Vec<Position>,
    /// Keep off the street nearest to this place
    #[arg(long, value_name = "LON,LAT", value_parser = position, allow_hyphen_values = true)]
    forbid_route: Vec<Position>,
    /// Put a cabinet here
    #[arg(long, value_name = "LON,LAT", value_parser = position, allow_hyphen_values = true)]
    pin_cabinet: Vec<Position>,
    /// Put a drop terminal here
    #[arg(long, value_name = "LON,LAT", value_parser = position, allow_hyphen_values = true)]
    pin_terminal: Vec<Position>,
    /// Connect these buildings whatever they cost: their rows, or their values in `columns.id`
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    include: Vec<String>,
    /// Leave out these buildings
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    exclude: Vec<String>,
}

impl FibreEdits {
    pub(crate) fn edits(&self) -> impl Iterator<Item = Edit> {
        (self.force_route.iter().map(|&at| Edit::ForceRoute { at }))
            .chain(self.forbid_route.iter().map(|&at| Edit::ForbidRoute { at }))
            .chain(self.pin_cabinet.iter().map(|&at| Edit::PinCabinet { at }))
            .chain(self.include.iter().map(|name| Edit::of_building(name, true)))
            .chain(self.exclude.iter().map(|name| Edit::of_building(name, false)))
            .chain(self.pin_terminal.iter().map(|&at| Edit::PinTerminal { at }))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Steering")]
pub(crate) struct RelayEdits {
    /// Put a relay here
    #[arg(long, value_name = "LON,LAT", value_parser = position, allow_hyphen_values = true)]
    pin_relay: Vec<Position>,
    /// Keep relays off the site nearest to this place
    #[arg(long, value_name = "LON,LAT", value_parser = position, allow_hyphen_values = true)]
    ban_relay: Vec<Position>,
}

impl RelayEdits {
    pub(crate) fn edits(&self) -> impl Iterator<Item = Edit> {
        (self.ban_relay.iter().map(|&at| Edit::BanRelay { at }))
            .chain(self.pin_relay.iter().map(|&at| Edit::PinRelay { at }))
    }
}
