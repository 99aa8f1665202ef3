//! Two vectors side by side, which is how 24 lanes are made of 16 and 8.

use std::ops::{Add, Mul};

use crate::traits::{Lanes, OctaveTable};

#[derive(Clone, Copy)]
pub(crate) struct Pair<A, B>(A, B);

impl<A: Lanes, B: Lanes> Add for Pair<A, B> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<A: Lanes, B: Lanes> Mul for Pair<A, B> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0, self.1 * other.1)
    }
}

impl<A: Lanes, B: Lanes<Octet = A::Octet>> Lanes for Pair<A, B> {
    const LANES: usize = A::LANES + B::LANES;
    type Octet = A::Octet;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(A::splat(value), B::splat(value))
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        let from = &from[..Self::LANES];
        Self(A::load(from), B::load(&from[A::LANES..]))
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        let to = &mut to[..Self::LANES];
        self.0.store(to);
        self.1.store(&mut to[A::LANES..]);
    }

    #[inline(always)]
    fn store_both(self, other: Self, to: &mut [f32]) {
        self.0.store_both(other.0, to);
        self.1.store_both(other.1, &mut to[2 * A::LANES..]);
    }

    #[inline(always)]
    fn load_both(from: &[f32]) -> (Self, Self) {
        let (low, high) = (A::load_both(from), B::load_both(&from[2 * A::LANES..]));
        (Self(low.0, high.0), Self(low.1, high.1))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(self.0.mul_add(factor.0, addend.0), self.1.mul_add(factor.1, addend.1))
    }

    #[inline(always)]
    fn negated_mul_add(self, factor: Self, addend: Self) -> Self {
        Self(self.0.negated_mul_add(factor.0, addend.0), self.1.negated_mul_add(factor.1, addend.1))
    }

    #[inline(always)]
    fn mantissa(self) -> Self {
        Self(self.0.mantissa(), self.1.mantissa())
    }

    #[inline(always)]
    fn octave(self, table: &OctaveTable) -> Self {
        Self(self.0.octave(table), self.1.octave(table))
    }

    #[inline(always)]
    fn fold(self) -> Self::Octet {
        self.0.fold() + self.1.fold()
    }
}
