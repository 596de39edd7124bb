//! Every row of a table has a value for each column, and a position or a reason.
#![no_main]

use spanwright_planner::gis::{ReadOptions, Role, Source, read};

const OPTIONS: [&str; 4] = ["", "|x=2|y=3|z=4", "|x=1|y=2|header=true", "|swap_xy=true|encoding=cp1250"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    spanwright_fuzz::with_file("points.csv", bytes, |path| {
        for options in OPTIONS {
            let source: Source = format!("{}{options}", path.display()).parse().expect("known options");
            let Ok(layer) = read(&source, Role::Any, &ReadOptions::default()) else { continue };
            for feature in &layer.features {
                assert_eq!(feature.values.len(), layer.columns.len());
                assert!(feature.position().is_some() || feature.fault.is_some());
            }
        }
    });
});
