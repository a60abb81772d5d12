//! What users read and call: reports, explanations, inputs, and other crates' traits.

mod assumptions;
mod audit;
mod explanations;
mod host;
mod inputs;
mod integrations;
mod snapshots;

use std::panic::{catch_unwind, AssertUnwindSafe};

/// The message of the panic, without colour.
fn failure(run: impl FnOnce()) -> String {
    let payload = catch_unwind(AssertUnwindSafe(run)).expect_err("it must panic");
    let message = payload
        .downcast::<String>()
        .map_or_else(|other| other.downcast_ref::<&str>().unwrap().to_string(), |text| *text);
    message
        .split('\x1b')
        .enumerate()
        .map(|(index, part)| if index == 0 { part } else { part.split_once('m').unwrap().1 })
        .collect()
}
