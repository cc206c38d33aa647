"""Stretch factors, types and Whitehead's algorithm."""

import pickle
import random
from decimal import Decimal

import pytest

from raag_slp import Group, LimitError, Surface

FREE = Group("free:3")


def test_growth_and_type_of_a_braid_and_of_its_action():
    braid = Surface("braid:3")("s1 s2^-1")
    growth = braid.growth()
    assert (growth.entropy(10), growth.polynomial()) == (Decimal("0.9624236501"), [1, -3, 1])
    assert growth.is_exponential() and b"stratum2" in growth.track()
    assert (braid.classify(), braid.reduction_system()) == ("pseudo-anosov", [])
    assert braid.action.classify() == "not-fully-irreducible"
    assert braid.action.group.are_primitive(braid.action.periodic_factor())


def test_details_hold_the_pieces_and_the_twist() -> None:
    braid = Surface("braid:4")("(s1 s2 s3)^-4 s1 s2^-1")
    pants, disc = braid.details()["pieces"]
    assert (pants["order"], disc["punctures"], disc["orientable"]) == (1, [1, 1, 1, 1], False)
    assert (braid.fractional_twist(), braid.dehornoy_sign()) == (-1, -1)
    assert [curve.length for curve in braid.reduction_system()] == [3]
    sphere = Surface("S_0_5")
    assert (sphere.punctures, sphere("s1 s2 s3 s4").details()["order"]) == (5, 5)
    with pytest.raises(ValueError, match="no boundary"):
        sphere.identity.fractional_twist()


def test_a_stretch_factor_may_be_too_large_for_a_float():
    f = FREE.map("{a -> ab, b -> ac, c -> a}")
    power = (f**3000).growth().stretch_factor()
    assert abs(power / f.growth().stretch_factor(25) ** 3000 - 1) < Decimal("1e-13")
    assert FREE.map("tv(a,b)").growth().stretch_factor() == 1
    with pytest.raises(ValueError, match="not an automorphism"):
        FREE.map("{a -> aa}").classify()


def test_growths_are_equal_exactly_if_their_stretch_factors_are():
    braid, golden = Surface("braid:3")("s1 S2"), FREE.map("{a -> ab, b -> a}")
    # The stretch factor of this map is the square root of the golden ratio.
    root = Group("free:4").map("{a -> c, b -> d, c -> ab, d -> a}")
    same = [braid, ~braid, braid.action, golden**2, root**4, Surface("punctured:1")("a1 B1")]
    assert len({f.growth() for f in same}) == 1
    assert braid.growth() != golden.growth() != root.growth()
    assert FREE.map("tv(a,b)").growth() == FREE.identity_map.growth() != golden.growth()


def test_one_stretch_factor_may_have_two_polynomials():
    one = Surface("braid:3")([1, 1, -2]).growth()
    other = Surface("braid:6")([-5, 4, 1, -2, -1, 3, 1]).growth()
    # The second is the first times (x^4 - 2 x^3 + x^2 - 2 x + 1).
    assert (one.polynomial(), other.polynomial()) == ([1, -4, 1], [1, -6, 10, -8, 10, -6, 1])
    assert one == other and hash(one) == hash(other)


def test_stretch_factors_that_share_many_digits_differ():
    one, other = (FREE.map(f"{{a -> a^{10**100 + k} b, b -> a}}").growth() for k in (0, 1))
    assert one.stretch_factor(90) == other.stretch_factor(90) and one != other


def test_growth_in_a_group_that_is_not_free():
    complex_pair = Group("abelian:3").map("{a -> cA, b -> a, c -> b}").growth()
    twin = pickle.loads(pickle.dumps(complex_pair))
    assert twin.stretch_factor(12) == Decimal("1.15096392526")
    assert twin.polynomial() == complex_pair.polynomial() == [-1, 0, -1, 0, 0, 0, 1]
    swapped = Group("<a,b,c,d | [a,b], [c,d]>").map("sym(a c, b d) tv(a,b) tv(b,a)").growth()
    assert swapped == FREE.map("{a -> ab, b -> a}").growth() != twin


def test_indices_are_those_of_a_fully_irreducible_map():
    f = FREE.map("{a -> ab, b -> ac, c -> a}")
    assert (f.indices(), f.details()["indices"]) == (([2, 2], True), [2, 2])
    assert FREE.map("tv(a,b)").indices() is None


def test_a_pickled_growth_keeps_its_answers():
    braid = Surface("braid:4")("(s1 S2 s3)^12 s2")
    for growth in braid.growth(), braid.action.growth():
        twin = pickle.loads(pickle.dumps(growth))
        assert (twin.entropy(50), twin.polynomial()) == (growth.entropy(50), growth.polynomial())
    assert twin.track() == growth.track()


def test_a_power_or_a_conjugate_is_answered_from_its_base():
    disc = Surface("braid:3", max_nodes=20_000)
    g, h = disc("s1 S2"), disc("(s1^3 S2 s1 s2^-5)^1000000")
    # The entropy of g is twice the logarithm of the golden ratio.
    assert disc("(s1 S2)^5000000").growth().entropy(10) == Decimal("4812118.251")
    for f in (g**10**30, h * g**10**30 / h, disc("Delta^2") * g**10**30):
        assert f.classify() == "pseudo-anosov" and f.outer_order() is None
        assert f.growth().entropy(10) == Decimal("9.624236501E+29")
        assert not f.is_identity()
        with pytest.raises(LimitError):
            hash(f)


def test_a_type_is_found_under_a_long_conjugator():
    surface, rng = Surface("punctured:2", max_nodes=100_000), random.Random(1)
    h = surface.identity
    for _ in range(200):
        h = h * rng.choice(surface.generators) ** rng.choice([-1, 1])
    assert (h * surface("a1 B1 c1 B2 a2") / h).classify() == "pseudo-anosov"


def test_least_forms_and_orbits():
    word = (FREE.map("{a -> ab, b -> ac, c -> a}") ** 200)("aabb")
    (least,) = FREE.minimise([word])
    assert least.length == 4 and not word.is_primitive()
    assert FREE.minimising_automorphism([word])(word).conjugator(least) is not None
    assert word.automorphism_from("abaB")("abaB") == word
    assert word.automorphism_from("[a,b]") is None


def test_their_limits_are_named_and_pickled():
    group = pickle.loads(pickle.dumps(Group("free:2", max_passes=0, max_words=1)))
    with pytest.raises(LimitError, match="max_passes="):
        group("ab").is_primitive()
    with pytest.raises(LimitError, match="max_words="):
        group("aabb").automorphism_from("abaB")
