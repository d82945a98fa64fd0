"""Answers the bridge, a JSON line a call, until its input closes."""

import json
import os
import queue
import sys
import threading
import traceback
from collections.abc import Sequence

from hlyl.errors import InputError
from udfs import FUNCTIONS, CellError
from udfs.catalogue import Function, Result
from udfs.cells import VALUE_ERROR


def call(function: Function, cells: Sequence[object]) -> Result:
    """Calc passes a skipped argument as 0. Where a real 0 would give another answer, there is none."""
    last = max((i for i, cell in enumerate(cells) if cell != ""), default=0)
    skipped = [
        i
        for i, (argument, cell) in enumerate(zip(function.arguments, cells, strict=False))
        if argument.optional and cell == 0 and (i < last or argument.kind not in (int, float))
    ]

    def without(positions: Sequence[int]) -> Result:
        return function(*(None if i in positions else cell for i, cell in enumerate(cells)))

    result = without(skipped)
    for position in skipped:
        argument = function.arguments[position]
        if argument.kind in (int, float) and argument.default != 0:
            other = without([i for i in skipped if i != position])
            if not isinstance(other, CellError) and other != result:
                return CellError.of(InputError(f'Write "" to skip {argument.name}, or "0" for zero.'))
    return result


def answer(line: str) -> dict[str, Result]:
    name, *cells = json.loads(line)
    try:
        result = call(FUNCTIONS[name], cells)
    except Exception:
        traceback.print_exc()
        return {"error": VALUE_ERROR}
    return {"error" if isinstance(result, CellError) else "value": result}


def main() -> None:
    requests: queue.SimpleQueue[str] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            requests.put(line)
        # Calc has gone: stop at once, even in the middle of a call.
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        print(json.dumps(answer(requests.get())), flush=True)


if __name__ == "__main__":
    main()
