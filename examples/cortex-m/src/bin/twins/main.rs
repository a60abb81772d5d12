//! Firmware that runs twins and prints their ranges. On the host it must print the same.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod full_store;
mod gains;
mod paper;
mod show;

use fps_runtime::Options;

/// Constant, so that with no splits the splitter stays out of the image.
const OPTIONS: Options = Options::new().splits(if cfg!(feature = "split") { 16 } else { 0 });

fps_cortex_m::program!(run);

// Each part is `#[inline(never)]`, so that the results of only one are on the stack at a time.
fn run() {
    paper::newton();
    paper::second_order("filter, 5 samples", 5);
    paper::second_order("filter, 25 samples", 25);
    gains::receive();
    full_store::overfill();
}
