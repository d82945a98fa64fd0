"""The errors that HLYL raises on purpose. Their text is written for the analyst."""

from collections.abc import Iterable


class HlylError(Exception):
    """Base of every error whose message can be shown as it is."""


class InputError(HlylError, ValueError):
    """A table or an argument is wrong."""


class NoData(InputError):
    """The source has no figures for this table, as for Belgium in 1914-1918."""


class NoEstimate(HlylError):
    """The input is sound, but the method has no answer for it."""


class FileError(HlylError):
    """A file or a download could not be read or written."""


def choose(what: str, given: str, choices: Iterable[str]) -> str:
    """The choice that `given` names, whatever its letter case."""
    known = list(choices)
    wanted = given.strip().lower().replace(" ", "_").replace("-", "_")
    for choice in known:
        if choice.lower() == wanted:
            return choice
    raise InputError(f"Unknown {what} {given!r}. Choose from: {', '.join(known)}.")
