//! Firmware that runs twins and prints their ranges. On the host it must print the same.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod full_store;
mod gains;
mod paper;
mod show;

use fps_runtime::Options;

const ONE_PASS: Options = Options::new().splits(0);
const SPLITTING: Options = Options::new().splits(16);

fps_cortex_m::program!(run);

// Each part is `#[inline(never)]`, so that the results of only one are on the stack at a time.
fn run() {
    paper::newton("root, one pass", &ONE_PASS);
    paper::newton("root, split", &SPLITTING);
    paper::second_order(&ONE_PASS);
    gains::receive(&SPLITTING);
    full_store::overfill(&ONE_PASS);
}
