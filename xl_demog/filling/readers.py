"""A cell or an option as the value that an input takes."""

import contextlib
import datetime
import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from xl_demog.building.input_rules import rules_for
from xl_demog.errors import DemogError, InputError
from xl_demog.functions.cells import Cell, excerpt
from xl_demog.functions.numbers import parse_number, read_year
from xl_demog.layout import Fixed, Input, Item, Word
from xl_demog.layout.input_types import AgeLabel, Choice, Number
from xl_demog.layout.wording import Wording
from xl_demog.locale import LANGUAGES, fold, text
from xl_demog.tables.decimal_marks import MARKS, doubtful_mark
from xl_demog.tables.dimensions import MALE, TOTAL, sex_of
from xl_demog.tables.footnotes import without_footnote
from xl_demog.tables.grid import UNCALCULATED, cell_text
from xl_demog.tables.values import MISSING, age_of, name_of

_TRUTHS = {"yes": ("true", "verdadero", "1"), "no": ("false", "falso", "0")}
_YES_OR_NO = Number(0, 1, whole=True)
_ANSWERS = dict.fromkeys(("si", "sim", "yes", "oui", "true", "verdadero"), 1.0)
_ANSWERS |= dict.fromkeys(("no", "nao", "non", "false", "falso"), 0.0)
_PLAIN = re.compile(r"[0-9]+([.,]?)[0-9]*")
_SCIENTIFIC = re.compile(r"-?[0-9][.,][0-9]+[eE][-+]?[0-9]{1,2}")
_EARLIEST_YEAR = 1800


class Fault(NamedTuple):
    """Takes the place of a value that could not be read."""

    cause: str


def reader_for(
    item: Item, wording: Wording, marks: str = MARKS, scale: float = 1
) -> Callable[[Cell], Any]:
    """It gives None for a blank, an `AgeGroup` for an age, and a `Fault` in place of raising."""
    read: Callable[[Cell], Any] = name_of
    if isinstance(item, Fixed) and isinstance(item.value[0], Word):
        words = Choice(list(dict.fromkeys(w.key.removeprefix("word.") for w in item.value)))
        label = Input(item.name, words, label=item.label)
        read = partial(_choice, _spellings(words, wording), _refusal(label, wording))
    elif not isinstance(item, Input) or isinstance(item.kind, AgeLabel):
        read = age_of
    elif isinstance(item.kind, Number):
        read = partial(_number, item, item.kind, marks, scale, _refusal(item, wording))
    elif isinstance(item.kind, Choice):
        read = partial(_choice, _spellings(item.kind, wording), _refusal(item, wording))
    elif item.name == "ages":
        read = lambda cell: str(age_of(cell))  # noqa: E731

    def guarded(cell: Cell) -> Any:
        if cell in MISSING:
            return None
        if cell == UNCALCULATED:
            return Fault(text("fill.error.uncalculated", wording.lang))
        try:
            return read(cell)
        except DemogError as error:
            return Fault(error.message(wording.lang))

    return guarded


def could_be_thousands(item: Input, cell: Cell) -> bool:
    """False for the 4.400 of an input that is never in the thousands."""
    mark = doubtful_mark(cell)
    return isinstance(item.kind, Number) and fits(item.kind, parse_number(cell.replace(mark, "")))


def _refusal(item: Input, wording: Wording) -> str:
    """The template's own words for a value outside the input's kind."""
    return rules_for(item, wording)[-1].message


def fits(kind: Number, number: Any) -> Any:
    """Of one number, or of each in an array."""
    above_low = number > kind.low if kind.above else number >= kind.low
    return above_low & (number <= kind.high) & (not kind.whole or number % 1 == 0)


def _number(item: Input, kind: Number, marks: str, scale: float, refusal: str, cell: Cell) -> Any:
    if isinstance(cell, float):
        number = cell
    elif (plain := isinstance(cell, str) and _PLAIN.fullmatch(cell)) and plain[1] in ("", marks):
        number = float(cell.replace(",", "."))
    else:
        if (cell := without_footnote(cell)) in MISSING:
            return None
        number = _unusual_number(item, kind, marks, cell)
    number *= scale
    return number if fits(kind, number) else Fault(f"{number:.12g}: {refusal}")


def _unusual_number(item: Input, kind: Number, marks: str, cell: Cell) -> float:
    with contextlib.suppress(ValueError):
        if kind.low >= _EARLIEST_YEAR:
            return read_year(datetime.date.fromisoformat(str(cell)))
    if kind == _YES_OR_NO and (word := fold(str(cell))) in _ANSWERS:
        return _ANSWERS[word]
    if _SCIENTIFIC.fullmatch(str(cell)):
        return float(cell.replace(",", "."))
    try:
        return parse_number(name_of(cell), marks)
    except InputError as error:
        if item.name == "ages":
            return float(age_of(cell).start)
        key = "doubtful_number" if doubtful_mark(cell) else "not_number"
        raise InputError(f"fill.error.{key}", value=excerpt(cell_text(cell))) from error


def _spellings(kind: Choice, wording: Wording) -> dict[str, str]:
    wordings = [Wording(wording.texts, lang) for lang in LANGUAGES]
    spellings = {word: option for option in kind.options for word in _TRUTHS.get(option, ())}
    spellings |= {_plain(w.text(f"word.{o}")): o for o in kind.options for w in wordings}
    return spellings | {_plain(option): option for option in kind.options}


def _plain(words: str) -> str:
    return fold(re.sub("[-–_]", " ", words))


def _choice(spellings: dict[str, str], refusal: str, cell: Cell) -> Any:
    word = _plain(name_of(cell))
    if word not in spellings and MALE in spellings and (sex := sex_of(word)):
        # Where both sexes are not among the options, they are what a blank means.
        return spellings.get("both") if sex == TOTAL else spellings.get(sex)
    return spellings.get(word) or Fault(f"{excerpt(cell_text(cell))}: {refusal}")
