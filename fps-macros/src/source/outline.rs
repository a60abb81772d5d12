//! The scopes, imports and items of one source file.
//!
//! It is read from `proc_macro2`'s tokens, not from `syn`'s file, so that the insides of macros are
//! seen too, and a syntax error elsewhere costs nothing.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Delimiter, Group, LineColumn, TokenStream, TokenTree};
use syn::{ItemUse, UseTree};

use super::target;
use crate::ir::Passing;

const ATTRIBUTE: &str = "fps_analyze";

/// Brackets that nest deeper are not looked into.
const DEEPEST: usize = 48;

/// The segments of a path; a first one that is empty stands for a leading `::`.
pub type Segments = Vec<String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    Function {
        annotated: bool,
    },
    /// A struct or an enum.
    Type {
        annotated: bool,
    },
    Trait {
        annotated: bool,
    },
    Alias,
    Constant,
    Static,
    Module,
    Macro,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Module(String),
    Block,
    /// The inside of a trait, or of an `impl` of one.
    Members,
    /// The inside of an inherent `impl` of this type.
    Inherent(Segments),
}

#[derive(Clone)]
pub struct Item {
    pub name: String,
    pub definition: Definition,
    pub start: LineColumn,
    pub is_public: bool,
    /// The scope between its braces.
    pub body: Option<usize>,
    /// How a method takes `self`.
    pub receiver: Option<Passing>,
    /// How many further parameters it has.
    pub arguments: usize,
    /// The type that an alias stands for.
    pub aliased: Segments,
    /// What of the target or the build decides whether it exists.
    pub condition: Option<String>,
    /// The `cfg` attributes on it and around it, without their brackets. `None` inside a macro.
    pub attributes: Option<Vec<String>>,
    /// The tokens of what is computed when compiling, or of a macro, as text.
    pub constant_text: String,
}

#[derive(Clone)]
pub struct Import {
    /// `None` for a glob.
    pub alias: Option<String>,
    pub path: Segments,
    pub is_public: bool,
    pub condition: Option<String>,
}

pub struct Scope {
    pub kind: Kind,
    pub parent: usize,
    pub extent: Range<LineColumn>,
    /// It lies in a macro's definition or input, so its items may end up anywhere.
    pub is_in_macro: bool,
    pub imports: Vec<Import>,
    pub items: Vec<Item>,
    /// The macro whose input it is.
    pub macro_name: Option<String>,
    /// The words directly in it: of an enum, these include the variants.
    pub words: Vec<String>,
}

/// The first scope is the file's.
pub struct Outline {
    pub scopes: Vec<Scope>,
    /// The attribute's name, and those that it is imported as.
    spellings: Vec<String>,
}

/// What an item takes over from those around it.
#[derive(Clone, Default)]
struct Inherited {
    annotated: bool,
    is_in_macro: bool,
    condition: Option<String>,
    attributes: Vec<String>,
    depth: usize,
}

/// Runs `read` with `proc_macro2`'s own lexer, whose tokens know their line and column.
fn outside_the_compiler<T>(read: impl FnOnce() -> T) -> T {
    struct Restore;

    impl Drop for Restore {
        fn drop(&mut self) {
            proc_macro2::fallback::unforce();
        }
    }

    static SWITCH: Mutex<()> = Mutex::new(());
    let _exclusive = SWITCH.lock().unwrap_or_else(PoisonError::into_inner);
    let _restore = Restore;
    proc_macro2::fallback::force();
    read()
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

/// The position of the word that says what an item is, and the word.
fn keyword(item: &[TokenTree]) -> Option<(usize, &'static str)> {
    const KEYWORDS: [&str; 12] =
        ["fn", "struct", "enum", "trait", "type", "mod", "macro_rules", "impl", "use", "let", "static", "const"];
    let qualifies = |next: &TokenTree| ["fn", "unsafe", "extern"].iter().any(|word| is_word(next, word));
    item.iter().enumerate().find_map(|(index, token)| {
        let word = KEYWORDS.into_iter().find(|word| is_word(token, word))?;
        let is_lifetime = index > 0 && is_mark(&item[index - 1], '\'');
        let is_qualifier =
            word == "const" && item.get(index + 1).is_none_or(|next| qualifies(next) || braces(next).is_some());
        (!is_lifetime && !is_qualifier).then_some((index, word))
    })
}

/// The path at the start of some tokens, without generic arguments.
fn leading_path(tokens: &[TokenTree]) -> Segments {
    let path = tokens
        .iter()
        .take_while(|token| is_mark(token, ':') || matches!(token, TokenTree::Ident(name) if name != "where"));
    path.filter(|token| !is_mark(token, ':')).map(ToString::to_string).collect()
}

/// What an `impl` is, given the tokens after its keyword.
fn implementation(header: &[TokenTree]) -> Kind {
    let mut depth = 0usize;
    let mut outer = Vec::new();
    for (index, token) in header.iter().take_while(|token| !is_word(token, "where")).enumerate() {
        let is_arrow = index > 0 && is_mark(&header[index - 1], '-');
        depth += usize::from(is_mark(token, '<'));
        outer.extend((depth == 0).then(|| token.clone()));
        depth = depth.saturating_sub(usize::from(is_mark(token, '>') && !is_arrow));
    }
    if outer.iter().any(|token| is_word(token, "for")) {
        Kind::Members
    } else {
        Kind::Inherent(leading_path(&outer))
    }
}

/// How a function takes `self`, and how many further parameters it has, given the tokens after its keyword.
fn method(signature: &[TokenTree]) -> Option<(Passing, usize)> {
    signature.iter().find_map(|token| {
        let TokenTree::Group(group) = token else { return None };
        let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
        let end = tokens.iter().position(|token| is_mark(token, ',')).unwrap_or(tokens.len());
        let receiver: syn::Receiver = syn::parse2(tokens[..end].iter().cloned().collect()).ok()?;
        let is_lone_colon =
            |three: &&[TokenTree]| three.iter().map(|token| is_mark(token, ':')).eq([false, true, false]);
        Some((Passing::of(&receiver), tokens[end..].windows(3).filter(is_lone_colon).count()))
    })
}

/// The alias and the path of each import of a declaration.
pub fn imports(item: &ItemUse) -> Vec<(Option<String>, Segments)> {
    fn add(tree: &UseTree, mut path: Segments, found: &mut Vec<(Option<String>, Segments)>) {
        let (name, alias) = match tree {
            UseTree::Path(step) => return add(&step.tree, [path, vec![step.ident.to_string()]].concat(), found),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| add(tree, path.clone(), found)),
            UseTree::Glob(_) => return found.push((None, path)),
            UseTree::Name(leaf) => (&leaf.ident, &leaf.ident),
            UseTree::Rename(leaf) => (&leaf.ident, &leaf.rename),
        };
        path.extend((name != "self").then(|| name.to_string()));
        let alias = if alias == "self" || alias == "_" { path.last().cloned() } else { Some(alias.to_string()) };
        found.push((Some(alias.unwrap_or_default()), path));
    }

    let mut found = Vec::new();
    add(&item.tree, item.leading_colon.iter().map(|_| String::new()).collect(), &mut found);
    found
}

impl Outline {
    pub fn of(text: &str) -> Self {
        let mut outline = Self { scopes: Vec::new(), spellings: vec![ATTRIBUTE.into()] };
        let renaming = format!("{ATTRIBUTE} as ");
        let renamed = text.split(&renaming).skip(1).filter_map(|rest| target::words(rest).next());
        outline.spellings.extend(renamed.map(String::from));
        let whole = LineColumn { line: 0, column: 0 }..LineColumn { line: usize::MAX, column: 0 };
        outline.open(Kind::File, 0, whole, false);
        outside_the_compiler(|| outline.read(text.parse().unwrap_or_default(), 0, &Inherited::default()));
        outline
    }

    /// The innermost scope at a place.
    pub fn scope_at(&self, place: LineColumn) -> usize {
        self.scopes.iter().rposition(|scope| scope.extent.contains(&place)).unwrap_or(0)
    }

    /// A scope, and those around it.
    pub fn ancestors(&self, scope: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(scope), |&index| (index > 0).then(|| self.scopes[index].parent))
    }

    fn open(&mut self, kind: Kind, parent: usize, extent: Range<LineColumn>, is_in_macro: bool) -> usize {
        self.scopes.push(Scope {
            kind,
            parent,
            extent,
            is_in_macro,
            imports: Vec::new(),
            items: Vec::new(),
            macro_name: None,
            words: Vec::new(),
        });
        self.scopes.len() - 1
    }

    fn read(&mut self, tokens: TokenStream, scope: usize, inherited: &Inherited) {
        let mut item = Vec::new();
        for token in tokens {
            if let TokenTree::Ident(name) = &token {
                self.scopes[scope].words.push(name.to_string());
            }
            let ends_with_semicolon = || matches!(keyword(&item), Some((_, "use" | "const" | "static" | "type")));
            let ends = is_mark(&token, ';') || braces(&token).is_some() && !ends_with_semicolon();
            item.push(token);
            if ends {
                self.item(&std::mem::take(&mut item), scope, inherited);
            }
        }
        self.item(&item, scope, inherited);
    }

    /// Reads an item or a statement.
    fn item(&mut self, tokens: &[TokenTree], scope: usize, outer: &Inherited) {
        let (attributes, tokens) = split_attributes(tokens);
        let ours: Vec<&String> =
            attributes.iter().filter(|text| self.spellings.iter().any(|name| text.contains(name))).collect();
        // An annotated `impl` answers for the functions that it skips.
        let is_member = matches!(self.scopes[scope].kind, Kind::Inherent(_));
        let is_skipped = ours.iter().any(|text| text.contains("skip"));
        let inherited = Inherited {
            annotated: if is_member { outer.annotated } else { !is_skipped && (outer.annotated || !ours.is_empty()) },
            condition: attributes.iter().find_map(|text| target::condition(text)).or(outer.condition.clone()),
            attributes: outer
                .attributes
                .iter()
                .chain(attributes.iter().filter(|text| target::words(text).next() == Some("cfg")))
                .cloned()
                .collect(),
            ..outer.clone()
        };
        let (position, word) = keyword(tokens).unwrap_or((0, ""));
        let rest = tokens.get(position + 1..).unwrap_or_default();
        let is_public = tokens.first().is_some_and(|first| is_word(first, "pub"));
        if word == "use" {
            let parsed = syn::parse2::<ItemUse>(tokens[position..].iter().cloned().collect());
            let found = parsed.as_ref().map(imports).unwrap_or_default().into_iter();
            let import = |(alias, path)| Import { alias, path, is_public, condition: inherited.condition.clone() };
            return self.scopes[scope].imports.extend(found.map(import));
        }
        let name = rest.iter().find(|token| !is_word(token, "mut") && !is_mark(token, '!'));
        let name = name.filter(|name| matches!(name, TokenTree::Ident(_)) || is_mark(name, '$'));
        let kind = match (word, name) {
            ("mod", Some(name)) => Kind::Module(name.to_string()),
            ("impl", _) => implementation(rest),
            ("trait", _) => Kind::Members,
            _ => Kind::Block,
        };
        let body = self.insides(tokens, scope, kind, &inherited);
        let annotated = inherited.annotated;
        let definition = match word {
            "fn" => Definition::Function { annotated },
            "struct" | "enum" => Definition::Type { annotated },
            "trait" => Definition::Trait { annotated },
            "type" => Definition::Alias,
            "const" => Definition::Constant,
            "static" => Definition::Static,
            "mod" => Definition::Module,
            "macro_rules" => Definition::Macro,
            _ => return,
        };
        let Some(name) = name else { return };
        let is_constant = matches!(
            definition,
            Definition::Macro | Definition::Alias | Definition::Constant | Definition::Static | Definition::Type { .. }
        ) || tokens[..position].iter().any(|token| is_word(token, "const"));
        let assigned = rest.iter().position(|token| is_mark(token, '=')).filter(|_| word == "type");
        let method = (word == "fn" && is_member).then(|| method(rest)).flatten();
        self.scopes[scope].items.push(Item {
            name: name.to_string(),
            definition,
            start: name.span().start(),
            is_public,
            body,
            receiver: method.map(|(passing, _)| passing),
            arguments: method.map_or(0, |(_, arguments)| arguments),
            aliased: assigned.map(|index| leading_path(&rest[index + 1..])).unwrap_or_default(),
            attributes: (!inherited.is_in_macro).then_some(inherited.attributes),
            condition: inherited.condition,
            constant_text: if is_constant {
                rest.iter().cloned().collect::<TokenStream>().to_string()
            } else {
                String::new()
            },
        });
    }

    /// Reads the brackets of an item. If it ends with braces, their scope is of this kind, and is returned.
    fn insides(&mut self, tokens: &[TokenTree], parent: usize, kind: Kind, outer: &Inherited) -> Option<usize> {
        let mut body = None;
        for (index, token) in tokens.iter().enumerate().filter(|_| outer.depth < DEEPEST) {
            let TokenTree::Group(group) = token else { continue };
            let is_input = index > 0 && is_mark(&tokens[index - 1], '!');
            let is_macro = is_input || tokens.first().is_some_and(|first| is_word(first, "macro_rules"));
            // A macro may pass the attribute on to what it is given, but not to a method.
            let inherited = Inherited {
                annotated: if is_input {
                    !matches!(self.scopes[parent].kind, Kind::Inherent(_))
                } else {
                    outer.annotated
                },
                is_in_macro: outer.is_in_macro || is_macro,
                condition: outer.condition.clone(),
                attributes: outer.attributes.clone(),
                depth: outer.depth + 1,
            };
            let is_body = index + 1 == tokens.len() && braces(token).is_some();
            let kind = if is_body { kind.clone() } else { Kind::Block };
            let scope = self.open(kind, parent, group.span().start()..group.span().end(), inherited.is_in_macro);
            self.scopes[scope].macro_name =
                tokens[..index].iter().rev().nth(1).filter(|_| is_input).map(ToString::to_string);
            self.read(group.stream(), scope, &inherited);
            // The items in a macro's input, or in a repetition, most likely end up beside it.
            if is_input || index > 0 && is_mark(&tokens[index - 1], '$') {
                let imports = std::mem::take(&mut self.scopes[scope].imports);
                let items = self.scopes[scope].items.clone();
                self.scopes[parent].imports.extend(imports);
                self.scopes[parent].items.extend(items);
            }
            body = is_body.then_some(scope);
        }
        body
    }
}

/// The text of the attributes in front of an item, and the rest.
fn split_attributes(mut tokens: &[TokenTree]) -> (Vec<String>, &[TokenTree]) {
    let mut attributes = Vec::new();
    loop {
        tokens = match tokens {
            [hash, TokenTree::Group(group), rest @ ..] if is_mark(hash, '#') => {
                let is_doc = group.stream().into_iter().next().is_some_and(|first| is_word(&first, "doc"));
                attributes.extend((!is_doc).then(|| group.stream().to_string()));
                rest
            }
            [hash, bang, TokenTree::Group(_), rest @ ..] if is_mark(hash, '#') && is_mark(bang, '!') => rest,
            [word, rest @ ..] if is_word(word, "if") || is_word(word, "else") => rest,
            _ => return (attributes, tokens),
        };
    }
}
