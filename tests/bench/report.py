"""The report in Chromium: its size, and how long it takes to answer the reader."""

import statistics
import sys

from common import HERE, WORK, call, run_sections, simulate, tool
from figures import Figures, figures

sys.path.insert(0, str(HERE.parent / "tools"))
from browser import open_browser  # noqa: E402

REPEATS = 7
# What is on the screen, and what the reader does. `i` counts the repeats, so that each changes something.
ACTIONS = {
    "Open a protein from the table": ("#protein-table", "document.querySelectorAll('#protein-table td button')[i + 1].click()"),
    "Click a point": ("#plot-volcano", "clickPoint({ protein: currentTests().order[20 + i] })"),
    "Sort the table": ("#protein-table", "document.querySelectorAll('#protein-table th button')[i % 3].click()"),
    "Search": ("#search", "byId('search').value = report.proteins.name[i]; byId('search').oninput()"),
    "Label 50 proteins": ("#plot-volcano", "byId('label-count').value = 50 + i; byId('label-count').oninput()"),
    "Pick a set": ("#set", "document.querySelectorAll('#set-table td button')[i + 1].click()"),
    "Choose the number of clusters": ("#cluster-plots", "byId('cluster-count').value = 2 + i; byId('cluster-count').onchange()"),
    "Set the FDR": ("#fdr", "byId('fdr').value = 1 + i; byId('fdr').oninput()"),
    "Choose a contrast": ("#headline", "pickContrast(1 + i)"),
}
# Milliseconds until the first frame after the action, and until every plot on the screen is drawn.
TIMED = """(async (selector, action, i) => {
  const frame = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
  document.querySelector(selector).scrollIntoView();
  await frame();
  const start = performance.now();
  new Function("i", action)(i);
  await new Promise(requestAnimationFrame);
  const first = performance.now() - start;
  while ([...pendingWork.keys()].some(isOnScreen)) await new Promise(resolve => setTimeout(resolve));
  return [first, performance.now() - start];
})(...arguments)"""


def clicks() -> Figures:
    simulate("peptides.tsv,sets.gmt", proteins=10000, conditions=5, replicates=4, changed=0.2, batches=2)
    inputs = "-in", "study/peptides.tsv", "-design", "study/design.tsv", "-in_sets", "study/sets.gmt"
    call(tool("PrecisionQuant"), *inputs, "-blocks", "batch", "-out_report", "report.html")
    yield from figures("10,000 proteins in 10 contrasts", "The page", {"MB": (WORK / "report.html").stat().st_size / 1e6})
    with open_browser() as page:
        for name, (selector, action) in ACTIONS.items():
            page.open(WORK / "report.html")
            first, drawn = zip(*(page.settle().evaluate(TIMED, selector, action, i) for i in range(REPEATS)))
            times = {"ms to the first answer": statistics.median(first), "ms until the screen is drawn": statistics.median(drawn)}
            yield from figures("10,000 proteins in 10 contrasts", name, times)


if __name__ == "__main__":
    run_sections([clicks])
