"""Exact computation in graph groups (right-angled Artin groups) on compressed words.

>>> G = Group("path:4")
>>> a, b, c, d = G.generators
>>> (b * (a * c) ** 10**30 / b).length
2000000000000000000000000000000

A `Group` makes elements, maps and subgroups, and a `Surface` makes braids, mapping classes and
curves. All are immutable and hashable, and can be pickled. `load` and `save` trade them with the
tools. Bad input raises ValueError, and a limit raises `LimitError`.
"""

from ._files import dumps, load, load_all, load_table, loads, save
from ._native import (
    Curve,
    Element,
    FaultError,
    Group,
    Growth,
    LimitError,
    Map,
    MappingClass,
    Subgroup,
    Surface,
    __version__,
)

__all__ = [
    "Curve",
    "Element",
    "FaultError",
    "Group",
    "Growth",
    "LimitError",
    "Map",
    "MappingClass",
    "Subgroup",
    "Surface",
    "__version__",
    "dumps",
    "load",
    "load_all",
    "load_table",
    "loads",
    "save",
]
