use fps_runtime::fps_analyze;

#[fps_analyze]
struct Triple(f32, f32, f32);

#[fps_analyze]
fn string(name: &str) -> f32 {
    match name {
        "unity" => 1.0,
        _ => 0.0,
    }
}

#[fps_analyze]
fn nested_alternatives(pair: (Result<f32, f32>, f32)) -> f32 {
    match pair {
        (Ok(x) | Err(x), y) => x + y,
    }
}

#[fps_analyze]
fn after_the_rest(triple: Triple) -> f32 {
    let Triple(.., last) = triple;
    last
}

macro_rules! zero {
    () => {
        0
    };
}

#[fps_analyze]
fn from_a_macro(n: u8) -> bool {
    match n {
        zero!() => true,
        _ => false,
    }
}

#[fps_analyze]
fn without_a_value(x: f32) -> f32 {
    let [a, b]: [f32; 2];
    (a, b) = (x, x);
    a + b
}

#[fps_analyze]
fn assigned(triple: Triple) -> f32 {
    let first;
    Triple(first, _, _) = triple;
    first
}

fn main() {
    let _: f32 = string("") + nested_alternatives((Ok(1.0), 1.0)) + without_a_value(1.0);
    let _: f32 = after_the_rest(Triple(1.0, 2.0, 3.0)) + assigned(Triple(1.0, 2.0, 3.0));
    let _: bool = from_a_macro(0);
}
