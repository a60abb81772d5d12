//! A user's firmware crate, which names the runtime only under `cfg(test)`.

#![cfg_attr(not(test), no_std)]
#![deny(warnings)]

#[cfg_attr(all(test, not(feature = "renamed")), fps_runtime::fps_analyze)]
#[cfg_attr(all(test, feature = "renamed"), ranges::fps_analyze(crate = ranges))]
pub mod filter {
    pub struct Lag {
        pub state: f32,
    }

    impl Lag {
        pub fn step(&mut self, x: f32) -> f32 {
            self.state = blend(self.state, x);
            self.state
        }
    }

    pub fn blend(y: f32, x: f32) -> f32 {
        0.75 * y + 0.25 * x
    }

    pub fn settle(x: f32) -> f32 {
        let mut lag = Lag { state: 0.0 };
        for _ in 0..8 {
            lag.step(x);
        }
        lag.state
    }

    pub fn ratio(a: f32, b: f32) -> f32 {
        a / b
    }
}

#[cfg(test)]
mod tests;
