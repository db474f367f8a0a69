//! Lists that are refilled without allocating.

/// Makes `values` hold just `new`, in the memory that it already has.
pub fn refill<T>(values: &mut Vec<T>, new: impl IntoIterator<Item = T>) {
    values.clear();
    values.extend(new);
}

/// Likewise, `count` copies of `value`.
pub fn reset<T: Clone>(values: &mut Vec<T>, count: usize, value: T) {
    refill(values, std::iter::repeat_n(value, count));
}
