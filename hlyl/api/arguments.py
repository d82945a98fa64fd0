"""Turn a slip in a public function's arguments into an InputError that names the argument."""

import inspect
import math
import os
import reprlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import wraps
from numbers import Real
from types import NoneType, UnionType
from typing import Any, ForwardRef, TypeVar, Union, cast, get_args, get_origin

from hlyl.api.anchor import Anchor
from hlyl.errors import HlylError, InputError
from hlyl.lost_years.anchored import AnchorSource
from hlyl.reading.grids.frames import is_frame

Function = TypeVar("Function", bound=Callable[..., Any])


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and math.isfinite(value)


def _is_a(kind: type) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, kind)


# For each annotation, its name in a message and its test.
_KINDS: dict[object, tuple[str, Callable[[Any], bool]]] = {
    int: ("a whole number", lambda value: hasattr(value, "__index__") and _is_number(value)),
    float: ("a number", _is_number),
    str: ("text", _is_a(str)),
    NoneType: ("", _is_a(NoneType)),
    os.PathLike: ("a path", _is_a(os.PathLike)),
    Mapping: ("a dictionary", _is_a(Mapping)),
    Sequence: ("a list", _is_a(Sequence)),
    **dict.fromkeys(("pd.DataFrame", ForwardRef("pd.DataFrame")), ("a DataFrame", is_frame)),
    **dict.fromkeys((Anchor, AnchorSource), ("an hlyl.Anchor", _is_a(Anchor))),
}


def public(function: Function) -> Function:
    """The arguments are examined only once a call has failed, so nothing that works is refused or slowed."""

    @wraps(function)
    def explained(*args: object, **kwargs: object) -> object:
        try:
            return function(*args, **kwargs)
        except (TypeError, ValueError, AttributeError, LookupError, ArithmeticError) as error:
            if not isinstance(error, HlylError) and (slip := next(_slips(function, args, kwargs), "")):
                raise InputError(slip) from error
            raise

    # pickle, and so multiprocessing, finds a function by its module and name.
    explained.__module__ = "hlyl"
    return cast(Function, explained)


def _slips(function: Function, args: Sequence[object], kwargs: Mapping[str, object]) -> Iterator[str]:
    signature = inspect.signature(function)
    try:
        given = signature.bind(*args, **kwargs).arguments
    except TypeError:
        # Python's own message names an argument that is missing or unknown.
        return
    for name, argument in given.items():
        parameter = signature.parameters[name]
        hint = parameter.annotation
        hints = get_args(hint) if get_origin(hint) in (Union, UnionType) else [hint]
        kinds = [_KINDS.get(get_origin(one) or one) for one in hints]
        known = [kind for kind in kinds if kind]
        for value in argument if parameter.kind is parameter.VAR_POSITIONAL else [argument]:
            if known == kinds and not any(fits(value) for _, fits in known):
                yield f"{name} must be {' or '.join(words for words, _ in known if words)}, not {_shown(value)}."
            for container in hints:
                yield from _wrong_items(name, container, value)


def _wrong_items(name: str, hint: object, given: object) -> Iterator[str]:
    if get_origin(hint) is Mapping and isinstance(given, Mapping):
        items = given.items()
    elif get_origin(hint) is Sequence and isinstance(given, list | tuple):
        items = dict(enumerate(given)).items()
    else:
        return
    if kind := _KINDS.get(get_args(hint)[-1]):
        words, fits = kind
        yield from (
            f"{name}[{key!r}] must be {words}, not {_shown(one)}." for key, one in items if not fits(one)
        )


def _shown(value: object) -> str:
    if isinstance(value, str):
        return f"the text {reprlib.repr(value)}"
    return str(value) if value is None or isinstance(value, Real) else f"of type {type(value).__name__}"
