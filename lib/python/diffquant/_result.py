import html
import os
from functools import partial
from typing import Any

import pandas as pd

from . import _core
from ._frames import make_frame
from ._options import Path, as_word
from ._watch import watch

ROWS_IN_NOTEBOOK = 10


class Result:
    """What analyse() found.

    Each of `table_names` is an attribute that holds a frame, and each of `file_names` has a method such as write_mztab(path).
    """

    __module__ = "diffquant"

    def __init__(self, outcome: _core.Outcome, tool: str, progress: bool) -> None:
        self.tool = tool
        self.messages = [text for _, text in outcome.messages()]
        self.warnings = [text for warning, text in outcome.messages() if warning]
        self.table_names = outcome.table_names()
        self.file_names = outcome.file_names()
        self._outcome = outcome
        self._progress = progress
        self._tables: dict[str, pd.DataFrame] = {}

    @property
    def tests(self) -> pd.DataFrame:
        """A row per protein and contrast, with the columns of -out_csv."""
        return self.table("tests")

    @property
    def abundances(self) -> pd.DataFrame:
        """The normalised log2 abundance of each protein in each sample, with the columns of -out_abundances."""
        return self.table("abundances")

    @property
    def sets(self) -> pd.DataFrame:
        """A row per set of `in_sets` and contrast, with the columns of -out_sets."""
        return self.table("sets")

    @property
    def summary(self) -> str:
        """How many proteins are significant in each contrast."""
        return self.text("summary")

    @property
    def methods(self) -> str:
        """A draft of the paper's methods paragraph."""
        return self.text("methods")

    def table(self, name: str) -> pd.DataFrame:
        """To change the frame changes nothing that is written later."""
        if name not in self._tables:
            self._tables[name] = make_frame(watch(partial(self._outcome.table, name), self._progress))
        return self._tables[name]

    def text(self, name: str) -> str:
        return watch(partial(self._outcome.text, name), self._progress)

    def write(self, name: str, path: Path) -> None:
        """Write one of `file_names`, as the tool would."""
        watch(partial(self._outcome.write, name, os.path.expanduser(as_word(path, "path"))), self._progress)

    def write_report(self, path: Path) -> None:
        """Write the page that -out_report does."""
        self.write("report", path)

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):
            if name in self._outcome.table_names():
                return self.table(name)
            if name in self._outcome.text_names():
                return self.text(name)
            if name.startswith("write_") and name.removeprefix("write_") in self._outcome.file_names():
                return partial(self.write, name.removeprefix("write_"))
        raise AttributeError(f"The result has no {name!r}. dir() lists what it has.")

    def __dir__(self) -> list[str]:
        writers = [f"write_{name}" for name in self.file_names]
        return sorted({*super().__dir__(), *self.table_names, *self._outcome.text_names(), *writers})

    def __repr__(self) -> str:
        return "\n".join([self.tool, self.summary, *(f"Warning: {text}" for text in self.warnings)])

    def _repr_html_(self) -> str:
        lines = [html.escape(line) for line in self.summary.splitlines()]
        lines += [f"<b>Warning:</b> {html.escape(text)}" for text in self.warnings]
        best = self.tests.sort_values("pvalue", kind="stable").head(ROWS_IN_NOTEBOOK)
        shown = best[["Protein", "Gene", "Label", "log2FC", "pvalue", "adj.pvalue", "flags"]]
        table = shown.to_html(index=False, na_rep="", float_format="{:.3g}".format, border=0)
        return f'<div class="tex2jax_ignore mathjax_ignore"><h4>{self.tool}</h4><p>{"<br>".join(lines)}</p>{table}</div>'
