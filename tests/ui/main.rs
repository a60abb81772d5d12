//! What the attribute refuses, and in which words. `TRYBUILD=overwrite` records the messages anew.

use std::process::Command;

/// The release that recorded the `.stderr` files. Others word and lay out diagnostics differently.
const RECORDED_BY: &str = "rustc 1.95.";

#[test]
fn refusals_read_as_recorded() {
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let version = String::from_utf8(Command::new(rustc).arg("--version").output().unwrap().stdout).unwrap();
    assert!(version.starts_with("rustc "), "not a version: {version}");
    if version.starts_with(RECORDED_BY) {
        trybuild::TestCases::new().compile_fail("tests/ui/cases/*.rs");
    } else {
        // Written past the harness's capture, so that the skip is seen.
        let notice = format!("skipped: the messages are those of {RECORDED_BY}x, and this is {version}");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
}
