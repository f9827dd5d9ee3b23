"""What the command says it took from the files, and what came of it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from xl_demog.filling.form import Form
from xl_demog.filling.source import Source
from xl_demog.layout import Fields, Result
from xl_demog.locale import text


def describe_sources(form: Form, sources: Sequence[Source], marks: Sequence[str]) -> Iterator[str]:
    for source, mark in zip(sources, marks, strict=True):
        grid, header = source.grid, source.header
        row = grid.origin(header.row, 0)[0] if grid.origin else header.row
        count = len(set(source.body.numbers) if source.taken_from else source.body.numbers)
        how = [text("fill.report.rows", form.lang, count=count, row=row + 1)]
        if grid.delimiter:
            how += [grid.encoding, text("fill.report.cut", form.lang, mark=repr(grid.delimiter))]
        if mark:
            how.append(text("fill.report.decimal", form.lang, mark=repr(mark)))
        yield f"{grid.name}: {', '.join(how)}"
        for name, column in source.inputs.items():
            yield f"  {form.label(form.layout.items[name])} [{name}] <- {source.describe(column)}"
        for column in source.areas:
            yield f"  {text('summary.label.area', form.lang)} <- {source.describe(column)}"


def describe_results(form: Form, cells: Mapping[str, Any]) -> Iterator[str]:
    """The template's own sentence, and the headline results, each with its interval."""
    if sentence := cells.get("summary"):
        yield with_decimal_mark(form, cells, sentence)
    for block in form.layout.blocks:
        items = block.items if isinstance(block, Fields) else []
        for at, item in enumerate(items):
            if (
                isinstance(item, Result)
                and item.headline
                and isinstance(cells.get(item.name), float)
            ):
                limits = [
                    i.name for i in items[at + 1 : at + 3] if re.search("_(low|high)$", i.name)
                ]
                names = [item.name, *(name for name in limits if isinstance(cells[name], float))]
                value, *ends = (_shown(cells[n], str(item.format), form.lang) for n in names)
                interval = f" ({' - '.join(ends)})" if len(ends) == 2 else ""
                label = cells.get(item.caption) or form.wording.label(item)
                yield f"{label}: {value}{interval}"


def with_decimal_mark(form: Form, cells: Mapping[str, Any], sentence: str) -> str:
    """The engine writes a point where a spreadsheet would write its reader's own mark.

    What the user typed, such as a place called Zona 3.2, stays as it is.
    """
    if form.lang != "es":
        return sentence
    typed = (cells.get(name) for name in form.singles)
    own = [re.escape(" ".join(each.split())) for each in typed if isinstance(each, str)]
    pattern = "|".join([*filter(None, own), r"(?<=\d)\.(?=\d)"])
    return re.sub(pattern, lambda found: "," if found[0] == "." else found[0], sentence)


def _shown(number: float, code: str, lang: str) -> str:
    places = len(code.partition(".")[2].rstrip("%")) if code != "General" else 4
    digits = f"{number:.{places}{'%' if code.endswith('%') else 'f'}}"
    return digits.replace(".", ",") if lang == "es" else digits
