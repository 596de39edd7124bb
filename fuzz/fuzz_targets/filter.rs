//! A filter is refused, or keeps some of the rows in their order.
#![no_main]

use spanwright_planner::gis::{ReadOptions, Role, Source, read};

libfuzzer_sys::fuzz_target!(|condition: &str| {
    spanwright_fuzz::with_file("empty", &[], |path| {
        let text = format!("{}|where={condition}", spanwright_fuzz::table_beside(path).display());
        let Ok(source) = text.parse::<Source>() else { return };
        let Ok(layer) = read(&source, Role::Any, &ReadOptions::default()) else { return };
        assert!((1..layer.features.len()).all(|index| layer.row(index - 1) < layer.row(index)));
    });
});
