//! The functions that the benchmarks analyse.

use fps_runtime::{any, fps_analyze, maybe};

#[fps_analyze]
fn step(state: &mut [f32; 4]) -> f32 {
    let [x1, x2, y1, y2] = *state;
    let x = any(0.71..=1.35);
    let y = x + 0.7 * x1 + x2 + 1.2 * y1 - 0.7 * y2;
    *state = [x, x1, y, y1];
    y
}

#[fps_analyze(unroll = 100_000)]
pub fn filter(steps: u32) -> f32 {
    let mut state = [0.0; 4];
    for _ in 0..steps {
        step(&mut state);
    }
    state[2]
}

#[fps_analyze]
pub fn forever() -> f32 {
    let mut state = [0.0; 4];
    while maybe() {
        step(&mut state);
    }
    state[2]
}

#[fps_analyze]
pub fn weighted<const N: usize>(inputs: &[f64; N]) -> f64 {
    let mut total = 0.0;
    for x in inputs {
        total = 0.99 * total + x * x;
    }
    total
}

#[fps_analyze]
pub fn root(a: f64) -> f64 {
    let mut x = 2.0;
    for _ in 0..5 {
        x = x / 2.0 + a / (2.0 * x);
    }
    x
}
