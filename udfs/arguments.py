"""Arguments that several functions share, each with its help."""

from typing import Annotated

from hlyl.laws import LAWS
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.lost_years.methods import ALL_METHODS, METHODS
from udfs.cells import Range

Table = Annotated[
    Range,
    "A life table, with or without title and header: HMD's ten columns, whole HMD lines in one column, columns "
    "with recognised headers, age and qx, or qx alone from age 0.",
]
Year = Annotated[str, "The year or period to use. It is needed only if the range holds several."]
Sex = Annotated[
    str, "female, male or both. Picks one table among several, or states the sex of a table that does not."
]
Rate = Annotated[
    str,
    "The column that bx is made from: qx (default), dx/lx as in the authors' sheet, or mx as in the 2016 paper.",
]
Space = Annotated[str, "total (default), or survival, which takes 1 off bx."]
Method = Annotated[str, f"How to estimate the years lost: direct (default), {', '.join(METHODS[1:])}."]
AnyMethod = Annotated[str, f"How to estimate the years lost: direct (default), {', '.join(ALL_METHODS[1:])}."]
Age = Annotated[
    int,
    "The age from which the years are counted. Default 0. direct, peak and direct_mx allow 0 and 60 only.",
]
Multiplier = Annotated[
    float, "A number by which the estimate is multiplied (lambda in the 2016 paper). Default 1."
]
FromAge = Annotated[
    int, "Fit only the deaths from this age on. Default 0. Try 30 where infant mortality is high."
]
CalibratedRelease = Annotated[
    str, f"The WHO release that the calibrated method predicts: {DEFAULT_RELEASE} (default) or ghe2016."
]
LawName = Annotated[str, f"{', '.join(LAWS)}."]
FirstAge = Annotated[int | None, "The first age used. Each law or method has its own default."]
LastAge = Annotated[int | None, "The last age used. Each law or method has its own default."]
LostAtBirth = Annotated[
    float | None, "Years lost at birth that you already know, such as WHO's life expectancy less its HALE."
]
LostAt60 = Annotated[float | None, "Years lost at age 60 that you already know."]
Level = Annotated[float, "The interval's confidence level. Default 0.95."]
