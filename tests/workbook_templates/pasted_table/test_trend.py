"""The Trend sheet, in the life table workbook."""

import re
from itertools import product

import pytest
from pytest import approx

import hlyl
from hlyl.reading.reader import read_cells
from tests import tables
from tests.pastes import GROUPS, Pasted, as_lines, headed
from tests.workbook_kinds import built
from tests.workbooks import assert_recalculates_to_its_cache, error_cells
from workbook_templates.life_table.build import life_table_book, life_table_workbook
from workbook_templates.life_table.content import Content
from workbook_templates.machinery.calculator.references import parse_reference, template_of
from workbook_templates.machinery.sheet_data import Formula, positions


@pytest.fixture(scope="module")
def blank():
    return life_table_book(Content())


def years_of(first, last):
    return [[line] for line in tables.lines(*range(first, last + 1))]


def shown(workbook, name="trend_years"):
    return [cell for (cell,) in workbook[name] if cell != ""]


def assert_agrees_with_python(workbook, found, tolerance=1e-4):
    by_year = {table.label.year_value: table for table in found}
    rows = [row for row in workbook["Trend!A6:J30"] if row[0] != ""]
    assert len(rows) > 10
    for year, e0, e60, direct, calibrated, _, lost, _, healthy, mode in rows:
        table = by_year[year]
        expected = table.e0, table.ex[60], hlyl.years_lost(table).value, hlyl.calibrated(table).estimate.value
        assert (e0, e60, direct, calibrated) == approx(expected, abs=tolerance), year
        assert (healthy, mode) == approx((e0 - lost, hlyl.modal_age(table).value), abs=tolerance), year


@pytest.mark.parametrize(
    ("name", "split"),
    [
        ("SWE.fltper_1x1.txt", False),
        ("layouts/USA.fltper_5x1.txt", True),
    ],
)
def test_it_follows_the_paste_in_libreoffice(office, data, name, split):
    path = data / "hmd" / name
    found = hlyl.read_tables(path)
    office.open(built("life table, blank"), recalculate=False)
    office.paste([line.split() if split else [line] for line in path.read_text().splitlines()])
    assert "could not be read" not in office["result_trend_status"]
    assert shown(office)[-1] == found[-1].label.year_value
    assert_agrees_with_python(office, found, 0.001)
    office.ask("formula", "About!K1", "=ROWS(calc_years)")
    assert office["About!K1"] == len(found)
    assert error_cells(office) == []


def test_age_groups_with_no_early_deaths_in_libreoffice(office, data):
    """The curve then begins at a later group, by formulas that other years do not use."""
    rows = [line.split() for line in (data / "hmd/layouts/USA.fltper_5x1.txt").read_text().splitlines()]
    rows = rows[2 : 3 + 24 * 3]
    for without_deaths in (1, 25, 26, 27):
        rows[without_deaths][2:4] = "0", "0"
    office.open(built("life table, blank"), recalculate=False)
    office.paste(rows)
    years = (read_cells([["age", "qx"], *([row[1], row[3]] for row in rows[at : at + 24])]) for at in (1, 25))
    expected = [hlyl.years_lost(table).value for (table,) in years]
    assert shown(office, "trend_hlyl")[:2] == approx(expected, abs=1e-4)


def test_periods_of_several_years(blank, data):
    path = data / "hmd" / "layouts" / "SWE.bltper_5x10.txt"
    workbook = Pasted([[line] for line in path.read_text().splitlines()], book=blank)
    assert_agrees_with_python(workbook, hlyl.read_tables(path), 0.001)


@pytest.mark.parametrize(
    ("first", "step", "expected"),
    [
        (None, None, range(1961, 2010, 2)),
        (1960, None, range(1960, 2010, 3)),
        (2000, None, range(2000, 2010)),
        (1900, 10, range(1960, 2010, 10)),
        (1970, 1, range(1970, 1995)),
        (None, 1, range(1985, 2010)),
        (None, 20, (1969, 1989, 2009)),
    ],
)
def test_the_first_year_and_the_step_choose_the_years(blank, first, step, expected):
    workbook = Pasted(years_of(1960, 2009), book=blank, trend_first_year=first, trend_step=step)
    assert shown(workbook) == list(expected)
    assert shown(workbook, "trend_hlyl")[-2] == approx(tables.direct(tables.rows(expected[-2])))


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"trend_first_year": 2020}, "must be 2001 or earlier"),
        ({"trend_first_year": "x"}, "must be a number"),
        ({"trend_step": 0}, "whole number"),
    ],
)
def test_a_bad_input_gets_its_cause(blank, inputs, cause):
    workbook = Pasted(years_of(2000, 2001), book=blank, **inputs)
    assert cause in workbook["result_trend_status"]
    assert shown(workbook) == []


@pytest.mark.parametrize("fault", ["abc", ".", None, 2.0])
@pytest.mark.parametrize("separator", [None, " ", ";"])
def test_a_year_with_a_fault_gets_no_figures(blank, separator, fault):
    rows = [
        tables.HEADER,
        *tables.edited(90, "qx", fault, tables.rows(2008)),
        *tables.rows(2009),
        *tables.rows(),
    ]
    if separator:
        rows = [
            [separator.join("" if cell is None else str(cell).removesuffix(".0") for cell in row)]
            for row in rows
        ]
    workbook = Pasted(rows, book=blank)
    assert workbook["trend_hlyl"][:2] == [[""], [approx(tables.direct(tables.rows(2009)))]]
    assert workbook["result_trend_status"].startswith("Check")


def test_without_whos_figures_no_series_leaves_the_years_of_the_trend(blank):
    workbook = Pasted(years_of(1950, 1952), book=blank)
    for chart in blank["Trend"]._charts:
        for series in chart.series:
            assert all(1949 <= year <= 1953 for (year,) in workbook[series.xVal.numRef.f])


def test_other_tables_show_the_year_picked(blank):
    heading, *body = headed(GROUPS, "qx")
    workbook = Pasted(
        [["Year", *heading], *([year, *row] for year in (2000.0, 2001.0) for row in body)], book=blank
    )
    assert workbook["trend_hlyl"][:2] == [[""], [workbook["result_hlyl"]]]
    assert "only the year picked" in workbook["result_trend_status"]


def test_a_filled_workbook_has_every_year_until_another_table_is_pasted(office):
    series = [tables.life_table(tables.rows(year)) for year in range(1981, 2011)]
    assert_recalculates_to_its_cache(
        office, life_table_workbook(Content(table=series[-1], series=series, country="Sweden"))
    )
    assert shown(office) == list(range(1981, 2011))
    assert shown(office, "trend_hlyl")[0] == approx(tables.direct(tables.rows(1981)))
    # WHO's figures for Swedish women in 2010, as the 2019 paper prints them.
    assert shown(office, "Trend!F6:F35") == [approx(83.48 - 72.97)]
    office["input_trend_step"] = 10
    office.cut("Trend!E3", "Trend!B3")
    assert shown(office) == list(range(1981, 2011))
    # The same number of years, but not the same table.
    office["Paste!D90"] = 0.05
    assert shown(office) == [2010]
    office.paste(years_of(1950, 1952))
    assert shown(office) == [1950, 1951, 1952]
    assert "in the paste" in office["result_trend_status"]
    assert error_cells(office) == []


def test_a_year_with_an_ax_that_is_no_number_gets_no_estimate(blank):
    rows = [tables.HEADER, *tables.edited(90, "ax", "abc", tables.rows(2009)), *tables.rows()]
    assert Pasted(rows, book=blank)["trend_hlyl"][:2] == [[""], [approx(tables.direct())]]


def test_decimal_commas_and_a_year_with_no_infant_deaths(blank):
    years = {2008: tables.rows(2008, child_rates=(0, 0)), 2009: tables.rows(2009), 2010: tables.rows()}
    rows = as_lines([tables.HEADER, *(row for year in years.values() for row in year)], ";", ",")
    assert shown(Pasted(rows, book=blank), "trend_hlyl") == approx(
        [hlyl.years_lost(tables.life_table(year)).value for year in years.values()]
    )


def test_no_formula_of_the_working_sheet_depends_on_the_year_picked():
    """In any branch: Excel calculates a formula again whenever a cell that it names has changed."""
    series = [tables.life_table(tables.rows(year)) for year in (2009, 2010)]
    book = life_table_book(Content(table=series[-1], series=series))
    assert "input_year" not in names_behind(book, "Trend working")
    assert "input_year" in names_behind(book, "Trend years")


def names_behind(book, title):
    """Every defined name that a sheet's formulas lead to. A filled range is followed as a whole."""
    names, seen = set(), set()
    waiting = {(title, content) for content, _ in book.cells[title].values() if isinstance(content, Formula)}
    while waiting and "input_year" not in names:
        sheet, content = waiting.pop()
        seen.add((sheet, content))
        last = positions(content.filled)[-1] if content.filled else None
        formula, references = template_of(content.text)
        spans = list(zip(references, template_of(content.text_in(last))[1], strict=True))
        for name in set(re.findall(r"\w+", formula)) & set(book.defined_names) - names:
            names.add(name)
            spans += [(one, one) for one in template_of(book.defined_names[name].attr_text)[1]]
        for in_first, in_last in spans:
            (target, top, left, _, _), (*_, bottom, right) = (
                parse_reference(x)[0] for x in (in_first, in_last)
            )
            cells = book.cells[target or sheet]
            covered = product(range(top, bottom + 1), range(left, right + 1)) if top and left else ()
            found = {cells[at][0] for at in covered if at in cells}
            waiting |= {(target or sheet, one) for one in found if isinstance(one, Formula)} - seen
    return names
