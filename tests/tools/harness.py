"""Runs the executables and reads what they write."""

import csv
import gzip
import importlib
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DIFFQUANT_BUILD", ROOT / "build"))
SHARED = Path(os.environ.get("DIFFQUANT_SHARED", ROOT.parent / "shared"))
DATA = SHARED / "data"
needs_shared = pytest.mark.skipif(not DATA.is_dir(), reason=f"needs {SHARED}")
WITH_OPENMS = (BUILD / "bin/diffquant-toppas").exists()
PLAIN_BIN = BUILD / ("plain/bin" if WITH_OPENMS else "bin")
needs_openms = pytest.mark.skipif(not WITH_OPENMS, reason="needs a build with OpenMS")


def the_rest_needs_openms():
    """Without OpenMS a test ends here, and is reported as skipped. What stands before this can still fail."""
    if not WITH_OPENMS:
        pytest.skip(needs_openms.kwargs["reason"])


def readers():
    """The values of -reader, for the last loop of a test."""
    yield "streaming"
    the_rest_needs_openms()
    yield "openms"


def import_diffquant():
    """The Python module of this build, and never one that is installed."""
    if not (BUILD / "python").is_dir():
        pytest.skip("needs a build with the Python module", allow_module_level=True)
    sys.path.insert(0, str(BUILD / "python"))
    return importlib.import_module("diffquant")


def needs_program(name):
    return pytest.mark.skipif(not shutil.which(name), reason=f"needs the program {name}")


def needs_r(package):
    has_it = (
        shutil.which("Rscript")
        and not subprocess.run(["Rscript", "-e", f"quit(status = !nzchar(system.file(package = '{package}')))"]).returncode
    )
    return pytest.mark.skipif(not has_it, reason=f"needs R with {package}")


def run(tool, *arguments, expect=0, **options):
    """Run a tool, check its exit code (unless `expect` is None), and return all that it printed."""
    command = [str(BUILD / "bin" / tool), *map(str, arguments)]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace", timeout=300, **options)
    assert expect in (done.returncode, None), f"{' '.join(command)}\n{done.stdout}"
    return done.stdout


def analyse(tool, folder, *arguments):
    """Run a tool into folder/result.csv; return its rows and what it printed."""
    log = run(tool, *arguments, "-out_csv", folder / "result.csv")
    return read_rows(folder / "result.csv"), log


def simulate(folder, **options):
    """Write design.tsv, truth.tsv and `files` (study.consensusXML and peptides.tsv by default); see SimulationOptions."""
    run("simulate_study", folder, *(f"{name}={value}" for name, value in options.items()))
    return folder


def read_rows(path):
    """The rows of a CSV or tab-separated file, plain or gzipped, as dictionaries."""
    name = str(path).removesuffix(".gz")
    with (open if name == str(path) else gzip.open)(path, "rt", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="," if name.endswith(".csv") else "\t"))


def write_rows(path, rows):
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter="," if str(path).endswith(".csv") else "\t", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    return path


def number(cell):
    return math.nan if cell in ("", "NA", "null") else float(cell)


def calls(rows, fdr=0.05):
    return [row for row in rows if number(row["adj.pvalue"]) < fdr]


def warnings(log):
    return [line for line in log.splitlines() if line.startswith("Warning")]


def assert_same_results(rows, expected, tolerance=1e-8, apart_from=(), relative=True):
    """The same proteins, contrasts, counts and texts; estimates and ln p within the tolerance, if `relative` to at least 1."""
    ours, theirs = ({(row["Protein"], row["Label"]): row for row in table} for table in (rows, expected))
    assert ours and ours.keys() == theirs.keys()
    for key, row in ours.items():
        for column in {"issue", "features", "flags", "Gene"} - set(apart_from):
            assert row[column] == theirs[key][column], (key, column)
        for column in ("log2FC", "SE", "DF", "pvalue", "adj.pvalue"):
            a, b = number(row[column]), number(theirs[key][column])
            if "pvalue" in column:
                a, b = math.log(a + 1e-320), math.log(b + 1e-320)
            assert a == pytest.approx(b, rel=tolerance if relative else 0, abs=tolerance, nan_ok=True), (key, column)


def shared_tool(name, *arguments):
    """Run a script of ../shared/tools and return what it printed."""
    return subprocess.run([sys.executable, SHARED / "tools" / name, *arguments], check=True, capture_output=True, text=True).stdout


def score(results, truth, *label):
    """The figures of score.py: true_5, false_5, true_1, false_1, pauc and others."""
    return {name: float(value) for name, value in (item.split("=") for item in shared_tool("score.py", results, truth, *label).split())}
