//! Gives the linker the memory map of the board that runs the target.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    println!("cargo:rerun-if-changed=memory");
    let map = match env::var("TARGET").expect("cargo names the target").as_str() {
        "thumbv6m-none-eabi" => "memory/microbit.x",
        "thumbv7em-none-eabihf" => "memory/mps2-an386.x",
        _ => return,
    };
    let out: PathBuf = env::var_os("OUT_DIR").expect("cargo names an output folder").into();
    fs::copy(map, out.join("memory.x")).expect("the memory map can be copied");
    println!("cargo:rustc-link-search={}", out.display());
    println!("cargo:rustc-link-arg-bins=-Tlink.x");
}
