"""Running the tools, and the sections of a benchmark."""

import csv
import gzip
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from figures import Figures, as_markdown, write_figures

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("DIFFQUANT_BUILD", HERE.parents[1] / "build"))
SHARED = Path(os.environ.get("DIFFQUANT_SHARED", HERE.parents[2] / "shared"))
DATA = SHARED / "data"
OUT = BUILD / "bench"
WORK = OUT / f"work-{os.getpid()}"  # so that benchmarks can run side by side
TOOLS = ["ProteinDEqMS", "TMTMixedModel", "EmpiReQuant", "PeptideSharedLRT", "PrecisionQuant"]

Row = dict[str, str]


class Skipped(Exception):
    """Why a section cannot run."""


@dataclass
class Usage:
    cpu: float  # seconds, user and system
    wall: float
    megabytes: float  # peak resident
    printed: str

    def costs(self) -> dict[str, float]:
        return {"seconds": self.wall, "CPU s": self.cpu, "peak MB": self.megabytes}


def tool(name: str) -> Path:
    return BUILD / "bin" / name


def call(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), cwd=WORK, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        sys.exit(f"Failed: {' '.join(map(str, command))}\n{done.stdout}")
    return done.stdout


def measure(*command: object, repeats: int = 1) -> Usage:
    """The run with the median CPU time. GNU time gives the memory, which a child of this process would inherit from it."""
    runs = []
    for _ in range(repeats):
        before = os.times()
        printed = call("/usr/bin/time", "-f", "%M", "-o", "memory.txt", *command)
        after = os.times()
        cpu = after.children_user + after.children_system - before.children_user - before.children_system
        runs.append(Usage(cpu, after.elapsed - before.elapsed, int((WORK / "memory.txt").read_text()) * 1024 / 1e6, printed))
    return sorted(runs, key=lambda run: run.cpu)[repeats // 2]


def simulate(file: str = "peptides.tsv", /, **options: object) -> list[object]:
    """Write a simulated study, and return a tool's arguments for it."""
    call(tool("simulate_study"), "study", f"files={file}", *(f"{name}={value}" for name, value in options.items()))
    return ["-in", WORK / "study" / file, "-design", WORK / "study" / "design.tsv"]


def read_rows(path: Path) -> list[Row]:
    with gzip.open(path, "rt", newline="") if path.suffix == ".gz" else open(path, newline="") as file:
        return list(csv.DictReader(file, delimiter="," if ".csv" in path.suffixes else "\t"))


def write_table(name: str, rows: list[Row]) -> Path:
    (WORK / name).write_text("".join("\t".join(cells) + "\n" for cells in [list(rows[0]), *(list(row.values()) for row in rows)]))
    return WORK / name


def analyse(variant: str, *arguments: object) -> list[Row]:
    """The results of a tool, whose name may be followed by options."""
    name, *options = variant.split()
    call(tool(name), *arguments, *options, "-out_csv", "out.csv")
    return read_rows(WORK / "out.csv")


def require_shared() -> None:
    if not DATA.is_dir():
        raise Skipped(f"needs the real studies in {DATA}")


def run_section(name: str, section: Callable[[], Figures]) -> None:
    WORK.mkdir(parents=True)
    try:
        measured = list(section())
        write_figures(OUT / f"{name}.csv", {name: measured})
        print(f"## {name}\n\n{as_markdown(measured)}", flush=True)
    except Skipped as reason:
        print(f"## {name}\n\nSkipped: {reason}.\n", flush=True)
    shutil.rmtree(WORK)  # up to gigabytes; after a failure it stays, with the input that failed


def run_sections(sections: Sequence[Callable[[], Figures]]) -> None:
    """Run the sections named on the command line, or all; print each and save it as CSV."""
    by_name = {section.__name__: section for section in sections}
    if unknown := set(sys.argv[1:]) - set(by_name):
        sys.exit(f"No section {', '.join(unknown)}. Choose among {', '.join(by_name)}.")
    for name in sys.argv[1:] or by_name:
        run_section(f"{Path(sys.argv[0]).stem}.{name}", by_name[name])
