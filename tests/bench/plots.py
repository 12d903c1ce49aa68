"""Plots of the benchmarks, in colours that colour-blind readers can tell apart."""

from collections.abc import Mapping
from pathlib import Path

import matplotlib

matplotlib.use("svg")
matplotlib.rcParams.update(
    {"svg.fonttype": "none", "svg.hashsalt": "fixed", "font.size": 9, "axes.spines.top": False, "axes.spines.right": False}
)
from matplotlib import pyplot  # noqa: E402

COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"]
MARKERS = "os^Dv*"

Series = Mapping[str, Mapping[str, float]]  # by kind of dot, and row


def dot_plot(path: Path, series: Series, axis: str, mark: float | None = None, scale: str = "log") -> None:
    """One row per item and one kind of dot per series; `mark` is drawn as a line."""
    items = list(dict.fromkeys(item for values in series.values() for item in values))
    figure, axes = pyplot.subplots(figsize=(7.5, 0.8 + 0.27 * len(items)), layout="constrained")
    for (label, values), colour, marker in zip(series.items(), COLOURS, MARKERS):
        axes.plot(list(values.values()), [items.index(item) for item in values], marker, color=colour, label=label, alpha=0.85)
    if mark is not None:
        axes.axvline(mark, color="0.4", linestyle="--", linewidth=1)
    axes.set(xscale=scale, xlabel=axis, yticks=range(len(items)), yticklabels=items, ylim=(len(items) - 0.5, -0.5))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.grid(axis="y", color="0.92")
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    figure.savefig(path, metadata={"Date": None, "Creator": None})
