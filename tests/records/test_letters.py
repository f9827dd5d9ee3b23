"""Numbers written a column at a time, against Python's own formatting."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_demog.records.letters import as_texts, of_numbers
from xl_demog.records.output import Table, Tabulation, as_csv
from xl_demog.tables.packed_rows import CodedColumn


@given(st.lists(st.tuples(st.integers(1 - 10**12, 10**12 - 1), st.integers(1, 18))))
def test_twelve_digits_are_written_as_python_does(drawn):
    numbers = [digits / 10**decimals for digits, decimals in drawn]
    assert as_texts(of_numbers(np.array(numbers))) == [f"{each:.12g}" for each in numbers]


@pytest.mark.parametrize(
    ("number", "written"),
    [
        (0.1 + 0.2, "0.3"),
        (2 / 3 + 1, "1.66666666667"),
        (9.9999999999996, "10"),
        (1200, "1200"),
        (123456789012345, "123456789012000"),
        (-0.0, "0"),
        (math.nan, ""),
        (math.inf, ""),
        # Only these could be read as thousands.
        (1.478, "1.4780"),
        (-999.4780000000001, "-999.4780"),
        (0.478, "0.478"),
        (1000.478, "1000.478"),
        (1.47, "1.47"),
    ],
)
def test_a_number_in_a_csv_file(number, written):
    assert as_texts(of_numbers(np.array([number, 7]), unmistakable=True)) == [written, "7"]


def test_a_long_table_loses_no_row_between_its_blocks():
    count, names = 40_000, ["Ñuñoa", 'La "Paz"', 2.5]
    table = Table(["area", "n"], [CodedColumn(names, np.arange(count) % 3), np.arange(count) / 2])
    lines = as_csv(Tabulation({"data": table}, ["a note"])).decode("utf-8-sig").splitlines()
    written = ['"Ñuñoa"', '"La ""Paz"""', "2.5"]
    rows = [f"{written[at % 3]},{at / 2:g}," for at in range(count)]
    assert lines == ["area,n,notes", rows[0] + '"a note"', *rows[1:]]
