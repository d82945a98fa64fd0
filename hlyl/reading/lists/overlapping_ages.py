"""Choose among age groups that overlap, as Eurostat's 16-24, 16-44 and 65+ beside 65-74 do."""

from collections.abc import Collection

from hlyl.reading.cells.ages import Age


def follows(earlier: Age, later: Age) -> bool:
    """0-4 and 0-5 are both followed by 5. A bare age is followed by any higher one."""
    return later.start > earlier.start and (not earlier.end or 0 <= later.start - earlier.end <= 1)


def finest_run(groups: Collection[Age]) -> list[Age]:
    """The most groups that follow one another from the youngest age to the oldest; none if there is no such run."""
    ordered = sorted(groups)
    oldest = max(max(group.start, group.end) for group in ordered)
    runs: dict[Age, list[Age]] = {}
    for group in ordered:
        before = max((run for last, run in runs.items() if follows(last, group)), key=len, default=None)
        if before or group.start == ordered[0].start:
            runs[group] = [*(before or ()), group]
    return max(
        (run for last, run in runs.items() if max(last.start, last.end) == oldest), key=len, default=[]
    )
