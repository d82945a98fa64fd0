"""The last ten arguments of HLYL, HEALTHY_LE and HLYL_BY_AGE, as the settings of `years_lost`."""

from dataclasses import dataclass
from typing import Annotated, Any

from hlyl.api.anchor import Anchor
from hlyl.errors import InputError, choose
from hlyl.lost_years.calibration import DEFAULT_RELEASE, calibrations
from hlyl.lost_years.methods import ALL_METHODS, USED_BY
from hlyl.who.store import stored_names
from udfs.arguments import FromAge, LostAt60, LostAtBirth, Multiplier, Sex, Space
from udfs.cells import Range
from udfs.ranges import all_tables, tables_in

Release = Annotated[
    str,
    f"The WHO release. calibrated predicts {DEFAULT_RELEASE} (default) or ghe2016. best and anchored start from any "
    "release that is stored on this computer (default: the latest).",
]
AnchorYear = Annotated[
    int | None,
    "For best and anchored: the year whose years lost are known. Default: WHO's year nearest to the table's.",
]
AnchorTable = Annotated[
    Range | None,
    "For best and anchored: the life table that the known figures belong to, such as the nation's for a region, or the "
    "baseline for a scenario. Not needed if it is among the years in table.",
]
Country = Annotated[
    str,
    "For best and anchored: the country whose WHO figures to use, if the table is for a region or does not name it.",
]


@dataclass(frozen=True)
class MethodArguments:
    multiplier: Multiplier = 1.0
    sex: Sex = ""
    release: Release = ""
    from_age: FromAge = 0
    space: Space = "total"
    anchor_year: AnchorYear = None
    anchor_table: AnchorTable = None
    lost_at_birth: LostAtBirth = None
    lost_at_60: LostAt60 = None
    country: Country = ""

    def settings(self, method: str, cells: Range) -> dict[str, Any]:
        """The keyword arguments of `years_lost`. A cell has one `release` for the calibration and for WHO's figures."""
        method, anchor, calibration = choose("method", method, ALL_METHODS), None, self.release
        has_figures = (self.lost_at_birth, self.lost_at_60) != (None, None)
        if method in USED_BY["anchor"]:
            name = self.release.lower()
            # For best it names the figures, and the calibration follows them, unless it can only be a calibration.
            if method == "best" and name in calibrations() and (has_figures or name not in stored_names()):
                anchor, calibration = self._anchor(cells, who=""), name
            else:
                anchor, calibration = self._anchor(cells, who=self.release), ""
        elif has_figures or self.anchor_table or self.country or self.anchor_year is not None:
            raise InputError('The last five arguments are for the methods "best" and "anchored" only.')
        return {
            "method": method,
            "multiplier": self.multiplier,
            "space": self.space,
            "from_age": self.from_age,
            "release": calibration,
            "anchor": anchor,
        }

    def _anchor(self, cells: Range, who: str) -> Anchor:
        # A cell must not be able to name a file.
        if who and not who.replace("_", "").replace("-", "").isalnum():
            raise InputError(f"release must be the name of a stored WHO release, not {who!r}.")
        table = all_tables(self.anchor_table, sex=self.sex) if self.anchor_table else None
        among = None if table else tables_in(cells, self.sex)
        return Anchor(
            self.anchor_year, who or None, table, self.lost_at_birth, self.lost_at_60, self.country, among
        )
