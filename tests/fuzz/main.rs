//! Compiles random programs through the macro, and holds each twin against real runs.
//!
//! `FPS_FUZZ_PROGRAMS` and `FPS_FUZZ_SEED` choose how many, and the first. Every fourth batch runs
//! without an allocator. A failure is shrunk before it is shown.

mod generator;
#[path = "../../fps-runtime/src/tests/random.rs"]
mod random;

use generator::Program;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn manifests(folder: &Path) {
    let dependencies = format!(
        "[dependencies]\nlibm = '0.2'\nnum-traits = {{ version = '0.2', default-features = false }}\n\
         fps-runtime = {{ path = '{ROOT}/fps-runtime', default-features = false, features = ['macros'] }}\n"
    );
    let package = |name: &str| format!("[package]\nname = '{name}'\nedition = '2021'\n{dependencies}");
    let profiles = "plain = { path = 'plain' }\n[features]\nstd = ['fps-runtime/std']\n[workspace]\n\
        [profile.dev]\ndebug = false\nincremental = false\n[profile.dev.build-override]\nopt-level = 1\n\
        [profile.dev.package.fps-runtime]\nopt-level = 2\n\
        [profile.dev.package.plain]\nopt-level = 1\ndebug-assertions = false\noverflow-checks = false\n";
    fs::create_dir_all(folder.join("plain/src")).unwrap();
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), package("annotated") + profiles).unwrap();
    fs::write(folder.join("plain/Cargo.toml"), package("plain")).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}

/// What the judge prints for these programs.
fn run(folder: &Path, programs: &[Program], allocates: bool) -> String {
    let library = include_str!("harness/library.rs");
    let sources = |annotated| {
        programs
            .iter()
            .enumerate()
            .map(|(index, program)| program.source(&format!("p{index}"), annotated))
            .collect::<String>()
    };
    let calls: String = programs
        .iter()
        .enumerate()
        .map(|(i, program)| {
            format!(
                "judge({i}, {}, |o, a, b, c, n, k| p{i}_abstract_with(o, a, b, c, n, k), [p{i}, plain::p{i}]);\n",
                program.seed
            )
        })
        .collect();
    let header = "#![allow(warnings, arithmetic_overflow, unconditional_panic, invalid_nan_comparisons)]\n";
    let (watch, judge) = (include_str!("harness/watch.rs"), include_str!("harness/judge.rs"));
    fs::write(
        folder.join("plain/src/lib.rs"),
        [header, watch, &library.replace("#[fps_analyze]", ""), &sources(false)].concat(),
    )
    .unwrap();
    let main = format!(
        "#[path = {:?}] mod random;\nfn main() {{ std::panic::set_hook(Box::new(|_| ()));\n{calls} }}\n",
        format!("{ROOT}/fps-runtime/src/tests/random.rs")
    );
    fs::write(
        folder.join("src/main.rs"),
        [header, "use fps_runtime::fps_analyze;\n", library, judge, &sources(true), &main].concat(),
    )
    .unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["run", "--quiet", "--features", if allocates { "std" } else { "" }])
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", folder.join("target"));
    let output = cargo.env("FPS_STORE_SCALE", "2").env("RUST_BACKTRACE", "0").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn failures(output: &str) -> impl Iterator<Item = (usize, &str)> {
    output
        .lines()
        .filter_map(|line| line.strip_prefix("failed ")?.split_once(": "))
        .map(|(index, what)| (index.parse().unwrap(), what))
}

fn shrink(folder: &Path, program: &Program, what: &str, allocates: bool) -> String {
    let smaller = program.smaller();
    match failures(&run(folder, &smaller, allocates)).next() {
        Some((index, what)) => shrink(folder, &smaller[index], what, allocates),
        None => format!("seed {}, allocator: {allocates}\n{what}\n{}", program.seed, program.source("shrunk", true)),
    }
}

#[test]
#[ignore = "compiles a crate of its own; `.ci/run` includes it"]
fn no_random_program_gets_a_false_proof() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse().unwrap());
    let (count, first): (u64, u64) = (setting("FPS_FUZZ_PROGRAMS", 240), setting("FPS_FUZZ_SEED", 0));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fuzz-{first}"));
    manifests(&folder);
    let seeds: Vec<u64> = (first..first + count).collect();
    let (mut found, mut analysed, mut gave_up) = (Vec::new(), [0; 2], [0; 2]);
    for (batch, seeds) in seeds.chunks((count as usize).div_ceil(4).min(200)).enumerate() {
        let (programs, allocates): (Vec<Program>, bool) =
            (seeds.iter().map(|&seed| Program::new(seed)).collect(), batch % 4 != 3);
        let output = run(&folder, &programs, allocates);
        analysed[usize::from(allocates)] += output.matches("analysed\n").count();
        gave_up[usize::from(allocates)] += output.matches("gave up\n").count();
        for (index, what) in failures(&output).take(3) {
            found.push(shrink(&folder, &programs[index], what, allocates));
            println!("{}", found[found.len() - 1]);
        }
        println!(
            "up to seed {}: {analysed:?} analyses and {gave_up:?} that gave up, without and with an allocator",
            seeds[seeds.len() - 1]
        );
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
    assert!(gave_up[1] * 20 < analysed[1] && gave_up[0] < analysed[0], "too many analyses gave up to show anything");
}
