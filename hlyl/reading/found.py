"""What reading gives for each table: the table, or the reason why it is unusable."""

from dataclasses import dataclass, replace

from hlyl.construction.raw import RawTable
from hlyl.errors import HlylError, InputError, NoData
from hlyl.labels import Label
from hlyl.table import LifeTable


@dataclass(frozen=True, eq=False)
class Unusable:
    """A table, or a whole file, that gives no life table. `part` has its figures, if another file could add to them."""

    label: Label
    error: HlylError
    part: RawTable | None = None

    @property
    def is_fault(self) -> bool:
        """False where the source itself says that it has no data."""
        return not isinstance(self.error, NoData)

    @property
    def is_whole_file(self) -> bool:
        """True where not even a population, sex or year could be read."""
        return self.label == Label(self.label.source)

    def followed_by(self, *sentences: str) -> "Unusable":
        return replace(self, error=InputError(" ".join(filter(None, (str(self.error), *sentences)))))

    def __str__(self) -> str:
        table = str(self.label) if self.label.year or self.label.sex or self.label.population else ""
        return ": ".join(part for part in (self.label.source, table, str(self.error)) if part)


# In the source's own age groups and measures, and completed to single years.
Raw = RawTable | Unusable
Found = LifeTable | Unusable


def describe(table: LifeTable) -> str:
    """A table in words: what was recognised, and what was done to it."""
    origin = table.origin
    if origin is None:
        return " ".join(table.notes)
    ages = origin.ages
    steps = "single years" if ages[-1] - ages[0] < len(ages) else "age groups"
    first, last = origin.rows.min(), origin.rows.max()
    rows = f"Rows {first} to {last}" if last > first else f"Row {first}"
    found = (
        f"{rows}: ages {ages[0]} to {ages[-1]}{'+' if origin.ends_open else ''} in {steps}, "
        f"with {', '.join(origin.measures)}. e{table.first_age} is {table.ex[table.first_age]:.2f}."
    )
    return " ".join([found, *table.notes])
