//! The names that people give to coordinate columns, in lower case and without punctuation or units.

pub(super) const LONGITUDE: &[&str] = &[
    "longitude",
    "lon",
    "lng",
    "long",
    "longitud",
    "longitudine",
    "länge",
    "laenge",
    "längengrad",
    "laengengrad",
    "pituusaste",
    "lengtegraad",
    "decimallongitude",
];
pub(super) const LATITUDE: &[&str] = &[
    "latitude",
    "lat",
    "latitud",
    "latitudine",
    "breite",
    "breitengrad",
    "leveysaste",
    "breedtegraad",
    "decimallatitude",
];
pub(super) const EASTING: &[&str] =
    &["x", "easting", "east", "eastings", "rechtswert", "ostwert", "xcoord", "e", "gkode"];
pub(super) const NORTHING: &[&str] =
    &["y", "northing", "north", "northings", "hochwert", "nordwert", "ycoord", "n", "gkodn"];
pub(super) const Z: &[&str] = &["z", "zcoord"];
pub(super) const WKT: &[&str] = &["wkt", "geometry", "geom", "thegeom", "wktgeom", "geomwkt", "geometrywkt", "shape"];
/// One column with both coordinates.
pub(super) const LATITUDE_FIRST: &[&str] = &["latlon", "latlng", "latlong", "latitudelongitude"];
pub(super) const LONGITUDE_FIRST: &[&str] = &["lonlat", "lnglat", "longlat", "longitudelatitude"];
pub(super) const PAIR: &[&str] = &["location", "coordinates", "coords", "position", "gps", "geolocation", "point"];

/// Words that add nothing to a coordinate's name: `x_location`, `Latitude (deg)`, `POINT_X`.
const FILLERS: &[&str] = &[
    "coord",
    "coords",
    "coordinate",
    "coordinates",
    "koordinate",
    "location",
    "loc",
    "pos",
    "position",
    "point",
    "gps",
    "geo",
    "wgs",
    "wgs84",
    "84",
    "utm",
    "deg",
    "degrees",
    "decimal",
    "dd",
    "dms",
    "m",
    "metres",
    "meters",
    "ft",
    "feet",
];

/// The column that bears one of `names`. The first name wins, and a bare name wins over a decorated one.
pub(super) fn find(cells: &[String], names: &[&str]) -> Option<usize> {
    let words: Vec<Vec<String>> = cells.iter().map(|cell| words(cell)).collect();
    let matching = |key: &dyn Fn(&[String]) -> String| {
        let keys: Vec<String> = words.iter().map(|words| key(words)).collect();
        names.iter().find_map(|name| keys.iter().position(|key| key == name))
    };
    matching(&|words| words.concat())
        .or_else(|| matching(&|words| words.iter().filter(|word| !FILLERS.contains(&word.as_str())).cloned().collect()))
}

/// The only column with one of `names` among its words, as `sensor_lat` has.
pub(super) fn find_within(cells: &[String], names: &[&str]) -> Option<usize> {
    let has_name = |column: &usize| {
        let words = words(&cells[*column]);
        words.len() <= 3 && words.iter().any(|word| names.contains(&word.as_str()))
    };
    let mut columns = (0..cells.len()).filter(has_name);
    columns.next().filter(|_| columns.next().is_none())
}

/// A cell that still holds a delimiter was split wrongly, and names nothing.
fn words(cell: &str) -> Vec<String> {
    if cell.len() > 60 || cell.contains([',', ';', '\t', '|']) {
        return Vec::new();
    }
    cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}
