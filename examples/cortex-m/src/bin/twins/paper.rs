//! The two examples of the paper.

use fps_cortex_m::control::{filter, root, root_abstract_with};
use fps_runtime::{any, fps_analyze};

use crate::show::show;
use crate::OPTIONS;

#[inline(never)]
pub fn newton() {
    let analysis = root_abstract_with(&OPTIONS, 4.0..=8.0);
    show("root", &analysis, &mut (0..=64u8).map(|step| root(4.0 + f64::from(step) / 16.0)));
}

/// The filter's output after so many `samples` of any signal in `0.71..=1.35`.
#[fps_analyze(unroll = 25)]
fn any_response(samples: u8) -> f32 {
    let mut x1 = 0.0;
    let mut x2 = 0.0;
    let mut y1 = 0.0;
    let mut y2 = 0.0;
    for _ in 0..samples {
        let x = any(0.71..=1.35);
        let y = filter(x, x1, x2, y1, y2);
        (x2, x1, y2, y1) = (x1, x, y1, y);
    }
    y1
}

/// The same for one signal.
fn response(samples: u8, signal: &dyn Fn(u8) -> f32) -> f32 {
    let [mut x1, mut x2, mut y1, mut y2] = [0.0; 4];
    for x in (0..samples).map(signal) {
        (x2, x1, y2, y1) = (x1, x, y1, filter(x, x1, x2, y1, y2));
    }
    y1
}

/// The greatest output, or else the least: each sample is at the end that its impulse response favours.
fn extreme(samples: u8, greatest: bool) -> f32 {
    let raises = |sample| response(samples, &|time| f32::from(time == sample)) > 0.0;
    response(samples, &|sample| if raises(sample) == greatest { 1.35 } else { 0.71 })
}

#[inline(never)]
pub fn second_order(name: &str, samples: u8) {
    let analysis = any_response_abstract_with(&OPTIONS, samples);
    show(name, &analysis, &mut [extreme(samples, false), extreme(samples, true), any_response(samples)].into_iter());
}
