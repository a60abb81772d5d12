//! Takes new controller gains only once they are proven safe for every error that the sensor can give.

use core::hint::black_box;

use fps_cortex_m::board::println;
use fps_cortex_m::control::{duty, duty_abstract_with};
use fps_runtime::{Analysis, Interval, Verdict};

use crate::show::show;
use crate::OPTIONS;

/// A name, then gain, damping and lag, as a link might deliver them.
type Message = (&'static str, [f32; 3]);

const MESSAGES: [Message; 4] = [
    ("gentle gains", [4.0, 0.02, 0.01]),
    ("harsh gains", [9.0, 0.05, 0.01]),
    ("zero lag", [4.0, 0.02, 0.0]),
    ("corrupt gains", [f32::NAN, 0.02, 0.01]),
];

#[inline(never)]
pub fn receive() {
    for message in black_box(&MESSAGES) {
        let (_, [gain, damping, lag]) = *message;
        decide(message, &duty_abstract_with(&OPTIONS, gain, damping, lag, -1.0..=1.0, -1.0..=1.0));
    }
}

/// Gains are safe if they raise no alarm, and never ask for more than the supply.
#[inline(never)]
fn decide(&(name, [gain, damping, lag]): &Message, analysis: &Analysis<Interval<f32>>) {
    let error = |step| f32::from(step) / 4.0 - 1.0;
    show(name, analysis, &mut (0..81u8).map(|run| duty(gain, damping, lag, error(run / 9), error(run % 9))));
    let is_safe = analysis.verdict_within(-1.0..=1.0) == Verdict::Proven;
    println!("{name} {}", if is_safe { "accepted" } else { "rejected" });
}
