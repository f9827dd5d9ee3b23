"""A table gives the same cells however it was saved, and a file that is no table is refused."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_demog.errors import DemogError
from xl_demog.tables import grid as limits
from xl_demog.tables import reading, workbook
from xl_demog.tables.body import find_body
from xl_demog.tables.decimal_marks import decimal_mark
from xl_demog.tables.grid import UNCALCULATED, Grid
from xl_demog.tables.headings import Wanted, find_header, heading_key, match_headings
from xl_demog.tables.reading import read_grids
from xl_demog.tables.text import detect_encoding, read_text
from xl_demog.tables.values import age_of, name_of

NAMES = ["Cautín", "Ñuñoa", "São Paulo", "Potosí, Bolivia", 'La "Paz"', "007", "Bogotá; D.C."]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
WANTED = [Wanted("ages", ["edad"]), Wanted("sisters", ["hermanas"])]


def written(number, mark, places):
    return f"{number:,.{places}f}".translate(str.maketrans(".,", ".," if mark == "." else ",."))


@given(
    st.lists(st.tuples(st.sampled_from(NAMES), st.floats(0, 1e7), st.integers(0, 999)), min_size=1),
    st.sampled_from(ENCODINGS),
    st.sampled_from(",;\t|"),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(".,"),
    st.sampled_from([[], [["Cuadro 1. Región, 1990"], []]]),
)
def test_any_way_of_saving_gives_the_same_cells(data, encoding, delimiter, ending, mark, title):
    rows = [*title, ["Región", "Hermanas", "Muertes"]]
    rows += [[name, written(number, mark, 1), str(count)] for name, number, count in data]
    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter, lineterminator=ending).writerows(rows)
    assert read_text(saved.getvalue().encode(encoding), "t.csv").rows[:] == rows


def test_a_tab_is_no_part_of_a_number():
    saved = "Cuadro 1. Región, 1990\nRegión\tHermanas\tMuertes\nCautín\t1,000,000.0\t0\n"
    assert read_text(saved, "t").rows[2] == ["Cautín", "1,000,000.0", "0"]


@given(st.binary(max_size=200) | st.text('a1,;"\n\r\t.é').map(str.encode))
def test_any_bytes_are_read_or_refused_in_words(content):
    try:
        grid = read_text(content, "t.csv")
    except DemogError as error:
        assert "t.csv" in error.message("es")
    else:
        body = find_body(grid, find_header(grid, WANTED), [])
        assert len(body.rows) == len(body.numbers) <= len(grid.rows)


@given(
    st.lists(st.floats(0, 1e8), min_size=1, max_size=12), st.sampled_from(".,"), st.integers(0, 4)
)
def test_the_decimal_mark_is_right_or_left_open(numbers, mark, places):
    found = decimal_mark([[written(number, mark, places) for number in numbers]])
    assert found == mark if places in (1, 2, 4) else found in (mark, "")


@pytest.mark.parametrize(
    ("used", "others", "mark"),
    [
        ([["1.478", "2.210"], ["0,107"]], [], ","),
        ([["1.478", "985", "640"]], [], ","),
        ([["1,478", "2,210"]], [["12.5", "30"]], "."),
        ([["1.478", "2.210"], ["4", "6"]], [], ""),
        ([["493.125", "405", "1.478"]], [], ""),
        ([["1.478", "12"]], [["1.1", "1.2"]], ""),
        ([["1.478", "1.5", "2,5"]], [], ""),
    ],
)
def test_evidence_for_the_decimal_mark(used, others, mark):
    assert decimal_mark(used, others) == mark


def test_one_column_of_decimal_commas_is_one_column():
    assert read_text(b"Px\n0,967\n0,995\n", "t").rows[:] == [["Px"], ["0,967"], ["0,995"]]


def test_the_start_of_a_large_file_may_cut_a_letter():
    assert detect_encoding("año, región".encode()[:-2]) == "utf-8"


@given(st.text("abcdeñó ", min_size=1), st.sampled_from([str.upper, str.title, " {}* ".format]))
def test_case_and_marks_do_not_change_a_heading(heading, change):
    assert heading_key(change(heading)) == heading_key(heading.replace("ó", "o"))


def test_a_negation_is_another_heading():
    for heading in ("No huérfanos", "NO HUERFANOS", "no_huérfanos"):
        assert heading_key(heading) != heading_key("Huérfanos")
    for heading in ("Nº huérfanos", "N.° de huérfanos", "No. huérfanos", "No de huérfanos"):
        assert heading_key(heading) == heading_key("Huérfanos")


def test_a_heading_with_other_units_is_another_heading():
    headings = ["Hermanas (%)", "Hermanas (miles)", "N° de hermanas 1/", "Edad (años)"]
    assert match_headings(headings, WANTED).columns == {"sisters": 2, "ages": 3}


def test_two_columns_that_fit_are_left_to_the_user():
    headings = ["edad", "hermanas", "Sisters"]
    with pytest.raises(DemogError, match="--column sisters=B"):
        match_headings(headings, WANTED).require_no_rivals("t.csv")
    chosen = match_headings(headings, [WANTED[0], Wanted("sisters", chosen="C")])
    assert (chosen.columns["sisters"], chosen.rivals) == (2, {})


@given(st.lists(st.sampled_from([[], ["", ""], ["Total", "9"], ["Edad", "Hermanas"]]), max_size=4))
def test_only_data_rows_are_kept(extra):
    data = [["15-19", "4"], ["20-24", "5"]]
    rows = [["Edad"], [], ["Edad", "Hermanas"], data[0], *extra, data[1], *extra]
    grid = Grid("t", [*rows, ["Fuente: INE", "2010"], ["Cifras provisionales"]])
    header = find_header(grid, WANTED)
    assert (header.row, find_body(grid, header, [1], age=0).rows[:]) == (2, data)


@pytest.mark.parametrize(
    ("cell", "label"),
    [
        *[(cell, "10-14") for cell in ("Oct-14", "01/10/2014", "2014-10-01 00:00:00", "41913")],
        *[(cell, "5-9") for cell in ("5-sep", "05/09/2024", "5/9/24", "05-Sep-24", '="5-9"')],
    ],
)
def test_ages_that_became_dates(cell, label):
    assert str(age_of(cell)) == label


def test_a_workbooks_cells_are_as_its_user_sees_them(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([7, datetime.date(2014, 10, 1), "=1+1", None, " x ", 1.478])
    book.active["A1"].number_format = "000"
    book.create_sheet("old").sheet_state = "hidden"
    book.save(tmp_path / "named_wrongly.csv")
    (grid,) = read_grids(tmp_path / "named_wrongly.csv")
    assert grid.rows == [["007", datetime.date(2014, 10, 1), UNCALCULATED, "", "x", 1.478]]
    assert name_of(7.0) == "7"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b" \n,,\n", "is empty"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged or is not a spreadsheet"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"<html><table>", "web page with no table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither a CSV"),
        ("a,b\nCautín,1\n".encode() + "Potosí,2\n".encode("cp1252"), "row 3.*--encoding"),
        (b'a,b\n"Lima,1\nCusco,2\n', "row 2: a quotation mark"),
        (b"a\n" * (limits.MOST_ROWS + 1), "limit of 1048576 rows"),
    ],
    ids=range(8),
)
def test_refusals(tmp_path, content, words):
    (tmp_path / "t.csv").write_bytes(content)
    with pytest.raises(DemogError, match=words):
        read_grids(tmp_path / "t.csv")


def test_size_limits(tmp_path, monkeypatch):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(reading.LARGEST_TEXT + 1)
    with pytest.raises(DemogError, match="larger than 50 MB"):
        read_grids(tmp_path / "t.csv")
    openpyxl.Workbook().save(tmp_path / "t.xlsx")
    with zipfile.ZipFile(tmp_path / "t.xlsx") as archive:
        size = archive.getinfo("xl/worksheets/sheet1.xml").file_size
    monkeypatch.setattr(workbook, "LARGEST_SHEETS", size - 1)
    with pytest.raises(DemogError, match="once uncompressed"):
        read_grids(tmp_path / "t.xlsx")
