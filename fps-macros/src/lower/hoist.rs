//! Moves the types that inner blocks define to the top of the function, where twin and replica share them.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Item, Signature, Stmt, TraitItem};

use super::refuse;
use crate::names::{known, last, words};

/// The names that an item brings into scope. `None` if they cannot be told.
fn names(item: &Item) -> Option<Vec<&Ident>> {
    Some(match item {
        Item::Const(syn::ItemConst { ident, .. })
        | Item::Static(syn::ItemStatic { ident, .. })
        | Item::Type(syn::ItemType { ident, .. })
        | Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. }) => vec![ident],
        Item::Fn(function) => vec![&function.sig.ident],
        Item::Impl(_) => Vec::new(),
        Item::Trait(item) => {
            let members = item.items.iter().filter_map(|member| match member {
                TraitItem::Fn(function) => Some(&function.sig.ident),
                TraitItem::Const(constant) => Some(&constant.ident),
                _ => None,
            });
            members.chain([&item.ident]).collect()
        }
        _ => return None,
    })
}

fn defines_a_type(item: &Item) -> bool {
    matches!(item, Item::Struct(_) | Item::Enum(_) | Item::Impl(_) | Item::Trait(_))
}

/// Takes the items out of inner blocks.
struct Hoist {
    /// Every identifier of the function.
    everywhere: Vec<Ident>,
    taken: Vec<Item>,
    /// The words of the items that must stay, since they would mean more at the top.
    staying: Vec<Ident>,
    /// One of those is an import, which may bring any name or method.
    has_import: bool,
    /// A type among those.
    stuck: Option<Item>,
}

impl VisitMut for Hoist {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let here = block
            .stmts
            .iter()
            .any(|statement| matches!(statement, Stmt::Item(_)))
            .then(|| words(block.to_token_stream()));
        let count = |words: &[Ident], name: &Ident| words.iter().filter(|word| word.unraw() == name.unraw()).count();
        let is_confined =
            |name: &&Ident| here.as_ref().is_some_and(|here| count(here, name) == count(&self.everywhere, name));
        for statement in std::mem::take(&mut block.stmts) {
            match statement {
                Stmt::Item(item) if names(&item).is_some_and(|names| names.iter().all(is_confined)) => {
                    self.taken.push(item)
                }
                Stmt::Item(item) => {
                    self.has_import |= matches!(item, Item::Use(_));
                    let own = names(&item).map(|names| names.into_iter().cloned().collect());
                    self.staying.extend(own.unwrap_or_else(|| words(item.to_token_stream())));
                    self.stuck = self.stuck.take().or_else(|| defines_a_type(&item).then(|| item.clone()));
                    block.stmts.push(Stmt::Item(item));
                }
                other => block.stmts.push(other),
            }
        }
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}
}

/// Whether a block calls a macro that may name anything.
fn calls_own_macro(block: &Block) -> bool {
    struct Search(bool);

    impl Visit<'_> for Search {
        fn visit_macro(&mut self, call: &syn::Macro) {
            let tokens = call.tokens.to_string().replace("!=", "");
            self.0 |= !known::is_standard_macro(&last(&call.path).to_string())
                || tokens.contains("! (")
                || tokens.contains("!(");
        }
    }

    let mut search = Search(false);
    search.visit_block(block);
    search.0
}

/// The twin has the items of a block before its statements, but a macro counts only from its definition on.
fn refuse_late_macros(words: &[Ident]) -> syn::Result<()> {
    let is_late = |&(index, name): &(usize, &Ident)| {
        index > 0 && words[index - 1] == "macro_rules" && words[..index].iter().any(|word| word.unraw() == name.unraw())
    };
    words.iter().enumerate().find(is_late).map_or(Ok(()), |(_, name)| {
        refuse(name, "this macro's name is used before its definition, which cannot be analysed: rename it")
    })
}

pub fn inner_types(signature: &Signature, block: &mut Block) -> syn::Result<()> {
    let everywhere = [words(signature.to_token_stream()), words(block.to_token_stream())].concat();
    refuse_late_macros(&everywhere)?;
    let mut hoist = Hoist { everywhere, taken: Vec::new(), staying: Vec::new(), has_import: false, stuck: None };
    let mut hoisted = block.clone();
    visit_mut::visit_block_mut(&mut hoist, &mut hoisted);
    let has_types = hoist.taken.iter().any(defines_a_type);
    let is_bound = |item: &&Item| {
        has_types
            && (hoist.has_import
                || calls_own_macro(block)
                || words(item.to_token_stream()).iter().any(|word| hoist.staying.contains(word)))
    };
    if let Some(item) = hoist.stuck.as_ref().or_else(|| hoist.taken.iter().find(is_bound)) {
        return refuse(
            item,
            "this item cannot be analysed in an inner block: move it to the top of the function, or out of it",
        );
    }
    if has_types {
        hoisted.stmts.splice(..0, hoist.taken.into_iter().map(Stmt::Item));
        *block = hoisted;
    }
    Ok(())
}
