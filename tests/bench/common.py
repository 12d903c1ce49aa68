"""What the speed and the error-rate benchmarks share."""

import csv
import gzip
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("DIFFQUANT_BUILD", HERE.parents[1] / "build"))
SHARED = Path(os.environ.get("DIFFQUANT_SHARED", HERE.parents[2] / "shared"))
DATA = SHARED / "data"
OUT = BUILD / "bench"
WORK = OUT / "work"
TOOLS = ["ProteinDEqMS", "TMTMixedModel", "EmpiReQuant", "PeptideSharedLRT", "PrecisionQuant"]

Row = dict[str, str]


@dataclass
class Usage:
    cpu: float  # seconds, user and system
    wall: float
    megabytes: float  # peak resident
    printed: str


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


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """As Markdown."""
    return "".join("| " + " | ".join(map(str, row)) + " |\n" for row in [header, ["---"] * len(header), *rows])


def run_sections(sections: Sequence[Callable[[], str]]) -> None:
    """Run the sections named on the command line, or all; print each and save it as Markdown."""
    by_name = {section.__name__: section for section in sections}
    if unknown := set(sys.argv[1:]) - set(by_name):
        sys.exit(f"No section {', '.join(unknown)}. Choose among {', '.join(by_name)}.")
    WORK.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[1:] or by_name:
        text = by_name[name]()
        (OUT / f"{name}.md").write_text(text)
        print(f"## {name}\n\n{text}", flush=True)


def without_shared() -> str:
    """Why a section on real studies cannot run; empty if it can."""
    return "" if DATA.is_dir() else f"Skipped: needs the real studies in {DATA}.\n"
