"""The EmpiReQuant executable on simulated studies."""

import statistics

import pytest
from harness import analyse, assert_same_results, calls, number, read_rows, run, simulate

TOOL = "EmpiReQuant"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("study"), conditions=3, change=2, batches=2, batch_sd=0)


def inputs(folder, name="peptides.tsv"):
    return "-in", folder / name, "-design", folder / "design.tsv"


def test_every_pair_is_tested_alike_from_each_input(study, tmp_path):
    rows, log = analyse(TOOL, tmp_path, *inputs(study), "-out_abundances", tmp_path / "levels.csv")
    assert {row["Label"] for row in rows} == {"B vs A", "C vs A", "C vs B"}
    assert {row["method"] for row in rows} == {"EmpiRe-calibrated"}
    assert len(rows) == 3 * len(read_rows(tmp_path / "levels.csv"))
    assert sum(row["Protein"] <= "P00030" for row in calls(rows) if row["Label"] == "B vs A") >= 27
    assert "biological replicates" not in log
    assert_same_results(analyse(TOOL, tmp_path, *inputs(study, "study.consensusXML"))[0], rows, 1e-3, apart_from=["Gene"])


def test_the_published_test_warns_once(study, tmp_path):
    rows, log = analyse(TOOL, tmp_path, *inputs(study), "-method", "published")
    assert log.count("biological replicates") == 1
    assert rows[0]["method"] == "MS-EmpiRe" and number(rows[0]["raw_pvalue"]) < 1e-6


@pytest.mark.parametrize("replicates", [4, 15])
def test_threads_leave_the_bytes_alone(tmp_path, replicates):
    simulate(tmp_path, replicates=replicates, files="peptides.tsv")
    for threads in (1, 3):
        run(TOOL, *inputs(tmp_path), "-threads", threads, "-out_csv", tmp_path / f"{threads}.csv")
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "3.csv").read_bytes()


def test_a_shift_moves_every_fold_change(study, tmp_path):
    def typical(shift):
        rows, _ = analyse(TOOL, tmp_path, *inputs(study), "-contrasts", "B vs A", "-shift", shift)
        return statistics.median(float(row["log2FC"]) for row in rows if row["log2FC"])

    assert typical(-0.5) - typical(1) == pytest.approx(1.5, abs=0.03)


@pytest.mark.parametrize(
    "arguments, advice",
    [
        (["-blocks", "batch"], "Use PrecisionQuant"),
        (["-contrasts", "mix = (B + C)/2 - A"], "Use PrecisionQuant"),
        (["-shift", "1"], "Name one with -contrasts"),
        (["-shift", "half"], "no number"),
        (["-min_values", "1"], "at least 2"),
    ],
)
def test_refused_options(study, tmp_path, arguments, advice):
    assert advice in run(TOOL, *inputs(study), *arguments, "-out_csv", tmp_path / "out.csv", expect=6)
    assert not (tmp_path / "out.csv").exists()


def test_takes_one_plex_and_no_more(tmp_path):
    rows, _ = analyse(TOOL, tmp_path, *inputs(simulate(tmp_path, plexes=1, change=2, files="study.consensusXML"), "study.consensusXML"))
    assert len(calls(rows)) >= 25
    simulate(tmp_path, plexes=2, files="study.consensusXML")
    assert "TMTMixedModel" in run(TOOL, *inputs(tmp_path, "study.consensusXML"), "-out_csv", tmp_path / "out.csv", expect=11)
