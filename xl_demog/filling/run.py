"""One run of `fill`, whoever asks for it."""

from collections.abc import Callable

from xl_demog.catalog import find_layout
from xl_demog.errors import InputError
from xl_demog.filling.estimator import find_estimator
from xl_demog.filling.form import Form
from xl_demog.filling.job import Job, with_notes
from xl_demog.filling.refusals import refusal
from xl_demog.filling.request import Request
from xl_demog.filling.summary_csv import summary_csv
from xl_demog.filling.terminal_lines import describe_results, with_decimal_mark
from xl_demog.locale import fold, text
from xl_demog.tables.grid import Grid
from xl_demog.tables.reading import read_grids

Say = Callable[[str], object]
_MOST_REFUSALS_SHOWN = 5


def fill(request: Request, say: Say, complain: Say | None = None) -> bytes:
    """The content of the file to write: a workbook, or a CSV if the request is `as_csv`.

    `say` is told what was read and found, a line at a time, and `complain`, if given, is told in
    its place of the areas that were refused. A refusal of the whole is a `DemogError`, and
    `refusals.options_for` gives the options that would settle it.
    """
    form = Form(find_layout(request.method), request.lang)
    is_summary = bool(request.by) or request.as_csv
    if is_summary:
        find_estimator(form.layout.name)
    job = Job(form, _read(request), request, say)
    if is_summary:
        return _summary(job, complain or say)
    filled = job.template()
    warnings = (with_decimal_mark(form, filled.cells, each) for each in filled.warnings)
    for line in (*describe_results(form, filled.cells), *warnings):
        say(line)
    return filled.content


def _read(request: Request) -> list[Grid]:
    delimiter = " " if request.delimiter in ("space", "espacio") else request.delimiter
    if len(delimiter) > 1 or delimiter in ('"', "\n", "\r"):
        raise InputError("fill.error.delimiter", value=delimiter)
    how = request.encoding, delimiter, request.sheets
    grids = [grid for path in request.files for grid in read_grids(path, *how)]
    tabs = [grid.sheet for grid in grids if grid.sheet]
    for name in request.sheets:
        if fold(name) not in map(fold, tabs):
            choices = ", ".join(tabs) or "—"
            raise InputError("common.error.not_choice", "--sheet", value=name, choices=choices)
    named = [fold(name) for name in request.sheets]
    return [grid for grid in grids if not (named and grid.sheet) or fold(grid.sheet) in named]


def _summary(job: Job, complain: Say) -> bytes:
    estimator, lang = find_estimator(job.form.layout.name), job.form.lang
    results = job.estimates(estimator)
    refused = [result for result in results if not result.values]
    lines = [": ".join(filter(None, (" / ".join(r.area), r.message))) for r in refused]
    if len(refused) == len(results):
        several = len(results) > 1
        raise refusal(text("fill.error.every_area", lang, first=lines[0]) if several else lines[0])
    job.say(text("fill.report.areas", lang, done=len(results) - len(refused), count=len(results)))
    for line in lines[:_MOST_REFUSALS_SHOWN]:
        complain(line)
    if len(lines) > _MOST_REFUSALS_SHOWN:
        complain(text("fill.report.more", lang, count=len(lines) - _MOST_REFUSALS_SHOWN))
    notes = [*job.notes, *job.asides]
    if job.request.as_csv:
        return summary_csv(estimator, [with_notes(result, notes) for result in results])
    from xl_demog.filling.summary_book import summary_book

    return summary_book(job.form, estimator, results, job.settings, notes)
