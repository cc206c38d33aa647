"""Makes random Hurwitz moves on a row of Dehn twists, for the benchmark.

    time_hurwitz.py MOVES SEED

It prints the seconds of processor time that they take: first as they are, and then with each
result rebuilt from its images, which forgets how it was made.
"""

import random
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any


def hurwitz(surface: Any, moves: int, seed: int, keep: Callable[[Any], Any]) -> float:
    rng, start = random.Random(seed), time.process_time()
    row = [surface(name) for name in ["a1", "b1", "c1", "b2", "a2"] * 6]
    for _ in range(moves):
        at = rng.randrange(len(row) - 1)
        x, y = row[at : at + 2]
        row[at : at + 2] = (keep(x * y / x), x) if rng.random() < 0.5 else (y, keep(~y * x * y))
    return time.process_time() - start


def main(moves: str, seed: str) -> None:
    surface = import_module("raag_slp").Surface("punctured:2")

    def rebuilt(value: Any) -> Any:
        return surface(surface.group.map(list(value.action.images)))

    keeps: list[Callable[[Any], Any]] = [lambda value: value, rebuilt]
    print(*(hurwitz(surface, int(moves), int(seed), keep) for keep in keeps))


if __name__ == "__main__":
    main(*sys.argv[1:])
