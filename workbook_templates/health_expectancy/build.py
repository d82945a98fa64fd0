"""Put the health expectancy workbook together."""

import numpy as np

from hlyl.construction.abridged import CHIANG_A0
from hlyl.construction.age_groups import group_names
from hlyl.construction.raw import RawTable
from hlyl.errors import InputError
from hlyl.health_expectancy.survey import Survey
from hlyl.sampling.normal import DEFAULT_LEVEL
from workbook_templates.health_expectancy.audit import check_results, pythons_results
from workbook_templates.health_expectancy.chart import chart_sheet
from workbook_templates.health_expectancy.checks import Groups
from workbook_templates.health_expectancy.data import data_sheet
from workbook_templates.health_expectancy.difference import difference_sheet
from workbook_templates.health_expectancy.methods import ChiangsTable, SullivansTable
from workbook_templates.health_expectancy.results import results_sheet
from workbook_templates.machinery import styles
from workbook_templates.machinery.audit.build import conclude
from workbook_templates.machinery.audit.sheet import Audit
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import AGE_ROWS, Page

FORMAT_VERSION = 1
# The rows that are printed, unless the workbook is filled with more. They hold five-year groups up to 105+.
_PRINTED_ROWS = 23
# Stands for the endless sample that a standard error of 0 implies.
_WHOLE_POPULATION = 1e12


def health_expectancy_workbook(
    area: RawTable | None = None,
    survey: Survey | None = None,
    level: float = DEFAULT_LEVEL,
    a0: float = CHIANG_A0,
    q0: float | None = None,
) -> bytes:
    """`area` holds the deaths and the population, as `observed_counts` gives them."""
    workbook, rows = Book("Life and health expectancy", FORMAT_VERSION), _rows(area, survey) if area else []
    results = Page(workbook, "Results", styles.RESULT_TAB)
    inputs = Page(workbook, "Data", styles.INPUT_TAB)
    data_sheet(inputs, rows)
    difference = Page(workbook, "Difference", styles.RESULT_TAB)
    life_page, sullivan_page, checks, points = (
        Page(workbook, title, styles.WORKING_TAB)
        for title in ("Life table", "Sullivan", "Checks", "Chart points")
    )
    printed, groups = max(len(rows), _PRINTED_ROWS), Groups(checks, inputs)
    life = ChiangsTable(life_page, groups, printed)
    sullivan = SullivansTable(sullivan_page, groups, life, printed)
    name = str(area.label) if area and any(area.label.to_record().values()) else None
    figures = results_sheet(
        results, life, sullivan, {"area": name, "level": level, "a0": a0, "q0": q0}, printed
    )
    chart_sheet(points, figures, life, sullivan)
    difference_sheet(difference, figures, sullivan, printed)
    conclude(
        Audit(workbook),
        lambda checks: check_results(checks, figures, life, sullivan, difference),
        pythons_results(area, survey, a0, q0, life, sullivan),
        "Your figures belong on the Data sheet.",
        "calc_ready",
    )
    if area is None:
        # There is nothing to see on the first sheet yet.
        workbook.open_on("Data")
    return to_bytes(workbook)


def _rows(area: RawTable, survey: Survey | None) -> list[list[object]]:
    if len(area.ages) > len(AGE_ROWS):
        raise InputError(
            f"The workbook holds {len(AGE_ROWS)} age groups, but the table has {len(area.ages)}."
        )
    figures = _survey_by_age(area, survey) if survey else {}
    counts = (area.columns[name].tolist() for name in ("exposure", "deaths"))
    return [
        [name, people, deaths, *figures.get(age, (None, None, None))]
        for age, name, people, deaths in zip(area.ages.tolist(), group_names(area.ages), *counts, strict=True)
    ]


def _survey_by_age(area: RawTable, survey: Survey) -> dict[int, tuple[object, ...]]:
    survey = survey.from_age(area.first_age)
    apart = np.setdiff1d(survey.ages, area.ages)
    if apart.size:
        raise InputError(
            f"A survey group starts at age {apart[0]}, but no group of deaths does. The workbook needs them to "
            "line up; a .csv file of the results does not."
        )
    housed = survey.in_institutions if survey.in_institutions.any() else np.full(len(survey.ages), np.nan)
    columns = (survey.in_households, np.minimum(survey.sizes, _WHOLE_POPULATION), housed)
    return dict(
        zip(survey.ages.tolist(), zip(*(column.tolist() for column in columns), strict=True), strict=True)
    )
