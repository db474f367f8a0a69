//! Arithmetic on eight values at once, for the kernels that the compiler cannot vectorise well.
//!
//! A kernel is generic over its [`Instructions`], and [`widened`] runs it with the processor's best.

use std::ops::{Add, Div, Mul, Neg, Sub};

use bytemuck::Pod;
use pulp::{Simd, cast};

use crate::models::viscous::grid::{GHOSTS, LINE};

/// Eight neighbouring values in memory.
pub type Eight = [f64; LINE];

/// Runs `kernel` with `simd` bound to the widest instructions that this processor has. All that
/// it calls with a [`Wide`] must be `#[inline(always)]`.
macro_rules! widened {
    (|$simd:ident| $kernel:expr) => {
        match $crate::simd::chosen() {
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V4($simd) => $crate::simd::vectorised_with(
                $simd,
                #[inline(always)]
                || $kernel,
            ),
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V3($simd) => $crate::simd::vectorised_with(
                $simd,
                #[inline(always)]
                || $kernel,
            ),
            _ => {
                let $simd = pulp::Scalar;
                $kernel
            }
        }
    };
}
pub(in crate::models::viscous) use widened;

pub trait Instructions: Simd {
    /// The registers that hold eight values.
    type Registers: Pod + AsRef<[Self::f64s]> + AsMut<[Self::f64s]>;

    /// Transposes eight rows of eight.
    fn transpose(self, tile: &mut [Eight; LINE]);

    /// Asks for the memory at `address` to be brought into the cache. Any address will do.
    #[inline(always)]
    fn fetch(self, _address: *const Eight) {}

    /// Does so about a row on from `eight`. The processor's own guesses stop at each page.
    #[inline(always)]
    fn fetch_beyond(self, eight: &Eight) {
        self.fetch(std::ptr::from_ref(eight).wrapping_add(48));
    }

    #[inline(always)]
    fn wide(self, values: Eight) -> Wide<Self> {
        Wide(self, cast(values))
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Wide<Self> {
        let mut wide = self.wide([0.0; LINE]);
        for register in wide.1.as_mut() {
            *register = self.splat_f64s(value);
        }
        wide
    }

    /// `count` eights of a row's values, starting `shift` columns from its first real one. Runs
    /// of one count are known to be equally long, so a loop over them needs no bounds checks.
    #[inline(always)]
    fn run(self, row: &[f64], shift: isize, count: usize) -> Run<'_, Self> {
        let values = &row[GHOSTS.wrapping_add_signed(shift)..];
        Run(self, &values.as_chunks().0[..count])
    }
}

#[derive(Clone, Copy)]
pub struct Run<'a, S>(S, &'a [Eight]);

impl<S: Instructions> Run<'_, S> {
    #[inline(always)]
    pub fn at(self, k: usize) -> Wide<S> {
        self.0.wide(self.1[k])
    }

    #[inline(always)]
    pub fn fetch_beyond(self, k: usize) {
        self.0.fetch_beyond(&self.1[k]);
    }
}

/// Eight values in registers.
#[derive(Clone, Copy)]
pub struct Wide<S: Instructions>(S, S::Registers);

/// Applies one of `pulp`'s operations to each register.
macro_rules! each {
    ($operation:ident($first:ident $(, $other:ident)*)) => {{
        let mut result = $first;
        for (r, register) in result.1.as_mut().iter_mut().enumerate() {
            *register = $first.0.$operation(*register $(, $other.1.as_ref()[r])*);
        }
        result
    }};
}

impl<S: Instructions> Wide<S> {
    #[inline(always)]
    pub fn values(self) -> Eight {
        cast(self.1)
    }

    /// `self` · `factor` + `term`, in one instruction where there is one.
    #[inline(always)]
    pub fn mul_add(self, factor: impl Operand<S>, term: impl Operand<S>) -> Self {
        let (factor, term) = (factor.widen(self.0), term.widen(self.0));
        each!(mul_add_e_f64s(self, factor, term))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.max(-self)
    }

    #[inline(always)]
    pub fn max(self, other: impl Operand<S>) -> Self {
        let other = other.widen(self.0);
        each!(max_f64s(self, other))
    }

    #[inline(always)]
    pub fn min(self, other: f64) -> Self {
        let other = self.0.splat(other);
        each!(min_f64s(self, other))
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        self.0.splat(1.0) / self
    }
}

/// A [`Wide`], or one number that stands for eight.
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
                let other = other.widen(self.0);
                each!($operation(self, other))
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
