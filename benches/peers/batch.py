"""Exact verification of four-bar designs from CSV, against python-flint's rationals.

Every design has lengths of its own, given to a tenth of a millimetre. A third are unbalanced, a
third are statically balanced, and a third are crossed four-bars that are dynamically balanced. Both
sides read the same file, stop at a mode's first failed condition, and write the same file.
"""

import os
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from flint import fmpq

from measure import Figure, best, check, counterpoise, megabytes, run

Rational = Any
DESIGNS = 100_000
HEADER = "l1,l2,l3,d,m1,x1,y1,I1,m2,x2,y2,I2,m3,x3,y3,I3\n"
TENS = [10**k for k in range(20)]


def design(kind: int, source: random.Random) -> str:
    """A row in which what is chosen is a decimal, and what is solved for is a fraction."""

    def decimal(low: float, high: float) -> str:
        return f"{source.uniform(low, high):.4f}"

    cells = [decimal(0.1, 0.2), decimal(0.3, 0.4), decimal(0.3, 0.4), decimal(0.3, 0.4)]
    for _ in range(3):
        cells += [decimal(1, 5), decimal(0.1, 0.2), decimal(-0.1, 0.1), decimal(0.01, 0.02)]
    if kind == 2:
        cells[1], cells[2], cells[14] = cells[0], cells[3], "0"
    l1, l2, l3, d, m1, _, _, _, m2, _, _, _, m3, x3, y3, i3 = map(number, cells)
    x1, y1 = l1 * m3 * (x3 / l3 - 1) / m1, l1 * m3 * y3 / l3 / m1
    x2, y2 = -l2 * m3 * x3 / l3 / m2, -l2 * m3 * y3 / l3 / m2
    if kind > 0:
        cells[5:7], cells[9:11] = map(str, [x1, y1]), map(str, [x2, y2])
    if kind == 2:
        j3 = i3 + m3 * x3**2
        cells[7] = str((d**2 + l1**2) * m3 * x3 / d - j3 - l1**2 * m3 - m1 * x1**2)
        cells[11] = str((d**2 - l1**2) * m3 * x3 / d - j3 - m2 * x2**2)
    return ",".join(cells) + "\n"


def number(cell: str) -> Rational:
    whole, point, fraction = cell.partition(".")
    if point:
        return fmpq(int(whole + fraction), TENS[len(fraction)])
    above, _, below = cell.partition("/")
    return fmpq(int(above), int(below or 1))


def verdict(row: str) -> tuple[str, list[bool], list[bool], bool]:
    """The modes of a design in case I or II, its balance in each, and whether it is physical."""
    l1, l2, l3, d, m1, x1, y1, i1, m2, x2, y2, i2, m3, x3, y3, i3 = map(number, row.split(","))
    sides = [l1, l2, l3, d]
    if (
        min(sides) <= 0
        or 2 * max(sides) >= l1 + l2 + l3 + d
        or (l1 == d and l2 == l3)
        or (l1 == l3 and l2 == d)
    ):
        raise ValueError(f"this is no four-bar of case I or II: {row}")
    physical = m1 > 0 and m2 > 0 and m3 > 0 and i1 > 0 and i2 > 0 and i3 > 0
    qx1, qx3 = m1 * x1, m3 * x3
    still = (
        m2 * x2 * l3 == -l2 * qx3
        and qx1 == l1 * (qx3 / l3 - m3)
        and m1 * y1 * l3 == l1 * m3 * y3
        and m2 * y2 * l3 == -l2 * m3 * y3
    )
    crossed = l1 == l2 and l3 == d
    quiet = still and y3 == 0
    if quiet:
        j1, j2, j3 = i1 + qx1 * x1, i2 + m2 * x2 * x2, i3 + qx3 * x3
        if crossed:
            ll, dd = l1 * l1, d * d
            quiet = j2 + j3 == (dd - ll) * qx3 / d and j1 + j3 + ll * m3 == (dd + ll) * qx3 / d
        else:
            quiet = j3 == l3 * qx3 and j1 == l1 * qx1 and j2 == l2 * m2 * x2
    if not crossed:
        return "I", [still], [quiet], physical
    level = qx1 + m2 * x2 == -l1 * m3 and m1 * y1 == -m2 * y2
    calm = (
        level
        and m2 * x2 * d == -l1 * qx3
        and m2 * y2 * d == l1 * m3 * y3
        and i1 + qx1 * x1 + m1 * y1 * y1 + i2 + m2 * (x2 * x2 + y2 * y2) == -l1 * l1 * m3
    )
    return "II-A II-B", [still, level], [quiet, calm], physical


def verify(designs: Path, verdicts: Path) -> None:
    words = ["false", "true"]
    with designs.open() as rows, verdicts.open("w") as out:
        next(rows)
        out.write("line,name,balanced,modes,static,dynamic,physical,exact,error\n")
        for line, row in enumerate(rows, 2):
            modes, static, dynamic, physical = verdict(row.rstrip())
            first, second = (
                " ".join([words[k] for k in static]),
                " ".join([words[k] for k in dynamic]),
            )
            out.write(
                f"{line},,{words[all(dynamic)]},{modes},{first},{second},{words[physical]},true,\n"
            )


def race() -> Iterator[Figure]:
    source = random.Random(1)
    rows = "".join(design(k % 3, source) for k in range(DESIGNS))
    with tempfile.TemporaryDirectory() as directory:
        few, many, verdicts = (Path(directory, name) for name in ["few", "many", "verdicts"])
        few.write_text(HEADER + rows)
        many.write_text(HEADER + 10 * rows)
        theirs, _ = best(lambda: verify(few, verdicts), 3)
        small, large = (
            counterpoise("verify", "--batch", path, "--format", "csv") for path in [few, many]
        )
        ours, longer = (
            run(command, repeats, None, 1) for command, repeats in [(small, 10), (large, 2)]
        )
        check(ours.output == verdicts.read_text(), "python-flint gives the same verdicts")
        check(
            ours.output.count("II-B,true true,true false") == DESIGNS // 3, "a third are balanced"
        )
        work = f"{DESIGNS:,} designs"
        yield Figure(work, "python-flint", ours.seconds, theirs)
        one_core = run(["taskset", "-c", str(min(os.sched_getaffinity(0))), *small], 10, 1, 1)
        yield Figure(f"{work}, one core", "python-flint", one_core.seconds, theirs)
        yield Figure(work, "ten times as many", ours.seconds, longer.seconds)
        peak, longer_peak = (megabytes(command, None, 1) for command in [small, large])
        yield Figure(f"{work}, memory", "ten times as many", peak, longer_peak, unit="MB")
