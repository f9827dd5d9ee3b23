"""Spreadsheet functions that look for cells in a range, by place, value or criterion.

Texts are matched whole, in any case: there are no wildcards.
"""

import re
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from xl_demog.filling.formulas.cells import (
    BLANK,
    COMPARISONS,
    EMPTY,
    ERROR,
    FAILED,
    NOTHING,
    NUMBER,
    ONE,
    OPERATORS,
    ZERO,
    Array,
    Cells,
    each_distinct,
    equal,
    less,
    numbers,
    where,
)

_SIGNS = list(COMPARISONS)
_SIGN = re.compile(r"<>|<=|>=|[<>=]|")


def _index(cells: Cells, row: Cells, column: Cells = NOTHING) -> Cells:
    rows, columns = cells.tag.shape[:2] if cells.tag.ndim > 1 else (1, 1)
    if column is NOTHING:
        row, column = (ONE, row) if rows == 1 else (row, ONE)
    down, across = np.trunc(row.value) - 1, np.trunc(column.value) - 1
    inside = (down >= 0) & (down < rows) & (across >= 0) & (across < columns)
    place = np.where(inside, down * columns + across, 0).astype(int)
    line = cells.in_line()
    return where(~inside, FAILED, line.at((place, np.arange(line.tag.shape[1]))))


def _alike(cells: Cells, wanted: Cells) -> Array:
    """Whether they are of one type: a blank is like nothing."""
    same = np.minimum(cells.tag, EMPTY) == np.minimum(wanted.tag, EMPTY)
    return np.asarray(same & ((cells.tag < BLANK) | (cells.tag >= EMPTY)))


def _match(wanted: Cells, cells: Cells, how: Cells = ONE) -> Cells:
    line, order = cells.in_line(), how.value.item()
    hits = _alike(line, wanted)
    if order:
        hits = hits & ~(less(wanted, line) if order > 0 else less(line, wanted))
        place = len(hits) - hits[::-1].argmax(0)
    else:
        hits = hits & equal(line, wanted)
        place = hits.argmax(0) + 1
    return numbers(np.where(hits.any(0), place, np.nan))


def _vertical_lookup(wanted: Cells, table: Cells, column: Cells, how: Cells = ONE) -> Cells:
    return _index(table, _match(wanted, table.at(np.s_[:, :1]), how), column)


def _sign_of(criterion: Any) -> int:
    return _SIGNS.index((isinstance(criterion, str) and _SIGN.findall(criterion)[0]) or "=")


def _operand_of(criterion: Any) -> Any:
    if not isinstance(criterion, str):
        return criterion
    operand = _SIGN.sub("", criterion, count=1)
    return {"TRUE": True, "FALSE": False}.get(operand.upper(), operand)


def _meets(cells: Cells, criterion: Cells) -> Array:
    line, signs = cells.in_line(), np.zeros(1)
    if not criterion.tag.any():
        return np.asarray((line.value == criterion.value) & (line.tag == NUMBER))
    if (criterion.tag >= EMPTY).any():
        signs = each_distinct(_sign_of, criterion).value
        criterion = each_distinct(_operand_of, criterion)
        is_numeral = (criterion.tag >= EMPTY) & ~np.isnan(criterion.value)
        criterion = where(is_numeral, numbers(criterion.value), criterion)
    criterion = where(criterion.tag == BLANK, ZERO, criterion)
    alike = _alike(line, criterion) | ((line.tag == BLANK) & (criterion.tag == EMPTY))
    met = np.zeros((), bool)
    for number, sign in enumerate(_SIGNS):
        if (signs == number).any():
            holds = COMPARISONS[sign](line, criterion)
            met = met | ((signs == number) & (holds | ~alike if sign == "<>" else holds & alike))
    return met


def _meets_all(*pairs: Cells) -> Array:
    return reduce(np.logical_and, map(_meets, pairs[::2], pairs[1::2]))


def _count_if(*pairs: Cells) -> Cells:
    return numbers(_meets_all(*pairs).sum(0, float))


def _sum_if(summed: Cells, *pairs: Cells) -> Cells:
    line, met = summed.in_line(), _meets_all(*pairs)
    if met.shape == (len(line.tag), 1):
        # Every area adds the same rows, as when they are chosen by age.
        line, met = line.at(met[:, 0]), np.ones((), bool)
    counts = met & ((line.tag == NUMBER) | (line.tag == ERROR))
    return numbers(np.where(counts, line.value, 0).sum(0))


def _average_if(averaged: Cells, *pairs: Cells) -> Cells:
    count = (_meets_all(*pairs) & (averaged.in_line().tag == NUMBER)).sum(0, float)
    return OPERATORS["/"](_sum_if(averaged, *pairs), numbers(count))


def _rank(number: Cells, cells: Cells, ascending: Cells = ZERO) -> Cells:
    line = cells.in_line()
    values = np.where(line.tag == NUMBER, line.value, np.nan)
    before = np.where(ascending.value, values < number.value, values > number.value).sum(0)
    return numbers(np.where((values == number.value).any(0), before + 1, np.nan))


FUNCTIONS: dict[str, Callable[..., Cells]] = {
    "AVERAGEIF": lambda cells, criterion, own=None: _average_if(own or cells, cells, criterion),
    "AVERAGEIFS": _average_if,
    "COUNTIF": _count_if,
    "COUNTIFS": _count_if,
    "INDEX": _index,
    "LOOKUP": lambda wanted, keys, own=None: _index(own or keys, _match(wanted, keys)),
    "MATCH": _match,
    "RANK": _rank,
    "ROWS": lambda cells: numbers(np.array([len(cells.tag)], float)),
    "SUMIF": lambda cells, criterion, own=None: _sum_if(own or cells, cells, criterion),
    "SUMIFS": _sum_if,
    "VLOOKUP": _vertical_lookup,
}
