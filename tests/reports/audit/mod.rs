//! The audit: it refuses the proofs of wrong twins, and lets those of right ones stand.

mod right_twins;
mod summaries;
mod wrong_twins;

use std::fmt::Display;

#[track_caller]
fn assert_says(analysis: &impl Display, text: &str) {
    let report = analysis.to_string();
    assert!(report.contains(text), "`{text}` is missing from:\n{report}");
}
