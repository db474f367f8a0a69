//! Arithmetic on one vector register of values.
#![allow(unsafe_code)]

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use super::Instructions;

/// The values in a cache line, and in the widest vector.
pub type Eight = [f64; 8];

/// Values that start on a cache line, so that no vector of them straddles two.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// Eight rows by `LANES` columns, in as many registers as every instruction set can spare.
///
/// *By rows*, vector r holds row r. *By columns*, vector p·`LANES` + c holds part p of column c.
pub type Block<S> = [Wide<S>; 8];

/// The array of `body` for i from 0 to 7, in order. The compiler may unroll a loop too late to keep
/// its values in registers, so this is written out.
macro_rules! block {
    (|$i:ident| $body:expr) => {
        $crate::simd::block!($i, $body, 0 1 2 3 4 5 6 7)
    };
    ($i:ident, $body:expr, $($index:literal)*) => {
        [$({ let $i: usize = $index; $body }),*]
    };
}
pub(crate) use block;

/// As many values as a vector holds: 8 with AVX-512, 4 with AVX2, and otherwise 2.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Wide<S: Instructions> {
    pub(super) register: S::f64s,
    simd: S,
}

impl<S: Instructions> Wide<S> {
    /// The values in one. The casts below rest on the assertion.
    const LANES: usize = {
        assert!(size_of::<Self>() == S::LANES * size_of::<f64>());
        assert!(align_of::<Self>() == align_of::<f64>() && size_of::<S>() == 0);
        S::LANES
    };

    #[inline(always)]
    pub(super) fn new(simd: S, register: S::f64s) -> Self {
        Self { register, simd }
    }

    /// The whole vectors that `values` fill.
    #[inline(always)]
    pub fn slice(_proof: S, values: &[f64]) -> &[Self] {
        // SAFETY: `Self` is laid out as `LANES` values, and an `S` exists.
        unsafe { from_raw_parts(values.as_ptr().cast(), values.len() / Self::LANES) }
    }

    #[inline(always)]
    pub fn slice_mut(_proof: S, values: &mut [f64]) -> &mut [Self] {
        // SAFETY: as in `slice`.
        unsafe { from_raw_parts_mut(values.as_mut_ptr().cast(), values.len() / Self::LANES) }
    }

    /// The values that `vectors` hold.
    #[inline(always)]
    pub fn values_mut(vectors: &mut [Self]) -> &mut [f64] {
        // SAFETY: `Self` is laid out as `LANES` values.
        unsafe { from_raw_parts_mut(vectors.as_mut_ptr().cast(), vectors.len() * Self::LANES) }
    }

    #[inline(always)]
    pub fn lane(self, lane: usize) -> f64 {
        Self::values_mut(&mut [self])[lane]
    }

    /// `self` · `factor` + `term`.
    #[inline(always)]
    pub fn mul_add(self, factor: impl Operand<S>, term: impl Operand<S>) -> Self {
        let (simd, factor, term) = (self.simd, factor.widen(self.simd), term.widen(self.simd));
        if S::FUSES {
            Self::new(
                simd,
                simd.mul_add_f64s(self.register, factor.register, term.register),
            )
        } else {
            self * factor + term
        }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::new(self.simd, self.simd.abs_f64s(self.register))
    }

    #[inline(always)]
    pub fn max(self, other: impl Operand<S>) -> Self {
        let other = other.widen(self.simd).register;
        Self::new(self.simd, self.simd.max_f64s(self.register, other))
    }

    #[inline(always)]
    pub fn min(self, other: impl Operand<S>) -> Self {
        let other = other.widen(self.simd).register;
        Self::new(self.simd, self.simd.min_f64s(self.register, other))
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        self.simd.splat(1.0) / self
    }

    /// Zero in the lanes whose size is below `least`.
    #[inline(always)]
    pub fn zero_below(self, least: f64) -> Self {
        let (simd, zero) = (self.simd, self.simd.splat_f64s(0.0));
        let is_small = simd.less_than_f64s(self.abs().register, simd.splat_f64s(least));
        Self::new(simd, simd.select_f64s(is_small, zero, self.register))
    }

    #[inline(always)]
    pub fn largest(self) -> f64 {
        self.simd.reduce_max_f64s(self.register)
    }
}

/// One term of a matrix product: adds `weight(c)` · `column` to each column c of a block.
#[inline(always)]
pub fn add_outer_product<S: Instructions>(
    simd: S,
    by_columns: &mut Block<S>,
    column: &Eight,
    weight: impl Fn(usize) -> f64,
) {
    let parts = Wide::slice(simd, column);
    *by_columns = block!(|i| parts[i / S::LANES].mul_add(weight(i % S::LANES), by_columns[i]));
}

/// A [`Wide`], or one number that stands for all its lanes.
pub trait Operand<S: Instructions>: Copy {
    fn widen(self, simd: S) -> Wide<S>;
}

impl<S: Instructions> Operand<S> for Wide<S> {
    #[inline(always)]
    fn widen(self, _: S) -> Self {
        self
    }
}

impl<S: Instructions> Operand<S> for f64 {
    #[inline(always)]
    fn widen(self, simd: S) -> Wide<S> {
        simd.splat(self)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $operation:ident),*) => {$(
        impl<S: Instructions, T: Operand<S>> $name<T> for Wide<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                let other = other.widen(self.simd).register;
                Self::new(self.simd, self.simd.$operation(self.register, other))
            }
        }
    )*};
}
operators!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);

impl<S: Instructions> Neg for Wide<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}
