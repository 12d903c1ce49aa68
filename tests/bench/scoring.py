"""Results against a truth, on one list of proteins for all tests."""

import bisect
import math
import statistics
from dataclasses import dataclass, field

from common import Row
from figures import Measures, mean_with_se, percent


@dataclass
class Outcome:
    """One protein of the list in one test. What the test does not give is NaN."""

    truth: float  # log2 change; 0 if unchanged
    change: float
    p: float
    adjusted: float
    low: float
    high: float


def number(cell: str) -> float:
    return float(cell) if cell else math.nan


def common_list(groups: list[Row], truth: list[Row], ratio: float | None = None) -> dict[str, float]:
    """From the first accession of each group to its true change. Groups of mixed or unknown truth are left out.

    `ratio` replaces the true change of the changed proteins, for another pair of conditions than the truth's.
    """
    known = {
        name: float(row["log2_ratio"]) if ratio is None else ratio * int(row["changed"])
        for row in truth
        for name in row["protein"].split(";")
    }
    listed = {}
    for members in (row["Protein"].split(";") for row in groups):
        changes = {known[name] for name in members if name in known}
        if len(changes) == 1:
            listed[members[0]] = changes.pop()
    return listed


def outcomes(rows: list[Row], listed: dict[str, float]) -> list[Outcome]:
    """Each protein of the list takes the row that names it, alone or in a group."""
    by_member = {name: row for row in reversed(rows) for name in row["Protein"].split(";")}
    columns = ("log2FC", "pvalue", "adj.pvalue", "CI.low", "CI.high")
    return [Outcome(change, *(number(by_member.get(name, {}).get(column, "")) for column in columns)) for name, change in listed.items()]


def calls(results: list[Outcome], fdr: float) -> tuple[int, int]:
    """True and false."""
    called = [each.truth != 0 for each in results if each.adjusted < fdr]
    return sum(called), len(called) - sum(called)


def mean_calls(counts: list[tuple[int, int]]) -> Measures:
    """From the true and false calls of several analyses. The mean share of false calls is the realised FDR."""
    return {
        "true calls": statistics.mean(true for true, _ in counts),
        "false calls": statistics.mean(false for _, false in counts),
        "FDR %": mean_with_se([100 * false / max(1, true + false) for true, false in counts]),
    }


def partial_auc(results: list[Outcome]) -> float:
    """The mean sensitivity, in percent, over false positive rates up to 5 %. Untested proteins rank last."""
    changed, unchanged = (
        sorted(math.inf if math.isnan(each.p) else each.p for each in results if (each.truth != 0) == kind) for kind in (True, False)
    )
    if not changed:
        return math.nan
    return 100 * statistics.mean(bisect.bisect_left(changed, p) for p in unchanged[: len(unchanged) // 20]) / len(changed)


def change_error(results: list[Outcome]) -> float:
    """The median absolute error of log2FC among the changed proteins that were tested."""
    errors = [abs(each.change - each.truth) for each in results if each.truth != 0 and not math.isnan(each.p)]
    return statistics.median(errors) if errors else math.nan


def coverage(results: list[Outcome], changed: bool) -> float:
    """The percentage of intervals that hold the truth."""
    return percent([each.low <= each.truth <= each.high for each in results if (each.truth != 0) == changed and not math.isnan(each.low)])


@dataclass
class NullTally:
    """Of the last contrast of splits in which nothing differs."""

    shares: list[float] = field(default_factory=list)  # of p < 0.01 in each split, in percent
    calls: list[int] = field(default_factory=list)
    absent: list[bool] = field(default_factory=list)  # whether p < 0.01, for the rows that rest on absence

    def add(self, rows: list[Row]) -> None:
        tested = [row for row in rows if row["pvalue"] and row["Label"] == rows[-1]["Label"]]
        self.shares.append(percent([float(row["pvalue"]) < 0.01 for row in tested]))
        self.calls.append(sum(float(row["adj.pvalue"]) < 0.05 for row in tested))
        self.absent += [float(row["pvalue"]) < 0.01 for row in tested if "absentIn" in row["flags"]]

    def measures(self) -> Measures:
        return {
            "splits": len(self.shares),
            "null p < 0.01 %": mean_with_se(self.shares),
            "false calls": statistics.mean(self.calls),
            "splits with a call": sum(count > 0 for count in self.calls),
            "absent rows": len(self.absent) or math.nan,
            "absent rows with p < 0.01 %": percent(self.absent),
        }
