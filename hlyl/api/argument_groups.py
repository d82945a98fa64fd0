"""Let a command or a worksheet function take a dataclass as one parameter, so that shared ones are declared once."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from typing import Any, TypeVar

Answer = TypeVar("Answer")


def grouped(function: Callable[..., Answer]) -> Callable[..., Answer]:
    """The same function, with the fields of each dataclass in the place of its parameter."""
    own = inspect.signature(function).parameters
    groups: dict[str, Any] = {name: p.annotation for name, p in own.items() if is_dataclass(p.annotation)}
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}

    @wraps(function)
    def run(**given: object) -> Answer:
        for name, group in groups.items():
            given[name] = group(**{member: given.pop(member) for member in members[name] if member in given})
        return function(**given)

    flat = [
        p.replace(kind=p.KEYWORD_ONLY) for name in own for p in members.get(name, {name: own[name]}).values()
    ]
    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {p.name: p.annotation for p in flat}
    return run
