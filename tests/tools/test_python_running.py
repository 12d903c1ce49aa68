"""While the Python module works: other threads, Ctrl-C, progress, forks and files. No test here depends on how long the work takes."""

import multiprocessing
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import BUILD, import_diffquant, simulate

diffquant = import_diffquant()
# Uninterrupted, this takes many minutes.
ENDLESS = """
import sys, diffquant
try:
    diffquant.analyse("peptides.tsv", "design.tsv", null_splits=1000)
except KeyboardInterrupt:
    print("interrupted, then", len(diffquant.analyse("peptides.tsv", "design.tsv", "ProteinDEqMS", no_progress=True).tests))
"""
# The analysis waits for the pipe's reader, which can run only if the GIL is released.
READ_BY_A_THREAD = """
import os, threading, diffquant
os.mkfifo("pipe.csv")
threading.Timer(1, lambda: print(len(open("pipe.csv").readlines()) - 1)).start()
diffquant.analyse("peptides.tsv", "design.tsv", out_csv="pipe.csv")
"""
WITHOUT_FILES = """
import resource, diffquant, pandas as pd
frames = [pd.read_csv(name, sep="\\t") for name in ("peptides.tsv", "design.tsv")]
diffquant.analyse(*frames).tests
resource.setrlimit(resource.RLIMIT_NOFILE, (0, 0))
print(len(diffquant.analyse(*frames).tests))
"""


def start(script, folder):
    path = f"import sys; sys.path.insert(0, {str(BUILD / 'python')!r})"
    return subprocess.Popen([sys.executable, "-c", path + script], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def finish(process):
    try:
        printed, complaints = process.communicate(timeout=120)
    finally:
        process.kill()
    assert process.returncode == 0, complaints
    return printed.strip()


def pvalues(folder):
    return diffquant.analyse(folder / "peptides.tsv", folder / "design.tsv", threads=2).tests["pvalue"].dropna().tolist()


def test_long_work_shows_progress_and_stops_at_ctrl_c(tmp_path):
    process = start(ENDLESS, simulate(tmp_path, files="peptides.tsv", proteins=2000, replicates=12))
    assert any(line.endswith(" %\n") for line in process.stderr)
    process.send_signal(signal.SIGINT)
    assert finish(process) == "interrupted, then 2000"


@pytest.mark.parametrize("script", [READ_BY_A_THREAD, WITHOUT_FILES], ids=["the GIL is released", "frames need no file"])
def test_a_script_finishes(script, tmp_path):
    assert finish(start(script, simulate(tmp_path, files="peptides.tsv", proteins=150))) == "150"


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_threads_and_forked_processes_give_the_same(tmp_path):
    folders = [simulate(tmp_path / str(seed), files="peptides.tsv", proteins=150, seed=seed) for seed in range(4)]
    expected = list(map(pvalues, folders))
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(pvalues, folders)) == expected
    with multiprocessing.get_context("fork").Pool(2) as processes:
        assert processes.map_async(pvalues, folders).get(120) == expected
