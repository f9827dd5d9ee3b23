"""Groups rows by area, however each area's name is spelt."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from xl_demog.filling.source import Source
from xl_demog.methods.fitting.records import Indices
from xl_demog.tables.footnotes import without_footnote
from xl_demog.tables.names import area_key
from xl_demog.tables.values import name_of

# One name for each --by column. Without --by, the only area is ().
Area = tuple[str, ...]
_CALLS = tuple("/*†¹²³⁴⁵⁶⁷⁸⁹")


def rows_by_name(source: Source) -> dict[Area, Sequence[int]]:
    """The rows of an area are a `range` if they follow one another."""
    if not source.areas:
        return {(): range(len(source.body.rows))}
    names, numbers = zip(*(_numbered(source, column) for column in source.areas), strict=True)
    order = np.lexsort(numbers)
    in_order = np.array(numbers)[:, order]
    starts = np.flatnonzero(np.diff(in_order, prepend=-1).any(0))
    firsts, lasts = order[starts], order[np.append(starts[1:], 0) - 1]
    places = zip(
        firsts.tolist(), lasts.tolist(), pairwise([*starts.tolist(), len(order)]), strict=True
    )
    return {
        tuple(own[each[first]] for own, each in zip(names, numbers, strict=True)): (
            range(first, last + 1) if last - first < end - start else order[start:end].tolist()
        )
        for first, last, (start, end) in sorted(places)
    }


def _numbered(source: Source, column: int) -> tuple[list[str], Indices]:
    """The column's names, and the place among them of each row's."""
    cells, codes = source.body.rows.column(column)
    places: dict[str, int] = {}
    own = [places.setdefault(name, len(places)) for name in map(cache(name_of), cells)]
    return list(places), np.array(own)[codes]


def look_alikes(areas: Sequence[Area]) -> list[list[Area]]:
    """The sets of areas whose names differ only in case, accents, Unicode form or a footnote."""
    key_of = cache(_key)
    keys = [tuple(map(key_of, area)) for area in areas]
    if len(set(keys)) == len(keys):
        return []
    spellings = defaultdict(list)
    for key, area in zip(keys, areas, strict=True):
        spellings[key].append(area)
    return [each for each in spellings.values() if len(each) > 1]


def _key(name: str) -> str:
    """A mark such as (2) is left, since it may be what tells two names apart."""
    return area_key(without_footnote(name) if name.endswith(_CALLS) else name)


def are_distinct(
    alike: Sequence[Area], rows: dict[Area, Sequence[int]], ages: Sequence[Any]
) -> bool:
    """Peña and Pena are two places if each has a table of its own."""
    tables = [{ages[at] for at in rows[area]} for area in alike if area in rows]
    return len(set().union(*tables)) < sum(map(len, tables))


def best_spelling(alike: Sequence[Area]) -> Area:
    """With its accents, and not all in capitals."""
    unmarked = [area for area in alike if not any(name.endswith(_CALLS) for name in area)]
    return max(
        unmarked or alike, key=lambda a: (not "".join(a).isascii(), not "".join(a).isupper())
    )
