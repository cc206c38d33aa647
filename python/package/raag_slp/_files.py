"""Trading values with the tools."""

import contextlib
import os
import sys
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias, TypeVar, overload

from . import _native
from ._native import Curve, Element, Group, Map, MappingClass, Subgroup, Surface

_T = TypeVar("_T", Element, Map, MappingClass, Curve, Subgroup, Group)
Path: TypeAlias = str | os.PathLike[str]
Format: TypeAlias = Literal["binary", "json", "text", "gap", "python"]
Writable: TypeAlias = Element | Map | MappingClass | Curve | Subgroup | Iterable[Element]
Home: TypeAlias = Group | Surface | str | None
Column: TypeAlias = str | int | None

_KINDS = (Element, list, Map, MappingClass, Curve, Subgroup, Group)
_FLAGS = (
    "complement",
    "lists",
    "left_conjugation",
    "left_first",
    "right_first",
    "one_product",
    "from_zero",
    "letters",
)


def _home(group: Home, complement: bool) -> Home:
    """Text is read as the tools read -g."""
    if not isinstance(group, str) or group == "braid":
        return group
    try:
        return Surface(group)
    except ValueError:
        return Group(group, complement=complement)


def _labelled(
    data: bytes,
    source: str,
    kind: type | None,
    group: Home,
    flags: dict[str, bool],
    table: list[str | None] | None = None,
) -> list[tuple[str | None, Any]]:
    if kind is not None and kind not in _KINDS:
        raise TypeError(f"the kind is one of {', '.join(known.__name__ for known in _KINDS)}")
    for flag in flags:
        if flag not in _FLAGS:
            raise TypeError(f"there is no keyword {flag!r}: the flags are {', '.join(_FLAGS)}")
    notation = {flag: bool(flags.get(flag)) for flag in _FLAGS}
    home = _home(group, notation["complement"])
    return _native.read(data, source, kind.__name__ if kind else "", home, notation, table)


def _values(labelled: list[tuple[str | None, Any]]) -> list[Any]:
    return [value for _, value in labelled]


def _only(values: list[Any], source: str, advice: str = "") -> Any:
    if not values:
        raise ValueError(f"{source}: the stream is empty: it holds no document")
    if len(values) > 1:
        raise ValueError(f"{source}: expected one document, found {len(values)}{advice}")
    return values[0]


def _contents(path: Path) -> bytes:
    with open(os.fspath(path), "rb") as file:
        return file.read()


@overload
def load(path: Path, kind: type[_T], *, group: Home = None, **flags: bool) -> _T: ...
@overload
def load(
    path: Path, kind: type[list[Any]], *, group: Home = None, **flags: bool
) -> list[Element]: ...
@overload
def load(path: Path, kind: None = None, *, group: Home = None, **flags: bool) -> Any: ...
def load(path: Path, kind: type | None = None, *, group: Home = None, **flags: bool) -> Any:
    """The value in a file of the tools: one document in any form, or one program.

    `kind` is Element, list, Map, MappingClass, Curve, Subgroup or Group. Without it, a program or a
    word named after each generator is a Map, or on a surface a MappingClass. Otherwise one word is
    an Element, and any other number of them a list.

    `group` is the Group or Surface of a file that names none, or its text; a file that names
    another is refused. With "braid", each braid has the fewest strands that it needs. The flags are
    the tools': complement, lists, left_conjugation, left_first, right_first, one_product, from_zero
    and letters.
    """
    values = _values(_labelled(_contents(path), os.fsdecode(path), kind, group, flags))
    return _only(values, os.fsdecode(path), "; load_all reads them all")


def load_all(
    path: Path, kind: type | None = None, *, group: Home = None, **flags: bool
) -> list[Any]:
    """What `load` gives, for each document or program in a file."""
    return _values(_labelled(_contents(path), os.fsdecode(path), kind, group, flags))


def load_table(
    path: Path,
    *,
    group: Home = None,
    column: Column = None,
    label_column: Column = None,
    group_column: Column = None,
    **flags: bool,
) -> list[tuple[str | None, Any]]:
    """The name, or None, and the Map or MappingClass of each row, as --each-line reads them.

    A row that is bad, or meets a limit, has its ValueError or LimitError in the place of its value.
    A column is given by its title, or by its number from 1.
    """
    if column is None and (label_column, group_column) != (None, None):
        raise TypeError("label_column and group_column need column")
    columns = [None if c is None else str(c) for c in (column, label_column, group_column)]
    return _labelled(_contents(path), os.fsdecode(path), None, group, flags, columns)


@overload
def loads(data: bytes | str, kind: type[_T], *, group: Home = None, **flags: bool) -> _T: ...
@overload
def loads(
    data: bytes | str, kind: type[list[Any]], *, group: Home = None, **flags: bool
) -> list[Element]: ...
@overload
def loads(data: bytes | str, kind: None = None, *, group: Home = None, **flags: bool) -> Any: ...
def loads(data: bytes | str, kind: type | None = None, *, group: Home = None, **flags: bool) -> Any:
    """What `load` gives for a file with these contents, such as the output of a tool."""
    data = data.encode() if isinstance(data, str) else bytes(memoryview(data))
    return _only(_values(_labelled(data, "input", kind, group, flags)), "input")


def dumps(value: Writable, *, format: Format = "binary") -> bytes:
    """The bytes that `save` writes."""
    return _native.write(value, format)


def save(value: Writable, path: Path, *, format: Format = "binary") -> None:
    """Write a value, or several elements, as one document. A file is replaced whole or not at all.

    The tools and `load` read the formats "binary", "json" and "text". The formats "gap" and
    "python" are statements for those languages.
    """
    data = dumps(value, format=format)
    # The path may lead to one of these, and what was printed before must come first.
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()
    if in_place := _native.replace_file(os.fsdecode(path), data):
        with open(*in_place) as file:
            file.write(data)
