"""The benchmarks' figures, in colours that colour-blind readers can tell apart."""

from collections.abc import Mapping

import matplotlib
from common import OUT

matplotlib.use("svg")
matplotlib.rcParams.update(
    {"svg.fonttype": "none", "svg.hashsalt": "fixed", "font.size": 9, "axes.spines.top": False, "axes.spines.right": False}
)
from matplotlib import pyplot  # noqa: E402

COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"]
MARKERS = "os^Dv*"


def dot_plot(name: str, series: Mapping[str, Mapping[str, float]], axis: str, mark: float | None = None) -> None:
    """One row per item and one kind of dot per series, on a log scale; `mark` is drawn as a line."""
    items = list(dict.fromkeys(item for values in series.values() for item in values))
    figure, axes = pyplot.subplots(figsize=(7.5, 1.2 + 0.27 * len(items)), layout="constrained")
    for (label, values), colour, marker in zip(series.items(), COLOURS, MARKERS):
        axes.plot(list(values.values()), [items.index(item) for item in values], marker, color=colour, label=label, alpha=0.85)
    if mark is not None:
        axes.axvline(mark, color="0.4", linestyle="--", linewidth=1)
    axes.set(xscale="log", xlabel=axis, yticks=range(len(items)), yticklabels=items, ylim=(len(items) - 0.5, -0.5))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.grid(axis="y", color="0.92")
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    figure.savefig(OUT / f"{name}.svg", metadata={"Date": None, "Creator": None})
