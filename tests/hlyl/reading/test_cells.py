import math

import pytest

import hlyl
from hlyl.reading.cells.ages import Age, is_total, parse_age, parse_ages
from hlyl.reading.cells.numbers import parse_column, parse_number

AGES = {
    Age(5): "5세|만 5세|5 jaar|5歳|５歳|5年|5岁|5 anos|5 lat|5 år|5 лет|5 v|5 éves|Y5|5¹|5 (1)|5*|aged 5",
    Age(85, math.inf): "85歳以上|85이상|85세 이상|85岁及以上|85 jaar of ouder|85 anos ou mais|85 lat i więcej"
    "|85 år og derover|85+ år|85 och äldre|85 лет и старше|85 ja yli|85 ετών και άνω|85歳～|85-|[85,Inf]|85 plus"
    "|Y_GE85|AGE85PLUS|≥85|>85|85+ (2)|85 and over*|85-w|85 ans ou plus|85 und älter|85 y más|85-999|85 to inf",
    Age(
        5, 9
    ): "5-9|5～9歳|5~9세|5 t/m 9 jaar|5 a 9 anos|5–9 lat|от 5 до 9 лет|5 till 9 år|Y5-9|Y5T9|de 5 à 9 ans",
    Age(5, 10): "5 tot 10 jaar|5歳以上10歳未満|5 bis unter 10|5 to <10|[5,10)|[5, 10)|[5 - 10[",
    Age(1, 4): "1月4日|1 to 4|AGEGROUP_YEARS01-04",
    Age(
        0, 1
    ): "<1 year|1歳未満|1세 미만|до 1 года|jonger dan 1 jaar|menos de 1 ano|alle 1|moins d'1 an|AGELT1"
    "|0-11 months|under 12 months|0-364 days|～1歳",
    Age(1, 2): "12 to 23 months",
    Age(1): "12 months",
    Age(0): "Birth|At birth",
    None: "18 months|3 m|7 d|5 deaths|Table 1|2019年|9-5|2.5|note 1|6 months and over|0.5 years",
}


@pytest.mark.parametrize(
    ("age", "label"), [(age, x) for age, labels in AGES.items() for x in labels.split("|")]
)
def test_age_labels(age, label):
    assert parse_age(label) == age


@pytest.mark.parametrize(
    ("label", "first_day"),
    [
        *[
            (label, 91)
            for label in ("3 months", "3 mois", "3개월", "3月", "3 месяца", "3 maanden", "3-5 meses")
        ],
        *[(label, 14) for label in ("2 weeks", "2週", "2 Wochen", "14-27 dni")],
        *[(label, 28) for label in ("28 days to under 1 year", "Post Neonatal", "28-364 days")],
        *[(label, 0) for label in ("<28 days", "0 days", "Early Neonatal", "0週")],
    ],
)
def test_a_part_of_the_first_year_is_age_0(label, first_day):
    age = parse_age(label)
    assert (age.start, round(age.days[0])) == (0, first_day)


def test_a_unit_is_carried_down_until_the_years_begin():
    ages = parse_ages(["0週", 1.0, 2, "3", 4, "2月", 3, 6, "0年", 1, 2, 3])
    assert [round(age.days[0]) for age in ages[:8]] == [0, 7, 14, 21, 28, 61, 91, 182]
    assert ages[8:] == [Age(0), Age(1), Age(2), Age(3)]
    for last in (10, 100):
        assert parse_ages(["0 days", *range(1, last)])[1:] == [Age(age) for age in range(1, last)]


def test_an_unknown_word_means_years_only_on_a_whole_column():
    labels = [*(f"{age} gadi" for age in range(0, 85, 5)), "85 gadi un vairāk"]
    assert parse_ages(labels) == [*map(Age, range(0, 85, 5)), Age(85, math.inf)]
    assert parse_ages([f"{month} mēneši" for month in range(12)]) == [None] * 12


def test_over_84_starts_where_the_group_before_it_ends():
    assert parse_ages(["75-79", "80-84", ">84"])[-1] == Age(85, math.inf)
    assert parse_ages(["75-80", "80-85", "over 85"])[-1] == Age(85, math.inf)


def test_totals():
    assert all(
        map(is_total, ["Total", "Tot.", "All ages", "Totaal", "Ogółem", "総数", "계", "Всего", "I alt"])
    )
    assert not any(map(is_total, ["0 tot 5 jaar", "85+", "Tall"]))


@pytest.mark.parametrize(
    "mark", [" (1)", "(a)", "*", " **", "¹", "²⁾", " [3]", " 1)", " p", "†", " [note 2]", " (0,9-1,1)"]
)
def test_footnote_marks(mark):
    assert parse_number(f"0,996{mark}", ",") == 0.996
    assert parse_number(f"12 345{mark}") == 12345


@pytest.mark.parametrize("text", ["10³", "1.2×10⁻³", "12 (11-13)", "(1)", "*", "5 k", "0.0o3", "12 1"])
def test_not_a_number_with_a_footnote(text):
    assert parse_number(text) is None


def test_a_capital_m_is_months():
    ages = parse_ages(["0M", "1M", "6M", "0", "1"])
    assert [age.days[:1] for age in ages] == [(0,), (365 / 12,), (365 / 2,), (), ()]


@pytest.mark.parametrize(
    ("cells", "shares"),
    [
        (["2.5%", "50.125%"], [0.025, 0.50125]),
        (["2,5 %", "50,125 %"], [0.025, 0.50125]),
        (["1.234%", "50.125%"], [0.01234, 0.50125]),
        (["1,025 ‰"], [0.001025]),
        (["4.67‰", "12.345‰"], [0.00467, 0.012345]),
        (["2.5%", "50,125%", "−1.234％"], [0.025, 0.50125, -0.01234]),
        (["2,5%", "3,5%", "50.125%"], [0.025, 0.035, 0.50125]),
    ],
)
def test_three_decimals_before_a_per_cent_sign_are_not_thousands(cells, shares):
    assert parse_column(cells)[0] == pytest.approx(shares)


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        ([4.1, "4.520", 4.9], [4.1, 4.52, 4.9]),
        (["23,350", 3.125], [23.35, 3.125]),
        ([0.875, "1.250"], [0.875, 1.25]),
        (["1,234", 9.0, 7.0], [1234, 9, 7]),
        (["1,234", 60.5, 40.25], [1234, 60.5, 40.25]),
        ([980.5, "1.020"], [980.5, 1020]),
    ],
)
def test_text_among_true_numbers_is_read_at_their_size(cells, numbers):
    assert parse_column(cells)[0] == pytest.approx(numbers)


@pytest.mark.parametrize("cell", ["50.125%", "50,125\u00a0%"])
@pytest.mark.parametrize("population", ["1.234.567", "1,234,567"])
def test_other_columns_do_not_turn_a_percentage_into_thousands(cell, population):
    assert parse_column([cell], [[population]])[0] == pytest.approx([0.50125])


@pytest.mark.parametrize(
    ("cells", "shares"),
    [
        (["4.67‰", "1,000‰"], [0.00467, 1]),
        (["5‰", "120‰", "1,000‰"], [0.005, 0.12, 1]),
        (["1.000 ‰", "995 ‰"], [1, 0.995]),
        (["2,5\u202f‰", "1.250\u202f‰"], [0.0025, 1.25]),
        (["0.925‰", "1.000‰"], [0.000925, 0.001]),
    ],
)
def test_per_mille_may_reach_thousands(cells, shares):
    assert parse_column(cells)[0] == pytest.approx(shares)


@pytest.mark.parametrize(("sign", "unit"), [("%", 100), ("‰", 1000)])
def test_a_file_of_qx_with_three_decimals_and_a_sign(tmp_path, sign, unit):
    qx = hlyl.example_table("female").qx
    rows = [f"{age},{q * unit:.3f}{sign}" for age, q in enumerate(qx)]
    path = tmp_path / "table.csv"
    path.write_text("\n".join(["age,qx", *rows]), encoding="utf-8")
    assert hlyl.read_table(path).qx[:100] == pytest.approx(qx[:100], abs=0.0005 / unit)
