//! What the audit adds to an analysis: the same subjects, in this build and in one with `--cfg fps_unaudited`.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use fps_runtime::{any, fps_analyze, maybe};

/// Each analysis is repeated for so long, and its best time is taken.
const MEASURING: Duration = Duration::from_millis(400);

#[fps_analyze]
fn scale(raw: u16) -> f32 {
    f32::from(raw) * (3.3 / 4095.0)
}

#[fps_analyze]
fn dead_band(x: f32) -> f32 {
    if x.abs() < 0.05 {
        0.0
    } else {
        x - 0.05f32.copysign(x)
    }
}

#[fps_analyze]
fn hump(x: f64) -> f64 {
    x * (1.0 - x)
}

#[fps_analyze]
fn celsius(ohms: f32) -> f32 {
    1.0 / (1.0 / 298.15 + (ohms / 10_000.0).ln() / 3950.0) - 273.15
}

#[fps_analyze]
fn interpolate(x: f32) -> f32 {
    let table = [0.0, 0.4, 0.7, 0.9, 1.0];
    let index = (x as usize).min(3);
    table[index] + (x - index as f32) * (table[index + 1] - table[index])
}

#[fps_analyze]
fn duty(demand: i32, supply: u16) -> Option<u8> {
    match demand {
        ..=0 => Some(0),
        _ if supply < 900 => None,
        _ => Some((demand * 255 / i32::from(supply)).min(255) as u8),
    }
}

#[fps_analyze]
fn mean_of_two(a: u8, b: u8) -> u8 {
    (a + b) / 2
}

#[fps_analyze]
fn heading(x: f32, y: f32) -> f32 {
    x / (x.abs() + y.abs())
}

#[fps_analyze]
fn newton(a: f64) -> f64 {
    (0..5).fold(2.0, |x, _| x / 2.0 + a / (2.0 * x))
}

#[fps_analyze]
fn fir(samples: &[f32; 16]) -> f32 {
    samples.iter().fold(0.0, |sum, sample| 0.5 * sum + sample)
}

#[fps_analyze]
fn limited_integral() -> f32 {
    let mut total = 0.0f32;
    while maybe() {
        total += 0.1 * any(-1.0..=1.0f32);
        if total.abs() > 5.0 {
            total = 0.0;
        }
    }
    total
}

fn best_microseconds<R>(analyse: impl Fn() -> R) -> f64 {
    let start = Instant::now();
    let once = || {
        let start = Instant::now();
        black_box(analyse());
        start.elapsed().as_secs_f64() * 1e6
    };
    std::iter::from_fn(|| (start.elapsed() < MEASURING).then(once)).fold(f64::INFINITY, f64::min)
}

fn measure() -> Vec<(&'static str, f64)> {
    vec![
        ("scale", best_microseconds(|| scale_abstract(0..=4095))),
        ("dead_band", best_microseconds(|| dead_band_abstract(-1.0..=1.0))),
        ("hump", best_microseconds(|| hump_abstract(0.0..=1.0))),
        ("celsius", best_microseconds(|| celsius_abstract(100.0..=1e5))),
        ("interpolate", best_microseconds(|| interpolate_abstract(0.0..=4.0))),
        ("duty", best_microseconds(|| duty_abstract(-5000..=5000, 0..=4095))),
        ("mean_of_two", best_microseconds(|| mean_of_two_abstract(0..=255, 0..=255))),
        ("heading", best_microseconds(|| heading_abstract(0.1..=1.0, -1.0..=1.0))),
        ("newton", best_microseconds(|| newton_abstract(4.0..=8.0))),
        ("fir", best_microseconds(|| fir_abstract([0; 16].map(|_| -1.0..=1.0)))),
        ("limited_integral", best_microseconds(limited_integral_abstract)),
    ]
}

/// The times of a build without the audit.
fn unaudited() -> Vec<f64> {
    let output = Command::new(env!("CARGO"))
        .args(["bench", "--quiet", "--bench", "audit"])
        .env("RUSTFLAGS", "--cfg fps_unaudited")
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("unaudited"))
        .output()
        .expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).lines().map(|line| line.parse().expect("a time")).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() {
    if scale_abstract(0).to_string().contains("fps_unaudited") {
        return measure().iter().for_each(|(_, time)| println!("{time}"));
    }
    let without = unaudited();
    let with = measure();
    println!("{:18}{:>12}{:>12}{:>12}", "µs", "unaudited", "audited", "added");
    let row = |name: &str, without, with| println!("{name:18}{without:12.1}{with:12.1}{:12.1}", with - without);
    with.iter().zip(&without).for_each(|(&(name, with), &without)| row(name, without, with));
    row("median", median(without), median(with.iter().map(|&(_, time)| time).collect()));
}
