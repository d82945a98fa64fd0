"""Which list is wanted, and how to tell the analyst to be more exact."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hlyl.advice import caller, option
from hlyl.errors import InputError
from hlyl.labels import Label, plain
from hlyl.reading.grid import Grid, as_text, first_rows
from hlyl.reading.grids.opening import OPENING_WORDS, Opening
from hlyl.reading.lists.blocks import Entry
from hlyl.reading.options import split_unit
from hlyl.reading.outlines.search import ReadAge

CAUSE_COLUMNS = "cause_columns"
KEYS = ("population", "sex", "year")
_TOP_ROWS = 50


@dataclass(frozen=True)
class Download:
    """What is known of a standard download. `roles` are what the analyst would otherwise state."""

    roles: Mapping[str, str] = field(default_factory=dict)
    # What stands in place of a count that is too small to publish, in lower case.
    withheld_marks: tuple[str, ...] = ()
    # An age group with no row has no deaths, or too few to publish.
    hides_empty_rows: bool = False
    # The most deaths that a row which is hidden or withheld can have, if that is known.
    most_withheld: int = 0
    # The causes make up all deaths.
    is_complete: bool = False
    # The causes to which the download was limited. Not even its total is then that of all causes.
    only_cause: str = ""
    limits_ages: bool = False
    # False where causes have codes of the source's own that look like those of ICD-10, such as I012.
    has_icd_codes: bool = True
    has_no_overlaps: bool = False
    # A pattern for the names, as `plain` writes them, of the causes that are no part of another.
    chapters: str = ""


@dataclass(frozen=True)
class Request:
    """`columns` gives a role its column (prevalence=C), or a key the value to keep (year=2019).

    `label` is the life table's, and settles the sex, year and area where `columns` does not. `flag` is the
    command line's name for `columns`, and `keyword` is Python's. The first of the `roles` is the main one.
    `read_age` reads the labels of a list whose classes need not be whole years.
    """

    subject: str
    roles: tuple[str, ...]
    flag: str
    label: Label = field(default_factory=Label)
    columns: Mapping[str, str] = field(default_factory=dict)
    opening: Opening = field(default_factory=Opening)
    keyword: str = "columns"
    download: Download = field(default_factory=Download)
    read_age: ReadAge | None = None

    def stated(self, name: str) -> str:
        """What the analyst says."""
        for key, value in self.columns.items():
            if plain(key) == name:
                return str(value)
        return ""

    def given(self, name: str) -> str:
        """What the analyst says, or else what is known of the download."""
        return self.stated(name) or self.download.roles.get(name, "")

    def wanted(self, key: str) -> str:
        """The sex, year or population that the analyst chose, or else the life table's."""
        return self.given(key) or str(getattr(self.label, key))

    def declines(self, role: str) -> bool:
        """True if the analyst wants no column used for this role, as in institutions=none."""
        return plain(self.given(role)) == "none"

    def references(self, role: str, grid: Grid) -> tuple[list[str], float | None]:
        """The columns and the unit in "C", "C+D" or "C/1000". A heading may itself have a plus sign or a slash."""
        if not (text := self.given(role)):
            return [], None
        names, unit = split_unit(text)
        is_compound = unit or "+" in names
        if is_compound and any(text == as_text(cell) for row in grid.rows[:_TOP_ROWS] for cell in row):
            return [text], None
        return [name.strip() for name in names.split("+")], unit

    @property
    def is_for_causes(self) -> bool:
        return self.flag == CAUSE_COLUMNS

    @property
    def states_layout(self) -> bool:
        """True once the analyst has named the ages and a column of figures."""
        return bool(self.stated("age")) and any(self.stated(role) for role in self.roles if role != "cause")

    @property
    def keys(self) -> dict[str, str]:
        """The choices that name a column by its heading, and the value to keep in it."""
        return {key: str(value) for key, value in self.columns.items() if self.is_heading(key)}

    def is_heading(self, key: str) -> bool:
        return plain(key) not in ("age", *KEYS, *OPENING_WORDS, *self.roles)

    def with_choices(self, choices: Mapping[str, str]) -> str:
        """The option as the analyst gave it, with these choices added."""
        choices = {**self.columns, **choices}
        if caller() == "python":
            return option(self.keyword, choices)
        # Commas and equals signs would end a choice, and are ignored when it is matched.
        bare = {_without_marks(key): _without_marks(item) for key, item in choices.items()}
        return option(self.flag, bare)

    def advice(
        self, name: str, value: str, in_cells: str = "Give a range that holds only one of them."
    ) -> str:
        """How to settle `name`. Of the worksheet functions, only those for causes have an argument for it."""
        if caller() == "worksheet" and not self.is_for_causes:
            return in_cells
        return f"Say which you mean, as in {self.with_choices({name: value})}."

    def misread(self, cause: str, grid: Grid, row: int = 0) -> InputError:
        """A refusal that shows how the rows from `row`, counted from 0, were understood, and how to correct that."""
        if caller() == "worksheet":
            return InputError(cause)
        choices = {"range": "CELLS", **({"separator": "NAME"} if grid.split_from_text else {})}
        choices |= dict.fromkeys(("age", self.roles[0], *(["cause"] if self.is_for_causes else [])), "COLUMN")
        example = option(self.flag if caller() == "command" else self.keyword, choices)
        return InputError(
            f"{cause} {first_rows(grid, row)} If that is wrong, state what is right: {example}."
        )

    def misread_row(self, entry: Entry, cause: str) -> InputError:
        return self.misread(f"{entry.where}: {cause}", *entry.block.origin(entry.number))

    def reworded(self, note: str) -> str:
        """A note on the file's encoding, with the option that serves this list."""
        if caller() != "command" or self.flag == "columns":
            return note
        return note.replace(option("encoding"), option(self.flag, {"encoding": "NAME"}))


def _without_marks(text: str) -> str:
    return " ".join(str(text).replace(",", " ").replace("=", " ").split())
