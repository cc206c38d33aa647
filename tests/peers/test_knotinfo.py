"""KnotInfo's tables, saved as a spreadsheet would save them."""

import csv
import io
import json
import re

import pytest
from database_knotinfo import link_list

from programs import TOOLS, attempt, tool

# The first row holds the columns' titles.
KNOTS: list[dict[str, str]] = link_list()[1:]


def saved(rows: list[tuple[str, str]], separator: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("separator", [",", "\t"])
def test_the_braid_column_goes_through_in_one_command(separator: str) -> None:
    rows = [(knot["name"], knot["braid_notation"]) for knot in KNOTS]
    flags = ["--outer", "-g", "braid", "--each-line", "--labels"]
    table = saved([("name", "braid_notation"), *rows], separator)
    result = attempt(TOOLS / "aut-order", *flags, stdin=table)
    assert result.returncode == 0, result.stderr
    assert result.stderr.count("\n") == 1 and "a name and no map" in result.stderr
    answers = [line.split("\t") for line in result.stdout.splitlines()]
    braids = [(name, json.loads(braid)) for name, braid in rows if braid]
    counts = [(name, len(braid) if isinstance(braid[0], list) else 1) for name, braid in braids]
    assert [name for name, _ in answers] == [name for name, n in counts for _ in range(n)]
    # The closure of a periodic braid is a torus knot.
    periodic = {name for name, order in answers if order != "infinite"}
    torus = {knot["name"] for knot in KNOTS if knot["geometric_type"].startswith("torus")}
    assert {"3_1", "5_1", "7_1"} <= periodic <= torus


@pytest.mark.parametrize("genus", [1, 2, 3, 4, 5])
def test_monodromies_have_the_alexander_polynomial(genus: int) -> None:
    """That of a fibred knot is the characteristic polynomial of its monodromy on homology."""
    from sympy import Matrix, Poly, Symbol

    knots = [
        knot
        for knot in KNOTS
        if knot["three_genus"] == str(genus) and re.fullmatch("[a-lA-L]+", knot["monodromy"])
    ]
    table = saved([(knot["name"], knot["monodromy"]) for knot in knots], ",")
    flags = ["-g", f"bordered:{genus}", "--letters", "--each-line", "--images", "-f", "-"]
    images = tool("aut-apply", *flags, stdin=table)
    rows = [line.split() for line in tool("slp-info", "--sums", stdin=images).splitlines()]
    assert knots and len(rows) == 2 * genus * len(knots)
    wrong = []
    for place, knot in list(enumerate(knots))[:: len(knots) // 60 + 1]:
        matrix = Matrix(rows[2 * genus * place : 2 * genus * (place + 1)])
        ours = Poly(matrix.charpoly(Symbol("t"))).all_coeffs()
        theirs = json.loads(knot["alexander_polynomial_vector"])[2:]
        if ours not in (theirs, [-c for c in theirs]):
            wrong.append(knot["name"])
    assert not wrong
