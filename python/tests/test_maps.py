"""Maps and subgroups."""

import math

import pytest

from raag_slp import Group
from reference import Plain, substituted

HUGE = 10**30


def random_map(group, rng, count=6):
    moves = list(group.automorphism_generators().values())
    factors = (rng.choice(moves) ** rng.choice([1, -1]) for _ in range(count))
    return math.prod(factors, start=group.identity_map)


def test_maps_substitute_and_compose(group, rng):
    plain = Plain(group)
    for _ in range(20):
        f, g, word = random_map(group, rng), random_map(group, rng), plain.random(rng)
        images = [image.tietze() for image in f.images]
        assert plain.normal(f(word).tietze()) == plain.normal(substituted(images, word))
        assert (f * g)(word) == f(g(word))
        assert (f / g) * g == f and (~f * f).is_identity() and f**-2 * f**3 == f
        copy = group.map(images)
        assert copy == f and hash(copy) == hash(f)
        assert (f == g) == (f.images == g.images)


def test_inner_maps_and_out(group, rng):
    for _ in range(20):
        f, x = random_map(group, rng), group(Plain(group).random(rng)) ** HUGE
        inner = group.inner(x)
        assert inner.images == tuple(x * g / x for g in group.generators)
        assert inner.is_inner() and group.inner(inner.inner_conjugator()) == inner
        assert group.inner((inner * f).outer_conjugator(f)) == inner
        assert f.outer_equals(inner * f) and not f.outer_equals(f * group.map("inv(a)"))
    assert group.map("inv(a)").inner_conjugator() is None


def test_generators_are_named_as_in_programs(group):
    assert all(group.map(name) == f for name, f in group.automorphism_generators().items())


def test_ways_to_give_a_map():
    free = Group("free:2")
    a, b = free.generators
    f = free.map("tv(a,b)")
    assert f == free.map({a: a * b}) == free.map({"a": "ab"}) == free.map([[1, 2], b])
    assert free.map("tv(a,b) inv(b)", left_first=True) == free.map("inv(b)") * f
    assert (f**HUGE)(a) == a * b**HUGE


def test_orders():
    free = Group("free:2")
    turn = free.map("sym(a b) inv(a)")
    assert (turn.order(), free.map("tv(a,b)").order()) == (4, None)
    assert (free.inner("a").order(), free.inner("a").outer_order()) == (None, 1)
    assert turn ** (HUGE + 1) == turn


def test_a_map_need_not_be_invertible():
    square = Group("free:2").map("{a -> aa}")
    assert square("ab").length == 3
    with pytest.raises(ValueError, match="not an automorphism"):
        square.inverse()
    assert not square.is_automorphism()


def test_a_map_of_any_graph_group_is_inverted_from_its_images():
    f = Group("<a,b,c,d | [a,b]>").map("{a->DcBCd, b->DcACd, c->Bcb, d->DcaCb}")
    assert f.is_automorphism()
    assert (f * ~f).is_identity()


def test_subgroups_against_the_stabiliser_of_a_point(rng):
    free = Group("free:2")
    plain = Plain(free)
    for _ in range(20):
        steps = {n: rng.sample(range(6), 6) for n in (1, 2)}
        steps |= {-n: [row.index(p) for p in range(6)] for n, row in steps.items()}
        paths, points = {0: free.identity}, [0]
        for point in points:
            for letter, row in steps.items():
                if row[point] not in paths:
                    paths[row[point]] = paths[point] * free([letter])
                    points.append(row[point])
        loops = [paths[p] * free([n]) / paths[steps[n][p]] for p in points for n in (1, 2)]
        subgroup = free.subgroup(loops)
        assert (subgroup.index(), subgroup.rank) == (len(points), len(points) + 1)
        assert subgroup.generators == tuple(loops)
        other = free.subgroup(subgroup.basis())
        assert other == subgroup and hash(other) == hash(subgroup)
        for word in (plain.random(rng) for _ in range(20)):
            point = 0
            for letter in word:
                point = steps[letter][point]
            spelled = subgroup.spell(word)
            assert (word in subgroup) == (spelled is not None) == (point == 0)
            assert spelled is None or spelled.evaluate(loops) == free(word)


def test_subgroups_are_ordered_by_inclusion():
    free = Group("free:2")
    small, large, apart = (free.subgroup([word]) for word in (f"a^{2 * HUGE}", "a^2", "b"))
    assert small < large and small <= large and large > small and large >= large
    assert not (large < large or large <= small or apart <= large or apart >= large)
    assert small != large and small.index() is None
    assert large.spell(f"a^{2 * HUGE}") == large.spelling_group.generators[0] ** HUGE
