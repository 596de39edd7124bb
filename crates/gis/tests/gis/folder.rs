//! A temporary folder of test files, and ways to look at what is read from it.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value as Json, json};
use spanwright_gis::{Layer, ReadOptions, Result, Role, read};
use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

impl Folder {
    /// Its name has a space and an accent, as users' folders do.
    pub(crate) fn new() -> Self {
        Self(tempfile::Builder::new().prefix("Työ kansio ").tempdir().unwrap())
    }

    pub(crate) fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub(crate) fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let files = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Each member is its name in the archive and the file that it holds.
    pub(crate) fn zip(&self, name: &str, members: &[(impl AsRef<str>, impl AsRef<str>)]) {
        let mut archive = zip::ZipWriter::new(fs::File::create(self.path(name)).unwrap());
        for (inside, file) in members {
            archive.start_file(inside.as_ref(), zip::write::SimpleFileOptions::default()).unwrap();
            archive.write_all(&self.bytes(file.as_ref())).unwrap();
        }
        archive.finish().unwrap();
    }

    /// Has GDAL save `geometries`, given as WKT, with the column `name`.
    pub(crate) fn save(&self, file: &str, options: &str, geometries: &[&str]) {
        let rows = geometries.iter().map(|wkt| format!("\"{wkt}\",Pääkatu\n"));
        self.write("source.csv", ["WKT,name\n".to_owned()].into_iter().chain(rows).collect::<String>());
        self.ogr2ogr(&format!("{file} source.csv -oo KEEP_GEOM_COLUMNS=NO {options}"));
        self.remove("source.csv");
    }

    pub(crate) fn ogr2ogr(&self, arguments: &str) {
        let run = Command::new("ogr2ogr").args(arguments.split_whitespace()).current_dir(&self.0).output().unwrap();
        assert!(run.status.success(), "ogr2ogr {arguments}: {}", String::from_utf8_lossy(&run.stderr));
    }

    pub(crate) fn read_as(&self, source: &str, role: Role) -> Result<Layer> {
        read(&self.path(source).to_str().unwrap().parse()?, role, &ReadOptions::default())
    }

    #[track_caller]
    pub(crate) fn read(&self, source: &str) -> Layer {
        self.read_as(source, Role::Any).unwrap()
    }

    /// Checks that the file is refused as bad input, in a message with its name and each of `words`.
    #[track_caller]
    pub(crate) fn refuses(&self, source: &str, role: Role, words: &[&str]) {
        let error = self.read_as(source, role).unwrap_err();
        assert!(error.is_bad_input(), "{error}");
        assert_says(&error, &[&[source.split('|').next().unwrap()], words].concat());
    }
}

#[track_caller]
pub(crate) fn assert_says(message: &impl ToString, words: &[&str]) {
    let message = message.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} are not all in: {message}");
}

/// The GeoJSON coordinates of each feature.
pub(crate) fn coordinates(layer: &Layer) -> Json {
    let of = |line: String| serde_json::from_str::<Json>(&line).unwrap()["geometry"]["coordinates"].take();
    layer.geojson_lines().map(of).collect()
}

pub(crate) fn column(layer: &Layer, name: &str) -> Json {
    let position = layer.column(name).unwrap();
    layer.features.iter().map(|feature| json!(feature.values[position])).collect()
}

pub(crate) fn crs_of(layer: &Layer) -> String {
    layer.crs.as_ref().map_or("none".to_owned(), ToString::to_string)
}

pub(crate) fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}
