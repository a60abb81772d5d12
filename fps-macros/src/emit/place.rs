//! Writes places, and assignments to them.

use super::expression::{at, preceded, wrap, Writer};
use crate::ir::{Expr, Order, Passing};
use crate::names::hidden;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned, ToTokens};

/// What to write inside a place that is assigned.
type Store<'s, 'a> = &'s mut dyn FnMut(&mut Writer<'a>, TokenStream) -> TokenStream;

impl<'a> Writer<'a> {
    /// The value of a place. An element that an index may mean is joined with the others.
    pub fn read(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Field(base, member) => [self.value(base), quote!(.#member)].into_iter().collect(),
            Expr::Deref(star, base) => {
                let base = self.value(base);
                quote_spanned!(*star=> (*#base))
            }
            // The index may change what is read, so it is computed before any of that is copied.
            Expr::Index { site, base, index, is_range: false }
                if base.is_in_variable()
                    && !index.is_inert()
                    && (base.has_index() || !matches!(**index, Expr::Operator(..))) =>
            {
                let mut before = TokenStream::new();
                let base = Box::new(self.with_known_indices(base, &mut before));
                let index = Box::new(self.named(index, &mut before));
                preceded(&before, self.read(&Expr::Index { site: *site, base, index, is_range: false }))
            }
            Expr::Index { site, base, index, is_range: false } => {
                let base = self.value(base);
                let index = self.value(index);
                let at = at(*site);
                self.alive(&quote!(#base.__fps_pick(#at, #index)))
            }
            Expr::Index { .. } => {
                wrap(&TokenStream::new(), &[quote!(*), self.borrow(Passing::Shared, expr)].into_iter().collect())
            }
            _ => self.place(expr, Passing::Shared, &mut TokenStream::new()),
        }
    }

    /// A variable for a value, which a statement added to `before` computes.
    fn named(&mut self, value: &Expr, before: &mut TokenStream) -> Expr {
        let name = self.fresh("index");
        let value = self.value(value);
        before.extend(quote!(let mut #name = #value;));
        Expr::Variable(name)
    }

    /// The same place, with its start and each index computed and checked by the statements added to `before`.
    fn with_known_indices(&mut self, place: &Expr, before: &mut TokenStream) -> Expr {
        match place {
            Expr::Field(base, member) => Expr::Field(Box::new(self.with_known_indices(base, before)), member.clone()),
            Expr::Deref(star, base) => Expr::Deref(*star, Box::new(self.with_known_indices(base, before))),
            Expr::Index { site, base, index, is_range } => {
                let base = self.with_known_indices(base, before);
                let index = self.named(index, before);
                let check = if *is_range { quote!(__fps_locate) } else { quote!(__fps_candidates) };
                let [whole, position] = [&base, &index].map(|part| self.value(part));
                let at = at(*site);
                let checked = self.alive(&quote!(#whole.#check(#at, #position)));
                before.extend(quote!(#checked;));
                Expr::Index { site: *site, base: Box::new(base), index: Box::new(index), is_range: *is_range }
            }
            _ if place.is_simple_place() => place.clone(),
            _ => self.named(place, before),
        }
    }

    /// An assignment, which `write` gives with its value first. Where the tag says so, the place comes first.
    pub fn ordered(
        &mut self,
        order: Option<Order>,
        place: &Expr,
        write: &dyn Fn(&mut Self, &Expr) -> TokenStream,
    ) -> TokenStream {
        let value_first = write(self, place);
        let Some(Order { tag, is_repeatable }) = order else { return value_first };
        let tag = tag.in_twin();
        let mut before = TokenStream::new();
        let known = self.with_known_indices(place, &mut before);
        if is_repeatable {
            return quote!(({ if !__rt::agreement::is_value_first(#tag) { #before } #value_first }));
        }
        let place_first = write(self, &known);
        quote!((if __rt::agreement::is_value_first(#tag) { #value_first } else { #before #place_first }))
    }

    pub fn borrow(&mut self, passing: Passing, place: &Expr) -> TokenStream {
        let mut before = TokenStream::new();
        let place = self.place(place, passing, &mut before);
        preceded(&before, if passing == Passing::Mutable { quote!((&mut #place)) } else { quote!((&#place)) })
    }

    /// The place itself, with one value chosen for each index by the statements added to `before`.
    pub fn place(&mut self, expr: &Expr, passing: Passing, before: &mut TokenStream) -> TokenStream {
        match expr {
            Expr::Variable(name) => name.to_token_stream(),
            Expr::Hoisted(index) => hidden(&format!("constant{index}")).to_token_stream(),
            Expr::Deferred(name) => {
                let reference = self.alive(&if passing == Passing::Mutable {
                    quote!(#name.get_mut())
                } else {
                    quote!(#name.get())
                });
                quote!((*#reference))
            }
            Expr::Field(base, member) => [self.place(base, passing, before), quote!(.#member)].into_iter().collect(),
            Expr::Deref(star, base) => {
                let base = self.place(base, passing, before);
                quote_spanned!(*star=> (*#base))
            }
            Expr::Index { site, base, index, .. } => {
                let base = self.indexed(base, passing, before);
                let position = self.fresh("position");
                let index = self.value(index);
                let at = at(*site);
                let located = self.alive(&quote!(#base.__fps_locate(#at, #position)));
                before.extend(quote!(let #position = #index; let #position = #located;));
                quote!(#base[#position])
            }
            _ => wrap(&TokenStream::new(), &self.value(expr)),
        }
    }

    /// A place that can be written twice: if it starts from a computed value, that gets a name.
    pub fn indexed(&mut self, base: &Expr, passing: Passing, before: &mut TokenStream) -> TokenStream {
        match base {
            Expr::Variable(_) | Expr::Hoisted(_) | Expr::Deferred(_) | Expr::Index { .. } => {
                self.place(base, passing, before)
            }
            Expr::Field(inner, member) => {
                [self.indexed(inner, passing, before), quote!(.#member)].into_iter().collect()
            }
            Expr::Deref(_, inner) => {
                wrap(&TokenStream::new(), &[quote!(*), self.indexed(inner, passing, before)].into_iter().collect())
            }
            _ => {
                let name = self.fresh("base");
                let value = self.value(base);
                before.extend(quote!(let mut #name = #value;));
                name.to_token_stream()
            }
        }
    }

    /// Runs `store` on each place that `place` may mean, under the condition that it does.
    fn each_place(&mut self, place: &Expr, store: Store<'_, 'a>) -> TokenStream {
        match place {
            Expr::Field(base, member) => {
                self.each_place(base, &mut |writer, base| store(writer, quote!(#base.#member)))
            }
            Expr::Deref(_, base) => self.each_place(base, &mut |writer, base| store(writer, quote!((*#base)))),
            Expr::Index { site, base, index, is_range: false } => self.each_place(base, &mut |writer, base| {
                let [chosen, candidate, frame, possible] =
                    ["index", "candidate", "frame", "possible"].map(|name| writer.fresh(name));
                let index = writer.value(index);
                let at = at(*site);
                let candidates = writer.alive(&quote!(#base.__fps_candidates(#at, #chosen)));
                let inside = writer.guarded(|writer| {
                    [writer.unless_dead(&quote!(#possible)), store(writer, quote!(#base[#candidate]))]
                        .into_iter()
                        .collect()
                });
                quote! {
                    let #chosen = #index;
                    for #candidate in #candidates {
                        let (#frame, #possible) = #at.suppose(#chosen, #candidate);
                        #inside
                        #at.close(#frame);
                    }
                }
            }),
            _ => {
                let mut before = TokenStream::new();
                let place = self.indexed(place, Passing::Mutable, &mut before);
                [before, store(self, place)].into_iter().collect()
            }
        }
    }

    pub fn assignment(
        &mut self,
        [site, watch]: [usize; 2],
        operator: Option<&Ident>,
        place: &Expr,
        value: &Expr,
    ) -> TokenStream {
        let new = self.fresh("new");
        let value = self.value(value);
        let here = at(site);
        let watch = at(watch);
        let stores = self.each_place(place, &mut |_, place| {
            let store = match operator {
                Some(name) => quote_spanned!(name.span()=> __rt::ops::#name::apply(&mut #place, #new, #here)),
                None => {
                    quote_spanned!(syn::spanned::Spanned::span(&place)=> __rt::At::assign(#here, &mut #place, #new))
                }
            };
            quote!(#store; __rt::Watch(&#place).__fps_watch(#watch);)
        });
        quote!((match #value { #new => { #stores } }))
    }

    pub fn initialise(&mut self, site: usize, variable: &Ident, value: &Expr, once: bool) -> TokenStream {
        let new = self.fresh("new");
        let value = self.value(value);
        let at = at(site);
        let method = Ident::new(if once { "put" } else { "reassign" }, variable.span());
        quote!((match #value { #new => { __rt::Watch(&#new).__fps_watch(#at); #variable.#method(#at, #new); } }))
    }
}
