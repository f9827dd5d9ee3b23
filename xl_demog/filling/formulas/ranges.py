"""Spreadsheet functions that sum up ranges. Any reference reaches them as a range."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from xl_demog.filling.formulas.cells import (
    BLANK,
    EMPTY,
    ERROR,
    FAILED,
    LOGICAL,
    NUMBER,
    Array,
    Cells,
    either,
    logicals,
    numbers,
    where,
)


def _counted(cells: Cells) -> Array:
    """A range gives its numbers alone, and any other argument what it can be taken for."""
    if cells.tag.ndim == 1:
        return np.asarray(~np.isnan(cells.value))[None]
    return np.asarray(cells.in_line().tag == NUMBER)


def _failed(arguments: Sequence[Cells]) -> Array:
    return either(
        *(
            np.isnan(each.value) if each.tag.ndim == 1 else (each.tag == ERROR).any((0, 1))
            for each in arguments
        )
    )


def _pooled(arguments: Sequence[Cells]) -> Array:
    """A row a cell, with NaN for what does not count."""
    parts = [np.where(_counted(each), each.in_line().value, np.nan) for each in arguments]
    if len(parts) == 1:
        return parts[0]
    areas = max(part.shape[1] for part in parts)
    return np.concatenate([np.broadcast_to(part, (len(part), areas)) for part in parts])


def _summary(function: Callable[[Array], Array], *arguments: Cells) -> Cells:
    return where(_failed(arguments), FAILED, numbers(function(_pooled(arguments))))


def _ranked(function: Callable[[Array, Array], Array], cells: Cells, which: Cells) -> Cells:
    return _summary(lambda x: function(x, which.value.ravel()), cells)


def _count(x: Array) -> Any:
    return (~np.isnan(x)).sum(0)


def _mean(x: Array) -> Any:
    return np.nansum(x, 0) / _count(x)


def _squares(x: Array) -> Any:
    return np.where(_count(x), np.nansum((x - _mean(x)) ** 2, 0), np.nan)


def _or_zero(found: Array, x: Array) -> Array:
    return np.where(_count(x), found, 0.0)


def _smallest(x: Array, rank: Array) -> Array:
    """Between two ranks it interpolates."""
    inside = (rank >= 1) & (rank <= _count(x))
    rank, ordered = np.where(inside, rank, 1), np.sort(x, 0)
    low, high = (
        np.take_along_axis(ordered, end(rank).astype(int)[None] - 1, 0)[0]
        for end in (np.floor, np.ceil)
    )
    return np.where(inside, low + (high - low) * (rank % 1), np.nan)


def _percentile(x: Array, share: Any) -> Array:
    return _smallest(x, 1 + share * (_count(x) - 1))


_OF_NUMBERS: dict[str, Callable[[Array], Any]] = {
    "AVEDEV": lambda x: _mean(np.abs(x - _mean(x))),
    "AVERAGE": _mean,
    "DEVSQ": _squares,
    "GEOMEAN": lambda x: np.where((x <= 0).any(0), np.nan, np.exp(_mean(np.log(x)))),
    "MAX": lambda x: _or_zero(np.fmax.reduce(x, 0), x),
    "MEDIAN": lambda x: _percentile(x, 0.5),
    "MIN": lambda x: _or_zero(np.fmin.reduce(x, 0), x),
    "PRODUCT": lambda x: _or_zero(np.nanprod(x, 0), x),
    "STDEV": lambda x: np.sqrt(_squares(x) / (_count(x) - 1)),
    "STDEVP": lambda x: np.sqrt(_squares(x) / _count(x)),
    "SUM": lambda x: np.nansum(x, 0),
    "SUMSQ": lambda x: np.nansum(x**2, 0),
    "VAR": lambda x: _squares(x) / (_count(x) - 1),
    "VARP": lambda x: _squares(x) / _count(x),
}

_BY_RANK: dict[str, Callable[[Array, Array], Array]] = {
    "LARGE": lambda x, rank: -_smallest(-x, np.trunc(rank)),
    "PERCENTILE": _percentile,
    "QUARTILE": lambda x, quarter: _percentile(x, np.trunc(quarter) / 4),
    "SMALL": lambda x, rank: _smallest(x, np.trunc(rank)),
}


def _paired(function: Callable[[Array, Array], Array], first: Cells, second: Cells) -> Cells:
    y, x = _pooled([first]), _pooled([second])
    return where(_failed([first, second]), FAILED, numbers(function(y + 0 * x, x + 0 * y)))


def _products(y: Array, x: Array) -> Any:
    return np.nansum((y - _mean(y)) * (x - _mean(x)), 0)


def _slope(y: Array, x: Array) -> Any:
    return _products(y, x) / _squares(x)


def _correlation(y: Array, x: Array) -> Any:
    return _products(y, x) / np.sqrt(_squares(x) * _squares(y))


def _line_at(at: Any, y: Array, x: Array) -> Any:
    return _mean(y) + _slope(y, x) * (at - _mean(x))


def _residual_error(y: Array, x: Array) -> Any:
    squares = np.nansum((y - _line_at(x, y, x)) ** 2, 0) + 0 * _slope(y, x)
    return np.sqrt(squares / np.maximum(_count(x) - 2, 0))


_OF_PAIRS: dict[str, Callable[[Array, Array], Any]] = {
    "CORREL": _correlation,
    "COVAR": lambda y, x: _products(y, x) / _count(x),
    "INTERCEPT": partial(_line_at, 0),
    "PEARSON": _correlation,
    "RSQ": lambda y, x: _correlation(y, x) ** 2,
    "SLOPE": _slope,
    "STEYX": _residual_error,
    "SUMXMY2": lambda y, x: np.nansum((y - x) ** 2, 0),
}


def _sum_product(*arguments: Cells) -> Cells:
    lines = (each.in_line() for each in arguments)
    factors = (np.where((x.tag == NUMBER) | (x.tag == ERROR), x.value, 0) for x in lines)
    return numbers(reduce(np.multiply, factors).sum(0))


def _tally(counts: Callable[[Cells], Array], *arguments: Cells) -> Cells:
    return numbers(reduce(np.add, (counts(each).sum(0, float) for each in arguments)))


def _logic(wanted: bool, *arguments: Cells) -> Cells:
    """OR looks for a true argument, and AND for a false one."""
    found, heeded, failed = [], [], []
    for each in arguments:
        line = each.in_line()
        counts = line.tag <= LOGICAL
        found.append((counts & ((line.value != 0) == wanted)).any(0))
        heeded.append(counts.any(0))
        failed.append((line.tag >= ERROR if each.tag.ndim == 1 else line.tag == ERROR).any(0))
    return logicals(either(*found) == wanted, either(*failed, ~either(*heeded)))


FUNCTIONS: dict[str, Callable[..., Cells]] = {
    **{name: partial(_summary, function) for name, function in _OF_NUMBERS.items()},
    **{name: partial(_ranked, function) for name, function in _BY_RANK.items()},
    **{name: partial(_paired, function) for name, function in _OF_PAIRS.items()},
    "AND": partial(_logic, False),
    "COUNT": partial(_tally, _counted),
    "COUNTA": partial(_tally, lambda x: x.in_line().tag != BLANK),
    "COUNTBLANK": partial(_tally, lambda x: np.isin(x.in_line().tag, (BLANK, EMPTY))),
    "FORECAST": lambda at, y, x: _paired(partial(_line_at, at.value.ravel()), y, x),
    "OR": partial(_logic, True),
    "SUMPRODUCT": _sum_product,
}
