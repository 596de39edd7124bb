//! A company's prices, from a spreadsheet.

use std::fs;
use std::path::Path;

use tempfile::{TempDir, tempdir};

use crate::support::{Run, assert_says, layer, spanwright, sum};

/// 100 m of asphalt and 50 m of gravel, to a house 10 m from the road.
const JOB: &str = "ftth --roads roads.csv --buildings homes.csv --hub 0,0 --crs local --out out.gpkg --overwrite";

fn village() -> TempDir {
    let folder = tempdir().unwrap();
    let roads = "wkt,surface\n\"LINESTRING (0 0,100 0)\",asphalt\n\"LINESTRING (100 0,200 0)\",gravel\n";
    fs::write(folder.path().join("roads.csv"), roads).unwrap();
    fs::write(folder.path().join("homes.csv"), "x,y\n150,10\n").unwrap();
    folder
}

fn total(folder: &Path, words: &str) -> f64 {
    spanwright(folder, &format!("{JOB} {words}")).json()["cost"]["total"].as_f64().unwrap()
}

#[test]
fn the_template_gives_the_prices_that_it_was_written_from() {
    let folder = village();
    for (rules, file) in [("buried-pon", "a.xlsx"), ("aerial-pon", "b.csv"), ("point-to-point", "c.csv")] {
        spanwright(folder.path(), &format!("price-book --rules {rules} --set prices.trench_per_m=71 --out {file}"))
            .text();
        let booked = total(folder.path(), &format!("--rules {rules} --price-book {file}"));
        let bill = layer(&folder.path().join("out.gpkg"), "bom");
        assert!((sum(&bill, "material") + sum(&bill, "labour") - booked).abs() < 0.01 && sum(&bill, "labour") > 0.0);
        assert!((booked - total(folder.path(), &format!("--rules {rules} --set prices.trench_per_m=71"))).abs() < 0.01);
    }
    assert_says(&spanwright(folder.path(), "price-book --out b.csv").refusal(), &["b.csv", "--overwrite"]);
}

#[test]
fn a_book_as_people_keep_it_prices_the_bill_with_its_codes() {
    let folder = village();
    let book = "Rates 2027;;;;\n\nItem no;Description;Unit;Material (EUR);Labour (EUR)\nCivil works;;;;\n\
        C-10;Trench, verge;m;4,00;36,00\nC-11;Trench in asphalt;m;20,00;70,00\nC-20;Drop to the house;m;2,50;12,50\n\
        X-1;Site office;week;-;300\nF-1;Fibre, point to point;km;100;0\n";
    fs::write(folder.path().join("book.csv"), book).unwrap();
    let output = spanwright(folder.path(), &format!("{JOB} --price-book book.csv --json")).output().unwrap();
    assert_says(&String::from_utf8_lossy(&output.stderr), &["are not used: 8."]);
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let subtotal = |name: &str| summary["subtotals"][name].as_f64().unwrap().round();
    assert_eq!(["civil", "cable", "equipment"].map(subtotal), [9000.0 + 2000.0 + 150.0, 15.0, 0.0]);
    let bill = layer(&folder.path().join("out.gpkg"), "bom");
    assert_eq!(sum(&bill, "labour").round(), 7000.0 + 1800.0 + 125.0);
    let code = bill.column("code").unwrap();
    let mut codes: Vec<String> = bill.features.iter().map(|row| row.values[code].to_string()).collect();
    codes.sort();
    assert_eq!(codes, ["C-10", "C-11", "C-20", "F-1"]);
    assert_eq!(spanwright(folder.path(), "check out.gpkg").json()["subtotals"], summary["subtotals"]);
}

#[test]
fn a_faulty_row_gets_its_number_and_the_cause() {
    let folder = village();
    let faults = [
        ("trench,m,ask Bob", "ask Bob"),
        ("trench,each,50", "by its length"),
        ("trenh,m,50", "Did you mean `trench`"),
        ("cabinet,each,900", "size"),
        ("trench,m,-5", "no price"),
        ("trench,m,", "no price"),
        ("drop,m,25", "rows 2 and 3"),
    ];
    for (row, cause) in faults {
        fs::write(folder.path().join("book.csv"), format!("item,unit,price\ndrop,m,20\n{row}\n")).unwrap();
        let message = spanwright(folder.path(), &format!("{JOB} --price-book book.csv")).refusal();
        assert_says(&message, &["book.csv", " 3", cause]);
    }
}
