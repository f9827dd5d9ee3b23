"""Finds the row of headings, and in it the columns that are wanted."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from xl_demog import locale
from xl_demog.catalog import topic_of
from xl_demog.errors import InputError
from xl_demog.functions.cells import Cell
from xl_demog.tables.grid import Grid, cell_text, column_letter
from xl_demog.tables.packed_rows import PackedRows

# Rows of words that are tried as the header. Titles and notes are few; records can be a million.
_MOST_TRIES = 200
_ALL_SEARCHED, _COLUMNS_SEARCHED = 500, 8
_CHOSEN, _NAME, _HEADING, _LOOSE = range(4)
_HARMLESS = re.compile(
    r"\((en |in |em )?(anos|years|ans|labels|codes|[a-w]|\d)\)|\[\d\]|(\s[a-z]|(?<!\d)\d)/$"
    r"|^(nro|num)\.? |\bd['’]"
)
# "No" with nothing to show that it stands for a number is a negation: «No huérfanos».
_NUMBER_SIGN = re.compile(r"^\s*n(\.?[°º]\.?|o\.|o(?=[\s_]+(de|of)[\s_]))", re.IGNORECASE)
_RAISED = re.compile("[⁰¹²³⁴-⁹]+/?")
_CAPITAL_L = re.compile(r"(?:(?<![^\W\d_])|(?<=\bn))L(?=[ _(]?[xX](?![^\W_]))")
_SYMBOL = r"[n\d]?([A-Za-z])(?:_?x| ?\([xX](?:, ?[nN\d])?\))"
_SYMBOL_AT_END = re.compile(rf"(?:^|[\s(,]){_SYMBOL}\)?$")
_SYMBOL_AT_START = re.compile(rf"{_SYMBOL} ?[-–:(]")
_FILLERS = frozenset(
    ("de", "del", "la", "las", "el", "los", "do", "da", "des", "of", "the", "numero", "number")
)
_FIGURE = re.compile(r"[-+]?[\d.,\s]+")


class Wanted(NamedTuple):
    """A column goes by its `name` or `headings`, and failing those by `loose` ones.

    `chosen` is the user's own word for it, a heading or a column's letter, and overrules the rest.
    """

    name: str
    headings: Sequence[str] = ()
    loose: Sequence[str] = ()
    chosen: str = ""

    @property
    def keys(self) -> set[str]:
        words = [self.chosen] if self.chosen else [self.name, *self.headings, *self.loose]
        return set(map(heading_key, words)) - {""}


class Header(NamedTuple):
    """`row` and `columns` count from 0. `rivals` holds the names that several columns fit.

    Headings may take `height` rows, of which `row` is the last. Each column's `cores` then say
    what it measures, and its `qualifiers` the sex, year or area that it is for.
    """

    row: int
    headings: list[str]
    columns: dict[str, int]
    rivals: dict[str, list[int]]
    height: int = 1
    cores: Sequence[str] = ()
    qualifiers: Sequence[Mapping[str, str]] = ()

    def candidates(self, name: str) -> list[int]:
        return self.rivals.get(name) or [self.columns[name]]

    def describe(self, column: int) -> str:
        heading = self.headings[column] if column < len(self.headings) else ""
        return f"{heading} ({column_letter(column)})".lstrip()

    def require_no_rivals(self, path: str) -> None:
        for name, columns in self.rivals.items():
            found = ", ".join(map(self.describe, columns))
            letter = column_letter(columns[0])
            key = "rivals" if len(columns) > 1 else "shared"
            raise InputError(
                f"table_files.error.{key}", path=path, name=name, found=found, letter=letter
            )


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """What is left without case, accents, punctuation and footnote marks. Units stay."""
    # Survivors, lx, and the years that they live, Lx, differ only in case.
    plain = _CAPITAL_L.sub("Ll", _RAISED.sub("", _NUMBER_SIGN.sub("numero ", heading)))
    plain = _HARMLESS.sub(" ", locale.fold(plain))
    words = re.findall(r"[^\W_]+|[%+<>]", plain)
    return "".join(word for word in words if word not in _FILLERS) or "".join(words)


def symbol_in(heading: str) -> str:
    """The life-table symbol that a heading starts or ends with: qx from "Probability q(x,n)"."""
    match = _SYMBOL_AT_END.search(heading) or _SYMBOL_AT_START.match(heading)
    return "" if match is None else f"{match[1]}x"


def synonyms(name: str, template: str = "", lang: str = "") -> list[str]:
    """Other headings for a column: a template's own, or else those that hold in any."""
    if not template:
        return listed(f"headings.any.{name}", lang=lang)
    return listed(f"{topic_of(template)}/headings.{template}.{name}", lang=lang)


def listed(*keys: str, lang: str = "") -> list[str]:
    """The words that the first of these texts separates with bars, in `lang` or else in both."""
    lists = (locale.find(*keys, lang=each) or "" for each in locale.LANGUAGES if lang in ("", each))
    return [word.strip() for words in lists for word in words.split("|") if word.strip()]


def match_headings(headings: Sequence[str], wanted: Iterable[Wanted], row: int = 0) -> Header:
    """Each heading serves the name that it fits best. Nothing is settled by position."""
    keys = [heading_key(heading) for heading in headings]
    fits = {each.name: _fits(each, headings, keys) for each in wanted}
    best: dict[int, int] = {}
    for columns in fits.values():
        for column, rank in columns.items():
            best[column] = min(rank, best.get(column, rank))
    claims = {}
    for name, columns in fits.items():
        won = [column for column, rank in columns.items() if rank == best[column]]
        if firm := [column for column in won if columns[column] < _LOOSE] or won:
            claims[name] = firm
    claimed = [column for columns in claims.values() for column in columns]
    rivals = {
        name: columns
        for name, columns in claims.items()
        if len(columns) > 1 or (claimed.count(columns[0]) > 1 and best[columns[0]] != _CHOSEN)
    }
    return Header(row, list(headings), {name: at[0] for name, at in claims.items()}, rivals)


def _fits(wanted: Wanted, headings: Sequence[str], keys: Sequence[str]) -> Mapping[int, int]:
    """How well each column fits, the lower the better."""
    if wanted.chosen:
        letters = [column_letter(column) for column in range(len(keys))]
        for names, name in (
            (headings, wanted.chosen),
            (keys, heading_key(wanted.chosen)),
            (letters, wanted.chosen),
        ):
            if name and name in names:
                return {column: _CHOSEN for column, each in enumerate(names) if each == name}
        return {}
    ranks = dict.fromkeys(map(heading_key, wanted.loose), _LOOSE)
    ranks |= dict.fromkeys(map(heading_key, wanted.headings), _HEADING)
    ranks[heading_key(wanted.name)] = _NAME
    return {column: ranks[key] for column, key in enumerate(keys) if key and key in ranks}


def find_header(grid: Grid, wanted: Sequence[Wanted]) -> Header:
    """The first of the rows that name most of `wanted`; if none does, the widest row of words."""
    found, most, tries = Header(0, [], {}, {}), (0, 0), 0
    is_word, words, has_figures = cache(_is_word), 0, False
    for index, row in _rows_to_search(grid):
        if has_figures and found.headings and row and row[-1] != "" and not is_word(row[-1]):
            # Most rows of data show it in their last cell.
            continue
        words_above, figures_above = words, has_figures
        words = sum(map(is_word, row))
        has_figures = words < len(row) - row.count("")
        # A row of data may hold words too, but follows another such row.
        if not words or (found.headings and has_figures and figures_above):
            continue
        above = grid.rows[index - 1] if words_above > 1 and not figures_above else []
        # A heading merged over two rows is stored in the upper one.
        cells = [*row, *[""] * (len(above) - len(row))]
        cells = [above[at] if c == "" and at < len(above) else c for at, c in enumerate(cells)]
        header = match_headings([" ".join(cell_text(c).split()) for c in cells], wanted, index)
        if (len(header.columns), words) > most and (len(header.columns) > most[0] or not most[0]):
            found, most = header, (len(header.columns), words)
        elif len(header.columns) == most[0] and most[1] == 1 < words and index - found.row < 9:
            # Columns chosen by letter fit any row, a title among them.
            found, most = header, (most[0], words)
        tries += 1
        if tries == _MOST_TRIES or (most[0] == len(wanted) and most[1] > 1):
            break
    return found


def _rows_to_search(grid: Grid) -> Iterator[tuple[int, list[Cell]]]:
    """Far down a long text, without those that have a figure beneath another."""
    rows = grid.rows
    if len(rows) <= _ALL_SEARCHED or not isinstance(rows, PackedRows):
        yield from enumerate(rows)
        return
    yield from enumerate(islice(rows, _ALL_SEARCHED))
    last = rows[_ALL_SEARCHED]
    figures = [at for at, cell in enumerate(last) if cell != "" and not _is_word(cell)]
    has_figure = np.any([rows.has_plain_number(at) for at in figures[:_COLUMNS_SEARCHED] or [0]], 0)
    others = 1 + np.flatnonzero(~(has_figure[1:] & has_figure[:-1]))
    others = others[others >= _ALL_SEARCHED]
    yield from zip(others.tolist(), rows.only(others), strict=True)


def _is_word(cell: object) -> bool:
    return isinstance(cell, str) and cell != "" and not _FIGURE.fullmatch(cell)
