//! A small delivery in GraceTHD 3, with the faults of real ones.

use std::path::{Path, PathBuf};
use std::process::Command;

use spanwright_planner::{Check, Design};
use tempfile::{TempDir, tempdir};

use crate::map::{Reading, assert_says};

/// A cabinet, a joint 100 m east of it, and two terminals: one farther east, and one on a pole to the north.
const MAPS: [(&str, &str); 3] = [
    (
        "t_noeud",
        "nd_code;wkt
         N1;POINT (700000 6600000)
         N2;POINT (700100 6600000)
         N3;POINT (700200 6600000)
         N4;POINT (700100 6600060)
         N5;POINT (700200 6600015)
         N6;POINT (700110 6600070)",
    ),
    (
        "t_cheminement",
        "cm_code;cm_ndcode1;cm_ndcode2;cm_typ_imp;cm_avct;wkt
         M1;N1;N2;7;E;LINESTRING (700000 6600000, 700100 6600000)
         M2;N2;N3;7;C;LINESTRING (700200 6600000, 700150 6600020, 700100 6600000)
         M3;N2;N4;0;E;LINESTRING (700100 6600000, 700100 6600060)",
    ),
    (
        "t_cableline",
        "cl_code;cl_cb_code;wkt
         L1;C1;LINESTRING (700100 6600000, 700000 6600000)",
    ),
];

const TABLES: [(&str, &str); 10] = [
    (
        "t_ptech",
        "pt_code;pt_etiquet;pt_nd_code;pt_typephy;pt_proptyp\nP2;Chambre é2;N2;C;LOC\nP3;CH3;N3;C;CST\nP4;Appui 4;N4;A;LOC",
    ),
    ("t_site", "st_code;st_nd_code\nS1;N1\nS5;N5\nS6;N6"),
    (
        "t_local",
        "lc_code;lc_st_code;lc_typelog;lc_bp_codf;lc_etiquet\nL1;S1;SRO;;SRO-42\nL5;S5;RES;B3;\nL7;S5;RES;B3;\nL6;S6;RES;B4;",
    ),
    ("t_baie", "ba_code;ba_lc_code\nA1;L1"),
    (
        "t_ebp",
        "bp_code;bp_etiquet;bp_pt_code;bp_typelog\nB2;BPE-2;P2;BPE\nB3;PBO-3;P3;PBO\nB4;PBO-4;P4;PBO\nB9;PBO-9;P9;PBO",
    ),
    (
        "t_cable",
        "cb_code;cb_etiquet;cb_nd1;cb_nd2;cb_bp1;cb_ba1;cb_bp2;cb_typelog;cb_capafo;cb_modulo
         C1;CDI-1;N1;N2;;A1;B2;DI;48.0;6
         C2;CDI-2;N2;N3;B2;;B3;DI;12;6
         C3;CDI-3;N4;N2;B4;;B2;DI;12;6",
    ),
    ("t_cab_chem", "cc_cb_code;cc_cm_code\nC2;M2"),
    (
        "t_fibre",
        "fo_code;fo_cb_code;fo_nincab;fo_numtub;fo_nintub
         F1;C1;;4;1\nF2;C1;;4;2\nF3;C1;;4;3\nF4;C1;31;;\nG1;C2;1;;\nG2;C2;2;;\nG3;C2;3;;\nH1;C3;7;;",
    ),
    ("t_position", "ps_code;ps_1;ps_2;ps_fonct\nJ1;F1;G1;EP\nJ2;G2;F2;EP\nJ3;F3;G3;EP\nJ4;F4;H1;EP\nJ5;F9;H1;EP"),
    ("t_love", "lv_id;lv_cb_code;lv_nd_code;lv_long"),
];

fn delivery(folder: &TempDir) -> PathBuf {
    let root = folder.path().join("livraison");
    std::fs::create_dir(&root).unwrap();
    let write = |folder: &Path, name: &str, text: &str| {
        let rows: Vec<&str> = text.lines().map(str::trim).collect();
        std::fs::write(folder.join(format!("{name}.csv")), format!("\u{feff}{}\r\n", rows.join("\r\n"))).unwrap();
    };
    for (name, text) in TABLES {
        write(&root, name, text);
    }
    std::fs::write(root.join("t_tiroir.csv"), "").unwrap();
    for (name, text) in MAPS {
        write(folder.path(), name, text);
        let mut copy = Command::new("ogr2ogr");
        copy.args(["-oo", "KEEP_GEOM_COLUMNS=NO", &format!("livraison/{name}.shp"), &format!("{name}.csv")]);
        assert!(copy.current_dir(folder).status().unwrap().success());
    }
    root
}

fn read(path: &Path) -> Design {
    Check::open(path).unwrap().run().unwrap()
}

#[test]
fn a_delivery_is_read_down_to_its_joints() {
    let folder = tempdir().unwrap();
    let design = read(&delivery(&folder));
    let pairs = |layer, first, second| {
        let pairs = design.texts(layer, first).into_iter().zip(design.texts(layer, second));
        let mut pairs: Vec<String> = pairs.map(|(first, second)| format!("{first} {second}")).collect();
        pairs.sort();
        pairs
    };
    assert_eq!(pairs("cables", "label", "size"), ["CDI-1 48", "CDI-2 12", "CDI-3 12"]);
    assert_eq!(pairs("trenches", "label", "kind"), ["M1 duct", "M2 new", "M3 aerial"]);
    assert_eq!(pairs("terminals", "label", "used"), ["PBO-3 2", "PBO-4 1"]);
    assert_eq!(design.texts("cabinets", "label"), ["SRO-42"]);
    assert!(design.texts("chambers", "label").contains(&"Chambre é2".to_owned()));
    // Lambert-93 is a little short here. The cable with no line follows the bend of its route.
    assert!((design.metres("new") - 2.0 * 50.0_f64.hypot(20.0)).abs() < 0.2);
    let recorded = |table| {
        let fibres = design.numbers(table, "from_port").into_iter().zip(design.numbers(table, "to_port"));
        let joints = fibres.zip(design.texts(table, "origin")).filter(|joint| joint.1 == "recorded");
        joints.map(|joint| joint.0).collect::<Vec<_>>()
    };
    assert_eq!(recorded("connections"), [(19.0, 1.0), (20.0, 2.0), (31.0, 7.0)]);
    assert_eq!(recorded("spare_connections"), [(21.0, 3.0)]);
    assert_says(&design.issues("unplaced").concat(), &["PBO-9", "J5"]);
    assert_says(&design.summary.notes.concat(), &["Lambert-93", "no hub"]);
    assert!(design.broken().is_empty(), "{:?}", design.summary.violations);

    let mut zip = Command::new("python3");
    zip.args(["-m", "zipfile", "-c", "livraison.zip", "livraison"]).current_dir(&folder);
    assert!(zip.status().unwrap().success());
    assert_eq!(read(&folder.path().join("livraison.zip")).summary.cost, design.summary.cost);
}
