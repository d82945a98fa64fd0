"""`hlyl fill OLD.xlsx`: the paste and the inputs come over, and whatever does not is named."""

import datetime as dt
import shutil
from pathlib import Path

import pytest
from openpyxl.chart import LineChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx

from hlyl.errors import InputError
from hlyl.reading.reader import read_cells
from hlyl.who.release import Key, Release
from tests import tables
from tests.workbook_kinds import built
from tests.workbooks import cached, named
from workbook_templates.life_table.build import life_table_book
from workbook_templates.life_table.carrying.carry import carry, cells_of
from workbook_templates.life_table.carrying.inputs import input_names
from workbook_templates.life_table.carrying.layout import paste_names
from workbook_templates.life_table.carrying.saved import Place, Saved
from workbook_templates.life_table.carrying.who_release import stored_release
from workbook_templates.life_table.content import Changes, Content
from workbook_templates.machinery import styles
from workbook_templates.machinery.calculator.values import FormulaError
from workbook_templates.machinery.packaging import pack, to_bytes, unpack
from workbook_templates.machinery.rectangles import ranges
from workbook_templates.machinery.sheet_data import Formula, positions

RELEASED = Path(__file__).parents[2] / "released"
LINES = tables.lines(1999, 2000, 2001)
RELEASE = Release(
    "mine",
    {Key("SWE", "female", 2000, "le"): 82.25, Key("SWE", "female", 2000, "hale"): 70.125},
    {Key("RWA", "male", 2000, "le"): (44.5, 45.0)},
)


def cells_named(book, name):
    title, address = Place.of(book.defined_names[name].attr_text)
    return title, positions(address)


def saved(book):
    """Without the values of its formulas, which is quick."""
    return Saved(to_bytes(book, cached=False), "old.xlsx")


def said(remarks, *parts):
    return sum(all(part in remark for part in parts) for remark in remarks) == 1


@pytest.mark.parametrize(
    "sample", sorted(RELEASED.glob("workbook-format-*.xlsx")), ids=lambda path: path.stem
)
def test_an_untouched_release_keeps_its_edition_and_has_nothing_left_behind(sample):
    new = carry(Saved.read(sample), Changes())
    assert "Add-in edition" in saved(new.book).texts("About")[2, 1]
    assert [remark for remark in new.remarks if "calibration" not in remark] == []


def test_format_1_after_libreoffice(office, run, tmp_path):
    office.open((RELEASED / "workbook-format-1.xlsx").read_bytes(), recalculate=False)
    office["Paste!A1"] = [[line] for line in LINES]
    typed = {"input_country": "Sweden", "input_year": 2000, "whatif_factor": 0.8, "whatif_to_age": 90}
    for name, value in typed.items():
        office[name] = value
    office["What-if!G66"] = 0.02
    (tmp_path / "old.xlsx").write_bytes(office.saved())

    code, shown, remarks = run("fill", "old.xlsx", "-o", "new.xlsx")
    assert code == 0
    assert shown.startswith("Sweden, female, 2000\nOK")
    new = cached((tmp_path / "new.xlsx").read_bytes())
    assert {name: named(new, name) for name in typed} == typed
    assert list(new["Paste"].values) == [(line or None,) for line in LINES]
    assert named(new, "result_hlyl") == approx(tables.direct(tables.rows(2000)))
    assert [cell.value for (cell,) in new["What-if"]["H66:H67"]] == approx(
        [0.02, 0.8 * tables.column("qx", tables.rows(2000))[61]], rel=0.002
    )
    assert "Add-in edition" in new["About"]["A2"].value
    calibration, gender, _ = remarks.splitlines()
    assert "choice of ghe2021" in calibration
    assert "gender is blank" in gender


def test_format_2_after_libreoffice_with_all_that_cannot_be_carried(office):
    office.open((RELEASED / "workbook-format-2.xlsx").read_bytes(), recalculate=False)
    office["Paste!A1"] = [tables.HEADER, *tables.rows(2000), *tables.rows(2010)]
    office.delete("Paste!K1:L1", "columns")
    typed = {"input_sex": "male", "input_who_le": 81.5, "input_who_hale": 70.25, "input_trend_step": 10}
    for name, value in typed.items():
        office[name] = value
    office["WHO paste!Q1"] = [["IND_ID"], ["040"]]
    office.ask("formula", "What-if!B6", "=3/4")
    office["What-if!G66"] = 0.02
    office.cut("Trend!B3", "Trend!C3")
    office["Life table!A6"] = tables.rows(1980)
    office.ask("formula", "By age!B10", "=2*A10")
    office["Summary!M4"], office["Fits!B7"] = "Ask about this", 5

    carried = carry(Saved(office.saved(), "old.xlsx"), Changes())
    assert cells_of(carried.book, *typed, "whatif_factor") == [*typed.values(), 0.75]
    assert cells_of(carried.book, "whatif_overrides") == [*[None] * 60, 0.02, *[None] * 49]
    assert cells_of(carried.book, "'WHO paste'!Q1:Q2", "Paste!B2") == ["IND_ID", "040", 0]
    assert cells_of(carried.book, "input_calibration") == ["ghe2021"]
    for parts in (
        ("cell B6 of the sheet What-if", "last value"),
        ("Trend!B3 was moved to Trend!C3",),
        ("over the formulas in cells A6:A116 and C6:J116 of the sheet Life table", "Paste sheet"),
        ("over the formulas in cell B10 of the sheet By age",),
        ("over the formulas in cell B7 of the sheet Fits",),
        ("added in cell M4 of the sheet Summary",),
    ):
        assert said(carried.remarks, *parts), carried.remarks
    assert len(carried.remarks) == 6


def test_every_yellow_cell_has_a_name_by_which_it_is_carried():
    book = life_table_book(Content())
    yellow = {number for style, number in book.style_numbers.items() if style.fill == styles.PALE_YELLOW}
    covered = {}
    for name in input_names(book):
        title, cells = cells_named(book, name) if name not in paste_names([name]) else (None, ())
        covered.setdefault(title, set()).update(cells)
    for name in paste_names(book.defined_names):
        del book.cells[Place.of(book.defined_names[name].attr_text).sheet]
    for title, cells in book.cells.items():
        merged = {at for span in book[title].merged_cells.ranges for at in list(span.cells)[1:]}
        assert {at for at, (_, style) in cells.items() if style in yellow} - merged == covered.get(
            title, set()
        )


def test_the_present_format_keeps_every_input_and_a_paste_that_no_reader_takes():
    old = life_table_book(Content(who=RELEASE))
    names = [name for name in input_names(old) if name not in paste_names([name])]
    assert len(names) > 15
    typed = []
    for name in names:
        title, cells = cells_named(old, name)
        for at in cells:
            typed.append(f"={len(typed)}" if len(typed) % 2 else len(typed) + 0.5)
            old.cells[title][at] = typed[-1], 0
    paste = {(1, 1): "=1+1", (2, 1): "007", (2, 2): 7, (3, 40): " 1-4 ", (4, 1): True, (60_000, 1): 0.1}
    old.cells["Paste"] = {at: (value, 0) for at, value in paste.items()} | {
        (5, 1): (45_000, old.style_number(styles.NUMBER.showing("d-mmm"))),
        (6, 1): (FormulaError("#N/A"), 0),
        (7, 1): (Formula("1+1"), 0),
    }
    old.create_sheet("My notes")
    old.cells["My notes"], old.heights["My notes"] = {(1, 1): ("Mine", 0)}, {}

    carried = carry(saved(old), Changes())
    assert cells_of(carried.book, *names) == typed
    content = to_bytes(carried.book)
    sheet = cached(content)["Paste"]
    assert {at: sheet.cell(*at).value for at in paste} == paste
    assert [(cell.value, cell.data_type) for (cell,) in sheet["A5:A7"]] == [
        (dt.datetime(2023, 3, 15), "d"),
        ("#N/A", "e"),
        (None, "n"),
    ]
    assert stored_release(Saved(content, "new.xlsx")) == (RELEASE, [])
    assert said(carried.remarks, "cell A7 of the sheet Paste", "left empty")
    assert said(carried.remarks, "The sheet My notes")
    assert len(carried.remarks) == 2


@pytest.fixture(scope="module")
def filled():
    series = [tables.life_table(tables.rows(year)) for year in (1980, 2000, 2010)]
    content = Content(table=series[-1], series=series, all_years=True, country="Sweden", who=RELEASE)
    return to_bytes(life_table_book(content))


def test_options_change_the_inputs_of_a_filled_workbook(filled, run, tmp_path):
    (tmp_path / "old.xlsx").write_bytes(filled)
    options = "--year 2000 --country Norway --release ghe2016 --who paper2019"
    code, _, remarks = run("fill", "old.xlsx", "-o", "new.xlsx", *options.split())
    assert (code, len(remarks.splitlines())) == (0, 1)
    new = cached((tmp_path / "new.xlsx").read_bytes())
    assert [named(new, f"input_{name}") for name in ("year", "country", "calibration")] == [
        2000,
        "Norway",
        "ghe2016",
    ]
    assert named(new, "result_hlyl") == approx(tables.direct(tables.rows(2000)))
    assert "2019 paper" in named(new, "who_source")
    assert named(new, "result_status").endswith("names another population than the country picked.")
    assert named(new, "calc_models_stale") is False


def test_a_year_that_is_not_pasted_is_refused(filled):
    with pytest.raises(InputError, match=r"no single table for 1999\. Its years are: 1980; 2000; 2010"):
        carry(Saved(filled, "old.xlsx"), Changes(year="1999"))


def test_years_that_only_the_trend_held_are_named():
    series = [tables.life_table(tables.rows(year)) for year in (1980, 2010)]
    old = to_bytes(life_table_book(Content(table=series[-1], series=series)))
    (remark,) = carry(Saved(old, "old.xlsx"), Changes(edition="addin")).remarks
    assert "The Trend sheet showed years" in remark


def test_added_charts_and_names_are_named_and_the_warning_of_few_deaths_is_kept():
    counts = zip(tables.column("dx"), tables.column("Lx"), strict=True)
    rows = [[age, deaths / 200, lived / 200] for age, (deaths, lived) in enumerate(counts)]
    (town,) = read_cells([["age", "deaths", "population"], *rows])
    old = life_table_book(Content(table=town))
    chart = LineChart()
    chart.add_data(Reference(old["Life table"], min_col=4, min_row=6, max_row=116))
    old["Summary"].add_chart(chart, "P2")
    old.defined_names["my_rates"] = DefinedName("my_rates", attr_text="'Life table'!$C$6:$C$116")
    old["Summary"].defined_names["my_share"] = DefinedName("my_share", attr_text="0.25")
    carried = carry(saved(old), Changes())
    charts, names = carried.remarks
    assert charts == "A chart that you added was not carried."
    assert names.endswith("my_rates; my_share.")
    assert "rests on only 500 deaths" in cells_of(carried.book, "result_status")[0]


def test_a_folder_gets_the_sound_workbooks_under_their_own_names(run, tmp_path):
    shutil.copy(RELEASED / "workbook-format-1.xlsx", tmp_path / "sound.xlsx")
    parts = unpack((tmp_path / "sound.xlsx").read_bytes())
    newer = parts["docProps/custom.xml"].replace(b">1<", b">99<")
    (tmp_path / "newer.xlsx").write_bytes(pack(parts | {"docProps/custom.xml": newer}))
    (tmp_path / "cut.xlsx").write_bytes(pack(parts | {"xl/worksheets/sheet2.xml": b"<worksheet><she"}))
    code, _, remarks = run("fill", "newer.xlsx", "cut.xlsx", "sound.xlsx", "-o", "new")
    assert code == 1
    assert [path.name for path in (tmp_path / "new").iterdir()] == ["sound.xlsx"]
    assert "newer.xlsx was made by a newer HLYL" in remarks
    assert "cut.xlsx is damaged" in remarks


def test_the_old_workbook_is_never_replaced(filled, run, tmp_path):
    (tmp_path / "old.xlsx").write_bytes(filled)
    code, _, message = run("fill", "old.xlsx", "-o", ".", "--force")
    assert (code, (tmp_path / "old.xlsx").read_bytes()) == (1, filled)
    assert "another name" in message


@pytest.mark.parametrize("arguments", ["old/old.xlsx --sheet Paste", "old"])
def test_reading_only_its_table_is_said(filled, run, tmp_path, arguments):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "old.xlsx").write_bytes(filled)
    code, _, remarks = run("fill", *arguments.split(), "-o", "new.xlsx")
    assert (code, remarks.count("Only the life table is read")) == (0, 1)


def test_another_kind_of_workbook_is_said_not_to_be_carried(run, tmp_path):
    (tmp_path / "old.xlsx").write_bytes(built("grouped deaths, blank"))
    code, _, remarks = run("fill", "old.xlsx", "-o", "new.xlsx")
    assert code == 1
    assert "hlyl template --kind" in remarks


def test_cells_are_named_as_rectangles():
    assert ranges({*positions("B2:C4"), *positions("E2:E4"), (9, 2)}) == ["B2:C4", "B9", "E2:E4"]
