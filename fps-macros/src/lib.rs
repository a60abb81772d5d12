//! The `#[fps_analyze]` attribute. Use it through `fps-runtime`, which re-exports it.
//!
//! It works in three stages. `parse` reads the arguments and the item, `lower` turns the item into
//! the `ir` or refuses it, and `emit`, which cannot fail, writes the twin.

#![forbid(unsafe_code)]

mod emit;
mod ir;
mod lints;
mod lower;
mod names;
mod parse;
mod replica;
mod source;

use proc_macro2::TokenStream;
use quote::quote;

use parse::Parsed;

/// Adds the twins of a `fn`, `impl`, `struct`, `enum`, `trait` or inline `mod`, and leaves the item
/// as it is.
///
/// For `fn name`, the twins are `name_abstract(inputs…)` and `name_abstract_with(&options, inputs…)`.
/// On a struct or enum, put it above the `#[derive]`. On a `use` of an annotated trait, it brings the
/// trait's twin along.
///
/// | Argument | Meaning |
/// |---|---|
/// | `unroll = N` | Loops are followed exactly for up to N iterations, and widened after that. |
/// | `skip` | On an inner item, a field or a type parameter: leave it out. |
/// | `crate = path` | Where the runtime is, if it was renamed or re-exported. |
/// | `returns = lo..=hi` | On a function: do not look inside, and assume this range of its result. |
/// | `accept = Kind` | On a function or a statement: alarms of this kind are intended there. |
/// | `entry_only` | On a function whose name clashes with a module's or a crate's: other annotated code cannot call it. |
#[proc_macro_attribute]
pub fn fps_analyze(arguments: proc_macro::TokenStream, item: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(arguments.into(), item.into()).into()
}

fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (original, parsed) = parse::parse(arguments, item);
    let twins = match parsed {
        Ok(Parsed::Item(arguments, item)) => {
            let lowered = lower::lower(&arguments, &item);
            let errors: TokenStream = lowered.errors.iter().map(syn::Error::to_compile_error).collect();
            let twins = emit::emit(&arguments.runtime, &lowered.item);
            quote!(#errors #twins)
        }
        Ok(Parsed::Deferred(tokens)) => tokens,
        Err(error) => error.to_compile_error(),
    };
    quote!(#original #twins)
}
