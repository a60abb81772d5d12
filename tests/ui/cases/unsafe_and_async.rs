use fps_runtime::fps_analyze;

#[fps_analyze]
unsafe fn unsafe_function(x: f32) -> f32 {
    x
}

#[fps_analyze]
fn unsafe_block(x: f32) -> i32 {
    unsafe { x.to_int_unchecked() }
}

#[fps_analyze]
async fn async_function(x: f32) -> f32 {
    x
}

#[fps_analyze]
fn async_block(x: f32) -> f32 {
    let _later = async { x };
    x
}

#[fps_analyze]
fn async_closure(x: f32) -> f32 {
    let _later = async || x;
    x
}

// Each original is still there, so none of these calls adds an error.
fn main() {
    let _: f32 = unsafe { unsafe_function(1.0) } + async_block(1.0) + async_closure(1.0);
    let _: i32 = unsafe_block(1.0);
    let _future = async_function(1.0);
}
