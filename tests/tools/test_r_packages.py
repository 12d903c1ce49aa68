"""The tools give what the R packages gave on two small simulated studies; see tests/reference/packages/README.md."""

import math
import statistics

import pytest
from harness import ROOT, analyse, number, read_rows

FOLDER = ROOT / "tests/reference/packages"
LABEL_FREE = ["-in", FOLDER / "peptides.tsv", "-design", FOLDER / "design.tsv"]
LEAST_EXACT_P = 1e-8  # msEmpiRe and pepa.test give 1 less a probability, which loses the digits of a smaller p-value


def join(stored, tool, folder, *arguments):
    """Our row and the package's, for each protein. Both must have tested the same ones."""
    ours = {row["Protein"]: row for row in analyse(tool, folder, *arguments)[0] if row["pvalue"]}
    theirs = {row["protein"]: row for row in read_rows(FOLDER / stored)}
    assert ours.keys() == theirs.keys() and len(ours) >= 25
    return [(ours[protein], theirs[protein]) for protein in ours]


def errors(pairs, column):
    return [abs(number(ours[column]) - number(theirs[column])) for ours, theirs in pairs]


def log_errors(pairs, column, stored_column=None, least=0):
    """Of ln p, relative to at least 1. Stored p-values below `least` count as `least`, and ours likewise."""
    logs = [[math.log(max(least, number(cell))) for cell in (ours[column], theirs[stored_column or column])] for ours, theirs in pairs]
    return [abs(ours - theirs) / max(1, -theirs) for ours, theirs in logs]


def assert_within(differences, tolerance):
    assert all(difference <= tolerance for difference in differences), sorted(differences)[-3:]  # unlike max(), this sees a NaN


@pytest.mark.parametrize("method, stored", [("deqms", "DEqMS.tsv"), ("limma", "limma.tsv")])
def test_deqms_and_limma(method, stored, tmp_path):
    options = ["-grouping", "listed", "-summary", "sweep", "-normalization", "median", "-min_values", 2, "-method", method]
    pairs = join(stored, "ProteinDEqMS", tmp_path, *LABEL_FREE, *options)
    assert_within(errors(pairs, "log2FC") + log_errors(pairs, "pvalue"), 1e-8)


@pytest.mark.parametrize("options, stored", [([], "MSstatsTMT.tsv"), (["-moderated"], "MSstatsTMT-moderated.tsv")])
def test_msstatstmt(options, stored, tmp_path):
    pairs = join(stored, "TMTMixedModel", tmp_path, "-in", FOLDER / "msstats.csv", "-normalization", "classic", *options)
    assert_within(errors(pairs, "log2FC"), 1e-6)
    assert_within(log_errors(pairs, "pvalue"), 1e-4)  # lme4 stops its search early


def test_msempire(tmp_path):
    pairs = join("msEmpiRe.tsv", "EmpiReQuant", tmp_path, *LABEL_FREE, "-grouping", "listed", "-method", "published")
    assert_within(errors(pairs, "log2FC"), 1e-3)
    assert sum(error > 1e-8 for error in errors(pairs, "log2FC")) <= 0.05 * len(pairs)
    assert_within(log_errors(pairs, "raw_pvalue", least=LEAST_EXACT_P), 3e-3)
    # The package's final p-value rests on random draws.
    between_seeds = log_errors([(theirs, theirs) for _, theirs in pairs], "pvalue_seed2", "pvalue", LEAST_EXACT_P)
    against_ours = log_errors(pairs, "pvalue", least=LEAST_EXACT_P)
    assert statistics.median(against_ours) <= statistics.median(between_seeds)
    assert_within(against_ours, 0.1)


@pytest.mark.parametrize("method", ["ml", "map_rw"])
def test_pepa(method, tmp_path):
    pairs = join("pepa.tsv", "PeptideSharedLRT", tmp_path, *LABEL_FREE, "-method", method, "-complete_only", "-normalization", "none")
    assert_within(errors(pairs, "ml_statistic") + errors(pairs, "map_statistic"), 1e-7)
    assert_within(log_errors(pairs, "pvalue", f"{method}_pvalue", LEAST_EXACT_P), 1e-8)
