//! Keeps lints off generated code.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{parse_quote, Attribute};

/// Generated code is not the user's to mend. A lint that crates often `forbid`, such as `missing_docs`,
/// `unused_must_use` or one of `clippy::restriction`, must stay out: allowing it would be an error.
pub fn allow() -> TokenStream {
    quote! {
        #[allow(
            warnings, dead_code, unreachable_code, unreachable_patterns, unused_assignments, unused_braces, unused_imports,
            unused_labels, unused_mut, unused_parens, unused_variables, path_statements,
            deprecated, nonstandard_style, missing_debug_implementations, missing_copy_implementations,
            unreachable_pub, unnameable_types, private_bounds, private_interfaces, non_local_definitions, irrefutable_let_patterns,
            unused_qualifications, unused_results, unused_lifetimes, single_use_lifetimes, trivial_numeric_casts, let_underscore_drop,
            explicit_outlives_requirements, elided_lifetimes_in_paths, overflowing_literals, unconditional_recursion,
            unstable_name_collisions, unused_macros, unexpected_cfgs,
            clippy::all, clippy::pedantic, clippy::nursery
        )]
    }
}

/// Those attributes that quiet a lint, for a copy of the code that they stand on.
pub fn allowed(attributes: &[Attribute]) -> Vec<Attribute> {
    let allow = |attribute: &Attribute| {
        let list = attribute.meta.require_list().ok()?;
        let lints = &list.tokens;
        (list.path.is_ident("allow") || list.path.is_ident("expect")).then(|| parse_quote!(#[allow(#lints)]))
    };
    attributes.iter().filter_map(allow).collect()
}
