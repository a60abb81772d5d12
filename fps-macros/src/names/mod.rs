//! The names that have models, and those that the macro invents.

pub mod known;
mod tokens;
pub mod unmodelled;

pub use tokens::{bare_type, replace, replace_self, words};

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

/// The name of the twin of a method or an associated function.
pub fn twin_function(name: &Ident) -> Ident {
    Ident::new(&format!("__fps_{}", name.unraw()), name.span())
}

/// The name of the twin of a free function. A path through a module that is named like a type must not find it.
pub fn twin_of_free(name: &Ident) -> Ident {
    Ident::new(&format!("__fps_twin_of_{}", name.unraw()), name.span())
}

/// The name of the twin of a struct, an enum or a trait.
pub fn twin_type(name: &Ident) -> Ident {
    Ident::new(&format!("__Fps{}", name.unraw()), name.span())
}

/// A variable that user code cannot see.
pub fn hidden(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The same name, whose errors are shown at this place.
pub fn located(mut name: Ident, place: Span) -> Ident {
    name.set_span(name.span().located_at(place));
    name
}

/// The attribute of a statement that only one of debug and release builds has.
pub fn one_build() -> Ident {
    Ident::new("__fps_one_build", Span::call_site())
}

/// The twin's name for a variable: `self` is no keyword there.
pub fn renamed(name: &Ident) -> Ident {
    if name == "self" {
        Ident::new("__fps_self", name.span())
    } else {
        name.clone()
    }
}

/// The FNV-1a hash of a name, as the runtime's `name_hash` computes it.
pub fn hash(name: &Ident) -> u64 {
    hash_of(&name.unraw().to_string())
}

pub fn hash_of(text: &str) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    text.bytes().fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}

/// Whether a name is written as types, variants and constants are.
pub fn is_capitalised(name: &Ident) -> bool {
    name.to_string().trim_start_matches('_').starts_with(char::is_uppercase)
}

/// Whether a name is written as constants are.
pub fn is_screaming(name: &Ident) -> bool {
    !name.to_string().contains(char::is_lowercase)
}

/// The last name of a path.
pub fn last(path: &syn::Path) -> &Ident {
    &path.segments[path.segments.len() - 1].ident
}

/// Whether a path is this one word, raw or not.
pub fn is_named(path: &syn::Path, name: &str) -> bool {
    path.get_ident().is_some_and(|word| word.unraw() == name)
}
