//! Writes tests and patterns. Each goes on where it passes, and sends the rest to a frame.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::expression::{at, Writer};
use crate::ir::{Binding, Expr, FieldPattern, Passing, Pattern, Test};
use crate::names::{hash, replace, words};

fn watch(binding: &Binding) -> TokenStream {
    let each = |(site, name): &(usize, Ident)| {
        let at = at(*site);
        quote!(__rt::Watch(&#name).__fps_watch(#at);)
    };
    binding.variables.iter().map(each).collect()
}

/// A part with a `ref` is matched as a place, so its plain bindings are copies: right only if no reference led there.
fn mixed(part: &Pattern, beside: &TokenStream, span: Span) -> TokenStream {
    if part.borrows() == Passing::Value || !part.has_plain_binding() {
        return TokenStream::new();
    }
    quote_spanned!(span=> { use __rt::Unmixed as _; #beside.check(()); })
}

/// The same for the holes of a pattern. Bound without their `ref`, they show whether a reference led there.
fn modes_of_holes(tokens: &TokenStream, holes: &[(TokenStream, Pattern)], place: &TokenStream) -> Option<TokenStream> {
    let check = |(hole, inner): &(TokenStream, Pattern)| {
        let name = words(hole.clone()).pop();
        mixed(inner, &quote!(__rt::Beside::of(&#name)), Span::call_site())
    };
    let checks: TokenStream = holes.iter().map(check).collect();
    let mut follows_ref = false;
    let plain = replace(tokens.clone(), &mut |word, _| {
        let is_dropped = word == "ref" || follows_ref && word == "mut";
        follows_ref = word == "ref";
        is_dropped.then(TokenStream::new)
    });
    (!checks.is_empty()).then(|| quote!(if false { loop {} if let #plain = #place { #checks } }))
}

impl Writer<'_> {
    pub fn tests(&mut self, site: usize, tests: &[Test], otherwise: &TokenStream) -> TokenStream {
        let test = |test: &Test| match test {
            Test::Is(condition, truth) => {
                let condition = self.value(condition);
                let at = at(site);
                self.unless_dead(&quote!(#at.require(#otherwise, #condition, #truth)))
            }
            Test::Matches(value, pattern) | Test::Let(value, pattern) => {
                let (before, place) = self.tested(value, pattern, None);
                [before, self.pattern(pattern, &place, otherwise)].into_iter().collect()
            }
        };
        tests.iter().map(test).collect()
    }

    /// A place to match `pattern` against, and the statements that make it.
    fn tested(&mut self, value: &Expr, pattern: &Pattern, twin: Option<&TokenStream>) -> (TokenStream, TokenStream) {
        let mut before = TokenStream::new();
        let is_place = matches!(value, Expr::Field(..) | Expr::Deref(..) | Expr::Index { .. });
        if twin.is_none() && value.is_simple_place() || is_place && pattern.borrows() == Passing::Mutable {
            let place = self.indexed(value, pattern.borrows(), &mut before);
            return (before, place);
        }
        let name = self.fresh("tested");
        let value = self.value(value);
        let twin = twin.map(|twin| quote!(: #twin));
        (quote!(let mut #name #twin = #value;), quote!(#name))
    }

    pub fn bind(&mut self, binding: &Binding, place: &TokenStream, otherwise: &TokenStream) -> TokenStream {
        [self.pattern(&binding.pattern, place, otherwise), watch(binding)].into_iter().collect()
    }

    pub fn local(
        &mut self,
        site: usize,
        binding: &Binding,
        twin: Option<&TokenStream>,
        value: &Expr,
        otherwise: Option<&Expr>,
    ) -> TokenStream {
        if let (
            Pattern::Native { tokens, refutable: false, holes, borrows: Passing::Value | Passing::Shared, .. },
            None,
        ) = (&binding.pattern, otherwise)
        {
            if holes.is_empty() {
                let value = self.value(value);
                let twin = twin.map(|twin| quote!(: #twin));
                let watch = watch(binding);
                return quote!(let #tokens #twin = #value; #watch);
            }
        }
        let twin = twin.filter(|_| !value.is_simple_place() || binding.pattern.borrows() != Passing::Mutable);
        let (mut tokens, place) = self.tested(value, &binding.pattern, twin);
        if let Some(otherwise) = otherwise {
            // The `else` runs first, on the executions that fail the pattern; the others then match it for sure.
            let at = at(site);
            tokens.extend(self.attempt(site, &mut |writer, matched| {
                let failed = writer.attempt(site, &mut |writer, failed| {
                    [writer.pattern(&binding.pattern, &place, failed), quote!(#at.jump(#matched);)]
                        .into_iter()
                        .collect()
                });
                let otherwise = writer.value(otherwise);
                quote!(#failed let _: () = #otherwise; #at.stop();)
            }));
        }
        [tokens, self.bind(binding, &place, &quote!(__rt::Frame::NOWHERE))].into_iter().collect()
    }

    fn pattern(&mut self, pattern: &Pattern, place: &TokenStream, otherwise: &TokenStream) -> TokenStream {
        match pattern {
            Pattern::Native { tokens, refutable, holes, .. } => {
                let at = at(0);
                let dead = &self.dead;
                let failure = refutable.then(|| quote!(else { #at.jump(#otherwise); break #dead }));
                let checks = modes_of_holes(tokens, holes, place);
                let holes: TokenStream =
                    holes.iter().map(|(hole, inner)| self.pattern(inner, hole, otherwise)).collect();
                quote!(#checks let #tokens = #place #failure; #holes)
            }
            Pattern::Equal(site, constant) => {
                let constant = self.value(constant);
                let at = at(*site);
                self.unless_dead(&quote!(#at.require_equal(#otherwise, &#place, #constant)))
            }
            Pattern::Within(site, span) => {
                let span = self.value(span);
                let at = at(*site);
                let inside = self.alive(&quote!(#span.__fps_contains(#at, __rt::Value::plain(&#place))));
                self.unless_dead(&quote!(#at.require(#otherwise, #inside, true)))
            }
            Pattern::Case { site, name, fields, borrows } => {
                self.case(*site, name, (fields, *borrows), place, otherwise)
            }
            Pattern::All(patterns) => patterns.iter().map(|inner| self.pattern(inner, place, otherwise)).collect(),
            Pattern::Any(site, patterns) => self.attempt(*site, &mut |writer, matched| {
                let at = at(*site);
                let alternative = |inner: &Pattern| {
                    writer.attempt(*site, &mut |writer, next| {
                        [writer.pattern(inner, place, next), quote!(#at.jump(#matched);)].into_iter().collect()
                    })
                };
                patterns.iter().map(alternative).chain([quote!(#at.jump(#otherwise);)]).collect()
            }),
        }
    }

    fn case(
        &mut self,
        site: usize,
        name: &Ident,
        (fields, borrows): (&[FieldPattern], Passing),
        place: &TokenStream,
        otherwise: &TokenStream,
    ) -> TokenStream {
        let parts = self.fresh("parts");
        let key = hash(name);
        let at = at(site);
        let whole = match borrows {
            Passing::Value => place.clone(),
            Passing::Shared => quote!(#place.__fps_shared()),
            Passing::Mutable => quote!(#place.__fps_mutable()),
        };
        let opened = self.alive(&quote_spanned!(name.span()=> #whole.__fps_open::<#key>(#at, #otherwise)));
        let mode = self.fresh("mode");
        let beside = self.fresh("beside");
        let start = (borrows != Passing::Value).then(|| quote!(let #beside = __rt::Beside::of(&#place);));
        let field = |FieldPattern { member, pattern, resets_mode }: &FieldPattern| match (pattern, borrows) {
            (Pattern::Native { tokens, refutable, holes, borrows, is_plain }, Passing::Value) if *resets_mode => {
                let enclosed = Pattern::Native {
                    tokens: quote!([#tokens]),
                    refutable: *refutable,
                    holes: holes.clone(),
                    borrows: *borrows,
                    is_plain: *is_plain,
                };
                self.pattern(&enclosed, &quote!(#mode.enclose(#parts.#member)), otherwise)
            }
            (_, Passing::Value) => self.pattern(pattern, &quote!(#parts.#member), otherwise),
            // Beside a `ref`, a plain binding is still a reference if the whole is matched through one.
            _ if pattern.borrows() == Passing::Value && pattern.has_plain_binding() && !resets_mode => {
                let viewed = self.fresh("viewed");
                let view = quote_spanned!(name.span()=> let mut #viewed = { use __rt::Unmixed as _; #beside.view(&*#parts.#member, ()) };);
                [view, self.pattern(pattern, &quote!(#viewed), otherwise)].into_iter().collect()
            }
            _ => [
                mixed(pattern, &quote!(#beside), name.span()),
                self.pattern(pattern, &quote!((*#parts.#member)), otherwise),
            ]
            .into_iter()
            .collect(),
        };
        let fields: TokenStream = fields.iter().map(field).collect();
        quote!(#start let (mut #parts, #mode) = #opened; #fields)
    }
}
