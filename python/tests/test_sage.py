"""The objects of Sage. docs/python.md names the packages that give one."""

import importlib.util
import itertools
import math
import os
import signal
import threading
from types import SimpleNamespace

import pytest

from raag_slp import Group, Surface
from reference import Plain

FREE = Group("free:2")


@pytest.fixture(scope="module")
def sage():
    pytest.importorskip("sage")
    is_whole = importlib.util.find_spec("sage.all")
    importlib.import_module("sage.all" if is_whole else "sage.all__sagemath_groups")
    homes = {
        "BraidGroup": "groups.braid",
        "FreeGroup": "groups.free_group",
        "Graph": "graphs.graph",
        "Integer": "rings.integer",
        "RightAngledArtinGroup": "groups.raag",
        "SymmetricGroup": "groups.perm_gps.permgroup_named",
        "load": "repl.load",
        "matrix": "matrix.constructor",
        "preparse": "repl.preparse",
    }
    return SimpleNamespace(
        **{name: getattr(importlib.import_module(f"sage.{at}"), name) for name, at in homes.items()}
    )


def product(theirs, generators, letters):
    return math.prod((generators[abs(n) - 1] ** (n // abs(n)) for n in letters), start=theirs.one())


def test_integers(sage):
    a, huge = FREE("a"), sage.Integer(10) ** 30
    assert (a**huge).length == huge and a**-huge == ~(a**10**30)
    assert FREE([sage.Integer(1), sage.Integer(-2)]) == FREE("aB")
    assert FREE.map("tv(a,b)") ** huge == FREE.map("tv(a,b)^(10^30)")
    assert Surface("braid:2")("s1") ** huge == Surface("braid:2")("s1^(10^30)")


def test_the_first_example_through_the_preparser(sage, first_example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scope = {"Integer": sage.Integer}
    exec(sage.preparse(first_example), scope)
    assert scope["x"] * scope["w"] / scope["x"] == scope["d"] * scope["w"] / scope["d"]


def test_ctrl_c_passes_through_sages_handler(sage):
    word, found = FREE("(ab)^(10^30)"), []
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
        found.extend(map(word.occurrences, ["ab"], [10**30]))
    assert not found and word.count("ab") == 10**30


def test_graphs(sage):
    path = sage.Graph([(2, 3), (1, 2), (0, 1)])
    assert Group(path) == Group(path.complement(), complement=True) == Group("path:4")
    assert Group(sage.Graph([("x", "y")])).commuting in ([("x", "y")], [("y", "x")])


@pytest.mark.parametrize("names", [3, "c, a, b"])
def test_free_groups(sage, rng, names):
    theirs, group = sage.FreeGroup(names), Group("free:3")
    generators = sorted(theirs.gens(), key=str)
    assert Group(theirs).names == theirs.variable_names()
    for letters in (Plain(group).random(rng, 30) for _ in range(20)):
        word = product(theirs, generators, letters)
        assert group(word) == group(letters) and group(letters).to_sage(theirs) == word
        assert group(letters).evaluate(generators) == word
        assert list(group(letters).to_sage().Tietze()) == group(letters).tietze()


@pytest.mark.parametrize("vertices", [range(5), "dbeac", [10, 3, 7, 200, 64], range(12)])
def test_graph_groups(sage, rng, vertices):
    graph = sage.Graph([list(vertices), list(itertools.pairwise(vertices))])
    theirs = sage.RightAngledArtinGroup(graph)
    same, by_graph = Group(theirs), Group(graph, complement=True)
    for x in theirs.gens():
        for y in theirs.gens():
            assert same(x).commutes_with(y) == by_graph(x).commutes_with(y) == (x * y == y * x)
    for letters in (Plain(same).random(rng, 20) for _ in range(20)):
        word = product(theirs, theirs.gens(), letters)
        assert same(word) == same(letters) and same(word).length == len(word.Tietze())
        assert same(word).to_sage(theirs) == by_graph(word).to_sage(theirs) == word
    with pytest.raises(ValueError, match="complement=True"):
        Group(graph)(theirs.gen(0))


def test_braids(sage):
    theirs, braids = sage.BraidGroup(4), Surface("braid:4")
    assert braids(theirs([1, -2, 3])) == braids("s1 s2^-1 s3")
    assert braids("twist(x2 x3 x4) S1").to_sage() == theirs([2, 3] * 3 + [-1])
    with pytest.raises(ValueError, match="4 strands"):
        Surface("braid:5")(theirs([1]))
    with pytest.raises(TypeError):
        Group("free:3")(theirs([1]))


def test_evaluation(sage):
    p, q = sage.SymmetricGroup(7).gens()
    word = FREE("(aB)^(10^30) b")
    assert word.evaluate([p, q]) == (p / q) ** (10**30 % (p / q).order()) * q
    shear = sage.matrix([[1, 1], [0, 1]])
    assert word.evaluate([shear**2, shear]) == sage.matrix([[1, 10**30 + 1], [0, 1]])


def test_the_tools_statements_are_loaded_and_pasted(sage, tool, tmp_path):
    program, file = "({a -> ab, b -> a} inv(b) tv(b,a)^3)^6", tmp_path / "answer.py"
    tool("aut-apply", "--images", "-g", "free:2", "-a", program, "--format", "python", "-o", file)
    expected = [image.to_sage() for image in FREE.map(program).images]
    for is_pasted in (False, True):
        scope = {"FreeGroup": sage.FreeGroup, "Integer": sage.Integer}
        exec(sage.preparse("F.<a,b> = FreeGroup()"), scope)
        if is_pasted:
            exec(sage.preparse(file.read_text()), scope)
        else:
            sage.load(str(file), scope)
        assert scope["words"] == expected
