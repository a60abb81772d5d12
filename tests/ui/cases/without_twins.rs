// What the attribute cannot see from its own file is refused when the twin's types are checked.
use fps_runtime::fps_analyze;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

#[fps_analyze]
fn foreign_type(period: Duration) -> f32 {
    period.as_secs_f32()
}

#[fps_analyze]
struct Meter(f32);

impl Meter {
    fn read(&self) -> f32 {
        self.0
    }
}

impl PartialEq for Meter {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::ops::Add for Meter {
    type Output = f32;
    fn add(self, _: Self) -> f32 {
        0.0
    }
}

#[fps_analyze]
fn plain_method(x: f32) -> f32 {
    Meter(x).read()
}

#[fps_analyze]
fn plain_equality(x: f32) -> bool {
    Meter(x) == Meter(0.0)
}

#[fps_analyze]
fn plain_operator(x: f32) -> f32 {
    Meter(x) + Meter(1.0)
}

static TICKS: AtomicU32 = AtomicU32::new(0);

#[fps_analyze]
fn atomic_static(x: f32) -> f32 {
    x + TICKS.load(Ordering::SeqCst) as f32
}

fn main() {
    let _: f32 = foreign_type(Duration::ZERO) + plain_method(1.0) + plain_operator(1.0) + atomic_static(1.0);
    let _: bool = plain_equality(1.0);
}
