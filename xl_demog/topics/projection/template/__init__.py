from collections.abc import Callable
from functools import partial

from xl_demog.layout import (
    COUNT,
    Beside,
    Chart,
    Check,
    Columns,
    Fields,
    Gate,
    Input,
    Layout,
    Note,
    Remark,
    Remarks,
    Result,
    Series,
    Sheet,
    Status,
    Table,
    decimals,
)
from xl_demog.layout.input_types import Choice, Number, Text
from xl_demog.layout.report import Figure, Report, with_report
from xl_demog.methods.projection import HIGHEST_TGF, LONGEST
from xl_demog.topics.projection.template import cohorts, steps
from xl_demog.topics.projection.template.cohorts import ROWS, SEXES, USED, is_given
from xl_demog.topics.projection.template.steps import PERIODS

MIGRANTS = [f"{period}{sex}_migrants" for period in ("", "last_") for sex in SEXES]
ARGUMENTS = (
    "[group*],[males*],[females*],[male_ratios*],[female_ratios*],[fertility*],[years],"
    "[male_migrants*],[female_migrants*],[tgf*],[sex_ratio],[timing_key],[last_male_ratios*],"
    "[last_female_ratios*],[last_fertility*],[last_male_migrants*],[last_female_migrants*]"
)

STATUS = Status(
    [
        Gate(
            "ready",
            [
                Check("years", "MOD([years],5)>0"),
                *cohorts.checks(["males", "females"], ["fertility", "last_fertility"]),
                Check(
                    "no_fertility",
                    "OR(SUM([fertility*])=0,"
                    f"AND({is_given('last_fertility')},SUM([last_fertility*])=0))",
                ),
                Check(
                    "some_migrants",
                    "OR({})".format(",".join(f'AND([{c}]="",{is_given(c)})' for c in MIGRANTS)),
                    "data",
                ),
            ],
        ),
        Gate("valid", [Check("emptied", f"{steps.SMALLEST}<0")]),
    ]
)
GENERAL = Fields(
    "general",
    [
        Input("population", Text(), optional=True, span=3, align="left"),
        Input("base_year", Number(1800, 2200, whole=True), format="0"),
        Input("years", Number(5, LONGEST, whole=True), default=25),
        cohorts.SEX_RATIO,
        Input("timing", Choice(("even", "end")), default="even"),
    ],
)


def _migrants(name: str) -> Input:
    return Input(name, Number(-1e12), optional=True, format=COUNT)


DATA = Table(
    "data",
    ROWS,
    [
        cohorts.AGES,
        *(Input(f"{sex}s", format=COUNT) for sex in SEXES),
        cohorts.fertility_input("fertility"),
        *map(_migrants, MIGRANTS[:2]),
        cohorts.fertility_input("last_fertility"),
        *map(_migrants, MIGRANTS[2:]),
    ],
)
PATH = Table(
    "path",
    len(PERIODS),
    [
        Result("path_period", '(5*[#]-5)&" - "&5*[#]', gate="", align="center"),
        Input("tgf", Number(0, HIGHEST_TGF), format=decimals(2)),
    ],
    fewest_rows=0,
)


def _sum_of(sex: str, period: int) -> str:
    return f"SUM([{sex}s_{period}*])"


def _both(part: str) -> Callable[[int], str]:
    return lambda n: f"SUM([males_{n}{part}],[females_{n}{part}])"


def _column(
    name: str, formula: Callable[[int], str] | str, code: str, is_flow: bool = False
) -> Result:
    def at(row: int) -> str | None:
        return None if is_flow and not row else formula(row) if callable(formula) else formula

    call = Columns(f"PROJECTION({ARGUMENTS})", name)
    return Result(f"year_{name}", at, call=call, format=code)


_YOUNG, _WORKING = _both("#1:3"), _both("#4:13")
_LIVED = "(2.5*([year_total-1]+[year_total]))"
RATE = decimals(1)
TOTALS = Table(
    "totals",
    len(PERIODS) + 1,
    [
        Result("calendar_year", "[base_year]+5*[#]-5", format="0", align="center"),
        *(_column(f"{sex}s", partial(_sum_of, sex), COUNT) for sex in SEXES),
        _column("total", "[year_males]+[year_females]", COUNT),
        _column("under_15", lambda n: f"{_YOUNG(n)}/[year_total]", "0.0%"),
        _column("from_65", lambda n: f"{_both(f'#14:{ROWS}')(n)}/[year_total]", "0.0%"),
        _column(
            "dependency",
            lambda n: f'IF({_WORKING(n)}=0,"",100*([year_total]/{_WORKING(n)}-1))',
            RATE,
        ),
        _column("births", lambda n: f"[births_{n}]", COUNT, True),
        _column("deaths", "[year_total-1]+[year_births]+[year_migrants]-[year_total]", COUNT, True),
        _column("migrants", lambda n: f"SUM([male_moved_{n}*],[female_moved_{n}*])", COUNT, True),
        _column("birth_rate", f"1000*[year_births]/{_LIVED}", RATE, True),
        _column("death_rate", f"1000*[year_deaths]/{_LIVED}", RATE, True),
        _column("growth_rate", "200*LN([year_total]/[year_total-1])", RATE, True),
        _column("tgf", lambda n: f"[tgf_{n}]", decimals(2), True),
    ],
    gate="[valid]",
    when="5*[#]-5<=[years]",
)
LAST_AGES = Table(
    "",
    ROWS,
    [
        Result(
            f"final_{sex}s",
            f"CHOOSE([years]/5,{','.join(f'[{sex}s_{n}]' for n in PERIODS)})",
            call=Columns(f"PROJECTION_AGES({ARGUMENTS})", f"{sex}s"),
        )
        for sex in SEXES
    ],
    gate="[valid]",
    when=USED,
)


def _final(name: str, column: str, code: str, headline: bool = False) -> Result:
    return Result(name, f"INDEX([{column}*],[years]/5+1)", format=code, headline=headline)


RESULTS = Fields(
    "results",
    [
        _final("final_total", "year_total", COUNT, headline=True),
        _final("final_year", "calendar_year", "0"),
        Result("mean_growth", "1000*LN([final_total]/[year_total#1])/[years]", format=RATE),
        _final("final_from_65", "year_from_65", "0.0%"),
        _final("final_dependency", "year_dependency", RATE),
    ],
    gate="[valid]",
    label_span=4,
)

_CHILDREN = "SUM([males_1#1],[females_1#1])/MAX(1,SUM([males#1],[females#1]))"
REMARKS = Remarks(
    [
        *cohorts.ratio_remarks(),
        Remark("odd_fertility", "OR(MAX([year_tgf*])>9,MIN([year_tgf*])<0.6)"),
        Remark("children_jump", f"OR({_CHILDREN}>1.4,{_CHILDREN}<0.6)"),
        Remark("heavy_migration", "ABS([year_migrants#2])>0.2*[year_total#1]"),
        Remark("closed", f"COUNT({','.join(f'[{name}*]' for name in MIGRANTS)})=0", informs=True),
        Remark("same_survival", "COUNT([last_male_ratios*],[last_female_ratios*])=0", informs=True),
        Remark("same_fertility", "COUNT([last_fertility*],[tgf*])=0", informs=True),
    ],
    gate="[valid]",
)


def _pyramid(name: str, prefix: str, total: str, other: str) -> Chart:
    series = [Series("group", f"[{prefix}{sex}s]/{total}", f"{sex}s") for sex in SEXES]
    return Chart(name, "pyramid", series, 24, "0%", scaled_with=other)


TREND = Chart(
    "trend",
    "lines",
    [Series("calendar_year", "year_total", style="joined")],
    format=COUNT,
    y_range=(0, None),
)
REPORT = Report(
    [
        Figure("year_total#1", label="report_first"),
        Figure("final_total"),
        Figure("mean_growth"),
        Figure("year_from_65#1", label="report_first_from_65"),
        Figure("final_from_65"),
        Figure("year_dependency#1", label="report_first_dependency"),
        Figure("final_dependency"),
    ],
    TREND,
)

_LAYOUT = Layout(
    "projection",
    [
        Sheet(
            "main",
            [
                STATUS,
                Beside([GENERAL], [RESULTS], split=7),
                Beside([DATA], [Note("columns")], split=9),
                REMARKS,
            ],
        ),
        Sheet(
            "survival",
            [
                Beside(
                    [cohorts.survival_table(1)], [Note("ratios"), PATH, Note("path_help")], split=5
                )
            ],
        ),
        Sheet(
            "totals",
            [
                TOTALS,
                Beside(
                    [_pyramid("first", "", "[year_total#1]", "last")],
                    [_pyramid("last", "final_", "[final_total]", "first")],
                    split=6,
                ),
            ],
            # The two pyramids are equally wide.
            (7, 14, 14, 14, 13, 12, 12, 12, 12, 11, 10, 11, 12, 6),
        ),
        steps.SHEET,
    ],
    hidden=[*cohorts.CLOSING, *steps.WORKING, LAST_AGES],
)
LAYOUT = with_report(_LAYOUT, REPORT)
