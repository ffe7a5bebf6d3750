"""How time, memory and certificate size grow, for each command."""

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from measure import ROOT, build, duration, peak_megabytes, run, table


def searches(folder: Path) -> Iterator[list[object]]:
    for k in [7, 20, 30, 40, 64, 100, 150, 200]:
        path = folder / f"{k}.json"
        search = run("search", "--k", k, "--out", path, "--json")
        memory = peak_megabytes("search", "--k", k, "--out", folder / f"{k}-again.json")
        verify = run("verify", path, repeats=5)
        ratio, optimal = float(Fraction(search.json()["ratio"])), search.json()["optimal"]
        size = f"{path.stat().st_size / 1000:.0f} kB"
        yield [k, f"{ratio:.10f}", "yes" if optimal else "no", duration(search.seconds), f"{memory:.0f} MB", size, duration(verify.seconds)]


def commands(folder: Path) -> Iterator[list[object]]:
    generator = random.Random(1)
    for name, count in [("million", 10**6), ("ten-million", 10**7)]:
        (folder / name).write_text("".join(f"0.{generator.randrange(1, 600_000):06}\n" for _ in range(count)))
    for command, repeats in [
        ("check k=5", 101),
        ("check --family harmonic --k 1000 --out ~/h1000.json", 5),
        ("verify ~/h1000.json", 5),
        ("check --family harmonic --k 10000 --out ~/h10000.json", 1),
        ("verify ~/h10000.json", 1),
        ("check certificates/pairing-k20.json", 3),
        ("verify certificates/pairing-k20.json", 3),
        ("verify certificates", 3),
        ("paper", 3),
        ("patterns k=10 --count", 5),
        ("patterns k=12 --count", 3),
        ("pack k=5 --items ~/million", 3),
        ("pack certificates/pairing-k7.json --items ~/million", 3),
        ("pack k=5 --items ~/million --compare", 1),
        ("pack k=5 --items ~/ten-million", 1),
    ]:
        words = [word.replace("~", str(folder)) for word in command.split()]
        seconds = run(*words, repeats=repeats).seconds
        yield [f"`{command.replace('~/', '')}`", duration(seconds), f"{peak_megabytes(*words):.0f} MB"]


def other_checkers(folder: Path) -> Iterator[list[object]]:
    for name in ["epstein-k6", "harmonic-k1000", "pairing-k7", "pairing-k20"]:
        row: list[object] = [name]
        for tool, form, file in [("coqc", "coq", "proof.v"), ("z3", "smt2", "cases.smt2")]:
            run("export", ROOT / "certificates" / f"{name}.json", "--format", form, "--out", folder / file)
            start = time.perf_counter()
            try:
                subprocess.run([tool, file], cwd=folder, capture_output=True, check=True, timeout=120)
                row.append(duration(time.perf_counter() - start))
            except subprocess.TimeoutExpired:
                row.append("over 120 s")
        yield row


def pairing_seeds(folder: Path) -> Iterator[list[object]]:
    for seconds, seeds in [(2, 20), (30, 3)]:
        options = ["search", "--family", "pairing", "--k", "7", "--json", "--time-limit", str(seconds)]
        results = [run(*options, "--seed", seed, "--out", folder / f"{seconds}-{seed}.json") for seed in range(seeds)]
        ratios = [float(Fraction(result.json()["ratio"])) for result in results]
        yield [f"{seconds} s", f"0 to {seeds - 1}", f"{min(ratios):.5f}", f"{max(ratios):.5f}"]


TABLES = {
    "search": (["k", "ratio", "optimal", "search", "memory", "certificate", "verify"], searches),
    "commands": (["command", "time", "memory"], commands),
    "exports": (["certificate", "coqc", "z3"], other_checkers),
    "pairing": (["time limit", "seeds", "best", "worst"], pairing_seeds),
}

if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as scratch:
        for chosen in sys.argv[1:] or TABLES:
            headings, rows = TABLES[chosen]
            table(headings, rows(Path(scratch)))
