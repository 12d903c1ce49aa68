"""The stored cases of repeated measures, slopes, thresholds, ratios, pilots and clinical covariates; and planning on a real study."""

import shlex

import pytest
from harness import DATA, SHARED, analyse, calls, needs_shared, read_rows, run
from questions import labelled

pytestmark = needs_shared
PROTEINS = "-in proteins.tsv -design design.tsv"


def analyse_case(folder, case, text):
    arguments = [SHARED / "cases" / case / word if word.endswith(".tsv") else word for word in shlex.split(text)]
    return analyse("ProteinDEqMS", folder, *arguments)[0]


def is_changed(row):
    return row["Protein"].endswith("0")


def score(rows):
    true = sum(map(is_changed, calls(rows)))
    return true, len(calls(rows)) - true


def mean_change(rows):
    changes = [float(row["log2FC"]) for row in rows if is_changed(row)]
    return sum(changes) / len(changes)


def test_repeated_measures(tmp_path):
    contrasts = '-contrasts "group = (D_t0+D_t1+D_t2)/3 - (H_t0+H_t1+H_t2)/3" "response = (D_t1 - D_t0) - (H_t1 - H_t0)"'
    rows = analyse_case(tmp_path, "repeated-measures-label-free", f"{PROTEINS} {contrasts} -method anova -normalization none")
    first = [[float(row[column]) for column in ("log2FC", "DF", "pvalue")] for row in rows if row["Protein"] == "P0000"]
    assert first == [pytest.approx([0.800, 10, 0.0252], rel=3e-3), pytest.approx([0.997, 20, 2.29e-7], rel=3e-3)]
    assert score(labelled(rows, "group")) == (0, 0)
    for more in ("", "-blocks subject"):
        rows = analyse_case(tmp_path, "repeated-measures-label-free", f"{PROTEINS} {contrasts} {more}")
        assert score(labelled(rows, "group"))[1] == 0 and score(labelled(rows, "response"))[0] == 20
    assert score(analyse_case(tmp_path, "repeated-measures-label-free", f"{PROTEINS} -condition group -blocks time"))[1] == 0


@pytest.mark.parametrize(
    "case, text, true, change",
    [
        ("numeric-predictor", f"{PROTEINS} -slopes age", 10, 0.0204),
        ("fold-change-threshold", f"{PROTEINS} -min_log2fc 1", 20, 2),
        ("ratios-against-zero", f"{PROTEINS} -intensities log2 -ratios", 10, 1.07),
        ("clinical-covariates", "-in proteins.tsv -design study.sdrf.tsv -covariates age -blocks sex -drop_incomplete", 10, 1),
    ],
)
def test_the_planted_changes_are_found(tmp_path, case, text, true, change):
    for more in ("", "-method limma -normalization none"):
        rows = analyse_case(tmp_path, case, f"{text} {more}")
        assert score(rows)[0] == true and score(rows)[1] <= 2 and mean_change(rows) == pytest.approx(change, rel=0.1)


def test_a_pilot(tmp_path):
    rows = analyse_case(tmp_path, "fold-changes-without-replicates", "-in peptides.tsv -design design.tsv -method none")
    assert mean_change(rows) == pytest.approx(1, abs=0.2) and {(row["pvalue"], row["issue"]) for row in rows} == {
        ("", "SingleMeasurePerCondition")
    }


def test_planning_from_mixtures_that_hold_both_conditions(tmp_path):
    study = DATA / "cptac-whim-tmt"
    run("TMTMixedModel", "-in", study / "peptides.tsv.gz", "-design", study / "samples.tsv", "-out_sample_size", tmp_path / "plan.csv")
    powers = [float(row["power"]) for row in read_rows(tmp_path / "plan.csv") if row["computed"] == "power"]
    assert max(powers) == 0.99
