"""Takes the pictures of the README and the tutorial, from the reports that the tutorial's commands write."""

import base64
import sys
import tempfile
from pathlib import Path

from common import HERE

sys.path.insert(0, str(HERE.parent / "tools"))
from browser import Page, open_browser  # noqa: E402
from tutorial import follow_tutorial  # noqa: E402

IMAGES = HERE.parents[1] / "docs/images"


def save_plot(page: Page, plot: str, name: str) -> None:
    address = page.evaluate("allPlots.find(plot => plot.name === arguments[0]).picture('png', 1.25)", plot)
    (IMAGES / f"tutorial-{name}.png").write_bytes(base64.b64decode(address.partition(",")[2]))


def main() -> None:
    with tempfile.TemporaryDirectory() as clone, open_browser() as page:
        example, _ = follow_tutorial(Path(clone))
        save_plot(page.open(example / "first.html").choose("#colour", "batch"), "pca", "pca")
        page.open(example / "treated.html", width=1240, height=900).pick("SIM0076")
        for plot, name in ("abundance", "protein"), ("pathways", "pathways"), ("volcano", "volcano"):
            save_plot(page, plot, name)
        (IMAGES / "report.png").write_bytes(base64.b64decode(page.command("Page.captureScreenshot")["data"]))


if __name__ == "__main__":
    main()
