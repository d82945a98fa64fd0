"""What the analyst states about a list is final, whatever its language and whatever lies around it."""

import re
import shlex

import pytest
from pytest import approx

import hlyl
from hlyl.advice import called_from
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.lists.causes import read_causes
from hlyl.reading.lists.classes import grouped_deaths
from hlyl.reading.lists.expectancies import read_expectancies
from hlyl.reading.lists.exposure import read_exposure
from hlyl.reading.lists.prevalence import read_prevalence, read_prevalences
from hlyl.reading.options import parse_columns

WOMEN = Label(population="Indonesia", sex="female", year="2019")
# Indonesian, which the reader does not know.
AGES, STARTS = ["0-14 tahun", "15-44 tahun", "45-64 tahun", "65 tahun ke atas"], [0, 15, 45, 65]
ILL, SIZES, DEATHS = [2, 10, 25, 50], [1990, 2000, 2005, 2010], [4, 20, 75, 200]


@pytest.fixture
def survey(tmp_path):
    """The list is in B6:H16. Its headings mislead: a sample under "Year", and a source that looks like an area."""
    rows = [
        [word, age, ill + more, size, place, deaths + more, 400]
        for word, more in (("Lelaki", 1), ("Perempuan", 0))
        for age, ill, size, place, deaths in [
            *zip(AGES, ILL, SIZES, ("Japan", "Chile", "Japan", "Peru"), DEATHS, strict=True),
            ("Jumlah", 20, 2003, "Peru", 299),
        ]
    ]
    lines = [
        "Age~deaths~prevalence",
        *(f"{age}~9~0.9" for age in (0, 5, 10)),
        "",
        "1~Jenis~Umur~Sakit~Year~Country~Kanker~Semua~9",
        *("~".join(map(str, [5, *row, "age 7"])) for row in rows),
        "85+~1~2~3~4",
    ]
    (tmp_path / "list.txt").write_text("\n".join(lines))
    return tmp_path / "list.txt"


def stated(text):
    return parse_columns(f"range=B6:H16,separator=~,age=C,B=Perempuan,{text}")


def test_prevalence(survey):
    found = read_prevalence(survey, WOMEN, columns=stated("prevalence=D/100,surveyed=E,F=Japan+Chile+Peru"))
    assert (found.ages.tolist(), 100 * found.shares, found.sample_sizes) == (
        STARTS,
        approx(ILL),
        approx(SIZES),
    )
    assert any("Jumlah" in note for note in found.notes)


def test_columns_that_are_not_named_are_no_keys(survey):
    found = read_prevalence(survey, WOMEN, columns=stated("prevalence=D/100"))
    assert (found.ages.tolist(), 100 * found.shares, found.sample_sizes) == (STARTS, approx(ILL), None)


def test_exposures(survey):
    found = read_exposure(survey, WOMEN, columns=stated("exposure=E"))
    assert (found.ages.tolist(), found.person_years) == (STARTS, approx(SIZES))


@pytest.mark.parametrize(
    ("choices", "kind", "shares"),
    [
        ("deaths=G,total=H", "deaths", [[0.01, 0.05, 0.1875, 0.5]]),
        (
            "deaths=G+D,total=H,figures=mx/100000",
            "rates",
            [[0.01, 0.05, 0.1875, 0.5], [0.005, 0.025, 0.0625, 0.125]],
        ),
        ("deaths=D,figures=share/100", "shares", [[0.02, 0.1, 0.25, 0.5]]),
    ],
)
def test_causes(survey, choices, kind, shares):
    found = read_causes(survey, WOMEN, columns=stated(choices))
    assert (found.ages.tolist(), found.kind, found.shares().tolist()) == (
        STARTS,
        kind,
        list(map(approx, shares)),
    )


def test_causes_with_their_ages_across():
    rows = [["Tabel 1"], ["Sebab", *AGES], ["Kanker", *DEATHS], ["Semua", 400, 400, 400, 400]]
    found = read_causes(rows, columns={"age": "row 2", "cause": "A", "total": "Semua"})
    assert (found.ages.tolist(), 400 * found.shares()[0]) == (STARTS, approx(DEATHS))


def test_grouped_deaths(survey):
    expected = grouped_deaths(
        [["age", "deaths"], *zip(("0-14", "15-44", "45-64", "65+"), DEATHS, strict=True)]
    )
    found = grouped_deaths(
        survey, columns=parse_columns("age=C,deaths=G,B=Perempuan"), range="B6:H16", separator="~"
    )
    assert (found.upper.tolist(), found.deaths.tolist()) == (expected.upper.tolist(), DEATHS)


def test_expectancies_and_their_limits():
    rows = [
        ["Umur", "Harapan", "Bawah", "Atas"],
        ["0 tahun", 71, 70.02, 71.98],
        ["65 tahun", 13, 12.804, 13.196],
    ]
    found = read_expectancies(rows, parse_columns("age=A,estimate=B,lower=C,upper=D"))
    assert (found.ages.tolist(), found.standard_error) == ([0, 65], approx([0.5, 0.1], rel=1e-4))


def test_a_letter_is_a_column_though_a_row_has_it_for_a_sex():
    rows = [
        ["sex", "age", "a", "b", "c", "d"],
        *(["F", age, 1, 1, 1, x] for age, x in zip(STARTS, ILL, strict=True)),
    ]
    assert 100 * read_prevalence(rows, columns={"prevalence": "F"}).shares == approx(ILL)


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ("prevalence=G/100", "Row 15.*is 200"),
        ("prevalence=F", "Row 12.*'Japan', not a number"),
        ("cases=E,surveyed=H", "is above"),
    ],
)
def test_the_figures_are_still_checked(survey, choices, cause):
    with pytest.raises(InputError, match=cause):
        read_prevalence(survey, WOMEN, columns=stated(choices))


def test_a_refusal_shows_the_rows_as_understood_and_the_options(survey):
    with called_from("command"), pytest.raises(InputError) as refusal:
        read_exposure(survey, columns={"range": "A6:A16", "separator": "comma"})
    assert "row 6: A '1~Jenis~Umur" in str(refusal.value)
    assert "--exposure-columns range=CELLS,separator=NAME,age=COLUMN,exposure=COLUMN" in str(refusal.value)


@pytest.mark.parametrize(
    ("read", "rows"),
    [
        (read_prevalence, [["age", "qx"], ["0-64", 0.1], ["65+", 0.9]]),
        (read_exposure, [["age", "deaths"], ["0-64", 10], ["65+", 90]]),
        (read_prevalence, [["country", "age", "prevalence"], ["Norway", "0+", 0.1], ["Finland", "0+", 0.2]]),
    ],
)
def test_no_column_or_area_is_advised_that_is_known_to_be_wrong(read, rows):
    with called_from("command"), pytest.raises(InputError) as refusal:
        read(rows, WOMEN)
    _, choices = shlex.split(re.search(r"--.*(?=\.$)", str(refusal.value))[0])
    with pytest.raises(hlyl.InputError):
        read(rows, WOMEN, columns=parse_columns(choices))


def test_the_year_that_is_advised_is_the_nearest_and_is_noted():
    rows = [["year", "age", "prevalence"], *([year, "0+", year / 10_000] for year in (2005, 2017, 2030))]
    with called_from("command"), pytest.raises(InputError, match="year=2017"):
        read_prevalence(rows, WOMEN)
    assert "for 2017, not for 2019" in read_prevalence(rows, WOMEN, columns={"year": "2017"}).notes[0]


ASKED, CASES = [1000, 1000, 1000], [100, 200, 500]
# The standard errors of samples of 100.
ERRORS_OF_100 = [0.03, 0.04, 0.05]


def survey_of(**columns):
    return [["age", *columns], *zip(["0-44", "45-64", "65+"], *columns.values(), strict=True)]


@pytest.mark.parametrize(
    ("counts", "columns"),
    [
        ({"cases": CASES, "surveyed": ASKED}, {}),
        ({"cases": CASES, "total": ASKED}, {}),
        ({"x": CASES, "y": ASKED}, {"cases": "x", "surveyed": "y"}),
        ({"unhealthy": CASES, "healthy": [900, 800, 500]}, {}),
    ],
)
def test_stated_errors_come_before_the_counts_of_people(counts, columns):
    found = read_prevalence(survey_of(**counts, z=ERRORS_OF_100), columns={**columns, "se": "z"})
    assert (found.shares, found.sample_sizes) == (approx([0.1, 0.2, 0.5]), approx([100] * 3))


@pytest.mark.parametrize(
    ("figures", "role"),
    [
        ({"unhealthy": CASES, "healthy": [900, 800, 500]}, "surveyed"),
        ({"prevalence": [0.1, 0.2, 0.5], "lower": [0.05, 0.1, 0.4], "upper": [0.15, 0.3, 0.6]}, "lower"),
    ],
)
def test_a_declined_role_gives_the_survey_no_errors(figures, role):
    assert read_prevalence(survey_of(**figures)).sample_sizes is not None
    found = read_prevalence(survey_of(**figures), columns={role: "none"})
    assert (found.shares, found.sample_sizes) == (approx([0.1, 0.2, 0.5]), None)


def test_a_choice_that_chooses_no_exposure_is_named():
    notes = read_exposure(survey_of(population=ASKED), columns={"sex": "male"}).notes
    assert notes == ("Choosing the sex male has no effect, because the list states no sex.",)


@pytest.mark.parametrize(
    ("heading", "written", "columns"),
    [
        ("prevalence", ["9.500", "12.500", "30.250"], {}),
        ("ill (%)", ["9,500", "12,500", "30,250"], {}),
        ("ill per 1,000", ["95.000", "125.000", "302.500"], {}),
        ("x", ["9.500", "12.500", "30.250"], {"prevalence": "x"}),
        ("x", ["9,500", "12,500", "30,250"], {"prevalence": "x/100"}),
        ("ill per 100,000", ["9.500", "12.500", "30.250"], {}),
        ("ill per 100,000", ["9,500", "12,500", "30,250"], {}),
    ],
)
def test_the_unit_tells_three_decimals_from_thousands(heading, written, columns):
    found = read_prevalence(survey_of(**{heading: written}), columns=columns)
    assert found.shares == approx([0.095, 0.125, 0.3025])


@pytest.mark.parametrize(
    ("beside", "sizes"),
    [
        ({"surveyed": ["150.000"] * 3}, [150] * 3),
        ({"surveyed": ["1,500"] * 3}, [1500] * 3),
        ({"se": ["3.000", "4.000", "5.000"]}, [100] * 3),
    ],
)
def test_three_decimals_in_the_prevalence_settle_the_mark_beside_it(beside, sizes):
    found = read_prevalence(survey_of(prevalence=["10.000", "20.000", "50.000"], **beside))
    assert found.sample_sizes == approx(sizes)


@pytest.mark.parametrize(
    "figures", [{"prevalence": ["1,200", "3,400", "5,600"]}, {"disabled": ["1.200", "3.400", "5.600"]}]
)
def test_thousands_of_people_are_not_taken_for_per_cent(figures):
    with pytest.raises(InputError, match=r"Row 2: .* state the unit in the heading"):
        read_prevalence(survey_of(**figures))


@pytest.mark.parametrize(
    "figures",
    [
        {"disabled": ["9.500", "12.500", "30.250"], "n": ["100.000"] * 3},
        {"disabled": ["9.500", "12.500", "30.250"], "n": ["50000"] * 3, "se": ["0.31"] * 3},
    ],
)
def test_people_are_told_from_per_cent_by_the_mark_of_the_whole_list(figures):
    assert read_prevalence(survey_of(**figures)).shares == approx([0.095, 0.125, 0.3025])


def test_well_and_ill_that_make_a_hundred_in_three_decimals_are_not_people():
    found = read_prevalence(
        survey_of(healthy=["90.500", "87.500", "69.750"], unhealthy=["9.500", "12.500", "30.250"])
    )
    assert found.shares == approx([0.095, 0.125, 0.3025])
    assert found.sample_sizes is None


def test_three_decimals_in_the_other_lists():
    limits = {"lower": ["77.020", "33.020", "17.020"], "upper": ["78.980", "34.980", "18.980"]}
    found = read_expectancies(survey_of(ex=["78.000", "34.000", "18.000"], **limits))
    assert (found.values, found.standard_error) == (approx([78, 34, 18]), approx([0.5] * 3, rel=1e-4))
    causes = read_causes(survey_of(**{"cancer (%)": ["9.500", "12.500", "30.250"]}))
    assert causes.shares()[0] == approx([0.095, 0.125, 0.3025])


@pytest.mark.parametrize(
    ("spread", "columns"),
    [
        ({"z": [3, 4, 5]}, {"se": "z"}),
        ({"p": [4.12, 12.16, 40.2], "q": [15.88, 27.84, 59.8]}, {"lower": "p", "upper": "q"}),
    ],
)
def test_stated_errors_in_per_cent_show_that_whole_numbers_are_per_cent(spread, columns):
    found = read_prevalence(survey_of(disabled=[10, 20, 50], n=[400, 300, 200], **spread), columns=columns)
    assert (found.shares, found.sample_sizes) == (approx([0.1, 0.2, 0.5]), approx([100] * 3, rel=1e-4))


def test_small_stated_errors_leave_people_or_per_cent_to_be_said():
    rows = survey_of(disabled=[40, 60, 100], n=[400, 300, 200], z=ERRORS_OF_100)
    with pytest.raises(InputError, match="could be people or per cent"):
        read_prevalence(rows, columns={"se": "z"})
    assert read_prevalence(rows, columns={"se": "z", "cases": "B"}).shares == approx([0.1, 0.2, 0.5])


@pytest.mark.parametrize("expectancies", [(81.5, 80.2, 78.9), (50, 40)])
def test_a_ranking_of_areas_is_no_list_by_age(expectancies):
    ranked = zip((1, 2, 3), ("Port", "Hill", "Vale"), expectancies, strict=False)
    rows = [["rank", "area", "ex", "low", "high"], *([*row, row[2] - 1.3, row[2] + 1.3] for row in ranked)]
    with pytest.raises(InputError, match="No rows of age and expectancy were found"):
        read_expectancies(rows)


@pytest.mark.parametrize(
    ("heading", "ages", "columns"),
    [("age", [0, 45, 65], {}), ("umur", ["0-44", "45-64", "65+"], {}), ("umur", [0, 45, 65], {"age": "B"})],
)
def test_ranks_may_stand_beside_ages(heading, ages, columns):
    rows = [["rank", heading, "prevalence"], *zip((1, 2, 3), ages, (0.1, 0.2, 0.5), strict=True)]
    assert read_prevalence(rows, columns=columns).ages.tolist() == [0, 45, 65]


@pytest.mark.parametrize(("heading", "first"), [("No.", 1), ("id", 1), ("", 0)])
def test_the_numbers_of_the_rows_are_not_the_ages(heading, first):
    def numbered(name, figures):
        return [
            [heading, "group", name],
            *zip(range(first, 9), ["0-44", "45-64", "65+"], figures, strict=False),
        ]

    found = read_prevalence(numbered("prevalence", [0.1, 0.2, 0.5]))
    assert (found.ages.tolist(), found.shares) == ([0, 45, 65], approx([0.1, 0.2, 0.5]))
    assert found.sample_sizes is None
    assert read_causes(numbered("cancer", CASES)).names == ("cancer",)
    assert read_exposure(numbered("population", ASKED)).ages.tolist() == [0, 45, 65]


def test_limits_that_look_like_age_groups_are_not_the_ages():
    rows = [["umur", "prevalence", "interval"], [0, 12, "10-14"], [1, 13, "11-15"], [2, 14, "12-16"]]
    assert read_prevalence(rows).ages.tolist() == [0, 1, 2]


def test_a_figure_with_a_per_cent_sign_is_no_number_of_people():
    with pytest.raises(
        InputError, match=r"Row 3: 'cases' \(column B\) is 20%, which is not a number of people"
    ):
        read_prevalence(survey_of(cases=[100, "20%", 500], surveyed=ASKED))


def test_the_numbers_of_the_rows_run_on_through_the_sexes():
    rows = [[sex, age, 5, 20] for sex in ("male", "female") for age in ("0-44", "45-64", "65+")]
    numbered = [["", "sex", "age", "cancer", "other"], *([n, *row] for n, row in enumerate(rows))]
    assert read_causes(numbered, WOMEN).names == ("cancer", "other")


def test_each_area_of_a_survey_is_read_by_its_own_rows():
    areas = {
        "Hill": {"0-44": 0.1, "45-64": 0.2, "65+": 0.5},
        "Port": {"16-59": 15, "60+": 40, "Total": 22},
        "Vale": {"0-44": None, "45-64": "20,5", "65+": "50,5"},
        "Moor": {"0-44": 0.1, "45-64": ":", "65+": 0.5},
    }
    rows = [["area", "age", "prevalence"], *([a, *row] for a, own in areas.items() for row in own.items())]
    hill, port, vale, moor = read_prevalences(rows, [Label(population=area) for area in areas])
    assert (hill.ages.tolist(), hill.shares, hill.notes) == ([0, 45, 65], approx([0.1, 0.2, 0.5]), ())
    assert (port.ages.tolist(), port.shares) == ([16, 60], approx([0.15, 0.4]))
    assert (vale.ages.tolist(), vale.shares) == ([45, 65], approx([0.205, 0.505]))
    assert str(moor).startswith("Row 12: 'prevalence' (column C) is ':', not a number.")


@pytest.mark.parametrize(("heading", "figures"), [("surveyed", [100] * 3), ("se", ERRORS_OF_100)])
def test_one_area_may_lack_the_errors_that_others_have(heading, figures):
    header, *rows = survey_of(prevalence=[0.1, 0.2, 0.5], **{heading: figures})
    both = [["area", *header], *(["Hill", *row] for row in rows), *(["Port", *row[:2]] for row in rows)]
    hill, port = read_prevalences(both, [Label(population="Hill"), Label(population="Port")])
    assert (hill.sample_sizes, port.sample_sizes) == (approx([100] * 3), None)
    assert port.shares == approx([0.1, 0.2, 0.5]) and "errors are not known" in port.notes[0]


def test_a_share_that_was_worked_out_may_be_a_hair_above_one():
    assert read_prevalence(survey_of(prevalence=[0.1, 0.2, 1 + 2e-16])).shares[-1] == 1


@pytest.mark.parametrize("mark", ",.")
def test_people_under_a_heading_that_quotes_a_percentage_keep_their_thousands(mark):
    people = [f"1{mark}200", f"3{mark}400", f"5{mark}600"]
    exposure = read_exposure(survey_of(**{"population (100% count)": people}))
    assert exposure.person_years == approx([1200, 3400, 5600])
    rows = survey_of(**{"ill (%)": ["10", "20", "50"], "Base (=100%)": people})
    found = read_prevalence(rows, columns={"prevalence": "B", "surveyed": "C"})
    assert found.sample_sizes == approx([1200, 3400, 5600])


@pytest.mark.parametrize(
    ("title", "people"),
    [
        ("Disability in the census, 10% sample", ["1.200", "3.400", "5.600"]),
        ("Disability, number and %", ["1,200", "3,400", "5,600"]),
    ],
)
def test_a_per_cent_sign_in_the_title_does_not_turn_people_into_shares(title, people):
    with pytest.raises(InputError, match=r"Row 3: .* state the unit in the heading"):
        read_prevalence([[title], *survey_of(disabled=people)])


def test_a_title_may_give_the_unit_of_three_decimals():
    found = read_prevalence([["Disability, in %"], *survey_of(x=["9.500", "12.500", "30.250"])])
    assert found.shares == approx([0.095, 0.125, 0.3025])


@pytest.mark.parametrize(
    ("written", "shares"),
    [
        (["95", "300", "1,000"], [0.095, 0.3, 1]),
        (["95", "1.000", "1.000"], [0.095, 1, 1]),
        (["1.000", "95.000", "302.500"], [0.001, 0.095, 0.3025]),
        (["95", "1,000", "980"], [0.095, 1, 0.98]),
    ],
)
def test_a_prevalence_per_thousand_may_reach_a_thousand(written, shares):
    assert read_prevalence(survey_of(**{"ill per 1,000": written})).shares == approx(shares)


@pytest.mark.parametrize(
    ("heading", "written", "shares"),
    [
        ("prevalence (%)", ["1.000", "12", "30"], [0.01, 0.12, 0.3]),
        ("prevalence", ["0", "0", "1.000"], [0, 0, 1]),
    ],
)
def test_a_smaller_unit_never_reaches_a_thousand(heading, written, shares):
    assert read_prevalence(survey_of(**{heading: written})).shares == approx(shares)


def test_everybody_may_be_healthy_per_thousand():
    found = read_prevalence(survey_of(**{"healthy per 1,000": ["1,000", "700", "400"]}))
    assert found.shares == approx([0, 0.3, 0.6])
