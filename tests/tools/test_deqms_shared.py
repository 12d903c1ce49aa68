"""ProteinDEqMS on real studies, against the paper and R."""

from collections import Counter

from harness import DATA, analyse, calls, needs_shared, number, read_rows, readers, score, shared_tool

pytestmark = needs_shared


def test_the_papers_calls_on_pxd000279(tmp_path):
    study = DATA / "deqms-pxd000279"
    inputs = ["-in", study / "proteins.tsv.gz", "-design", study / "samples.tsv"]
    rows, _ = analyse("ProteinDEqMS", tmp_path, *inputs, "-normalization", "none", "-min_values", 2)
    is_ecoli = {row["protein"]: row["changed"] == "1" for row in read_rows(study / "truth.tsv")}
    assert Counter(is_ecoli[row["Protein"]] for row in calls(rows, 0.01) if number(row["log2FC"]) > 0) == {True: 1237, False: 11}


def test_the_main_job_on_oconnell(tmp_path):
    study = DATA / "oconnell-c1c2"
    shared_tool(
        "table_to_consensus.py",
        "lfq",
        study / "peptides.tsv.gz",
        study / "samples.tsv",
        tmp_path / "study.consensusXML",
        tmp_path / "design.tsv",
    )
    rows, _ = analyse(
        "ProteinDEqMS",
        tmp_path,
        "-in",
        tmp_path / "study.consensusXML",
        "-design",
        tmp_path / "design.tsv",
        "-out",
        tmp_path / "result.mzTab",
    )
    figures = score(tmp_path / "result.csv", study / "truth.tsv")
    assert (figures["true_5"], figures["false_5"]) == (452, 51)
    for reader in readers():
        assert analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "result.mzTab", "-reader", reader)[0] == rows
