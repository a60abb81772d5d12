//! The engine's parts use only those below them, and debug builds notice a broken invariant.

use std::path::{Path, PathBuf};
use std::vec::Vec;
use std::{format, fs};

/// From the bottom up.
const PARTS: [&str; 6] = ["pass", "store", "rules", "paths", "loops", "facade"];
const ABOVE_THE_ENGINE: [&str; 4] = ["twin", "analysis", "report", "domain"];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => [path.with_extension("rs")].into(),
    }
}

#[test]
fn each_part_uses_only_those_below() {
    let engine = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/engine");
    for (level, part) in PARTS.iter().enumerate() {
        for file in sources(&engine.join(part)) {
            let text = fs::read_to_string(&file).unwrap();
            let higher =
                PARTS[level + 1..].iter().flat_map(|name| [format!("engine::{name}"), format!("super::{name}")]);
            for path in higher.chain(ABOVE_THE_ENGINE.map(|name| format!("crate::{name}"))) {
                assert!(!text.contains(&path), "{} uses {path}", file.display());
            }
        }
    }
}

#[cfg(debug_assertions)]
mod checks {
    use crate::engine::Engine;
    use crate::log::Site;
    use crate::numeric::kind::Kind;
    use crate::numeric::range::Range;
    use crate::Options;

    static SITE: Site = Site::new("", 0, 0, "", 0);

    #[test]
    #[should_panic(expected = "does not fit its type")]
    fn a_float_has_no_range_of_integers() {
        Engine::new(Options::new()).fresh(Kind::F32, Kind::U64.everything(), 0);
    }

    #[test]
    #[should_panic(expected = "does not fit its type")]
    fn an_integer_stays_within_its_type() {
        Engine::new(Options::new()).fresh(Kind::U8, Range::new(0.0, 256.0), 0);
    }

    #[test]
    #[should_panic(expected = "out of order")]
    fn frames_close_in_order() {
        let mut engine = Engine::new(Options::new());
        let outer = engine.open();
        engine.open();
        engine.close(outer);
    }

    /// A loop that has been unrolled for as long as it will be, and is in its first trial.
    fn on_trial() -> (Engine, usize) {
        let mut engine = Engine::new(Options::new().work(0));
        let exit = engine.begin_loop(&SITE);
        while !engine.is_on_trial() {
            engine.wants_state();
            assert!(engine.advance(true));
        }
        (engine, exit)
    }

    #[test]
    #[should_panic(expected = "ends on trial")]
    fn a_loop_does_not_end_on_trial() {
        let (mut engine, exit) = on_trial();
        engine.end_loop(exit);
    }

    #[test]
    fn state_that_is_hidden_from_a_trial_ends_the_pass() {
        let (mut engine, _) = on_trial();
        engine.wants_state();
        engine.hide_state();
        assert!(engine.has_given_up());
    }
}
