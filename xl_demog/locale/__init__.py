"""Spanish and English text.

A key such as `common.error.blank` names a file and a path inside it. The file is one of this
folder's, or one in a topic's `texts/`: `TOPIC/template` is its template.toml, and `TOPIC` alone its
functions.toml. What a file lacks is looked for in the one that it `extends`.
Each entry is a pair, `["español", "English"]`, so that neither language can fall behind.
"""

import os
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from xl_demog.settings import installed_language

LANGUAGES = ("es", "en")

_spoken: ContextVar[str | None] = ContextVar("language", default=None)


@contextmanager
def speaking(lang: str) -> Iterator[None]:
    """Within it, a text that names no language is in this one."""
    token = _spoken.set(lang)
    try:
        yield
    finally:
        _spoken.reset(token)


def current_language() -> str:
    for choice in (_spoken.get(), os.environ.get("XL_DEMOG_LANG"), installed_language()):
        if choice and choice[:2].lower() in LANGUAGES:
            return choice[:2].lower()
    return LANGUAGES[0]


def text(key: str, lang: str | None = None, /, **details: object) -> str:
    lang = lang or current_language()
    template = find(key, lang=lang)
    if template is None:
        raise KeyError(key)
    return template.format_map({name: _shown(value, lang) for name, value in details.items()})


def find(*keys: str, lang: str) -> str | None:
    """The text of the first key that exists, with its placeholders unfilled."""
    for key in keys:
        file, _, path = key.partition(".")
        if pair := _entries(file).get(path):
            return pair[LANGUAGES.index(lang)]
    return None


@lru_cache(2**14)
def fold(words: str) -> str:
    """Lower case, without accents or spare spaces: the form in which typed words are compared."""
    letters = unicodedata.normalize("NFKD", words.casefold())
    kept = (letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return " ".join("".join(kept).split())


@cache
def _entries(file: str) -> dict[str, list[str]]:
    path = Path(__file__).parent / f"{file}.toml"
    if not path.exists():
        topic, _, part = file.partition("/")
        path = (
            Path(__file__).parents[1] / "topics" / topic / "texts" / f"{part or 'functions'}.toml"
        )
    table = tomllib.loads(path.read_text("utf-8")) if path.exists() else {}
    extended = _entries(table.pop("extends")) if "extends" in table else {}
    return extended | dict(_flattened(table))


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, list[str]]]:
    for name, entry in table.items():
        if isinstance(entry, dict):
            yield from _flattened(entry, f"{prefix}{name}.")
        else:
            yield prefix + name, entry


def _shown(value: object, lang: str) -> str:
    if not isinstance(value, float):
        return str(value)
    digits = f"{value:.7g}"
    return digits.replace(".", ",") if lang == "es" else digits
