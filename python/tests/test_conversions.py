"""The objects of networkx and SymPy, and evaluation in other groups."""

import math
from fractions import Fraction

import networkx
import numpy
import pytest
from sympy import Integer, Matrix
from sympy.combinatorics import Permutation
from sympy.combinatorics.free_groups import free_group

from raag_slp import Group, LimitError
from reference import Plain

FREE = Group("free:2")


def test_graphs():
    assert Group(networkx.path_graph(4)) == Group("path:4")
    assert Group(networkx.Graph([(3, 2), (1, 2), (0, 1)])) == Group("path:4")
    assert Group(networkx.complete_graph(3), complement=True) == Group("free:3")
    named = Group(networkx.Graph([("y", "x"), ("x", "z")]))
    assert (named.names, named.commuting) == (("y", "x", "z"), [("y", "x"), ("x", "z")])
    assert Group(networkx.MultiGraph([(0, 1), (0, 1)])) == Group("abelian:2")
    for graph, message in [
        (networkx.DiGraph([(0, 1)]), "directed"),
        (networkx.Graph([(0, 0)]), "itself"),
        (networkx.Graph([(0, "a")]), "sortable"),
    ]:
        with pytest.raises(ValueError, match=message):
            Group(graph)


def test_sympys_words(rng):
    theirs, *generators = free_group("x, y, z")
    group = Group(theirs)
    assert group == Group(["x", "y", "z"])
    for letters in (Plain(group).random(rng, 30) for _ in range(30)):
        powers = (generators[abs(n) - 1] ** (n // abs(n)) for n in letters)
        word = math.prod(powers, start=theirs.identity)
        assert group(word) == group(letters) == group(iter(letters))
        assert group(letters).to_sympy() == group(letters).evaluate(generators) == word
    assert (group("x") ** Integer(1000)).to_sympy(theirs) == generators[0] ** 1000
    with pytest.raises(LimitError, match="letters"):
        group("x^(10^30)").to_sympy()


def test_generators_are_matched_by_name_or_else_in_order():
    swapped, b, a = free_group("b, a")
    assert FREE(a * b**2) == FREE("abb") and FREE("abb").to_sympy(swapped) == a * b**2
    other, x, y = free_group("x, y")
    assert FREE(x * y**2) == FREE("abb") and FREE("abb").to_sympy(other) == x * y**2
    partly, first, second = free_group("x0, x1")
    numbered = Group(["x1", "x2"])
    assert numbered(second) == numbered("x2") and numbered("x1").to_sympy(partly) == first
    larger, _, _, c = free_group("b, a, c")
    with pytest.raises(ValueError, match="no generator c"):
        FREE(c)
    with pytest.raises(ValueError, match="no generator b"):
        FREE("ab").to_sympy(free_group("a")[0])
    assert FREE(FREE("abb").to_sympy(larger)) == FREE("abb")
    with pytest.raises(ValueError, match="share no name"):
        Group("free:3")(x)
    with pytest.raises(ValueError, match="share only some names"):
        Group(["x1", "x2", "x3"])(second)


def test_arrays_are_not_multiplied_entry_by_entry():
    shear = numpy.array([[1, 1], [0, 1]])
    with pytest.raises(TypeError, match="entry by entry"):
        FREE("ab").evaluate([shear, shear.T])
    assert FREE("ab").evaluate([Matrix(shear), Matrix(shear.T)]) == Matrix([[2, 1], [1, 1]])
    assert FREE("aab").evaluate([numpy.int64(2), numpy.int64(3)]) == 12


def test_evaluation_does_not_expand():
    f = FREE.map("{a -> ab, b -> a^-1}") * FREE.map("{a -> ab, b -> a}")
    p, q = start = Permutation([1, 2, 3, 4, 0]), Permutation([1, 0, 2, 3, 4])
    for _ in range(300):
        p, q = (image.evaluate([p, q]) for image in f.images)
    assert (f**300)("a").evaluate(start) == p
    fibonacci = FREE.map("{a -> ab, b -> a}") ** 5000
    assert fibonacci("aB").evaluate(FREE.generators) == fibonacci("aB")
    shear = Matrix([[1, 1], [0, 1]])
    assert FREE("(aB)^(10^30)").evaluate({"a": shear**2, "b": shear}) == shear**10**30


def test_evaluation_checks_its_values():
    path, p, q = Group("path:4"), Permutation([1, 2, 0]), Permutation([1, 0, 2])
    assert FREE("aaB").evaluate([Fraction(2), Fraction(3)]) == Fraction(4, 3)
    assert FREE.identity.evaluate([p, q]) == Permutation([0, 1, 2])
    assert path("ab").evaluate({"a": p, "b": q}, check=False) in (p * q, q * p)
    for values, message in [
        ({"a": p, "b": q}, "their values do not"),
        ({"a": p}, "b is given no value"),
        ({"x": p}, "no generator"),
        ([p, q], "found 2"),
    ]:
        with pytest.raises(ValueError, match=message):
            path("ab").evaluate(values)
