use crate::filter::*;
use std::sync::Barrier;

#[test]
fn proves_a_bound() {
    blend_abstract(-1.0..=1.0, 0.0..=2.0).assert_within(-0.76..=1.26);
    settle_abstract(0.0..=1.0).assert_within(-0.01..=0.91);
}

#[test]
#[should_panic(expected = "settle")]
fn rejects_a_false_bound() {
    settle_abstract(0.0..=1.0).assert_within(-0.01..=0.89);
}

#[test]
fn finds_a_division_by_zero() {
    let analysis = ratio_abstract(1.0, -1.0..=1.0);
    assert!(analysis.alarms().any(|alarm| format!("{:?}", alarm.kind()) == "DivisionByZero"));
}

#[test]
fn threads_do_not_disturb_each_other() {
    let report = |top: u8| settle_abstract(0.0..=f32::from(top)).to_string();
    let start = Barrier::new(8);
    std::thread::scope(|scope| {
        for (top, alone) in (1..=8).map(|top| (top, report(top))).collect::<Vec<_>>() {
            let start = &start;
            scope.spawn(move || {
                start.wait();
                (0..20).for_each(|_| assert_eq!(report(top), alone));
            });
        }
    });
}
