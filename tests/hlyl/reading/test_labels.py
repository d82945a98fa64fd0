"""Labels are part of the result: whose a table is, and what an option selects."""

import random
import unicodedata

import pytest
from pytest import approx

import hlyl
from hlyl.labels import find_period
from hlyl.reading.reader import scan
from tests.hlyl.reading.made_up import ABRIDGED, e0, lengths_of_life, save, table

WOMEN, MEN = table("female"), table("male")
FEMALE, MALE = approx(e0("female"), abs=0.03), approx(e0("male"), abs=0.03)


def keyed(headings, tables):
    return [[*headings, "Age", "qx"], *([*keys, r.x, r.q] for keys, rows in tables.items() for r in rows)]


def plain(rows, *titles):
    return [*([title] for title in titles), ["Age", "qx"], *([r.x, r.q] for r in rows)]


@pytest.mark.parametrize(
    ("title", "label"),
    [
        ("National life tables, Scotland, 2017", "Scotland, 2017"),
        ("Life table for Hispanic males: United States, 2019", "United States (Hispanic), male, 2019"),
        ("1901-1910 India – Male", "India, male, 1901-1910"),
        ("Tabla de mortalidad de España, mujeres, 2021", "España, female, 2021"),
        ("Sterbetafel 2020/22 für Bayern, weiblich", "Bayern, female, 2020-2022"),
        ("Complete life table, Northtown, females, 2019", "Northtown, female, 2019"),
        (
            "Complete life table / Males / Prince Edward Island / 2020 to 2022",
            "Prince Edward Island, male, 2020-2022",
        ),
        ("Life table for the most deprived quintile, Scotland", "Scotland (most deprived)"),
        ("Graduated life table", "the table"),
        ("Note: figures for France in 1990 are on the next sheet", "the table"),
        ("Life table, Isle of Man, 2020", "Isle of Man, 2020"),
    ],
)
def test_what_a_title_says(tmp_path, title, label):
    assert list(lengths_of_life(save(tmp_path / "t.xlsx", {"Sheet1": plain(WOMEN, title)}))) == [label]


@pytest.mark.parametrize(("men", "women"), ["MF", "HM", "MK"])
def test_a_sheets_letter_is_read_beside_its_fellow(tmp_path, men, women):
    path = save(tmp_path / "t.xlsx", {men: plain(MEN), women: plain(WOMEN)})
    assert lengths_of_life(path) == {"male": MALE, "female": FEMALE}


def test_an_indicator_may_give_the_sex_too(tmp_path):
    rows = keyed(
        ["Item"], {("Death probability (males)",): MEN[:-1], ("Death probability (females)",): WOMEN[:-1]}
    )
    rows[0][-1] = "2020"
    assert lengths_of_life(save(tmp_path / "t.csv", rows)) == {"male, 2020": MALE, "female, 2020": FEMALE}


def test_a_column_overrules_the_files_name(tmp_path):
    path = save(
        tmp_path / "SWE.males_2010.csv", keyed(["Country", "Sex", "Year"], {("Peru", "F", 2020): WOMEN})
    )
    assert list(lengths_of_life(path)) == ["Peru, female, 2020"]


@pytest.mark.parametrize("heading", ["Education", "Region", "Ethnicity", "zeta"])
def test_a_subgroup_is_never_its_whole_country(tmp_path, heading):
    path = save(
        tmp_path / "t.csv", keyed(["Country", heading], {("Peru", "Total"): WOMEN, ("Peru", "Kappa"): MEN})
    )
    assert lengths_of_life(path) == {"Peru": FEMALE, f"Peru ({heading} Kappa)".replace("Region ", ""): MALE}
    assert hlyl.read_table(path, population="PER").e0 == FEMALE
    assert hlyl.read_table(path, population="kappa").e0 == MALE


def test_spellings_of_a_key_do_not_split_a_table(tmp_path):
    spellings = ["Côte d'Or", "CÔTE D'OR ", unicodedata.normalize("NFD", "Côte d'Or"), "Côte  d’Or"]
    rows = [[spellings[r.x % 4], ("Female", "female ")[r.x % 2], r.x, r.q] for r in WOMEN]
    path = save(tmp_path / "t.csv", [["Area", "Sex", "Age", "qx"], *rows])
    assert lengths_of_life(path) == {"Côte d'Or, female": FEMALE}


@pytest.mark.parametrize(
    "content",
    [
        keyed(["Sex"], {(8507,): MEN, (8532,): WOMEN}),
        keyed(["Spol"], {("Muškarci",): MEN, ("Žene",): WOMEN}),
        {"Muškarci": plain(MEN), "Žene": plain(WOMEN)},
    ],
)
def test_a_sex_is_not_given_to_tables_that_the_file_tells_apart(tmp_path, content):
    path = save(tmp_path / ("t.xlsx" if isinstance(content, dict) else "t.csv"), content)
    with pytest.raises(hlyl.InputError, match=r"may stand for a sex.*population="):
        hlyl.read_table(path, sex="female")
    women = hlyl.read_tables(path)[1].label.population
    found = hlyl.read_table(path, sex="female", population=women)
    assert (found.label.sex, found.e0) == ("female", FEMALE)


def test_a_sex_selects_its_own_table_and_not_an_unlabelled_one(tmp_path):
    path = save(tmp_path / "t.xlsx", {"Table 1": plain(MEN), "Table 2": plain(WOMEN, "Females")})
    assert hlyl.read_table(path, sex="female").e0 == FEMALE
    assert hlyl.read_table(save(tmp_path / "t.csv", plain(MEN)), sex="male").label.sex == "male"


def test_each_population_that_a_refusal_lists_can_be_chosen(tmp_path):
    path = save(tmp_path / "t.csv", keyed(["Education"], {("Total",): WOMEN, ("Low",): MEN}))
    with pytest.raises(hlyl.InputError, match="Choose with population: ") as refusal:
        hlyl.read_table(path)
    names = str(refusal.value).partition(": ")[2].removesuffix(".").split("; ")
    assert [hlyl.read_table(path, population=name).e0 for name in names] == [MALE, FEMALE]


def test_a_year_that_is_not_there_is_reported(run, tmp_path):
    path = save(tmp_path / "t.csv", keyed(["Year"], {(2018,): MEN, (2019,): WOMEN}))
    _, output, messages = run("estimate", path, "--year", "2019,2025")
    assert "2019" in output and "There is no table for 2025. The years are: 2018; 2019." in messages
    with pytest.raises(hlyl.InputError, match="no table for 2025"):
        hlyl.read_table(path, year="2019,2025")


def areas(count):
    def label(r):
        return r.age("{x:02}-{end:02}" if r.x else "<1")

    rows = table("female", ABRIDGED[:20])
    return [
        [f"E{n:03}", f"Area {n}", "Female", "2020-22", label(r), r.d * 3, r.L * 3]
        for n in range(count)
        for r in rows
    ]


AREA_HEADER = ["Area code", "Area name", "Sex", "Period", "Age group", "Deaths", "Population"]


@pytest.mark.parametrize("damage", ["blank", "word", "doubled", "missing", "no age"])
def test_one_bad_area_among_many_stops_no_other(tmp_path, damage):
    rows = areas(100)
    bad = rows.pop(7 * 20 + 9)
    rows += {
        "blank": [[*bad[:5], "", bad[6]]],
        "word": [[*bad[:5], "x", bad[6]]],
        "doubled": [bad, [*bad[:5], 1, bad[6]]],
        "missing": [],
        "no age": [[*bad[:4], "?", *bad[5:]]],
    }[damage]
    random.Random(1).shuffle(rows)
    path = save(tmp_path / "t.csv", [AREA_HEADER, *rows])
    assert [item.label.population for item in scan([path]) if not isinstance(item, hlyl.LifeTable)] == [
        "Area 7"
    ]
    with pytest.warns(UserWarning, match="Area 7, female, 2020-2022: Row"):
        assert len(hlyl.read_tables(path, skip_faults=True)) == 99
    assert hlyl.read_table(path, population="E008").label.population == "Area 8"


def test_two_areas_of_one_name_stay_apart(tmp_path):
    rows = [[code, "Newport", *rest] for code, _, *rest in areas(2)]
    found = lengths_of_life(save(tmp_path / "t.csv", [AREA_HEADER, *rows]))
    assert list(found) == [f"Newport (Area code E00{n}), female, 2020-2022" for n in (0, 1)]


def test_a_bad_sheet_or_block_costs_no_other(tmp_path):
    spoilt = [*plain(MEN, "Males")[:40], [38, "n/b"], *plain(MEN)[40:]]
    for content in (
        {"A": spoilt, "B": plain(WOMEN, "Females")},
        {"A": [*spoilt, [], *plain(WOMEN, "Females")]},
    ):
        path = save(tmp_path / "t.xlsx", content)
        assert hlyl.read_table(path, sex="female").e0 == FEMALE
        with pytest.raises(hlyl.InputError, match=r"Row 41 \(age 38\)"):
            hlyl.read_table(path, sex="male")


def test_a_sex_that_lacks_a_column_is_reported(tmp_path):
    rows = [[m.age(), m.d * 3, m.L * 3, w.d * 3] for m, w in zip(MEN, WOMEN, strict=True)]
    men, women = scan(
        [save(tmp_path / "t.csv", [["Age", "Deaths male", "Pop male", "Deaths female"], *rows])]
    )
    assert men.e0 == MALE
    assert "female: Only deaths were found" in str(women)


def test_a_sheet_that_was_not_understood_is_named_if_it_could_be_a_table(tmp_path):
    other = [["Age", "zeta"], *([r.x, r.q] for r in MEN[:-1])]
    (found,) = hlyl.read_tables(save(tmp_path / "t.xlsx", {"Sheet1": plain(WOMEN), "Other": other}))
    assert "Not read, though it could hold a life table: sheet 'Other'." in found.notes


@pytest.mark.parametrize(
    ("age", "qx", "sex", "men", "women"),
    [
        ("Idade", "Probabilidade de morte", "Sexo", "Homens", "Mulheres"),
        ("Idade", "Quociente de mortalidade", "Sexo", "H", "M"),
        ("Leeftijd", "Sterftekans", "Geslacht", "Mannen", "Vrouwen"),
        ("Wiek", "Prawdopodobieństwo zgonu", "Płeć", "Mężczyźni", "Kobiety"),
        ("Ålder", "Dödsrisk", "Kön", "Män", "Kvinnor"),
        ("Alder", "Dødssannsynlighet", "Kjønn", "Menn", "Kvinner"),
        ("Alder", "Dødshyppighed", "Køn", "Mænd", "Kvinder"),
        ("Ikä", "Kuolemanvaara", "Sukupuoli", "Miehet", "Naiset"),
        ("Aldur", "Dánarlíkur", "Kyn", "Karlar", "Konur"),
        ("Возраст", "Вероятность смерти", "Пол", "Мужчины", "Женщины"),
        ("年齢", "死亡率", "性別", "男", "女"),
        ("연령", "사망확률", "성별", "남자", "여자"),
        ("年龄", "死亡概率", "性别", "男性", "女性"),
        ("agegrp", "prob_death", "gender", "m", "f"),
    ],
)
def test_headings_and_sexes_in_each_language(tmp_path, age, qx, sex, men, women):
    rows = [[word, r.x, r.q] for word, own in ((men, MEN), (women, WOMEN)) for r in own[:-1]]
    assert lengths_of_life(save(tmp_path / "t.csv", [[sex, age, qx], *rows])) == {
        "male": MALE,
        "female": FEMALE,
    }


@pytest.mark.parametrize(
    ("text", "period"),
    [("1998/00", "1998-2000"), ("1999/01", "1999-2001"), ("1997/99", "1997-1999"), ("2019-05", "2019")],
)
def test_a_period_may_run_into_the_next_century(text, period):
    assert find_period(text) == period


def test_a_year_is_not_stamped_on_an_undated_table_among_dated_ones(tmp_path):
    def sheet(sex):
        return [["Age", "qx"], *([row.age(), row.q] for row in table(sex))]

    path = save(tmp_path / "t.xlsx", {"Data": sheet("male"), "2020": sheet("female")})
    assert hlyl.read_table(path, year=2020).ex[0] == pytest.approx(e0("female"), abs=0.02)
    with pytest.raises(hlyl.InputError, match="There is no table for 2019"):
        hlyl.read_table(path, year=2019)
    assert hlyl.read_table(path, year=2019, sheet="Data").label.year == "2019"


@pytest.mark.parametrize(
    ("sheet", "label"),
    [("2020 zusammen", "both, 2020"), ("Sterbetafel zusammen", "both"), ("Bayern zusammen", "Bayern, both")],
)
def test_zusammen_in_a_sheets_name_is_both_sexes(tmp_path, sheet, label):
    rows = [["Alter", "qx"], *([row.age(), row.q] for row in table("both"))]
    assert str(hlyl.read_table(save(tmp_path / "t.xlsx", {sheet: rows})).label) == label


@pytest.mark.parametrize("headings", [("py.men", "py.women"), ("py", "remainder")])
def test_person_years_give_a_table_no_sex(tmp_path, headings):
    rows = [["age", *headings, "l_x"], *([row.age(), row.L / 2, row.L / 2, row.l] for row in table("both"))]
    assert hlyl.read_table(save(tmp_path / "t.csv", rows)).label.sex == ""


def test_the_only_area_with_the_latest_year_is_not_taken_silently(tmp_path):
    qx = hlyl.example_table("female").qx
    tables = [("North", 2019), ("North", 2020), ("South", 2019), ("West", 2018)]
    rows = [f"{area},{year},{age},{q}" for area, year in tables for age, q in enumerate(qx)]
    path = tmp_path / "areas.csv"
    path.write_text("\n".join(["area,year,age,qx", *rows]))
    note = "These have no table for the latest year, 2020, and were left out: South; West."
    table = hlyl.read_table(path)
    assert str(table.label) == "North, 2020" and note in table.notes
    for chosen in (hlyl.read_table(path, population="North"), hlyl.read_table(path, year=2020)):
        assert chosen.notes == tuple(other for other in table.notes if other != note)


def test_of_many_areas_left_out_the_first_are_named_and_the_rest_counted(tmp_path):
    qx = hlyl.example_table("female").qx
    tables = [("North", 2020), *((f"Ward {number}", 2019) for number in range(1, 31))]
    rows = [[area, year, age, q] for area, year in tables for age, q in enumerate(qx)]
    table = hlyl.read_table(save(tmp_path / "areas.csv", [["area", "year", "age", "qx"], *rows]))
    assert table.notes[-1].endswith("Ward 11; Ward 12; and 18 more.")


def test_an_area_with_no_sex_beside_others_says_so_and_is_given_none(tmp_path):
    qx = hlyl.example_table("female").qx
    tables = [("Northtown", ""), ("Southtown", "female"), ("Southtown", "male")]
    rows = [[area, sex, age, q] for area, sex in tables for age, q in enumerate(qx)]
    path = save(tmp_path / "areas.csv", [["area", "sex", "age", "qx"], *rows])
    names = [str(table.label) for table in hlyl.read_tables(path)]
    assert names == ["Northtown (sex not stated)", "Southtown, female", "Southtown, male"]
