//! Reads the source file around an item, for the `use` declarations and definitions in its scope.
//!
//! An imported trait does not bring its twin along, so the twin's path must come from the `use`.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{LineColumn, Span};
use syn::{ItemUse, UseTree};

/// A pair of braces, or the file.
struct Block {
    bytes: Range<usize>,
    /// The words between the previous item and the opening brace.
    header: Vec<String>,
    parent: usize,
    is_macro_input: bool,
    uses: Vec<String>,
    definitions: HashMap<String, Vec<Definition>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    Function { annotated: bool },
    Type { annotated: bool },
    Module,
    Macro,
}

struct File {
    path: PathBuf,
    text: String,
    lines: Vec<usize>,
    blocks: Vec<Block>,
}

/// The text with comments, strings and character literals blanked out, byte for byte.
fn blank(text: &str) -> Vec<u8> {
    let (source, mut out, mut at): (&[u8], Vec<u8>, usize) = (text.as_bytes(), text.into(), 0);
    while at < source.len() {
        let rest: &[u8] = &source[at..];
        let find = |from: usize, end: &[u8]| -> usize {
            (from..rest.len())
                .find(|&index: &usize| rest[index..].starts_with(end))
                .map_or(rest.len(), |index: usize| index + end.len())
        };
        let hashes: usize = rest.iter().skip(1).take_while(|&&byte: &&u8| byte == b'#').count();
        let length: usize = match rest {
            [b'/', b'/', ..] => find(2, b"\n"),
            [b'/', b'*', ..] => find(2, b"*/"),
            [b'r', ..] if rest.get(1 + hashes) == Some(&b'"') => {
                find(2 + hashes, &[b"\"", &rest[1..=hashes][..]].concat())
            }
            [b'"', ..] => {
                let mut end: usize = 1;
                while end < rest.len() && rest[end] != b'"' {
                    end += 1 + usize::from(rest[end] == b'\\');
                }
                rest.len().min(end + 1)
            }
            [b'\'', b'\\', ..] => find(3, b"'"),
            [b'\'', _, b'\'', ..] => 3,
            _ => 0,
        };
        out[at..at + length].fill(b' ');
        at += length.max(1);
    }
    out
}

fn words(bytes: &[u8]) -> Vec<String> {
    let text: std::borrow::Cow<'_, str> = String::from_utf8_lossy(bytes);
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .filter(|word: &&str| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// The first word of an item's header that says what it is, and its position.
fn keyword(header: &[String]) -> Option<(usize, &str)> {
    const KEYWORDS: [&str; 10] = ["fn", "struct", "enum", "trait", "type", "mod", "macro_rules", "impl", "use", "let"];
    header.iter().map(String::as_str).enumerate().find(|(_, word): &(usize, &str)| KEYWORDS.contains(word))
}

impl File {
    fn new(path: PathBuf, text: String) -> Self {
        let code: Vec<u8> = blank(&text);
        let block = |bytes: Range<usize>, header: Vec<String>, parent: usize| -> Block {
            Block { bytes, header, parent, is_macro_input: false, uses: Vec::new(), definitions: HashMap::new() }
        };
        let mut blocks: Vec<Block> = vec![block(0..code.len(), Vec::new(), 0)];
        let (mut current, mut start, mut in_use): (usize, usize, bool) = (0, 0, false);
        let mut brackets: usize = 0;
        for (at, &byte) in code.iter().enumerate().filter(|(_, byte): &(usize, &u8)| b"{};[]".contains(byte)) {
            brackets = (brackets + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
            if brackets > 0 || byte == b']' {
                continue;
            }
            let header: Vec<String> = words(&code[start..at]);
            let found: Option<(usize, &str)> = keyword(&header);
            in_use |= matches!(found, Some((_, "use")));
            if in_use && byte != b';' {
                continue;
            }
            // Items inside annotated ones are annotated too, and so may be those that a macro passes on.
            let inherits = |block: &Block| -> bool {
                block.header.iter().any(|word: &String| word == "fps_analyze") || block.is_macro_input
            };
            let mut ancestors =
                std::iter::successors(Some(current), |&index: &usize| (index > 0).then(|| blocks[index].parent));
            let annotated: bool = header.iter().any(|word: &String| word == "fps_analyze")
                || ancestors.any(|index: usize| inherits(&blocks[index]));
            let definition: Option<Definition> = match found.map(|(_, word): (usize, &str)| word) {
                Some("fn") => Some(Definition::Function { annotated }),
                Some("struct" | "enum" | "trait") => Some(Definition::Type { annotated }),
                Some("type") => Some(Definition::Type { annotated: true }),
                Some("mod") => Some(Definition::Module),
                Some("macro_rules") => Some(Definition::Macro),
                _ => None,
            };
            if let Some((definition, name)) =
                definition.zip(found.and_then(|(index, _): (usize, &str)| header.get(index + 1)))
            {
                blocks[current].definitions.entry(name.clone()).or_default().push(definition);
            }
            match byte {
                b'{' => {
                    blocks.push(Block {
                        is_macro_input: code[start..at].trim_ascii_end().ends_with(b"!"),
                        ..block(at..code.len(), header, current)
                    });
                    current = blocks.len() - 1;
                }
                b'}' => {
                    (blocks[current].bytes.end, current) =
                        (if current > 0 { at } else { code.len() }, blocks[current].parent)
                }
                _ if in_use => blocks[current].uses.push(String::from_utf8_lossy(&code[start..=at]).into()),
                _ => {}
            }
            (start, in_use) = (at + 1, false);
        }
        let lines: Vec<usize> =
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _): (usize, &str)| at + 1)).collect();
        Self { path, text, lines, blocks }
    }

    fn load(path: PathBuf) -> Option<Rc<Self>> {
        thread_local!(static LAST: RefCell<Option<Rc<File>>> = const { RefCell::new(None) });
        let text: String = std::fs::read_to_string(&path).ok()?;
        let last: Option<Rc<Self>> = LAST.take().filter(|last: &Rc<Self>| last.path == path && last.text == text);
        let file: Rc<Self> = last.unwrap_or_else(|| Rc::new(Self::new(path, text)));
        LAST.set(Some(Rc::clone(&file)));
        Some(file)
    }

    fn offset(&self, place: LineColumn) -> Option<usize> {
        let start: usize = *self.lines.get(place.line.checked_sub(1)?)?;
        let mut offsets =
            self.text[start..].char_indices().map(|(offset, _): (usize, char)| start + offset).chain([self.text.len()]);
        offsets.nth(place.column)
    }
}

/// What is in scope at an item. It is empty where the source cannot be read.
#[derive(Clone, Default)]
pub struct Surroundings {
    file: Option<Rc<File>>,
    imports: HashMap<String, Vec<String>>,
    globs: Vec<Vec<String>>,
    definitions: HashMap<String, Vec<Definition>>,
    /// The name of the module.
    pub module: String,
    /// The item stands directly in an `impl` or a `trait`.
    pub is_associated: bool,
}

impl Surroundings {
    /// The scope of the item whose name or keyword has this span.
    pub fn of(span: Span) -> Self {
        // In a doctest, spans name the documented file but count in another text.
        let agrees = |file: &Rc<File>| -> bool {
            let found: Option<&str> = file.offset(span.start()).and_then(|start: usize| file.text.get(start..));
            found.zip(span.source_text()).is_some_and(|(found, text): (&str, String)| found.starts_with(&text))
        };
        span.local_file()
            .and_then(File::load)
            .filter(agrees)
            .map_or_else(Self::default, |file: Rc<File>| Self::within(file, span.start()))
    }

    fn within(file: Rc<File>, place: LineColumn) -> Self {
        let at: usize = file.offset(place).unwrap_or(0);
        let mut index: usize = file.blocks.iter().rposition(|block: &Block| block.bytes.contains(&at)).unwrap_or(0);
        let path: &Path =
            if file.path.ends_with("mod.rs") { file.path.parent().unwrap_or(&file.path) } else { &file.path };
        let mut scope: Self = Self {
            module: path.file_stem().map_or_else(String::new, |stem: &std::ffi::OsStr| stem.to_string_lossy().into()),
            is_associated: matches!(keyword(&file.blocks[index].header), Some((_, "impl" | "trait"))),
            ..Self::default()
        };
        let (mut visible, mut named): (bool, bool) = (true, false);
        loop {
            let block: &Block = &file.blocks[index];
            let kind: Option<(usize, &str)> = keyword(&block.header);
            for (name, definitions) in
                block.definitions.iter().filter(|_: &(&String, _)| !matches!(kind, Some((_, "impl" | "trait"))))
            {
                // Macros are visible in inner modules too.
                let reach =
                    definitions.iter().filter(|definition: &&Definition| visible || **definition == Definition::Macro);
                scope.definitions.entry(name.clone()).or_default().extend(reach);
            }
            for item in block
                .uses
                .iter()
                .filter(|_: &&String| visible)
                .filter_map(|text: &String| syn::parse_str::<ItemUse>(text).ok())
            {
                scope.import(&item, false);
            }
            if let Some((position, "mod")) = kind {
                if !std::mem::replace(&mut named, true) {
                    scope.module = block.header.get(position + 1).cloned().unwrap_or_default();
                }
                visible &= block.uses.iter().any(|text: &String| text.replace(' ', "").contains("usesuper::*"));
            }
            if index == 0 {
                return Self { file: Some(file), ..scope };
            }
            index = block.parent;
        }
    }

    /// Adds an item that shadows all others of its name.
    pub fn define(&mut self, name: &syn::Ident, definition: Definition) {
        self.imports.remove(&name.to_string());
        self.definitions.insert(name.to_string(), vec![definition]);
    }

    /// Adds a declaration, which `shadows` those before it or else is shadowed by them.
    pub fn import(&mut self, item: &ItemUse, shadows: bool) {
        self.add_tree(&item.tree, item.leading_colon.iter().map(|_: &_| String::new()).collect(), shadows);
    }

    fn add_tree(&mut self, tree: &UseTree, mut path: Vec<String>, shadows: bool) {
        let (name, alias): (&syn::Ident, &syn::Ident) = match tree {
            UseTree::Path(step) => {
                return self.add_tree(&step.tree, [path, vec![step.ident.to_string()]].concat(), shadows)
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree: &UseTree| self.add_tree(tree, path.clone(), shadows))
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, &leaf.ident),
            UseTree::Rename(leaf) => (&leaf.ident, &leaf.rename),
        };
        path.extend((name != "self").then(|| name.to_string()));
        let alias: String =
            if alias == "self" || alias == "_" { path.last().cloned().unwrap_or_default() } else { alias.to_string() };
        if shadows || !self.imports.contains_key(&alias) && self.definitions(&alias).is_empty() {
            self.definitions.remove(&alias);
            self.imports.insert(alias, path);
        }
    }

    /// The path that a name was imported by; a first segment that is empty stands for a leading `::`.
    pub fn imported(&self, name: &str) -> Option<&[String]> {
        self.imports.get(name).map(Vec::as_slice)
    }

    /// The segments of a path, with its first replaced by what that was imported as.
    pub fn expand(&self, path: &syn::Path) -> Vec<String> {
        let mut segments: Vec<String> =
            path.segments.iter().map(|segment: &syn::PathSegment| segment.ident.to_string()).collect();
        if let Some(import) = segments
            .first()
            .and_then(|first: &String| self.imported(first))
            .filter(|_: &&[String]| path.leading_colon.is_none())
        {
            segments.splice(..1, import.iter().filter(|segment: &&String| !segment.is_empty()).cloned());
        }
        segments
    }

    /// Whether the source could not be read, as in an editor.
    pub fn is_unknown(&self) -> bool {
        self.file.is_none()
    }

    pub fn definitions(&self, name: &str) -> &[Definition] {
        self.definitions.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether something is imported from a module or crate of this name: everything, or else anything.
    pub fn draws_on(&self, module: &str, everything: bool) -> bool {
        let names = |path: &Vec<String>| -> bool { path.iter().any(|segment: &String| segment == module) };
        self.globs.iter().any(names) || !everything && self.imports.values().any(names)
    }

    /// The source from the start of one span to the end of another.
    pub fn text(&self, first: Span, last: Span) -> Option<&str> {
        let file: &File =
            self.file.as_deref().filter(|file: &&File| first.local_file().as_ref() == Some(&file.path))?;
        file.text.get(file.offset(first.start())?..file.offset(last.end())?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = r##"use a::{b::Block as B, c::*}; // use no::Thing;
const TEXT: &str = "} use no::Thing; \" {"; const BRACE: char = '{'; const RAW: &str = r#"" }"#;
#[fps_analyze] fn outer() {}
mod inner {
    use ::d::Block;
    fn plain<'a>(x: &'a f32) {}
    impl X {
        fn method() {}
    }
}"##;

    fn at(line: usize) -> Surroundings {
        Surroundings::within(Rc::new(File::new("src/file.rs".into(), SOURCE.into())), LineColumn { line, column: 8 })
    }

    #[test]
    fn sees_only_its_own_module() {
        let (outer, inner) = (at(3), at(6));
        assert_eq!(outer.imported("B").unwrap(), ["a", "b", "Block"]);
        assert_eq!(inner.imported("Block").unwrap(), ["", "d", "Block"]);
        assert!(
            outer.imported("Thing").is_none() && outer.imported("Block").is_none() && inner.imported("B").is_none()
        );
        assert!(outer.draws_on("c", true) && !inner.draws_on("c", true));
        assert_eq!((outer.module.as_str(), inner.module.as_str()), ("file", "inner"));
    }

    #[test]
    fn tells_annotated_and_associated_functions() {
        assert_eq!(at(3).definitions("outer"), [Definition::Function { annotated: true }]);
        assert_eq!(at(8).definitions("plain"), [Definition::Function { annotated: false }]);
        assert!(at(8).is_associated && !at(6).is_associated && at(8).definitions("method").is_empty());
    }
}
