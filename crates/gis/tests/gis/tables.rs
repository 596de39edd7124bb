use serde_json::json;
use spanwright_gis::Role;

use crate::folder::{Folder, assert_says, column, coordinates, crs_of, utf16};

const CLEAN: &str = "id,name,lat,lon\n007,Töölö,60.5,-24.25\n010,b,60.75,-24.5\n";

#[track_caller]
fn assert_like_clean(folder: &Folder, source: &str) {
    let layer = folder.read_as(source, Role::Points).unwrap();
    assert_eq!(coordinates(&layer), json!([[-24.25, 60.5], [-24.5, 60.75]]));
    assert_eq!((column(&layer, "id"), column(&layer, "name")), (json!(["007", "010"]), json!(["Töölö", "b"])));
    assert_eq!(crs_of(&layer), "EPSG:4326");
}

#[test]
fn every_way_of_typing_a_table_reads_alike() {
    for text in [
        CLEAN,
        &CLEAN.replace(',', "\t"),
        &CLEAN.replace(',', "   "),
        &CLEAN.replace(',', " , "),
        &CLEAN.replace(',', ";").replace('.', ","),
        &CLEAN.replace('\n', "\r\n"),
        &CLEAN.replace('\n', "\r"),
        &CLEAN.replace('\n', ",,\n\n,,,\n"),
        &format!("sep=,\nSensors by latitude, longitude\n\n{CLEAN}"),
        &CLEAN.replace("lat,lon", " LATITUDE (deg) ,Lng"),
        &CLEAN.replace("lon\n", "lon\n,,[deg],(°)\n"),
        &format!("{CLEAN}Total:,,121.25,-48.75"),
        &CLEAN.replace("lat,lon", "site_lat,site_long"),
        "id;name;lat;lon\n007;Töölö;60°30'00\"N;24°15'W\n010;b;N 60 45;-24:30:00",
        "id,name,WKT\n007,Töölö,POINT (-24.25 60.5)\n010,b,SRID=4326;POINT(-24.5 60.75)",
        "id,name,latlon\n007,Töölö,\"60.5, -24.25\"\n010,b,\"(60.75,-24.5)\"",
    ] {
        println!("{text}");
        let source = if text.contains("WKT") { "a.csv|crs=4326" } else { "a.csv" };
        assert_like_clean(&Folder::with("a.csv", text), source);
    }
}

#[test]
fn every_encoding_reads_alike() {
    let marked = format!("\u{feff}{CLEAN}");
    let western = encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned();
    for bytes in [utf16(&marked, u16::to_le_bytes), utf16(CLEAN, u16::to_be_bytes), marked.into(), western.clone()] {
        assert_like_clean(&Folder::with("a.txt", bytes), "a.txt");
    }
    assert_says(&Folder::with("a.csv", western).read("a.csv").notes[0], &["Windows-1252", "encoding="]);
    let cyrillic = Folder::with("a.csv", b"name,lat,lon\n\xc4\xee\xec,1,2");
    assert_eq!(column(&cyrillic.read("a.csv|encoding=cp1251"), "name"), json!(["Дом"]));
}

#[test]
fn a_workbook_reads_like_a_text_file() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet();
    workbook.add_worksheet().write(0, 0, "Read me first").unwrap();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, "Sensors").unwrap().write_row(2, 0, ["id", "name", "Lat", "Lon"]).unwrap();
    sheet.write_row(3, 0, ["007", "Töölö"]).unwrap().write_row(3, 2, [60.5, -24.25]).unwrap();
    sheet.write_row(5, 0, ["010", "b", "60,75", "-24,5"]).unwrap();
    assert_like_clean(&Folder::with("a.xlsx", workbook.save_to_buffer().unwrap()), "a.xlsx");
}

#[test]
fn without_a_header_the_message_gives_the_options_that_work() {
    let folder = Folder::with("a.csv", "001e06,41.75,-87.5,28.24\n001e07,41.5,-87.25,19.83\n");
    folder.refuses("a.csv", Role::Points, &["no header", "|x=3|y=2|crs=EPSG:4326\" if the latitude comes first"]);
    assert_eq!(coordinates(&folder.read("a.csv|x=3|y=2|crs=EPSG:4326")), json!([[-87.5, 41.75], [-87.25, 41.5]]));
}

#[test]
fn a_pair_that_could_be_either_way_round_is_asked_about() {
    let folder = Folder::with("a.csv", "id,location\n1,\"60.5, 24.25\"");
    folder.refuses("a.csv", Role::Points, &["could be either", "swap_xy"]);
    assert_eq!(coordinates(&folder.read("a.csv|swap_xy=true")), json!([[24.25, 60.5]]));
    assert_eq!(coordinates(&folder.read("a.csv|swap_xy=false")), json!([[60.5, 24.25]]));
}

#[test]
fn sensors_stacked_in_height_keep_their_heights() {
    let folder = Folder::with("a.txt", "mote x_location y_location z\n1 3.5 2 0\n2 3.5 2 1.5");
    folder.refuses("a.txt", Role::Points, &["\"local\""]);
    assert_eq!(coordinates(&folder.read("a.txt|crs=local")), json!([[3.5, 2.0, 0.0], [3.5, 2.0, 1.5]]));
}

#[test]
fn a_row_that_cannot_be_placed_stays_with_its_line_and_reason() {
    let layer = Folder::with("a.csv", "id,lat,lon\n1,60,25\n\n2,n/a,25\n3,,25\n4,60,5,25,5\n").read("a.csv");
    assert_eq!(column(&layer, "id"), json!([1, 2, 3, 4]));
    for (row, words) in [(1, ["line 4", "n/a"]), (2, ["line 5", "empty"]), (3, ["line 6", "5 cells"])] {
        assert_says(layer.features[row].fault.as_ref().unwrap(), &words);
    }
}

#[test]
fn a_last_column_without_a_name_is_kept() {
    let layer = Folder::with("a.csv", "lat,lon,,\n60,25,roof,\n").read("a.csv");
    assert_eq!((column(&layer, "column_3"), layer.columns.len()), (json!(["roof"]), 3));
    assert_eq!(coordinates(&layer), json!([[25.0, 60.0]]));
}

#[test]
fn slips_are_named() {
    let folder = Folder::with("a.csv", CLEAN);
    folder.refuses("a.csv|x=lom|y=lat", Role::Points, &["Did you mean \"lon\""]);
    folder.refuses("a.csv|encodng=latin1", Role::Points, &["Did you mean \"encoding\""]);
    assert_says(&folder.read("a.csv").column("nmae").unwrap_err(), &["Did you mean \"name\""]);
    folder.write("a.csv", "lat,lon,name\n60,25,\"open\n61,25,b\n");
    folder.refuses("a.csv", Role::Points, &["line 2", "never closed"]);
    folder.write("a.csv", "x;y\n500,000;670,000\n");
    folder.refuses("a.csv|crs=3067", Role::Points, &["thousands or decimals"]);
}

#[test]
fn a_site_is_not_mistaken_for_units_or_totals() {
    let layer = Folder::with("a.csv", "name,lat,lon\nUnknown,-,-\nShell,60.5,24\nTotal,60.6,24").read("a.csv");
    assert_eq!((column(&layer, "name"), layer.notes), (json!(["Unknown", "Shell", "Total"]), vec![]));
}

#[test]
fn a_sum_of_plain_metres_is_a_total_even_among_the_sites() {
    let layer = Folder::with("a.csv", "name,x,y\nA,300,10\nB,20,300\nTotal,320,310").read("a.csv|crs=local");
    assert_eq!((column(&layer, "name"), layer.notes.len()), (json!(["A", "B"]), 1));
}

#[test]
fn the_table_shows_what_marks_its_thousands() {
    for text in ["lat;lon;homes\n60,5;24,5;1.000\n60,6;24,6;12", "lat,lon,homes\n60.5,24.5,\"1,000\"\n60.6,24.6,12"] {
        assert_eq!(column(&Folder::with("a.csv", text).read("a.csv"), "homes"), json!([1000, 12]), "{text}");
    }
}

#[test]
fn an_empty_margin_is_no_column() {
    assert_eq!(Folder::with("a.csv", ",,lat,lon\n,,60.5,24.5").read("a.csv").columns.len(), 2);
}

#[test]
fn a_line_from_another_editor_does_not_garble_the_others() {
    let layer = Folder::with("a.csv", [CLEAN.as_bytes(), b"011,M\xe4ki,60,24"].concat()).read("a.csv");
    assert_eq!(column(&layer, "name"), json!(["Töölö", "b", "Mäki"]));
}

#[test]
fn wkt_is_found_under_any_name() {
    for text in [
        "id,shape,site/0\n1,round,POINT (3 4)\n",
        "Sites\nid;where\n1;point z(3 4 5)\n",
        "place\n\"SRID=3067;MULTIPOINT ((3 4))\"\n",
        "1,POINT\u{a0}(3\u{a0}4)\n",
    ] {
        let layer = Folder::with("a.csv", text).read("a.csv|crs=local");
        let places: Vec<_> = layer.features.iter().map(spanwright_gis::Feature::position).collect();
        assert_eq!(places, [Some((3.0, 4.0).into())], "{text}");
    }
}
