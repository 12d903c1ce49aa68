"""The ranked list for GSEA and fgsea."""

import statistics
import subprocess

import pytest
from harness import analyse, needs_r, run, warnings
from questions import groups, inputs, make_rows
from studies import TOOLS, Study


def read_ranks(path):
    return {name: float(score) for name, score in (line.split("\t") for line in path.read_text().splitlines())}


@pytest.mark.parametrize("tool", TOOLS)
def test_the_score_is_the_signed_normal_quantile_from_up_to_down(tmp_path, tool):
    rows, log = Study(tool, tmp_path, conditions=3).analyse("-out_ranks", tmp_path / "list.rnk", "-ranks_contrast", "C vs A")
    ranks = read_ranks(tmp_path / "list.rnk")
    tested = [row for row in rows if row["Label"] == "C vs A" and row["pvalue"]]
    sizes = {row["Protein"]: -statistics.NormalDist().inv_cdf(float(row["pvalue"]) / 2) for row in tested}
    assert ranks == pytest.approx(
        {row["Protein"]: sizes[row["Protein"]] * (1 if float(row["log2FC"]) > 0 else -1) for row in tested}, abs=1e-6
    )
    assert list(ranks.values()) == sorted(ranks.values(), reverse=True) and not warnings(log)


def named_study(folder):
    values = make_rows(groups(), lambda row: 2 * (row["condition"] == "drug"), proteins=60)
    genes = {"P000": "ALB", "P001": "ALB;AFP", "P002": "=5'-ase #1", "P003": ""}
    for row in values:
        row.update(gene=genes.get(row["protein"], "G" + row["protein"]), protein=f"sp|{row['protein']}|X_HUMAN")
    return [*inputs(folder, values, groups()), "-out_ranks", folder / "list.rnk"]


def test_a_gene_is_listed_once_for_its_row_with_most_features(tmp_path):
    _, log = analyse("ProteinDEqMS", tmp_path, *named_study(tmp_path))
    ranks = read_ranks(tmp_path / "list.rnk")
    assert len(ranks) == 59 and abs(ranks["ALB"]) < 3 < ranks["GP010"] and {"P003", "_=5_-ase__1"} < set(ranks)
    assert "1 rows that repeat a name" in log and "1 of them are accessions" in log


@needs_r("utils")
def test_r_reads_it_with_its_defaults(tmp_path):
    run("ProteinDEqMS", *named_study(tmp_path))
    subprocess.run(
        ["Rscript", "-e", "x <- read.table('list.rnk'); stopifnot(dim(x) == c(59, 2), is.numeric(x$V2))"], cwd=tmp_path, check=True
    )


def test_the_contrast_is_never_chosen_in_silence(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, conditions=3)
    out = ["-out_ranks", tmp_path / "list.rnk"]
    assert "'B vs A', 'C vs A', 'C vs B'" in run("ProteinDEqMS", *study.inputs(), *out, "-overall", "-ranks_contrast", "any", expect=6)
    assert "-method none" in run("ProteinDEqMS", *study.inputs(), *out, "-method", "none", expect=6)
    assert not (tmp_path / "list.rnk").exists()
    assert "one contrast, 'B vs A'" in warnings(study.analyse(*out)[1])[0]
    assert "no effect without -out_ranks" in warnings(study.analyse("-ranks_contrast", "B vs A")[1])[0]
