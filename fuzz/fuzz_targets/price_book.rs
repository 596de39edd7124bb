//! A price book is refused, or gives settings that can be written as a book again.
#![no_main]

use spanwright_planner::Settings;
use spanwright_planner::gis::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    spanwright_fuzz::with_file("prices.csv", bytes, |path| {
        let mut settings = Settings::default();
        if settings.merge_price_book(&Source::new(path)).is_ok() && settings.validate().is_ok() {
            assert!(!settings.price_book().features.is_empty());
        }
    });
});
