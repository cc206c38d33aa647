"""What every kind of value does: hashing, pickling, printing, and refusing bad input."""

import copy
import multiprocessing
import operator
import pickle
import pydoc
from pathlib import Path

import pytest

import raag_slp
from raag_slp import Group, LimitError, Surface

FREE, PATH, BRAIDS = Group("free:2"), Group("path:4"), Surface("braid:3")


def values(**limits):
    """Unequal values of every kind, most of them far too long to spell out."""
    free, path = Group("free:2", **limits), Group("path:4", **limits)
    closed, braids = Surface("closed:2", **limits), Surface("braid:3", **limits)
    fibonacci = free.map("{a -> ab, b -> a}") ** 300
    return [
        *(free, path, Group("free:1024", **limits), Group(["é " * 500], **limits), closed, braids),
        *(free.identity, path.identity, path("a c") ** 10**5000, path("a") ** 10**5000),
        *(free.identity_map, fibonacci, path.map("(tv(a,c) pc(b,d) tv(d,b) sym(a d, b c))^200")),
        *(free.identity_map.growth(), fibonacci.growth(), braids("s1 s2^-1").growth()),
        *(free.subgroup([]), free.subgroup([fibonacci("a"), "b^2"])),
        *(braids.curve("x1 x2"), braids("(s1 s2^-1)^300")(braids.curve("x1 x2"))),
        *(braids.identity, braids("(s1 s2^-1)^300"), closed.identity, closed("(a1 B1 c1)^200")),
    ]


def test_equal_values_have_equal_hashes_under_any_limits():
    ones, others = values(), values(max_nodes=10**8)
    for i, one in enumerate(ones):
        assert [j for j, other in enumerate(others) if one == other] == [i]
        assert [j for j, other in enumerate(others) if not one != other] == [i]  # noqa: SIM202
        assert hash(one) == hash(others[i]) and one != "a"


def test_there_is_a_value_of_every_class():
    classes = {item for item in vars(raag_slp).values() if isinstance(item, type)}
    kinds = {kind for kind in classes if not issubclass(kind, Exception)}
    assert set(map(type, values())) == kinds


def test_values_are_immutable_and_print_in_a_line():
    for value in values():
        assert 0 < len(repr(value)) < 400
        for name in ("group", "other"):
            with pytest.raises(AttributeError):
                setattr(value, name, None)


def test_pickles_and_copies():
    for value in values():
        for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
            assert type(twin) is type(value) and twin == value and hash(twin) == hash(value)


def test_a_pickle_keeps_the_limits_and_the_way_to_the_inverse():
    f = Group("<a,b,c,d | [a,b]>").map("(tv(c,a) tv(d,c) tv(c,d) pc(c,a))^200")
    assert ~pickle.loads(pickle.dumps(f)) == ~f
    word = pickle.loads(pickle.dumps(Group("free:2", max_nodes=1000)("ab")))
    with pytest.raises(LimitError):
        word**10**100000


def released_values():
    """What the fixtures hold: a value of each class that version 0.1 could pickle."""
    free, path = Group("free:2"), Group("path:4", max_nodes=10**5)
    surfaces = [Surface(name) for name in ("braid:3", "bordered:1", "punctured:2", "closed:2")]
    words = ["(s1 S2)^20", "a1 B1", "a1 b1 C1", "(a1 B1 c1)^5"]
    return [
        *(free, path, path("d (a c)^(10^30)"), free.subgroup(["a^2", "b a b"]), *surfaces),
        *(free.map("{a -> ab, b -> a}") ** 50, path.map("tv(a,c) pc(b,d) sym(a d, b c)")),
        *(surface(word) for surface, word in zip(surfaces, words, strict=True)),
    ]


@pytest.mark.parametrize("name", ["with-factors", "without-factors"])
def test_pickles_of_version_0_1_load(name):
    """The earlier builds of that version also pickled the factors of a map."""
    loaded = pickle.loads((Path(__file__).parent / "fixtures" / f"0.1-{name}.pickle").read_bytes())
    assert loaded == released_values()
    assert [~value for value in loaded[-6:]] == [~value for value in released_values()[-6:]]
    # Equality leaves out a group's limits, but its next pickle holds them.
    assert pickle.dumps(loaded[1]) == pickle.dumps(released_values()[1])


def test_a_damaged_pickle_is_refused():
    make, (group, data) = FREE("(ab)^100").__reduce__()
    with pytest.raises(ValueError, match="pickle"):
        make(group, data[:-1])


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_multiprocessing(method):
    every = values()
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.map(copy.copy, every) == every
        assert pool.map(hash, every) == list(map(hash, every))
        assert pool.apply(operator.invert, [every[-1]]) == ~every[-1]


def test_every_public_name_has_a_docstring():
    for name in set(raag_slp.__all__) - {"__version__"}:
        item = getattr(raag_slp, name)
        members = [member for key, member in vars(item).items() if not key.startswith("_")]
        assert all(pydoc.getdoc(one) for one in [item, *members]), name


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (ValueError, "unknown generator x", lambda: FREE("a x")),
        (ValueError, "lists=True", lambda: FREE("[1,-2]")),
        (ValueError, "one word, found 2", lambda: FREE("a\nb")),
        (ValueError, "no generator 0", lambda: FREE([0])),
        (ValueError, "no generator so large", lambda: FREE([10**5000])),
        (ValueError, "another group", lambda: FREE("a") * PATH("a")),
        (ValueError, "another group", lambda: FREE(PATH("a"))),
        (ValueError, "another group", lambda: FREE.identity_map(PATH("a"))),
        (ValueError, "past the end", lambda: FREE("ab").subword(1, 3)),
        (ValueError, "negative", lambda: FREE("ab").subword(-1)),
        (ValueError, "negative", lambda: FREE("ab").tietze(limit=-1)),
        (ValueError, "negative", lambda: Group("free:2", max_nodes=-1)),
        (ValueError, "listed twice", lambda: Group(["a", "a"])),
        (ValueError, "no generator 'c'", lambda: Group(["a", "b"], [("a", "c")])),
        (ValueError, "use Surface", lambda: Group("braid:3")),
        (ValueError, "not valid", lambda: PATH.map("tv(b,a)")),
        (ValueError, "commute", lambda: PATH.map({"a": "d"})),
        (ValueError, "two images", lambda: FREE.map({"a": "b", FREE("a"): "a"})),
        (ValueError, "a b is no generator", lambda: FREE.map({"ab": "b"})),
        (ValueError, "found 1", lambda: FREE.map(["a"])),
        (ValueError, "free groups only", lambda: PATH.subgroup(["a"])),
        (ValueError, "one length", lambda: FREE.conjugator(["a"], [])),
        (ValueError, "expected braid:N", lambda: Surface("free:2")),
        (ValueError, "no crossing", lambda: BRAIDS([3])),
        (ValueError, "no crossing", lambda: BRAIDS([10**30])),
        (TypeError, "found NoneType", lambda: FREE(None)),
        (TypeError, "found bytes", lambda: FREE(b"\x01")),
        (TypeError, "found str", lambda: FREE.subgroup("ab")),
        (TypeError, "found set", lambda: FREE.conjugator({"a", "b"}, ["a", "b"])),
        (TypeError, "integer", lambda: FREE([1.0])),
        (TypeError, "integer", lambda: FREE("a") ** 0.5),
        (TypeError, "unsupported", lambda: FREE("a") * FREE.identity_map),
        (TypeError, "no modulus", lambda: pow(FREE("a"), 2, 3)),
        (TypeError, "cannot create", lambda: raag_slp.Element()),
        (LimitError, "limit of 1024", lambda: Group("free:1025")),
        (LimitError, "nest deeper", lambda: FREE("(" * 10**5 + "a" + ")" * 10**5)),
        (LimitError, "moves", lambda: hash(FREE.map("{a -> ab, b -> a}") ** 10**30)),
    ],
)
def test_refusals(error, message, call):
    with pytest.raises(error, match=message):
        call()


def test_a_limit_is_no_bad_input_and_leaves_the_values_usable():
    assert not issubclass(LimitError, ValueError)
    small = Group("free:2", max_nodes=2000)
    f = small.map("{a -> ab, b -> a}")
    with pytest.raises(LimitError, match="max_nodes="):
        hash(f**10000)
    assert (f**10)("a").length == 144


def test_the_other_limits():
    with pytest.raises(LimitError, match="max_reads="):
        Group("free:2", max_reads=1).subgroup(["abab", "aab", "abb", "bab"])
    text = Group("path:4", max_work=0)("(a b d a c b)^50")
    with pytest.raises(LimitError, match="max_work="):
        text.count("a b")


def test_dropped_values_give_their_memory_back():
    group = Group(["only", "here"])
    word = group("only here") ** 10**100000
    held = group.nodes
    del word
    group.shrink()
    assert group.nodes < held / 100


def test_notation():
    a, b = FREE.generators
    assert FREE("a^b") == ~b * a * b and FREE("a^b", left_conjugation=True) == b * a / b
    assert FREE("[1,-2]", lists=True) == a / b
    gaps, f, g = "[a, b] -> [ab, b] * [a, b] -> [a, ba]", FREE.map("tv(a,b)"), FREE.map("tv(b,a)")
    with pytest.raises(ValueError, match=r"left_first=True .* right_first=True"):
        FREE.map(gaps)
    assert (FREE.map(gaps, right_first=True), FREE.map(gaps, left_first=True)) == (f * g, g * f)
    with pytest.raises(ValueError, match="one_product=True"):
        FREE.map("tv(a,b)\ntv(b,a)")
    assert FREE.map("tv(a,b)\ntv(b,a)", one_product=True) == f * g
