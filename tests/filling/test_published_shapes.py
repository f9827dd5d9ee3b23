"""Invented figures in the shapes that offices publish: what reaches the method, or why nothing."""

import csv
import gzip
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from tests.support.books import named
from xl_demog.catalog import all_layouts, find_layout
from xl_demog.errors import DemogError
from xl_demog.filling.area_inputs import Data, read_options
from xl_demog.filling.decimal_marks import settle_marks
from xl_demog.filling.form import Form
from xl_demog.filling.refusals import options_for
from xl_demog.filling.request import Request
from xl_demog.filling.run import fill
from xl_demog.filling.sources import find_sources
from xl_demog.tables.reading import read_grids

LIFE, CHILDREN, SPLIT = "life_table_from_deaths", "child_mortality", "split_ages"
HEAD = "Edad;Defunciones;Población\n"
ROWS = "0;96;4800\n1-4;9;20000\n5+;700;90000\n"
PLAIN = {"ages": "0 1-4 5+", "deaths": "96 9 700", "exposure": "4800 20000 90000"}
OTHER = PLAIN | {"deaths": "67 6 500"}
BY_SEX = (
    "0;96;67;163;4800;4800;9600\n1-4;9;6;15;20000;20000;40000\n5+;700;500;1200;90000;90000;180000"
)
SEXES = ";Hombres;Mujeres;Total;Hombres;Mujeres;Total\n"
SEX_COLUMNS = "Edad;Defunciones;;;Población;;\n" + SEXES + BY_SEX
OTHER_ROWS = "0;67;4800\n1-4;6;20000\n5+;500;90000\n"
YEARS = (
    "Edad;Defunciones;;Población\n;2009;2010;2010\n0;67;96;4800\n1-4;6;9;20000\n5+;500;700;90000"
)
FEMALE = {"given": {"sex": "female"}}


@pytest.fixture
def read(tmp_path):
    """By area, each column's values as words; and all the notes."""

    def run(*contents, method=LIFE, **options):
        paths = [tmp_path / f"t{at}.csv" for at in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        form, request = Form(find_layout(method), "en"), Request(method, **options)
        sources = find_sources(form, [g for path in paths for g in read_grids(path)], request)
        marks = settle_marks(form, sources, lambda marks: 1)
        data = Data(form, request, sources, read_options(form, request.given), marks)
        found = {
            "/".join(area): {
                name: " ".join(f"{v:.9g}" if isinstance(v, float) else str(v) for v in values)
                for name, values in data.of(area).as_lists().items()
                if isinstance(values, list)
            }
            for area in data.areas
        }
        return found, " ".join([*data.notes, *(n for a in data.areas for n in data.notes_of(a))])

    return run


def zipped(**files):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in files.items():
            archive.writestr(name.replace("_", "."), content)
    return saved.getvalue()


def ods(text, numbers=()):
    def cell(words):
        kind = f'"float" office:value="{words}"' if words in numbers else '"string"'
        shown = f"<text:p>{words}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{shown}</table:table-cell>"

    rows = "".join(
        f"<table:table-row>{''.join(map(cell, line.split(';')))}</table:table-row>"
        for line in text.splitlines()
    )
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="A">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(mimetype=kind, content_xml=content, **{"META-INF/manifest_xml": "<manifest/>"})


def with_superscript():
    book = openpyxl.Workbook()
    for line in (HEAD + ROWS).splitlines():
        book.active.append(line.split(";"))
    book.active["B2"] = CellRichText("96", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


SAME_TABLE = {
    "footnotes": HEAD
    + "Menores de un año;96 a/;4 800 1/\n1-4¹;9*;20000 (2)\n5 y más 1/;700 p;90000",
    "a gap above a row": HEAD + "0;96;4800\n1-4;9;20000\n\n* 5+;700 b/;90000\nFuente: INE, 2010",
    "Portuguese": "Faixa etária;Óbitos;População\nMenos de 1 ano;96;4800\n1 a 4 anos;9;20000\n"
    "5 anos ou mais;700;90000",
    "French": "Groupe d'âge;Décès;Population\nMoins d'un an;96;4800\n1 à 4 ans;9;20000\n"
    "5 ans et plus;700;90000",
    "Eurostat": HEAD + "TOTAL;805;114800\nY_LT1;96;4800\nY1-4;9;20000\nY_OPEN;700;90000\nUNK;0;0",
    "exact ages": HEAD + "0-1;96;4800\n1-5;9;20000\n5+;700;90000",
    "brackets": HEAD + "[0,1);96;4800\n[1,5);9;20000\nY_GE5;700;90000",
    "labels after codes": HEAD + "1. Menor de 1;96;4800\n2. 1-4;9;20000\n3. 5 y más;700;90000",
    "subtotal and months": HEAD + "0-4;105;24800\nMenores de 1 mes;50;400\n" + ROWS,
    "blank age heading": ";Defunciones;Población\n0 años;96;4800\n1-4;9;20000\n5+;700;90000",
    "wrapped headings": "Grupo de;Defunciones;Población\nedad;(n);media\n" + ROWS,
    "title cut at commas": "Defunciones,hombres,2010\n" + (HEAD + ROWS).replace(";", ","),
    "percentages beside": "Edad;Defunciones;;Población\n;Total;%;\n0;96;12;4800\n1-4;9;1;20000\n"
    "5+;700;87;90000",
    "ages across": "Edad;Total;0;1-4;5+\n"
    "Defunciones;805;96;9;700\nPoblación;114800;4800;20000;90000",
    "a row a measure": "age;item;value\n0;deaths;96\n1-4;deaths;9\n5+;deaths;700\n"
    "0;population;4800\n1-4;population;20000\n5+;population;90000",
    "aligned": "Cuadro 1, año 2010\n\nGrupo de edad   Defunciones   Población\n" + "-" * 39 + "\n"
    "0                        96       4 800\n1 a 4                     9      20 000\n"
    "5 y más                 700      90 000\n",
    "pasted": "Edad Defunciones Población\n0 96 4800\n1 a 4 9 20000\n5 y más 700 90000",
    "page": "<table><tr><th rowspan=2>Edad<th colspan=2>2010<tr><th>Defunciones<th>Población"
    "<tr><td>0<td>96<sup>1</sup><td>4800<tr><td>1-4<td>9<td>20000<tr><td>5+<td>700<td>90000</table>",
    "zip": zipped(readme_txt="x", data_csv=HEAD + ROWS),
    "gz": gzip.compress((HEAD + ROWS).encode()),
    "ods": ods(HEAD + ROWS),
    "superscript": with_superscript(),
}


@pytest.mark.parametrize("shape", SAME_TABLE)
def test_one_table_in_many_shapes(read, shape):
    assert read(SAME_TABLE[shape])[0] == {"": PLAIN}


WOMEN_ONLY = {
    "merged": SEX_COLUMNS,
    "centred": "Edad;;Defunciones;;;Población;\n" + SEXES + BY_SEX,
    "letters": "Edad;Defunciones;;;Población;;\n;H;M;T;H;M;T\n" + BY_SEX,
    "one row": "age;deaths_male;deaths_female;deaths;PopMale;PopFemale;PopTotal\n" + BY_SEX,
    "sex above": ";Hombres;;Mujeres;\nEdad;Defunciones;Población;Defunciones;Población\n"
    "0;96;4800;67;4800\n1-4;9;20000;6;20000\n5+;700;90000;500;90000",
    "blocks": HEAD + "Hombres\n" + ROWS + "Mujeres;573;114800\n" + OTHER_ROWS,
    "ages merged": "Edad;Sexo;Defunciones;Población\n0;H;96;4800\n;M;67;4800\n1-4;H;9;20000\n"
    ";M;6;20000\n5+;H;700;90000\n;M;500;90000",
    "two dimensions named": "Idade;Óbitos;;População;\n;Ano x Sexo;;Ano x Sexo;\n;2010;;2010;\n"
    ";Homens;Mulheres;Homens;Mulheres\n0;96;67;1;4800\n1-4;9;6;1;20000\n5+;700;500;1;90000",
    "sex not stated": "Edad;Defunciones;;;Población;\n"
    ";Hombres;Mujeres;No especificado;Hombres;Mujeres\n"
    "0;96;67;1;1;4800\n1-4;9;6;0;1;20000\n5+;700;500;2;1;90000",
    "coded column": "Sexo;" + HEAD + "1;0;96;4800\n1;1-4;9;20000\n1;5+;700;90000\n"
    "2;0;67;4800\n2;1-4;6;20000\n2;5+;500;90000",
}


@pytest.mark.parametrize("shape", WOMEN_ONLY)
def test_the_sex_asked_for_is_the_one_read(read, shape):
    found, notes = read(WOMEN_ONLY[shape], **FEMALE)
    assert (found, "only this was taken" in notes) == ({"": OTHER}, True)


TWO_AREAS = {
    "REDATAM": f"Redatam\n\nAREA # 01;Norte\nCuadro 1\n{HEAD}{ROWS}Total;805;114800\n\n"
    f"AREA # 02;Sur\n\n{HEAD.upper()}{OTHER_ROWS}Total;573;114800\nProcesado",
    "titled blocks": f"Norte\n(cifras)\n{HEAD}{ROWS}\nSur\n(cifras)\n{HEAD}{OTHER_ROWS}",
    "name on the total above": f"{HEAD}Norte;805;114800\n{ROWS}Sur;573;114800\n{OTHER_ROWS}",
    "name on the total beneath": f"{HEAD}{ROWS}Total Norte;805;114800\n"
    f"{OTHER_ROWS}Total Sur;573;114800",
    "column named on totals": f"Provincia;{HEAD}Norte;Total;805;114800\n;0;96;4800\n;1-4;9;20000\n"
    ";5+;700;90000\nSur;Total;573;114800\n;0;67;4800\n;1-4;6;20000\n;5+;500;90000",
    "sub-columns": ";Norte;;Sur;\nEdad;Defunciones;Población;Defunciones;Población\n"
    "0;96;4800;67;4800\n1-4;9;20000;6;20000\n5+;700;90000;500;90000",
    "ages across": "Provincia;;0;1-4;5+\nNorte;Defunciones;96;9;700\n;Población;4800;20000;90000\n"
    "Sur;Defunciones;67;6;500\n;Población;4800;20000;90000",
    "spelt two ways": f"Provincia;{HEAD}Norte;0;96;4800\nNORTE 1/;1-4;9;20000\nnorte;5+;700;90000\n"
    "Sur;0;67;4800\nSur;1-4;6;20000\nSur;5+;500;90000",
}


@pytest.mark.parametrize("shape", TWO_AREAS)
def test_areas_are_estimated_apart_or_chosen(read, shape):
    assert read(TWO_AREAS[shape], by=["provincia"])[0] == {"Norte": PLAIN, "Sur": OTHER}
    assert read(TWO_AREAS[shape], where={"provincia": ["sur"]})[0] == {"": OTHER}
    with pytest.raises(DemogError):
        read(TWO_AREAS[shape])


def test_sub_columns_by_sex_and_year(read):
    found = read(SEX_COLUMNS, by=["sexo"])[0]
    assert (found["Hombres"], found["Mujeres"]) == (PLAIN, OTHER)
    assert read(SEX_COLUMNS)[0][""]["deaths"] == found["Total"]["deaths"] == "163 15 1200"
    assert read(SEX_COLUMNS, chosen={"deaths": "C"})[0] == {"": OTHER}
    assert read(YEARS, where={"año": ["2010"]})[0] == {"": PLAIN}


def test_blocks_within_blocks_and_blocks_of_years(read):
    sexes = f"Hombres\n{ROWS}Total;805;114800\nMujeres\n{OTHER_ROWS}Total;573;114800\n"
    found = read(f"{HEAD}Norte\n{sexes}Sur\n{sexes}", by=["area", "sex"])[0]
    assert list(found) == ["Norte/Hombres", "Norte/Mujeres", "Sur/Hombres", "Sur/Mujeres"]
    assert list(found.values()) == [PLAIN, OTHER] * 2
    years = f"{HEAD}2009\n{OTHER_ROWS}2010;805;114800\n{ROWS}"
    assert read(years, by=["year"])[0] == {"2009": OTHER, "2010": PLAIN}


def test_areas_that_only_look_alike_stay_apart(read):
    rows = [f"{n};{row}" for n, t in (("Peña", ROWS), ("Pena", OTHER_ROWS)) for row in t.split()]
    found, notes = read(f"Area;{HEAD}" + "\n".join(rows), by=["area"])
    assert (found, "look alike" in notes) == ({"Peña": PLAIN, "Pena": OTHER}, True)


def test_a_file_of_deaths_and_one_of_exposure(read):
    def file(title, *values):
        rows = (
            f"  2010   {a:>5}   {v:>8}   1.00   2.00" for a, v in zip(ages, values, strict=True)
        )
        heading = "  Year     Age     Female   Male  Total"
        return "\n".join([f"Inventia, {title} (period 5x1)\tLast modified; v6", "", heading, *rows])

    ages = PLAIN["ages"].split()
    files = file("Deaths", 96, 9, 700), file("Exposure to risk", 4800, 20000, 90000)
    assert read(*files, **FEMALE)[0] == {"": PLAIN}
    with pytest.raises(DemogError, match="has no column 'sex'"):
        read(files[0], "Age;Population\n0;9600\n1-4;40000\n5+;180000", **FEMALE)


def test_a_whole_life_table_and_its_two_ls(read):
    rows = "\n0;0.02;100000;98232\n1;0.001;98035;391359\n5;0.015;97644;6509600"
    assert read("x;m(x,n);lx;Lx" + rows)[0][""] == {"ages": "0 1 5", "rates": "0.02 0.001 0.015"}
    assert read("x;ex;lx;Lx" + rows)[0][""]["survivors"] == "100000 98035 97644"
    with pytest.raises(DemogError, match="was not found"):
        read("x;ex;Tx;Lx" + rows)


def test_single_ages_are_grouped_and_other_ages_left_out(read):
    rows = [f"{age};10;{age};{age - 1}" for age in range(12, 31)] + ["50 y más;9;-;-"]
    table = "Edad;Mujeres;HNV;HS\n" + "\n".join(rows[:18] + rows[-1:])
    found, notes = read(table, method=CHILDREN)
    # 15 + ... + 19 = 85, and each later group has 25 more.
    assert (found[""]["ages"], found[""]["ever_born"]) == ("15-19 20-24 25-29", "85 110 135")
    assert "left out: 12, 13, 14, 50+" in notes
    with pytest.raises(DemogError, match="whole of the group 20-24"):
        read(table.replace("22;10;22;21\n", ""), method=CHILDREN)


def test_groups_with_their_single_ages_and_sexes_alone_as_headings(read):
    table = "Edad;Total;Sexo;\n;;Hombres;Mujeres\n0 a 4;30;10;20\n"
    table += "".join(f"{age} años;6;2;4\n" for age in range(5)) + "5 a 9;9;4;5\n10 y más;50;20;30"
    found = read(table, method=SPLIT, where={"sex": ["female"]})[0]
    assert found == {"": {"ages": "0-4 5-9 10+", "counts": "20 5 30"}}


def test_dashes_unknown_ages_and_units_as_asked(read):
    table = HEAD + ROWS + "\nIgnorada;161;-"
    assert read(table, unknown_age="omit")[0] == {"": PLAIN}
    found, notes = read(table, unknown_age="prorate", dash="zero")
    # 161 more on 805 is a fifth more at each age.
    assert found == {"": PLAIN | {"deaths": "115.2 10.8 840"}}
    assert ("read as zeros" in notes, "'Ignorada' (161; -) was shared" in notes) == (True, True)
    assert read(HEAD + ROWS + "Otros;5;6", skip=["otros"])[0] == {"": PLAIN}
    thousands = "Edad;Defunciones;Población (miles)\n0;96;4.8\n1-4;9;20\n5+;700;90"
    assert read(thousands, chosen={"exposure": "C"})[0] == {"": PLAIN}


def test_a_decimal_mark_that_only_the_total_shows(read):
    rows = HEAD + "0;96;4.800\n1-4;9;620.000\n5+;700;900.000\n"
    assert read(rows + "Total;805;1.524.800")[0][""]["exposure"] == "4800 620000 900000"


def test_numbers_as_text_in_a_worksheet(read):
    def book(*people):
        made = openpyxl.Workbook()
        for row in [("Edad", "Población"), *zip(range(0, 20, 5), people, strict=True)]:
            made.active.append(row)
        made.save(saved := io.BytesIO())
        return saved.getvalue()

    found = read(book(2400, "2.650", 2500, 1300), method=SPLIT)[0]
    assert found[""]["counts"] == "2400 2650 2500 1300"
    with pytest.raises(DemogError, match="took for a fraction"):
        read(book("1.200.300", 950.125, 800.5, 700), method=SPLIT)


CODES = HEAD + "".join(f"{code};9;900\n" for code in range(1, 8))
MIXED = "Edad;Defunciones;;Población\n;Hombres;Mujeres;Total\n0;96;67;9600\n1+;709;506;220000"


@pytest.mark.parametrize(
    ("table", "options", "words", "option"),
    [
        (MIXED, FEMALE, "'Exposure' has no column for 'Mujeres'", "--column"),
        (YEARS, {}, "Defunciones / 2009 (B)", "--where"),
        (HEAD.replace(";P", " 2009-2011;P") + ROWS, {}, "no column for '2009-2011'", "--column"),
        (TWO_AREAS["REDATAM"], {}, "Norte, Sur", "--where"),
        (WOMEN_ONLY["coded column"], {}, "--by Sexo", "--where"),
        (HEAD + "Infantes;96 a/;4800\n1-4;9;20000", {}, "row 2", "--skip"),
        (HEAD + ROWS + "\nOtros;12;", {}, "row 6", "--skip"),
        (HEAD + ROWS + "\nIgnorada;12;-", {}, "row 6", "--unknown-age"),
        (HEAD + ROWS.replace(";9;", ";-;"), {}, "row 3", "--dash"),
        (HEAD + "0-4;150;24800\n" + ROWS, {}, "add up to 105", "--skip"),
        (HEAD + "Y_LT1;9;80\nY_OPEN;7;90\n" * 2, {}, "0 is repeated", "--skip"),
        (CODES, {}, "codes of age groups", "--column"),
    ],
    ids=range(12),
)
def test_a_refusal_names_the_cause_and_the_option(read, table, options, words, option):
    with pytest.raises(DemogError) as refused:
        read(table, **options)
    assert words in refused.value.message("en")
    assert options_for(refused.value)[0] == option


def test_a_block_with_its_columns_in_another_order_is_refused(read):
    with pytest.raises(DemogError, match=r"row 4.*in another order"):
        read(f"{HEAD}0;96;4800\n1-4;9;20000\nEdad;Población;Defunciones\n5+;90000;700")


def test_sub_headings_that_are_not_understood_are_refused(read):
    with pytest.raises(DemogError, match="row 2"):
        read("Edad;Defunciones;;Población\n;Madres de 15 años;15-49;Total\n0;9;6;800\n1+;9;6;900")


def test_what_was_left_out_is_in_each_output(tmp_path):
    rows = ["Edad,Hermanas,Muertes maternas,notes", "25-29,1000,7,No weights.", "Ignorado,9,1,"]
    (path := tmp_path / "t.csv").write_text("\n".join(rows))
    request = Request("sisterhood", [path], "en", {"tgf": "4"}, unknown_age="omit")
    (tmp_path / "out.xlsx").write_bytes(fill(request._replace(standalone=True), print))
    summary = fill(request._replace(as_csv=True), print).decode("utf-8-sig")
    (row,) = csv.DictReader(summary.splitlines())
    for said in (" ".join(named(tmp_path / "out.xlsx")["demog_reading"]), row["message"]):
        assert ("'Ignorado' (9; 1) was left out" in said, "No weights." in said) == (True, True)
    assert float(row["qw"]) == pytest.approx(7 / 343)  # 1,000 sisters at a factor of 0.343


@pytest.mark.parametrize("name", all_layouts())
def test_a_topics_rules_name_its_own_columns(name):
    for table in Form(all_layouts()[name], "en").tables:
        rules = table.rules
        declared = {*rules.counts, *rules.for_any_sex, *(n for each in rules.either for n in each)}
        assert declared <= {item.name for item in table.inputs}


def estimated(tmp_path, method, content, **options):
    (path := tmp_path / "table").write_bytes(content)
    made = fill(Request(method, [path], "en", as_csv=True, **options), print)
    return list(csv.DictReader(made.decode("utf-8-sig").splitlines()))


def test_a_csv_summary_tells_of_totals_and_of_the_decimal_mark(tmp_path):
    table = "Edad;Hermanas;Muertes maternas\n25-29;1.000;7\n30-34;950;0\nTotal;1.950;7"
    (row,) = estimated(tmp_path, "sisterhood", table.encode(), given={"tgf": "4"})
    assert "row 4 ('Total 1.950 7')" in row["message"] and "1.234 is 1234" in row["message"]


def test_an_xls_workbook_is_read(read):
    """LibreOffice saved it, from the rows of `HEAD` and `ROWS` beneath a title."""
    found, _ = read(Path(__file__).with_name("invented_deaths.xls").read_bytes())
    assert found == {"": PLAIN}


def test_a_figure_that_may_hide_a_superscript_is_named(read):
    raised = ROWS.replace("96", '96<text:span text:style-name="raised">1</text:span>')
    _, notes = read(ods(HEAD + raised, numbers=("9", "700")))
    assert "In 'Defunciones' some figures are stored as text: 961." in notes
    assert "Población" not in notes


def test_the_womens_own_sex_is_not_taken_for_their_childrens(tmp_path):
    def rows(sex, children=1):
        born = [children * (200 + 700 * at) for at in range(7)]
        return "".join(
            f"{sex},{15 + 5 * at},1000,{each},{each * 0.9:.0f}\n" for at, each in enumerate(born)
        )

    def infant(heading, body, **options):
        table = f"{heading},Edad,Mujeres,HNV,HS\n{body}".encode()
        options["given"] = {"survey_date": "2010"} | options.get("given", {})
        row = estimated(tmp_path, CHILDREN, table, **options)[-1]
        return row["infant_mortality"], "--column sex=Sexo" in row["message"]

    both, girls = (infant("Otra", rows("x"), given={"sex": sex})[0] for sex in ("both", "female"))
    assert both != girls
    assert infant("Sexo", rows("Mujer")) == (both, True)
    assert infant("Sexo", rows("Hombre", 0) + rows("Mujer"), where={"Sexo": ["Mujer"]}) == (
        both,
        True,
    )
    assert infant("Sexo", rows("Mujer"), chosen={"sex": "Sexo"}) == (girls, False)
    assert infant("Sexo de los hijos", rows("Mujer")) == (girls, False)
    assert infant("Sexo", rows("Hombre") + rows("Mujer"), by=["Sexo"]) == (girls, False)
