"""Conjugacy, against Sage and flipper. A word and its reverse have one dilatation."""

import random
from collections import Counter

import pytest

from programs import TOOLS, ask, attempt, tool


def are_conjugate(*arguments: str, stdin: str = "") -> bool:
    result = attempt(TOOLS / "aut-conj", "-q", "--format", "text", *arguments, stdin=stdin)
    assert result.returncode in (0, 1), (arguments, result.stderr)
    return result.returncode == 0


@pytest.mark.parametrize("strands", [3, 4, 5, 6])
def test_braids_of_every_type_against_sage(rng: random.Random, strands: int) -> None:
    def word(length: int, width: int = strands) -> list[int]:
        return [rng.choice((1, -1)) * rng.randrange(1, width) for _ in range(length)]

    pairs: list[tuple[int, list[int], list[int]]] = []
    for case in range(120):
        # Powers of the two rotations, words that leave a strand alone, and any words.
        turn, short_turn = [*range(1, strands)], [1, *range(1, strands)]
        f = [word(rng.randint(6, 16)), word(rng.randint(2, 12), strands - 1), turn * strands][
            case % 4 % 3
        ]
        g = f[::-1] if case % 5 else rng.sample(f, len(f))
        if case % 7 == 0:
            g = [*f, *[1] * rng.randint(1, 3), *[-2] * rng.randint(1, 3)]
        if case % 4 == 2:
            f = rng.choice((turn, short_turn)) * rng.randint(1, strands)
            g = rng.choice((f[::-1], rng.sample(f, len(f)), f + turn))
        by = word(5)
        pairs.append((strands, f, by + g + [-x for x in reversed(by)]))
    theirs = ask("sage", "ask_conjugate.py", "sage", "3", questions=pairs)
    group, counts = f"braid:{strands}", Counter[tuple[str, bool]]()
    kinds = tool("aut-type", "-g", group, "--each-line", stdin="\n".join(str(p[1]) for p in pairs))
    for (_, f, g), (_, verdict), kind in zip(pairs, theirs, kinds.split(), strict=True):
        ours = are_conjugate("-g", group, "-a", str(f), "-a", str(g))
        assert verdict in (None, ours), (f, g)
        counts[kind, ours] += verdict is not None
    assert all(counts[kind, verdict] for kind in set(kinds.split()) for verdict in (True, False))
    assert len(counts) == 6 and sum(counts.values()) > 100, counts


def test_pseudo_anosov_classes_and_their_actions_against_flipper(rng: random.Random) -> None:
    """Actions are conjugate in Out if the classes are, or one is to the other's mirror image."""
    flags = ["-g", "punctured:2", "--letters"]
    # Their curves form a chain, so a mirror of the surface keeps them all.
    words = ["".join(rng.choices("abcdABCD", k=rng.randint(6, 11))) for _ in range(70)]
    kinds = tool("aut-type", *flags, "--each-line", stdin="\n".join(words)).split()
    words = [word for word, kind in zip(words, kinds, strict=True) if kind == "pseudo-anosov"]
    questions = [
        [2, word, other] for word in words for other in (word[::-1], word[::-1].swapcase())
    ]
    theirs = [v for _, v in ask("flipper", "ask_conjugate.py", "flipper", "3", questions=questions)]
    classes, actions = Counter[bool](), Counter[bool]()
    for word, direct, mirrored in zip(words, theirs[::2], theirs[1::2], strict=True):
        if direct is None or mirrored is None:
            continue
        assert are_conjugate(*flags, "-a", word, "-a", word[::-1]) == direct, word
        assert are_conjugate(*flags, "-a", word, "-a", word[::-1].swapcase()) == mirrored, word
        saved = tool(
            "aut-apply", *flags, "--images", "--each-line", "-f", "-", stdin=f"{word}\n{word[::-1]}"
        )
        free = tool("slp-cat", "--forget-surface", stdin=saved)
        assert are_conjugate(stdin=free) == (direct or mirrored), word
        classes.update((direct, mirrored))
        actions[direct or mirrored] += 1
    assert min(classes[True], classes[False]) >= 3 and min(actions[True], actions[False]) >= 1
