use fps_runtime::fps_analyze;

struct Plain(f32);

#[fps_analyze]
fn not_annotated(plain: Plain) -> f32 {
    plain.0
}

#[fps_analyze]
fn heap(samples: Vec<f32>) -> f32 {
    samples[0]
}

#[fps_analyze]
fn character(_key: char) {}

#[fps_analyze]
fn pointer(_register: *const f32) {}

#[fps_analyze]
fn function_pointer(curve: fn(f32) -> f32) -> f32 {
    curve(0.0)
}

#[fps_analyze]
fn object(curve: &dyn Fn(f32) -> f32) -> f32 {
    curve(0.0)
}

#[fps_analyze]
fn opaque(x: f32) -> impl std::fmt::Debug {
    x
}

#[fps_analyze]
enum Reading {
    Missing,
    #[fps_analyze(skip)]
    Text(String),
}

#[fps_analyze]
struct Labelled(#[fps_analyze(skip)] String, f32);

fn main() {
    let _: f32 = not_annotated(Plain(1.0)) + heap(vec![1.0]) + function_pointer(f32::abs) + object(&f32::abs);
    let _ = (character('a'), pointer(&1.0), opaque(1.0));
    let _ = (Reading::Missing, Reading::Text(String::new()), Labelled(String::new(), 1.0));
}
