"""Stretch factors and types, against flipper, Sage and train_track.

flipper does not import beside Sage, so each has its own environment, which `.ci/run` makes.
"""

import json
import os
import random

import pytest
from database_knotinfo import link_list

from programs import ask, tool

# CROSSINGS=13 compares all of KnotInfo, which takes Sage some minutes.
CROSSINGS = int(os.environ.get("CROSSINGS", "10"))


def ours(name: str, group: str, maps: list[str], *flags: str) -> list[str]:
    return tool(name, "-g", group, "--each-line", *flags, stdin="\n".join(maps)).splitlines()


def test_every_dilatation_in_the_censuses_of_flipper() -> None:
    rows, compared = ask("flipper", "ask.py", "census", questions=[]), 0
    for surface in {row[0] for row in rows}:
        own = [row for row in rows if row[0] == surface]
        found = ours("aut-growth", surface, [row[1] for row in own], "--letters")
        assert [float(x) for x in found] == pytest.approx([row[2] for row in own], rel=1e-10)
        compared += len(own)
    assert compared > 1000 and "S_1_2" in {row[0] for row in rows}


@pytest.mark.parametrize(("genus", "letters"), [(1, "ab"), (2, "abcdef")])
def test_types_agree_with_flipper(rng: random.Random, genus: int, letters: str) -> None:
    words = [
        "".join(rng.choices(letters + letters.upper(), k=rng.randint(2, 12))) for _ in range(60)
    ]
    theirs = ask("flipper", "ask.py", "flipper", "5", questions=[[genus, word] for word in words])
    kinds = ours("aut-type", f"punctured:{genus}", words, "--letters")
    factors = ours("aut-growth", f"punctured:{genus}", words, "--letters")
    for (_, kind, factor), *own in zip(theirs, kinds, factors, words, strict=True):
        assert kind in (None, own[0]), own
        assert factor is None or float(own[1]) == pytest.approx(factor, rel=1e-10), own
    assert {"reducible", "pseudo-anosov"} <= {kind for _, kind, _ in theirs}


@pytest.mark.parametrize("surface", ["S_1_1", "S_1_2", "S_2_1", "S_3_1", "SB_4", "SB_5", "SB_6"])
def test_strata_agree_with_flipper(rng: random.Random, surface: str) -> None:
    """flipper's SB_n is a sphere, whose half twists have curver's names."""
    letters = {"S_1_1": "ab", "S_1_2": "abcx", "S_2_1": "abcdef", "S_3_1": "abcdefgh"}.get(surface)
    names = list(letters or (f"s_{i}" for i in range(int(surface[-1]))))
    names += [name.upper() for name in names]
    words = [
        ("" if letters else ".").join(rng.choices(names, k=rng.randint(2, len(names) + 6)))
        for _ in range(30)
    ]
    theirs = ask("flipper", "ask.py", "strata", "3", questions=[[surface, word] for word in words])
    group, flag = (surface, "--letters") if letters else (f"S_0_{surface[-1]}", "--from-zero")
    flags = ["-g", group, flag, "--each-line", "--details"]
    lines = tool("aut-type", *flags, stdin="\n".join(words), form="json").splitlines()
    for (_, kind, stratum), own, word in zip(theirs, map(json.loads, lines), words, strict=True):
        assert kind in (None, own["type"]), word
        if stratum:
            assert [own["punctures"], own["interior"], own["orientable"]] == stratum, word
    assert {"reducible", "pseudo-anosov"} <= {kind for _, kind, _ in theirs}


def test_types_of_cabled_braids_agree_with_sage(rng: random.Random) -> None:
    """Three tubes of two strands are braided. One more crossing may join two of them."""
    braids = []
    for _ in range(40):
        tubes = rng.choices([2, 4, -2, -4], k=rng.randint(1, 4))
        braid = [x for i in tubes for x in (i, i - 1, i + 1, i)]
        braids.append(braid + rng.choices([1, -1, 2, -2, 3, -4, 5], k=rng.randint(0, 3)))
    theirs = [
        kind
        for _, kind, _ in ask("sage", "ask.py", "sage", "2", questions=[[6, b] for b in braids])
    ]
    kinds = ours("aut-type", "braid:6", [str(braid) for braid in braids])
    for braid, own, kind in zip(braids, kinds, theirs, strict=True):
        assert kind in (None, own), braid
    assert theirs.count("reducible") >= 10 and "pseudo-anosov" in theirs


def test_types_of_the_braids_of_knotinfo_agree_with_sage() -> None:
    knots = [knot for knot in link_list()[2:] if int(knot["crossing_number"]) <= CROSSINGS]
    cells = [json.loads(knot["braid_notation"]) for knot in knots if knot["braid_notation"]]
    braids = [cell[0] if isinstance(cell[0], list) else cell for cell in cells]
    questions = [[max(map(abs, braid)) + 1, braid] for braid in braids]
    theirs = [kind for _, kind, _ in ask("sage", "ask.py", "sage", "2", questions=questions)]
    kinds = ours("aut-type", "braid", [str(braid) for braid in braids])
    assert [
        b for b, own, kind in zip(braids, kinds, theirs, strict=True) if kind not in (None, own)
    ] == []
    assert theirs.count(None) < len(braids) / 10 and {"periodic", "pseudo-anosov"} <= set(theirs)


def test_types_of_braids_that_keep_a_curve_agree_with_sage(rng: random.Random) -> None:
    """Each leaves out the third crossing, and is then conjugated."""
    braids = []
    for _ in range(30):
        inner = rng.choices([1, -1, 2, -2, 4], k=rng.randint(1, 5))
        outer = rng.choices([2, 3, 4, -3], k=rng.randint(0, 2))
        braids.append([*outer, *inner, 4, *(-crossing for crossing in reversed(outer))])
    theirs = [
        kind
        for _, kind, _ in ask("sage", "ask.py", "sage", "2", questions=[[5, b] for b in braids])
    ]
    kinds = ours("aut-type", "braid:5", [str(braid) for braid in braids])
    assert kinds == ["reducible"] * len(braids)
    assert set(theirs) <= {"reducible", None} and theirs.count("reducible") > 20


def random_map(rng: random.Random, rank: int, moves: int) -> str:
    letters = "abcde"[:rank]
    images = list(letters)
    for _ in range(moves):
        moved, by = rng.sample(range(rank), 2)
        factor = rng.choice([images[by], images[by][::-1].swapcase()])
        images[moved] = rng.choice([images[moved] + factor, factor + images[moved]])
    rng.shuffle(images)
    return ",".join(f"{g}->{image}" for g, image in zip(letters, images, strict=True))


@pytest.mark.parametrize("rank", [2, 3, 4])
def test_index_lists_agree_with_train_track(rng: random.Random, rank: int) -> None:
    maps = [random_map(rng, rank, rng.randint(2, rank + 3)) for _ in range(60)]
    theirs = ask("sage", "ask.py", "indices", "2", questions=[[rank, images] for images in maps])
    flags, braced = ["-g", f"free:{rank}", "--each-line", "--details"], [f"{{{m}}}" for m in maps]
    lines = tool("aut-type", *flags, stdin="\n".join(braced), form="json").splitlines()
    for (_, _, found), own, images in zip(theirs, map(json.loads, lines), maps, strict=True):
        assert found is None or [own["indices"], own["atoroidal"]] == found, images
    assert sum(found is not None for _, _, found in theirs) > 10


def test_full_irreducibility_agrees_with_train_track(rng: random.Random) -> None:
    maps = [random_map(rng, 3, rng.randint(3, 7)) for _ in range(60)]
    theirs = ask("sage", "ask.py", "train_track", "3", questions=[[3, images] for images in maps])
    braced = [f"{{{images}}}" for images in maps]
    kinds, factors = (ours(name, "free:3", braced) for name in ("aut-type", "aut-growth"))
    for (_, kind, factor), *own in zip(theirs, kinds, factors, maps, strict=True):
        assert kind in (None, own[0].replace("periodic", "not-fully-irreducible")), own
        assert factor is None or float(own[1]) == pytest.approx(factor, rel=1e-10), own
    assert sum(factor is not None for _, _, factor in theirs) > 15
