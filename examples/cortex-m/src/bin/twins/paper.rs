//! The two examples of the paper.

use fps_cortex_m::control::*;
use fps_runtime::{any, fps_analyze, Analysis, Interval, Options};

use crate::show::show;

/// The filter's output after 25 samples of any signal in `0.71..=1.35`.
#[fps_analyze(unroll = 25)]
fn response() -> f32 {
    let (mut x1, mut x2, mut y1, mut y2): (f32, f32, f32, f32) = (0.0, 0.0, 0.0, 0.0);
    for _ in 0..25 {
        let x: f32 = any(0.71..=1.35);
        let y: f32 = filter(x, x1, x2, y1, y2);
        (x2, x1, y2, y1) = (x1, x, y1, y);
    }
    y1
}

#[inline(never)]
pub fn newton(name: &str, options: &Options) {
    let analysis: Analysis<Interval<f64>> = root_abstract_with(options, 4.0..=8.0);
    show(name, &analysis, &mut (0..=64).map(|step: u8| root(4.0 + f64::from(step) / 16.0)));
}

#[inline(never)]
pub fn second_order(options: &Options) {
    let analysis: Analysis<Interval<f32>> = response_abstract_with(options);
    show("filter", &analysis, &mut (0..64).map(|_: u8| response()));
}
