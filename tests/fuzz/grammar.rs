//! Draws a text from a grammar.
//!
//! A line `name:` opens a rule. Each alternative starts with `|`, after its weight if that is not 1, and may go on
//! over further lines. A recursive rule puts a leaf first, which is taken once the text is deep enough.
//!
//! | In an alternative | Gives |
//! |---|---|
//! | `$name` | a new draw from the rule |
//! | `$Name` | the same text each time: what was bound, or else the first draw from the rule |
//! | `$$Name` | a new draw from the rule that `$Name` names |
//! | `$fresh` | the next of 1, 2, 3… |
//! | `$` before no name | itself |
//! | `«a¦b»` | one of the parts |
//! | `⟦Name=text⟧` | nothing; binds `$Name` |

use crate::random::Random;
use std::collections::HashMap;

/// How often a rule may occur within itself.
const RECURSION: usize = 2;

struct Alternative {
    weight: usize,
    text: String,
}

pub struct Grammar(HashMap<&'static str, Vec<Alternative>>);

impl Grammar {
    /// A rule of a later source replaces that of an earlier one.
    pub fn parse(sources: &[&'static str]) -> Self {
        let mut rules = HashMap::new();
        let mut name = "";
        for line in sources.iter().flat_map(|source| source.lines()) {
            if line.is_empty() || line.trim_start().starts_with("//") {
                continue;
            }
            if !line.starts_with(' ') {
                name = line.strip_suffix(':').unwrap_or_else(|| panic!("`{line}` opens no rule"));
                rules.insert(name, Vec::new());
                continue;
            }
            let alternatives = rules.get_mut(name).unwrap();
            let line = line.trim();
            match line.split_once('|').filter(|(weight, _)| weight.chars().all(|digit| digit.is_ascii_digit())) {
                Some((weight, text)) => {
                    alternatives.push(Alternative { weight: weight.parse().unwrap_or(1), text: text.trim().into() })
                }
                None => alternatives.last_mut().unwrap().text.extend([" ", line]),
            }
        }
        Self(rules)
    }

    pub fn drawing(&self, random: Random) -> Drawing<'_> {
        Drawing { grammar: self, random, bound: HashMap::new(), open: Vec::new(), fresh: 0 }
    }
}

pub struct Drawing<'a> {
    grammar: &'a Grammar,
    random: Random,
    bound: HashMap<String, String>,
    /// The rules that are being drawn from.
    open: Vec<String>,
    fresh: usize,
}

/// Splits what follows an opening bracket into the parts inside it, and the text after it closes.
fn bracketed(text: &str) -> (Vec<&str>, &str) {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (at, letter) in text.char_indices() {
        match letter {
            '«' | '⟦' | '‹' => depth += 1,
            '»' | '⟧' | '›' if depth > 0 => depth -= 1,
            '¦' | '»' | '⟧' if depth == 0 => {
                parts.push(&text[start..at]);
                start = at + letter.len_utf8();
                if letter != '¦' {
                    return (parts, &text[start..]);
                }
            }
            _ => {}
        }
    }
    panic!("a bracket stays open before `{text}`")
}

impl Drawing<'_> {
    pub fn expand(&mut self, mut text: &str) -> String {
        let mut out = String::new();
        while let Some((at, marker)) = text.match_indices(['$', '«', '⟦']).next() {
            out += &text[..at];
            text = &text[at + marker.len()..];
            if marker == "$" {
                let is_indirect = text.starts_with('$');
                let named = text.trim_start_matches('$');
                text = named.trim_start_matches(|letter: char| letter.is_ascii_alphabetic() || letter == '_');
                let value = self.value(&named[..named.len() - text.len()]);
                out += &if is_indirect { self.draw(&value) } else { value };
                continue;
            }
            let (parts, rest) = bracketed(text);
            text = rest;
            let part = self.random.pick(&parts);
            if marker == "«" {
                out += &self.expand(part);
            } else {
                let (name, value) = part.split_once('=').unwrap();
                let value = self.expand(value);
                self.bound.insert(name.into(), value);
            }
        }
        out + text
    }

    fn value(&mut self, name: &str) -> String {
        if name.is_empty() {
            return "$".into();
        }
        if name == "fresh" {
            self.fresh += 1;
            return self.fresh.to_string();
        }
        if let Some(value) = self.bound.get(name) {
            return value.clone();
        }
        let value = self.draw(name);
        if name.starts_with(char::is_uppercase) {
            self.bound.insert(name.into(), value.clone());
        }
        value
    }

    fn draw(&mut self, name: &str) -> String {
        let alternatives = self.grammar.0.get(name).unwrap_or_else(|| panic!("there is no rule `{name}`"));
        let is_deep = self.open.iter().filter(|open| *open == name).count() >= RECURSION;
        let chosen = if is_deep { &alternatives[0] } else { self.random.weighted(alternatives, |each| each.weight) };
        self.open.push(name.into());
        let text = self.expand(&chosen.text);
        self.open.pop();
        text
    }
}

impl Random {
    pub fn weighted<'a, T>(&mut self, items: &'a [T], weight: fn(&T) -> usize) -> &'a T {
        let ticket = self.below(items.iter().map(weight).sum());
        items.iter().flat_map(|item| std::iter::repeat_n(item, weight(item))).nth(ticket).unwrap()
    }
}
