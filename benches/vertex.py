"""An alpha at a vertex of the optimal ones, as a plain LP solver finds it.

There many weights are linear in size, so its knapsacks are much harder than those of the central
alpha that `ccverify search` gives.
"""

from fractions import Fraction
from typing import Any

from measure import run

DIGITS = 9


def check(k: int, alpha: list[str]) -> Any:
    return run("check", "--k", k, "--alpha", ",".join(alpha), "--json").json()


def weights(k: int, alpha: list[str]) -> list[list[float]]:
    return [[float(Fraction(weight)) for weight in case["weights"]] for case in check(k, alpha)["cases"]]


def vertex_alpha(k: int) -> list[str]:
    """Row generation with HiGHS, until the heaviest bins are rows already. Rounded to decimals."""
    import highspy

    # The weights are affine in alpha, so their values at 0 and at the unit vectors give them all.
    at_zero = weights(k, ["0"] * (k - 1))
    at_units = [weights(k, [str(int(i == j)) for j in range(k - 1)]) for i in range(k - 1)]
    model = highspy.Highs()
    model.silent()
    variables = [model.addVariable(lb=0, ub=1) for _ in range(k - 1)]
    ratio = model.addVariable(lb=0, obj=1)
    alpha = ["0"] * (k - 1)
    rows: set[tuple[int, tuple[int, ...]]] = set()
    while True:
        heaviest = {(index, tuple(case["witness"])) for index, case in enumerate(check(k, alpha)["cases"])}
        if heaviest <= rows:
            return alpha
        for case, pattern in sorted(heaviest - rows):
            start, *ends = (sum(n * w for n, w in zip(pattern, at[case])) for at in [at_zero, *at_units])
            slopes = ((end - start) * x for end, x in zip(ends, variables) if abs(end - start) > 1e-9)
            model.addConstr(ratio - sum(slopes) >= start)
        rows |= heaviest
        model.minimize()
        alpha = [f"{min(max(0.0, value), 1.0):.{DIGITS}f}" for value in model.vals(variables)]
