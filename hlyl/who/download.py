"""Fetch the four indicators from WHO's OData service. Nothing else in HLYL uses the network."""

import http.client
import json
import os
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator
from typing import Any

from hlyl.errors import FileError, InputError
from hlyl.reading.limits import MB
from hlyl.who.exports import Record, record
from hlyl.who.release import INDICATOR_CODES, Release

DEFAULT_ADDRESS = "https://ghoapi.azureedge.net/api"
_TRIES = 3
_MOST_PAGES = 1000
_PAGE_BYTES = 100 * MB
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)


def download_release(
    address: str | None = None, name: str | None = None, timeout: float = 60, pause: float = 1
) -> Release:
    """All four indicators, or an error: half a release is never returned."""
    address = (address or os.environ.get("HLYL_WHO_URL") or DEFAULT_ADDRESS).rstrip("/")
    if not address.startswith(("http://", "https://")):
        raise InputError(f"{address!r} is not a web address.")
    records: list[Record] = []
    for code, indicator in INDICATOR_CODES.items():
        try:
            found = [
                record(indicator, row["SpatialDim"], row["Dim1"], row["TimeDim"], row["NumericValue"])
                for row in _rows(f"{address}/{code}", timeout, pause)
            ]
        except (KeyError, TypeError, ValueError) as error:
            raise FileError(f"WHO's answer for {code} is not in the expected form ({error}).") from error
        if not any(found):
            raise FileError(f"WHO's answer for {code} holds no figures.")
        records += filter(None, found)
    return Release.from_records(records, name)


def _rows(first: str, timeout: float, pause: float) -> Iterator[dict[str, Any]]:
    url = first
    seen: set[str] = set()
    while url:
        if url in seen or len(seen) >= _MOST_PAGES:
            raise FileError(f"The pages of {first} do not end.")
        if urllib.parse.urlsplit(url)[:2] != urllib.parse.urlsplit(first)[:2]:
            raise FileError(f"A page of {first} points to another server, {url}.")
        seen.add(url)
        page = json.loads(_fetch(url, timeout, pause))
        yield from page["value"]
        following = page.get("@odata.nextLink")
        url = urllib.parse.urljoin(url, following).replace(" ", "%20") if following else ""


def _fetch(url: str, timeout: float, pause: float) -> bytes:
    cause: object = None
    for attempt in range(_TRIES):
        time.sleep(pause * attempt)
        try:
            with urllib.request.urlopen(url, timeout=timeout) as response:
                content = bytes(response.read(_PAGE_BYTES))
                if not response.length:
                    return content
                cause = "the answer was cut short"
        except urllib.error.HTTPError as error:
            cause = error
            if error.code not in _PASSING_STATUSES:
                break
        except (OSError, http.client.HTTPException) as error:
            cause = error
    raise FileError(
        f"Could not download {url} ({cause}). The stored figures are unchanged. Try later, give another address "
        "with --url, or download the files yourself and use `hlyl who import`."
    )
