//! A graph that is read can be written and read again.
#![no_main]

use spanwright_planner::steiner::{read_stp, write_stp};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(problem) = read_stp(bytes) else { return };
    let mut written = Vec::new();
    write_stp(&problem, &mut written).expect("writing to memory");
    read_stp(written.as_slice()).expect("our own file");
});
