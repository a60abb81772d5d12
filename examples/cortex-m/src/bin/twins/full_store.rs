//! A function that outgrows the store, so that its analysis gives up.

use fps_runtime::fps_analyze;

use crate::show::show;
use crate::OPTIONS;

#[fps_analyze]
fn step(x: f32) -> f32 {
    0.5 * x * x + 0.375
}

#[fps_analyze]
fn four_steps(x: f32) -> f32 {
    step(step(step(step(x))))
}

/// Sixteen steps towards 0.5. Outside a loop, all 48 intermediate values stay in the store.
#[fps_analyze]
fn chain(x: f32) -> f32 {
    four_steps(four_steps(four_steps(four_steps(x))))
}

#[inline(never)]
pub fn overfill() {
    let analysis = chain_abstract_with(&OPTIONS, 0.5625..=0.625);
    show("chain", &analysis, &mut (0..=64u8).map(|step| chain(0.5625 + f32::from(step) / 1024.0)));
}
