use fps_runtime::fps_analyze;

#[fps_analyze(unrol = 3)]
fn misspelt() {}

#[fps_analyze(unroll = -1)]
fn negative() {}

#[fps_analyze(unroll = 5_000_000_000)]
fn too_many() {}

#[fps_analyze(unroll)]
fn without_a_value() {}

#[fps_analyze(accept = Underflow)]
fn not_an_alarm() {}

#[fps_analyze(crate = "fps_runtime")]
fn quoted_path() {}

#[fps_analyze(returns = 0.0..=1.0)]
struct NotAFunction;

fn main() {
    let _ = (misspelt(), negative(), too_many(), without_a_value(), not_an_alarm(), quoted_path(), NotAFunction);
}
