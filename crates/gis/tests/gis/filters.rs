//! Filters, profiles, and files that are known by their content.

use serde_json::json;
use spanwright_gis::{Profile, Role};

use crate::folder::{Folder, assert_says, column};

const TABLE: &str =
    "lon,lat,name,Asset Type,floors,code\n25,60,a|b,Pole,9,007\n25,61,O'Hara,pole,10,7\n25,62,,Pit,2a,8\n";

#[test]
fn a_filter_keeps_the_rows_that_meet_it_with_their_numbers() {
    let folder = Folder::with("a.csv", TABLE);
    let cases: [(&str, &[u32]); 10] = [
        ("where=[Asset Type] = 'POLE'", &[1, 2]),
        ("subset=\"asset type\" IN ('Pit')|crs=EPSG:4326", &[3]),
        ("where=name = 'a|b' OR name || code = 'O''Hara7'", &[1, 2]),
        ("where=name IS NULL", &[3]),
        ("where=floors BETWEEN 10 AND 99", &[2]),
        ("where=code = '007'", &[1]),
        ("where=code = 7", &[2]),
        ("where=lat > 60|where=lat < 62", &[2]),
        ("where=name LIKE ‘o%’", &[2]),
        ("where=lat = (SELECT max(lat) FROM layer)", &[3]),
    ];
    for (options, rows) in cases {
        let layer = folder.read(&format!("a.csv|{options}"));
        assert_eq!((0..layer.features.len()).map(|index| layer.row(index)).collect::<Vec<_>>(), rows, "{options}");
        assert_says(&layer.notes[0], &[&format!("{} of its 3 rows", rows.len())]);
    }
}

#[test]
fn a_faulty_filter_names_the_cause_and_reaches_nothing_else() {
    let folder = Folder::with("a.csv", TABLE);
    let cases = [
        ("\"flors\" > 2", "Did you mean \"floors\""),
        ("name = Pole", "single quotes"),
        ("name = 'Pole", "unrecognized token"),
        ("name =", "incomplete"),
        ("lat > 70", "none of its 3 rows"),
        ("load_extension('x')", "Use only"),
        ("EXISTS (SELECT sql FROM sqlite_master)", "cannot be used"),
        ("1); DROP TABLE layer; --", "cannot be used"),
        ("(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n)", "cannot be used"),
    ];
    for (condition, words) in cases {
        folder.refuses(&format!("a.csv|where={condition}"), Role::Buildings, &["a.csv", words]);
    }
}

#[test]
fn every_shipped_profile_can_be_saved_and_named() {
    let folder = Folder::with("a.csv", TABLE);
    for profile in Profile::shipped() {
        std::fs::write(folder.path("own.toml"), profile.toml().replace('\n', "\r\n")).unwrap();
        let layer = folder.read(&format!("a.csv|profile={}", folder.path("own.toml").display()));
        assert_eq!(layer.profiles().map(Profile::title).collect::<Vec<_>>(), [profile.title()]);
    }
    folder.refuses("a.csv|profile=bga", Role::Any, &["a.csv", "Did you mean \"bag\""]);
}

#[test]
fn a_faulty_profile_names_its_file_and_the_cause() {
    let folder = Folder::with("a.csv", TABLE);
    let cases = [
        ("", "no columns"),
        ("[columns]\nhome = 'floors'", "Did you mean \"homes\""),
        ("[columns]\nhomes = floors", "line 2"),
        ("[codes.status]\nactive = ['a']", "Write `in_force`"),
        ("[codes]\nstatus = 4", "[codes.status]"),
        ("[codes.status]\nretired = [[1]]", "`retired` has the wrong form"),
    ];
    for (text, words) in cases {
        std::fs::write(folder.path("own.toml"), text).unwrap();
        folder.refuses(
            &format!("a.csv|profile={}", folder.path("own.toml").display()),
            Role::Any,
            &["own.toml", words],
        );
    }
}

#[test]
fn a_file_is_known_by_its_content_alone_and_in_a_folder() {
    let made = Folder::with("a.csv", TABLE);
    for format in ["gpkg", "kml", "gml", "xlsx", "geojson"] {
        made.ogr2ogr(&format!("a.{format} a.csv -oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -a_srs EPSG:4326"));
    }
    let names = [
        ("gpkg", "b.db"),
        ("kml", "b.xml"),
        ("gml", "b.xml"),
        ("xlsx", "b.csv"),
        ("geojson", "download"),
        ("csv", "b.xls"),
        ("csv", "b.dsv"),
        ("csv", "b.dat"),
    ];
    for (format, name) in names {
        let folder = Folder::with(name, made.bytes(&format!("a.{format}")));
        std::fs::write(folder.path("about.xml"), "<gmd:MD_Metadata xmlns:gml='http://www.opengis.net/gml'/>").unwrap();
        for source in [name, "."] {
            assert_eq!(
                column(&folder.read_as(source, Role::Points).unwrap(), "floors"),
                json!(["9", "10", "2a"]),
                "{format} as {source}"
            );
        }
    }
}

#[test]
fn a_crs_whose_name_has_changed_keeps_its_code() {
    let prj = |name: &str, meridian: u32| {
        format!(
            "PROJCS[\"{name}\",GEOGCS[\"Later name\",DATUM[\"Later_name\",SPHEROID[\"GRS 1980\",6378137,298.257222101]],\
             PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]],PROJECTION[\"Transverse_Mercator\"],\
             PARAMETER[\"latitude_of_origin\",0],PARAMETER[\"central_meridian\",{meridian}],PARAMETER[\"scale_factor\",0.9996],\
             PARAMETER[\"false_easting\",500000],PARAMETER[\"false_northing\",0],UNIT[\"metre\",1]]"
        )
    };
    let folder = Folder::with("a.csv", "x,y\n500000,6700000\n");
    folder.ogr2ogr("a.shp a.csv -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y");
    for (name, meridian, code) in
        [("Later_name_TM35FIN_E_N", 27, "EPSG:3067"), ("Later_name_TM35FIN_E_N", 21, "Later_name_TM35FIN_E_N")]
    {
        std::fs::write(folder.path("a.prj"), prj(name, meridian)).unwrap();
        assert_eq!(folder.read("a.shp").crs.unwrap().to_string(), code);
    }
}

#[test]
fn a_profile_that_does_not_fit_and_a_filter_that_parts_versions_are_noted() {
    let folder = Folder::with("a.csv", "id,version,stan,lon,lat\n1,1,a,10,50\n1,2,b,10,50\n2,1,a,10.001,50\n");
    assert_says(&folder.read("a.csv|profile=bag").notes.concat(), &["any of the columns"]);
    assert_says(&folder.read("a.csv|where=stan = 'a'").notes.concat(), &["only some versions: 1"]);
}

#[test]
fn a_wide_register_is_asked_for_its_coordinates_among_its_numbers() {
    let names: Vec<String> = (0..24).map(|number| format!("part_{number}")).collect();
    let table = format!("{};Hoch;Quer;more\n{}63.621611;9.686519;\n", names.join(";"), "x;".repeat(24));
    Folder::with("a.csv", table.as_str()).refuses("a.csv", Role::Buildings, &["hold numbers: Hoch, Quer"]);
}
