//! Settings that are accepted can be printed and read again.
#![no_main]

use spanwright_planner::{Job, Settings};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    spanwright_fuzz::with_file("settings.toml", bytes, |path| {
        let mut settings = Settings::default();
        if settings.merge_file(path).is_err() || settings.validate().is_err() {
            return;
        }
        for job in [Job::Ftth, Job::Wsn] {
            std::fs::write(path, settings.to_toml(job)).expect("a temporary file");
            let mut again = Settings::default();
            again.merge_file(path).expect("our own file");
            assert_eq!(again.to_toml(job), settings.to_toml(job));
        }
    });
});
