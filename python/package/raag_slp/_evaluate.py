"""The value of a word in another group, by its rules."""

from collections.abc import Iterable, Mapping
from typing import Any

from ._foreign import _is, in_order
from ._native import Element, Group


def evaluate(word: Element, values: Iterable[Any] | Mapping[Any, Any], check: bool) -> Any:
    group, rules = word.group, word._rules()
    given = _by_number(group, values)
    if any(_multiplies_entries(value) for value in given.values()):
        raise TypeError(
            "an array multiplies entry by entry, and overflows; give exact matrices, such as "
            "sympy.Matrix(array)"
        )
    root = group.rank + len(rules)

    def parts(number: int) -> Iterable[int]:
        factors, _ = rules[abs(number) - group.rank - 1]
        return factors if number > 0 else [-factor for factor in reversed(factors)]

    # Only generators are inverted, since the inverse of a long value can be dear or inexact.
    uses, needed = {root: 1}, []
    for rule in range(root, group.rank, -1):
        for number in (rule, -rule):
            if number in uses:
                needed.append(number)
                for part in parts(number):
                    uses[part] = uses.get(part, 0) + 1

    letters = [number for number in uses if abs(number) <= group.rank]
    _check(group, {abs(letter) for letter in letters}, given, check)
    if not letters:
        return next(iter(given.values())) ** 0 if given else 1
    known = {letter: given[letter] if letter > 0 else given[-letter] ** -1 for letter in letters}
    for number in reversed(needed):
        first, *rest = factors = list(parts(number))
        value = known[first]
        for factor in rest:
            value = value * known[factor]
        _, exponent = rules[abs(number) - group.rank - 1]
        known[number] = value if exponent == 1 else value**exponent
        for factor in factors:
            uses[factor] -= 1
            if not uses[factor]:
                del known[factor]
    return known[root]


def _multiplies_entries(value: object) -> bool:
    """Arrays of NumPy and its relatives. The `*` of `numpy.matrix` is the product of matrices."""
    protocols = ("__array_namespace__", "__array_interface__", "__dlpack__")
    return (
        any(hasattr(type(value), name) for name in protocols)
        and getattr(value, "ndim", 0) > 0
        and not _is(value, "numpy.matrix")
    )


def _by_number(group: Group, values: Iterable[Any] | Mapping[Any, Any]) -> dict[int, Any]:
    if not isinstance(values, Mapping):
        given = dict(enumerate(in_order(values), 1))
        if len(given) != group.rank:
            raise ValueError(
                f"expected one value for each of the {group.rank} generators, found {len(given)}"
            )
        return given
    numbers: dict[object, int] = {name: n for n, name in enumerate(group.names, 1)}
    numbers.update((generator, n) for n, generator in enumerate(group.generators, 1))
    given = {}
    for key, value in values.items():
        if key not in numbers:
            raise ValueError(f"{key!r} is no generator")
        if numbers[key] in given:
            raise ValueError(f"{key!r} is given two values")
        given[numbers[key]] = value
    return given


def _check(group: Group, used: set[int], given: dict[int, Any], relations: bool) -> None:
    names = group.names
    for number in sorted(used - given.keys()):
        raise ValueError(f"{names[number - 1]} is given no value")
    values = {names[number - 1]: given[number] for number in used}
    for a, b in group.commuting if relations else []:
        if a in values and b in values and values[a] * values[b] != values[b] * values[a]:
            raise ValueError(
                f"{a} and {b} commute, but their values do not; check=False evaluates one spelling"
            )
