"""Notes that say what kind they are, so that no code has to read their wording."""

from collections.abc import Iterable
from enum import Enum, auto


class Kind(Enum):
    """What a note is about. A plain string has no kind, and counts as a warning."""

    # What the table was made from, such as "Built from mx."
    SOURCE = auto()
    # A step in completing the table to single ages up to 110+.
    COMPLETION = auto()
    # A warning on the oldest ages of the completed table.
    OPEN_GROUP_DOUBTED = auto()
    # The source's open age group is not credible, and the completed table does without it.
    OPEN_GROUP_REJECTED = auto()
    # A scenario starts from the completed table, and not from its source's own life expectancy.
    COMPLETED_BASELINE = auto()
    # A list by cause has no total, so its causes are taken for all deaths.
    ASSUMED_TOTAL = auto()
    # The source has many years, and the latest was taken.
    LATEST_YEAR = auto()


_STEPS = (Kind.SOURCE, Kind.COMPLETION)


class Note(str):
    """A string that also has a `kind`."""

    kind: Kind | None

    def __new__(cls, text: str, kind: Kind | None = None) -> "Note":
        note = super().__new__(cls, text)
        note.kind = kind
        return note


def shown(number: float) -> str:
    """A number for a message: to six digits, unless that would pass it off as a whole number, such as a limit of 1."""
    short = f"{number:g}"
    return str(float(number)) if float(short).is_integer() and float(short) != number else short


def kind_of(note: str) -> Kind | None:
    return note.kind if isinstance(note, Note) else None


def without(notes: Iterable[str], *kinds: Kind) -> tuple[str, ...]:
    return tuple(note for note in notes if kind_of(note) not in kinds)


def steps(notes: Iterable[str]) -> tuple[str, ...]:
    """How a table was made. A command reports these."""
    return tuple(note for note in notes if kind_of(note) in _STEPS)


def warnings(notes: Iterable[str], *besides: Kind) -> tuple[str, ...]:
    """All other notes on a table. A result that rests on the table passes these on."""
    return without(notes, *_STEPS, *besides)
