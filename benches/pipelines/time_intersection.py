"""Prints the seconds that curver takes over an intersection number, and then that number.

    time_intersection.py PROGRAM PROGRAM

Each file is as for time_curver.py. The curves are the images of a1 and of b1 under the two.
"""

import sys
import time
from pathlib import Path

import curver
from time_curver import curver_name


def main(*programs: str) -> None:
    texts = [Path(program).read_text().splitlines() for program in programs]
    surface = curver.load(int(texts[0][0].partition(":")[2]), 1)
    words = [[curver_name(factor) for factor in text[1:-1]] for text in texts]
    start = time.perf_counter()
    u, v = (surface(w)(surface.curves[c]) for w, c in zip(words, ("a_0", "b_0"), strict=True))
    number = u.intersection(v)
    sys.set_int_max_str_digits(0)
    print(time.perf_counter() - start, number)


if __name__ == "__main__":
    main(*sys.argv[1:])
