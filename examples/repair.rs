//! From a refuted proof to its repair, in three steps.

use fps_runtime::{fps_analyze, Analysis, Interval};

/// Step 1. The tilt from the vertical, of an accelerometer's reading in g. Random tests pass.
#[fps_analyze]
fn tilt(x: f32, z: f32) -> f32 {
    let length = (x * x + z * z).sqrt();
    (z / length).acos()
}

/// Step 2. The report names free fall, so guard against it. The proof fails again: the squares of
/// tiny readings lose their precision, and `length` comes out shorter than `z`.
#[fps_analyze]
fn guarded_tilt(x: f32, z: f32) -> f32 {
    let length = (x * x + z * z).sqrt();
    if length == 0.0 {
        return 0.0;
    }
    (z / length).acos()
}

/// Step 3. Take faint readings for free fall, and keep the cosine in its domain.
#[fps_analyze]
fn repaired_tilt(x: f32, z: f32) -> f32 {
    let length = (x * x + z * z).sqrt();
    if length < 1e-3 {
        return 0.0;
    }
    (z / length).clamp(-1.0, 1.0).acos()
}

fn analyses() -> [Analysis<Interval<f32>>; 3] {
    let reading = Interval::new(-16.0, 16.0);
    [tilt_abstract(reading, reading), guarded_tilt_abstract(reading, reading), repaired_tilt_abstract(reading, reading)]
}

fn main() {
    for (step, analysis) in (1..).zip(analyses()) {
        println!("Step {step}\n{analysis}\n");
    }
    println!("In free fall they give {:?}.", [tilt(0.0, 0.0), guarded_tilt(0.0, 0.0), repaired_tilt(0.0, 0.0)]);
}

#[test]
fn only_the_repair_is_proven() {
    use fps_runtime::Verdict::{Proven, Refuted};
    assert_eq!(analyses().map(|analysis| analysis.verdict()), [Refuted, Refuted, Proven]);
    analyses()[2].assert_within(0.0..=3.15);
}
