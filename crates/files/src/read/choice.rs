//! Which of a file's layers suits a role.

use super::catalog::{Entry, Format};
use super::files::extension;
use crate::{Error, Result, Role, Shape, Source, suggest};

impl Role {
    /// The layer to read, and a note if that was a choice.
    pub(super) fn choose<'a>(self, source: &Source, entries: &'a [Entry]) -> Result<(&'a Entry, Option<String>)> {
        let names: Vec<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
        if let Some(wanted) = &source.layer {
            let exact = entries.iter().find(|entry| entry.name == *wanted);
            let found = exact.or(entries.iter().find(|entry| entry.name.to_lowercase() == wanted.to_lowercase()));
            // A drawing's layers are known only once it is read.
            let found = found.or(entries.first().filter(|only| entries.len() == 1 && extension(&only.file) == "dxf"));
            return found.map(|entry| (entry, None)).ok_or_else(|| {
                Error::input(&source.path, format!("it has no layer \"{wanted}\""), suggest::remedy(wanted, &names))
            });
        }
        let mut left: Vec<&Entry> = entries.iter().collect();
        let fits = |entry: &Entry| !entry.empty && !entry.unfit && self.accepts(entry.shape);
        let is_plain = |entry: &Entry| fits(entry) && (entry.shape != Shape::Mixed || self == Self::Any);
        let holds = |outer: &Entry, inner: &Entry| outer.file == inner.file && inner.within.contains(&outer.index);
        let mut prefer = |test: &dyn Fn(&Entry) -> bool| {
            if left.iter().any(|entry| test(entry)) {
                left.retain(|entry| test(entry));
            }
        };
        prefer(&|entry| !entry.empty);
        prefer(&|entry| !entry.unfit);
        prefer(&|entry| self.accepts(entry.shape));
        prefer(&|entry| !entry.reserve);
        prefer(&|entry| entry.format != Format::Osm || (entry.name == "addresses") == (self == Self::Addresses));
        prefer(&|entry| self.usual_names().iter().any(|name| entry.name.to_lowercase().contains(name)));
        // INSPIRE and Overture hand out the parts of the buildings beside the buildings.
        prefer(&|entry| self != Self::Buildings || !entry.name.to_lowercase().trim_end_matches('s').ends_with("part"));
        prefer(&|entry| !matches!(self, Self::Points | Self::Addresses) || entry.shape == Shape::Point);
        // Of folders in folders, the outermost that holds nothing else.
        let rivals = left.clone();
        left.retain(|entry| is_plain(entry) || !rivals.iter().any(|inner| holds(entry, inner) && is_plain(inner)));
        let rivals = left.clone();
        left.retain(|entry| !rivals.iter().any(|outer| holds(outer, entry)));
        let [only] = left[..] else {
            let layers = left.iter().map(|entry| entry.name.clone()).collect();
            return Err(Error::AmbiguousLayer { path: source.path.clone(), layers });
        };
        let is_other = |entry: &Entry| !entry.empty && (!entry.reserve || only.reserve) && !holds(only, entry);
        let is_choice = entries.iter().filter(|entry| is_other(entry)).count() > 1
            && !["roads", "buildings", "addresses"].contains(&only.name.as_str());
        let note = || format!("Of the layers {}, \"{}\" was read.", suggest::listing(&names), only.name);
        Ok((only, is_choice.then(note)))
    }

    fn usual_names(self) -> &'static [&'static str] {
        match self {
            Self::Roads => &["road", "street", "highway", "centerline", "centreline", "linkki"],
            Self::Buildings => &["building", "premise", "address", "footprint"],
            Self::Addresses => &["address"],
            Self::Points => &["waypoints"],
            _ => &[],
        }
    }
}
