"""The objects of networkx, SymPy and Sage. None of these is imported until it is needed."""

import itertools
import operator
import re
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from ._native import Element, Group, Surface

_NETWORKX_GRAPH = "networkx.Graph"
_SYMPY_GROUP = "sympy.combinatorics.free_groups.FreeGroup"
_SYMPY_WORD = "sympy.combinatorics.free_groups.FreeGroupElement"
_SAGE_GRAPH = "sage.graphs.generic_graph.GenericGraph"
_SAGE_ELEMENT = "sage.structure.element.Element"
_SAGE_FREE_GROUP = "sage.groups.free_group.FreeGroup_class"
_SAGE_GRAPH_GROUP = "sage.groups.raag.RightAngledArtinGroup"
_SAGE_BRAID = "sage.groups.braid.Braid"

_Pairs = Iterable[tuple[int, int]]


def _is(value: object, *classes: str) -> bool:
    """No instance of a class can exist unless its module has been imported."""
    paths = (path.rpartition(".") for path in classes)
    return any(
        isinstance(value, getattr(sys.modules.get(module), name, ())) for module, _, name in paths
    )


def several(values: Any) -> Any:
    """Refuses one word, which could be iterated too."""
    if isinstance(values, str | bytes) or _is(values, _SYMPY_WORD):
        raise TypeError(f"expected a list, found {type(values).__name__}")
    return values


def in_order(values: Any) -> Any:
    """Refuses too what has no order, or would be iterated by its keys."""
    if isinstance(values, Set | Mapping):
        raise TypeError(f"expected a list, found {type(values).__name__}")
    return several(values)


def _is_group(value: object) -> bool:
    return isinstance(value, Group) or _is(value, _SYMPY_GROUP, _SAGE_FREE_GROUP, _SAGE_GRAPH_GROUP)


def _presentation(group: Any) -> tuple[list[str], list[tuple[int, int]]]:
    """The names of a group's generators, and the places of those that commute."""
    if isinstance(group, Group):
        return list(group.names), _numbered(group.names, group.commuting)
    if _is(group, _SYMPY_GROUP):
        return [str(symbol) for symbol in group.symbols], []
    names = list(group.variable_names())
    if not _is(group, _SAGE_GRAPH_GROUP):
        return names, []
    # Sage multiplies as if its generators were the sorted vertices.
    graph = group.graph()
    pairs = itertools.combinations(enumerate(graph.vertices(sort=True)), 2)
    return names, [(a, b) for (a, u), (b, v) in pairs if not graph.has_edge(u, v)]


def _numbered(names: Sequence[Any], pairs: Iterable[Any]) -> list[tuple[int, int]]:
    places, numbered = {name: place for place, name in enumerate(names)}, []
    for pair in pairs:
        if isinstance(pair, str) or len(pair := tuple(pair)) != 2:
            raise ValueError(f"expected a pair of names, found {pair!r}")
        for name in pair:
            if name not in places:
                raise ValueError(f"there is no generator {name!r}")
        numbered.append((places[pair[0]], places[pair[1]]))
    return numbered


def _graph(vertices: list[Any], edges: Iterable[Any]) -> tuple[list[str], list[tuple[int, int]]]:
    """Strings name their generators. Other vertices are sorted, and named as the tools would."""
    if all(isinstance(vertex, str) for vertex in vertices):
        return vertices, _numbered(vertices, edges)
    try:
        vertices = sorted(vertices)
    except TypeError:
        raise ValueError("the vertices must all be strings, or else be sortable") from None
    return list(Group(f"free:{len(vertices)}").names), _numbered(vertices, edges)


def describe_group(source: Any, commuting: Any, complement: bool) -> str | tuple[list[str], _Pairs]:
    """The arguments of `Group` as text for the library to read, or as names and edges."""
    is_graph = _is(source, _NETWORKX_GRAPH, _SAGE_GRAPH)
    if commuting is not None and (is_graph or isinstance(source, str) or _is_group(source)):
        raise TypeError("the commuting pairs go only with a list of names")
    if isinstance(source, str):
        return source
    if complement and not is_graph:
        raise ValueError(
            "the complement applies to a graph, but this group already says which generators "
            "commute"
        )
    if _is_group(source):
        return _presentation(source)
    if not is_graph:
        names = list(in_order(source)) if isinstance(source, list | tuple) else [source]
        if not all(isinstance(name, str) for name in names):
            raise TypeError('expected text such as "free:3", a graph, a group or a list of names')
        return names, _numbered(names, () if commuting is None else commuting)
    if source.is_directed():
        raise ValueError("the graph is directed, but commuting is symmetric")
    edges = source.edge_iterator(labels=False) if _is(source, _SAGE_GRAPH) else source.edges()
    names, pairs = _graph(list(source), edges)
    if complement:
        plain = Group(names, [(names[a], names[b]) for a, b in pairs])
        joined = set(_numbered(names, plain.commuting))
        pairs = [p for p in itertools.combinations(range(len(names)), 2) if p not in joined]
    return names, pairs


def _places(names: Sequence[str], other: Any) -> list[int | None]:
    """The place in `names` of each generator of another package's group.

    They are matched by name if one group has all the names of the other, and else in order.
    """
    others, _ = _presentation(other)
    places = {name: place for place, name in enumerate(names)}
    if _is(other, _SAGE_GRAPH_GROUP) and places.keys().isdisjoint(others):
        # Sage puts a v before each vertex, and does not always sort those that are numbers.
        if all(name[1:] in places for name in others):
            others = [name[1:] for name in others]
        elif len(others) == len(names) and all(re.fullmatch(r"v\d+", name) for name in others):
            ordered = sorted(others, key=lambda name: int(name[1:]))
            places = {name: place for place, name in enumerate(ordered)}
    if places.keys() >= set(others) or places.keys() <= set(others):
        return [places.get(name) for name in others]
    if len(others) != len(names):
        raise ValueError(
            f"the groups share {'no' if places.keys().isdisjoint(others) else 'only some'} names, "
            f"and have {len(names)} and {len(others)} generators"
        )
    return list(range(len(names)))


def _check_relations(group: Group, other: Any, places: list[int | None]) -> None:
    """A free group only spells words, but two graph groups must agree."""
    if not _is(other, _SAGE_GRAPH_GROUP):
        return
    own = {frozenset(pair) for pair in _presentation(group)[1] if set(pair) <= set(places)}
    matched = (frozenset((places[a], places[b])) for a, b in _presentation(other)[1])
    if own != {pair for pair in matched if None not in pair}:
        raise ValueError(
            "the groups disagree on which generators commute: in Sage an edge means that they do "
            "not, as with complement=True"
        )


def syllables_of(group: Group, word: Any) -> Iterable[tuple[Any, Any]]:
    """Signed generator numbers from 1, each with its exponent."""
    if _is(word, _SYMPY_WORD):
        parent, powers = word.group, word.array_form
    elif _is(word, _SAGE_ELEMENT) and _is_group(word.parent()):
        parent, powers = word.parent(), word.syllables()
    elif isinstance(word, Iterable) and not _is(word, _SAGE_ELEMENT):
        return ((number, 1) for number in in_order(word))
    else:
        raise TypeError(
            "expected text, a list of signed numbers, or a word in a free group or a graph group, "
            f"found {type(word).__name__}"
        )
    places = _places(group.names, parent)
    _check_relations(group, parent, places)
    named = dict(zip(_presentation(parent)[0], places, strict=True))
    syllables = []
    for generator, exponent in powers:
        if (place := named[str(generator)]) is None:
            raise ValueError(f"there is no generator {generator}")
        syllables.append((place + 1, exponent))
    return syllables


def crossings_of(surface: Surface, braid: Any) -> Any:
    """Signed crossings from 1."""
    if _is(braid, _SAGE_BRAID):
        if (surface.kind, surface.size) != ("braid", operator.index(braid.strands())):
            raise ValueError(f"a braid on {braid.strands()} strands does not belong to {surface}")
        return braid.Tietze()
    if isinstance(braid, Iterable) and not _is(braid, _SAGE_ELEMENT):
        return in_order(braid)
    raise TypeError(
        f"expected text, a list of crossings, a braid or a Map, found {type(braid).__name__}"
    )


def _targets(word: Element, other: Any) -> dict[int, int]:
    """The place in the other group of each generator that has one. Those of the word must."""
    names = word.group.names
    places = _places(names, other)
    _check_relations(word.group, other, places)
    targets = {place: target for target, place in enumerate(places) if place is not None}
    if len(targets) < len(names):
        for place, count in enumerate(word.letter_counts()):
            if count and place not in targets:
                raise ValueError(f"the other group has no generator {names[place]}")
    return targets


def to_sympy(word: Element, group: Any, limit: int) -> Any:
    from sympy import Symbol
    from sympy.combinatorics.free_groups import FreeGroup

    names = word.group.names
    if group is None:
        group = FreeGroup([Symbol(name) for name in names])
    if not isinstance(group, FreeGroup):
        raise TypeError(f"expected a free group of SymPy, found {type(group).__name__}")
    symbols = {names[own]: group.symbols[other] for own, other in _targets(word, group).items()}
    return group.dtype((symbols[name], power) for name, power in word.syllables(limit=limit))


def to_sage(word: Element, group: Any, limit: int) -> Any:
    if group is None:
        from sage.groups.free_group import FreeGroup

        group = FreeGroup(word.group.names)
    if not _is(group, _SAGE_FREE_GROUP, _SAGE_GRAPH_GROUP):
        raise TypeError(
            f"expected a FreeGroup or a RightAngledArtinGroup, found {type(group).__name__}"
        )
    targets = _targets(word, group)
    if _is(group, _SAGE_GRAPH_GROUP):
        vertices = group.graph().vertices(sort=True)
        named = {word.group.names[own]: vertices[other] for own, other in targets.items()}
        return group([[named[name], power] for name, power in word.syllables(limit=limit)])
    letters = word.tietze(limit=limit)
    return group([targets[n - 1] + 1 if n > 0 else -targets[-n - 1] - 1 for n in letters])
