//! Writes what holds a method call of the replica against the twin's: see the runtime's `agreement::methods`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ExprMethodCall;

use super::evidence;
use crate::ir::Tag;
use crate::names::{hidden, known, located, unmodelled};

/// How many steps of dereferencing are looked at, as in the runtime's `Walk`.
const STEPS: usize = 5;

pub struct MethodTie {
    pub tag: Tag,
    /// The receiver is a field of a variable, and not of a temporary.
    pub is_in_variable: bool,
    /// `num_traits::Signed` may be in scope.
    pub may_be_signed: bool,
    /// A type parameter may have bounds from `num_traits`.
    pub has_number_bounds: bool,
}

/// For each name, a trait that gives every type a method of that name, and a type that has one anyway.
///
/// rustc quotes these names when another method comes first, so they tell the way out.
pub fn probes<'a>(names: impl Iterator<Item = &'a Ident>) -> TokenStream {
    let each = names.map(|name| {
        let module = module(name);
        let evidence = evidence::name(name);
        quote! {
            impl Skip {
                pub fn #name(self) -> Clear { Clear {} }
                pub fn #evidence(&self) {}
            }

            pub mod #module {
                pub trait put_fps_analyze_on_the_other_or_rename_it: ::core::marker::Sized {
                    fn #name(self) -> super::Clear { super::Clear {} }
                }

                impl<T> put_fps_analyze_on_the_other_or_rename_it for T {}
            }
        }
    });
    quote! {
        mod __fps_probes {
            pub struct put_fps_analyze_on_this_method_or_rename_it {}
            pub type Clear = put_fps_analyze_on_this_method_or_rename_it;
            pub struct Skip {}
            #(#each)*
        }
    }
}

fn module(name: &Ident) -> Ident {
    format_ident!("of_{}", name)
}

impl MethodTie {
    pub fn write(&self, call: &ExprMethodCall) -> TokenStream {
        let ExprMethodCall { receiver, method, turbofish, args, .. } = call;
        let span = method.span();
        let name = method.to_string();
        let value = self.tag.at(span);
        let borrowed = match &**receiver {
            _ if self.is_in_variable => quote!(__rt::agreement::field(&raw const #receiver)),
            syn::Expr::Field(_) => quote!(&{ #receiver }),
            _ => quote!(&(#receiver)),
        };
        let here = |name: &str| located(hidden(name), span);
        let [this, found, tag] = ["this", "found", "tag"].map(here);
        let family = format_ident!("__fps_{}", known::family(&name, self.may_be_signed), span = span);
        let evidence = evidence::name(method);
        let module = module(method);
        let positions: Vec<[Ident; 3]> =
            (0..STEPS).map(|step| ["value", "shared", "mutable"].map(|way| here(&format!("{way}{step}")))).collect();
        let steps = positions.iter().map(|three| quote!((#(#three),*)));
        let each = positions.iter().flatten();
        let witness =
            witness(method, args.len()).map(|call| quote_spanned!(span=> let #this = #found.witness(); #call));
        let bounded = (self.has_number_bounds && unmodelled::is_of_bounds(&name)).then_some(["Numbers", "LentNumbers"]);
        let rivals = unmodelled::classes(&name).chain(bounded.into_iter().flatten()).map(|class| {
            let class = Ident::new(class, span);
            quote_spanned!(span=> { use __rt::agreement::rivals::*; Rival(#tag.if_own(&#found, &()), #class).check(()); })
        });
        let signed = (self.may_be_signed && known::is_signed_method(&name) && args.is_empty()).then(|| {
            quote!(
                use __rt::agreement::genuine::Signed as _;
            )
        });
        // 2018 tells by the span of its name whether `into_iter` takes an array by value.
        quote_spanned!(span=> (match #borrowed { #this => {
            #signed
            {
                let #tag = #value;
                let #found = #tag.found(
                    (*#tag.if_modelled(#this)).#family(),
                    (*#tag.if_own(#this, &__fps_probes::Skip {})).#evidence(),
                    0,
                );
                let (#(#steps),*) = #found.walk(#this, __fps_probes::Skip {}).earlier();
                #(#rivals)* #witness
                {
                    use __fps_probes::#module::*;
                    let _: [__fps_probes::Clear; 3 * #STEPS] = [#(#each.#method()),*];
                }
            }
            (*#this).#method #turbofish(#args)
        } }))
    }
}

/// A call that compiles only where the trait is in scope that the model of this name stands for.
fn witness(method: &Ident, arguments: usize) -> Option<TokenStream> {
    let this = hidden("this");
    let name = method.to_string();
    let is_unary = ["neg", "not"].contains(&name.as_str());
    match arguments {
        0 if name == "try_into" => Some(
            quote_spanned!(method.span()=> let _: ::core::result::Result<__rt::agreement::Witness, _> = #this.#method();),
        ),
        0 if is_unary || known::is_from_num_traits(&name) => Some(quote!(#this.#method();)),
        1 if !is_unary && known::operator_of(&name).is_some() => Some(quote!(#this.#method(__rt::agreement::Witness);)),
        _ => None,
    }
}
