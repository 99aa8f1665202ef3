//! Vectors of 16 to 32 lanes, in which the line force holds its window of frequencies around a node.

use std::ops::{Add, Mul, Sub};

use crate::pair::{Pair, each};
use crate::traits::{Lanes, Octet, Powers, Vector};

/// The vector types of one instruction set.
pub trait Simd {
    /// The widest register.
    type Vector: Vector;
    type Octet: Octet;
    type Lanes16: Window;
    type Lanes24: Window;
    type Lanes32: Window;

    /// Runs `work` as a separate function, so that its loop has all the registers and compiles faster.
    /// Mark the closure `#[inline(always)]`.
    fn apart(work: impl FnOnce());
}

pub trait Window: Lanes {
    /// The lanes that `split` does not count as wings.
    type Core: Powers<Octet = Self::Octet>;

    /// `constant + slope * steps`, where `steps` rises by 1/8 from each lane to the next.
    #[inline(always)]
    fn line(constant: f32, slope: f32, steps: Self) -> Self {
        Self::splat(slope).mul_add(steps, Self::splat(constant))
    }
    /// Takes the four lanes at each end apart from the others, where that frees a whole register.
    fn split(self) -> (Self::Core, Option<Self::Octet>);
    /// The lane that `split` puts in this place of the core, or past its end in the wings.
    fn lane_before_split(place: usize) -> usize;
}

/// A window without wings.
pub trait Plain: Powers {}

impl<O: Octet> Plain for Pair<O, O> {}
impl<A, B, C> Plain for Pair<Pair<A, B>, C> where Self: Powers {}

impl<W: Plain> Window for W {
    type Core = Self;

    #[inline(always)]
    fn split(self) -> (Self, Option<W::Octet>) {
        (self, None)
    }

    fn lane_before_split(place: usize) -> usize {
        place
    }
}

/// Three octets.
#[derive(Clone, Copy)]
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
pub(crate) struct Triple<O>(O, O, O);

impl<O: Octet> Window for Triple<O> {
    type Core = Pair<O, O>;

    /// Uses two additions in place of multiplications, because the processor's multipliers are already
    /// busy.
    #[inline(always)]
    fn line(constant: f32, slope: f32, steps: Self) -> Self {
        let middle = O::splat(slope).mul_add(steps.1, O::splat(constant));
        Self(middle - O::splat(slope), middle, middle + O::splat(slope))
    }

    #[inline(always)]
    fn split(self) -> (Self::Core, Option<O>) {
        (Pair(self.1, self.2.with_upper_half_of(self.0)), Some(self.0.with_upper_half_of(self.2)))
    }

    fn lane_before_split(place: usize) -> usize {
        // In groups of four lanes.
        [2, 3, 4, 1, 0, 5].get(place / 4).map_or(place, |group| 4 * group + place % 4)
    }
}

impl<O: Octet> Add for Triple<O> {
    type Output = Self;
    each!([0, 1, 2] add(other));
}

impl<O: Octet> Sub for Triple<O> {
    type Output = Self;
    each!([0, 1, 2] sub(other));
}

impl<O: Octet> Mul for Triple<O> {
    type Output = Self;
    each!([0, 1, 2] mul(other));
}

impl<O: Octet> Lanes for Triple<O> {
    const LANES: usize = 24;
    type Octet = O;

    each!([0, 1, 2] Lanes);

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(O::splat(value), O::splat(value), O::splat(value))
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        let from = &from[..24];
        Self(O::load(from), O::load(&from[8..]), O::load(&from[16..]))
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        let to = &mut to[..24];
        self.0.store(to);
        self.1.store(&mut to[8..]);
        self.2.store(&mut to[16..]);
    }
}
