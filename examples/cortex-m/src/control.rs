//! The firmware's arithmetic. The feature `annotate` adds the attribute, and changes nothing else.

/// The square root of `a` in `4.0..=8.0`, by five of Newton's steps.
#[cfg_attr(feature = "annotate", fps_runtime::fps_analyze)]
pub fn root(a: f64) -> f64 {
    let mut x = 2.0;
    for _ in 0..5 {
        x = x / 2.0 + a / (2.0 * x);
    }
    x
}

/// The paper's second-order filter: its output from three inputs and the last two outputs.
#[cfg_attr(feature = "annotate", fps_runtime::fps_analyze)]
pub fn filter(x: f32, x1: f32, x2: f32, y1: f32, y2: f32) -> f32 {
    x + 0.7 * x1 + x2 + 1.2 * y1 - 0.7 * y2
}

/// The voltage that a PD controller asks of a motor, as a fraction of the supply.
#[cfg_attr(feature = "annotate", fps_runtime::fps_analyze)]
pub fn duty(gain: f32, damping: f32, lag: f32, error: f32, last_error: f32) -> f32 {
    let rate = (error - last_error) / lag;
    (gain * error + damping * rate) / 12.0
}
