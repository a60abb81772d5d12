//! The third stage: the `ir` to tokens. Nothing here can fail.

mod control;
mod entry;
mod expression;
mod function;
mod pattern;
mod place;
mod record;
mod shape;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::Path;

use crate::ir::{Function, Generics, Impl, Item, Parameter, Reach, Site, Trait};
use crate::lints::allow;
use crate::names::{twin_function, twin_of_free, twin_type};

/// Spells out `__rt`, for tokens that stand where it cannot be imported.
fn qualify(runtime: &Path, tokens: TokenStream) -> TokenStream {
    let spelt = |token| match token {
        TokenTree::Ident(name) if name == "__rt" => quote!(#runtime::__private),
        TokenTree::Group(group) => Group::new(group.delimiter(), qualify(runtime, group.stream())).into_token_stream(),
        other => other.into(),
    };
    tokens.into_iter().map(spelt).collect()
}

/// Items that no one needs to name, in a scope that has `__rt`.
fn anonymous(runtime: &Path, items: &TokenStream) -> TokenStream {
    let allow = allow();
    quote!(#allow const _: () = { use #runtime::__private as __rt; #items };)
}

impl Generics {
    /// The parameters as they are declared, without brackets.
    fn declared(&self) -> TokenStream {
        let lifetimes = &self.lifetimes;
        let parameters = self.parameters.iter().map(|Parameter { name, constant, .. }| {
            constant.as_ref().map_or(quote!(#name), |ty| quote!(const #name: #ty))
        });
        quote!(#(#lifetimes,)* #(#parameters,)*)
    }

    /// The parameters as arguments, without brackets.
    fn named(&self) -> TokenStream {
        let lifetimes = &self.lifetimes;
        let names: Vec<&Ident> = self.parameters.iter().map(|parameter| &parameter.name).collect();
        quote!(#(#lifetimes,)* #(#names,)*)
    }

    /// The predicates, without `where`.
    fn bounds(&self) -> TokenStream {
        let predicates = &self.predicates;
        quote!(#(#predicates,)*)
    }
}

impl Site {
    fn tokens(&self, file: &TokenStream) -> TokenStream {
        let line = self.line as u32;
        let column = self.column as u32;
        let text = &self.text;
        let accepted = self.accepted;
        quote!(__rt::Site::new(#file, #line, #column, #text, #accepted))
    }
}

pub fn emit(runtime: &Path, item: &Item) -> TokenStream {
    match item {
        Item::Plain => TokenStream::new(),
        Item::Function(function, reach) => free_function(runtime, function, *reach),
        Item::Record(record) => anonymous(runtime, &record::emit(record)),
        Item::Impl(item) => anonymous(runtime, &implementation(runtime, item)),
        Item::Trait(item) => twin_trait(runtime, item),
        Item::Imports(visibility, paths) => quote!(#(#[doc(hidden)] #[allow(unused_imports)] #visibility use #paths;)*),
    }
}

/// The same visibility, as a module inside must write it.
fn seen_from_inside(visibility: &syn::Visibility) -> TokenStream {
    match visibility {
        syn::Visibility::Inherited => quote!(pub(super)),
        syn::Visibility::Restricted(syn::VisRestricted { path, .. }) if path.leading_colon.is_none() => {
            let steps = path.segments.iter().filter(|step| step.ident != "self");
            match path.segments.first().map(|first| first.ident.to_string()).as_deref() {
                Some("self" | "super") => quote!(pub(in super #(::#steps)*)),
                _ => visibility.to_token_stream(),
            }
        }
        _ => visibility.to_token_stream(),
    }
}

fn free_function(runtime: &Path, function: &Function, reach: Reach) -> TokenStream {
    let name = &function.name;
    let visibility = &function.visibility;
    let allow = allow();
    let call = Ident::new("__fps_call", name.span());
    let twin_name = if matches!(reach, Reach::Companion | Reach::Nowhere) { twin_of_free(name) } else { call.clone() };
    let twin = function::twin(runtime, function, &twin_name, &visibility.to_token_stream());
    let unnamed = quote!(#runtime::__private::agreement::Unnamed);
    let unnamed = quote!(#[doc(hidden)] #allow #visibility const __fps_original: #unnamed = #unnamed;);
    let hidden = quote!(#[doc(hidden)] #allow #visibility);
    let twin = match reach {
        Reach::Companion => {
            let inner = seen_from_inside(visibility);
            quote!(#allow #twin #hidden mod #name { #inner use super::{#twin_name as #call, #name as __fps_original}; })
        }
        Reach::LocalCompanion => quote!(#hidden struct #name {} #allow impl #name { #twin #unnamed }),
        Reach::Module(true) => quote!(#allow #twin #hidden use self::#name as __fps_original;),
        Reach::Module(false) => quote!(#allow #twin #unnamed),
        Reach::Nowhere => quote!(#allow #twin),
    };
    let path = if reach == Reach::LocalCompanion { quote!(#name::#twin_name) } else { quote!(#twin_name) };
    let entries = entry::emit(runtime, function, &path, &quote!(#name), &TokenStream::new());
    quote!(#twin #entries)
}

/// The twins of the functions of an `impl` or a trait, whose originals are at `owner`.
fn associated(runtime: &Path, functions: &[Function], owner: &TokenStream) -> TokenStream {
    let twins = |function: &Function| {
        let name = &function.name;
        let twin_name = twin_function(&function.name);
        let twin = function::twin(runtime, function, &twin_name, &function.visibility.to_token_stream());
        let entries =
            entry::emit(runtime, function, &quote!(Self::#twin_name), &quote!(#owner::#name), &quote!(Self::));
        quote!(#twin #entries)
    };
    functions.iter().map(twins).collect()
}

fn implementation(runtime: &Path, item: &Impl) -> TokenStream {
    let Impl { generics, self_type, twin_trait, members, functions, shadows } = item;
    let declared = generics.declared();
    let bounds = generics.bounds();
    let twins = associated(runtime, functions, &quote!(Self));
    let twin_trait = twin_trait.as_ref().map(|path| quote!(#path for));
    let dispatch: TokenStream = functions.iter().map(function::dispatch).collect();
    let shadows = shadows.iter().map(|shadow| function::shadow(generics, &self_type.to_token_stream(), shadow));
    let evidence = functions.iter().filter_map(function::evidence);
    quote!(impl<#declared> #twin_trait #self_type where #bounds { #(#members)* #twins #(#evidence)* } #dispatch #(#shadows)*)
}

fn twin_trait(runtime: &Path, item: &Trait) -> TokenStream {
    let Trait { name, visibility, generics, declared, supertraits, members, functions } = item;
    let twin = twin_type(name);
    let named = generics.named();
    let bounds = generics.bounds();
    let allow = allow();
    let header = qualify(runtime, quote!(trait #twin<#(#declared),*>: __rt::Model #(+ #supertraits)* where #bounds));
    let twins = associated(runtime, functions, &quote!(<Self as #name<#named>>));
    let dispatch = anonymous(runtime, &functions.iter().map(function::dispatch).collect());
    let message = format!("the `impl {name}` for `{{Self}}` is not annotated");
    quote! {
        #[doc(hidden)] #allow
        #[diagnostic::on_unimplemented(message = #message, note = "put `#[fps_analyze]` on that `impl`")]
        #visibility #header { #(#members)* #twins }
        #dispatch
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::lower;
    use crate::parse::Arguments;

    fn expansion(item: syn::Item) -> String {
        let tokens = emit(&syn::parse_quote!(renamed), &lower(&Arguments::default(), &item).item);
        syn::parse2::<syn::File>(tokens.clone()).expect("the expansion parses");
        tokens.to_string()
    }

    #[test]
    fn names_only_core_and_the_given_runtime() {
        let items = [
            syn::parse_quote!(
                pub const fn f<T: Float>(x: &mut [T], n: u8) -> Option<T> {
                    for y in x {
                        *y = y.sqrt();
                    }
                    None
                }
            ),
            syn::parse_quote!(
                #[derive(Clone, Default, PartialEq, PartialOrd)]
                enum E<T> {
                    #[default]
                    A,
                    B(T),
                    C {
                        x: f32,
                    },
                }
            ),
            syn::parse_quote!(
                trait Block<T> {
                    fn run(&mut self, x: T) -> T;
                }
            ),
        ];
        for text in items.map(expansion) {
            assert!(
                text.contains("renamed :: __private")
                    && !text.contains("fps_runtime")
                    && !text.contains("std ::")
                    && !text.contains("const fn")
            );
        }
    }

    #[test]
    fn the_manual_shows_a_current_expansion() {
        let lowered = lower(
            &Arguments::default(),
            &syn::parse_quote!(
                fn half(x: f32) -> f32 {
                    x * 0.5
                }
            ),
        );
        let Item::Function(function, _) = lowered.item else { panic!() };
        let tokens = emit(&syn::parse_quote!(fps_runtime), &Item::Function(function, Reach::Companion));
        let mut file: syn::File = syn::parse2(tokens).unwrap();
        file.items.truncate(1);
        let syn::Item::Fn(twin) = &mut file.items[0] else { panic!() };
        twin.attrs.clear();
        let shown = prettyplease::unparse(
            &syn::parse_str(&quote!(#twin).to_string().replace("fps_runtime :: __private ::", "__rt ::")).unwrap(),
        );
        let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/architecture.md")).unwrap();
        assert!(manual.contains(&shown), "docs/architecture.md lacks:\n{shown}");
    }

    #[test]
    fn grows_in_step_with_the_code() {
        let length = |branches| {
            let branch = (0..branches).map(|_| {
                quote!(if x > 0.5 && x < 2.0 {
                    x *= 0.5;
                } else {
                    return x;
                })
            });
            expansion(syn::parse_quote!(fn f(mut x: f32) -> f32 { #(#branch)* x })).len()
        };
        assert!(length(100) < 11 * length(10));
    }
}
