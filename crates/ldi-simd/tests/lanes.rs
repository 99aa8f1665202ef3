//! Every operation of every instruction set, against plain arithmetic.

use ldi_simd::{InstructionSet, Lanes, Simd, Vector, Vectorized, Window};

/// Distinct multiples of 1/8 of both signs, whose sums and products are exact.
fn values(seed: usize) -> [f32; 64] {
    std::array::from_fn(|k| ((k * 37 + seed * 11) % 67) as f32 / 8.0 - 4.125)
}

#[inline(always)]
fn check<L: Lanes>(name: &str, found: L, expected: impl Fn(usize) -> f32) {
    let mut lanes = [0.0; 32];
    found.store(&mut lanes);
    assert_eq!(lanes[..L::LANES], (0..L::LANES).map(expected).collect::<Vec<_>>(), "{name}");
}

#[inline(always)]
fn check_vector<V: Vector>() {
    let [a, b, c] = [1, 2, 3].map(values);
    let (x, y, z) = (V::load(&a), V::load(&b), V::load(&c));
    check("sums", x + y - z, |k| a[k] + b[k] - c[k]);
    check("quotient", x * y / V::splat(3.0), |k| a[k] * b[k] / 3.0);
    check("mul_add", x.mul_add(y, z), |k| a[k] * b[k] + c[k]);
    check("negated_mul_add", x.negated_mul_add(y, z), |k| c[k] - a[k] * b[k]);
    check("min and max", x.min(y).max(z), |k| a[k].min(b[k]).max(c[k]));
    check("abs and sqrt", x.abs().sqrt(), |k| a[k].abs().sqrt());
    check("floor", x.floor(), |k| a[k].floor());
    check("if_below", x.if_below(y, z, x), |k| if a[k] < b[k] { c[k] } else { a[k] });
    for kept in [x.min(V::splat(f32::NAN)), x.max(V::splat(f32::NAN))] {
        check("NaN", kept.if_below(V::splat(f32::INFINITY), y, z), |k| c[k]);
    }
    let below = (0..V::LANES).map(|k| u32::from(a[k] < b[k]) << k).sum::<u32>();
    assert_eq!(x.bits_below(y), below);
    check("load_octets", V::load_octets(|octet| &a[3 + 20 * octet..]), |k| {
        a[3 + 20 * (k / 8) + k % 8]
    });
    check("splat_octets", V::splat_octets(&a, 22), |k| a[22 + k / 8]);
    let (mut last, both) = ([0.0; 8], [a, b].concat());
    x.store_octet(V::LANES / 8 - 1, &mut last);
    assert_eq!(last, a[V::LANES - 8..V::LANES]);
    check("totals", V::totals(&both), |k| both[8 * k..][..8].iter().sum());
    let mut whole = [0; 16];
    x.floor().store_whole(&mut whole);
    assert!((0..V::LANES).all(|k| whole[k] == a[k].floor() as i32));
    let tiny = V::splat(std::hint::black_box(f32::MIN_POSITIVE));
    check("denormals", tiny * V::splat(0.5) * V::splat(std::hint::black_box(1e30)), |_| 0.0);
}

#[inline(always)]
fn check_window<W: Window>() {
    let (a, steps) = (values(1), std::array::from_fn::<_, 32, _>(|k| k as f32 / 8.0 - 1.0));
    check("line", W::line(3.0, -2.0, W::load(&steps)), |k| 3.0 - 2.0 * steps[k]);
    let (count, most) =
        (W::load(&a).mul_add(W::splat(8.0), W::splat(0.3)).to_count(), W::splat(2e9));
    check("count", count.count_to_float(), |k| 8.0 * a[k]);
    let wrapped = count.add_count(most.to_count()).add_count(most.to_count());
    let back = wrapped.sub_count(most.to_count()).sub_count(most.to_count());
    check("counts wrap round", back.count_to_float(), |k| 8.0 * a[k]);
    let (core, wings) = W::load(&a).split();
    check("core", core, |k| a[W::lane_before_split(k)]);
    if let Some(wings) = wings {
        check("wings", wings, |k| a[W::lane_before_split(W::Core::LANES + k)]);
        check("ends", wings, |k| a[if k < 4 { k } else { W::LANES - 8 + k }]);
    }
    let mut lanes: Vec<_> = (0..W::LANES).map(W::lane_before_split).collect();
    lanes.sort_unstable();
    assert!(lanes.into_iter().eq(0..W::LANES));
}

struct Checks;

impl Vectorized for Checks {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        check_vector::<S::Vector>();
        check_vector::<S::Octet>();
        check_window::<S::Lanes16>();
        check_window::<S::Lanes24>();
        check_window::<S::Lanes32>();
    }
}

#[test]
fn every_lane_is_computed_as_a_number_alone() {
    for set in InstructionSet::available() {
        println!("{}", set.name());
        set.run(Checks);
    }
}

/// A product that rounds to 1, less 1.
struct RoundingError;

impl Vectorized for RoundingError {
    type Output = f32;

    #[inline(always)]
    fn run<S: Simd>(self) -> f32 {
        let (splat, mut lanes) = (S::Octet::splat, [0.0; 8]);
        let small = std::hint::black_box(f32::EPSILON);
        splat(1.0 + small).mul_add(splat(1.0 - small), splat(-1.0)).store(&mut lanes);
        lanes[0]
    }
}

#[test]
fn only_the_portable_set_rounds_its_products_on_every_processor() {
    for set in InstructionSet::available() {
        assert_eq!(set.run(RoundingError) == 0.0, set.name() == "portable", "{}", set.name());
    }
}
