//! A profile is refused, or gives the columns and the words of its layer.
#![no_main]

use spanwright_planner::gis::{MEANINGS, ReadOptions, Role, Source, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    spanwright_fuzz::with_file("own.toml", bytes, |path| {
        let mut source = Source::new(spanwright_fuzz::table_beside(path));
        source.profile = Some(path.to_owned());
        let Ok(layer) = read(&source, Role::Any, &ReadOptions::default()) else { return };
        for meaning in MEANINGS {
            for column in layer.columns_meaning(meaning, &[]) {
                layer.codes(meaning, Some(column)).word(&layer.columns[column].name);
            }
        }
    });
});
