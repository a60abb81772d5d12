//! How assumptions about the target are reported.

use fps_runtime::{fps_analyze, Options, Report};

#[fps_analyze]
fn low_byte(word: u16) -> u8 {
    word.to_ne_bytes()[0]
}

/// Only the boxes with a large `x` come to the bytes.
#[fps_analyze]
fn packed(x: f32, word: u16) -> f32 {
    let hump = x * (1.0 - x);
    if x > 0.9 {
        return hump * f32::from(low_byte(word) / 2 + low_byte(word / 2) / 2 + word.to_ne_bytes()[1] % 2) / 255.0;
    }
    hump
}

const ORDER: &str = "assumed: the order of bytes is that of the host\n";

#[test]
fn each_appears_once_with_its_places_however_the_inputs_are_split() {
    for splits in [0, 1, 200] {
        let report = packed_abstract_with(&Options::new().splits(splits), 0.0..=1.0, 0..=999).to_string();
        assert_eq!(report.matches(ORDER).count(), 1, "{report}");
        let places: Vec<_> = report.lines().filter(|line| line.starts_with("  at ")).collect();
        assert_eq!(places.len(), 2, "{report}");
        assert!(report.contains(&format!("{ORDER}  at {}:7:5: word.to_ne_bytes()\n", file!())), "{report}");
    }
}

#[test]
fn none_appears_for_code_that_no_input_reaches() {
    assert!(!packed_abstract(0.0..=0.5, 0..=999).to_string().contains("assumed"));
}

#[test]
fn a_long_list_of_places_is_cut() {
    #[fps_analyze]
    fn f(a: u16) -> [[u8; 2]; 7] {
        let [b, c] = [a.to_ne_bytes(), a.to_ne_bytes()];
        [b, c, a.to_ne_bytes(), a.to_ne_bytes(), a.to_ne_bytes(), a.to_ne_bytes(), a.to_ne_bytes()]
    }
    let report = f_abstract(7).to_string();
    assert!(report.matches("\n  at ").count() == 5 && report.contains("\n  and at 2 more\n"), "{report}");
}

#[test]
fn the_page_states_each_once_and_marks_its_lines() {
    let page = Report::new(&packed_abstract_with(&Options::new().splits(8), 0.0..=1.0, 0..=999)).to_string();
    assert_eq!(page.matches(ORDER).count(), 1);
    assert_eq!(page.matches("rests on an assumption about the target").count(), 2);
}
