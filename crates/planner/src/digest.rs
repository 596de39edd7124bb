//! A digest of all that a design is made from, by which a later run knows that nothing has changed.

use std::hash::{Hash, Hasher};

use geo::CoordsIter;
use rayon::prelude::*;
use rustc_hash::FxHasher;
use spanwright_gis::{Layer, Value};

use crate::design::Finish;
use crate::settings::{Output, Pack};
use crate::{Inputs, Project, Role, Settings};

impl Inputs {
    /// The built network and the design to start from are no part of it, nor is how a design is shown.
    pub(crate) fn digest(&self, project: &Project, finish: Finish) -> String {
        let layers = *self.layers_digest.get_or_init(|| {
            let layers: Vec<_> = self.layers().collect();
            digest_of(layers.par_iter().map(|&(role, layer)| (role as u8, of_layer(layer))).collect::<Vec<_>>())
        });
        let mut settings = Settings { output: Output::default(), pack: Pack::default(), ..project.settings.clone() };
        if settings.pon.whole_tubes {
            settings.pack.tube_fibres = project.settings.pack.tube_fibres;
        }
        let terrain =
            project.inputs.get(&Role::Terrain).map(|source| source.path.metadata().ok().map(|file| file.len()));
        let job = format!("{:?}", (settings.stored(project.job), &project.edits, terrain, finish == Finish::Final));
        // The letter keeps a reader from taking it for a number.
        format!("p{:016x}", digest_of((layers, job)))
    }
}

fn digest_of(value: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    value.hash(&mut hasher);
    hasher.finish()
}

fn of_layer(layer: &Layer) -> u64 {
    let mut hasher = FxHasher::default();
    layer.columns.iter().for_each(|column| column.name.hash(&mut hasher));
    // What is recognised follows from the rows, and a release that rewords a profile leaves the problem the same.
    layer.named_profile().into_iter().for_each(|profile| profile.toml().hash(&mut hasher));
    if layer.keeps_all_rows() {
        hasher.write_u8(1);
    }
    for feature in &layer.features {
        // To the millimetre, since the last digits of a projection differ between systems.
        let places = feature.geometry.iter().flat_map(CoordsIter::coords_iter).flat_map(|at| [at.x, at.y]);
        places.chain(feature.z).for_each(|metres| hasher.write_i64((metres * 1000.0) as i64));
        for value in &feature.values {
            match value {
                Value::Null => hasher.write_u8(2),
                Value::Boolean(flag) => flag.hash(&mut hasher),
                Value::Integer(number) => number.hash(&mut hasher),
                Value::Real(number) => number.to_bits().hash(&mut hasher),
                Value::Text(text) => text.hash(&mut hasher),
            }
        }
    }
    hasher.finish()
}
