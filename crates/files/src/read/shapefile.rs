//! Shapefiles, with parts missing, named in any letter case, and in any code page.

use std::fs;
use std::path::{Path, PathBuf};

use gdal::GdalOpenFlags;

use super::files::{extension, first_bytes};
use super::{archive, dataset, open};
use crate::{Error, Layer, ReadOptions, Result, Shape, Source, text};

const PARTS: [&str; 4] = ["shp", "shx", "dbf", "prj"];
/// The byte of a `.dbf` that names its code page.
const LANGUAGE_DRIVER: usize = 29;
/// Its values for "none" and for "whatever Windows uses", which many programs write whatever the encoding.
const NO_LANGUAGE: [u8; 2] = [0, 87];

/// The part of the same Shapefile with the `wanted` extension.
pub(super) fn part(file: &Path, wanted: &str) -> Option<PathBuf> {
    let usual = [wanted.to_owned(), wanted.to_uppercase()].map(|extension| file.with_extension(extension));
    usual.into_iter().find(|path| path.is_file()).or_else(|| {
        let stem = |path: &Path| path.file_stem().map(|stem| stem.to_string_lossy().to_lowercase());
        let siblings = fs::read_dir(file.parent()?).ok()?.flatten().map(|sibling| sibling.path());
        siblings.filter(|path| extension(path) == wanted && stem(path) == stem(file)).min()
    })
}

pub(super) fn shape(file: &Path) -> Shape {
    let header = part(file, "shp").and_then(|shp| first_bytes(&shp).ok()).unwrap_or_default();
    match header.get(32) {
        Some(1 | 11 | 21 | 8 | 18 | 28) => Shape::Point,
        Some(3 | 13 | 23) => Shape::Line,
        Some(5 | 15 | 25 | 31) => Shape::Polygon,
        _ => Shape::Mixed,
    }
}

pub(super) fn read(file: &Path, source: &Source, options: &ReadOptions) -> Result<Layer> {
    let parts = PARTS.map(|wanted| part(file, wanted));
    let [Some(shp), shx, dbf, _] = &parts else {
        return Err(Error::input(file, "its .shp file is missing", "Keep all files of a Shapefile in one folder"));
    };
    check_complete(shp, dbf.as_deref())?;

    // GDAL needs an index, and finds the parts only under the very same name. The user's folder is never written to.
    let is_tidy = shx.is_some() && parts.iter().flatten().all(|path| is_plainly_named(path, shp));
    let copy = (!is_tidy).then(|| archive::scratch_folder(file)).transpose()?;
    let mut main = shp.clone();
    if let Some(folder) = &copy {
        main = folder.path().join("layer.shp");
        for path in parts.iter().flatten() {
            fs::copy(path, main.with_extension(extension(path))).map_err(|error| archive::no_scratch(file, &error))?;
        }
    }

    let encoding = encoding_option(file, dbf.as_deref(), source)?;
    open::configure("SHAPE_RESTORE_SHX", shx.is_none().then_some("YES"));
    let opened = open::open_with(&main, options, GdalOpenFlags::GDAL_OF_VECTOR, encoding.as_deref().as_slice());
    open::configure("SHAPE_RESTORE_SHX", None);
    let opened = opened?;
    let mut layer = dataset::load(file, &mut opened.layer(0).map_err(|error| Error::damaged(file, error))?, None)?;
    layer.notes.extend(dbf.is_none().then(|| "The .dbf file is missing, so there are no attributes.".to_owned()));
    Ok(layer)
}

fn is_plainly_named(path: &Path, shp: &Path) -> bool {
    [extension(path), extension(path).to_uppercase()].iter().any(|extension| shp.with_extension(extension) == path)
}

/// What GDAL is to decode from. An empty name leaves the bytes to us, and no option leaves the choice to the `.dbf`.
fn encoding_option(file: &Path, dbf: Option<&Path>, source: &Source) -> Result<Option<String>> {
    let sidecar = ["cpg", "cst"].iter().find_map(|wanted| first_bytes(&part(file, wanted)?).ok());
    let sidecar =
        sidecar.map(|bytes| text::code_page(&String::from_utf8_lossy(&bytes))).filter(|name| !name.is_empty());
    let given = source.encoding.as_deref().map(text::code_page);
    if let Some(name) = given.as_deref().filter(|name| !name.starts_with("CP")) {
        text::encoding_named(file, name)?;
    }
    let language = dbf.and_then(|dbf| first_bytes(dbf).ok()?.get(LANGUAGE_DRIVER).copied());
    Ok(match given.or(sidecar) {
        Some(name) if name != "UTF-8" => Some(format!("ENCODING={name}")),
        None if language.is_some_and(|language| !NO_LANGUAGE.contains(&language)) => None,
        _ => Some("ENCODING=".to_owned()),
    })
}

/// GDAL would read what is left of a cut file, and give the rest no geometry or no attributes.
fn check_complete(shp: &Path, dbf: Option<&Path>) -> Result<()> {
    let check = |path: &Path, stated_size: fn(&[u8; 32]) -> u64| {
        let unreadable = |error| Error::unreadable(path, &error);
        let size = fs::metadata(path).map_err(unreadable)?.len();
        let stated = first_bytes(path).map_err(unreadable)?.first_chunk().map_or(32, stated_size);
        if size >= stated {
            return Ok(());
        }
        Err(Error::damaged(path, format!("its .{} part has {size} of {stated} bytes", extension(path))))
    };
    check(shp, |header| 2 * u64::from(u32::from_be_bytes([header[24], header[25], header[26], header[27]])))?;
    dbf.map_or(Ok(()), |dbf| {
        check(dbf, |header| {
            let records = u32::from_le_bytes([header[4], header[5], header[6], header[7]]);
            let word = |at: usize| u64::from(u16::from_le_bytes([header[at], header[at + 1]]));
            word(8) + u64::from(records) * word(10)
        })
    })
}
