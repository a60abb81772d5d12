//! The names from `core`, `num_traits` and `libm` that have models, or a refusal of their own.

const OPERATORS: &str = "Add Sub Mul Div Rem BitAnd BitOr BitXor Shl Shr Neg Not";

fn among(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|known| known == name)
}

pub fn is_primitive(name: &str) -> bool {
    among("f32 f64 bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize", name)
}

pub fn is_libm(name: &str) -> bool {
    const FUNCTIONS: &str = "sqrt cbrt fabs floor ceil trunc round rint roundeven exp exp2 exp10 expm1 log log2 log10 log1p sin cos sincos \
        tan asin acos atan sinh cosh tanh asinh acosh atanh atan2 hypot pow fmod fmax fmin fdim copysign fma";
    among(FUNCTIONS, name) || name.strip_suffix('f').is_some_and(|double| among(FUNCTIONS, double))
}

/// A free function with a model: the modules that it may come from, and generic arguments to name it with.
pub fn function(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name {
        "any" => ("fps_runtime", "<u8>"),
        "maybe" | "assume" | "trusted" => ("fps_runtime", ""),
        "swap" | "replace" | "take" => ("mem", "<u8>"),
        "max" | "min" => ("cmp", "<u8>"),
        "from_fn" => ("array", "<u8, 1, fn(usize) -> u8>"),
        "once" | "repeat" => ("iter", "<u8>"),
        "zip" => ("iter", "<[u8; 1], [u8; 1]>"),
        "cast" => ("num_traits", "<u8, u8>"),
        "zero" | "one" | "clamp" | "abs" => ("num_traits", "<i8>"),
        _ => return None,
    })
}

/// Whether numbers have a method of this name only through `num_traits`.
pub fn is_from_num_traits(method: &str) -> bool {
    among("is_zero is_one", method) || method.strip_prefix("to_").is_some_and(is_primitive)
}

/// Whether `num_traits::Signed` has a method of this name that numbers may have by value too.
pub fn is_signed_method(method: &str) -> bool {
    among("abs abs_sub signum is_positive is_negative", method)
}

pub fn is_rounding(method: &str) -> bool {
    among("floor ceil round trunc fract", method)
}

/// The operator's trait that has a method of this name.
pub fn operator_of(method: &str) -> Option<String> {
    let (plain, suffix) = method.strip_suffix("_assign").map_or((method, ""), |plain| (plain, "Assign"));
    OPERATORS.split(' ').find(|name| name.to_lowercase() == plain).map(|name| format!("{name}{suffix}"))
}

/// How the real methods of this name that have models take their receiver: see the runtime's `positions`.
pub fn family(method: &str, may_be_signed: bool) -> &'static str {
    const SHARED: &str = "is_some is_none is_ok is_err as_ref first split_first split_last split_at get iter windows \
        chunks chunks_exact total_cmp";
    const MUTABLE: &str =
        "replace insert get_or_insert get_or_insert_with next next_back nth nth_back by_ref any all find \
        find_map position fill copy_from_slice clone_from_slice copy_within swap";
    match method {
        "len" => "of_length",
        "take" | "last" => "of_part",
        "clone" => "of_clone",
        "cmp" => "of_ord",
        "into_iter" => "of_iteration",
        "into" | "try_into" => "any_value",
        "clone_from" => "any_mutable",
        "max" | "min" | "clamp" => "of_extrema",
        "as_slice" | "as_mut_slice" => "of_array",
        _ if among("eq ne lt le gt ge partial_cmp", method) => "any_shared",
        _ if among("contains is_empty start end", method) => "of_bounds",
        _ if among("reverse rotate_left rotate_right", method) => "of_turning",
        _ if operator_of(method).is_some() && method.ends_with("_assign") => "any_mutable",
        _ if operator_of(method).is_some() => "any_value",
        _ if may_be_signed && is_signed_method(method) => "of_signed",
        _ if among(SHARED, method) || is_from_num_traits(method) => "by_shared",
        _ if among(MUTABLE, method) || method.ends_with("_mut") => "by_mutable",
        _ => "by_value",
    }
}

/// Whether a user's type can have a model of this name, through a standard trait.
pub fn is_universal(method: &str) -> bool {
    let family = family(method, false);
    family.starts_with("any_") || among("of_clone of_ord of_iteration of_extrema", family)
}

/// The traits outside the prelude whose model a number has under this name, as in `f32::zero()`.
pub fn traits_of_function(name: &str) -> &'static [&'static str] {
    match name {
        "zero" => &["Zero"],
        "one" => &["One"],
        "try_from" => &["TryFrom"],
        "min_value" | "max_value" => &["Float", "FloatCore", "Real", "Bounded"],
        "epsilon" | "min_positive_value" => &["Float", "FloatCore", "Real"],
        "nan" | "infinity" | "neg_infinity" | "neg_zero" => &["Float", "FloatCore"],
        _ if name.strip_prefix("from_").is_some_and(is_primitive) => &["FromPrimitive"],
        _ if !name.contains(char::is_lowercase) => &["FloatConst"],
        _ => &[],
    }
}

/// Whether `micromath`'s traits have an approximation of this name.
pub fn is_approximated(method: &str) -> bool {
    among("acos asin atan atan2 cos exp hypot inv invsqrt ln log log2 log10 powf powi sin sin_cos sqrt tan", method)
}

/// Whether a method of this name, on a number, takes its receiver by value.
pub fn is_by_value(method: &str) -> bool {
    is_approximated(method)
        || among("abs min max clamp signum copysign recip mul_add floor ceil round trunc fract into to_bits to_degrees to_radians pow", method)
        || ["wrapping_", "saturating_", "checked_"].iter().any(|prefix| method.starts_with(prefix))
}

/// How many parameters the closure has that is the last argument of this standard method.
pub fn closure_arity(method: &str) -> Option<usize> {
    const ONE: &str =
        "map map_err map_or map_or_else and_then filter filter_map for_each any all find find_map position take_while \
        skip_while map_while is_some_and is_none_or is_ok_and";
    [("ok_or_else get_or_insert_with then", 0), (ONE, 1), ("fold reduce max_by min_by", 2)]
        .into_iter()
        .find_map(|(methods, arity)| among(methods, method).then_some(arity))
}

/// Why a type can have no twin, and what to do instead.
pub fn refused_type(name: &str) -> Option<&'static str> {
    if among("Cell RefCell UnsafeCell OnceCell Mutex RwLock", name) || name.starts_with("Atomic") {
        Some("interior mutability cannot be analysed: use a `mut` variable or `&mut`, or read it through `fps_runtime::trusted(range, || ..)`")
    } else if among("Vec VecDeque Box Rc Arc String HashMap BTreeMap", name) {
        Some("heap types cannot be analysed: use an array or a slice, or leave this out with `#[fps_analyze(skip)]`")
    } else if among("char", name) {
        Some("`char` cannot be analysed: use `u8` or `u32`, or leave this out with `#[fps_analyze(skip)]`")
    } else {
        None
    }
}

/// What a standard trait means for a twin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trait {
    /// Of `num_traits`: its twin in the runtime's `num`, and its function in `real::genuine`, if any.
    Number(&'static str, Option<&'static str>),
    Operator,
    /// `PartialEq`, `PartialOrd`, `Eq` or `Ord`.
    Comparison,
    /// `Default`, `From`, `Into` or `TryFrom`: its twin is implemented for the original type.
    Conversion,
    Deref,
    Clone,
    Closure,
    Iterator,
    /// Has no model, and needs none until one of its methods is called.
    Inert,
}

pub fn standard_trait(name: &str) -> Option<Trait> {
    const INERT: &str = "Copy Sized Send Sync Unpin Debug Display Format Error Hash Any Serialize Deserialize DeserializeOwned LowerExp \
        LowerHex UpperHex Binary FromStr AsRef AsMut Borrow BorrowMut Drop Index IndexMut FromIterator Extend uDebug uDisplay";
    Some(match name {
        "Float" => Trait::Number("Float", Some("float")),
        "FloatCore" => Trait::Number("FloatCore", Some("float_core")),
        "Real" => Trait::Number("Real", Some("real")),
        "FloatConst" => Trait::Number("FloatConst", Some("float_const")),
        "PrimInt" => Trait::Number("PrimInt", Some("prim_int")),
        "Num" => Trait::Number("Num", Some("num")),
        "NumAssign" => Trait::Number("NumAssign", Some("num")),
        "Signed" => Trait::Number("Signed", Some("signed")),
        "Zero" => Trait::Number("Zero", Some("zero")),
        "One" => Trait::Number("One", Some("one")),
        "NumCast" => Trait::Number("NumCast", Some("num_cast")),
        "ToPrimitive" => Trait::Number("ToPrimitive", Some("to_primitive")),
        "FromPrimitive" => Trait::Number("FromPrimitive", Some("from_primitive")),
        "Bounded" => Trait::Number("Bounded", Some("bounded")),
        "NumOps" | "NumAssignOps" | "Sum" | "Product" => Trait::Number("Scalar", None),
        "PartialEq" | "PartialOrd" | "Eq" | "Ord" => Trait::Comparison,
        "Default" | "From" | "Into" | "TryFrom" => Trait::Conversion,
        "Deref" | "DerefMut" => Trait::Deref,
        "Clone" => Trait::Clone,
        "Fn" | "FnMut" | "FnOnce" => Trait::Closure,
        "Iterator" | "IntoIterator" | "ExactSizeIterator" | "DoubleEndedIterator" => Trait::Iterator,
        _ if among(OPERATORS, name.strip_suffix("Assign").unwrap_or(name)) => Trait::Operator,
        _ if among(INERT, name) => Trait::Inert,
        _ => return None,
    })
}

pub fn is_standard_macro(name: &str) -> bool {
    let is_assertion = among("assert assert_eq assert_ne", name.strip_prefix("debug_").unwrap_or(name));
    is_assertion
        || among("panic unreachable todo unimplemented matches cfg dbg", name)
        || is_printing(name)
        || is_logging(name)
}

pub fn is_printing(name: &str) -> bool {
    among("print println eprint eprintln rprint rprintln hprint hprintln", name)
}

/// Whether this is a logging macro, if it comes from one of [`LOGGERS`].
pub fn is_logging(name: &str) -> bool {
    among("trace debug info warn error log", name)
}

pub const LOGGERS: [&str; 3] = ["log", "defmt", "tracing"];
