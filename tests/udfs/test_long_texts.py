"""No text in an array is longer than Excel allows, and no word of a warning is lost."""

import re
from collections import Counter

import pytest

from udfs import FUNCTIONS, long_texts
from udfs.layouts import with_notes
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.calculator.workbook import Calculation
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.styles import NUMBER
from workbook_templates.self_check.samples import sample_ranges


@pytest.fixture(scope="module")
def samples():
    page = Page(Book("Test"), "Data")
    for corner, rows in sample_ranges().items():
        page.rows(corner, rows, [NUMBER] * len(rows[0]))
    return Calculation(page.workbook)


def texts(rows):
    return [cell for row in rows for cell in row if isinstance(cell, str)]


def letters(rows):
    return Counter(re.sub(r"\s", "", "".join(texts(rows))))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_keeps_to_the_limit_and_loses_nothing(samples, monkeypatch, name):
    """A far lower limit cuts the short notes of the examples too."""
    call = f"{name}({FUNCTIONS[name].example})"
    found = {255: samples.evaluate(call)}
    if not isinstance(found[255], list):
        assert isinstance(found[255], float | str)
        return
    for limit in (30, 10**6):
        monkeypatch.setattr(long_texts, "LONGEST_TEXT", limit)
        found[limit] = samples.evaluate(call)
    whole = found[10**6]
    for limit, rows in found.items():
        assert all(len(text) <= limit for text in texts(rows))
        assert letters(rows) >= letters(whole)
        assert {len(row) for row in rows} == {len(whole[0])}
        for row, before in zip(rows, whole, strict=False):
            assert all(new == old for new, old in zip(row, before, strict=True) if len(str(old)) <= limit)


def test_a_long_note_goes_on_below_under_the_name_of_its_row():
    note = " ".join(["word"] * 60)
    assert long_texts.within_limit([[65.0, 1.5, note], [70.0, 2.5, "x" * 255]]) == [
        [65.0, 1.5, " ".join(["word"] * 50) + " …"],
        [70.0, 2.5, "x" * 255],
        ["65 (continued)", "", " ".join(["word"] * 10)],
    ]


@pytest.mark.parametrize("text", ["x" * 256, "\N{SKULL}" * 200, " " * 300], ids=["word", "emoji", "spaces"])
def test_a_users_long_label_is_held_to_the_limit_as_excel_counts(text):
    rows = long_texts.within_limit([[text, text]])
    assert max(len(cell.encode("utf-16-le")) // 2 for cell in texts(rows)) <= 255
    assert "".join(row[1] for row in rows).replace(" …", "") == text.strip()


def test_a_long_note_beside_a_table_takes_its_free_rows_first():
    table = [["age"], [0.0], [1.0], [5.0]]
    rows = long_texts.within_limit(with_notes(table, [" ".join(["word"] * 60), "Another."]))
    assert [note for _, note in rows] == ["note", "word " * 50 + "…", " ".join(["word"] * 10), "Another."]


def test_a_note_that_is_cut_twice_has_one_mark_at_the_cut():
    rows = long_texts.within_limit(with_notes([["age"], [0.0]], [" ".join(["word"] * 60), "Another."]))
    assert rows[1:] == [[0.0, "word " * 50 + "…"], ["0 (continued)", "word " * 10 + "Another."]]


def test_the_rows_of_a_continued_note_are_no_ages_to_the_next_function():
    def difference(note):
        header = ["age", "ex", "standard_error", "note"]
        a, b = (
            long_texts.within_limit([header, [0.0, 80.0 + more, 0.3, note], [65.0, 20.0, 0.4, note]])
            for more in (0, 1)
        )
        return FUNCTIONS["DIFFERENCE_TEST"](a, b)

    found = difference("word " * 60)
    assert [row[:4] for row in found[1:]] == [[0, 80, 81, 1], [65, 20, 20, 0]]
    assert found == difference("Short.")
