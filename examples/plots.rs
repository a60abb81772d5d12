//! Writes an HTML report on the paper's filter to standard output.

use fps_runtime::{any, fps_analyze, Options, Report};

#[fps_analyze]
fn filter(offset: f32) -> f32 {
    let mut x1 = 0.0;
    let mut x2 = 0.0;
    let mut y1 = 0.0;
    let mut y2 = 0.0;
    for _ in 0..40 {
        let x = offset + any(0.71..=1.35);
        let y = x + 0.7 * x1 + x2 + 1.2 * y1 - 0.7 * y2;
        (x2, x1, y2, y1) = (x1, x, y1, y);
    }
    if y1 > 100.0 {
        return 100.0;
    }
    y1
}

fn main() {
    let analysis = filter_abstract_with(&Options::new().trace(), 0.0);
    let one_pass = Options::new().splits(0);
    let band = |offset| filter_abstract_with(&one_pass, offset).range();
    println!("{}", Report::new(&analysis).envelope("y").band("offset", -1.0..=1.0, band));
}
