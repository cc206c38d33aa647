"""Files that are traded with the tools."""

import resource

import pytest

import raag_slp
from raag_slp import Element, Group, Map, MappingClass, Subgroup, Surface, dumps, load, loads

FREE, PATH = Group("free:2"), Group("path:4")


@pytest.mark.parametrize("form", ["binary", "json", "text"])
def test_every_value_comes_back_through_a_tool(tool, tmp_path, form):
    closed, file = Surface("closed:2"), tmp_path / "value"
    for value, kind, home in [
        (PATH("a c") ** 10**30, Element, None),
        ([PATH("a"), PATH("d b")], list, None),
        (FREE.map("{a -> ab, b -> a}") ** 200, Map, None),
        (FREE.subgroup(["a^2", "bab"]), Subgroup, None),
        (closed("(a1 B1 c1)^50"), MappingClass, closed),
    ]:
        raag_slp.save(value, file, format=form)
        assert load(file, kind, group=home) == value
        assert loads(tool("slp-cat", "--format", form, file), kind, group=home) == value
        if kind is not list:
            value.save(file, format=form)
            assert file.read_bytes() == dumps(value, format=form)


def test_the_tools_give_the_same_answers(tool, tmp_path):
    f = FREE.map("{a -> ab, b -> a}") ** 1000
    f.save(tmp_path / "f.slp")
    tool("aut-eq", tmp_path / "f.slp", "-a", "{a -> ab, b -> a}^1000")
    assert loads(tool("aut-apply", "-f", tmp_path / "f.slp", "-e", "aB")) == f("aB")
    assert loads(tool("aut-apply", "--images", "-g", "path:4", "-a", "tv(a,c)")) == PATH.map(
        "tv(a,c)"
    )
    word = PATH("d (ac)^1000 b D")
    assert loads(tool("slp-core", stdin=dumps(word))) == word.core()[1]
    shortlex = tool("slp-reduce", "--shortlex", stdin=dumps(word))
    assert loads(tool("slp-cut", "--range", "3:9", stdin=shortlex)) == word.subword(2, 9)
    assert tool("aut-gens", "-g", "path:4").decode().splitlines() == list(
        PATH.automorphism_generators()
    )


def test_messages_are_those_of_the_tools(tool, tmp_path):
    file = tmp_path / "bad"
    file.write_text("group free:2\na b\na (x\n")
    with pytest.raises(ValueError, match="bad:3") as caught:
        load(file, list)
    assert str(caught.value) in tool("slp-reduce", file, code=2)


def test_programs_and_streams(tool, tmp_path):
    assert loads("group braid:3\ns1 s2") == Surface("braid:3")([1, 2])
    assert loads("tv(a,b) inv(b)", group=FREE, left_first=True) == FREE.map("inv(b) tv(a,b)")
    assert loads(dumps(PATH("a")), Group) == PATH
    file = tmp_path / "stream"
    file.write_bytes(tool("aut-gens", "-g", "path:4", "--random", "9", "--count", "3"))
    assert [type(value) for value in raag_slp.load_all(file)] == [Map] * 3
    with pytest.raises(ValueError, match="load_all"):
        load(file)


def test_a_subgroup_keeps_the_names_of_its_generators():
    subgroup = loads(dumps(loads("group free:2\nu: aa\nv: b", Subgroup)), Subgroup)
    assert subgroup.spell("aab").syllables() == [("u", 1), ("v", 1)]


def test_statements_for_python():
    scope = dict(zip(PATH.names, PATH.generators, strict=True))
    word = PATH.map("(tv(a,c) pc(b,d) sym(a d, b c))^40")("a")
    exec(dumps(word, format="python"), scope)
    assert scope["words"] == [word]


def test_bad_files_are_refused(tmp_path):
    data = dumps(FREE("(ab)^100 a"))
    for end in range(len(data)):
        with pytest.raises(ValueError):
            loads(data[:end])
    with pytest.raises(ValueError, match="group"):
        loads(data, group=PATH)
    with pytest.raises(FileNotFoundError):
        load(tmp_path / "absent")
    with pytest.raises(TypeError, match="no keyword"):
        loads(data, complemnt=True)


def test_a_file_is_replaced_whole_or_not_at_all(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    FREE("a").save(file)
    link.symlink_to(file)
    file.chmod(0o640)
    FREE("b").save(link)
    assert link.is_symlink() and file.stat().st_mode & 0o777 == 0o640
    with pytest.raises(ValueError, match="format"):
        FREE("a").save(file, format="yaml")

    # Python ignores the signal for a file that is too large, so the write fails.
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (8, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            FREE("a").save(file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert load(file) == FREE("b") and sorted(tmp_path.iterdir()) == [file, link]
