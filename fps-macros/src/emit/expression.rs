//! Writes expressions.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Lifetime, Member, Path};

use crate::ir::{Expr, Passing, Pick, Tag};
use crate::names::{hash, hidden, twin_function};

/// Writes the body of one function.
pub struct Writer<'a> {
    pub runtime: &'a Path,
    /// The block to leave when the current path has ended.
    pub dead: Lifetime,
    count: usize,
}

/// The analysis, at a site.
pub fn at(site: usize) -> TokenStream {
    let context = hidden("cx");
    quote!(#context.at(&__SITES[#site]))
}

impl<'a> Writer<'a> {
    pub fn new(runtime: &'a Path) -> Self {
        Self { runtime, dead: Lifetime::new("'__dead", Span::mixed_site()), count: 0 }
    }

    pub fn fresh(&mut self, name: &str) -> Ident {
        self.count += 1;
        hidden(&format!("{name}{}", self.count))
    }

    /// A labelled block, which the code in it leaves when its path has ended.
    pub fn guarded(&mut self, write: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let label = Lifetime { apostrophe: Span::mixed_site(), ident: self.fresh("dead") };
        let outer = std::mem::replace(&mut self.dead, label.clone());
        let inside = write(self);
        self.dead = outer;
        quote!(#label: { #inside })
    }

    /// The value in an `Option`; `None` means that the path has ended.
    pub fn alive(&self, option: &TokenStream) -> TokenStream {
        let dead = &self.dead;
        let value = hidden("value");
        quote!((match #option { __rt::Some(#value) => #value, __rt::None => break #dead }))
    }

    /// Ends the path unless `condition` is true.
    pub fn unless_dead(&self, condition: &TokenStream) -> TokenStream {
        let dead = &self.dead;
        quote!(if !#condition { break #dead; })
    }

    pub fn values(&mut self, exprs: &[Expr]) -> Vec<TokenStream> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub fn value(&mut self, expr: &Expr) -> TokenStream {
        // Each arm is short, so that the frames of a deep recursion stay small.
        match expr {
            Expr::Verbatim(tokens) => tokens.clone(),
            Expr::Literal(tokens) => literal(tokens),
            Expr::Inferred(tag, tokens) => inferred(*tag, tokens),
            Expr::Constant(site, tokens) => self.constant(*site, tokens, false),
            Expr::Static(site, tokens) => self.constant(*site, tokens, true),
            Expr::Variable(_)
            | Expr::Hoisted(_)
            | Expr::Deferred(_)
            | Expr::Field(..)
            | Expr::Deref(..)
            | Expr::Index { .. } => self.read(expr),
            Expr::Borrow(passing, place) => self.borrow(*passing, place),
            Expr::Tuple(_) | Expr::Array(_) | Expr::Repeat(..) | Expr::Span { .. } => self.compound(expr),
            Expr::Operator(site, name, operands) => self.operator(*site, name, operands),
            Expr::OfTarget(..)
            | Expr::EitherZero(..)
            | Expr::Compare(..)
            | Expr::Cast(..)
            | Expr::Either(_)
            | Expr::Call(..)
            | Expr::Assert(..) => self.call(expr),
            Expr::Wrap(function, inner) => wrap(function, &self.value(inner)),
            Expr::Method { site, receiver, by_value, pick, name, turbofish, arguments } => {
                self.method(*site, (receiver, *by_value), (name, *pick), turbofish, arguments)
            }
            Expr::Build { site, path, name, fields, base } => self.build(*site, path, name, fields, base.as_deref()),
            Expr::Assign { site, operator, place, value, watch, order } => {
                self.ordered(*order, place, &|writer, place| {
                    writer.assignment([*site, *watch], operator.as_ref(), place, value)
                })
            }
            Expr::Initialise { site, variable, value, once } => self.initialise(*site, variable, value, *once),
            _ => self.control(expr),
        }
    }

    fn constant(&self, site: usize, tokens: &TokenStream, is_static: bool) -> TokenStream {
        let at = at(site);
        // Only a place has an address, so this is no `const`.
        let value = if is_static { quote!(({ let _ = &raw const #tokens; &#tokens })) } else { quote!(&#tokens) };
        self.alive(&quote_spanned!(syn::spanned::Spanned::span(tokens)=> __rt::Constant::<_, #is_static>(#value).__fps_lift(#at)))
    }

    fn compound(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Tuple(parts) => {
                let parts = self.values(parts);
                quote!((#(#parts,)*))
            }
            Expr::Array(parts) => {
                let parts = self.values(parts);
                quote!([#(#parts),*])
            }
            Expr::Repeat(element, length) => {
                let element = self.value(element);
                quote!([#element; #length])
            }
            Expr::Span { inclusive, bounds } => {
                let flags = [
                    (*inclusive, quote!(INCLUSIVE)),
                    (bounds[0].is_none(), quote!(FROM_START)),
                    (bounds[1].is_none(), quote!(TO_END)),
                ];
                let shape = flags.into_iter().filter_map(|(set, flag)| set.then_some(flag));
                let scalar =
                    if bounds.iter().all(Option::is_none) { quote!(::core::primitive::usize) } else { quote!(_) };
                let bounds: Vec<TokenStream> = bounds
                    .iter()
                    .map(|bound| {
                        bound.as_ref().map_or(quote!(__rt::None), |bound| wrap(&quote!(__rt::Some), &self.value(bound)))
                    })
                    .collect();
                quote!(__rt::Span::<#scalar, { __rt::EXCLUSIVE #(| __rt::#shape)* }>::new(#(#bounds),*))
            }
            _ => TokenStream::new(),
        }
    }

    fn operator(&mut self, site: usize, name: &Ident, operands: &[Expr]) -> TokenStream {
        let operands = self.values(operands);
        let at = at(site);
        quote_spanned!(name.span()=> __rt::ops::#name::apply(#(#operands,)* #at))
    }

    fn call(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Compare(site, function, operands) => {
                let operands = self.values(&operands[..]);
                let at = at(*site);
                self.alive(&quote_spanned!(syn::spanned::Spanned::span(function)=> __rt::relation_of((#(&#operands),*), #at, #function)))
            }
            Expr::OfTarget(site, call) => [at(*site), quote!(.#call)].into_iter().collect(),
            Expr::EitherZero(site, value) => {
                let value = self.value(value);
                let at = at(*site);
                self.alive(&quote!(__rt::num::Rounded(#value).__fps_either_zero(#at)))
            }
            Expr::Cast(site, value, ty) => {
                let value = self.value(value);
                let at = at(*site);
                quote!(#at.cast::<#ty, _>(#value))
            }
            Expr::Either(site) => [at(*site), quote!(.either())].into_iter().collect(),
            Expr::Call(site, function, arguments) => {
                let arguments = self.values(arguments);
                let at = at(*site);
                self.alive(&quote!((#function)(#at, #(#arguments),*)))
            }
            Expr::Assert(site, condition) => {
                let condition = self.value(condition);
                let at = at(*site);
                self.alive(&quote!(#at.assert(#condition)))
            }
            _ => TokenStream::new(),
        }
    }

    pub fn method(
        &mut self,
        site: usize,
        (receiver, by_value): (&Expr, bool),
        (name, pick): (&Ident, Pick),
        turbofish: &TokenStream,
        arguments: &[Expr],
    ) -> TokenStream {
        let mut before = TokenStream::new();
        let receiver = match (receiver, by_value) {
            // The copy is behind `&`, so a method that would change it does not compile.
            (Expr::Index { .. }, true) => {
                wrap(&TokenStream::new(), &[quote!(*&), self.value(receiver)].into_iter().collect())
            }
            _ => self.place(receiver, Passing::Mutable, &mut before),
        };
        let arguments = self.values(arguments);
        let at = at(site);
        let name = twin_function(name);
        let at = match pick {
            Pick::Model => at,
            Pick::Tied(tag) => {
                let tag = tag.unreached();
                quote!(__rt::agreement::caller(#at, #tag))
            }
            Pick::Unchecked => quote!(__rt::agreement::caller(#at, __rt::agreement::Tag::ANY)),
        };
        preceded(&before, self.alive(&quote_spanned!(name.span()=> #receiver.#name #turbofish(#at, #(#arguments),*))))
    }

    fn build(
        &mut self,
        site: usize,
        path: &TokenStream,
        name: &Ident,
        fields: &[(Member, Expr)],
        base: Option<&Expr>,
    ) -> TokenStream {
        let builder = self.fresh("builder");
        let key = hash(name);
        let at = at(site);
        let members: Vec<&Member> = fields.iter().map(|(member, _)| member).collect();
        let values: Vec<TokenStream> = fields.iter().map(|(_, value)| self.value(value)).collect();
        let rest = base.map(|_| quote!(..__rt::never()));
        let base = base.map_or(quote!(__rt::None), |base| wrap(&quote!(__rt::Some), &self.value(base)));
        let start = quote_spanned!(name.span()=> __rt::Builder::<_, #key>::new(|| #path { #(#members: __rt::never(),)* #rest }));
        let built = self.alive(&quote_spanned!(name.span()=> #builder.build(#at, #base)));
        quote!(({ let mut #builder = #start; #(#builder.0.#members = __rt::Some(#values);)* #built }))
    }
}

fn literal(tokens: &TokenStream) -> TokenStream {
    let context = hidden("cx");
    quote!(#context.literal(#tokens))
}

fn inferred(tag: Tag, tokens: &TokenStream) -> TokenStream {
    let context = hidden("cx");
    let tag = tag.in_twin();
    quote!(#context.tagged(#tokens, #tag))
}

pub fn wrap(function: &TokenStream, argument: &TokenStream) -> TokenStream {
    quote!(#function(#argument))
}

pub fn preceded(before: &TokenStream, value: TokenStream) -> TokenStream {
    if before.is_empty() {
        value
    } else {
        quote!(({ #before #value }))
    }
}
