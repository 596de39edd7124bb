//! A project that opens can be saved and opened again.
#![no_main]

use spanwright_planner::Project;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    spanwright_fuzz::with_file("project.toml", bytes, |path| {
        let Ok(project) = Project::open(path) else { return };
        project.save(path).expect("saving");
        let again = Project::open(path).expect("our own file");
        assert_eq!(again.edits, project.edits);
        assert!(again.inputs.keys().eq(project.inputs.keys()));
    });
});
