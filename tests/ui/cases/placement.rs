use fps_runtime::fps_analyze;

use std::ops::Deref;

#[fps_analyze]
const GAIN: f32 = 2.0;

#[fps_analyze]
use std::f32::consts::*;

#[fps_analyze]
struct Volts(f32);

impl Volts {
    #[fps_analyze]
    fn alone(&self) -> f32 {
        self.0
    }

    #[fps_analyze]
    fn alone_without_self() -> f32 {
        1.0
    }
}

#[fps_analyze]
impl Deref for Volts {
    type Target = f32;
    fn deref(&self) -> &f32 {
        if self.0 > 0.0 {
            &self.0
        } else {
            &0.0
        }
    }
}

#[fps_analyze]
struct Samples([f32; 2]);

#[fps_analyze]
impl Deref for Samples {
    type Target = f32;
    fn deref(&self) -> &f32 {
        &self.0[0]
    }
}

fn main() {
    let _: f32 = GAIN * PI + Volts(1.0).alone() + Volts::alone_without_self() + *Volts(1.0) + *Samples([0.0; 2]);
}
