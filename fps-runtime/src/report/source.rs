//! Finds the source of a site at run time.

use std::string::String;
use std::{env, fs};

use crate::log::Site;

/// The text of the site's file, unless it is missing or no longer has the site's text at its place.
///
/// `file!()` is relative to the workspace, and tests run in their package, so the ancestors are tried.
pub fn read(site: &Site) -> Option<String> {
    let folder = env::current_dir().ok()?;
    let mut texts = folder.ancestors().filter_map(|ancestor| fs::read_to_string(ancestor.join(site.file)).ok());
    texts.find(|text| locate(text, site).is_some())
}

/// The bytes of the site's expression in the text of its file, as far as the two agree.
pub fn locate(text: &str, site: &Site) -> Option<core::ops::Range<usize>> {
    let line: usize = text.split_inclusive('\n').take((site.line as usize).checked_sub(1)?).map(str::len).sum();
    let start = line + text[line..].char_indices().nth((site.column as usize).checked_sub(1)?)?.0;
    let mut source = text[start..].char_indices().filter(|(_, letter)| !letter.is_whitespace());
    let mut end = None;
    for expected in site.text.chars().filter(|letter| !letter.is_whitespace()) {
        match source.next() {
            Some((offset, letter)) if letter == expected => end = Some(start + offset + letter.len_utf8()),
            _ => break,
        }
    }
    Some(start..end?)
}
