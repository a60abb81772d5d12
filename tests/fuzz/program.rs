//! A random program, and its two copies.

use std::io::Write;
use std::process::{Command, Stdio};

/// What a program tests. Topics are compiled apart, since each refusal has its whole batch compiled again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Names,
    Rules,
    /// Refused only once code is generated, which would cost the other topics a further round.
    Drops,
    Engine,
}

/// What the programs of one batch have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Setting {
    pub topic: Topic,
    pub edition: u16,
    /// The runtime has `std`, and not a fixed store.
    pub allocates: bool,
}

#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    pub family: &'static str,
    pub setting: Setting,
    /// The function of `harness/signatures.rs` that judges it.
    pub signature: String,
    /// A module with a function `f`. `#[fps]` stands for the attribute, and `‹a¦+¦b›` for a float operation whose
    /// faults the plain copy notes.
    pub text: String,
}

pub fn annotated(text: &str) -> String {
    text.replace("#[fps", "#[fps_runtime::fps_analyze").replace('‹', "(").replace('¦', " ").replace('›', ")")
}

pub fn plain(text: &str) -> String {
    let mut parts = text.split("#[fps");
    let first = parts.next().unwrap();
    let text: String = [first].into_iter().chain(parts.map(|part| part.split_once(']').unwrap().1)).collect();
    text.replace('‹', "::judge::watched!(").replace('¦', ", ").replace('›', ")")
}

impl Program {
    /// The annotated copy, laid out by `rustfmt` if that is at hand.
    pub fn listing(&self) -> String {
        let source = annotated(&self.text);
        let formatted = || {
            let mut rustfmt = Command::new("rustfmt");
            rustfmt.args(["--edition", &self.setting.edition.to_string()]);
            let mut child = rustfmt.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
            child.stdin.take()?.write_all(source.as_bytes()).ok()?;
            let output = child.wait_with_output().ok().filter(|output| output.status.success())?;
            String::from_utf8(output.stdout).ok()
        };
        formatted().unwrap_or(source)
    }
}
