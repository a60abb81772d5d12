// Types and functions that the random programs use. The plain copy has the attributes removed.

use fps_runtime::{any, maybe};

#[fps_analyze]
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Idle,
    Ramp(f32),
    Hold { level: f64, ticks: u8 },
}

#[fps_analyze]
#[derive(Clone, Copy, PartialEq, PartialOrd, Default)]
pub struct Pair(pub f32, pub f32);

#[fps_analyze]
impl core::ops::Add for Pair {
    type Output = Pair;

    fn add(self, other: Pair) -> Pair {
        Pair(self.0 + other.0, self.1 + other.1)
    }
}

#[fps_analyze]
impl Pair {
    pub fn smooth(&mut self, x: f32) -> f32 {
        *self = Pair(0.25 * x + 1.1 * self.0 - 0.6 * self.1, self.0);
        self.0
    }

    pub fn larger(&mut self) -> &mut f32 {
        if self.0 > self.1 { &mut self.0 } else { &mut self.1 }
    }
}

#[fps_analyze]
pub fn positive(x: f32) -> Result<f32, u8> {
    if !(x > 0.0) {
        return Err(x as u8);
    }
    Ok(x)
}

#[fps_analyze]
pub fn ratio(a: f32, b: f32) -> Result<f32, u8> {
    Ok(a / positive(b)?)
}

#[fps_analyze]
pub fn bump(x: &mut f32, by: f32) -> bool {
    *x += by;
    *x > 1.0
}

#[fps_analyze]
pub fn limit<T: num_traits::Float>(x: T, bound: T) -> T {
    x.abs().min(bound) * x.signum()
}

pub const TABLE: [f32; 6] = [0.5, -2.0, 0.0, 7.25, 1e-3, 3.0];
