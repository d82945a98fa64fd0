"""What each $NAME in source/ stands for. The values are the Python code's own."""

from hlyl import sullivan, table
from hlyl.comparison import scenario
from hlyl.construction import identities, old_ages, plausibility, raw
from hlyl.construction.example import example_table
from hlyl.laws import fitting, gompertz, law, least_squares, weibull
from hlyl.laws.power import POWER
from hlyl.lifespan import modal
from hlyl.lost_years import calibration, direct, extended, methods, noise, papers
from hlyl.reading.lists import prevalence
from hlyl.sampling import normal
from udfs import cells
from udfs.functions.extended import HEADINGS
from workbook_templates.function_library.language import literal

METHODS = (*direct.BX_METHODS, "weibull", "gompertz", "average", "calibrated")
MODAL_METHODS = ("weibull", "observed", "interpolated")
# The add-in makes sense of many headings, such as "in good health". The library must not take those for these.
SURVEY_HEADINGS = {
    "ILL": (
        "prevalence",
        "ill",
        "ill health",
        "in ill health",
        "share in ill health",
        "unhealthy",
        "disabled",
        "disability",
    ),
    "SURVEYED": ("surveyed", "number surveyed", "n", "sample", "sample size", "respondents"),
    "HOUSED": ("institutions", "in institutions", "share in institutions"),
}
# The columns of a life table inside the library.
_LIFE_COLUMNS = (*table.COLUMNS, "t", "year", "sex", "shown")
_UNBOUNDED = (-1e300, 1e300)
_LAYOUTS = (
    "The function library reads HMD's ten columns, HMD's whole lines, age and qx, or qx alone from age 0."
)
# Constants that have the same name in Python.
_SHARED = {
    calibration: "DEFAULT_RELEASE FIRST_HEALTH_YEAR NEEDS_DIRECT NEEDS_SEX NO_HEALTH_DATA TERMS",
    cells: "MOST_BLANK_ROWS",
    direct: "AT_EDGE BX_AT_60 NO_BX OLDER_AGE SCHEDULE_END_AGE TOO_YOUNG",
    extended: "RATES SMOOTHING_AGES SPACES",
    fitting: "HIGH_INFANT_MORTALITY POOR_FIT",
    raw: "LONGEST_LIFE LOWEST_LAST_AGE",
    gompertz: "START_AGEING START_MODE_LEAD",
    identities: "MID_YEAR",
    law: "HOPELESS_SHAPE LOWEST_CENTRE LOWEST_SHAPE OLD_AGE_FROM",
    least_squares: "LONGEST_STEP TOLERANCE",
    papers: "WITHOUT_FITS",
    modal: "ADULT_AGE",
    noise: "FALL FALL_AGES FALL_FROM FALL_TO HIGHEST_DIRECT LARGEST_FALL LARGEST_SPIKE SPIKE TOO_HIGH",
    normal: "DEFAULT_LEVEL",
    old_ages: "ANCHOR_YEARS HIGHEST_TAIL_RATE SMOOTH_FROM_AT_LATEST TREND_YEARS",
    plausibility: "COUNT_ROUNDING NO_INFANT_DEATHS QX_ROUNDING",
    prevalence: "OLD_ENOUGH",
    scenario: "HIGHEST_QX",
    table: "COLUMNS OPEN_AGE RADIX",
    weibull: "START_SCALE_LEAD START_SHAPE",
}


def constants() -> dict[str, str]:
    shared = {name: getattr(module, name) for module, names in _SHARED.items() for name in names.split()}
    values = {**shared, **_tables(), **_fits(), **_estimates(), **_calibrations(), **_surveys()}
    return {name: literal(value) for name, value in values.items()}


def _tables() -> dict[str, object]:
    return {
        **{name: number for number, name in enumerate(_LIFE_COLUMNS, start=1)},
        "AGE_COUNT": len(table.AGES),
        "HIGHEST_SLOPE": old_ages.SLOPES[1],
        "INFANT_RULE_FEMALE": identities.A0_PIECES["female"],
        "INFANT_RULE_MALE": identities.A0_PIECES["male"],
        "LAYOUTS": _LAYOUTS,
        "LOWEST_SLOPE": old_ages.SLOPES[0],
        "NO_BREAK_SPACE": "\N{NO-BREAK SPACE}",
    }


def _fits() -> dict[str, object]:
    return {
        "GOMPERTZ_OFFSET": gompertz.GOMPERTZ.offset,
        "GOMPERTZ_STEPS": gompertz.GOMPERTZ.most_steps,
        "POWER_STEPS": POWER.most_steps,
        "WEIBULL_OFFSET": weibull.WEIBULL.offset,
        "WEIBULL_STEPS": weibull.WEIBULL.most_steps,
    }


def _estimates() -> dict[str, object]:
    return {
        "BX_METHODS": list(direct.BX_METHODS),
        "CHECKED_METHODS": [*METHODS, *(f"modal_{method}" for method in MODAL_METHODS)],
        "EXTENDED_HEADINGS": list(HEADINGS.values()),
        "FIRST_FITTED_AGE": modal.FIT_AGES[0],
        "LAST_FITTED_AGE": modal.FIT_AGES[1],
        "METHODS": METHODS,
        **{
            f"USING_{setting.upper()}": [method for method in METHODS if method in methods.USED_BY[setting]]
            for setting in ("space", "from_age", "release")
        },
        "MODAL_METHODS": MODAL_METHODS,
    }


def _surveys() -> dict[str, object]:
    return {
        "SULLIVAN_HEADINGS": list(sullivan(example_table(), [0], [0]).columns()),
        **{f"{name}_HEADINGS": headings for name, headings in SURVEY_HEADINGS.items()},
    }


def _calibrations() -> dict[str, object]:
    models, terms = calibration.calibrations().values(), calibration.TERMS
    return {
        "FEMALE_SHARES": list(calibration.FEMALE_SHARE.values()),
        "HIGHEST_TERMS": [[model.ranges.get(term, _UNBOUNDED)[1] for term in terms] for model in models],
        "LOWEST_TERMS": [[model.ranges.get(term, _UNBOUNDED)[0] for term in terms] for model in models],
        "RELEASES": list(calibration.calibrations()),
        "SEXES": list(calibration.FEMALE_SHARE),
        "WEIGHTS_AT_60": [[model.coefficients_60.get(term, 0) for term in terms] for model in models],
        "WEIGHTS_AT_BIRTH": [[model.coefficients[term] for term in terms] for model in models],
    }
