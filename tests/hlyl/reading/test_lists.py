"""Prevalence, exposures and deaths by cause. Grouped deaths are in test_grouped_deaths.py."""

import csv
import re
import shlex

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hlyl.advice import called_from
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.lists.causes import read_causes
from hlyl.reading.lists.exposure import read_exposure
from hlyl.reading.lists.prevalence import read_prevalence, read_prevalences
from hlyl.reading.options import parse_columns

GROUPS, STARTS = ["0-14", "15-44", "45-64", "65+"], [0, 15, 45, 65]
ILL, OTHER, SIZES = [0.02, 0.1, 0.25, 0.5], [0.01, 0.2, 0.3, 0.4], [100, 200, 300, 400]
WELL, PER_CENT = [0.98, 0.9, 0.75, 0.5], [2, 10, 25, 50]
ERRORS = [(p * (1 - p) / n) ** 0.5 for p, n in zip(ILL, SIZES, strict=True)]
WOMEN = Label(population="Sweden", sex="female", year="2019")


def wide(*columns, ages=GROUPS):
    """Each column is a heading and its figures."""
    return [
        ["age", *(heading for heading, _ in columns)],
        *map(list, zip(ages, *(x for _, x in columns), strict=True)),
    ]


def long(key, heading="prevalence", **lists):
    rows = ([name, age, x] for name, values in lists.items() for age, x in zip(GROUPS, values, strict=True))
    return [[key, "age", heading], *rows]


def figures(path, name, **keys):
    with path.open(encoding="utf-8") as file:
        return [float(row[name]) for row in csv.DictReader(file) if keys.items() <= row.items()]


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        *[
            (h, ILL)
            for h in ("prevalence", "GALI", "Not in good health", "Less than good health", "π", "x1", "")
        ],
        *[(h, ILL) for h in ("Fair or poor health", "Anteil mit Einschränkung", "Prevalence (%)", "rate")],
        *[
            (h, WELL)
            for h in ("Proportion in good health", "healthy", "Prevalence of good health", "No limitation")
        ],
        *[
            (h, WELL)
            for h in ("Disability-free", "Without long-term limiting illness", "Sans incapacité", "gesund")
        ],
        *[(h, PER_CENT) for h in ("% disabled", "Per cent", "prevalence")],
        ("prevalence", ["2%", "10 %", "25%", "50%"]),
        ("Disabled per 1,000", [20, 100, 250, 500]),
        ("Very good or good health (%)", [98, 90, 75, 50]),
    ],
)
def test_headings_and_units_of_prevalence(heading, values):
    found = read_prevalence(wide((heading, values)))
    assert (found.ages.tolist(), found.shares, found.sample_sizes) == (STARTS, approx(ILL), None)
    assert any("good health" in note for note in found.notes) == (values[0] in (0.98, 98))
    if values is PER_CENT:
        assert "read as per cent" in found.notes[0]


@pytest.mark.parametrize(
    "rows",
    [
        wide(("male", OTHER), ("female", ILL)),
        wide(("Total", OTHER), ("Women", ILL), ("Men", OTHER)),
        wide(("prevalence_female", ILL), ("prevalence_male", OTHER)),
        wide(("2018", OTHER), ("2019", ILL)),
        wide(("healthy", WELL), ("unhealthy", ILL)),
        long("sex", male=OTHER, female=ILL),
        long("sex", **{"1": OTHER, "2": ILL}),
        wide(("Norway", OTHER), ("Sweden", ILL)),
        wide(("PropHealthy", WELL)),
        [["sex", *GROUPS], ["male", *OTHER], ["female", *ILL]],
        [[None, "Men", None, None, None, "Women"], ["Year", *GROUPS, *GROUPS], [2019, *OTHER, *ILL]],
        [
            [None, None, None, "Men", None, None, None, "Women"],
            ["Year", *GROUPS, *GROUPS],
            [2019, *OTHER, *ILL],
        ],
        [
            ["Year", *(cell for age in GROUPS for cell in (age, None))],
            [None, *["Men", "Women"] * 4],
            [2019, *(x for pair in zip(OTHER, ILL, strict=True) for x in pair)],
        ],
        wide(("% (95% CI)", [f"{x}.0 ({x - 1}.0-{x + 1}.0)" for x in PER_CENT])),
        wide(("to", [14, 44, 64, None]), ("prevalence", ILL), ages=STARTS),
        wide(("n", [15, 30, 20, 45]), ("pi", ILL), ages=STARTS),
        wide(("population", [2000] * 4), ("With a disability", [40, 200, 500, 1000])),
        [*wide(("prevalence", ILL)), ["15-29", 0.3], ["0-29", 0.2], ["45+", 0.2]],
        long("year", **{"2010": OTHER, "2018-2020": ILL}),
        long("country", Norway=OTHER, SWE=ILL),
        [["Males"], *wide(("prevalence", OTHER)), [], ["Females"], *wide(("prevalence", ILL))],
        [["Share in good health"], *wide(("Males", OTHER), ("Females", WELL))],
        wide(("prevalence", ILL[::-1]), ages=GROUPS[::-1]),
        [*wide(("prevalence", ILL)), ["15+", 0.3], ["15-64", 0.2], ["Total", 0.2], ["Source: made up"]],
        wide(("prevalence", ILL))[1:],
        pd.DataFrame({"prevalence": ILL}, index=pd.Index(STARTS, name="age")),
    ],
)
def test_the_prevalence_of_the_life_tables_people(rows):
    found = read_prevalence(rows, WOMEN)
    assert (found.ages.tolist(), found.shares, found.sample_sizes) == (STARTS, approx(ILL), None)


@pytest.mark.parametrize(
    "rows",
    [
        wide(("prevalence", ILL), ("n", SIZES)),
        wide(("prevalence", ILL), ("n", SIZES))[1:],
        wide(("population", [9e4] * 4), ("Sample size", SIZES), ("se", OTHER), ("prevalence", ILL)),
        wide(("prevalence", ILL), ("Std. error", ERRORS)),
        wide(("good health", WELL), ("SE", ERRORS)),
        wide(("%", PER_CENT), ("s.e.", [100 * x for x in ERRORS])),
        wide(
            ("prevalence", ILL),
            ("Lower 95% CI", [0.2 - 1.959964 * x for x in ERRORS]),
            ("Upper 95% CI", [0.2 + 1.959964 * x for x in ERRORS]),
        ),
        wide(
            ("healthy", WELL),
            ("unhealthy", ILL),
            ("CI_low_healthy", OTHER),
            ("CI_up_healthy", WELL),
            ("CI_low_unhealthy", [p - 1.959964 * x for p, x in zip(ILL, ERRORS, strict=True)]),
            ("CI_up_unhealthy", [p + 1.959964 * x for p, x in zip(ILL, ERRORS, strict=True)]),
        ),
        wide(("Number with a disability", [2, 20, 75, 200]), ("Respondents", SIZES)),
        wide(("Good health", [98, 180, 225, 200]), ("Not good health", [2, 20, 75, 200])),
        wide(("prevalence", ILL), ("SE (%)", [100 * x for x in ERRORS])),
        wide(("male", OTHER), ("male n", [7] * 4), ("female", ILL), ("female n", SIZES)),
        [
            [None, "Males", None, "Females", None],
            *wide(("prevalence", OTHER), ("N", [7] * 4), ("prevalence", ILL), ("N", SIZES)),
        ],
    ],
)
def test_the_size_of_the_survey(rows):
    found = read_prevalence(rows, WOMEN)
    assert (found.shares, found.sample_sizes) == (approx(ILL), approx(SIZES))


@pytest.mark.parametrize("heading", ["weighted n", "cv", "anything"])
def test_a_column_that_is_not_used_is_named(heading):
    found = read_prevalence(wide(("prevalence", ILL), (heading, [9000.5] * 4)))
    assert found.sample_sizes is None
    assert f"Not used from the list of prevalence: {heading!r} (column C)." in found.notes


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (wide(("prevalence", ILL))[:-1], "Row 4: the last age group, 45-64, is closed"),
        (wide(("prevalence", WELL)), "start high and fall"),
        ([["Good health"], *wide(("share", ILL))], "title speaks of good health"),
        (wide(("prevalence", [0.02, 0.1, 25, 0.5])), "Row 4.*is 25"),
        (wide(("prevalence", [2, 10, 250, 50])), "Row 4.*is 250"),
        (wide(("prevalence", [0.02, None, 0.25, 0.5])), "Row 3.*empty"),
        (wide(("prevalence", [0.02, -0.1, 0.25, 0.5])), "Row 3.*0 or more"),
        (wide(("prevalence", ILL), ("n", ERRORS)), "Row 2: the number surveyed"),
        (wide(("prevalence", ILL), ("se", SIZES)), "cannot be the uncertainty"),
        (wide(("prevalence", ILL), ("se", [0.5, 0.4, 0.3, 0.4])), "cannot be the uncertainty"),
        (wide(("disabled", [2, 20, 75, 80]), ("total", SIZES)), "could be people or per cent"),
        (wide(("Good", SIZES), ("Fair", SIZES), ("Bad", SIZES)), "Several columns"),
        (wide(("Years with disability", [12, 11, 9, 6])), "No column is headed"),
        (wide(("to", [14, 44, 59, 64]), ("prevalence", ILL), ages=[0, 15, 45, 60]), "is closed"),
        ([["Mid age", "prevalence"], [7, 0.1], [30, 0.2], [55, 0.3]], "are midpoints"),
        (wide(("prevalence", [*ILL, 0.2]), ages=["0-14", "20-44", "45-64", "65+", "0+"]), "is missing"),
        (wide(("cases", PER_CENT)), "counts people"),
        (wide(("qx", ILL)), "No column is headed"),
        (wide(("male", ILL)), "life table is for female"),
        (long("year", **{"2001": ILL, "2002": OTHER}), "2001; 2002"),
        (long("country", Norway=ILL, Finland=OTHER), "Norway; Finland"),
        (wide(("prevalence", ILL), ages=["0-14", "20-44", "45-64", "65+"]), "Row 3: an age group is missing"),
        (
            wide(("prevalence", ILL), ages=["0-14", "15-44", "15-44", "45+"]),
            "Row 4 is for age 15-44, and so is row 3",
        ),
        (wide(("prevalence", ILL), ages=["0-14", "15-44", "45-64", "65 annd over"]), "Row 5: '65 annd over'"),
        (wide(("prevalence", ILL), ages=["children", "15-44", "45-64", "65+"]), "Row 2: 'children'"),
        (wide(("prevalence", ILL), ages=[0, None, 45, 65]), "Row 3: the age is missing"),
        (wide(("prevalence", ILL), ages=["3 months", 15, 45, 65]), "part of the first year"),
        ([["nothing"], ["here"]], "No rows of age and prevalence"),
        (3, "a path, a DataFrame or a list of rows"),
    ],
)
def test_prevalence_that_is_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        read_prevalence(rows, WOMEN)


@pytest.mark.parametrize(
    ("read", "rows"),
    [
        (read_prevalence, wide(("mild limitation", ILL), ("severe limitation", OTHER))),
        (read_prevalence, wide(("male", OTHER), ("female", ILL))),
        (read_prevalence, wide(("prevalence", WELL))),
        (read_prevalence, wide(("disabled", [2, 20, 75, 80]), ("n", SIZES))),
        (read_prevalence, long("sex", **{"0": ILL, "1": OTHER})),
        (read_prevalence, long("level", **{"some, or severe": ILL, "severe": OTHER})),
        (read_prevalence, long("quintile", **{"1": ILL, "2": OTHER})),
        (read_exposure, wide(("first", SIZES), ("second", PER_CENT))),
        (read_causes, wide(("a_cancer", ILL), ("a_rest", WELL), ("b_cancer", ILL), ("b_rest", WELL))),
    ],
)
def test_the_option_that_a_refusal_advises_works(read, rows):
    with called_from("command"), pytest.raises(InputError) as refusal:
        read(rows)
    flag, choices = shlex.split(re.search(r"--.*(?=\.$)", str(refusal.value))[0])
    assert flag in ("--prevalence-columns", "--exposure-columns", "--cause-columns")
    assert read(rows, columns=parse_columns(choices)).ages.tolist() == STARTS
    with called_from("worksheet"), pytest.raises(InputError) as refusal:
        read(rows)
    assert "option" not in str(refusal.value)


@pytest.mark.parametrize("empty", [None, ":", "n/a"])
@pytest.mark.parametrize("beside", [(), (("n", SIZES),)])
def test_a_survey_that_asks_no_children_starts_later(empty, beside):
    found = read_prevalence(wide(("prevalence", [empty, empty, *ILL[2:]]), *beside))
    assert (found.ages.tolist(), found.shares.tolist()) == (STARTS[2:], ILL[2:])
    assert "no prevalence below age 45" in found.notes[0]


def test_a_list_for_other_people_is_used_with_a_note():
    notes = read_prevalence([["Prevalence, both sexes, 2015"], *wide(("prevalence", ILL))], WOMEN).notes
    assert notes == (
        "The list of prevalence is for both sexes, not for female.",
        "The list of prevalence is for 2015, not for 2019.",
    )


def test_each_of_many_areas_finds_its_own_list():
    rows = long("area", North=ILL, South=OTHER, East=[*ILL[:3], "x"])
    labels = [Label(population=name) for name in ("south", "East", "North", "West")]
    south, east, north, west = read_prevalences(rows, labels)
    assert (south.shares.tolist(), north.shares.tolist()) == (OTHER, ILL)
    assert "Row 13" in str(east) and "North; South; East" in str(west)


@pytest.mark.parametrize(
    "columns",
    [{"prevalence": "Fair+Bad"}, {"healthy": "B"}, {"prevalence": "Good"}, {"prevalence": "E/1000"}],
)
def test_the_analyst_names_the_categories_and_the_unit(columns):
    rows = wide(
        ("Good", [98, 90, 75, 50]),
        ("Fair", [2, 7, 20, 30]),
        ("Bad", [0, 3, 5, 20]),
        ("z", [20, 100, 250, 500]),
    )
    assert read_prevalence(rows, columns=columns).shares == approx(ILL)


def test_ages_across_the_page():
    ages = [*(f"{age}-{age + 4}" for age in range(0, 85, 5)), "85+"]
    women = [number / 20 for number in range(18)]
    rows = [["Prevalence"], ["Sex", *ages], ["Male", *[0.1] * 18], ["Female", *women]]
    assert read_prevalence(rows, WOMEN).shares.tolist() == women
    rows[3][2] = -1
    with pytest.raises(InputError, match=r"Column C: 'Female' \(row 4\)"):
        read_prevalence(rows, WOMEN)


def test_eurostats_layout_with_its_overlapping_groups(tmp_path):
    groups = (
        "TOTAL Y16-19 Y16-24 Y16-44 Y20-24 Y25-29 Y25-34 Y35-44 Y45-49 Y45-64 Y65-74 Y_GE16 Y_GE65 Y_GE75"
    )
    lines = [
        f"A,PC,{level},{age},{sex},{place}\t: \t{number + 0.5 if (level, sex, place) == ('SM_SEV', 'F', 'SE') else 1} u"
        for level in ("NONE", "SM_SEV")
        for number, age in enumerate(groups.split())
        for sex in "FMT"
        for place in ("NO", "SE")
    ]
    header = "freq,unit,lev_limit,age,sex,geo\\TIME_PERIOD\t2018 \t2019 "
    (tmp_path / "a.tsv").write_text("\n".join([header, *lines]))
    found = read_prevalence(tmp_path / "a.tsv", WOMEN, columns={"lev_limit": "SM_SEV"})
    assert found.ages.tolist() == [16, 20, 25, 35, 45, 65, 75]
    assert found.shares == approx([0.015, 0.045, 0.065, 0.075, 0.095, 0.105, 0.135])


def test_a_code_tells_two_areas_of_one_name_apart():
    header, *rows = long("area code", E1=OTHER, E2=ILL)
    rows = [["area name", *header], *(["Newport", *row] for row in rows)]
    assert read_prevalence(rows, Label(population="Newport").narrowed("Area code E2", "E2")).shares == approx(
        ILL
    )
    with pytest.raises(InputError, match="Newport"):
        read_prevalence(rows, Label(population="Newport"))


def test_a_row_with_a_mistyped_sex_is_not_lost_in_silence():
    rows = long("sex", female=ILL, male=OTHER)
    rows[1][0] = "fmale"
    assert "not used: fmale" in read_prevalence(rows, WOMEN).notes[0]


def test_with_no_headings_the_columns_are_age_prevalence_and_sample():
    assert read_prevalence([[age, 0.2, 2000] for age in range(0, 90, 5)]).sample_sizes.tolist() == [2000] * 18
    found = read_prevalence([[0, 5], [15, 10], [45, 15], [65, 20], [75, 25], [85, 30]])
    assert (found.ages.tolist(), found.shares[-1]) == ([0, 15, 45, 65, 75, 85], 0.3)
    assert read_prevalence([[0, 1], [50, 10], [70, 40]]).shares.tolist() == [0.01, 0.1, 0.4]


def test_a_role_may_be_left_unused():
    rows = wide(("prevalence", ILL), ("n", [7] * 4), ("se", ERRORS), ("in institutions", OTHER))
    found = read_prevalence(rows, columns={"institutions": "none", "surveyed": "none"})
    assert (found.in_institutions, found.sample_sizes) == (None, approx(SIZES))


def test_a_decimal_comma_among_commas_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("age,prevalence\n0,0.1\n40,0,2\n65,0.3\n")
    with pytest.raises(InputError, match=r"a\.csv: Row 3 has more fields"):
        read_prevalence(tmp_path / "a.csv")


def test_the_sheet_of_the_right_sex_is_found(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["These figures are made up."])
    for name, values in (("Males", OTHER), ("Females", ILL)):
        sheet = book.create_sheet(name)
        for row in wide(("prevalence", values)):
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read_prevalence(tmp_path / "a.xlsx", WOMEN).shares == approx(ILL)
    assert read_prevalence(tmp_path / "a.xlsx", columns={"sheet": "Males"}).shares == approx(OTHER)


DISTRACTIONS = {
    "population": [9e4] * 4,
    "deaths": SIZES,
    "cv": OTHER,
    "nLx": [9e4] * 4,
    "male": OTHER,
    "note": list("abcd"),
    "z": OTHER,
}


@given(st.permutations(list(DISTRACTIONS)), st.integers(0, 6), st.integers(0, 6))
def test_other_columns_change_nothing(order, count, place):
    columns = [(name, DISTRACTIONS[name]) for name in order[:count]]
    columns.insert(place, ("prevalence", ILL))
    found = read_prevalence(wide(*columns), WOMEN)
    assert (found.shares, found.sample_sizes) == (approx(ILL), None)


@pytest.mark.parametrize("name", ["share_in_good_health", "male_female_columns", "ends_at_60_64"])
def test_lists_that_were_once_misread(data, run, name):
    table, survey = (data.parent / "cases" / f"sullivan_{part}.csv" for part in ("table_fltper", name))
    code, output, message = run("sullivan", table, "--prevalence", survey, "--format", "csv")
    if name == "ends_at_60_64":
        assert (code, output, "60-64, is closed" in message) == (1, "", True)
    else:
        at_birth = next(csv.DictReader(output.splitlines()))
        assert (float(at_birth["healthy_le"]), at_birth.get("standard_error", "")) == (
            approx(68.71, abs=0.005),
            "",
        )


def test_real_lists_of_prevalence(data):
    path = data / "yardsticks" / "france_gali.csv"
    with pytest.raises(InputError, match="gali_moderate_only; gali_severe"):
        read_prevalence(path, WOMEN)
    found = read_prevalence(path, WOMEN, columns={"incap": "gali_severe"})
    assert found.ages.tolist() == [0, *range(15, 90, 5)]
    assert found.shares.tolist() == figures(
        path, "prevalence", year="2019", sex="female", incap="gali_severe"
    )

    path = data / "reference" / "sullivan" / "abridged_input.csv"
    found = read_prevalence(path, WOMEN)
    assert [x.tolist() for x in (found.shares, found.sample_sizes, found.in_institutions)] == [
        figures(path, name) for name in ("prevalence", "surveyed", "in_institutions")
    ]
    path = data / "reference" / "health_decomposition" / "input.csv"
    found = read_prevalence(path, Label(population="China", sex="female"))
    assert found.shares.tolist() == figures(path, "prevalence_female", country="China")


@pytest.mark.parametrize(
    "rows",
    [
        wide(("person-years", SIZES)),
        wide(("x1", SIZES))[1:],
        wide(("deaths", PER_CENT), ("population", SIZES)),
        wide(("Male", PER_CENT), ("Female", SIZES), ("Total", PER_CENT)),
        wide(("Population (thousands)", [0.1, 0.2, 0.3, 0.4])),
    ],
)
def test_exposures(rows):
    found = read_exposure(rows, WOMEN)
    assert (found.ages.tolist(), found.person_years) == (STARTS, approx(SIZES))


def test_exposures_that_are_refused():
    with pytest.raises(InputError, match="no row for age 7"):
        read_exposure([[age, 900] for age in range(20) if age != 7])
    with pytest.raises(InputError, match="No column is headed"):
        read_exposure(wide(("deaths", SIZES)))


def test_hmds_exposures(data):
    path = next((data / "hmd" / "layouts").glob("*Exposures_1x1*"))
    lines = [line.split() for line in path.read_text().splitlines()[3:]]
    year = lines[111][0]
    found = read_exposure(path, Label(sex="male", year=year))
    assert found.person_years.tolist() == [float(line[3]) for line in lines if line[:1] == [year]]


CANCER, REST = [2, 20, 75, 200], [98, 180, 225, 200]


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        (wide(("Cancer", CANCER), ("All other", REST)), "deaths"),
        (wide(("Total", SIZES), ("Cancer deaths", CANCER), ("population", [9e4] * 4)), "deaths"),
        *[
            (wide((total, SIZES), ("cancer", CANCER)), "deaths")
            for total in ("allcause", "All-cause mortality", "Totaal alle doodsoorzaken", "A-R_V-Y")
        ],
        (wide(("cancer", CANCER), ("All other causes", REST)), "deaths"),
        (
            long(
                "icd10", "n", **{"All causes of death (A00-Y89) excluding S00-T98": SIZES, "Cancer": CANCER}
            ),
            "deaths",
        ),
        (wide(("cancer", ILL), ("rest", WELL)), "shares"),
        (wide(("Cancer (%)", PER_CENT)), "shares"),
        (wide(("deaths", SIZES), ("cancer", ILL)), "shares"),
        (wide(("mx", [x / 1e4 for x in SIZES]), ("cancer", [x / 1e4 for x in CANCER])), "rates"),
        (
            wide(
                ("cancer male", SIZES), ("rest male", SIZES), ("cancer female", CANCER), ("rest female", REST)
            ),
            "deaths",
        ),
        (long("cause", "deaths", Cancer=CANCER, Rest=REST), "deaths"),
        (long("group", "n", Cancer=CANCER, Rest=REST), "deaths"),
        (long("Cause of death", "Rate per 100,000", **{"All causes": SIZES, "Cancer": CANCER}), "rates"),
    ],
)
def test_causes(rows, kind):
    found = read_causes(rows, WOMEN)
    assert (found.ages.tolist(), found.kind, found.names[0].lower()) == (STARTS, kind, "cancer")
    assert found.shares()[0] == approx(ILL)
    assert found.only("CANCER").shares().tolist() == [approx(ILL)]


def test_causes_that_are_refused():
    with pytest.raises(InputError, match="'all causes'"):
        read_causes(wide(("cancer", CANCER))).shares()
    with pytest.raises(InputError, match="At age 0, the figure for cancer is above"):
        read_causes(wide(("all causes", CANCER), ("cancer", SIZES)))
    overlapping = read_causes(wide(("all", SIZES), ("cancer", CANCER), ("lung", CANCER), ("rest", REST)))
    with pytest.raises(InputError, match="more than all deaths"):
        overlapping.shares()
    with pytest.raises(InputError, match="cancer; lung; rest"):
        overlapping.only("stroke")


def test_a_cause_with_no_row_at_an_age_has_no_deaths_there():
    rows = long("cause", "deaths", Cancer=CANCER, Rest=REST)
    found = read_causes([rows[0], *rows[2:]])
    assert found.values[0].tolist() == [0, *CANCER[1:]] and "Cancer" in found.notes[0]


def test_real_lists_of_causes(data):
    path = data / "reference" / "cause_deleted" / "input.csv"
    found = read_causes(path)
    assert found.names == ("neoplasm",)
    assert found.shares()[0] == approx(np.divide(figures(path, "neoplasm_deaths"), figures(path, "deaths")))

    path = data / "reference" / "cause_decomposition" / "preston_input.csv"
    with pytest.raises(InputError, match="india; china"):
        read_causes(path)
    found = read_causes(path, Label(population="China"))
    assert (found.names, found.kind) == (("cd", "ncd", "injuries"), "shares")
    assert found.values[1].tolist() == figures(path, "china_ncd")

    path = data / "reference" / "cause_decomposition" / "mpidr_input.csv"
    for found in (
        read_causes(path, Label(population="United States of America")),
        read_causes(path, columns={"deaths": "C"}),
    ):
        assert (len(found.names), found.kind, found.all_causes) == (6, "rates", None)
        assert found.values[0].tolist() == figures(path, "m_usa", cause="Neoplasms")


@pytest.mark.parametrize(
    ("read", "rows", "columns", "cause"),
    [
        (read_prevalence, wide(("good or bad health", ILL)), {}, "speaks of both good and ill health"),
        (read_prevalence, wide(("a", ILL), ("b", WELL)), {"prevalence": "a", "healthy": "b"}, "not for both"),
        (read_prevalence, wide(("prevalence", ILL)), {"age": "years"}, "with the ages in 'years'"),
        (read_prevalence, wide(("prevalence", ILL)), {"range": "A20:B30"}, "The cells A20:B30 are empty"),
        (read_causes, wide(("cancer", CANCER), ("rest", REST)), {"figures": "qx"}, "cannot be 'qx'"),
    ],
)
def test_choices_and_headings_that_are_refused(read, rows, columns, cause):
    with pytest.raises(InputError, match=cause):
        read(rows, columns=columns)


def test_one_count_serves_two_columns_of_the_same_people_but_not_two_sexes():
    levels = wide(("mild limitation", OTHER), ("severe limitation", ILL), ("x", OTHER), ("n", SIZES))
    assert read_prevalence(levels, columns={"prevalence": "C"}).sample_sizes.tolist() == SIZES
    sexes = wide(("prevalence male", OTHER), ("prevalence female", ILL), ("n", SIZES))
    assert read_prevalence(sexes, WOMEN).sample_sizes is None


def test_a_heading_may_hold_a_plus_sign():
    rows = wide(("1+ limitations", ILL), ("limitations", OTHER))
    assert read_prevalence(rows, columns={"prevalence": "1+ limitations"}).shares == approx(ILL)


def test_an_area_chosen_among_columns_is_no_idle_choice():
    rows = wide(("Norway", OTHER), ("Sweden", ILL), ("elsewhere", OTHER))
    found = read_prevalence(rows, columns={"population": "Sweden"})
    assert found.shares == approx(ILL) and not any("no effect" in note for note in found.notes)


def test_named_columns_leave_the_sexes_to_be_chosen():
    rows = long("sex", male=OTHER, female=ILL)
    assert read_prevalence(rows, WOMEN, columns={"age": "B", "prevalence": "C"}).shares == approx(ILL)


def test_lists_in_two_files_are_not_joined(tmp_path):
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text("age,prevalence\n0,0.1\n40,0.2\n65,0.3\n")
    with pytest.raises(InputError, match=r"There are several lists, in: .*a\.csv.*b\.csv"):
        read_prevalence(tmp_path)
