"""PeptideSharedLRT on real studies."""

import math

import pytest
from harness import DATA, SHARED, analyse, calls, needs_shared, read_rows
from null_splits import null_p_values, share_below

pytestmark = needs_shared


def analyse_study(name, folder, *arguments):
    study = DATA / name
    return analyse("PeptideSharedLRT", folder, "-in", study / "peptides.tsv.gz", "-design", study / "samples.tsv", *arguments)[0]


def test_the_tool_gives_the_p_values_of_the_package(tmp_path):
    rows = analyse_study("ups-r25", tmp_path, "-method", "map_rw", "-complete_only", "-normalization", "median")
    stored = read_rows(SHARED / "reference/pepa/ups-r25/proteins.tsv.gz")
    ours = {row["Protein"]: math.log(float(row["pvalue"])) for row in rows if row["pvalue"]}
    assert ours == pytest.approx({row["protein"]: math.log(float(row["map_p"])) for row in stored}, abs=1e-4)


def test_finds_every_spiked_protein_among_shared_peptides(tmp_path):
    rows = analyse_study("ups-r25-shared200", tmp_path, "-normalization", "median")
    called = {protein for row in calls(rows) for protein in row["Protein"].split(";")}  # one unit holds a changed and an unchanged one
    changed = {row["protein"] for row in read_rows(DATA / "ups-r25-shared200/truth.tsv") if row["changed"] == "1"}
    assert (len(called & changed), len(called - changed)) == (48, 10)


@pytest.mark.parametrize("first, second, splits", [(3, 3, 10), (10, 10, 6), (40, 40, 4)])
def test_null_splits_of_patients(tmp_path, first, second, splits):
    assert share_below(null_p_values("PeptideSharedLRT", tmp_path, first, second, splits), 0.01) <= 0.015
