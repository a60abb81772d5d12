//! A PID controller with anti-windup, proven for any measurements, for ever.

use fps_runtime::{any, fps_analyze, maybe};

#[fps_analyze]
#[derive(Clone, Copy)]
struct Gains {
    p: f32,
    i: f32,
    d: f32,
}

#[fps_analyze]
struct Pid {
    gains: Gains,
    limit: f32,
    integral: f32,
    last_error: Option<f32>,
}

#[fps_analyze]
impl Pid {
    const fn new(gains: Gains, limit: f32) -> Self {
        Self { gains, limit, integral: 0.0, last_error: None }
    }

    fn update(&mut self, error: f32, dt: f32) -> f32 {
        // Anti-windup: the integral alone never asks for more than the actuator has.
        self.integral = (self.integral + self.gains.i * error * dt).clamp(-self.limit, self.limit);
        let rate = self.last_error.replace(error).map_or(0.0, |last| (error - last) / dt);
        (self.gains.p * error + self.integral + self.gains.d * rate).clamp(-self.limit, self.limit)
    }
}

/// The last output and the integral, after any number of updates at jittering times.
#[fps_analyze]
fn run(shortest_step: f32) -> (f32, f32) {
    let mut pid = Pid::new(Gains { p: any(0.5..=4.0), i: any(0.0..=2.0), d: 0.05 }, 12.0);
    let mut output = 0.0;
    while maybe() {
        output = pid.update(any(-500.0..=500.0), any(shortest_step..=0.02));
    }
    (output, pid.integral)
}

fn main() {
    println!("{}", run_abstract(0.001));
    println!("One simulation ends at {:?}.", run(0.001));
}

#[test]
fn the_output_and_the_integral_keep_their_limits() {
    let analysis = run_abstract(0.001);
    analysis.assert_safe();
    let limits = fps_runtime::Interval::new(-12.0, 12.0);
    assert_eq!(analysis.range(), (limits, limits));
}

#[test]
fn a_step_of_no_time_is_caught() {
    assert!(run_abstract(0.0).alarms().any(|alarm| alarm.expression() == "(error - last) / dt"));
}
