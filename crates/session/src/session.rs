//! What the back end holds between commands. The page holds the project itself, and sends it with each command.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use schemars::JsonSchema;
use serde::Serialize;
use spanwright_pack::Plant;
use spanwright_planner::{Design, Inputs, Monitor, Project, Summary};

use crate::Folders;
use crate::failure::{Failure, Result};
use crate::fingerprint;
use crate::recovery::Recovery;
use crate::tiles::TileSet;

/// Names a design, or a set of layers on the map.
pub type Id = u32;

const INPUTS_RECORD: &str = "inputs";

/// The map shows one set of layers of each kind at a time, besides the designs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Inputs,
    Preview,
    Difference,
    Sketch,
}

#[derive(Serialize, JsonSchema)]
pub struct Outcome {
    pub id: Id,
    summary: Summary,
    /// The description of the inputs that gave this design.
    pub(crate) inputs: Option<String>,
}

/// A project's files as they were read.
#[derive(Clone)]
pub(crate) struct Read {
    stamp: String,
    pub(crate) description: String,
    pub(crate) inputs: Arc<Inputs>,
}

/// A design is made ready for the map when that first asks for it.
type Kept = (Arc<Design>, Option<Arc<TileSet>>);

#[derive(Default)]
pub struct Session {
    pub(crate) folders: Folders,
    last_id: AtomicU32,
    inputs: Mutex<Option<Read>>,
    designs: Mutex<HashMap<Id, Kept>>,
    /// Of the design whose feature was last inspected.
    plant: Mutex<Option<(Id, Option<Arc<Plant>>)>>,
    tile_sets: Mutex<HashMap<Slot, (Id, Arc<TileSet>)>>,
    /// Where each design was stored, so that saving again writes only the new ones.
    pub(crate) stored: Mutex<Vec<(Id, PathBuf)>>,
    /// The stamp of the inputs that the page last asked for.
    pub(crate) seen: Mutex<String>,
    pub(crate) monitor: Mutex<Monitor>,
    pub(crate) recovery: Mutex<Option<Recovery>>,
}

/// A command that panicked must not lock the user out of saving.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    pub fn new(folders: Folders) -> Self {
        Self { folders, ..Self::default() }
    }

    fn next_id(&self) -> Id {
        self.last_id.fetch_add(1, Ordering::Relaxed) + 1
    }

    /// Reads the project's files, unless they are the ones last read and have not changed on disk.
    pub(crate) fn read(&self, project: &Project) -> Result<Read> {
        let (stamp, mut cache) = (fingerprint::stamp(project), lock(&self.inputs));
        if let Some(read) = cache.as_ref().filter(|read| read.stamp == stamp && read.inputs.cover(project)) {
            return Ok(read.clone());
        }
        let read =
            Read { stamp, description: fingerprint::describe(project), inputs: Inputs::read(project, false)?.into() };
        Ok(cache.insert(read).clone())
    }

    pub(crate) fn inputs(&self, project: &Project) -> Result<Arc<Inputs>> {
        Ok(self.read(project)?.inputs)
    }

    pub(crate) fn keep_new(&self, mut design: Design, read: Read) -> Outcome {
        design.record.push((INPUTS_RECORD.into(), read.description));
        self.keep(design)
    }

    /// Neither design of an audit is that of the project's inputs, so no edit starts from it.
    pub(crate) fn keep_audited(&self, mut design: Design) -> Outcome {
        design.record.retain(|(key, _)| key != INPUTS_RECORD);
        design.record.push((INPUTS_RECORD.into(), "audit".into()));
        self.keep(design)
    }

    pub(crate) fn keep(&self, design: Design) -> Outcome {
        let inputs = design.record.iter().find(|(key, _)| key == INPUTS_RECORD).map(|(_, value)| value.clone());
        let outcome = Outcome { id: self.next_id(), summary: design.summary.clone(), inputs };
        lock(&self.designs).insert(outcome.id, (Arc::new(design), None));
        outcome
    }

    pub(crate) fn design(&self, id: Id) -> Result<Arc<Design>> {
        lock(&self.designs)
            .get(&id)
            .map(|kept| kept.0.clone())
            .ok_or_else(|| Failure::new("That design is no longer open."))
    }

    /// `None` unless the design is a PON whose joints can be read.
    pub(crate) fn plant(&self, id: Id, design: &Design) -> Option<Arc<Plant>> {
        if let Some((_, plant)) = lock(&self.plant).as_ref().filter(|(of, _)| *of == id) {
            return plant.clone();
        }
        let plant = Plant::of(&design.layers).ok().flatten().map(Arc::new);
        *lock(&self.plant) = Some((id, plant.clone()));
        plant
    }

    pub fn forget(&self, ids: &[Id]) {
        let plant = lock(&self.plant).take_if(|(id, _)| ids.contains(id));
        let forgotten: Vec<_> = lock(&self.designs).extract_if(|id, _| ids.contains(id)).collect();
        // Freeing a city takes a while, and must not hold the lock.
        drop((forgotten, plant));
    }

    pub(crate) fn show(&self, slot: Slot, tile_set: TileSet) -> (Id, Arc<TileSet>) {
        let shown = (self.next_id(), Arc::new(tile_set));
        lock(&self.tile_sets).insert(slot, shown.clone());
        shown
    }

    pub(crate) fn tile_set(&self, id: Id) -> Result<Arc<TileSet>> {
        let shown = lock(&self.tile_sets).values().find(|(shown, _)| *shown == id).map(|shown| shown.1.clone());
        if let Some(tile_set) = shown.or_else(|| lock(&self.designs).get(&id)?.1.clone()) {
            return Ok(tile_set);
        }
        let tile_set = Arc::new(TileSet::of_design(&self.design(id)?));
        lock(&self.designs).entry(id).and_modify(|kept| kept.1 = Some(tile_set.clone()));
        Ok(tile_set)
    }
}
