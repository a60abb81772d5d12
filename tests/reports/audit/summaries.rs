//! What a report says of its audit.

use std::sync::atomic::{AtomicU32, Ordering};

use fps_runtime::{fps_analyze, trusted, Options};

use super::assert_says;

#[test]
fn one_input_is_one_run() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        x * x
    }
    assert_says(&f_abstract(3.0), "audit: 1 real run agreed, and no branch was missed\n");
}

#[test]
fn a_branch_that_no_run_reaches_is_named() {
    #[fps_analyze]
    fn f(n: u32) -> u32 {
        if n > 2000 {
            return 2;
        }
        if (n * n) % 4 == 3 {
            return 1;
        }
        0
    }
    let line = line!() - 5;
    let report = f_abstract(0..=1000).to_string();
    let missed: Vec<_> = report.lines().filter(|line| line.contains("no run")).collect();
    assert_eq!(missed, [format!("  no run reached the branch `if` at {}:{line}:9", file!())], "{report}");
}

#[test]
fn what_is_taken_on_trust_is_never_run() {
    static READS: AtomicU32 = AtomicU32::new(0);
    #[fps_analyze(returns = 0..=9)]
    fn stub() -> u32 {
        READS.fetch_add(1, Ordering::Relaxed)
    }
    #[fps_analyze]
    fn by_stub(x: f32) -> u32 {
        if x > 0.5 {
            stub()
        } else {
            0
        }
    }
    #[fps_analyze]
    fn by_closure() -> u32 {
        trusted(0..=9, || READS.fetch_add(1, Ordering::Relaxed))
    }
    for analysis in [stub_abstract(), by_stub_abstract(0.0..=1.0), by_closure_abstract()] {
        assert_says(&analysis, "not audited: the function makes a call that is taken on trust");
    }
    assert_eq!(READS.load(Ordering::Relaxed), 0);
}

#[test]
fn a_target_with_other_pointers() {
    #[fps_analyze]
    fn f(n: usize) -> usize {
        n.wrapping_mul(1000)
    }
    for most in [9, 60_000] {
        let narrow = f_abstract_with(&Options::new().pointer_width(16).splits(8), 0..=most);
        narrow.assert_safe();
        assert_says(&narrow, "not audited: the target's pointer width is not that of the host");
    }
    assert_says(&f_abstract_with(&Options::new().pointer_width(usize::BITS), 0..=9), "agreed");
}

#[test]
fn a_receiver_that_cannot_be_rebuilt() {
    #[fps_analyze]
    struct Port {
        level: f32,
        #[fps_analyze(skip)]
        _name: String,
    }
    #[fps_analyze]
    impl Port {
        fn set(&mut self, level: f32) {
            self.level = level;
        }
    }
    let analysis = Port { level: 0.0, _name: String::new() }.set_abstract(0.0..=1.0);
    analysis.assert_safe();
    assert_says(&analysis, "not audited: the function cannot be called");
}

/// Runs itself as a child, whose output is not captured.
#[test]
fn the_panics_of_audited_runs_print_nothing() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        assert!(x < 0.5, "too loud");
        x
    }
    if std::env::var_os("FPS_TEST_CHILD").is_some() {
        assert_says(&f_abstract(0.0..=1.0), "agreed");
        panic!("a later panic");
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    child.args(["the_panics_of_audited_runs_print_nothing", "--nocapture"]).env("FPS_TEST_CHILD", "");
    let errors = String::from_utf8(child.output().unwrap().stderr).unwrap();
    assert!(errors.contains("a later panic") && !errors.contains("too loud"), "{errors}");
}
