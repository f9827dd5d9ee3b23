"""The quick ways through a long table, each against the slow one: `csv`, `float` and lists."""

import csv
import io
import math

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from xl_demog.functions.numbers import parse_number
from xl_demog.tables.body import find_body
from xl_demog.tables.grid import Grid
from xl_demog.tables.headings import Wanted, find_header
from xl_demog.tables.packed_rows import packed, packed_texts
from xl_demog.tables.quick_cut import cut_quickly

PIECES = ["a", "ñ", "1", " ", ",", ";", "\n", "\r\n", "\r", '"', '""', '"a,b"', '" 1"', "\xa0"]
CELLS = ["", "1", "01", "12345678", "123456789", "Ñuñoa", "Ñuñoa ", "x" * 128, "x" * 129]
WORDS = [
    "",
    "",
    "15",
    "1.5",
    "15-19",
    "Norte",
    "Total",
    "Fuente: INE",
    "1/ Nota",
    "edad",
    "-",
    "7a",
]
WANTED = [Wanted("ages", ["edad"]), Wanted("sisters", ["hermanas"])]


def as_texts(rows):
    return packed_texts(iter(rows))


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join), st.sampled_from(",;"))
def test_a_quick_cut_gives_the_cells_that_csv_does(text, delimiter):
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = cut_quickly(text.encode(), delimiter)
    assert rows is None or list(rows) == [[cell.strip() for cell in row] for row in reader]


def test_a_table_as_we_write_it_is_cut_quickly():
    rows = cut_quickly('area,n,notes\r\n"Potosí, BO",1.5,"a, b"\r\n\r\n"",2,'.encode(), ",")
    assert list(rows) == [["area", "n", "notes"], ["Potosí, BO", "1.5", "a, b"], [], ["", "2", ""]]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_no_row_is_lost_between_the_blocks_of_a_long_text(ending):
    rows = [[str(at), "São Paulo", "x" * (at % 7)][: at % 4] for at in range(60_000)]
    assert list(cut_quickly(ending.join(map(";".join, rows)).encode(), ";")) == rows


@pytest.mark.parametrize("pack", [packed, as_texts])
@given(rows=st.lists(st.lists(st.sampled_from(CELLS), max_size=3), max_size=8), data=st.data())
def test_packed_rows_are_the_rows_that_went_in(pack, rows, data):
    kept = data.draw(st.lists(st.sampled_from(range(len(rows))))) if rows else []
    ours = pack(rows).only(kept).padded(2)
    theirs = [[cell.strip() if pack is as_texts else cell for cell in rows[at]] for at in kept]
    theirs = [row + [""] * (2 - len(row)) for row in theirs]
    assert list(ours) == [ours[at] for at in range(len(ours))] == theirs
    for at in range(4):
        column, cells = ours.column(at), [row[at] if at < len(row) else "" for row in theirs]
        assert list(column.by_row(column.cells)) == cells
        assert list(dict.fromkeys(column.cells)) == list(dict.fromkeys(cells))


@settings(max_examples=300)
@given(
    st.lists(
        st.text("0123456789.,", max_size=7)
        | st.text("019.,-e %/:٣", max_size=5)
        | st.from_regex(r"[0-9]{1,13}[.,][0-9]{1,13}", fullmatch=True)
    ),
    st.sampled_from([".", ",", ".,"]),
)
@example(["9007199254740993", "0.1234567890123456", "123456789012345.6", "1.478"], ".")
def test_a_plain_number_is_read_to_the_last_bit_as_any_other(cells, marks):
    values = as_texts([[cell] for cell in cells]).plain_numbers(0).read_with(marks)
    for cell, value in zip(cells, values.tolist(), strict=True):
        assert math.isnan(value) or value == parse_number(cell, marks)


@pytest.mark.parametrize(
    ("marks", "plain"),
    [(".", ["960", "15.25", "1.478"]), (",", ["960", "0,5"]), (".,", ["960", "15.25", "0,5"])],
)
def test_only_a_number_with_one_reading_is_plain(marks, plain):
    cells = ["960", "15.25", "0,5", "1.478", "1.234.567", "5.", "-3", "", "960*"]
    values = as_texts([[cell] for cell in cells]).plain_numbers(0).read_with(marks)
    assert [cell for cell, value in zip(cells, values, strict=True) if value == value] == plain


@settings(max_examples=300)
@given(st.lists(st.lists(st.sampled_from(WORDS), max_size=4), max_size=7))
def test_plain_numbers_change_nothing_of_the_body(below):
    # A worksheet's rows have no plain numbers, so each of them is looked at.
    rows = [["zona", "edad", "hermanas"], *below]
    header = find_header(Grid("t", rows[:1]), WANTED)
    ours, theirs = (find_body(Grid("t", each), header, [2]) for each in (as_texts(rows), rows))
    assert (list(ours.rows), *ours[1:]) == (list(theirs.rows), *theirs[1:])


@pytest.mark.parametrize("above", [498, 499, 500, 501, 2000])
def test_a_header_is_found_beneath_another_long_table(above):
    rows = [
        ["zona", "viviendas"],
        *[["Norte", "12"]] * above,
        [],
        ["edad", "hermanas"],
        ["15", "3"],
    ]
    assert find_header(Grid("t", as_texts(rows)), WANTED).row == above + 2
