"""Takes the figures in build/bench into the manual's data file, and draws the manual's plots from that file."""

from collections import defaultdict

from common import HERE, OUT
from figures import Benchmarks, Figure, read_figures, write_figures
from plots import Series, dot_plot

DOCS = HERE.parents[1] / "docs"
IMAGES = DOCS / "images"
NULL_SHARE = "null p < 0.01 %"


def by_tool(measured: list[Figure], measure: str) -> dict[str, dict[str, float]]:
    """And by study."""
    values: dict[str, dict[str, float]] = defaultdict(dict)
    for each in measured:
        if each.measure == measure:
            values[each.tool][each.study] = each.estimate.value
    return values


def transposed(series: Series) -> Series:
    columns = dict.fromkeys(column for row in series.values() for column in row)
    return {column: {name: row[column] for name, row in series.items() if column in row} for column in columns}


def plot_null_splits(benchmarks: Benchmarks) -> None:
    shares = by_tool(benchmarks["errors.null_splits"], NULL_SHARE)
    labels = {
        "PrecisionQuant": "PrecisionQuant",
        "ProteinDEqMS deqms": "ProteinDEqMS",
        "TMTMixedModel": "TMTMixedModel",
        "EmpiReQuant calibrated": "EmpiReQuant",
        "PeptideSharedLRT joint": "PeptideSharedLRT",
        "EmpiReQuant published": "MS-EmpiRe as published",
        "PeptideSharedLRT map_rw": "PEPA as published",
    }
    series = transposed({label: shares[test] for test, label in labels.items()})
    widest_first = dict(sorted(series.items(), key=lambda each: -len(each[1])))  # the first series orders the rows
    dot_plot(IMAGES / "null-splits.svg", widest_first, "p-values below 0.01 when nothing differs, %", mark=1)


def plot_uneven_depth(benchmarks: Benchmarks) -> None:
    shares = by_tool(benchmarks["precision.null_splits"], NULL_SHARE)
    series = {
        name: {study: share for study, share in shares[name].items() if "lowest cut" in study or "loaded lower" in study}
        for name in ("PrecisionQuant", "ProteinDEqMS")
    }
    dot_plot(IMAGES / "uneven-depth.svg", series, "p-values below 0.01 when only the depth differs, %", mark=1)


def plot_ranking(benchmarks: Benchmarks) -> None:
    areas = by_tool(benchmarks["precision.ranking"] + benchmarks["r_packages.ranking"], "partial AUC")
    gains = {
        name: {study: area - areas["ProteinDEqMS"][study] for study, area in areas[name].items()}
        for name in ("PrecisionQuant", "EmpiReQuant", "PeptideSharedLRT", "limpa", "proDA")
    }
    dot_plot(IMAGES / "ranking.svg", gains, "Points of partial AUC above ProteinDEqMS", mark=0, scale="linear")


def plot_speed(benchmarks: Benchmarks) -> None:
    whole = [each for each in benchmarks["speed.peers"] if "statistics alone" not in each.study]
    series = {
        label: {each.tool: each.estimate.value for each in whole if each.measure == measure}
        for label, measure in (("DiffQuant", "CPU s"), ("R package", "CPU s in R"))
    }
    dot_plot(IMAGES / "speed.svg", series, "CPU seconds, whole process")


def publish() -> None:
    benchmarks = read_figures([DOCS / "benchmarks.csv", *sorted(OUT.glob("*.csv")), *HERE.parents[1].glob("build-conda/bench/*.csv")])
    write_figures(DOCS / "benchmarks.csv", benchmarks)
    for plot in plot_null_splits, plot_uneven_depth, plot_ranking, plot_speed:
        plot(benchmarks)


if __name__ == "__main__":
    publish()
