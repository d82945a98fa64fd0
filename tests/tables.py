"""Made-up life tables in HMD's form, and the estimate, worked out in plain Python without HLYL."""

import math

from hlyl.reading.reader import read_cells

HEADER = ["Year", "Age", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"]
TITLE = "Sweden, Life tables (period 1x1), Females\tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017)"


def rows(year=2010, child_rates=(0.004,)):
    """Logistic mortality that falls by 2% a year, rounded as HMD rounds."""
    level = 8e-6 * 0.98 ** (year - 2010)
    mx = [0.0002 + 1 / (1 + math.exp(-0.11 * age) / level) for age in range(111)]
    mx[: len(child_rates)] = child_rates
    ax = [0.14] + [0.5] * 109 + [1 / mx[-1]]
    qx = [*[m / (1 + (1 - a) * m) for m, a in zip(mx, ax, strict=True)][:-1], 1.0]
    lx = [100_000 * math.prod(1 - q for q in qx[:age]) for age in range(111)]
    Lx = [alive * (1 - (1 - a) * q) for alive, a, q in zip(lx, ax, qx, strict=True)]
    table = []
    for age in range(111):
        Tx = sum(Lx[age:])
        counts = [float(round(value)) for value in (lx[age], lx[age] * qx[age], Lx[age], Tx)]
        rates = [round(mx[age], 5), round(qx[age], 5), round(ax[age], 2)]
        table.append(
            [float(year), "110+" if age == 110 else float(age), *rates, *counts, round(Tx / lx[age], 2)]
        )
    return table


def historical_rows():
    """Half die as children, as in Sweden in 1800."""
    return rows(1850, child_rates=(0.25, 0.12, 0.08, 0.06, 0.04, 0.03, 0.02, *[0.01] * 40))


def column(name, table=None):
    return [row[HEADER.index(name)] for row in table or rows()]


def line(row):
    year, age, mx, qx, ax, lx, dx, Lx, Tx, ex = row
    age = age if isinstance(age, str) else f"{age:.0f} "
    return f"{year:6.0f}{age:>13}{mx:12.5f}{qx:9.5f}{ax:6.2f}{lx:8.0f}{dx:8.0f}{Lx:8.0f}{Tx:9.0f}{ex:7.2f}"


def lines(*years, title=TITLE):
    body = [line(row) for year in years or [2010] for row in rows(year)]
    return [
        title,
        "",
        "  Year          Age         mx       qx    ax      lx      dx      Lx       Tx     ex",
        *body,
    ]


def write(path, *years, title=TITLE):
    path.write_text("\n".join(lines(*years, title=title)) + "\n", encoding="utf-8")
    return path


def bx(table=None, rate="qx"):
    q, ax = column(rate, table), column("ax", table)
    return [(age + ax[age]) * q[age] / sum(q[: age + 1]) for age in range(110)]


def direct(table=None, rate="qx"):
    values = bx(table, rate)
    return max(sum(values[age - 2 : age + 3]) / 5 for age in range(2, 108))


def edited(age, name, value, table=None):
    changed = [list(row) for row in table or rows()]
    changed[age][HEADER.index(name)] = value
    return changed


def life_table(table=None):
    (found,) = read_cells([[TITLE], HEADER, *(table or rows())])
    return found
