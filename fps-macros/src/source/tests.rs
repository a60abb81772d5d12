use syn::parse_quote;

use super::*;
use crate::ir::Passing;

const ROOT: &str = r##"use a::{b::Block as B, c::*}; // use no::Thing;
const TEXT: &str = "} use no::Thing; \" {"; /* /* */ use no::Thing; { */ const RAW: &str = r#"" }"#;
#[fps_analyze] fn outer() {}
mod inner {
    use ::d::Block;
    fn plain<'a>(x: &'a f32) {}
    impl X {
        fn method() {}
    }
}
struct Sensor;
mod board;
#[cfg(target_arch = "arm")]
const RATE: u32 = if cfg!(feature = "fast") { 2 } else { 1 };
const FAST: bool = cfg!(debug_assertions);
#[cfg(feature = "x")]
const CHOSEN: u8 = 1;
"##;

const BOARD: &str = "
use super::*;
use crate::ir::Passing;
pub enum Mode { Slow(u8), Quick(u8) }
pub mod swapped { pub use super::Mode::{Quick as Slow, Slow as Quick}; pub use super::swapped::*; }
type Probe = Sensor;
impl Probe { fn read(&mut self, a: a::B<u8, u8>, (b, c): (u8, u8)) {} #[fps_analyze(skip)] fn new() {} }
#[fps_analyze] impl crate::Sensor { fn scale(self) {} #[fps_analyze(skip)] fn raw(&self) {} }
mod other { struct Sensor; impl Sensor { fn unrelated(&self) {} } }
macro_rules! make { ($type:ty) => { impl $type { fn made(&self) {} } } } make!(Sensor);
const STEP: u32 = 1000 / RATE;
";

fn at(file: usize, line: usize, column: usize) -> Surroundings {
    let package = Package::of_texts(&[("", ROOT), ("board", BOARD)]);
    Surroundings::within(Rc::new(package), file, LineColumn { line, column })
}

#[test]
fn sees_only_its_own_module() {
    let outer = at(0, 3, 8);
    let inner = at(0, 6, 8);
    assert_eq!(outer.imported("B").unwrap(), ["a", "b", "Block"]);
    assert_eq!(inner.imported("Block").unwrap(), ["", "d", "Block"]);
    assert!(outer.imported("Thing").is_none() && outer.imported("Block").is_none() && inner.imported("B").is_none());
    assert!(outer.draws_on("c", true) && !inner.draws_on("c", true));
    assert_eq!(inner.module, "inner");
    assert_eq!(at(1, 2, 0).module, "board");
}

#[test]
fn tells_annotated_and_associated_functions() {
    assert_eq!(at(0, 3, 8).definitions("outer"), [Definition::Function { annotated: true }]);
    assert_eq!(at(0, 8, 8).definitions("plain"), [Definition::Function { annotated: false }]);
    assert!(at(0, 8, 8).is_associated && !at(0, 6, 8).is_associated && at(0, 8, 8).definitions("method").is_empty());
}

#[test]
fn follows_renamed_variants_through_modules() {
    assert_eq!(at(0, 3, 8).own_name(&parse_quote!(board::swapped::Slow)).unwrap(), "Quick");
    assert_eq!(at(0, 3, 8).own_name(&parse_quote!(board::Mode::Slow)).unwrap(), "Slow");
    assert_eq!(at(0, 3, 8).own_name(&parse_quote!(board::swapped::Absent)).unwrap(), "Absent");
}

#[test]
fn finds_the_inherent_functions_in_other_files() {
    let functions = at(0, 11, 7).inherent_functions(&parse_quote!(Sensor), false);
    let found: Vec<_> =
        functions.iter().map(|it| (it.name.as_str(), it.is_annotated, it.receiver, it.arguments)).collect();
    let expected = [
        ("made", false, Some(Passing::Shared), 0),
        ("new", false, None, 0),
        ("raw", true, Some(Passing::Shared), 0),
        ("read", false, Some(Passing::Mutable), 2),
        ("scale", true, Some(Passing::Value), 0),
    ];
    assert_eq!(found, expected);
}

#[test]
fn finds_what_varies_with_the_target() {
    let here = at(0, 3, 8);
    assert_eq!(here.dependence("STEP"), Some("cfg(target_arch = \"arm\")"));
    assert_eq!(here.dependence("FAST"), Some("cfg!(debug_assertions)"));
    assert_eq!(here.dependence("CHOSEN"), None);
    assert_eq!(here.dependence("TEXT"), None);
}
