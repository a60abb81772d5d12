// Twins name nothing from `std`: the only error is the one that `control` makes on purpose.
#![no_std]
#![no_main]

use fps_runtime::{any, fps_analyze, maybe};

#[fps_analyze]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Mute,
    Scale(f32),
}

#[fps_analyze]
pub trait Stage {
    fn run(&mut self, x: f32) -> f32;
}

#[fps_analyze]
pub struct Shaper {
    pub mode: Mode,
}

#[fps_analyze]
impl Stage for Shaper {
    fn run(&mut self, x: f32) -> f32 {
        assert!(x.is_finite(), "got {x}");
        match self.mode {
            Mode::Mute => 0.0,
            Mode::Scale(gain) => gain * x,
        }
    }
}

#[fps_analyze]
pub fn total(taps: [f32; 2]) -> Option<f32> {
    let mut sum: f32 = taps.iter().map(|tap| tap * 2.0).sum();
    while maybe() {
        sum += Shaper { mode: Mode::Scale(*taps.first()?) }.run(any(0.0..=1.0));
    }
    Some(sum)
}

pub fn control() -> f32 {
    ::std::f32::consts::PI
}
