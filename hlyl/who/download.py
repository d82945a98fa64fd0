"""Fetch a release from whichever of WHO's services answers. Nothing else in HLYL uses the network."""

import http.client
import json
import math
import os
import time
import urllib.error
import urllib.request
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from email.message import Message
from email.utils import parsedate_to_datetime
from typing import NamedTuple
from urllib.parse import urlsplit

from hlyl.advice import option
from hlyl.errors import FileError, InputError
from hlyl.reading.limits import MB
from hlyl.who.records import different_releases
from hlyl.who.release import AT_60, AT_BIRTH, INDICATOR_CODES, Record, Release
from hlyl.who.services import DataHub, Fields, Get, Observatory, Service

SERVICES: tuple[Service, ...] = (
    DataHub.at("https://xmart-api-public.who.int"),
    Observatory("https://ghoapi.azureedge.net/api"),
)
_CODES = {indicator: code for code, indicator in INDICATOR_CODES.items()}
_TRIES = 3
# In seconds. A service that asks for a longer pause is not asked again.
_LONGEST_PAUSE = 120
_PAGE_BYTES = 100 * MB
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)


class Download(NamedTuple):
    """`notes` say where the figures came from."""

    release: Release
    notes: list[str]


class _NotFound(FileError):
    pass


def download_release(addresses: Sequence[str] = (), name: str | None = None, timeout: float = 60) -> Download:
    """The release of the first service that gives a whole one.

    If that has no figures at 60, a later service may add them, provided that it holds the same release.
    """
    get = _Client(timeout).get
    found: Release | None = None
    notes, faults, faults_at_60 = [], [], []
    for service in _services(addresses):
        try:
            records = _at_birth(service, get)
        except FileError as fault:
            faults.append(f"{service.address} failed, because {fault}.")
            continue
        try:
            records += _at_60(service, get, records)
        except FileError as fault:
            faults_at_60.append(
                f"The figures at 60 could not be had from {service.address}, because {fault}."
            )
        release = Release.from_records(records, name)
        if found is None:
            found = release
            # At an address of the analyst's own, one of the two kinds of service is bound to fail.
            notes = [f"Downloaded from {service.address}.", *(faults if service in SERVICES else ())]
        elif release.has(AT_60) and release.years[-1] == found.years[-1] and not release.disagreements(found):
            found = Release.from_records([*found.records(), *release.records()], name)
            notes.append(f"The figures at 60 are from {service.address}, which has the same release.")
        if found.has(AT_60):
            break
    if found is None:
        raise FileError(
            f"WHO's figures could not be downloaded. {' '.join(faults)} The stored figures are unchanged. Try "
            f"later, give another address with {option('url')}, or download the files yourself and use "
            "`hlyl who import`."
        )
    if faults_at_60 and not found.has(AT_60):
        notes += [*faults_at_60, "The figures at birth are kept. To add those at 60, update again later."]
    return Download(found, notes)


def _services(addresses: Sequence[str]) -> Sequence[Service]:
    """Only the addresses that are given are asked, each as both kinds of service."""
    services: list[Service] = []
    for given in addresses or os.environ.get("HLYL_WHO_URL", "").split():
        address = given.strip().partition("?")[0].rstrip("/")
        try:
            parts = urlsplit(address)
        except ValueError as error:
            raise InputError(f"{given!r} is not a web address.") from error
        if parts.scheme not in ("http", "https") or not parts.netloc:
            raise InputError(f"{given!r} is not a web address.")
        both: list[Service] = [Observatory(address), DataHub.at(address)]
        services += reversed(both) if "/DATA_" in address else both
    return services or SERVICES


def _at_birth(service: Service, get: Get) -> list[Record]:
    at_birth: list[Record] = []
    for indicator in AT_BIRTH:
        if not (found := _indicator(service, indicator, get)):
            raise FileError(f"it has no figures for {_CODES[indicator]}")
        at_birth += found
    if mixed := different_releases([("", at_birth)]):
        raise FileError(f"it holds {mixed}")
    return at_birth


def _at_60(service: Service, get: Get, at_birth: list[Record]) -> list[Record]:
    """Both indicators at 60, if the service has them for the same release."""
    try:
        at_60 = _indicator(service, "le60", get)
    except _NotFound:
        return []
    at_60 += _indicator(service, "hale60", get)
    return [] if different_releases([("", at_birth + at_60)]) else at_60


def _indicator(service: Service, indicator: str, get: Get) -> list[Record]:
    code = _CODES[indicator]
    try:
        return service.records(code, get)
    except FileError as fault:
        raise type(fault)(f"{fault} (indicator {code})") from fault
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        detail = f": {str(error).rstrip('.')}" if isinstance(error, InputError) else ""
        raise FileError(f"its answer for {code} is not in the expected form{detail}") from error


class _Client:
    """Asks again after a passing fault, and never sooner than a server's Retry-After allows."""

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._not_before: dict[str, float] = {}

    def get(self, url: str) -> Fields:
        server, cause = urlsplit(url).netloc, ""
        for attempt in range(_TRIES):
            pause = self._not_before.get(server, 0.0) - time.monotonic()
            if pause > _LONGEST_PAUSE:
                raise FileError(
                    f"it is busy, and asks to be tried again in {math.ceil(pause / 60):,} minutes"
                )
            time.sleep(max(pause, attempt))
            try:
                with urllib.request.urlopen(url, timeout=self._timeout) as response:
                    content = response.read(_PAGE_BYTES)
                    if not response.length:
                        return dict(json.loads(content))
                    cause = "its answer was cut short"
            except urllib.error.HTTPError as error:
                cause = f"it answered {error.code} {error.reason}"
                if error.code not in _PASSING_STATUSES:
                    raise (_NotFound if error.code == http.client.NOT_FOUND else FileError)(cause) from error
                self._not_before[server] = time.monotonic() + _pause_asked_for(error.headers)
            except (OSError, http.client.HTTPException) as error:
                cause = f"it did not answer: {getattr(error, 'reason', error)}"
        raise FileError(cause)


def _pause_asked_for(headers: Message) -> float:
    """Retry-After is a number of seconds or a date. A date is held against the server's own clock."""
    asked = headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return min(float(asked), timedelta.max.total_seconds())
    try:
        now = parsedate_to_datetime(headers["Date"]) if "Date" in headers else datetime.now(UTC)
        return (parsedate_to_datetime(asked) - now).total_seconds()
    except (TypeError, ValueError):
        return 0.0
