"""A catalogue function as an xlwings UDF."""

import inspect
from collections.abc import Callable

import xlwings

from udfs.catalogue import CATEGORY, Function, Result


def as_udf(function: Function) -> Callable[..., Result]:
    signature = inspect.Signature(
        [
            inspect.Parameter(
                a.name,
                inspect.Parameter.POSITIONAL_OR_KEYWORD,
                default=None if a.optional else inspect.Parameter.empty,
            )
            for a in function.arguments
        ]
    )

    def udf(*args: object, **kwargs: object) -> Result:
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        return function(*bound.args)

    # xlwings would take annotations for converters.
    udf.__name__, udf.__doc__, udf.__annotations__ = function.name, function.help, {}
    udf.__signature__ = signature  # type: ignore[attr-defined]
    for argument in function.arguments:
        # Without err_to_str an error cell would arrive as a blank one.
        xlwings.arg(argument.name, ndim=2, err_to_str=True, doc=argument.help)(udf)
    xlwings.func(category=CATEGORY)(udf)
    return udf
