use fps_runtime::fps_analyze;

// The syntax error is reported once, where it is, and the function stays callable.
#[fps_analyze]
fn unfinished(x: f32) -> f32 {
    let y = x +;
    y
}

fn main() {
    let _: f32 = unfinished(1.0);
}
