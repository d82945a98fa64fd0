"""The calibration's coefficients for each WHO release, and the formulas that use them."""

from hlyl.lost_years.calibration import (
    FEMALE_SHARE,
    OUTSIDE_RANGE,
    RANGED_TERMS,
    TERMS,
    TERMS_AT_60,
    Calibration,
    calibrations,
)
from hlyl.lost_years.direct import OLDER_AGE
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import first_of, joined, or_else, when, worded
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, quoted, shifted
from workbook_templates.machinery.steps import Steps

_PLAIN = styles.RESULT.showing("General")
# The table has a column for each release, from C on.
_LAST = shifted("C", len(calibrations()) - 1)


def _numbers(model: Calibration) -> dict[str, tuple[str, float]]:
    """Each number's defined name, without "calc_", with its label."""
    found = {f"weight_{name}": (f"At birth, weight of: {name}", model.coefficients[name]) for name in TERMS}
    found |= {
        f"weight60_{name}": (f"At {OLDER_AGE}, weight of: {name}", model.coefficients_60[name])
        for name in TERMS_AT_60
    }
    for age, width in ((0, model.width), (OLDER_AGE, model.width_60)):
        for name, value in zip(("constant", f"e{age}"), width, strict=True):
            label = f"Half of the 90% range at age {age}, weight of: {name}"
            found[f"width{age or ''}_{name}"] = label, value
    for name in RANGED_TERMS:
        for end, value in zip(("lowest", "highest"), model.ranges[name], strict=True):
            found[f"{end}_{name}"] = f"The {end} {name} that it was fitted on", value
    return found


def write(page: Page, release: str) -> Steps:
    """Name the numbers of the release that `release` refers to. Returns the steps below the table."""
    models = {name: _numbers(model) for name, model in calibrations().items()}
    page.header(f"A{HEADER_ROW}", ["The calibration", "In use", *models], left=1)
    numbers = next(iter(models.values()))
    for row, (name, (label, _)) in enumerate(numbers.items(), start=FIRST_ROW):
        values = [model[name][1] for model in models.values()]
        page.rows(f"A{row}", [[label, None, *values]], [styles.LABEL, *[_PLAIN] * (1 + len(values))])
        page.formula(
            f"B{row}", or_else(f"INDEX(C{row}:{_LAST}{row},{position_of(release)})"), _PLAIN, f"calc_{name}"
        )
    page.widths({"A": 58, f"B:{_LAST}": 12})
    return Steps(page, "A", FIRST_ROW + len(numbers) + 1, _PLAIN)


def position_of(release: str) -> str:
    """For a formula on the table's own sheet."""
    return f"MATCH({release},$C${HEADER_ROW}:${_LAST}${HEADER_ROW},0)"


def female_share(sex: str) -> str:
    return first_of(*((f'{sex}="{name}"', f"{share:g}") for name, share in FEMALE_SHARE.items()))


def at_birth(terms: dict[str, str]) -> str:
    """The calibrated years lost. Here and below, `terms` refer to a table's values of `TERMS`."""
    return "+".join(f"calc_weight_{name}*{terms[name]}".removesuffix("*1") for name in TERMS)


def at_60(terms: dict[str, str]) -> str:
    return "+".join(f"calc_weight60_{name}*{terms[name]}".removesuffix("*1") for name in TERMS_AT_60)


def at_birth_for(position: str, terms: dict[str, str]) -> str:
    """By the release at that position, for a formula on the table's own sheet."""
    rows = enumerate(TERMS, start=FIRST_ROW)
    return "+".join(f"INDEX(C{row}:{_LAST}{row},{position})*{terms[name]}" for row, name in rows)


def warning(lost: str, terms: dict[str, str]) -> str:
    """Where the estimate `lost` is for a table unlike those that the calibration was fitted on."""

    def outside(name: str) -> str:
        value, low, high = terms[name], f"calc_lowest_{name}", f"calc_highest_{name}"
        return when(
            f"OR({value}<{low},{value}>{high})", worded(OUTSIDE_RANGE, name=quoted(name), low=low, high=high)
        )

    return when(f"ISNUMBER({lost})", joined(*map(outside, RANGED_TERMS)))
