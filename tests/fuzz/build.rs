//! Drives the compiler: Cargo builds the runtime once, and `rustc` each batch.

use crate::diagnostics::{self, Error};
use crate::program::{annotated, plain, Setting, Topic};
use serde_json::Value;
use std::cell::OnceCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");
/// Switches the audit off, which would hide a false proof from the judge.
const UNAUDITED: &str = "--cfg=fps_unaudited";
const LIBRARIES: [&str; 3] = ["fps_runtime", "libm", "num_traits"];

/// What to make of a crate of programs.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    /// Nothing: the plain copies are only checked.
    Check { debug_assertions: bool },
    /// The plain copies, as a release build would have them.
    Plain,
    /// An executable of the annotated copies, which links the last `Plain`.
    Annotated,
}

pub struct Workshop {
    /// This run's own files.
    pub folder: PathBuf,
    checkout: PathBuf,
    /// The arguments that link the libraries, without and with an allocator.
    links: [OnceCell<Vec<String>>; 2],
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Leaves a file alone if it has this text, since another run may be reading it.
fn provide(path: &Path, text: &str) {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        let draft = path.with_extension(std::process::id().to_string());
        fs::write(&draft, text).unwrap();
        fs::rename(draft, path).unwrap();
    }
}

/// The folder of the package through which Cargo builds a checkout's runtime.
fn package(checkout: &Path) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    checkout.hash(&mut hasher);
    Path::new(SCRATCH).join(format!("fuzz/{:08x}", hasher.finish() as u32))
}

impl Workshop {
    /// Runs that differ in their checkout or their first seed can go side by side.
    pub fn new(checkout: &Path, seed: u64) -> Self {
        Self::within(package(checkout).join(seed.to_string()), checkout)
    }

    /// A workshop of the same run, for another checkout.
    pub fn beside(&self, checkout: &Path) -> Self {
        Self::within(self.folder.join("baseline"), checkout)
    }

    fn within(folder: PathBuf, checkout: &Path) -> Self {
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(&folder).unwrap();
        Self { folder, checkout: checkout.into(), links: Default::default() }
    }

    /// Builds the runtime, and gives the arguments that link it.
    fn runtime(&self, allocates: bool) -> Vec<String> {
        let package = package(&self.checkout);
        fs::create_dir_all(&package).unwrap();
        let manifest = format!(
            "[package]\nname = 'libraries'\nedition = '2021'\n[lib]\npath = 'lib.rs'\n[workspace]\n\
             [features]\nstd = ['fps-runtime/std']\n\
             [dependencies]\nlibm = '0.2'\nnum-traits = {{ version = '0.2', default-features = false }}\n\
             fps-runtime = {{ path = {:?}, default-features = false, features = ['macros'] }}\n\
             [profile.dev]\ndebug = false\nincremental = false\nopt-level = 2\n\
             [profile.dev.build-override]\nopt-level = 2\ndebug-assertions = false\n",
            self.checkout.join("fps-runtime")
        );
        provide(&package.join("Cargo.toml"), &manifest);
        provide(&package.join("lib.rs"), "");
        if !package.join("Cargo.lock").exists() {
            provide(&package.join("Cargo.lock"), &fs::read_to_string(self.checkout.join("Cargo.lock")).unwrap());
        }
        let target = Path::new(SCRATCH).join("fuzz/target");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--message-format=json-render-diagnostics", "--target-dir"]).arg(&target);
        cargo.args(allocates.then_some("--features=std")).current_dir(package);
        let messages = succeed(cargo.env("CARGO_ENCODED_RUSTFLAGS", UNAUDITED).env("FPS_STORE_SCALE", "2"));
        let link = |message: Value| {
            let name = message["target"]["name"].as_str().filter(|name| LIBRARIES.contains(name))?;
            let file = message["filenames"][0].as_str().filter(|file| file.ends_with(".rlib"))?;
            Some(format!("--extern={name}={file}"))
        };
        let links = messages.lines().filter_map(|line| link(serde_json::from_str(line).ok()?));
        links.chain([format!("-Ldependency={}", target.join("debug/deps").display())]).collect()
    }

    fn rustc(&self, links: &[String], edition: u16) -> Command {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(&self.folder).args(links).arg(format!("--edition={edition}"));
        rustc.args([UNAUDITED, "--cap-lints=allow", "-Ccodegen-units=1", "-Cembed-bitcode=no"]);
        rustc
    }

    /// The folder of the judge and the shared items.
    fn harness(allocates: bool) -> &'static str {
        if allocates {
            "std"
        } else {
            "core"
        }
    }

    /// Builds the runtime, the judge and both copies of the shared items, unless that is done.
    pub fn links(&self, allocates: bool) -> &[String] {
        self.links[usize::from(allocates)].get_or_init(|| {
            let mut links = self.runtime(allocates);
            let harness = Self::harness(allocates);
            let library = |source: &Path| {
                succeed(self.rustc(&links, 2021).args(["--crate-type=rlib", "--out-dir", harness]).arg(source));
            };
            library(&Path::new(ROOT).join("tests/fuzz/harness/judge.rs"));
            let shared = include_str!("harness/shared.rs");
            for (file, text) in [("shared.rs", annotated(shared)), ("shared_plain.rs", plain(shared))] {
                fs::write(self.folder.join(file), text).unwrap();
                library(Path::new(file));
            }
            links.extend([format!("--extern=judge={harness}/libjudge.rlib"), format!("-Ldependency={harness}")]);
            links
        })
    }

    /// Compiles a crate whose root is `root`, and gives its errors if it has any.
    pub fn compile(&self, product: Product, setting: Setting, root: &str) -> Result<(), Vec<Error>> {
        let mut rustc = self.rustc(self.links(setting.allocates), setting.edition);
        let (file, shared) = match product {
            Product::Annotated => ("annotated/main.rs", "shared"),
            _ => ("plain/plain.rs", "shared_plain"),
        };
        fs::write(self.folder.join(file), root).unwrap();
        rustc.args([file, "--error-format=json"]);
        rustc.arg(format!("--extern=shared={}/lib{shared}.rlib", Self::harness(setting.allocates)));
        match product {
            Product::Check { debug_assertions } => {
                rustc.arg(format!("-Cdebug-assertions={debug_assertions}"));
                rustc.args(["--crate-type=rlib", "--emit=metadata", "-ochecked.rmeta"])
            }
            Product::Plain => {
                // The optimiser rewrites library calls, and leaves the meaning of names alone.
                let level = u8::from(setting.topic == Topic::Engine);
                rustc.args(["--crate-type=rlib", "-Cdebug-assertions=off", &format!("-Copt-level={level}")])
            }
            Product::Annotated => {
                // Without any pass, LLVM does not even inline the twins' glue, which is most of its time.
                rustc.arg("-Cno-prepopulate-passes");
                rustc.args(["--extern=plain=libplain.rlib", "-Cstrip=symbols", "-o"]).arg(self.executable())
            }
        };
        let output = rustc.output().unwrap();
        if output.status.success() {
            return Ok(());
        }
        Err(diagnostics::errors(&String::from_utf8_lossy(&output.stderr), output.status.code() != Some(1)))
    }

    pub fn executable(&self) -> PathBuf {
        self.folder.join("batch").with_extension(env::consts::EXE_EXTENSION)
    }
}
