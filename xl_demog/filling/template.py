"""A template filled with one area's values, and what it says of them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xl_demog.building.workbook import build_template
from xl_demog.errors import InputError, LimitError
from xl_demog.filling.area_inputs import Filling
from xl_demog.filling.form import Form, flag_of
from xl_demog.filling.refusals import refusal
from xl_demog.layout import Remarks, Status
from xl_demog.locale import text
from xl_demog.locale.marks import GOOD, NOTICE, STOP, WARNING
from xl_demog.methods.ages import AgeGroup
from xl_demog.xlsx.defined_names import DefinedNames, named_values
from xl_demog.xlsx.package import Package


class Filled(NamedTuple):
    content: bytes
    cells: Mapping[str, Any]
    warnings: list[str]


def fill_template(
    form: Form, filling: Filling, standalone: bool, notes: Sequence[str] = ()
) -> Filled:
    """Raises with the template's own message if its checks refuse the data."""
    for table in form.tables:
        found, room = len(filling.rows.get(table.table.name, ())), table.table.rows
        if found > room:
            key = "fill.error.many_ages" if table.age else "fill.error.many_rows"
            cause = text(key, form.lang, table=form.table_name(table), found=found, room=room)
            other_way = [text(f"{key}_or", form.lang)] * form.has_summary
            raise LimitError("fill.error.plain", cause=" ".join([cause, *other_way]))
    values = {
        name: _typed(value) for name, value in filling.as_lists().items() if value is not None
    }
    content = build_template(form.layout, form.lang, standalone, values, notes)
    package = Package(content)
    cells = named_values(package)
    statuses = [block.name for block in form.layout.blocks if isinstance(block, Status)]
    for name in statuses:
        if cells[name].startswith(STOP):
            problem = cells[name].removeprefix(STOP).strip()
            problem = _with_file_row(form, filling, problem, DefinedNames(package).areas(), name)
            raise refusal(" ".join([problem, *_options_for(form, problem)]))
    if not any(cells[name].startswith((GOOD, WARNING)) for name in statuses):
        raise InputError("fill.error.no_data", name=form.layout.name)
    remarks = (r for b in form.layout.blocks if isinstance(b, Remarks) for r in b.items)
    lines = [str(cells.get(remark.name)) for remark in remarks]
    return Filled(content, cells, [line for line in lines if line.startswith((WARNING, NOTICE))])


def _typed(value: Any) -> Any:
    if isinstance(value, list):
        return [str(each) if isinstance(each, AgeGroup) else each for each in value]
    return value


def _with_file_row(
    form: Form, filling: Filling, problem: str, areas: Mapping[str, Any], status: str
) -> str:
    """The template names a row of its own sheet, which the user has not seen."""
    word = form.wording.text("word.row")
    match = re.match(rf"{word} (\d+): ", problem)
    if match is None:
        return problem
    row, found = int(match[1]), []
    for table in form.tables:
        area, numbers = areas[table.inputs[0].name], filling.rows.get(table.table.name, [])
        if row in area.rows[: len(numbers)]:
            found.append((area.sheet, numbers[row - area.rows[0]]))
    rows = {at for sheet, at in found if sheet == areas[status].sheet} or {at for _, at in found}
    cause = problem[match.end() :]
    return f"{word} {rows.pop()}: {cause}" if len(rows) == 1 else cause


def _options_for(form: Form, problem: str) -> list[str]:
    named = [name for name, item in form.singles.items() if form.wording.label(item) in problem]
    if named:
        return [text("fill.with_option", form.lang, flags=", ".join(map(flag_of, named)))]
    return [text("fill.see_options", form.lang, name=form.layout.name)]
