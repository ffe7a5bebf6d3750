"""ccverify beside CP-SAT and HiGHS on the same knapsacks, with each answer judged exactly."""

import math
import multiprocessing.pool
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from measure import build, duration, run, table
from vertex import vertex_alpha

CARDINALITIES = [5, 16, 24, 30]
TIME_LIMIT = 30.0
REPEATS = 3


@dataclass
class Knapsack:
    k: int
    lowers: list[Fraction]
    weights: list[Fraction]
    maximum: Fraction

    def judge(self, pattern: list[int] | None) -> str:
        if pattern is None:
            return "no answer"
        if sum(pattern) > self.k or sum(n * size for n, size in zip(pattern, self.lowers)) >= 1:
            return "does not fit"
        weight = sum(n * w for n, w in zip(pattern, self.weights))
        assert weight <= self.maximum, "a pattern that fits is heavier than the certificate allows"
        return "right" if weight == self.maximum else "too light"


# The seconds of the solve alone, and the pattern unless the solver refused or ran out of time.
Answer = tuple[float, list[int] | None]


def scaled(values: list[Fraction]) -> tuple[list[int], int]:
    unit = math.lcm(*(value.denominator for value in values))
    return [int(value * unit) for value in values], unit


def cp_sat(knapsack: Knapsack) -> Answer:
    """Exact sizes always, and exact weights unless they would overflow it; then it gets doubles."""
    from ortools.sat.python import cp_model

    (sizes, unit), (weights, _) = scaled(knapsack.lowers), scaled(knapsack.weights)
    model = cp_model.CpModel()
    most = [min(knapsack.k, (unit - 1) // size) if size else knapsack.k for size in sizes]
    counts = [model.new_int_var(0, bound, "") for bound in most]
    model.add(sum(counts) <= knapsack.k)
    model.add(sum(size * n for size, n in zip(sizes, counts)) <= unit - 1)
    objective: Sequence[float] = weights
    if sum(weight * bound for weight, bound in zip(weights, most)) >= 2**62:
        objective = [float(weight) for weight in knapsack.weights]
    model.maximize(sum(weight * n for weight, n in zip(objective, counts)))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = TIME_LIMIT
    solver.parameters.absolute_gap_limit = 0.0
    start = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - start
    return seconds, [solver.value(n) for n in counts] if status == cp_model.OPTIMAL else None


def highs(knapsack: Knapsack) -> Answer:
    """The usual floating-point model, with the capacity 1 - 1/D for the common denominator D."""
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("time_limit", TIME_LIMIT)
    counts = [model.addIntegral(lb=0, ub=knapsack.k, obj=float(weight)) for weight in knapsack.weights]
    model.addConstr(sum(counts) <= knapsack.k)
    load = sum(float(size) * n for size, n in zip(knapsack.lowers, counts))
    model.addConstr(load <= 1 - 1 / scaled(knapsack.lowers)[1])
    start = time.perf_counter()
    model.maximize()
    return time.perf_counter() - start, [round(value) for value in model.vals(counts)]


def isolated() -> multiprocessing.pool.Pool:
    """A process for each solver: OR-Tools carries its own HiGHS, and the two do not load together."""
    return multiprocessing.get_context("spawn").Pool(1)


def measure(solver: Callable[[Knapsack], Answer], knapsacks: list[Knapsack]) -> tuple[float, str]:
    with isolated() as pool:
        rounds = [pool.map(solver, knapsacks) for _ in range(REPEATS)]
    seconds = statistics.median(sum(spent for spent, _ in answers) for answers in rounds)
    return seconds, ", ".join(knapsack.judge(pattern) for knapsack, (_, pattern) in zip(knapsacks, rounds[0]))


def knapsacks_of(result: Any) -> list[Knapsack]:
    lowers = [Fraction(entry["lower"]) for entry in result["classes"]]
    return [
        Knapsack(result["algorithm"]["k"], lowers, [Fraction(w) for w in case["weights"]], Fraction(case["max"]))
        for case in result["cases"]
    ]


def alphas(folder: Path) -> Iterator[tuple[int, str, list[str]]]:
    for k in CARDINALITIES:
        yield k, "central", run("search", "--k", k, "--out", folder / f"{k}.json", "--json").json()["algorithm"]["alpha"]
        with isolated() as pool:
            vertex = pool.apply(vertex_alpha, [k])
        yield k, "vertex", vertex


def rows(folder: Path) -> Iterator[list[object]]:
    for k, kind, alpha in alphas(folder):
        ours = run("check", "--k", k, "--alpha", ",".join(alpha), "--json", repeats=41)
        knapsacks = knapsacks_of(ours.json())
        verdicts = ", ".join(sack.judge(case["witness"]) for sack, case in zip(knapsacks, ours.json()["cases"]))
        (sat_seconds, sat), (highs_seconds, floating) = measure(cp_sat, knapsacks), measure(highs, knapsacks)
        speedup = f"{sat_seconds / ours.seconds:.1f}"
        yield [k, kind, duration(ours.seconds), verdicts, duration(sat_seconds), sat, speedup, duration(highs_seconds), floating]


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as scratch:
        headings = ["k", "alpha", "ccverify", "w1, w2", "CP-SAT", "w1, w2", "CP-SAT / ccverify", "HiGHS", "w1, w2"]
        table(headings, rows(Path(scratch)))
