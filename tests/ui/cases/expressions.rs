use fps_runtime::fps_analyze;

#[fps_analyze]
fn character() -> u32 {
    'a' as u32
}

#[fps_analyze]
fn cast_block(x: f32) -> f32 {
    x + {
        let _unused = x;
        0.1
    } as f32
}

#[fps_analyze]
fn raw_address(x: f32) -> f32 {
    let _address = &raw const x;
    x
}

#[fps_analyze]
fn stray_jump() {
    break;
}

#[fps_analyze]
fn by_profile(x: f32) -> f32 {
    let gains = [
        #[cfg(debug_assertions)]
        2.0,
        1.0,
    ];
    x * gains[0]
}

fn main() {
    let _: f32 = character() as f32 + moving_index([0.0; 2]) + cast_block(1.0) + raw_address(1.0) + by_profile(1.0);
}
