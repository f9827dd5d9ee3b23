"""Delimited text: its encoding, its delimiter and its cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from itertools import islice

from xl_demog.errors import FileError
from xl_demog.tables.grid import Grid, require_size
from xl_demog.tables.packed_cells import ENCODING
from xl_demog.tables.packed_rows import PackedRows, packed_texts
from xl_demog.tables.quick_cut import cut_quickly

# The comma is last because it loses ties: it is also a decimal mark.
DELIMITERS = ("\t", ";", "|", ",")

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" in western languages.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_LIKELY = frozenset("áéíóúüñãõâêôçàÁÉÍÓÚÑÃÕÂÊÔÇ’“”«»–—°ºª")
_IN_A_WORD = re.compile(rb"(?<=[A-Za-z])[\x80-\xff]|[\x80-\xff](?=[a-z])")
_UTF8_LETTER = re.compile(rb"\xc3[\x81\x89\x8d\x91\x93\x9a\xa0-\xbc]")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_FIGURE = re.compile(r"\s*[-+]?([\d.,]|[^\S\t])*\d%?\s*")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\x1a"
_NOT_TABLES = ("<html", "<?xml", "<!doc", "%pdf-")
_SAMPLE_LETTERS, _SAMPLE_ROWS = 200_000, 200


def detect_encoding(content: bytes) -> str:
    """The codec of a file, or of its start: `content` may end in the middle of a letter."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(content)
    except UnicodeDecodeError:
        # A file that mixes UTF-8 with a code page is refused when it is decoded.
        return "utf-8" if _UTF8_LETTER.search(content) else _code_page(content)
    return "utf-8"


def _code_page(content: bytes) -> str:
    accents = b"".join(_IN_A_WORD.findall(content))
    pages = _CODE_PAGES if b"\n" in content else ("mac_roman", *_CODE_PAGES)
    return max(pages, key=lambda page: sum(c in _LIKELY for c in accents.decode(page, "replace")))


def decode(content: bytes, encoding: str, path: str, is_page: bool = False) -> str:
    try:
        text = content.decode(encoding)
    except LookupError as error:
        raise FileError("table_files.error.unknown_encoding", encoding=encoding) from error
    except UnicodeDecodeError as error:
        row = content[: error.start].decode(encoding, "replace").count("\n") + 1
        is_binary = b"\0\0\0" in content[:2000] or content.startswith(b"%PDF")
        key = "not_a_table" if is_binary else "encoding"
        raise FileError(
            f"table_files.error.{key}", path=path, row=row, encoding=encoding
        ) from error
    if "\0" in text or (not is_page and text.lstrip()[:5].lower() in _NOT_TABLES):
        raise FileError("table_files.error.not_a_table", path=path)
    if text.isascii():
        return text
    for letter in _INVISIBLE:
        text = text.replace(letter, "")
    return unicodedata.normalize("NFC", text)


def detect_delimiter(text: str) -> str:
    """The one that Excel's `sep=` line declares, or that cuts the first rows into most numbers."""
    if declared := _DECLARED.match(text):
        return declared[1]
    sample = text[:_SAMPLE_LETTERS]
    return max(DELIMITERS, key=lambda delimiter: _fit(sample, delimiter))


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    try:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
        rows = [row for row in islice(reader, _SAMPLE_ROWS) if row]
    except csv.Error:
        return -1, 0
    figures = [sum(bool(_FIGURE.fullmatch(cell)) for cell in row) for row in rows]
    first = next((index for index, count in enumerate(figures) if count), 0)
    # Under a heading with no comma, "0,97" is one number and not two.
    if first and all(len(row) == 1 for row in rows[:first]):
        figures = [count * (len(row) == 1) for count, row in zip(figures, rows, strict=True)]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return sum(figures), max(widths.values(), default=0)


def read_text(content: bytes | str, path: str, encoding: str = "", delimiter: str = "") -> Grid:
    if isinstance(content, bytes):
        encoding = encoding or detect_encoding(content)
        content = decode(content, encoding, path)
    text = content.rstrip("\x1a")
    delimiter = delimiter or detect_delimiter(text)
    require_size(path, max(text.count("\n"), text.count("\r")), text.count(delimiter))
    declared = _DECLARED.match(text)
    encoded = text[declared.end() if declared else 0 :].encode(*ENCODING)
    rows = cut_quickly(encoded, delimiter) or _cut(encoded, path, delimiter)
    return Grid(path, rows, encoding=encoding, delimiter=delimiter)


def _cut(text: bytes, path: str, delimiter: str) -> PackedRows:
    stream = io.TextIOWrapper(io.BytesIO(text), *ENCODING, newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    try:
        rows = packed_texts(reader)
    except csv.Error as error:
        raise FileError("table_files.error.quote", path=path, row=reader.line_num) from error
    if reader.line_num > len(rows):
        _refuse_open_quote(rows, path, delimiter)
    return rows


def _refuse_open_quote(rows: PackedRows, path: str, delimiter: str) -> None:
    """A quotation mark that is never closed swallows the rows beneath it into one cell."""
    swallowed = re.compile(rf"[\r\n][^\r\n]*{re.escape(delimiter)}\d[\d.,]*\s*($|[\r\n])")
    for number, row in enumerate(rows, 1):
        if any(swallowed.search(cell) for cell in row):
            raise FileError("table_files.error.quote", path=path, row=number)
