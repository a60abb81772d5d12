use fps_runtime::fps_analyze;

macro_rules! halve {
    ($x:expr) => {
        $x / 2.0
    };
}

macro_rules! method {
    () => {
        fn hidden(&self) {}
    };
}

macro_rules! info {
    ($x:ident) => {
        $x = 0.0
    };
}

#[fps_analyze]
fn unknown(x: f32) -> f32 {
    halve!(x)
}

#[fps_analyze]
fn named_like_a_logger(mut x: f32) -> f32 {
    x += 1.0;
    let before = x;
    info!(x);
    before + x
}

mod elsewhere {
    #[fps_runtime::fps_analyze]
    pub fn unqualified_logger(x: f32) -> f32 {
        warn!("{x}");
        x
    }
}

#[macro_use(warn)]
extern crate log;

#[fps_analyze]
fn short_assertion(x: f32) {
    assert_eq!(x);
}

macro_rules! constant {
    () => {
        const _: f32 = 1.0;
    };
}

#[fps_analyze]
fn defines_an_item() {
    constant! {}
}

#[fps_analyze]
trait Hooks {
    fn hidden(&self) {}
}

#[fps_analyze]
struct Stage;

#[fps_analyze]
impl Hooks for Stage {
    method!();
}

fn main() {
    let _: f32 = unknown(1.0) + named_like_a_logger(1.0) + elsewhere::unqualified_logger(1.0);
    defines_an_item();
    Stage.hidden();
}
