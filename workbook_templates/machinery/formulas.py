"""Formulas that more than one sheet uses."""

from dataclasses import dataclass
from string import Formatter

from hlyl.table import COLUMNS
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, Page, quoted, shifted

# True where the life table workbook has a sound table, and can show results.
READY = "calc_ready"


@dataclass(frozen=True)
class TableCells:
    """A life table on a sheet: its age column, then HMD's eight. `ready` is true when it holds numbers."""

    page: Page
    age_column: str
    ready: str = READY

    def letter(self, name: str) -> str:
        return shifted(self.age_column, 1 + COLUMNS.index(name))

    def ages(self, name: str, first: int = 0, last: int = 110) -> str:
        return self.page.ages(self.letter(name), first, last)

    def at(self, name: str, age: int) -> str:
        return self.page.ref(f"{self.letter(name)}{AGE_ROWS[age]}")

    def beside(self, name: str, row: int) -> str:
        return self.page.beside(self.letter(name), row)

    @property
    def whole(self) -> str:
        return self.page.ref(f"{self.age_column}{FIRST_ROW}:{self.letter('ex')}{AGE_ROWS[-1]}")


def when(condition: str, formula: str, otherwise: str = '""') -> str:
    return f"IF({condition},{formula},{otherwise})"


def or_else(formula: str, fallback: str = '""') -> str:
    return f"IFERROR({formula},{fallback})"


def unless_empty(cell: object, formula: str) -> str:
    return when(f'{cell}=""', '""', formula)


def first_of(*cases: tuple[str, str], otherwise: str = '""') -> str:
    """The result of the first case whose condition holds."""
    for condition, result in reversed(cases):
        otherwise = when(condition, result, otherwise)
    return otherwise


def first_said(*messages: str) -> str:
    """The first of these references that is not ""."""
    return first_of(*((f'{message}<>""', message) for message in messages[:-1]), otherwise=messages[-1])


def first_text(cases: dict[str, str], otherwise: str = "") -> str:
    """The plain text of the first condition that holds."""
    return first_of(*((test, quoted(text)) for test, text in cases.items()), otherwise=quoted(otherwise))


def worded(template: str, **formulas: str) -> str:
    """The template's text, with a formula's result in the place of each {name}. {name:.1f} has one decimal."""
    parts = []
    for text, name, shown, _ in Formatter().parse(template):
        if text:
            parts.append(quoted(text))
        if name:
            parts.append(
                f"FIXED({formulas[name]},{shown[-2]})" if shown and shown[-1] == "f" else formulas[name]
            )
    return "&".join(parts)


def joined(*notes: str) -> str:
    """A formula that joins notes, each of which is "" or whole sentences."""
    return "TRIM(" + '&" "&'.join(notes) + ")"


def contains(whole: str, part: str) -> str:
    return f"ISNUMBER(SEARCH({part},{whole}))"


def contains_any(text: str, *parts: str) -> str:
    tests = [contains(text, quoted(part)) for part in parts]
    return f"OR({','.join(tests)})" if parts[1:] else tests[0]


def difference(first: str, second: str) -> str:
    return when(f"COUNT({first},{second})=2", f"{first}-{second}")


def remainder(whole: str, part: str, decimals: int) -> str:
    """The difference of the two as they are shown, so that the parts in a sentence add up."""
    return when(f"COUNT({whole},{part})=2", f"ROUND({whole},{decimals})-ROUND({part},{decimals})")
