"""Times the tools and Python's methods on three kinds of input that are not compressed.

    time_everything.py TOOLS LETTERS [FILTER]

It works in the current folder, and prints Markdown rows, the worst ratio first. A row is set beside
GAP where GAP has the question, and else beside our reading of the input.
"""

import itertools
import random
import resource
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

Letters = list[int]
SECONDS = 10

# For each tool: its command, the words of one question, and the question in GAP. The words u and x
# are random, w is u again, s is u twice, and p is a piece of u. One word conjugates u to v or y,
# and x to z. The word c is a conjugate of a letter, and those in brackets are images under a map.
TOOLS = [
    ("slp-cat", "u", ""),
    ("slp-cat --format text", "u", ""),
    ("slp-cat --format json", "u", ""),
    ("slp-cat --expand", "u", ""),
    ("slp-info", "u", ""),
    ("slp-info --length", "u", "Length(u)"),
    ("slp-info --sums", "u", "ExponentSums(u)"),
    ("slp-cut --range 2:5", "u", "Subword(u, 2, 5)"),
    ("slp-cut --keep A", "u", ""),
    ("slp-dot --graph", "u", ""),
    ("slp-reduce", "u", "u"),
    ("slp-reduce --shortlex", "u", "u"),
    ("slp-core", "v", "CyclicallyReducedWord(v)"),
    ("slp-cone", "c", "CyclicallyReducedWord(c)"),
    ("slp-eq", "uw", "u = w"),
    ("slp-eq --as string", "uw", "u = w"),
    ("slp-uniq", "uw", "Set([u, w])"),
    ("slp-uniq --conjugacy", "uv", "IsConjugate(F, u, v)"),
    ("slp-conj", "uv", "RepresentativeAction(F, v, u)"),
    ("slp-conj --tuples", "uxyz", ""),
    ("slp-root", "s", "Centralizer(F, s)"),
    ("slp-centraliser", "s", "Centralizer(F, s)"),
    ("trace-inf", "uw", ""),
    ("trace-sup", "uw", ""),
    ("trace-match", "pu", "PositionWord(u, p, 1)"),
    ("trace-match --count", "pu", ""),
    ("aut-apply -a MOVE", "u", "MappedWord(u, [F.1, F.2], [F.1 * F.2, F.2])"),
    ("out-inner", "[ij]", ""),
    ("aut-eq", "[ij]", "[i, j] = [F.1, F.2]"),
    ("aut-order --outer", "[ij]", ""),
    ("aut-inverse", "[ij]", "GroupHomomorphismByImages(F, F, [i, j], [F.1, F.2])"),
    ("aut-growth", "[ij]", ""),
    ("aut-gens --random 20", "u", ""),
    # Words in capitals are braids, with a crossing for each letter. C is a simple curve.
    ("aut-eq --classes", "UW", ""),
    ("aut-order --outer", "U", ""),
    ("aut-type", "U", ""),
    ("aut-growth", "U", ""),
    ("aut-conj --classes", "UV", ""),
    ("aut-apply --crossings -f", "U", ""),
    ("curve-intersect", "CC", ""),
]
FREE_TOOLS = [
    ("aut-type", "[ij]", ""),
    ("slp-minimise", "u", ""),
    ("slp-minimise --primitive", "u", ""),
    ("sub-basis --rank", "ux", "Rank(Group(u, x))"),
    ("sub-member --decide -s a^2 -s b -s a*b*a", "s", "s in H"),
]

# The same for Python. The lists of letters have capital names, f is a short map, S is a disc, and C
# is a curve on it.
METHODS = [
    ("G(U)", "AssocWordByLetterRep(FamilyObj(u), U)"),
    ("G(text)", ""),
    ("u * x", "u * x"),
    ("u / x", "u / x"),
    ("u ** 3", "u ^ 3"),
    ("u.inverse()", "u ^ -1"),
    ("u == w", "u = w"),
    ("u < v", "u < v"),
    ("hash(u)", ""),
    ("str(u)", ""),
    ("pickle.loads(pickle.dumps(u))", ""),
    ("u.length", "Length(u)"),
    ("u.is_identity()", "IsOne(u)"),
    ("u.letter_counts()", ""),
    ("u.exponent_sums()", "ExponentSums(u)"),
    ("v.core()", "CyclicallyReducedWord(v)"),
    ("c.cone()", "CyclicallyReducedWord(c)"),
    ("u.conjugator(v)", "RepresentativeAction(F, v, u)"),
    ("u.commutes_with(x)", "u * x = x * u"),
    ("s.root()", "Centralizer(F, s)"),
    ("s.centraliser()", "Centralizer(F, s)"),
    ("u.common_prefix(w)", ""),
    ("u.common_extension(w)", ""),
    ("u.find(p)", "PositionWord(u, p, 1)"),
    ("u.count(p)", ""),
    ("u.occurrences(p, 5)", ""),
    ("u.subword(1, 4)", "Subword(u, 2, 4)"),
    ("u.project(G.names[:1])", ""),
    ("u.tietze()", "ShallowCopy(LetterRepAssocWord(u))"),
    ("u.syllables()", "ExtRepOfObj(u)"),
    ("u.evaluate([1] * G.rank, check=False)", ""),
    ("list(G.distinct([u, w]))", "Set([u, w])"),
    ("G.conjugator([u, x], [y, z])", ""),
    ("G.centraliser([u, x])", ""),
    ("f(u)", "MappedWord(u, [F.1, F.2], [F.1 * F.2, F.2])"),
    ("G.inner(u).images", "[F.1 ^ u, F.2 ^ u]"),
    ("(G.inner(u) * f).inverse().images", ""),
    ("(G.inner(u) * f).outer_equals(f)", ""),
    ("(G.inner(u) * f).inner_conjugator()", ""),
    ("(G.inner(u) * f).exponent_sums()", ""),
    ("G.inner(u).outer_order()", ""),
    ("G.inner(u) == G.inner(w)", ""),
    ("S(U)", ""),
    ("S(U) == S(W)", ""),
    ("S(U).classify()", ""),
    ("S(U).growth()", ""),
    ("S(U).conjugator(S(V))", ""),
    ("S(U)(C).intersection(C)", ""),
]
FREE_METHODS = [
    ("u.is_primitive()", ""),
    ("G.minimise([u])", ""),
    ("G.subgroup([u, x]).rank", "Rank(Group(u, x))"),
    ("s in H", "s in H"),
    ("H.spell(s)", ""),
    ("(G.inner(u) * f).growth()", ""),
    ("(G.inner(u) * f).classify()", ""),
]


def inverse(word: Letters) -> Letters:
    return [-letter for letter in reversed(word)]


def spelled(word: Letters, name: Callable[[int], str]) -> str:
    return "*".join(name(abs(letter)) + "^-1" * (letter < 0) for letter in word)


@dataclass
class Kind:
    """A graph, and so many questions about words of so many letters."""

    name: str
    rank: int
    edges: list[tuple[int, int]]
    questions: int
    letters: int

    def __post_init__(self) -> None:
        self.rng = random.Random(1)
        self.commuting = {*self.edges, *((b, a) for a, b in self.edges)}
        self.names = [chr(97 + g) if self.rank <= 26 else f"x{g + 1}" for g in range(self.rank)]
        relators = ", ".join(f"[{self.names[a - 1]},{self.names[b - 1]}]" for a, b in self.edges)
        self.group = f"<{', '.join(self.names)}{' | ' if relators else ''}{relators}>"
        self.disc = f"braid:{self.rank + 1}"
        self.move = f"inv({self.names[0]})" if self.edges else "tv(a,b)"
        # Short questions come round again after a thousand, which no tool remembers.
        self.words = [self.question() for _ in range(min(self.questions, 1000))]

    def reduced_word(self) -> Letters:
        word: Letters = []
        while len(word) < self.letters:
            new = self.rng.randint(1, self.rank) * self.rng.choice([1, -1])
            last = (old for old in reversed(word) if (abs(old), abs(new)) not in self.commuting)
            if next(last, 0) != -new:
                word.append(new)
        return word

    def question(self) -> dict[str, Letters]:
        u, x = self.reduced_word(), self.reduced_word()
        cut, half = self.rng.randrange(self.letters), u[: self.letters // 2]
        by = u[:cut]
        words = {"u": u, "w": u, "x": x, "v": u[cut:] + by, "s": u + u}
        words |= {"p": u[self.letters // 2 :][: 2 + self.letters // 1000]}
        words |= {"y": words["v"], "z": inverse(by) + x + by}
        words |= {"c": [*half, 1, *inverse(half)], "j": [*half, 2, *inverse(half)]}
        return words | {"i": words["c"], "h": half}

    def text(self, word: Letters) -> str:
        if self.rank <= 26:
            return "".join(chr(96 + x if x > 0 else 64 - x) for x in word)
        return spelled(word, lambda number: self.names[number - 1])

    def document(self, letters: str, words: dict[str, Letters]) -> str:
        if letters == "CC":
            curves = ([*words["h"], first, first + 1, *inverse(words["h"])] for first in (1, 2))
            return "".join(spelled(curve, "x{}".format) + "\n" for curve in curves)
        if letters.isupper():
            return f"group {self.disc}\n".join(f"{words[letter]}\n" for letter in letters.lower())
        if letters != "[ij]":
            return "".join(self.text(words[letter]) + "\n" for letter in letters)
        by = words["h"][: 2 * self.letters // self.rank]
        images = (self.text([*by, g + 1, *inverse(by)]) for g in range(self.rank))
        return f"{{{', '.join(map(' -> '.join, zip(self.names, images, strict=True)))}}}\n"

    def stream(self, letters: str) -> str:
        group = self.disc if letters.isupper() else self.group
        documents = [f"group {group}\n{self.document(letters, w)}" for w in self.words]
        return "".join(itertools.islice(itertools.cycle(documents), self.questions))


def run(command: list[str]) -> float:
    """Processor time, or infinity for a command that is stopped or gives up."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        with Path("output").open("wb") as output:
            done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, timeout=SECONDS)
    except subprocess.TimeoutExpired:
        return float("inf")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode not in (0, 1, 3):
        raise RuntimeError(f"{command}: {done.stderr[:300]!r}")
    spent = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return float("inf") if done.returncode == 3 else spent


def in_gap(kind: Kind, question: str, letters: str) -> float | None:
    """The time of the question in GAP, with the reading of the words named by `letters`."""
    if not question or kind.edges or not shutil.which("gap"):
        return None
    names = sorted(kind.words[0])
    lines = (kind.text(words[name]) for words in kind.words for name in names)
    Path("lines").write_text("\n".join(lines))
    read = "; ".join(
        f"{x} := word(lines[at + {names.index(x) + 1}])" for x in letters if x in names
    )
    held = "; ".join(f"{x} := all[at + {names.index(x) + 1}]" for x in names)
    Path("script.g").write_text(f"""LoadPackage("fga", false);; F := FreeGroup(2);;
        H := Group(F.1^2, F.2, F.1 * F.2 * F.1);; numbers := [];;
        numbers{{List("abAB", IntChar)}} := [1, 2, -1, -2];;
        word := line -> AssocWordByLetterRep(FamilyObj(F.1), numbers{{List(line, IntChar)}});;
        lines := SplitString(StringFile("lines"), "\\n");;
        all := List(lines, line -> Product(List([line], word)));;
        ask := function(at) local {", ".join(names)}, U; {held}; U := LetterRepAssocWord(u);
            {read}; return {question}; end;;
        started := NanosecondsSinceEpoch();;
        for k in [0 .. {kind.questions - 1}] do ask({len(names)} * (k mod {len(kind.words)})); od;
        Print(NanosecondsSinceEpoch() - started, "\\n"); QuitGap(0);""")
    if run(["gap", "-q", "-b", "-A", "--quitonbreak", "-o", "6g", "script.g"]) == float("inf"):
        return None
    printed = Path("output").read_text().strip()
    return max(int(printed), 1) / 1e9 if printed.isdigit() else None


Row = tuple[str, float, float | None, float]


def tools(kind: Kind, folder: Path, wanted: Callable[[str], bool]) -> Iterator[Row]:
    for command, letters, question in TOOLS + ([] if kind.edges else FREE_TOOLS):
        if wanted(command):
            Path("input").write_text(kind.stream(letters))
            given = {"A": kind.names[0], "MOVE": kind.move}
            tool, *flags = (given.get(word, word) for word in command.split())
            own = run([str(folder / tool), "-q", *flags, "input"])
            reader = ["aut-apply", "--images", "-f"] if "U" in letters else ["slp-cat"]
            floor = run([str(folder / reader[0]), "-q", *reader[1:], "input"])
            name = command + f" -g {kind.disc}" * letters.isupper()
            yield name, own, in_gap(kind, question, letters), floor


def methods(kind: Kind, wanted: Callable[[str], bool]) -> Iterator[Row]:
    package = import_module("raag_slp")
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    for method, question in METHODS + ([] if kind.edges else FREE_METHODS):
        if not wanted(method):
            continue
        group, code = package.Group(kind.group), compile(method, "method", "eval")
        shared: dict[str, Any] = {"G": group, "f": group.map(kind.move)}
        disc = package.Surface(kind.disc)
        shared |= {"pickle": import_module("pickle"), "S": disc, "C": disc.curve("x1 x2")}
        shared |= {} if kind.edges else {"H": group.subgroup(["a^2", "b", "a b a"])}
        read = disc if "S" in code.co_names else group
        names = [x for x in code.co_names if x.lower() in kind.words[0] and x not in shared]
        started = time.process_time()
        scopes = [{x: read(w[x.lower()]) for x in names} for w in kind.words]
        floor = (time.process_time() - started) * kind.questions / len(scopes)
        for scope, words in zip(scopes, kind.words, strict=True):
            scope |= shared | {letter.upper(): words[letter] for letter in "uvw"}
            scope |= {"text": kind.text(words["u"])} if "text" in code.co_names else {}
        started = time.process_time()
        signal.alarm(SECONDS)
        try:
            for scope in itertools.islice(itertools.cycle(scopes), kind.questions):
                eval(code, scope)
            own = time.process_time() - started
        except (KeyboardInterrupt, package.LimitError):
            own = float("inf")
        signal.alarm(0)
        yield method, own, in_gap(kind, question, ""), floor if floor > 1e-4 else own


def main() -> None:
    folder, letters, only = Path(sys.argv[1]), int(sys.argv[2]), "".join(sys.argv[3:])
    rng, pairs = random.Random(1), itertools.combinations(range(1, 51), 2)
    half = [pair for pair in pairs if rng.random() < 0.5]
    rows = []
    for kind in [
        Kind("a long word", 2, [], 1, letters),
        Kind("short questions", 2, [], letters // 10, 20),
        Kind("50 vertices", 50, half, 1, letters // 10),
    ]:

        def wanted(name: str, kind: Kind = kind) -> bool:
            return any(part in f"{kind.name} {name}" for part in only.split("|"))

        in_python = methods(kind, wanted) if find_spec("raag_slp") else iter([])
        for name, own, gap, floor in itertools.chain(tools(kind, folder, wanted), in_python):
            peer, other = ("GAP", gap) if gap else ("reading", floor)
            cells = f"{own * 1e3:.1f} ms | {peer} | {other * 1e3:.1f} ms | \u00d7{own / other:.2f}"
            rows.append((own / other, f"| {kind.name} | `{name}` | {cells} |"))
            print(rows[-1][1], file=sys.stderr, flush=True)
    print("\n".join(row for _, row in sorted(rows, reverse=True)))


if __name__ == "__main__":
    main()
