//! `cfg` and `cfg_attr`, which are still there when the attribute runs.

use crate::assert_bounds;
use fps_runtime::fps_analyze;

#[fps_analyze]
fn by_parameter(#[cfg(not(test))] gain: String, #[cfg(test)] gain: f32, x: f32) -> f32 {
    gain * x
}

#[test]
fn on_a_parameter() {
    assert_bounds!(by_parameter_abstract(2.0, 1.0..=2.0), 2.0, 4.0);
}

#[fps_analyze]
fn by_generic<#[cfg(not(test))] T: Missing, #[cfg(test)] const N: usize>(taps: [f32; N]) -> f32 {
    taps[N - 1]
}

#[test]
fn on_a_generic_parameter() {
    assert_bounds!(by_generic_abstract::<2>([0.0..=1.0, 2.0..=3.0]), 2.0, 3.0);
}

#[cfg_attr(test, fps_runtime::fps_analyze)]
struct Channel {
    gain: f32,
    #[cfg_attr(test, fps_runtime::fps_analyze(skip))]
    name: String,
}

#[cfg_attr(test, fps_runtime::fps_analyze)]
impl Channel {
    fn apply(&self, x: f32) -> f32 {
        self.gain * x
    }

    #[cfg_attr(test, fps_runtime::fps_analyze(skip))]
    fn label(&self) -> String {
        self.name.to_uppercase()
    }
}

#[test]
fn around_helper_attributes() {
    let channel = Channel { gain: 2.0, name: "left".into() };
    assert_bounds!(channel.apply_abstract(1.0..=2.0), 2.0, 4.0);
    assert_eq!(channel.label(), "LEFT");
}
