"""Products and exact division, against FLINT's fmpz_mpoly.

Counterpoise is timed as a whole process, which also parses and raises to powers. FLINT is timed on
the one operation, in whichever monomial order is faster for it.
"""

import csv
import sys
from collections.abc import Iterator
from typing import Any

import flint

from measure import Figure, best, check, counterpoise, megabytes, run

Polynomial = Any
ORDERS = ["lex", "degrevlex"]
REPEATS = 7

F = "(1+x+y+z+t)^20"
DENSE = f"{F}*({F}+1)"
SPARSE = "(1+x+y+2*z^2+3*t^3+5*u^5)^12*(1+u+t+2*z^2+3*y^3+5*x^5)^12"


def dense_factors(order: str) -> tuple[Polynomial, Polynomial]:
    t, x, y, z = flint.fmpz_mpoly_ctx.get(tuple("txyz"), order).gens()
    f = (1 + x + y + z + t) ** 20
    return f, f + 1


def sparse_factors(order: str) -> tuple[Polynomial, Polynomial]:
    t, u, x, y, z = flint.fmpz_mpoly_ctx.get(tuple("tuxyz"), order).gens()
    return (
        (1 + x + y + 2 * z**2 + 3 * t**3 + 5 * u**5) ** 12,
        (1 + u + t + 2 * z**2 + 3 * y**3 + 5 * x**5) ** 12,
    )


def multiply(factors: tuple[Polynomial, Polynomial], repeats: int) -> tuple[float, Polynomial]:
    return best(lambda: factors[0] * factors[1], repeats)


def count(expression: str) -> list[str]:
    return counterpoise("poly", "expand", expression, "--count")


def agrees(expression: str, expected: Polynomial) -> bool:
    """Whether Counterpoise gives every coefficient that FLINT does."""
    listing = run(counterpoise("poly", "expand", expression, "--format", "csv")).output
    _, *rows = csv.reader(listing.splitlines())
    terms = {tuple(map(int, exponents)): int(value) for *exponents, value in rows}
    return bool(expected.context().from_dict(terms) == expected)


def with_all_cores(work: str, expression: str, alone: float) -> Figure:
    together = run(count(expression), REPEATS, threads=None).seconds
    return Figure(f"{work}, all cores", "one thread", together, alone)


def dense() -> Iterator[Figure]:
    ours = run(count(DENSE), REPEATS)
    times, products = zip(
        *(multiply(dense_factors(order), REPEATS) for order in ORDERS), strict=True
    )
    check(int(ours.output) == len(products[0]) and agrees(DENSE, products[0]), "the products agree")
    yield Figure("dense product", "FLINT", ours.seconds, min(times))
    yield with_all_cores("dense product", DENSE, ours.seconds)


def quotient() -> Iterator[Figure]:
    def divide(order: str) -> float:
        f, g = dense_factors(order)
        product = f * g
        seconds, found = best(lambda: product / g, 3)
        check(found == f, "FLINT's quotient is f")
        return seconds

    expression = f"{DENSE}/({F}+1)"
    check(agrees(expression, dense_factors("lex")[0]), "the quotient is f")
    ours = run(count(expression), REPEATS).seconds - run(count(DENSE), REPEATS).seconds
    yield Figure("exact division", "FLINT", ours, min(map(divide, ORDERS)))


def sparse() -> Iterator[Figure]:
    ours, times = run(count(SPARSE), REPEATS), []
    for order in ORDERS:
        seconds, product = multiply(sparse_factors(order), 3)
        check(int(ours.output) == len(product), "the products have as many terms")
        times.append(seconds)
    yield Figure("sparse product", "FLINT", ours.seconds, min(times))
    yield with_all_cores("sparse product", SPARSE, ours.seconds)
    peak, idle = (megabytes([sys.executable, __file__, task]) for task in ["multiply", "wait"])
    yield Figure("sparse product, memory", "FLINT", megabytes(count(SPARSE)), peak - idle, "MB")


if __name__ == "__main__":
    operands = sparse_factors("lex")
    if sys.argv[1] == "multiply":
        multiply(operands, 1)
