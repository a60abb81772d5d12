use fps_runtime::fps_analyze;

use std::cell::{Cell, RefCell};
use std::sync::atomic::AtomicU32;

static mut GAIN: f32 = 1.0;

#[fps_analyze]
fn local_cell(x: f32) -> f32 {
    let peak = Cell::new(x);
    peak.get()
}

#[fps_analyze]
fn shared_cell(peak: &RefCell<f32>) -> f32 {
    *peak.borrow()
}

#[fps_analyze]
struct Counter {
    count: AtomicU32,
}

#[fps_analyze]
fn mutable_static(x: f32) -> f32 {
    x * unsafe { GAIN }
}

fn main() {
    let _: f32 = local_cell(1.0) + shared_cell(&RefCell::new(1.0)) + mutable_static(1.0);
    let _: AtomicU32 = Counter { count: AtomicU32::new(0) }.count;
}
