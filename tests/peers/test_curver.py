"""curver and the tools decide equality and order on once-punctured surfaces, and must agree.

The tools read curver's own spelling of each word, under --from-zero.
"""

import math
import random
from typing import Any

import curver
import pytest

from programs import TOOLS, attempt, run, tool

CASES = 340
Word = list[str]


def inverse(word: Word) -> Word:
    return [name.swapcase() for name in reversed(word)]


def chain(genus: int) -> Word:
    """Twists that each meet the next once, and no other."""
    middle = [f"{x}_{i}" for i in range(genus) for x in "bc"]
    return ["a_0", *middle[:-1], f"a_{genus - 1}"]


def any_word(rng: random.Random, surface: Any, most: int) -> Word:
    return rng.choices(sorted(surface.mapping_classes), k=rng.randint(1, most))


def relator(rng: random.Random, surface: Any, genus: int) -> Word:
    """A braid relation, a commutation, or a relation of a chain."""
    kind = rng.random()
    if kind < 0.1:
        return chain(genus)[:-1] * (4 * genus + 2)
    if kind < 0.3 and genus > 1:
        return chain(genus)[:3] * 4 + ["A_1", "D_1"]
    a, b = rng.sample(sorted(surface.curves), 2)
    if surface.curves[a].intersection(surface.curves[b]):
        return [a, b, a, *inverse([b, a, b])]
    return [a, b, *inverse([b, a])]


def periodic(rng: random.Random, genus: int) -> Word:
    odd = chain(genus)
    return rng.choice((odd[:-1], odd[:1] + odd[:-1], odd, odd + odd[::-1])) * rng.randint(1, 3)


def disguised(rng: random.Random, surface: Any, genus: int, word: Word) -> Word:
    cut, by = rng.randint(0, len(word)), any_word(rng, surface, 4)
    return word[:cut] + by + relator(rng, surface, genus) + inverse(by) + word[cut:]


@pytest.mark.parametrize("genus", [1, 2, 3])
def test_orders(rng: random.Random, genus: int) -> None:
    surface, words = curver.load(genus, 1), []
    for case in range(CASES):
        by = any_word(rng, surface, 5)
        nearly = periodic(rng, genus) + any_word(rng, surface, 1)
        middle = ([], periodic(rng, genus), nearly, any_word(rng, surface, 8))[case % 4]
        words.append(".".join(disguised(rng, surface, genus, by + middle + inverse(by))))
    programs = "".join(f"group punctured:{genus}\n{word}\n" for word in words)
    ours = tool("aut-order", "--from-zero", "-f", "-", stdin=programs).split()
    assert ours == [str(surface(word).order() or "infinite") for word in words]
    assert ours.count("1") >= CASES // 4 and ours.count("infinite") >= CASES // 10
    assert len(ours) - ours.count("1") - ours.count("infinite") >= CASES // 6


@pytest.mark.parametrize("genus", [1, 2, 3])
def test_equality(rng: random.Random, genus: int) -> None:
    surface, answers = curver.load(genus, 1), []
    for case in range(CASES):
        u = any_word(rng, surface, 8)
        v = disguised(rng, surface, genus, rng.sample(u, len(u)) if case % 2 else u)
        # Both of the forms in which curver writes a word.
        words = ("-a", ".".join(u), "-a", str(v))
        result = attempt(TOOLS / "aut-eq", "-q", "--from-zero", "-g", f"punctured:{genus}", *words)
        answers.append(surface(u) == surface(v))
        assert (result.returncode, result.stderr) == (0 if answers[-1] else 1, ""), words
    assert min(answers.count(True), answers.count(False)) >= CASES // 10


def test_a_power_after_dots_is_refused() -> None:
    surface = curver.load(1, 1)
    assert surface("a_0.b_0^3") == surface("(a_0.b_0)^3")
    result = attempt(TOOLS / "aut-order", "--from-zero", "-g", "punctured:1", "-a", "a_0.b_0^3")
    assert result.returncode == 2 and "ambiguous" in result.stderr


@pytest.mark.parametrize(("genus", "punctures"), [(0, 5), (1, 3), (2, 2), (2, 3), (3, 2)])
def test_twists_between_punctures_are_those_of_curver(
    rng: random.Random, genus: int, punctures: int
) -> None:
    """A long word in all of them stretches a curve by its dilatation, after a few turns."""
    surface, group = curver.load(genus, punctures), f"surface:{genus},{punctures}"
    for _ in range(4):
        word = ".".join(rng.choices(sorted(surface.mapping_classes), k=150))
        mapping_class, sizes = surface(word), []
        curves = surface.triangulation.as_lamination()
        for _ in range(12):
            curves = mapping_class(curves)
            sizes.append(math.log(curves.weight()))
        found = tool("aut-growth", "--log", "--from-zero", "-g", group, "-a", word)
        assert float(found) == pytest.approx(sizes[-1] - sizes[-2], rel=1e-6), word


@pytest.mark.parametrize(("genus", "punctures"), [(0, 5), (1, 1), (1, 3), (2, 1), (2, 3), (3, 2)])
def test_intersection_numbers(rng: random.Random, genus: int, punctures: int) -> None:
    surface, group = curver.load(genus, punctures), f"surface:{genus},{punctures}"
    curves = {"x1": "a_0", "y1": "b_0"} if genus else {"x1 x2": "s_0", "x2 x3": "s_1"}
    numbers = []
    for _ in range(40):
        ours, theirs = [], []
        for _ in "uv":
            word, moves = rng.choice(list(curves)), ".".join(any_word(rng, surface, 40))
            ours.append(tool("aut-apply", "--from-zero", "-g", group, "-a", moves, "-e", word))
            name = curves[word]
            curve = surface.curves[name] if genus else surface.arcs[name].boundary()
            theirs.append(surface(moves)(curve))
        both = run("bash", "-c", '"$0" <(echo "$1") <(echo "$2")', TOOLS / "curve-intersect", *ours)
        numbers.append(int(both))
        assert numbers[-1] == theirs[0].intersection(theirs[1]), ours
    assert sum(number > 1 for number in numbers) >= 10
