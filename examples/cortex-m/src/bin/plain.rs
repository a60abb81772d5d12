//! Firmware that calls the annotated functions and none of their twins.

#![cfg_attr(target_os = "none", no_std, no_main)]

use core::hint::black_box;

use fps_cortex_m::board::println;
use fps_cortex_m::control::{duty, filter, root};

fps_cortex_m::program!(run);

fn run() {
    let [a, b, c, d, e] = black_box([4.0, 0.02, 0.01, 0.5, 0.25]);
    println!("{:x}", root(f64::from(a)).to_bits());
    println!("{:x}", filter(a, b, c, d, e).to_bits());
    println!("{:x}", duty(a, b, c, d, e).to_bits());
}
