//! How tags are declared and named: the first ones each as a variable, and the rest in the runtime's bundles.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::ir::Tag;
use crate::names::{hidden, located};

const SINGLES: usize = 32;
const BUNDLE: usize = 16;

fn variable(index: usize) -> Ident {
    hidden(&format!("tag{index}"))
}

impl Tag {
    /// Its variable, and its position if that is a bundle.
    fn home(self) -> (usize, Option<usize>) {
        self.0
            .checked_sub(SINGLES + 1)
            .map_or((self.0, None), |past| (SINGLES + 1 + past / BUNDLE, Some(past % BUNDLE)))
    }

    /// The tag in the replica, with its errors shown at `span`.
    pub fn at(self, span: Span) -> TokenStream {
        let (index, position) = self.home();
        let name = located(variable(index), span);
        position
            .map_or(quote!(#name), |position| quote_spanned!(span=> __rt::agreement::member::<#position, _, _>(#name)))
    }

    /// The tag in the twin. Unreachable code costs nothing, and ties types but not their lifetimes, which
    /// end with the closure that they are in.
    pub fn unreached(self) -> TokenStream {
        let tag = self.at(Span::call_site());
        quote!(if false { loop {} #tag } else { __rt::agreement::Tag::ANY })
    }

    /// The same for a type without lifetimes.
    pub fn in_twin(self) -> TokenStream {
        self.home().1.map_or_else(|| self.at(Span::call_site()), |_| self.unreached())
    }
}

/// Declares the tags from 1 to `count`.
pub fn declarations(count: usize) -> TokenStream {
    let (last, position) = Tag(count).home();
    let names = (1..=last).map(variable);
    let values = (1..=last).map(|_| quote!(__rt::agreement::Tag::ANY));
    let unused = (1..position.map_or(0, |position| BUNDLE - position)).map(|step| Tag(count + step).unreached());
    // A `let` for each would nest as many scopes in the debug information.
    quote!(let (#(#names,)*) = (#(#values,)*); #(let _: __rt::agreement::Tag<()> = #unused;)*)
}
