"""A sheet that users paste into, read in a way that outlasts whatever they delete on it."""

from collections.abc import Callable

from workbook_templates.machinery import styles
from workbook_templates.machinery.page import Page, quoted


class PasteArea:
    """The name of the whole sheet survives the deletion of rows and columns, but not of them all.

    A spreadsheet never rewrites a name that has no $ in it: such a name moves with the formula that uses it.
    So two spare names, of whole columns and of whole rows, always survive, and the range that spans both is
    the whole sheet from any cell. They are used only once the first name is lost. INDIRECT would survive too,
    but would recalculate the workbook after every edit.

    Two formulas go to columns A and B of the sheet `working`, in `row`. Only from column A do the spare
    columns cover the whole paste, so that a change in it reaches the formulas that read it.
    """

    def __init__(self, page: Page, name: str, working: Page, row: int) -> None:
        sheet = page.prefix
        self.name = page.name(name, f"{sheet}$1:$1048576")
        columns = page.name(f"{name}_columns", f"{sheet}A:Z")
        rows = page.name(f"{name}_rows", f"{sheet}1:1")
        # Without INDEX, LibreOffice would join the two once, and then move the result with each copy.
        self._spare = f"INDEX({columns},0,1):{rows}"
        label = quoted(f"The cells of {page.sheet.title} have never all been deleted")
        # The names are tested in separate cells: LibreOffice misses the loss of one that stands beside the other.
        watcher = working.formula(f"A{row}", f'IF(ISERROR(ROWS({columns})),"",{label})', styles.LABEL)
        is_intact = f"AND(ISTEXT(A{row}),ISNUMBER(ROWS({name})))"
        self._intact = working.formula(f"B{row}", is_intact, styles.LABEL, f"{name}_intact")
        # True when neither way reaches the sheet, as when the sheet itself has been deleted.
        self.lost = f'AND({watcher}="",NOT({self._intact}))'

    def cell(self, row: str, column: str) -> str:
        return f"INDEX(IF({self._intact},{self.name},{self._spare}),{row},{column})"

    def part(self, formula: Callable[..., str], row: str, rows: int, *columns: tuple[str, str]) -> str:
        """For an array formula: `formula` of some ranges, each of so many `rows` from a first to a last column.

        Every change to the sheet is announced to every formula that names it, so those should be few.
        """

        def ranges(sheet: str) -> list[str]:
            bottom = f"{row}+{rows - 1}"
            return [f"INDEX({sheet},{row},{left}):INDEX({sheet},{bottom},{right})" for left, right in columns]

        return self.either(lambda sheet: formula(*ranges(sheet)))

    def down_from(self, row: str, column: str) -> str:
        """The rest of a column, to the last row that the sheet has."""
        last = self.either(lambda sheet: f"ROWS({sheet})")
        return f"{self.cell(row, column)}:{self.cell(last, column)}"

    def either(self, formula: Callable[[str], str]) -> str:
        """`formula` of the whole sheet. Use this around SUMPRODUCT, inside which IF would act on every cell."""
        return f"IF({self._intact},{formula(self.name)},{formula(self._spare)})"
