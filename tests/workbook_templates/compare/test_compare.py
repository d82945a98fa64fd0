"""The compare workbook against Python and closed forms: as stored, in formulon and in LibreOffice."""

import io
import math

import numpy as np
import openpyxl
import pytest
from pytest import approx

import hlyl
from hlyl.comparison.decomposition import Side
from hlyl.errors import InputError
from hlyl.health_expectancy.survey import Survey
from hlyl.reading.reader import read_cells
from scripts.shared_data import hmd
from scripts.workbook_checks.second_engine import GERMAN, Formulon
from scripts.workbook_checks.stored import StoredValues
from tests import tables
from tests.workbook_kinds import built
from tests.workbooks import assert_recalculates_to_its_cache
from workbook_templates.compare.build import compare_workbook
from workbook_templates.compare.by_age import MEASURES
from workbook_templates.compare.gaps import GROUPS

EARLIER, LATER = (tables.life_table(tables.rows(year)) for year in (1980, 2010))
SURVEY = [[0, 0.05, 0.04], [45, 0.2, 0.25], [75, 0.5, 0.4]]


def filled(a, b, measure="e0", **options):
    return StoredValues(compare_workbook(Side(a), Side(b), measure, **options))


def column(book, name):
    return [cell for (cell,) in book[name]]


def assert_agrees_with_python(book, a, b, tolerance=1e-9):
    for measure in MEASURES:
        gap = hlyl.decompose(a, b, measure).in_groups(np.array(GROUPS))
        assert book[f"result_gap_{measure}"] == approx(gap.gap, abs=tolerance)
        for name, years in {measure: gap.contribution, **gap.parts}.items():
            assert column(book, f"gap_{name}") == approx(years, abs=tolerance), name
    for letter, table in (("a", a), ("b", b)):
        expected = {
            "e0": table.e0,
            "e60": table.ex[60],
            "hlyl": hlyl.years_lost(table).value,
            "healthy_le": hlyl.healthy_life_expectancy(table).value,
            "calibrated": hlyl.years_lost(table, "calibrated").value,
            "healthy_le_calibrated": hlyl.healthy_life_expectancy(table, "calibrated").value,
        }
        assert {name: book[f"result_{letter}_{name}"] for name in expected} == approx(expected, abs=tolerance)


def paste(book, letter, rows):
    book[f"'Paste {letter}'!A1:J230"] = None
    if rows:
        width = max(map(len, rows))
        book[f"'Paste {letter}'!A1"] = [[*row, *[None] * (width - len(row))] for row in rows]


def as_lines(*years, title=tables.TITLE):
    return [[line] for line in tables.lines(*years, title=title)]


def test_the_stored_results():
    book = StoredValues(built("compare, filled"))
    assert_agrees_with_python(book, EARLIER, LATER)
    assert book["result_gap_direct"] == approx(tables.direct() - tables.direct(tables.rows(1980)))


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (("USA", "male", 2015), ("JPN", "female", 2015)),
        (("ISL", "female", 2015), ("RUS", "male", 1994)),
        (("SWE", "female", 1950), ("SWE", "female", 2010)),
    ],
    ids=str,
)
def test_real_tables(data, a, b):
    assert_agrees_with_python(filled(hmd(*a), hmd(*b)), hmd(*a), hmd(*b))


def test_mortality_that_differs_at_one_age_has_all_of_the_gap_there():
    rates = [0.02] * 111
    a, b = hlyl.life_table(mx=rates), hlyl.life_table(mx=[*rates[:40], 0.0, *rates[41:]])
    book = filled(a, b)
    # Everyone who reaches 40 gets one year free of risk, and then has 1/0.02 years to live as before.
    gain = math.exp(-0.02 * 40)
    assert column(book, "gap_e0") == approx([gain * (age == 40) for age in GROUPS], abs=0.0001)
    assert "The largest part, 0.45 years, arises at ages 40-49." in book["result_finding"]


def test_swapping_the_tables_changes_only_the_sign():
    there, back = StoredValues(built("compare, filled")), filled(LATER, EARLIER)
    for name in (*MEASURES, "mortality", "disability"):
        assert column(back, f"gap_{name}") == approx(
            [-years for years in column(there, f"gap_{name}")], abs=1e-9
        )
    gap = tables.column("ex")[0] - tables.column("ex", tables.rows(1980))[0]
    assert back["result_finding"].startswith(
        f"Life expectancy at birth is {gap:.2f} years lower in B (Sweden, women, 1980) than in A (Sweden, women, 2010)"
    )


def test_the_finding_names_ages_that_work_the_other_way():
    a = hlyl.scale_mortality(LATER, 0.5, 70, 79)
    b = hlyl.scale_mortality(LATER, 1.0, overrides={0: 0.03})
    for one, other in (
        (LATER, hlyl.scale_mortality(b, 0.5, 70, 79)),
        (hlyl.scale_mortality(b, 0.5, 70, 79), LATER),
    ):
        finding = filled(one, other)["result_finding"]
        assert (
            "arises in the first year of life. The difference at ages 70-79 works the other way, by 1."
            in finding
        )
    assert "other way" not in filled(a, b)["result_finding"]


def test_equal_tables():
    book = filled(LATER, LATER, "healthy_le")
    assert "is the same in A" in book["result_finding"]
    assert column(book, "gap_e0") == [0] * len(GROUPS)


@pytest.mark.parametrize("share", [0.1, 0.2])
def test_the_same_health_on_both_sides_accounts_for_nothing(share):
    a, b = (Side(table, survey=Survey.of([0], [share])) for table in (EARLIER, LATER))
    finding = StoredValues(compare_workbook(a, b, "healthy_le"))["result_finding"]
    gap = finding.partition(" years higher")[0].split()[-1]
    assert f"accounts for {gap} years of the gap, and ill health for 0.00." in finding


def test_a_survey_with_other_groups_on_each_side():
    a, b = Side(EARLIER, survey=Survey.of([0, 50], [0.1, 0.3])), Side(LATER, survey=Survey.of([0], [0.2]))
    book = StoredValues(compare_workbook(a, b, "healthy_le"))
    lived_a, lived_b = (np.array(tables.column("Lx", tables.rows(year))) / 100_000 for year in (1980, 2010))
    ill_a = np.where(np.arange(111) < 50, 0.1, 0.3)
    assert book["result_a_healthy_le_survey"] == approx(lived_a @ (1 - ill_a))
    assert book["result_gap"] == approx(0.8 * lived_b.sum() - lived_a @ (1 - ill_a))
    assert book["result_gap_disability"] == approx((lived_a + lived_b) / 2 @ (ill_a - 0.2))
    assert "modelled" not in book["result_finding"]


def test_the_other_release():
    book = filled(EARLIER, LATER, release="ghe2016")
    assert book["result_gap_healthy_le"] == approx(
        hlyl.decompose(EARLIER, LATER, "healthy_le", release="ghe2016").gap
    )


@pytest.mark.parametrize(
    "table",
    [
        tables.edited(100, "qx", 0.9),
        tables.edited(70, "qx", 0.001),
        tables.edited(20, "qx", 0.5, tables.historical_rows()),
    ],
    ids=["spike", "fall", "war"],
)
def test_the_warnings_are_pythons(table):
    odd = tables.life_table(table)
    status, note = filled(LATER, odd)["result_b_status"], hlyl.years_lost(odd).notes[0]
    assert note and status.startswith("Check") and note in status


def test_a_calibrated_estimate_from_before_1990_has_pythons_warning():
    book = filled(*(tables.life_table(tables.rows(year)) for year in (1989, 1990)))
    assert book["result_a_status"].startswith("Check")
    assert "No health data from before 1990" in book["result_a_status"]
    assert book["result_b_status"].startswith("OK")


def test_what_the_workbook_cannot_hold_is_refused():
    late = hlyl.life_table(ages=range(60, 111), mx=tables.column("mx")[60:])
    with pytest.raises(InputError, match="starts at age 60"):
        compare_workbook(Side(late), Side(LATER))
    with pytest.raises(InputError, match="prevalence starts at age 15"):
        compare_workbook(*[Side(LATER, survey=Survey.of([15], [0.2]))] * 2, "healthy_le")


def test_the_command_fills_it(run, tmp_path):
    tables.write(tmp_path / "both.txt", 1980, 2010)
    code, _, message = run(
        *[
            "decompose",
            "both.txt",
            "--year-a",
            "2010",
            "--year-b",
            "1980",
            "--measure",
            "direct",
            "-o",
            "gap.xlsx",
        ]
    )
    assert code == 0, message
    book = StoredValues((tmp_path / "gap.xlsx").read_bytes())
    assert book["result_gap"] == approx(tables.direct(tables.rows(1980)) - tables.direct())
    assert book["result_finding"].startswith("The direct estimate of the years lost is")


@pytest.mark.parametrize("kind", ["compare, blank", "compare, filled"])
def test_libreoffice_calculates_the_stored_values(office, kind):
    assert_recalculates_to_its_cache(office, built(kind))


@pytest.fixture(scope="module", params=["LibreOffice", "formulon in German"])
def engine(request):
    """formulon takes long to load a workbook, so the tests share one."""
    if request.param != "LibreOffice":
        yield Formulon(built("compare, blank"), GERMAN)
        return
    office = request.getfixturevalue("office")
    office.open(built("compare, blank"), recalculate=False)
    yield office


@pytest.fixture
def blank(engine):
    yield engine
    for letter in "AB":
        paste(engine, letter, [])
        for what in ("year", "sex", "name"):
            engine[f"input_{letter.lower()}_{what}"] = None
    engine["input_survey"] = engine["input_measure"] = None


def test_two_pastes_with_the_inputs_and_their_faults(blank):
    assert blank["result_finding"].startswith("To begin")
    paste(blank, "A", as_lines(1980, 2010))
    assert blank["result_finding"].startswith("Now paste the other table into cell A1 of the sheet Paste B")
    paste(blank, "B", [tables.HEADER, *tables.edited(30, "qx", "x")])
    assert blank["result_finding"].startswith("Problem in Paste B") and "32" in blank["result_finding"]

    paste(blank, "B", [tables.HEADER, *tables.rows()])
    blank["input_a_year"], blank["input_b_name"], blank["input_measure"] = (
        1980,
        "Today",
        MEASURES["healthy_le"],
    )
    assert "needs the sex" in blank["result_finding"]
    blank["input_b_sex"] = "female"
    assert_agrees_with_python(blank, EARLIER, LATER)
    assert "in B (Today) than in A (Sweden, women, 1980)" in blank["result_finding"]
    assert "modelled, not measured" in blank["result_finding"]

    blank["input_a_sex"] = "male"
    assert "title says female, but the sex picked is male" in blank["result_a_status"]
    blank["input_measure"] = "Happiness"
    assert blank["result_finding"].startswith("Problem: pick the measure")

    blank["input_measure"], blank["Health!A6"] = MEASURES["healthy_le"], SURVEY
    a, b = ([["age", "prevalence"], *([row[0], row[side]] for row in SURVEY)] for side in (1, 2))
    expected = hlyl.decompose(EARLIER, LATER, "healthy_le", prevalence_a=a, prevalence_b=b)
    assert blank["result_gap"] == approx(expected.gap)
    assert blank["result_gap_mortality"] == approx(expected.parts["mortality"].sum())
    for cell, wrong, right, words in (
        ("A6", 15, 0, "Row 6 of the Health sheet: the first group must start at age 0"),
        ("A8", 45, 75, "Row 8 of the Health sheet: the ages must rise"),
        ("A8", 75.5, 75, "whole number"),
        ("B7", 20, 0.2, "Row 7 of the Health sheet: a share must be"),
        ("C8", None, 0.4, "Row 8 of the Health sheet: it needs a number"),
    ):
        blank[f"Health!{cell}"] = wrong
        assert words in blank["result_finding"] and blank["result_gap"] == ""
        blank[f"Health!{cell}"] = right


def test_tables_with_age_groups(blank):
    ages = [0, 1, *range(5, 86, 5)]
    pastes = [
        [
            ["Age", "lx"],
            *([age if age < 85 else "85+", tables.column("lx", tables.rows(year))[age]] for age in ages),
        ]
        for year in (1980, 2010)
    ]
    for letter, rows in zip("AB", pastes, strict=True):
        paste(blank, letter, rows)
    a, b = (read_cells(rows)[0] for rows in pastes)
    for measure in ("e0", "direct"):
        found = column(blank, f"gap_{measure}")
        in_their_groups = [*found[: len(ages) - 1], sum(found[len(ages) - 1 :])]
        assert in_their_groups == approx(hlyl.decompose(a, b, measure).contribution, abs=0.001)


def test_the_shares_in_ill_health_are_not_formatted_as_per_cent():
    """Excel and Calc would then store a typed 0.25 as 0.25%."""
    book = openpyxl.load_workbook(io.BytesIO(compare_workbook()), read_only=True)
    ((sheet, cells),) = book.defined_names["input_survey"].destinations
    formats = {cell.number_format for row in book[sheet][cells.replace("$", "")] for cell in row[1:]}
    assert formats == {"0.000"}
