//! Each module of the two crates uses only those below it.

use std::fs;
use std::path::Path;

/// From the bottom up, each with the names that it has at the crate's root.
const RUNTIME: &[&str] = &[
    "buffer",
    "numeric Hardware",
    "decimal",
    "random",
    "options Options",
    "log AlarmKind NoteKind",
    "engine",
    "twin Scalar Float Integer Slope Interval",
    "simulation any assume maybe trusted",
    "models",
    "agreement",
    "analysis Alarm Analysis Input Note SliceInput Verdict",
    "domain",
    "report",
];

const MACROS: &[&str] = &["lints", "names", "ir", "source", "replica", "parse", "lower", "emit"];

/// The code of a module, without comments and tests.
fn code(path: &Path) -> String {
    if let Ok(entries) = path.read_dir() {
        return entries
            .map(|entry| entry.unwrap().path())
            .filter(|path| !path.ends_with("tests.rs"))
            .map(|path| code(&path))
            .collect();
    }
    let text = fs::read_to_string(path).or_else(|_| fs::read_to_string(path.with_extension("rs"))).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    lines.filter(|line| !line.trim_start().starts_with("//")).collect()
}

/// The names that follow `crate::`.
fn used(code: &str) -> impl Iterator<Item = &str> {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    code.split("crate::").skip(1).flat_map(move |rest| {
        let end = if rest.starts_with('{') { rest.find('}') } else { rest.find(|letter| !is_letter(letter)) };
        rest[..end.unwrap()].split(move |letter| !is_letter(letter))
    })
}

#[test]
fn dependencies_point_one_way() {
    for (folder, layers) in [("fps-runtime/src", RUNTIME), ("fps-macros/src", MACROS)] {
        for (index, layer) in layers.iter().enumerate() {
            let module = layer.split(' ').next().unwrap();
            let code = code(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join(module));
            let is_above =
                |name: &&str| layers[index + 1..].iter().any(|above| above.split(' ').any(|known| known == *name));
            assert_eq!(used(&code).find(is_above), None, "`{module}` reaches up");
        }
    }
}
