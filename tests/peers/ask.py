"""Asks flipper, Sage or train_track about maps. It runs in that program's own environment.

    ask.py census                        a row for each dilatation in flipper's censuses
    ask.py knotinfo                      a question for Sage for each braid of KnotInfo
    ask.py flipper|strata|sage|train_track|indices SECONDS

Each line of the input is a JSON list: the genus and a word in flipper's letters, the strands and
a list of crossings, or the rank and a map such as "a->ab,b->a". Each line of the output is a JSON
list of the processor seconds, the type and the stretch factor. What is not known within the given
seconds is null. `strata` takes flipper's name of a surface for the genus, and gives the prongs at
the punctures and elsewhere, and whether they are orientable, for the stretch factor. `indices`
gives train_track's index list there, and whether it finds no periodic Nielsen loop.
"""

import json
import signal
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

Answer = tuple[str | None, object]


def flipper(genus: int, word: str) -> Callable[[], Answer]:
    surface = import_module("flipper").load(f"S_{genus}_1")

    def answer() -> Answer:
        mapping_class = surface.mapping_class(word)
        kind = mapping_class.nielsen_thurston_type().lower()
        return kind, float(mapping_class.dilatation()) if kind == "pseudo-anosov" else None

    return answer


def strata(name: str, word: str) -> Callable[[], Answer]:
    surface = import_module("flipper").load(name)

    def answer() -> Answer:
        mapping_class = surface.mapping_class(word)
        kind = mapping_class.nielsen_thurston_type().lower()
        if kind != "pseudo-anosov":
            return kind, None
        prongs = mapping_class.stratum().items()
        lists = [sorted(k for at, k in prongs if at.filled == filled) for filled in (False, True)]
        return kind, [*lists, mapping_class.is_abelian()]

    return answer


def sage(strands: int, crossings: list[int]) -> Callable[[], Answer]:
    braid = import_module("sage.groups.braid").BraidGroup(strands)(crossings)
    return lambda: (braid.thurston_type(), None)


def train_track(_rank: int, images: str) -> Callable[[], Answer]:
    automorphism = import_module("train_track").FreeGroupAutomorphism(images)

    def answer() -> Answer:
        track = automorphism.train_track()
        if len(track._strata) > 1 or not track.is_iwip():
            return "not-fully-irreducible", None
        return "fully-irreducible", float(track.expansion_factor())

    return answer


def indices(_rank: int, images: str) -> Callable[[], Answer]:
    automorphism = import_module("train_track").FreeGroupAutomorphism(images)

    def answer() -> Answer:
        track = automorphism.train_track()
        if len(track._strata) > 1 or not track.is_iwip():
            return "not-fully-irreducible", None
        return "fully-irreducible", [sorted(track.index_list()), not track.periodic_nielsen_loops()]

    return answer


def give_up(*_: object) -> None:
    raise TimeoutError


def main(program: str, seconds: str = "0") -> None:
    if program == "census":
        for name in ("CHW", "knots"):
            table = import_module("flipper").census(name)
            for row in table[["surface", "monodromy", "dilatation"]].values.tolist():
                print(json.dumps(row))
        return
    if program == "knotinfo":
        cells = [knot["braid_notation"] for knot in import_module("database_knotinfo").link_list()]
        for cell in map(json.loads, filter(None, cells[1:])):
            braid = cell[0] if isinstance(cell[0], list) else cell
            print(json.dumps([max(map(abs, braid)) + 1, braid]))
        return
    if program in ("flipper", "strata"):
        signal.signal(signal.SIGALRM, give_up)
    else:
        # Sage makes the alarm a KeyboardInterrupt, and sees it in compiled code too.
        import_module("sage.all__sagemath_groups")
    peers: dict[str, Callable[[Any, Any], Callable[[], Answer]]]
    peers = {"flipper": flipper, "strata": strata, "sage": sage, "train_track": train_track}
    peers["indices"] = indices
    for line in sys.stdin:
        question, start = peers[program](*json.loads(line)), time.process_time()
        try:
            signal.setitimer(signal.ITIMER_REAL, float(seconds))
            answer = question()
            signal.setitimer(signal.ITIMER_REAL, 0)
        except (Exception, KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0)
            answer = None, None
        print(json.dumps([time.process_time() - start, *answer]), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
