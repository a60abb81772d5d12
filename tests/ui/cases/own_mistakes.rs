use fps_runtime::fps_analyze;

// The user's own lints stay alive, and each is raised once.

#[deny(unused_variables, unused_mut)]
#[fps_analyze]
fn careless(x: f32, ignored: f32) -> f32 {
    let mut y = x;
    y
}

#[deny(non_snake_case)]
#[fps_analyze]
fn Shouting(x: f32) -> f32 {
    x
}

fn main() {
    let _: f32 = careless(1.0, 2.0) + Shouting(1.0);
}
