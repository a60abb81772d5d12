//! Whole reports. `SNAPSHOTS=overwrite` records them anew.

use crate::failure;
use fps_runtime::{any, fps_analyze, maybe, trusted, Options};
use snapbox::{assert_data_eq, file};

#[fps_analyze]
fn normalise(x: f32, length: f32) -> f32 {
    x / length
}

#[fps_analyze]
fn heading(x: f32, y: f32) -> f32 {
    normalise(x, x.abs() + y.abs())
}

#[fps_analyze]
fn hump(x: f64) -> f64 {
    x * (1.0 - x)
}

#[fps_analyze]
fn tally() -> u8 {
    let mut count = 250u8;
    while maybe() {
        count += any(0..=3);
    }
    count
}

#[fps_analyze]
fn resistance(volts: f32, offset: f32) -> f32 {
    let amps = f32::from(trusted(0..=9u8, || 3));
    #[fps_analyze(accept = DivisionByZero)]
    let ohms = volts.exp() / amps;
    ohms.min(1e6) + (1e9 + offset - 1e9)
}

#[fps_analyze]
fn limit(x: f32) -> f32 {
    let mut y = 2.0 * x;
    if y > 10.0 {
        y = 10.0;
    }
    y += 1.0;
    y
}

#[fps_analyze]
fn endless(n: u32) -> u32 {
    if n == 0 {
        return 0;
    }
    endless(n - 1)
}

/// A report without the number of audited runs, which follows the work of the proof.
fn uncounted(report: &str) -> String {
    let (before, after) = report.split_once("audit: ").expect(report);
    format!("{before}audit: N{}", after.trim_start_matches(char::is_numeric))
}

#[test]
fn an_alarm_with_its_calls_and_its_input() {
    assert_data_eq!(
        uncounted(&failure(|| heading_abstract(-1.0..=1.0, -1.0..=1.0).assert_safe())),
        file!["snapshots/alarm.txt"].raw()
    );
}

#[test]
fn a_bound_that_an_input_breaks() {
    assert_data_eq!(
        uncounted(&failure(|| hump_abstract(0.0..=1.0).assert_within(0.0..=0.2))),
        file!["snapshots/refuted.txt"].raw()
    );
}

#[test]
fn a_bound_that_is_not_proven() {
    let analysis = hump_abstract_with(&Options::new().splits(0), 0.0..=1.0);
    assert_data_eq!(failure(|| analysis.assert_within(0.0..=0.26)), file!["snapshots/undecided.txt"].raw());
}

#[test]
fn a_sequence_of_draws() {
    assert_data_eq!(uncounted(&tally_abstract().to_string()), file!["snapshots/draws.txt"].raw());
}

#[test]
fn accepted_alarms_notes_and_assumptions() {
    assert_data_eq!(resistance_abstract(1.0..=2.0, 0.0..=1.0).to_string(), file!["snapshots/accepted.txt"].raw());
}

#[test]
fn a_listing() {
    let analysis = limit_abstract_with(&Options::new().trace(), 1.0..=2.0);
    assert_data_eq!(analysis.listing(), file!["snapshots/listing.txt"].raw());
}

#[test]
fn giving_up() {
    assert_data_eq!(endless_abstract(0..=1000).to_string(), file!["snapshots/gave_up.txt"].raw());
}

/// Runs the first report again, in a folder from which its source cannot be found.
#[test]
fn plain_lines_without_the_source() {
    if std::env::var_os("FPS_TEST_CHILD").is_some() {
        return println!("<{}>", heading_abstract(-1.0..=1.0, -1.0..=1.0));
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    child.args(["plain_lines_without_the_source", "--nocapture"]).env("FPS_TEST_CHILD", "").current_dir("/");
    let output = String::from_utf8(child.output().unwrap().stdout).unwrap();
    assert_data_eq!(
        uncounted(&output[output.find('<').unwrap() + 1..output.rfind('>').unwrap()]),
        file!["snapshots/plain.txt"].raw()
    );
}
