//! What the second stage hands to the third: only things that have a twin.
//!
//! Token streams here are final. Where one names the runtime, it does so as `__rt`.

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Member, Visibility};

pub enum Item {
    /// Nothing beside the original.
    Plain,
    Function(Box<Function>, Reach),
    Record(Box<Record>),
    Impl(Box<Impl>),
    Trait(Box<Trait>),
    /// The twins of traits, imported as their originals are.
    Imports(Visibility, Vec<TokenStream>),
}

/// How other annotated code finds the twin of a free function.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reach {
    /// Through a hidden module of the function's name, which travels with `use`, and names the original too.
    Companion,
    /// Through a hidden type of its name: a module could not name what lies inside a function.
    LocalCompanion,
    /// Through its module, which has the function's name; and whether it stands directly in that.
    Module(bool),
    Nowhere,
}

/// Generic parameters, and the bounds of the original and of its twin.
#[derive(Clone, Default)]
pub struct Generics {
    pub lifetimes: Vec<syn::Lifetime>,
    /// Types and constants: each declaration, and its name.
    pub parameters: Vec<Parameter>,
    pub predicates: Vec<TokenStream>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Ident,
    /// The type, if it is a constant.
    pub constant: Option<syn::Type>,
    /// It stands for an `impl Trait` argument.
    pub synthetic: bool,
}

/// A place in the source.
#[derive(Clone, Debug)]
pub struct Site {
    pub line: usize,
    pub column: usize,
    pub text: String,
    pub accepted: u8,
    pub span: Span,
}

pub struct Function {
    pub name: Ident,
    pub visibility: Visibility,
    pub generics: Generics,
    /// The twin type of each parameter, the receiver first.
    pub parameters: Vec<TokenStream>,
    pub output: TokenStream,
    pub body: Option<Definition>,
    pub receiver: Option<Passing>,
    pub dispatch: Option<Dispatch>,
    pub entry: Option<Entry>,
}

pub struct Definition {
    /// The function itself is the first.
    pub sites: Vec<Site>,
    pub unroll: Option<syn::Expr>,
    /// The sites that are branches.
    pub branches: Vec<usize>,
    /// Statements that compile only if names mean what their models assume.
    pub checks: Vec<TokenStream>,
    pub methods: Vec<Call>,
    /// `num_traits::Signed` may be in scope.
    pub may_be_signed: bool,
    /// Constants that are borrowed or indexed, and so are lifted once.
    pub constants: Vec<Expr>,
    /// What the proof takes to be as on the host.
    pub assumptions: Vec<String>,
    /// The items at the top of the body, which the twin and the replica share.
    pub items: Vec<Statement>,
    /// The statements that declare the tags.
    pub tags: TokenStream,
    pub replica: TokenStream,
    pub body: Body,
}

/// A method that is called, with how many arguments and generic arguments.
pub struct Call {
    pub name: Ident,
    /// The name that the twin calls it by, without the prefix.
    pub alias: Ident,
    pub arguments: usize,
    pub generics: usize,
}

/// The inside of a function or a closure.
#[derive(Clone)]
pub struct Body {
    pub parameters: Vec<Binding>,
    pub value: Expr,
    /// The target of `return`, if that is used.
    pub returns: Option<Target>,
}

/// What a method needs to be found by its name and receiver. `Self` does not occur in it.
pub struct Dispatch {
    pub generics: Generics,
    pub receiver: TokenStream,
    pub parameters: Vec<TokenStream>,
    pub output: TokenStream,
    /// The type, or `<Type as Trait>`, that has the twin as an associated function.
    pub owner: TokenStream,
    /// The type that stands for its trait, or for its being inherent.
    pub origin: TokenStream,
    pub self_type: TokenStream,
}

/// What the public twins need.
pub struct Entry {
    pub generics: Generics,
    pub site: Site,
    /// The generic arguments of the twin, and those of the original.
    pub turbofish: [Vec<TokenStream>; 2],
    pub receiver: Option<Passing>,
    pub inputs: Vec<Input>,
    /// The result's type, without references.
    pub result: TokenStream,
    /// Whether the untouched function may be run to confirm an alarm.
    pub runnable: bool,
}

pub struct Input {
    pub name: Ident,
    /// The original type, without a reference or slice around it.
    pub real: TokenStream,
    pub passing: Passing,
    pub is_slice: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, PartialOrd, Ord)]
pub enum Passing {
    Value,
    Shared,
    Mutable,
}

impl Passing {
    pub fn of(receiver: &syn::Receiver) -> Self {
        match crate::names::bare_type(&receiver.ty) {
            syn::Type::Reference(reference) if reference.mutability.is_some() => Self::Mutable,
            syn::Type::Reference(_) => Self::Shared,
            _ => Self::Value,
        }
    }

    /// What stands in front of `self`.
    pub fn borrow(self) -> TokenStream {
        match self {
            Self::Value => TokenStream::new(),
            Self::Shared => quote::quote!(&),
            Self::Mutable => quote::quote!(&mut),
        }
    }
}

pub struct Record {
    pub name: Ident,
    pub visibility: Visibility,
    pub generics: Generics,
    /// A struct is one variant without a discriminant.
    pub variants: Vec<Variant>,
    pub is_enum: bool,
    pub derives: Vec<String>,
    /// No field is a `&mut`.
    pub is_copy: bool,
    /// Its inherent functions that no annotated `impl` has.
    pub shadows: Vec<Shadow>,
    pub overrides: Vec<Override>,
}

/// An inherent method with a twin, which comes before the model of a standard trait's method of its name.
pub struct Override {
    pub name: Ident,
    pub visibility: Visibility,
    pub receiver: Passing,
    pub arguments: usize,
    /// The `cfg` under which it exists.
    pub attributes: TokenStream,
}

/// An inherent function without a twin. No other function of its name may be taken for it.
pub struct Shadow {
    pub name: Ident,
    pub visibility: Visibility,
    pub receiver: Option<Passing>,
    /// A method call of its name could otherwise find a twin in the very same position.
    pub takes_method_calls: bool,
    /// It has no twin that a path could lead to.
    pub takes_paths: bool,
    /// The `cfg` under which it exists.
    pub attributes: TokenStream,
}

pub struct Variant {
    pub name: Ident,
    pub fields: Vec<Field>,
    /// It has skipped fields, so it cannot be built.
    pub skipped: Vec<(Visibility, Member)>,
    /// An expression of type `i128`.
    pub discriminant: TokenStream,
}

pub struct Field {
    pub member: Member,
    pub visibility: Visibility,
    pub real: syn::Type,
    pub twin: TokenStream,
}

pub struct Impl {
    pub generics: Generics,
    pub self_type: syn::Type,
    /// The twin of the trait, if it implements one.
    pub twin_trait: Option<TokenStream>,
    /// Associated types and constants.
    pub members: Vec<TokenStream>,
    pub functions: Vec<Function>,
    pub shadows: Vec<Shadow>,
}

pub struct Trait {
    pub name: Ident,
    pub visibility: Visibility,
    pub generics: Generics,
    /// The parameters as declared, defaults included.
    pub declared: Vec<TokenStream>,
    pub supertraits: Vec<TokenStream>,
    pub members: Vec<TokenStream>,
    pub functions: Vec<Function>,
}

/// Where a jump goes: the number of a function, closure, loop or labelled block.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Target(pub usize);

/// Carries a type between an expression of the twin and the same one of the replica.
#[derive(Clone, Copy, Debug)]
pub struct Tag(pub usize);

/// Where it matters whether a compound assignment computes its value or its place first.
#[derive(Clone, Copy)]
pub struct Order {
    pub tag: Tag,
    /// The place is the same before and after the value.
    pub is_repeatable: bool,
}

/// Which methods a call may find.
#[derive(Clone, Copy)]
pub enum Pick {
    /// Only a model.
    Model,
    /// The one that the replica finds.
    Tied(Tag),
    /// Any, in a function that has no replica.
    Unchecked,
}

/// Something that a loop or closure may assign.
#[derive(Clone, PartialEq)]
pub enum Kept {
    Place(Ident, Vec<Member>),
    Closure(Ident),
    Slot(Target),
}

/// A `usize` is the index of a site.
#[derive(Clone)]
pub enum Expr {
    /// Tokens that are their own twin.
    Verbatim(TokenStream),
    Literal(TokenStream),
    /// A literal whose type is inferred.
    Inferred(Tag, TokenStream),
    /// A value that is known when compiling.
    Constant(usize, TokenStream),
    /// A call of a method of `At`, for a value that depends on the width of a pointer.
    OfTarget(usize, TokenStream),
    /// A `static`, which is never dropped.
    Static(usize, TokenStream),
    /// A rounded number, whose zeros may have either sign.
    EitherZero(usize, Box<Expr>),
    Hoisted(usize),
    Variable(Ident),
    /// A variable that was declared without a value.
    Deferred(Ident),
    Field(Box<Expr>, Member),
    Deref(Span, Box<Expr>),
    Index {
        site: usize,
        base: Box<Expr>,
        index: Box<Expr>,
        is_range: bool,
    },
    Borrow(Passing, Box<Expr>),
    Tuple(Vec<Expr>),
    Array(Vec<Expr>),
    Repeat(Box<Expr>, TokenStream),
    Span {
        inclusive: bool,
        bounds: [Option<Box<Expr>>; 2],
    },
    /// A trait of `__rt::ops`, and its operands.
    Operator(usize, Ident, Vec<Expr>),
    /// The function of a comparison trait, and its operands.
    Compare(usize, TokenStream, Box<[Expr; 2]>),
    Cast(usize, Box<Expr>, TokenStream),
    /// `true` and `false` both.
    Either(usize),
    /// A call of a twin, which takes the site first.
    Call(usize, TokenStream, Vec<Expr>),
    /// A function of the runtime that only wraps its argument.
    Wrap(TokenStream, Box<Expr>),
    Method {
        site: usize,
        receiver: Box<Expr>,
        by_value: bool,
        pick: Pick,
        name: Ident,
        turbofish: TokenStream,
        arguments: Vec<Expr>,
    },
    Build {
        site: usize,
        path: TokenStream,
        name: Ident,
        fields: Vec<(Member, Expr)>,
        base: Option<Box<Expr>>,
    },
    Closure {
        site: usize,
        moves: bool,
        types: Vec<TokenStream>,
        output: TokenStream,
        state: Vec<Kept>,
        body: Box<Body>,
    },
    /// With a trait of `__rt::ops` for a compound assignment. `watch` is the site that names the place.
    Assign {
        site: usize,
        operator: Option<Ident>,
        place: Box<Expr>,
        value: Box<Expr>,
        watch: usize,
        order: Option<Order>,
    },
    /// An assignment to a variable that was declared without a value, and perhaps without `mut`.
    Initialise {
        site: usize,
        variable: Ident,
        value: Box<Expr>,
        once: bool,
    },
    Block(Vec<Statement>, Option<Box<Expr>>),
    Labelled(usize, Target, Box<Expr>),
    /// Names a value for the tests of a branch.
    With(Ident, Box<Expr>, Box<Expr>),
    /// The first arm whose tests pass; the last one's always do.
    Branch(usize, Vec<Arm>),
    Loop(Box<Loop>),
    /// `return`, or `break` with a value.
    Send(usize, Target, Box<Expr>),
    Break(usize, Target),
    Continue(usize, Target),
    Try(usize, Target, Box<Expr>),
    Assert(usize, Box<Expr>),
    Panic(usize),
}

#[derive(Clone)]
pub struct Arm {
    /// The site to report if no input reaches the arm.
    pub site: Option<usize>,
    pub tests: Vec<Test>,
    pub body: Expr,
}

#[derive(Clone)]
pub enum Test {
    Is(Expr, bool),
    /// A place matches.
    Matches(Expr, Pattern),
    /// A value matches.
    Let(Expr, Pattern),
}

#[derive(Clone)]
pub struct Loop {
    pub site: usize,
    pub target: Target,
    pub head: Head,
    pub body: Expr,
    pub state: Vec<Kept>,
}

#[derive(Clone)]
pub enum Head {
    /// `loop`, and whether any `break` leaves it.
    Forever(bool),
    While(Vec<Test>),
    For(Expr, Binding),
}

/// An irrefutable pattern, and its variables, each with the site that names it.
#[derive(Clone)]
pub struct Binding {
    pub pattern: Pattern,
    pub variables: Vec<(usize, Ident)>,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "the large variant is the common one")]
pub enum Statement {
    Item(TokenStream),
    /// An annotated item's twins.
    Twin(std::rc::Rc<Item>),
    Let {
        site: usize,
        binding: Binding,
        twin: Option<TokenStream>,
        value: Expr,
        otherwise: Option<Expr>,
    },
    Declare(usize, Ident, TokenStream),
    Expr(Expr),
}

#[derive(Clone)]
pub enum Pattern {
    /// A pattern that Rust matches itself, whose holes are variables for further patterns.
    Native {
        tokens: TokenStream,
        refutable: bool,
        holes: Vec<(TokenStream, Pattern)>,
        borrows: Passing,
        /// Its own tokens have a binding with neither `ref` nor `mut`.
        is_plain: bool,
    },
    Equal(usize, Box<Expr>),
    Within(usize, Box<Expr>),
    Case {
        site: usize,
        name: Ident,
        fields: Vec<FieldPattern>,
        borrows: Passing,
    },
    /// Alternatives that bind nothing.
    Any(usize, Vec<Pattern>),
    /// `binding @ pattern`: all of these.
    All(Vec<Pattern>),
}

#[derive(Clone)]
pub struct FieldPattern {
    pub member: Member,
    pub pattern: Pattern,
    /// It starts with `mut` or `&`, which undo the references that the pattern has passed through.
    pub resets_mode: bool,
}

impl Pattern {
    /// Whether it has a binding whose mode depends on the references that lead to it.
    pub fn has_plain_binding(&self) -> bool {
        match self {
            Self::Native { is_plain, holes, .. } => {
                *is_plain || holes.iter().any(|(_, inner)| inner.has_plain_binding())
            }
            Self::Case { fields, .. } => fields.iter().any(|field| field.pattern.has_plain_binding()),
            Self::All(patterns) => patterns.iter().any(Self::has_plain_binding),
            Self::Equal(..) | Self::Within(..) | Self::Any(..) => false,
        }
    }

    /// The strongest explicit `ref` in it.
    pub fn borrows(&self) -> Passing {
        match self {
            Self::Native { borrows, .. } | Self::Case { borrows, .. } => *borrows,
            Self::All(patterns) => patterns.iter().map(Self::borrows).max().unwrap_or(Passing::Value),
            Self::Equal(..) | Self::Within(..) | Self::Any(..) => Passing::Value,
        }
    }
}

impl Expr {
    pub fn unit() -> Self {
        Self::Tuple(Vec::new())
    }

    /// Whether it plainly never gives a value.
    pub fn diverges(&self) -> bool {
        match self {
            Self::Send(..) | Self::Break(..) | Self::Continue(..) | Self::Panic(_) => true,
            Self::Block(statements, tail) => {
                let stops = |statement: &Statement| matches!(statement, Statement::Expr(expr) if expr.diverges());
                statements.iter().any(stops) || tail.as_deref().is_some_and(Self::diverges)
            }
            Self::With(_, _, inner) => inner.diverges(),
            Self::Branch(_, arms) => arms.iter().all(|arm| arm.body.diverges()),
            Self::Loop(inner) => matches!(inner.head, Head::Forever(false)),
            _ => false,
        }
    }

    /// Whether computing it plainly changes nothing.
    pub fn is_inert(&self) -> bool {
        match self {
            Self::Literal(_) | Self::Inferred(..) | Self::Constant(..) | Self::Static(..) | Self::OfTarget(..) => true,
            Self::Variable(_) | Self::Deferred(_) | Self::Hoisted(_) => true,
            Self::Field(inner, _) | Self::Deref(_, inner) | Self::Cast(_, inner, _) => inner.is_inert(),
            Self::Index { base, index, .. } => base.is_inert() && index.is_inert(),
            _ => false,
        }
    }

    /// Whether a place lies in an element.
    pub fn has_index(&self) -> bool {
        match self {
            Self::Field(base, _) | Self::Deref(_, base) => base.has_index(),
            _ => matches!(self, Self::Index { .. }),
        }
    }

    /// Whether it is a variable, or any part of one.
    pub fn is_in_variable(&self) -> bool {
        match self {
            Self::Field(base, _) | Self::Deref(_, base) | Self::Index { base, .. } => base.is_in_variable(),
            _ => matches!(self, Self::Variable(_) | Self::Deferred(_)),
        }
    }

    /// Whether it is a variable, or a part of one that is reached without computing.
    pub fn is_simple_place(&self) -> bool {
        match self {
            Self::Variable(_) | Self::Deferred(_) | Self::Hoisted(_) => true,
            Self::Field(base, _) | Self::Deref(_, base) => base.is_simple_place(),
            _ => false,
        }
    }
}
