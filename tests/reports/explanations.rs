//! Failing inputs, influences, variables, notes and pictures.

use crate::failure;
use fps_runtime::{any, fps_analyze, AlarmKind, Interval, NoteKind, Options, Report, Verdict};

#[test]
fn an_alarm_knows_its_place_operands_and_input() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        1.0 / (x - 0.3)
    }
    let line = line!() - 2;
    let analysis = f_abstract(0.0..=1.0);
    let alarms: Vec<_> = analysis.alarms().collect();
    let [alarm] = alarms[..] else { panic!("{analysis}") };
    assert_eq!((alarm.kind(), alarm.expression()), (AlarmKind::DivisionByZero, "1.0 / (x - 0.3)"));
    assert_eq!((alarm.file(), alarm.line(), alarm.column()), (file!(), line, 9));
    assert_eq!(alarm.operands().map(|operand| operand.contains(0.0)).collect::<Vec<_>>(), [false, true]);
    assert_eq!((alarm.is_confirmed(), alarm.input()), (true, Some("f(0.3)")));
    assert!(f(0.3).is_infinite());
}

#[test]
fn the_search_ends_on_a_function_that_does_not() {
    #[fps_analyze]
    fn f(mut x: f32) -> f32 {
        while x < 1e9 {
            x += 1.0;
        }
        1.0 / (x - 2e9)
    }
    assert_eq!(f_abstract(0.0..=3e9).verdict(), Verdict::Refuted);
    assert!(failure(|| f_abstract(0.0).assert_within(-1.0..=1.0)).contains("verdict: undecided"));
}

#[test]
fn inputs_are_ranked_by_their_slopes() {
    #[fps_analyze]
    fn f(small: f64, unused: f64, large: f64) -> f64 {
        let _ = unused;
        small - 3.0 * large
    }
    let influences = f_abstract(0.0..=1.0, 0.0..=1.0, 0.0..=1.0).influences();
    assert_eq!(influences.iter().map(|input| input.name()).collect::<Vec<_>>(), ["large", "small", "unused"]);
    approx::assert_abs_diff_eq!(influences[0].slope().unwrap(), Interval::point(-3.0), epsilon = 1e-9);
    approx::assert_abs_diff_eq!(influences[0].share(), 0.75, epsilon = 1e-9);
}

#[test]
fn inputs_behind_a_mask_are_ranked_too() {
    #[fps_analyze]
    fn f(low: u8, high: u8) -> u16 {
        u16::from_le_bytes([low, high]) & !3
    }
    let influences = f_abstract(0..=255, 0..=255).influences();
    assert!(influences[0].name() == "high" && influences[0].share() > 0.99, "{influences:?}");
}

#[test]
fn fields_have_a_range_at_each_assignment() {
    #[fps_analyze]
    struct Tank {
        level: f32,
    }
    #[fps_analyze]
    impl Tank {
        fn fill(&mut self, amount: f32) {
            self.level += amount;
            self.level *= 2.0;
        }
    }
    let tank = Tank { level: 1.0 };
    let analysis = tank.fill_abstract_with(&Options::new().trace(), 1.0..=2.0);
    let levels: Vec<_> = analysis
        .variables()
        .filter(|variable| variable.name() == "self.level")
        .map(|variable| variable.range())
        .collect();
    assert!(levels.ends_with(&[Interval::new(2.0, 3.0), Interval::new(4.0, 6.0)]), "{levels:?}");
    assert_eq!((analysis.after().level, tank.level), (Interval::new(4.0, 6.0), 1.0));
}

#[test]
fn each_note_can_fail_a_test() {
    #[fps_analyze]
    fn stalls(clock: f32) -> f32 {
        clock + 0.001
    }
    #[fps_analyze]
    fn cancels(x: f32) -> f32 {
        (x + 1.0).sqrt() - x.sqrt()
    }
    #[fps_analyze]
    fn vanishes(x: f32) -> f32 {
        x * 1e-30
    }
    for (kind, noted, clean) in [
        (NoteKind::Absorption, stalls_abstract(1e5..=2e5), stalls_abstract(0.0..=1.0)),
        (NoteKind::Cancellation, cancels_abstract(4e6..=4.001e6), cancels_abstract(1.0..=2.0)),
        (NoteKind::Underflow, vanishes_abstract(1e-20..=1e-19), vanishes_abstract(1.0..=2.0)),
    ] {
        noted.assert_safe();
        assert!(noted.notes().any(|note| note.kind() == kind), "{kind:?} in {noted}");
        assert!(failure(|| noted.assert_no(kind)).starts_with(file!()));
        clean.assert_no(kind);
    }
}

#[test]
fn a_spent_budget_is_told() {
    #[fps_analyze]
    fn f(x: f64) -> f64 {
        (x * x * x - x).sin() * x
    }
    let (few, enough) = (f_abstract_with(&Options::new().splits(2), -3.0..=3.0), f_abstract(-3.0..=3.0));
    assert!(few.budget_ran_out() && !enough.budget_ran_out());
    assert!(enough.range().is_subset(few.range()) && enough.tightness().unwrap() <= 1.005);
    assert!(f_abstract_with(&Options::new().extra_ulps(5), 1.0).to_string().contains("`sin` is within 7 ulps"));
}

#[test]
fn the_page_escapes_the_source_and_loads_nothing() {
    #[fps_analyze]
    fn f(gain: f32) -> f32 {
        let mut y = 0.0; // <script>alert("&")</script>
        for _ in 0..5 {
            y += gain * any(0.0..=1.0);
        }
        y
    }
    let analysis = f_abstract_with(&Options::new().trace(), 1.0..=2.0);
    let page =
        Report::new(&analysis).envelope("y").band("<gain>", -1.0..=1.0, |gain| f_abstract(gain).range()).to_string();
    assert!(page.contains("&#60;script&#62;") && page.contains("&#60;gain&#62;"));
    assert!(["<script", "<gain", "src=", "href=", "e-16"].iter().all(|text| !page.contains(text)));
    assert_eq!(page.matches("<svg").count(), 2);
    assert!(failure(|| drop(Report::new(&analysis).envelope("z"))).contains("no loop assigns `z`"));
}
