//! What names mean, as far as a macro can tell.
//!
//! Every guess made here is checked by rustc in the generated code, so a wrong one is a compile
//! error, never a wrong proof.

pub mod known;
mod scan;

pub use scan::{Definition, Surroundings};

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

/// The name of the twin of a method or an associated function.
pub fn twin_function(name: &Ident) -> Ident {
    Ident::new(&format!("__fps_{}", name.unraw()), name.span())
}

/// The name of the twin of a struct, an enum or a trait.
pub fn twin_type(name: &Ident) -> Ident {
    Ident::new(&format!("__Fps{}", name.unraw()), name.span())
}

/// A variable that user code cannot see.
pub fn hidden(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The FNV-1a hash of a name, as the runtime's `name_hash` computes it.
pub fn hash(name: &Ident) -> u64 {
    name.unraw()
        .to_string()
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// Whether a name is written as types, variants and constants are.
pub fn is_capitalised(name: &Ident) -> bool {
    name.to_string().trim_start_matches('_').starts_with(char::is_uppercase)
}
