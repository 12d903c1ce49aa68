"""-hidden_factors takes out what many proteins have in common and no design lists."""

import re

import pytest
from harness import analyse, assert_same_results, read_rows, run, warnings, write_rows
from questions import in_plexes, planted_change, score
from scatter import drifting, null_percent, with_factors

AUTO = ["-hidden_factors", "auto"]


@pytest.mark.parametrize("tool", ["PrecisionQuant", "ProteinDEqMS", "PeptideSharedLRT", "TMTMixedModel"])
def test_the_planted_factors_are_found_and_bring_power(tmp_path, tool):
    study = with_factors(tmp_path, 16, 3, peptides=2)
    if tool == "TMTMixedModel":
        write_rows(study[3], in_plexes(read_rows(study[3]), 32))
    rows, log = analyse(tool, tmp_path, *study, *AUTO)
    assert re.search(r"Hidden factors: [34],", log) and "hidden1 + hidden2 + hidden3" in log
    assert null_percent(rows) < 2 and score(rows)[0] > 30 + 2 * score(analyse(tool, tmp_path, *study)[0])[0]
    assert planted_change(rows) == pytest.approx(0.3, abs=0.04)


def test_a_factor_that_differs_between_the_conditions_makes_no_false_calls(tmp_path):
    study = with_factors(tmp_path, 15, 2, imbalance=2, change=0.6)
    assert null_percent(analyse("ProteinDEqMS", tmp_path, *study)[0]) > 10
    rows, log = analyse("ProteinDEqMS", tmp_path, *study, *AUTO)
    assert null_percent(rows) < 2 and score(rows)[0] > 70
    assert max(abs(float(mean)) for mean in re.findall(r"Its mean, in standard deviations: normal (\S+),", log)) > 0.5


def test_noise_has_no_factors(tmp_path):
    study = with_factors(tmp_path, 15, 0)
    rows, log = analyse("PrecisionQuant", tmp_path, *study, *AUTO)
    assert "none stands out" in log and rows == analyse("PrecisionQuant", tmp_path, *study)[0]


def test_a_small_study_declines_or_warns(tmp_path):
    study = with_factors(tmp_path, 6, 2)
    rows, log = analyse("ProteinDEqMS", tmp_path, *study, *AUTO)
    assert "Hidden factors: none, since the study has 10 degrees" in log and rows == analyse("ProteinDEqMS", tmp_path, *study)[0]
    assert "may be too small" in warnings(analyse("ProteinDEqMS", tmp_path, *study, "-hidden_factors", 2)[1])[0]
    assert "at most 5" in run("ProteinDEqMS", *study, "-hidden_factors", 6, "-out_csv", tmp_path / "x.csv", expect=6)


def test_the_visits_of_a_few_subjects_are_no_cohort(tmp_path):
    study = [*drifting(tmp_path, 0, proteins=200), "-condition", "group", "time", "-subjects", "random"]
    assert "Hidden factors: none, since the study has 10 degrees" in analyse("ProteinDEqMS", tmp_path, *study, *AUTO)[1]


def test_wrong_uses_are_refused(tmp_path):
    study = [*with_factors(tmp_path, 10, 1, peptides=2, proteins=50), "-out_csv", tmp_path / "x.csv"]
    for text in "many", "1.5":
        assert "whole number" in run("PrecisionQuant", *study, "-hidden_factors", text, expect=6)
    assert "Use PrecisionQuant" in run("EmpiReQuant", *study, *AUTO, expect=6)
    assert "it takes 100 proteins" in run("PrecisionQuant", *study, "-hidden_factors", 1, expect=11)


def test_order_threads_chains_and_splits(tmp_path):
    study = with_factors(tmp_path, 12, 2, proteins=500)
    rows, log = analyse("ProteinDEqMS", tmp_path, *study, *AUTO, "-null_splits", 10, "-out", tmp_path / "first.mzTab")
    assert "The error rate holds" in log and analyse("ProteinDEqMS", tmp_path, *study, *AUTO, "-threads", 3)[0] == rows
    assert "hidden_factors" in (tmp_path / "first.mzTab").read_text()
    assert score(analyse("PrecisionQuant", tmp_path, "-in", tmp_path / "first.mzTab", *AUTO)[0])[0] >= 0.8 * score(rows)[0]
    write_rows(study[3], read_rows(study[3])[::-1])
    assert_same_results(analyse("ProteinDEqMS", tmp_path, *study, *AUTO, "-control", "normal")[0], rows, tolerance=1e-5)
