"""Braids and mapping classes."""

import math
import pickle

import pytest

from raag_slp import Curve, Group, LimitError, Map, MappingClass, Surface, dumps, loads
from reference import Plain, inverse, substituted

SURFACES = ["braid:4", "bordered:2", "punctured:2", "closed:2"]


def test_braids_against_artins_action(rng):
    braids = Surface("braid:4")
    normal = Plain(braids.group).normal
    for _ in range(30):
        crossings = [rng.choice([1, -1]) * rng.randint(1, 3) for _ in range(6)]
        images = [[1], [2], [3], [4]]
        for crossing in crossings:
            i = abs(crossing)
            pair = [[i, i + 1, -i], [i]] if crossing > 0 else [[i + 1], [-i - 1, i, i + 1]]
            images[i - 1 : i + 1] = [normal(substituted(images, word)) for word in pair]
        braid = braids(crossings)
        assert [image.tietze() for image in braid.action.images] == images
        assert ~braid == braids(inverse(crossings))
        assert braid == braids(crossings[::-1], left_first=True)
        assert braid.action(braids.boundary_word) == braids.boundary_word


@pytest.mark.parametrize("name", [*SURFACES, "surface:1,3"])
def test_group_laws(name, rng):
    surface = Surface(name)
    assert surface.generators == tuple(map(surface, surface.names))
    for _ in range(10):
        f, g = (
            math.prod(rng.choices(surface.generators, k=5), start=surface.identity) for _ in "fg"
        )
        assert (f * g / g == f) and (f**-3 * f**3).is_identity() and not f.is_identity()
        assert hash(f * g / g) == hash(f) and f * g != f
        assert surface(f.action) == f == surface(f) and f in surface


@pytest.mark.parametrize("name", SURFACES[1:])
def test_the_chain_relation_depends_on_the_surface(name):
    surface = Surface(name)
    chain, twist = surface("a1 b1 c1 b2"), surface("a2")
    has_boundary = surface.kind == "bordered"
    assert chain.order() == (None if has_boundary else 10) and chain.outer_order() == 10
    assert (chain**10).is_outer_identity() and (chain**10 * twist).outer_equals(twist)
    assert len({chain**10 * twist, twist}) == (2 if has_boundary else 1)


def test_hashes_agree_where_only_the_closed_surface_makes_classes_equal():
    # The hyperelliptic involution takes the curve a2 to the other side of the puncture.
    spellings = "a2 (a1 b1 c1 b2)^5", "(a1 b1 c1 b2)^5 a2"
    assert len(set(map(Surface("closed:2"), spellings))) == 1
    assert len(set(map(Surface("punctured:2"), spellings))) == 2


@pytest.mark.parametrize("name", ["bordered:2", "punctured:3", "surface:2,2"])
def test_curves_are_values(name, rng):
    surface = Surface(name)
    h = math.prod(rng.choices(surface.generators, k=40), start=surface.identity)
    a, b, neck = (h(surface.curve(word)) for word in ("x1", "y1", "x1 y1 X1 Y1"))
    same = surface.curve(~h.action("y2 x1 Y2"))
    assert a == same != b and hash(a) == hash(same) and a.word == same.word
    assert a == pickle.loads(pickle.dumps(a)) == loads(dumps(a), Curve) == surface.curve(str(a))
    assert a.twist() == h * surface("a1") / h and (a.twist() * b.twist()) ** 6 == neck.twist()
    assert (a.twist() ** -(10**40))(b).intersection(b) == 10**40 and a.intersection(neck) == 0
    assert neck.is_separating() and not a.is_separating()
    with pytest.raises(ValueError, match="crosses itself"):
        surface.curve("x1^2 y1^2")
    with pytest.raises(ValueError, match="belongs to braid:3"):
        a.intersection(Surface("braid:3").curve("x1 x2"))


def test_crossings_of_a_saved_braid(rng):
    braids = Surface("braid:5")
    crossings = rng.choices([-4, -3, -2, -1, 1, 2, 3, 4], k=300)
    saved = loads(dumps(braids(crossings)))
    assert braids(crossings).crossings() == crossings and braids(saved.crossings()) == saved
    with pytest.raises(LimitError, match="limit="):
        saved.crossings(limit=10)
    with pytest.raises(ValueError, match="only braids"):
        Surface("bordered:1")("a1").crossings()


@pytest.mark.parametrize("name", ["braid:5", "bordered:2", "surface:1,3"])
def test_conjugators_and_classes(name, rng):
    surface = Surface(name)
    f, x = (math.prod(rng.choices(surface.generators, k=9), start=surface.identity) for _ in "fx")
    g = loads(dumps(x * f / x))
    h = f.conjugator(g)
    assert f * h == h * g and f.conjugator(f * f) is None
    assert MappingClass.classes([f, f * f, g, f], conjugate=True) == [0, 1, 0, 0]
    assert MappingClass.classes(iter([f, f * f, x * f / x, g])) == [0, 1, 2, 2]
    with pytest.raises(ValueError, match="one surface"):
        MappingClass.classes([f, Surface("braid:2")("s1")])


def test_conjugacy_modulo_inner_maps():
    f, g = map(Surface("braid:3"), ["s1 S2", "s2 S1 Delta^2"])
    assert f.conjugator(g) is None and f.conjugator(g, outer=True) is not None
    f, g, u, v = map(
        Group("free:3").map, ["{a->b,b->c,c->ab}", "{a->cb,b->a,c->b}", "pc(a,b)", "pc(a,b)^2"]
    )
    h = f.conjugator(g)
    assert (f * h).outer_equals(h * g) and f.conjugator(~f) is None
    with pytest.raises(LimitError, match="open"):
        u.conjugator(v)
    *firsts, last = Map.classes([f, u, g, v], conjugate=True)
    assert firsts == [0, 1, 0] and isinstance(last, LimitError) and Map.classes([]) == []


def test_surfaces_do_not_mix():
    closed, punctured = Surface("closed:2"), Surface("punctured:2")
    assert closed("a1") != punctured("a1") and closed("a1") not in punctured
    assert (closed.kind, closed.size, closed("a_0", from_zero=True)) == ("closed", 2, closed("a1"))
    with pytest.raises(ValueError, match="belongs to punctured:2"):
        closed("a1") * punctured("a1")
    with pytest.raises(ValueError, match="boundary"):
        closed(closed.group.map("inv(x1)"))
