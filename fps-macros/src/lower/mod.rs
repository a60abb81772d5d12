//! The second stage: an item to its `ir`. Everything that has no twin is refused here.

mod block;
mod body;
mod call;
mod control;
mod effects;
mod expression;
mod function;
mod generics;
mod hoist;
mod macros;
mod method;
mod pattern;
mod record;
mod signature;
mod site;
mod target;
mod traits;
mod types;

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::{Error, Item, ItemFn, UseTree};

use crate::ir::{self, Reach};
use crate::names::twin_type;
use crate::parse::Arguments;
use crate::source::{Definition, Surroundings};
use function::Owner;
use types::Types;

/// The twins of an item. A function whose body is refused still has twins, so that its callers compile.
pub struct Lowered {
    pub item: ir::Item,
    pub errors: Vec<Error>,
}

/// An error on the given tokens.
fn refuse<T>(tokens: impl ToTokens, message: impl std::fmt::Display) -> syn::Result<T> {
    Err(Error::new_spanned(tokens, message))
}

pub fn lower(arguments: &Arguments, item: &Item) -> Lowered {
    let mut errors = Vec::new();
    let lowered = lower_item(arguments, item, &mut errors);
    let item = lowered.unwrap_or_else(|error| {
        errors.push(error);
        ir::Item::Plain
    });
    Lowered { item, errors }
}

fn lower_item(outer: &Arguments, item: &Item, errors: &mut Vec<Error>) -> syn::Result<ir::Item> {
    let attributes = match item {
        Item::Fn(item) => &item.attrs,
        Item::Struct(item) => &item.attrs,
        Item::Enum(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Trait(item) => &item.attrs,
        Item::Use(item) => return Ok(ir::Item::Imports(item.vis.clone(), imports(&item.tree, item.leading_colon.to_token_stream())?)),
        _ => return refuse(item, "`#[fps_analyze]` goes on a `fn`, `impl`, `struct`, `enum`, `trait` or inline `mod`; constants and aliases need none"),
    };
    let inner = outer.inner(attributes)?;
    let arguments = Arguments {
        returns: inner.returns.clone().or(outer.returns.clone()),
        entry_only: inner.entry_only || outer.entry_only,
        ..inner
    };
    match item {
        _ if arguments.skip || outer.skip => Ok(ir::Item::Plain),
        Item::Fn(function) => free_function(&arguments, function, errors),
        _ if arguments.returns.is_some() => refuse(&arguments.returns, "`returns` goes on a function"),
        Item::Struct(item) => record::of_struct(&arguments, item),
        Item::Enum(item) => record::of_enum(&arguments, item),
        Item::Impl(item) => traits::of_impl(&arguments, item, errors),
        Item::Trait(item) => traits::of_trait(&arguments, item, errors),
        _ => Ok(ir::Item::Plain),
    }
}

fn free_function(arguments: &Arguments, function: &ItemFn, errors: &mut Vec<Error>) -> syn::Result<ir::Item> {
    let name = function.sig.ident.to_string();
    let surroundings = Surroundings::of(function.sig.ident.span());
    if function.sig.receiver().is_some() || surroundings.is_associated {
        return refuse(&function.sig.ident, "a method cannot be annotated alone: put `#[fps_analyze]` on its `impl`, and `#[fps_analyze(skip)]` on the methods to leave out");
    }
    let reach = match () {
        () if arguments.entry_only || surroundings.definitions(&name).contains(&Definition::Module) => Reach::Nowhere,
        // `mod sqrt; pub use sqrt::sqrt;` would import a hidden type over the module.
        () if surroundings.module == name => Reach::Module(surroundings.is_module_level),
        () if surroundings.is_module_level => Reach::Companion,
        () => Reach::LocalCompanion,
    };
    let parts = function::Parts {
        attributes: &function.attrs,
        visibility: &function.vis,
        signature: &function.sig,
        block: Some(&function.block),
    };
    Ok(ir::Item::Function(
        Box::new(function::lower(arguments, &Types::new(surroundings), &Owner::None, &parts, errors)?),
        reach,
    ))
}

/// The imports of the twins of the traits that a `use` names.
fn imports(tree: &UseTree, prefix: TokenStream) -> syn::Result<Vec<TokenStream>> {
    match tree {
        UseTree::Path(syn::UsePath { ident, tree, .. }) => imports(tree, quote!(#prefix #ident::)),
        UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
            let twin = twin_type(ident);
            Ok(vec![quote!(#prefix #twin)])
        }
        UseTree::Group(group) => {
            Ok(group.items.iter().map(|tree| imports(tree, prefix.clone())).collect::<syn::Result<Vec<_>>>()?.concat())
        }
        UseTree::Glob(_) => refuse(tree, "a glob brings the twins of traits along by itself: remove the attribute"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Expr, Kept, Statement};
    use syn::parse_quote;

    fn body(item: Item) -> ir::Definition {
        let lowered = lower(&Arguments::default(), &item);
        assert!(lowered.errors.is_empty(), "{}", lowered.errors[0]);
        let ir::Item::Function(function, _) = lowered.item else { panic!() };
        function.body.unwrap()
    }

    #[test]
    fn a_loop_keeps_the_outer_places_that_it_mentions() {
        let definition = body(parse_quote! {
            fn f(mut a: State, b: f32, unused: f32, table: [f32; 9]) {
                let mut add = |x: f32| x;
                while go() { let b = 1.0; a.x.y += add(b) + table[3]; a.x.reset(); a.z[0] = b; }
            }
        });
        let Expr::Block(_, Some(tail)) = definition.body.value else { panic!() };
        let Expr::Loop(inner) = *tail else { panic!() };
        let mut kept: Vec<String> = inner
            .state
            .iter()
            .map(|kept| match kept {
                Kept::Place(name, path) => quote!(#name #(.#path)*).to_string().replace(' ', ""),
                Kept::Closure(name) => format!("{name}()"),
                Kept::Slot(_) => "slot".into(),
            })
            .collect();
        kept.sort();
        assert_eq!(kept, ["a.x", "a.z", "add()"]);
    }

    #[test]
    fn a_literal_under_a_cast_takes_its_type() {
        let Expr::Block(statements, _) = body(parse_quote!(
            fn f() {
                let _ = -(0.1) as f32;
            }
        ))
        .body
        .value
        else {
            panic!()
        };
        let Statement::Let { value: Expr::Literal(tokens), .. } = &statements[0] else { panic!() };
        assert_eq!(tokens.to_string(), quote!(-(0.1) as f32).to_string());
    }

    #[test]
    fn a_refused_body_leaves_one_error_and_a_twin() {
        let lowered = lower(
            &Arguments::default(),
            &parse_quote!(
                fn f() -> f32 {
                    unsafe { a() };
                    unsafe { b() }
                }
            ),
        );
        assert_eq!(lowered.errors.len(), 1);
        assert!(matches!(lowered.item, ir::Item::Function(function, _) if function.entry.is_some()));
    }
}
