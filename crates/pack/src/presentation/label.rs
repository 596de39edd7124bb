//! What is written beside a feature, in formats that have no labels of their own.

use spanwright_network::Row;
use spanwright_network::fibre::last_column;

pub(crate) fn label(layer: &str, row: Row) -> Option<String> {
    match layer {
        "hubs" => match row.text(&last_column(row.layer, "hub_label")) {
            "" => Some(format!("H{}", row.whole("id"))),
            label => Some(label.to_owned()),
        },
        "changes" if row.text("change") != "added" => Some(format!("{} {}", row.text("label"), row.text("change"))),
        "violations" => Some(format!("{}: {}", row.text("label"), row.text("kind"))),
        "cabinets" | "terminals" | "closures" | "chambers" => row.get("label").text().map(String::from),
        "cables" => Some(format!("{} {} F", row.text("label"), row.whole("size")).trim().to_owned()),
        "premises" => (row.text("status") == "connected").then(|| row.whole("id").to_string()),
        "nodes" => Some(format!("{} {}", row.text("role"), row.whole("id"))),
        _ => None,
    }
}
