"""One row for each life table, with a column for each method."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import TYPE_CHECKING

import numpy as np

from hlyl.api.anchor import Anchor
from hlyl.api.gate import TableInput, each_table
from hlyl.errors import InputError, choose
from hlyl.labels import Label
from hlyl.lifespan.measures import LIFESPAN_MEASURES
from hlyl.lost_years.best import BestEstimates
from hlyl.lost_years.calibration import WHO_AGES
from hlyl.lost_years.methods import ALL_METHODS, CURVE_METHODS, USED_BY, Settings, predict
from hlyl.lost_years.prediction import PREDICTION_LEVEL, Prediction
from hlyl.reading.found import Unusable
from hlyl.results.estimates import Estimates
from hlyl.results.ranking import Ranking
from hlyl.results.result import Record
from hlyl.table import LifeTable, Stack, check_age, stack

if TYPE_CHECKING:
    import pandas as pd

REPORT_METHODS = (*ALL_METHODS, *LIFESPAN_MEASURES)
DEFAULT_METHODS = ("direct", "peak", "weibull", "modal_weibull")
LABEL_COLUMNS = ("source", "population", "sex", "year")
ANCHOR_YEAR, BEST_RULE = "anchor_year", "best_rule"
# Tables held at a time, so that memory does not grow with the input.
BATCH = 5000


@dataclass(frozen=True)
class Request(Settings):
    """What to estimate: several methods at one age, with the settings that they share."""

    methods: Sequence[str] = DEFAULT_METHODS
    age: int = 0
    anchor: Anchor | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        names = self.methods.split(",") if isinstance(self.methods, str) else list(self.methods)
        if [str(name).strip().lower() for name in names] == ["all"]:
            names = [name for name in REPORT_METHODS if name != "anchored" or self.anchor]
        chosen = tuple(dict.fromkeys(choose("method", name, REPORT_METHODS) for name in names))
        object.__setattr__(self, "methods", chosen)
        object.__setattr__(self, "age", check_age("age", self.age))
        self.check(chosen)
        if self.multiplier != 1 and not set(chosen) & set(ALL_METHODS):
            raise InputError(
                f"The multiplier applies to the years lost only, and has no effect on {', '.join(chosen)}."
            )
        if not self.anchor and set(chosen) & set(USED_BY["anchor"]):
            object.__setattr__(self, "anchor", Anchor())

    def with_candidates(self, tables: Iterable[LifeTable]) -> "Request":
        """The same request, with the tables among which anchors are to be found."""
        return replace(self, anchor=self.anchor.with_candidates(tables)) if self.anchor else self

    @property
    def value_columns(self) -> list[str]:
        with_interval = [name for name in CURVE_METHODS if name in self.methods and self.age in WHO_AGES]
        bounds = {name: [f"{name}_low", f"{name}_high"] for name in with_interval}
        columns = ["e0", f"e{self.age}"] if self.age else ["e0"]
        for name in self.methods:
            columns += [name, *bounds.pop(name, []), BEST_RULE] if name == "best" else [name]
        # The other methods' intervals follow all the estimates, where programs expect them.
        columns += chain(*bounds.values())
        return [*columns, ANCHOR_YEAR] if "anchored" in bounds else columns

    @property
    def ranking(self) -> Ranking:
        """Areas are ranked by the first estimate of the years lost, or failing that by the first measure."""
        name = next((name for name in self.methods if name in ALL_METHODS), self.methods[0])
        if name in LIFESPAN_MEASURES:
            return Ranking(name, name, self.age, unit=name)
        bounds = f"{name}_low", f"{name}_high"
        return Ranking(f"Healthy life years lost ({name})", name, self.age, bounds, PREDICTION_LEVEL)

    def result(self, many: Stack, method: str) -> Prediction:
        if method in LIFESPAN_MEASURES:
            return Prediction.without_interval(LIFESPAN_MEASURES[method](many, self.age))
        return predict(many, method, self.age, self)


def label_record(label: Label) -> Record:
    return {"source": label.source, **label.to_record()}


def records(found: Iterable[LifeTable | Unusable], request: Request) -> Iterator[Record]:
    """Each table's row. A missing value is NaN, and `note` gives the reason."""
    items = iter(found)
    while batch := list(islice(items, BATCH)):
        tables = [item for item in batch if isinstance(item, LifeTable)]
        rows = _rows(tables, request)
        for item in batch:
            if isinstance(item, Unusable):
                row = {name: "" if name == BEST_RULE else np.nan for name in request.value_columns}
                yield {**label_record(item.label), **row, "note": str(item.error)}
            else:
                yield next(rows)


def _rows(tables: Sequence[LifeTable], request: Request) -> Iterator[Record]:
    many, names = stack(tables), request.value_columns
    results = {f"e{age}": _life_expectancy(many, age) for age in (0, request.age)}
    columns: dict[str, Sequence[object]] = {}
    for method in request.methods:
        found = request.result(many, method)
        low, high = found.bounds(many.ex[:, request.age])
        results[method] = found.lost
        columns |= {f"{method}_low": low.tolist(), f"{method}_high": high.tolist()}
        if isinstance(found.lost, BestEstimates):
            columns[BEST_RULE] = found.lost.rules
    columns |= {name: one.values.tolist() for name, one in results.items()}
    if ANCHOR_YEAR in names:
        years = request.anchor_points(many).years.tolist()
        columns[ANCHOR_YEAR] = [int(year) if year > 0 else year for year in years]

    values = zip(*(columns[name] for name in names), strict=True)
    notes = zip(*(one.notes for one in results.values()), strict=True)
    for table, row, own_notes in zip(tables, values, notes, strict=True):
        note = " ".join([*table.notes, *_by_method(results, own_notes)])
        yield {**label_record(table.label), **dict(zip(names, row, strict=True)), "note": note}


def _life_expectancy(many: Stack, age: int) -> Estimates:
    first = many.first_ages
    return Estimates.of(many.ex[:, age]).refuse(first > age, lambda i: f"The table starts at age {first[i]}.")


def _by_method(names: Iterable[str], notes: Sequence[str]) -> list[str]:
    methods: dict[str, list[str]] = {}
    for name, note in zip(names, notes, strict=True):
        if note:
            methods.setdefault(note, []).append(name)
    return [f"{', '.join(shared)}: {note}" for note, shared in methods.items()]


def estimate(
    tables: TableInput,
    methods: Sequence[str] = DEFAULT_METHODS,
    age: int = 0,
    multiplier: float = 1.0,
    *,
    space: str = "total",
    from_age: int = 0,
    release: str | None = None,
    anchor: Anchor | None = None,
    method: Sequence[str] | None = None,
) -> "pd.DataFrame":
    """`years_lost` by several methods: the DataFrame that `hlyl estimate` prints, with a row for each table.

    `method`, or `methods`, is one name or several, and `years_lost` explains the other arguments. The method "all"
    includes `anchored` only if an `anchor` is given. `best` comes with the column best_rule.

    >>> list(hlyl.estimate(hlyl.example_table("female"), ["direct", "weibull"]).columns)
    ['source', 'population', 'sex', 'year', 'e0', 'direct', 'weibull', 'note']
    """
    import pandas as pd

    if method is not None and methods is not DEFAULT_METHODS:
        raise InputError("method and methods are two names for one argument. Give only one of them.")
    chosen = methods if method is None else method
    request = Request(
        chosen, age, multiplier=multiplier, space=space, from_age=from_age, release=release, anchor=anchor
    )
    found = list(each_table(tables)) if request.anchor else each_table(tables)
    rows = records(found, request.with_candidates(found))
    return pd.DataFrame(rows, columns=[*LABEL_COLUMNS, *request.value_columns, "note"])
