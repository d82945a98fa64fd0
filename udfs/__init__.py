"""The worksheet functions as xlwings UDFs: `udfs.BX`, `udfs.HLYL` and the rest of `FUNCTIONS`.

Cells go in as rows of values. Out comes a number, a text or rows of values, or else a `CellError`.
"""

from collections.abc import Callable

from udfs.catalogue import Result
from udfs.cells import CellError
from udfs.functions import FUNCTIONS

__all__ = ["FUNCTIONS", "CellError"]
__all__ += list(FUNCTIONS)


def __getattr__(name: str) -> Callable[..., Result]:
    # xlwings is slow to import, and the workbook builder and Calc need only the catalogue.
    if name not in FUNCTIONS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from udfs.xlwings_binding import as_udf

    globals()[name] = udf = as_udf(FUNCTIONS[name])
    return udf


def __dir__() -> list[str]:
    return __all__
