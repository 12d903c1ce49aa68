"""What the benchmarks measure: one figure to a row, printed as a table and stored as CSV."""

import csv
import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

COLUMNS = ["benchmark", "study", "tool", "measure", "value", "se"]


@dataclass(frozen=True)
class Estimate:
    value: float
    se: float = math.nan


@dataclass(frozen=True)
class Figure:
    study: str
    tool: str
    measure: str
    estimate: Estimate


Measures = dict[str, float | Estimate]
Figures = Iterator[Figure]
Benchmarks = dict[str, list[Figure]]  # by "script.section"


def mean_with_se(values: Sequence[float]) -> Estimate:
    return Estimate(statistics.mean(values), statistics.stdev(values) / math.sqrt(len(values)))


def percent(outcomes: Sequence[bool]) -> float:
    return 100 * sum(outcomes) / len(outcomes) if outcomes else math.nan


def figures(study: str, tool: str, measures: Mapping[str, float | Estimate]) -> Figures:
    """A measure that is NaN does not apply to the study, and is left out."""
    for measure, value in measures.items():
        estimate = value if isinstance(value, Estimate) else Estimate(value)
        if not math.isnan(estimate.value):
            yield Figure(study, tool, measure, estimate)


def as_text(value: float, digits: int = 4) -> str:
    """With this many significant digits, but counts in full."""
    if math.isnan(value):
        return ""
    return f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"


def as_markdown(measured: Sequence[Figure]) -> str:
    """A row for each study and tool, and a column for each measure."""
    measures = list(dict.fromkeys(each.measure for each in measured))
    cells: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for each in measured:
        texts = as_text(each.estimate.value), as_text(each.estimate.se, 2)
        cells[each.study, each.tool][each.measure] = " ± ".join(filter(None, texts))
    header = ["Study", "Tool", *measures]
    rows = [[*key, *(own.get(measure, "") for measure in measures)] for key, own in cells.items()]
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def write_figures(path: Path, benchmarks: Benchmarks) -> None:
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for name in sorted(benchmarks):
            for each in benchmarks[name]:
                writer.writerow([name, each.study, each.tool, each.measure, as_text(each.estimate.value), as_text(each.estimate.se, 2)])


def read_figures(paths: Iterable[Path]) -> Benchmarks:
    """A benchmark in a later file replaces the whole of that benchmark in an earlier one."""
    benchmarks: Benchmarks = {}
    for path in paths:
        own: Benchmarks = defaultdict(list)
        with open(path, newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                estimate = Estimate(float(row["value"]), float(row["se"] or "nan"))
                own[row["benchmark"]].append(Figure(row["study"], row["tool"], row["measure"], estimate))
        benchmarks.update(own)
    return benchmarks
