"""Asks whether pairs are conjugate. It runs in the environment of the program that is asked.

    ask_conjugate.py sage|flipper|raag_slp SECONDS

Each line of the input is a JSON list: the strands and two lists of crossings, or for flipper the
genus and two words in its letters. Each line of the output is a JSON list of the processor seconds
and the verdict, which is null if it is not known within the given seconds. The time includes making
the two values, and for a yes finding the conjugator, where the program does that.
"""

import json
import signal
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

from ask import give_up


def sage(strands: int, f: list[int], g: list[int]) -> Callable[[], bool]:
    group = import_module("sage.groups.braid").BraidGroup(strands)
    return lambda: group(f).conjugating_braid(group(g)) is not None


def flipper(genus: int, f: str, g: str) -> Callable[[], bool]:
    surface = import_module("flipper").load(f"S_{genus}_1")
    return lambda: bool(surface.mapping_class(f).is_conjugate_to(surface.mapping_class(g)))


def raag_slp(strands: int, f: list[int], g: list[int]) -> Callable[[], bool]:
    disc = import_module("raag_slp").Surface(f"braid:{strands}")
    return lambda: disc(f).conjugator(disc(g)) is not None


def main(program: str, seconds: str) -> None:
    if program == "sage":
        # Sage makes the alarm a KeyboardInterrupt, and sees it in compiled code too.
        import_module("sage.all__sagemath_groups")
    else:
        signal.signal(signal.SIGALRM, give_up)
    peers: dict[str, Callable[[Any, Any, Any], Callable[[], bool]]]
    peers = {"sage": sage, "flipper": flipper, "raag_slp": raag_slp}
    for line in sys.stdin:
        question, start = peers[program](*json.loads(line)), time.process_time()
        try:
            signal.setitimer(signal.ITIMER_REAL, float(seconds))
            verdict: bool | None = question()
        except (Exception, KeyboardInterrupt):
            verdict = None
        signal.setitimer(signal.ITIMER_REAL, 0)
        print(json.dumps([time.process_time() - start, verdict]), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
