//! Compile time of a long function, with and without the attribute.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

/// Five lines, with a branch, an early return and a method call.
fn stanza(index: usize) -> String {
    format!(
        "    let t{index} = 0.5 * x + {index}.25 * y;\n    x = (t{index} - y).clamp(-9.0, 9.0);\n    if x > 8.5 {{ return y; }}\n    \
         y = if x < y {{ y * 0.75 }} else {{ x / 3.0 }};\n    y += x.abs().sqrt();\n"
    )
}

fn build(folder: &Path, lines: usize, attribute: &str) -> f64 {
    let body: String = (0..lines / 5).map(stanza).collect();
    fs::write(
        folder.join("src/lib.rs"),
        format!("{attribute}\npub fn long(mut x: f32, mut y: f32) -> f32 {{\n{body}    y\n}}\n"),
    )
    .expect("the source is written");
    let start = Instant::now();
    let status = Command::new(env!("CARGO"))
        .args(["build", "--quiet"])
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", "target")
        .env("CARGO_INCREMENTAL", "0")
        .status()
        .expect("cargo runs");
    assert!(status.success());
    start.elapsed().as_secs_f64()
}

fn main() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile-time");
    fs::create_dir_all(folder.join("src")).expect("the folder is made");
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/fps-runtime");
    fs::write(
        folder.join("Cargo.toml"),
        format!(
            "[package]\nname = 'long'\nedition = '2021'\n[dependencies]\nfps-runtime.path = '{runtime}'\n[workspace]\n"
        ),
    )
    .expect("the manifest is written");
    build(&folder, 5, "");
    for lines in [300, 3_000] {
        println!(
            "{lines:5} lines: {:.2} s plain, {:.2} s annotated",
            build(&folder, lines, ""),
            build(&folder, lines, "#[fps_runtime::fps_analyze]")
        );
    }
}
