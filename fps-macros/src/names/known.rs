//! The names from `core`, `num_traits` and `libm` that have models, or a refusal of their own.

fn among(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|known: &str| known == name)
}

pub fn is_primitive(name: &str) -> bool {
    among("f32 f64 bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize", name)
}

pub fn is_libm(name: &str) -> bool {
    const FUNCTIONS: &str = "sqrt cbrt fabs floor ceil trunc round rint roundeven exp exp2 exp10 expm1 log log2 log10 log1p sin cos sincos \
        tan asin acos atan sinh cosh tanh asinh acosh atanh atan2 hypot pow fmod fmax fmin fdim copysign fma";
    among(FUNCTIONS, name) || name.strip_suffix('f').is_some_and(|double: &str| among(FUNCTIONS, double))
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

/// Whether `micromath`'s traits have an approximation of this name.
pub fn is_approximated(method: &str) -> bool {
    among("acos asin atan atan2 cos exp hypot inv invsqrt ln log log2 log10 powf powi sin sin_cos sqrt tan", method)
}

/// Whether a method of this name, on a number, takes its receiver by value.
pub fn is_by_value(method: &str) -> bool {
    is_approximated(method)
        || among("abs min max clamp signum copysign recip mul_add floor ceil round trunc fract into to_bits to_degrees to_radians pow", method)
        || ["wrapping_", "saturating_", "checked_"].iter().any(|prefix: &&str| method.starts_with(prefix))
}

/// How many parameters the closure has that is the last argument of this standard method.
pub fn closure_arity(method: &str) -> Option<usize> {
    const ONE: &str =
        "map map_err map_or map_or_else and_then filter filter_map for_each any all find find_map position take_while \
        skip_while map_while is_some_and is_none_or is_ok_and";
    [("ok_or_else get_or_insert_with then", 0), (ONE, 1), ("fold reduce max_by min_by", 2)]
        .into_iter()
        .find_map(|(methods, arity): (&str, usize)| among(methods, method).then_some(arity))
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
    const OPERATORS: &str = "Add Sub Mul Div Rem BitAnd BitOr BitXor Shl Shr Neg Not";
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

pub fn is_printing(name: &str) -> bool {
    among("print println eprint eprintln rprint rprintln hprint hprintln", name)
}

/// Whether this is a logging macro, if it comes from one of [`LOGGERS`].
pub fn is_logging(name: &str) -> bool {
    among("trace debug info warn error log", name)
}

pub const LOGGERS: [&str; 3] = ["log", "defmt", "tracing"];
