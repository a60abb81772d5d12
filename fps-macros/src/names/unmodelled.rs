//! The inherent methods that the standard types have in Rust 1.95, and their twins have not.
//!
//! Such a method comes before one of the same name in a user's trait, which the twin would call instead.

use super::known::is_primitive;

/// Each class of types in the runtime's `agreement::rivals`, and its methods.
const METHODS: [(&str, &str); 10] = [
    ("Floats", "classify"),
    (
        "Integers",
        "checked_div_euclid checked_ilog checked_ilog10 checked_ilog2 checked_rem_euclid ilog leading_ones \
        overflowing_div overflowing_div_euclid overflowing_neg overflowing_pow overflowing_rem \
        overflowing_rem_euclid overflowing_shl overflowing_shr strict_add strict_div strict_div_euclid strict_mul \
        strict_neg strict_pow strict_rem strict_rem_euclid strict_shl strict_shr strict_sub to_be to_le \
        trailing_ones unbounded_shl unbounded_shr wrapping_div_euclid wrapping_rem_euclid",
    ),
    (
        "Unsigned",
        "borrowing_sub carrying_add carrying_mul carrying_mul_add checked_next_multiple_of \
        checked_next_power_of_two checked_signed_diff checked_sub_signed next_multiple_of next_power_of_two \
        overflowing_add_signed overflowing_sub_signed saturating_sub_signed strict_add_signed strict_sub_signed \
        wrapping_sub_signed",
    ),
    (
        "Signed",
        "checked_add_unsigned checked_isqrt checked_sub_unsigned overflowing_abs overflowing_add_unsigned \
        overflowing_sub_unsigned saturating_add_unsigned saturating_sub_unsigned strict_abs strict_add_unsigned \
        strict_sub_unsigned wrapping_add_unsigned wrapping_sub_unsigned",
    ),
    (
        "Bytes",
        "eq_ignore_ascii_case escape_ascii is_ascii is_ascii_alphabetic is_ascii_alphanumeric is_ascii_control \
        is_ascii_digit is_ascii_graphic is_ascii_hexdigit is_ascii_lowercase is_ascii_punctuation \
        is_ascii_uppercase is_ascii_whitespace make_ascii_lowercase make_ascii_uppercase to_ascii_lowercase \
        to_ascii_uppercase",
    ),
    (
        "Options",
        "as_deref as_deref_mut as_mut_slice as_pin_mut as_pin_ref as_slice get_or_insert_default inspect iter \
        iter_mut take_if transpose unzip xor",
    ),
    (
        "Results",
        "and as_deref as_deref_mut as_mut cloned copied expect_err flatten inspect inspect_err is_err_and iter \
        iter_mut transpose",
    ),
    ("Orderings", "then_with"),
    ("Arrays", "each_mut each_ref"),
    (
        "Slices",
        "array_windows as_array as_chunks as_chunks_mut as_flattened as_flattened_mut as_mut_array as_mut_ptr \
        as_mut_ptr_range as_ptr as_ptr_range as_rchunks as_rchunks_mut binary_search binary_search_by \
        binary_search_by_key chunk_by chunk_by_mut concat connect element_offset ends_with eq_ignore_ascii_case \
        escape_ascii fill_with first_chunk first_chunk_mut get_disjoint_mut is_ascii is_sorted is_sorted_by \
        is_sorted_by_key join last_chunk last_chunk_mut make_ascii_lowercase make_ascii_uppercase partition_point \
        rchunks rchunks_exact rchunks_exact_mut rchunks_mut repeat rsplit rsplit_mut rsplitn rsplitn_mut \
        select_nth_unstable select_nth_unstable_by select_nth_unstable_by_key sort sort_by sort_by_cached_key \
        sort_by_key sort_unstable sort_unstable_by sort_unstable_by_key split split_at_checked \
        split_at_mut_checked split_first_chunk split_first_chunk_mut split_first_mut split_inclusive \
        split_inclusive_mut split_last_chunk split_last_chunk_mut split_last_mut split_mut split_off \
        split_off_first split_off_first_mut split_off_last split_off_last_mut split_off_mut splitn splitn_mut \
        starts_with strip_prefix strip_suffix swap_with_slice to_ascii_lowercase to_ascii_uppercase to_vec \
        trim_ascii trim_ascii_end trim_ascii_start utf8_chunks",
    ),
];

/// The classes of types that have a method of this name without a model.
pub fn classes(method: &str) -> impl Iterator<Item = &'static str> + '_ {
    METHODS
        .into_iter()
        .filter(move |(_, names)| names.split_whitespace().any(|name| name == method))
        .map(|(class, _)| class)
}

/// The same for a type parameter with bounds from `num_traits`.
pub fn is_of_bounds(name: &str) -> bool {
    const NAMES: &str = "integer_decode classify leading_ones trailing_ones to_be to_le signed_shl signed_shr unsigned_shl \
        unsigned_shr checked_add checked_sub checked_mul checked_div saturating_add saturating_sub set_zero set_one to_i128 \
        to_u128 from_be from_le from_str_radix from_i128 from_u128";
    NAMES.split_whitespace().any(|known| known == name)
}

/// The inherent methods of a type whose models can be called as methods, but not by a path.
fn only_as_methods(ty: &str) -> &'static str {
    match ty {
        "Option" => {
            "and and_then as_mut as_ref cloned copied expect filter flatten get_or_insert get_or_insert_with \
            insert is_none is_none_or is_some is_some_and map map_or map_or_else ok_or ok_or_else or or_else \
            replace take unwrap unwrap_or unwrap_or_default unwrap_or_else zip"
        }
        "Result" => {
            "and_then as_ref err expect is_err is_ok is_ok_and map map_err map_or map_or_else ok or or_else \
            unwrap unwrap_err unwrap_or unwrap_or_default unwrap_or_else"
        }
        "Ordering" => "is_eq is_ge is_gt is_le is_lt is_ne reverse then",
        "array" => "as_mut_slice as_slice map",
        "bool" => "then then_some",
        "Range" => "contains is_empty",
        "RangeInclusive" => "contains end into_inner is_empty new start",
        _ if is_primitive(ty) => "to_be_bytes to_le_bytes to_ne_bytes",
        _ => "",
    }
}

/// Whether a path from the type of this name, or from an `array` or a `number` parameter, leads to such a function.
pub fn is_function_of(ty: &str, name: &str) -> bool {
    let is_integer = is_primitive(ty) && ty.starts_with(['i', 'u']);
    let has = |class| match class {
        "Floats" => ty == "f32" || ty == "f64",
        "Integers" => is_integer,
        "Unsigned" => is_integer && ty.starts_with('u'),
        "Signed" => is_integer && ty.starts_with('i'),
        "Bytes" => ty == "u8",
        "Arrays" => ty == "array",
        _ => class.strip_suffix('s') == Some(ty),
    };
    let takes_no_receiver = ["from_be", "from_le", "from_str_radix"].contains(&name);
    let lacks_a_path = only_as_methods(ty).split_whitespace().any(|known| known == name);
    classes(name).any(has) || lacks_a_path || is_integer && takes_no_receiver || ty == "number" && is_of_bounds(name)
}
