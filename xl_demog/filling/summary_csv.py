"""The areas' estimates as CSV: stable ASCII headings, commas, decimal points and every digit."""

import codecs
from collections.abc import Sequence
from functools import cache

from xl_demog.filling.estimator import AreaResult, Estimator
from xl_demog.tables.csv_dialect import quoted


def area_columns(count: int) -> list[str]:
    return ["area", *(f"area_{number}" for number in range(2, count + 1))][:count]


def summary_csv(estimator: Estimator, results: Sequence[AreaResult]) -> bytes:
    def figures(name: str) -> list[str]:
        values = (result.values.get(name) for result in results)
        return ["" if value is None else f"{value:.15g}" for value in values]

    in_quotes = cache(lambda words: words and quoted(words))
    columns = {
        name: [quoted(result.area[at]) for result in results]
        for at, name in enumerate(area_columns(len(results[0].area)))
    }
    for name in estimator.results:
        columns[name] = figures(name)
        if rating := estimator.ratings.get(name):
            words = (result.ratings.get(rating, "") for result in results)
            columns[rating] = list(map(in_quotes, words))
    columns["message"] = [in_quotes(result.message) for result in results]
    columns |= {name: figures(name) for name in estimator.added}
    lines = map(",".join, [columns, *zip(*columns.values(), strict=True)])
    # Without the mark, Excel would take the file for Windows-1252.
    return codecs.BOM_UTF8 + b"".join([f"{line}\r\n".encode() for line in lines])
