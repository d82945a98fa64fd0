"""Lists of checks. Each sets what the workbook holds beside what it should hold."""

from dataclasses import replace

from workbook_templates.machinery import styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.formulas import or_else, when, worded
from workbook_templates.machinery.page import HEADER_ROW, Page
from workbook_templates.machinery.sheet_data import Content, Formula

TITLE = "Audit"
_LABEL, _FOUND, _EXPECTED, _ALLOWED, _PASSES, _HOW = "ABCDEF"
_VALUE = replace(styles.RESULT, number_format="General")
_VALUE_WIDTH = 20


class Audit:
    def __init__(self, book: Book) -> None:
        self.page, self.row = Page(book, TITLE, styles.WORKING_TAB), HEADER_ROW
        self.page.title(
            "The workbook checks itself", "This is a working sheet. The status reports any check that fails."
        )
        self.page.widths(
            {_LABEL: 66, _HOW: 40, f"{_FOUND}:{_EXPECTED}": _VALUE_WIDTH, f"{_ALLOWED}:{_PASSES}": 13}
        )
        self.page.finish(header_row=0, landscape=True)


class Checks:
    """One list. Add its checks and take its `message` before you begin another. It applies while `gate` holds."""

    def __init__(self, audit: Audit, title: str, gate: str = "") -> None:
        self._audit, self._gate, self.page = audit, gate, audit.page
        self.page.header(
            f"{_LABEL}{audit.row}", [title, "Found", "Expected", "Allowed gap", "Passes"], left=1
        )
        audit.row += 1
        self._top = audit.row

    @property
    def expected(self) -> str:
        """The cell of the next check's expected value."""
        return f"{_EXPECTED}{self._audit.row}"

    def add(
        self,
        label: str,
        found: str,
        expected: Content,
        allowed: float | Formula | None = None,
        how: str = "",
        as_array: bool = False,
    ) -> None:
        """`found` is a formula. With an `allowed` gap it is compared as a number, and otherwise exactly."""
        page, row = self.page, self._audit.row
        style = _VALUE
        if isinstance(expected, str) and len(expected) > _VALUE_WIDTH:
            style = replace(_VALUE, wrap=True)
            page.heights({row: min(409, 13 * (1 + len(expected) // _VALUE_WIDTH))})
        page.put(f"{_LABEL}{row}", label, styles.LABEL)
        page.put(f"{_HOW}{row}", how, styles.HINT)
        for column, content in ((_FOUND, Formula(found)), (_EXPECTED, expected), (_ALLOWED, allowed)):
            if isinstance(content, Formula):
                write = page.array if as_array else page.formula
                write(f"{column}{row}", self._gated(or_else(content.text, '"error"')), style)
            else:
                page.put(f"{column}{row}", content, style)
        pair = f"{_FOUND}{row}", f"{_EXPECTED}{row}"
        agrees = (
            "{}={}".format(*pair) if allowed is None else "ABS({}-{})<={}".format(*pair, f"{_ALLOWED}{row}")
        )
        passes = when(f'{pair[0]}="error"', '"no"', or_else(when(agrees, '"yes"', '"no"'), '"no"'))
        page.formula(f"{_PASSES}{row}", self._gated(passes), _VALUE)
        self._audit.row += 1

    def message(self, template: str, name: str = "") -> str:
        """Refers to "", or to the template with the {label}, {found} and {expected} of the first check that fails."""
        page, top, row = self.page, self._top, self._audit.row

        def cells(column: str) -> str:
            # With the heading, so that an empty list has a range too.
            return f"{column}{top - 1}:{column}{row - 1}"

        page.mark(cells(_PASSES), f'{_PASSES}{top - 1}="no"', styles.BAD)
        first = f'MATCH("no",{cells(_PASSES)},0)'
        label, found, expected = (f"INDEX({cells(column)},{first})" for column in (_LABEL, _FOUND, _EXPECTED))
        shown = {
            key: when(f"ISNUMBER({value})", f"FIXED({value},3)", '"missing"')
            for key, value in (("found", found), ("expected", expected))
        }
        self._audit.row += 2
        said = when(f"ISNUMBER({first})", worded(template, label=label, **shown))
        return page.formula(f"{_LABEL}{row}", said, styles.SMALL_TEXT, name)

    def _gated(self, formula: str) -> str:
        return when(self._gate, formula) if self._gate else formula
