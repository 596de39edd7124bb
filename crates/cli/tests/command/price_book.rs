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
    assert_says(&String::from_utf8_lossy(&output.stderr), &["are not used: 8.", "6 as trench asphalt"]);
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

#[test]
fn a_book_is_not_misread() {
    let folder = village();
    let read = |book: &str| {
        fs::write(folder.path().join("book.csv"), book).unwrap();
        spanwright(folder.path(), "price-book --price-book book.csv --out read.csv --overwrite")
    };
    // Each book with a row that the settings then give: its item, size and surface, and its price.
    let books = [
        ("description,price\nChamber lid,90\nPole-mounted terminal 8 port,77\n", "chamber,,", 250.0),
        ("description,price\nCabinet plinth 600,90\nPole-mounted terminal 8 port,77\n", "terminal,8,", 77.0),
        ("item,Price (per ft)\ntrench,30.48\n", "trench,,", 100.0),
        ("item,unit,price\nsplice,box of 50,400\n", "splice,,", 8.0),
        ("item,qty,total,rate\ntrench,1000,60000,60\n", "trench,,", 60.0),
        ("item,surface,price\ntrench,Paving stones,120\n", "trench,,paving_stones", 120.0),
        ("item;size;price\ncabinet;96;1.800\nsplice;;7,50\n", "cabinet,96,", 1800.0),
    ];
    for (book, row, price) in books {
        read(book).text();
        let table = fs::read_to_string(folder.path().join("read.csv")).unwrap();
        let line = table.lines().find(|line| line.contains(&format!(",{row},"))).unwrap();
        let found: f64 = line.rsplit(',').take(2).map(|part| part.parse::<f64>().unwrap()).sum();
        assert!((found - price).abs() < 1e-6, "{book}: {line}");
    }
    assert_says(&read("item;size;price\ncabinet;96;1.800\n").refusal(), &["row 2", "thousands or decimals"]);
    assert_says(&read("item,qty,total\ntrench,1000,60000\n").refusal(), &["no headings"]);
    assert_says(&read("item,price\ntrench,17\n").arg("--rules=aerial-pon").refusal(), &["row 2", "foot"]);
}
