//! The README shows code that passes, and a report that was really printed.

mod first_proof;

#[test]
fn the_readme_quotes_what_is_tested() {
    for quoted in [
        include_str!("first_proof.rs"),
        &include_str!("../reports/snapshots/alarm.txt").replace("audit: N", "audit: 120"),
    ] {
        assert!(include_str!("../../README.md").contains(quoted), "the README lacks:\n{quoted}");
    }
}
