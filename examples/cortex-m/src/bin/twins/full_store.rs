//! A function that outgrows the store: its range widens, and at last the analysis gives up.

use fps_runtime::{fps_analyze, Analysis, Interval, Options};

use crate::show::show;

/// Steps of the logistic map. Outside a loop, every intermediate value stays in the store.
#[fps_analyze]
fn logistic(x: f32, steps: u8) -> f32 {
    if steps == 0 {
        x
    } else {
        logistic(step(step(step(step(x)))), steps - 1)
    }
}

#[fps_analyze]
fn step(x: f32) -> f32 {
    2.5 * x * (1.0 - x)
}

#[inline(never)]
pub fn overfill(options: &Options) {
    for (name, steps) in [("short chain", 1), ("long chain", 5)] {
        let analysis: Analysis<Interval<f32>> = logistic_abstract_with(options, 0.5..=0.625, steps);
        show(name, &analysis, &mut (0..=64).map(|step: u8| logistic(0.5 + f32::from(step) / 512.0, steps)));
    }
}
