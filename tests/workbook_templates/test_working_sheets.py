"""The working sheets leave room for their text."""

from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.page import Page, quoted
from workbook_templates.machinery.steps import headed_steps


def test_a_row_has_room_for_the_longest_text_that_its_step_can_give():
    steps = headed_steps(Page(Book("Test"), "Working"))
    sixty = quoted("Ten more. " * 6)
    warning = steps.add("One of two sentences", f"IF(A1,{sixty},{sixty})")
    steps.add("A test of it", f'IF({warning}="",1,0)')
    other = headed_steps(Page(steps.page.workbook, "Other"))
    other.add("It and another sentence", f"{warning}&{sixty}")
    other.add("Many", "&".join([warning] * 30))
    assert steps.page.row_heights == {6: 2 * 13}
    assert other.page.row_heights == {6: 3 * 13, 7: 8 * 13}


def test_a_title_ends_before_the_next_begins():
    page = Page(Book("Test"), "Working")
    block = Block(page, "A", "Short", width=10)
    block.column("One")
    block.section("A title that is very long")
    block.column("Two")
    block.following("The next")
    assert [page.sheet.column_dimensions[letter].width for letter in "ABCD"] == [10, 3, 10, 15]
