//! A fourth-order low-pass filter of two biquads, bounded for every signal of any length.

use fps_runtime::{any, fps_analyze, maybe};

/// One section, in the transposed direct form II.
#[fps_analyze]
struct Biquad {
    b: [f32; 3],
    a: [f32; 2],
    state: [f32; 2],
}

#[fps_analyze]
impl Biquad {
    /// `cutoff` is a fraction of the sample rate.
    fn low_pass(cutoff: f32, quality: f32) -> Self {
        let (sin, cos) = (std::f32::consts::TAU * cutoff).sin_cos();
        let alpha = sin / (2.0 * quality);
        let side = (1.0 - cos) / 2.0;
        let scale = 1.0 / (1.0 + alpha);
        Self {
            b: [side * scale, 2.0 * side * scale, side * scale],
            a: [-2.0 * cos * scale, (1.0 - alpha) * scale],
            state: [0.0; 2],
        }
    }

    fn step(&mut self, x: f32) -> f32 {
        let y = self.b[0] * x + self.state[0];
        self.state = [self.b[1] * x - self.a[0] * y + self.state[1], self.b[2] * x - self.a[1] * y];
        y
    }
}

#[fps_analyze]
fn cascade(cutoff: f32) -> f32 {
    let mut sections = [Biquad::low_pass(cutoff, 0.5412), Biquad::low_pass(cutoff, 1.3066)];
    let mut y = 0.0;
    while maybe() {
        y = any(-1.0..=1.0);
        for section in &mut sections {
            y = section.step(y);
        }
    }
    y
}

fn main() {
    println!("{}", cascade_abstract(0.05));
    println!("One simulation ends at {}.", cascade(0.05));
}

#[test]
fn the_bound_is_the_sum_of_the_impulse_response() {
    let mut sections = [Biquad::low_pass(0.05, 0.5412), Biquad::low_pass(0.05, 1.3066)];
    let impulse = (0..2000).map(|step| f32::from(step == 0));
    let worst: f32 = impulse.map(|x| sections.iter_mut().fold(x, |y, section| section.step(y)).abs()).sum();
    let analysis = cascade_abstract(0.05);
    analysis.assert_within(-1.01 * worst..=1.01 * worst);
    assert!(analysis.range().contains(0.999 * worst));
}
