"""The health expectancy workbook, filled by hand in LibreOffice and in formulon."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import hlyl
from hlyl.health_expectancy.sullivan import health_expectancy
from hlyl.health_expectancy.survey import Survey
from scripts.validation.reference_cases import GUIDE, read
from scripts.workbook_checks.second_engine import Formulon
from tests import independent_gaps as book
from tests.local_area import SURVEY, local_area
from tests.workbook_kinds import built
from tests.workbooks import assert_recalculates_to_its_cache, cached, error_cells, named
from workbook_templates.health_expectancy.build import health_expectancy_workbook

BLANK, FILLED = "health expectancy, blank", "health expectancy, filled"
AREA = book.area()
CELLS = book.cells(AREA)
E0 = book.of_counts(AREA)[0]["e"]


@pytest.fixture(scope="module")
def formulon():
    return Formulon(built(BLANK), rows=150)


@pytest.fixture(params=["LibreOffice", "formulon"])
def blank(request):
    if request.param == "LibreOffice":
        return opened(request.getfixturevalue("office"), BLANK)
    engine = request.getfixturevalue("formulon")
    engine["input_level"], engine["input_a0"], engine["input_q0"] = 0.95, 0.1, None
    return engine


def opened(office, kind):
    office.open(built(kind), recalculate=False)
    return office


def column(engine, name):
    return [value for (value,) in engine[name] if value not in ("", None)]


def stored(filled, name, row):
    ((sheet, address),) = filled.defined_names[name].destinations
    return filled[sheet][address][row][0].value


def paste(engine, rows):
    engine["Data!A1:J140"] = None
    width = max(map(len, rows))
    engine["Data!A1"] = [[*row, *[None] * (width - len(row))] for row in rows]


def as_cells(frame):
    return [list(frame.columns), *frame.astype(float).to_numpy().tolist()]


def test_chiangs_interval_for_each_usual_last_group(blank):
    blank["input_level"] = 0.9
    for last in (95, 90, 85, 80):
        rows = book.area(size=12_000, starts=[0, 1, *range(5, last + 1, 5)])
        assert 0 in [row[2] for row in rows]
        paste(blank, book.cells(rows))
        ex, errors = (
            np.array([group["e"] for group in book.of_counts(rows)]),
            np.array(book.chiang_errors(rows)),
        )
        assert column(blank, "result_ex") == approx(ex)
        assert column(blank, "result_low") == approx(ex - 1.6448536 * errors)
    assert f"at birth is {ex[0]:.1f} years (90% interval" in blank["result_finding"]


@pytest.mark.parametrize("prefix", ["", "wide_"])
def test_the_health_agencys_examples(data, blank, prefix):
    paste(blank, as_cells(read(f"chiang/{prefix}input.csv")))
    expected = read(f"chiang/{prefix}expected.csv")
    assert column(blank, "result_ex") == approx(
        expected["ex"].astype(object).fillna("withheld").tolist(), abs=1e-5
    )
    assert column(blank, "result_high") == approx(expected["high95"].tolist(), abs=1e-5)
    assert blank["result_status"].startswith("Check" if prefix else "OK")


def test_the_sullivan_guides_examples(data, blank):
    given, guide = read("sullivan/abridged_input.csv"), read("sullivan/abridged_expected.csv")
    blank["input_a0"], blank["input_q0"], blank["input_error"] = GUIDE["a0"], GUIDE["q0"], "survey only"
    paste(blank, as_cells(given))
    assert column(blank, "result_healthy_le") == approx(guide["dfle_institutions"].tolist(), abs=1e-5)
    # Only the share in households is sampled, so this departs from the guide's standard error.
    share, at_home = given["prevalence"], guide["Lx"] * (1 - given["in_institutions"])
    variance = (at_home**2 * share * (1 - share) / given["surveyed"])[::-1].cumsum()[::-1] / guide["lx"] ** 2
    assert column(blank, "table_survey_error") == approx(np.sqrt(variance).tolist(), abs=1e-5)
    paste(blank, as_cells(given.drop(columns="in_institutions")))
    blank["Difference!M6"] = as_cells(given[["male_dfle", "male_se"]])[1:]
    for name, theirs in (
        ("result_healthy_le", "dfle"),
        ("result_percent_healthy", "percent"),
        ("table_variance_mortality", "var_mortality"),
        ("table_variance_total", "var_total"),
        ("result_healthy_le_z_conservative", "z_female_male"),
    ):
        assert column(blank, name) == approx(guide[theirs].tolist(), abs=1e-5), name
    paste(blank, as_cells(read("sullivan/single_input.csv")))
    assert column(blank, "result_healthy_le") == approx(
        read("sullivan/single_expected.csv")["dfle"].tolist(), abs=1e-5
    )


@pytest.mark.parametrize("first", [0, 1])
def test_wider_survey_groups_agree_with_python(first):
    area, _ = local_area()
    survey = SURVEY.from_age(int(SURVEY.ages[first]))
    filled = cached(health_expectancy_workbook(area, survey, 0.8, 0.2, 0.005))
    python = health_expectancy(area, survey, 0.8, 0.2, 0.005)
    rows = np.searchsorted(area.ages, survey.ages)
    for name, expected in (("le", python.healthy_le), ("low", python.low), ("high", python.high)):
        assert [stored(filled, f"result_healthy_{name}", row) for row in rows] == approx(expected)


def test_the_test_of_a_difference_agrees_with_the_normal_curve(blank):
    paste(blank, CELLS)
    error = book.chiang_errors(AREA)[0]
    blank["Difference!D6"] = [[E0 - 2 * 1.25 * error, 0.75 * error]]
    assert column(blank, "result_ex_z") + column(blank, "result_ex_p") == approx([2, 0.0455003])


def changed(row, position, value):
    return [
        [value if (y, x) == (row - 1, position) else cell for x, cell in enumerate(cells)]
        for y, cells in enumerate(CELLS)
    ]


def with_column(heading, *values):
    return [[*row, value] for row, value in zip(CELLS, [heading, *values, *[None] * 20], strict=False)]


FAULTS = {
    "too small": book.cells(book.area(size=1000)),
    "row 21 of the Data sheet, the open group has no deaths": changed(21, 2, 0),
    "row 9 of the Data sheet, the deaths must be a number": changed(9, 2, "x"),
    "row 8 of the Data sheet, the deaths must be a number": changed(8, 2, None),
    "row 7 of the Data sheet, the population must be": changed(7, 1, 0),
    "row 6 of the Data sheet, there are more deaths": changed(6, 2, 1e6),
    "row 3 of the Data sheet, the age cannot be read": changed(3, 0, 46026),
    "row 10 of the Data sheet, an age group is missing": CELLS[:9] + CELLS[10:],
    "row 3 of the Data sheet, an age group is missing": CELLS[:2] + CELLS[3:],
    "row 19 of the Data sheet, an age group is missing": CELLS[:19] + CELLS[20:],
    "the last age group must be open": CELLS[:15],
    "the open group must be the last": changed(20, 0, "85+"),
    "row 22 of the Data sheet, the age cannot be read": [*changed(21, 0, 90), ["Total", 1e6, 1e4]],
    "ages must rise": changed(21, 0, 90) + CELLS[1:],
    "more than 111 rows": CELLS + CELLS[1:] * 5,
    "two columns of the Data sheet could hold the deaths": with_column("Deaths of men", *[1] * 20),
    "needs a row with the headings": changed(1, 2, "Death rate"),
    "row 3 of the Data sheet, the prevalence must be a share": with_column("Prevalence", 0.1, 25),
}


def test_each_fault_gets_its_reason_and_no_figure(blank):
    for reason, rows in FAULTS.items():
        paste(blank, rows)
        assert blank["result_status"].startswith("Problem") and reason in blank["result_status"], reason
        assert column(blank, "result_ex") == [] and not blank["result_finding"]


def test_other_headings_in_another_order_under_a_title(blank):
    header = ["Area", "Number of deaths", "Death rate", "age_group", "Mid-year population"]
    paste(
        blank, [["Deaths by age"], [None], header, *(["Town", d, d / p, age, p] for age, p, d in CELLS[1:])]
    )
    assert column(blank, "result_ex")[0] == approx(E0)


@pytest.mark.parametrize(
    "edit",
    [
        lambda office: office.insert("Data!A1:A2", "rows"),
        lambda office: office.insert("Data!A1", "columns"),
        lambda office: office.delete("Data!D1:F1", "columns"),
        lambda office: office.cut("Data!B1:B21", "Data!H1"),
        lambda office: office.cut("Data!A1:F21", "Data!B3"),
        lambda office: (office.delete("Data!A1:A200", "rows"), paste(office, CELLS)),
        lambda office: (office.delete("Data!A1:Z1", "columns"), paste(office, CELLS)),
        lambda office: (office.delete("Data!", "rows"), paste(office, CELLS)),
    ],
)
def test_it_survives_ordinary_edits(office, edit):
    edit(opened(office, FILLED))
    assert column(office, "result_ex")[0] == approx(E0) and error_cells(office) == []


@pytest.mark.parametrize("kind", [BLANK, FILLED])
def test_libreoffice_calculates_the_stored_values(office, kind):
    assert_recalculates_to_its_cache(office, built(kind))


def test_a_name_stays_text_and_the_format_is_stated():
    area, _ = local_area()
    filled = cached(health_expectancy_workbook(replace(area, label=hlyl.Label(population="=1+1"))))
    assert named(filled, "input_area") == "=1+1"
    assert filled.custom_doc_props["hlyl_format_version"].value == 1


def test_the_commands_fill_it(run, tmp_path):
    rows = book.cells([[*row, 0.25] for row in AREA], "prevalence")
    (tmp_path / "area.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    for command, name, years in (
        ("life-expectancy", "result_finding", E0),
        ("sullivan", "result_health_finding", 0.75 * E0),
    ):
        assert run(command, "area.csv", "-o", f"{command}.xlsx")[0] == 0
        assert f"is {years:.1f} years" in named(cached((tmp_path / f"{command}.xlsx").read_bytes()), name)


@pytest.mark.parametrize(("size", "is_warned"), [(20_000, True), (2_000_000, False)])
def test_few_deaths_in_the_open_group_get_the_warning_that_python_gives(size, is_warned):
    area, _ = local_area(book.area(size=size))
    survey = Survey.of(book.STARTS, book.rising(), [200] * len(book.STARTS))
    status = named(cached(health_expectancy_workbook(area, survey)), "result_status")
    assert ("too narrow" in status) == ("too narrow" in repr(health_expectancy(area, survey))) == is_warned
