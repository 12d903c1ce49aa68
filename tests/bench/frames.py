"""The Python module: the same study from a frame and from its file."""

import statistics
import sys
import time
from pathlib import Path

import pandas as pd
from common import BUILD, WORK, run_sections, simulate
from figures import Figures, figures

sys.path.insert(0, str(BUILD / "python"))
import diffquant  # noqa: E402

REPEATS = 5


def seconds(data: Path | pd.DataFrame, tool: str) -> float:
    start = time.perf_counter()
    diffquant.analyse(data, WORK / "study/design.tsv", tool, no_progress=True, threads=2).table("tests")
    return time.perf_counter() - start


def race(study: str, file: Path) -> Figures:
    """Frame and file take turns, so that a busy moment slows both."""
    frame = pd.read_csv(file, sep="\t")
    for tool in ("PrecisionQuant", "ProteinDEqMS"):
        of_frame, of_file = zip(*((seconds(frame, tool), seconds(file, tool)) for _ in range(REPEATS)))
        yield from figures(
            study, tool, {"seconds from a frame": statistics.median(of_frame), "seconds from the file": statistics.median(of_file)}
        )


def frames() -> Figures:
    simulate(proteins=10000, peptides=10, replicates=50)
    wide, long = WORK / "study/peptides.tsv", WORK / "study/long.tsv"
    yield from race("100 runs, a column per run", wide)
    values = pd.read_csv(wide, sep="\t").melt(["peptide", "proteins"], var_name="Run", value_name="Intensity")
    values = values.rename(columns={"peptide": "PeptideSequence", "proteins": "ProteinName"}).assign(PrecursorCharge=2)
    values.dropna().to_csv(long, sep="\t", index=False)
    yield from race("100 runs, a row per value (MSstats)", long)


if __name__ == "__main__":
    run_sections([frames])
