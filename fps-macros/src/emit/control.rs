//! Writes blocks, branches, loops and closures.
//!
//! Every arm that an execution may take is run, one after the other. A jump is a call to the
//! engine, after which Rust's own control flow only leaves the innermost labelled block.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::expression::{at, Writer};
use super::function::arguments;
use crate::ir::{Arm, Body, Definition, Expr, Head, Kept, Loop, Pick, Statement, Target};
use crate::names::hidden;

fn slot(target: Target) -> Ident {
    hidden(&format!("slot_{}", target.0))
}

fn turn(target: Target) -> Ident {
    hidden(&format!("turn_{}", target.0))
}

/// Shows the engine what a loop or closure may assign.
fn keep(state: &[Kept], at: &TokenStream) -> TokenStream {
    let show = |kept: &Kept| match kept {
        Kept::Place(name, path) => quote_spanned!(name.span()=> __rt::State::keep(&#name #(.#path)*, #at);),
        Kept::Closure(name) => quote!(#name(#at, __rt::None);),
        Kept::Slot(target) => {
            let slot = slot(*target);
            quote!(__rt::State::keep(&#slot, #at);)
        }
    };
    state.iter().map(show).collect()
}

impl Writer<'_> {
    pub fn function(&mut self, definition: &Definition, inputs: &[Ident], output: &TokenStream) -> TokenStream {
        let here = at(0);
        let branches: Vec<u32> = definition.branches.iter().map(|&site| site as u32).collect();
        let items: TokenStream = definition.items.iter().map(|item| self.statement(item)).collect();
        let Definition { assumptions, tags, replica, .. } = definition;
        let around = |inside| quote!({ #items #tags #inside #replica });
        self.body(&definition.body, 0, inputs, output, &around, &mut |writer| {
            let names = (0..definition.constants.len()).map(|index| hidden(&format!("constant{index}")));
            let constants = writer.values(&definition.constants);
            let branches = (!branches.is_empty()).then(|| quote!(#here.declare_branches(&__SITES, &[#(#branches),*]);));
            quote!(#branches #(#here.assume_of_target(#assumptions);)* #(let #names = #constants;)*)
        })
    }

    /// The inside of a function or closure that was called at `__at`.
    fn body(
        &mut self,
        body: &Body,
        site: usize,
        inputs: &[Ident],
        output: &TokenStream,
        around: &dyn Fn(TokenStream) -> TokenStream,
        start: &mut dyn FnMut(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let caller = hidden("at");
        let context = hidden("cx");
        let here = at(site);
        let result = body.returns.map_or_else(|| self.fresh("result"), slot);
        let inside = self.guarded(|writer| {
            let mut tokens = start(writer);
            for (binding, input) in body.parameters.iter().zip(inputs) {
                tokens.extend([
                    quote!(let mut #input = #input;),
                    writer.bind(binding, &quote!(#input), &quote!(__rt::Frame::NOWHERE)),
                ]);
            }
            tokens.extend(writer.give(&body.value, output, &|value| {
                if body.returns.is_some() {
                    quote!(#result.put(#here, #value))
                } else {
                    quote!(#result = __rt::Some(#value))
                }
            }));
            tokens
        });
        let inside = around(inside);
        let (start, end) = match body.returns {
            Some(_) => (quote!(__rt::Slot::<#output>::open(#here)), quote!(#result.close(#here))),
            None => (quote!(__rt::None), quote!(#result)),
        };
        quote! {
            let #context = #caller.enter(&__SITES[0])?;
            let mut #result = #start;
            #inside
            #caller.leave(#end)
        }
    }

    /// Computes `value`, and unless it diverges hands it to `take`.
    fn give(&mut self, value: &Expr, ty: &TokenStream, take: &dyn Fn(&Ident) -> TokenStream) -> TokenStream {
        let name = hidden("given");
        let tokens = self.value(value);
        if value.diverges() {
            return quote!(let _: () = #tokens;);
        }
        let taken = take(&name);
        quote!(let #name: #ty = #tokens; #taken;)
    }

    pub fn control(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Block(statements, tail) => self.block(statements, tail.as_deref()),
            Expr::Branch(site, arms) => self.branch(*site, arms),
            Expr::Loop(inner) => self.repetition(inner),
            Expr::Labelled(site, target, body) => self.joined(*site, &slot(*target), false, &mut |writer| {
                let slot = slot(*target);
                let at = at(*site);
                writer.give(body, &quote!(_), &|value| quote!(#slot.put(#at, #value)))
            }),
            Expr::With(name, value, inner) => {
                let value = self.value(value);
                let inner = self.value(inner);
                quote!((match #value { mut #name => #inner }))
            }
            Expr::Closure { site, moves, types, output, state, body } => {
                self.closure(*site, *moves, (types, output), state, body)
            }
            _ => self.jump(expr),
        }
    }

    fn jump(&mut self, expr: &Expr) -> TokenStream {
        let jump = match expr {
            Expr::Send(site, target, value) => {
                let slot = slot(*target);
                let at = at(*site);
                self.give(value, &quote!(_), &|value| quote!(#slot.send(#at, #value)))
            }
            Expr::Break(site, target) | Expr::Continue(site, target) => {
                let turn = turn(*target);
                let at = at(*site);
                let frame = if matches!(expr, Expr::Break(..)) { quote!(exit) } else { quote!(next) };
                quote!(#at.jump(#turn.#frame);)
            }
            Expr::Try(site, target, value) => {
                let slot = slot(*target);
                let at = at(*site);
                let value = self.value(value);
                return self.alive(&quote!((#value).__fps_try(#at, &mut #slot)));
            }
            Expr::Panic(site) => [at(*site), quote!(.panic();)].into_iter().collect(),
            _ => TokenStream::new(),
        };
        let dead = &self.dead;
        quote!(({ #jump break #dead }))
    }

    fn block(&mut self, statements: &[Statement], tail: Option<&Expr>) -> TokenStream {
        let statements: TokenStream = statements.iter().map(|statement| self.statement(statement)).collect();
        let tail = tail.map(|tail| self.value(tail));
        quote!(({ #statements #tail }))
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Item(tokens) => tokens.clone(),
            Statement::Twin(item) => super::emit(self.runtime, item),
            Statement::Declare(site, name, twin) => {
                let at = at(*site);
                quote!(let mut #name = __rt::Slot::<#twin>::declare(#at);)
            }
            Statement::Let { site, binding, twin, value, otherwise } => {
                self.local(*site, binding, twin.as_ref(), value, otherwise.as_ref())
            }
            Statement::Expr(expr) => {
                let tokens = self.value(expr);
                // An expression statement that diverges has no type of its own to infer.
                if expr.diverges() {
                    quote!(let _: () = #tokens;)
                } else {
                    quote!(#tokens;)
                }
            }
        }
    }

    /// Opens a slot, runs `inside`, and gives what has arrived there.
    fn joined(
        &mut self,
        site: usize,
        slot: &Ident,
        diverges: bool,
        inside: &mut dyn FnMut(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let at = at(site);
        let inside = self.guarded(inside);
        let dead = &self.dead;
        let (ty, end) = if diverges {
            (quote!(()), quote!(#slot.close(#at); break #dead))
        } else {
            (quote!(_), self.alive(&quote!(#slot.close(#at))))
        };
        quote!(({ let mut #slot = __rt::Slot::<#ty>::open(#at); #inside #end }))
    }

    fn branch(&mut self, site: usize, arms: &[Arm]) -> TokenStream {
        let slot = self.fresh("branch");
        let here = at(site);
        let taken = |writer: &mut Self, arm: &Arm, otherwise: &TokenStream| {
            let tests = writer.tests(site, &arm.tests, otherwise);
            let reach = arm.site.map(|site| [at(site), quote!(.reach();)].into_iter().collect());
            let reach = reach.or_else(|| arm.tests.is_empty().then(|| quote!(#here.reach_past();)));
            let body = writer.give(&arm.body, &quote!(_), &|value| quote!(#slot.send(#here, #value)));
            quote!(#tests #reach #body)
        };
        self.joined(site, &slot, arms.iter().all(|arm| arm.body.diverges()), &mut |writer| {
            let mut tokens = TokenStream::new();
            for (index, arm) in arms.iter().enumerate() {
                tokens.extend(if index + 1 == arms.len() {
                    taken(writer, arm, &quote!(__rt::Frame::NOWHERE))
                } else {
                    writer.attempt(site, &mut |writer, next| taken(writer, arm, next))
                });
            }
            tokens
        })
    }

    /// Runs `inside`, which ends its path, and goes on with what it has sent to the frame it is given.
    pub fn attempt(
        &mut self,
        site: usize,
        inside: &mut dyn FnMut(&mut Self, &TokenStream) -> TokenStream,
    ) -> TokenStream {
        let next = self.fresh("next");
        let at = at(site);
        let inside = self.guarded(|writer| inside(writer, &quote!(#next)));
        let rest = self.unless_dead(&quote!(#at.close(#next)));
        quote!(let #next = #at.open(); #inside #rest)
    }

    fn repetition(&mut self, inner: &Loop) -> TokenStream {
        let [iterations, iterator, item] = ["loop", "iterator", "item"].map(|name| self.fresh(name));
        let slot = slot(inner.target);
        let turn = turn(inner.target);
        let here = at(inner.site);
        let mut start = TokenStream::new();
        let mut state = keep(&inner.state, &here);
        let mut widenable = quote!(true);
        if let Head::For(items, _) = &inner.head {
            start = self.method(
                inner.site,
                (items, false),
                (&Ident::new("into_iter", iterator.span()), Pick::Model),
                &TokenStream::new(),
                &[],
            );
            state.extend(quote!(__rt::State::keep(&#iterator, #here);));
            widenable = quote!(__rt::iter::Iterator::is_widenable(&#iterator));
        }
        let step = self.guarded(|writer| {
            let next = match &inner.head {
                Head::For(_, binding) => {
                    let next = writer.alive(&quote!(__rt::iter::Iterator::step(&mut #iterator, #turn)));
                    [
                        quote!(let mut #item = #next;),
                        writer.bind(binding, &quote!(#item), &quote!(__rt::Frame::NOWHERE)),
                    ]
                    .into_iter()
                    .collect()
                }
                _ => TokenStream::new(),
            };
            let body = writer.guarded(|writer| {
                let tests = if let Head::While(tests) = &inner.head {
                    Some(writer.tests(inner.site, tests, &quote!(#turn.exit)))
                } else {
                    None
                };
                let body = writer.value(&inner.body);
                quote!(#tests let _: () = #body;)
            });
            quote!(#next while #turn.attempt() { #body })
        });
        let dead = &self.dead;
        let stop = syn::Lifetime { apostrophe: iterations.span(), ident: iterations.clone() };
        let (ty, end) = match inner.head {
            Head::Forever(true) => (quote!(_), self.alive(&quote!(#iterations.end_with(#slot)))),
            Head::Forever(false) => (quote!(()), quote!(#iterations.end(); break #dead)),
            _ => (quote!(()), self.unless_dead(&quote!(#iterations.end()))),
        };
        let start = if start.is_empty() { quote!(()) } else { start };
        quote!((match #start { mut #iterator => {
            let (#iterations, mut #slot) = __rt::Loop::begin::<#ty>(#here);
            #stop: loop {
                if #iterations.wants_state() { #state }
                let __rt::Some(#turn) = #iterations.turn(#widenable) else { break #stop };
                #step
                #turn.end();
            }
            #end
        } }))
    }

    fn closure(
        &mut self,
        site: usize,
        moves: bool,
        (types, output): (&[TokenStream], &TokenStream),
        state: &[Kept],
        body: &Body,
    ) -> TokenStream {
        let caller = hidden("at");
        let all = hidden("inputs");
        let inputs = arguments(types.len());
        let state = keep(state, &quote!(#caller));
        let moves = moves.then(|| quote!(move));
        let body = self.body(body, site, &inputs, output, &|inside| inside, &mut |_| TokenStream::new());
        quote!((#moves |#caller: __rt::At<'_>, #all: __rt::Option<(#(#types,)*)>| -> __rt::Option<#output> {
            let __rt::Some((#(#inputs,)*)) = #all else { #state return __rt::None };
            #body
        }))
    }
}
