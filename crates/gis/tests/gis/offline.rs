//! Reading reaches no server unless the user allows it. The only address in these files is the test's own.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use spanwright_gis::{Crs, Layer, ReadOptions, Result, Role, Source, read};

use crate::folder::{Folder, assert_says};

/// Answers "not found", and counts.
struct Server {
    url: String,
    calls: Arc<AtomicUsize>,
}

impl Server {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { url: format!("http://{}", listener.local_addr().unwrap()), calls: Arc::default() };
        let calls = Arc::clone(&server.calls);
        std::thread::spawn(move || {
            for mut caller in listener.incoming().flatten() {
                calls.fetch_add(1, Ordering::SeqCst);
                let _ = caller.read(&mut [0; 4096]);
                let _ = caller.write_all(b"HTTP/1.0 404 Not Found\r\n\r\n");
            }
        });
        server
    }

    fn calls(&self) -> usize {
        self.calls.load(Ordering::SeqCst)
    }
}

fn read_trusting(source: &Source, trusting: bool) -> Result<Layer> {
    let mut options = ReadOptions::default();
    options.allow_remote = trusting;
    read(source, Role::Any, &options)
}

fn vrt(source: &str) -> String {
    format!(
        "<OGRVRTDataSource><OGRVRTLayer name=\"source\"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>\
         </OGRVRTDataSource>"
    )
}

#[test]
fn remote_paths_are_refused_until_they_are_allowed() {
    let server = Server::start();
    let url = format!("{}/a.gpkg", server.url);
    for path in [url.clone(), format!("/vsicurl/{url}"), format!("/vsizip//vsicurl/{url}"), format!("WFS:{url}")] {
        assert_says(&read_trusting(&Source::new(path), false).unwrap_err(), &["remote", "allow remote data"]);
    }
    assert!(Crs::parse(&url).is_err());
    assert_eq!(server.calls(), 0);
    assert!(read_trusting(&Source::new(format!("/vsicurl/{url}")), true).is_err());
    assert!(server.calls() > 0);
}

#[test]
fn a_vrt_is_refused_under_any_name() {
    let (server, folder) = (Server::start(), Folder::new());
    for name in ["a.vrt", "a.gpkg", "a.gml", "a.xlsx"] {
        folder.write(name, vrt(&format!("/vsicurl/{}/a.gpkg", server.url)));
        folder.refuses(name, Role::Any, &["VRT", "allow remote data"]);
    }
    folder.zip("a.zip", &[("a.gpkg", "a.vrt")]);
    folder.refuses("a.zip", Role::Any, &["VRT"]);
    assert_eq!(server.calls(), 0);
}

#[test]
fn a_vrt_is_read_when_it_is_allowed() {
    let folder = Folder::new();
    folder.save("a.gpkg", "-a_srs EPSG:3067", &["POINT (1 2)"]);
    folder.write("a.vrt", vrt(folder.path("a.gpkg").to_str().unwrap()));
    assert_eq!(read_trusting(&Source::new(folder.path("a.vrt")), true).unwrap().features.len(), 1);
}

#[test]
fn a_linked_crs_is_not_fetched() {
    let server = Server::start();
    let link = format!(r#"{{"type":"link","properties":{{"href":"{}/crs"}}}}"#, server.url);
    let folder = Folder::with("a.geojson", format!(r#"{{"type":"Point","coordinates":[1,2],"crs":{link}}}"#));
    folder.refuses("a.geojson", Role::Any, &["|crs="]);
    assert_eq!(server.calls(), 0);
}

#[test]
fn a_schema_that_includes_another_is_not_followed() {
    let (server, folder) = (Server::start(), Folder::new());
    folder.save("a.gml", "-a_srs EPSG:3067", &["POINT (1 2)"]);
    folder.write("a.xsd", format!("<schema><include schemaLocation=\"{}/b.xsd\"/></schema>", server.url));
    assert_eq!((folder.read("a.gml").features.len(), server.calls()), (1, 0));
    read_trusting(&Source::new(folder.path("a.gml")), true).unwrap();
    assert!(server.calls() > 0, "the file is no test if GDAL would not follow it");
}
