"""What the analyst can say to settle a file that is ambiguous."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hlyl.construction.complete import MEASURES
from hlyl.errors import InputError

ROLES = ("age", "year", "sex", "population", *MEASURES)
COLUMNS_HINT = "Name the columns by letter or heading: --columns age=A,qx=C."


@dataclass(frozen=True)
class ReadOptions:
    """`columns` maps a role to a column's heading, letter or number; "D/1000" is a column given per 1,000."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for role in self.columns:
            if role not in ROLES:
                raise InputError(f"Unknown column role {role!r}. Choose from: {', '.join(ROLES)}.")


def parse_columns(text: str) -> dict[str, str]:
    """ "age=A,qx=C" as a mapping."""
    pairs = [part.partition("=") for part in text.split(",") if part.strip()]
    if not all(role.strip() and column.strip() for role, _, column in pairs):
        raise InputError(f"Cannot read --columns {text!r}. {COLUMNS_HINT}")
    return {role.strip(): column.strip() for role, _, column in pairs}
