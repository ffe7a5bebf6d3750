"""Solves an LP file with HiGHS, and prints the status and the optimum."""

import sys

import highspy


def solve(path: str) -> str:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    if highs.readModel(path) != highspy.HighsStatus.kOk:
        return "Unreadable"
    highs.run()
    return f"{highs.modelStatusToString(highs.getModelStatus())} {highs.getObjectiveValue()}"


if __name__ == "__main__":
    print(solve(sys.argv[1]))
