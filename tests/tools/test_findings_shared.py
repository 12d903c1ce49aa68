"""From real studies and cases to their findings: pathways, the usual filter, slopes by group and a dose series."""

import openpyxl
import pytest
from harness import DATA, SHARED, analyse, calls, needs_shared, read_rows, run, warnings
from questions import labelled

pytestmark = needs_shared
KIDNEY = DATA / "studies/kidney-tmt"
PAIRED = ["-in", KIDNEY / "abundance_gene_MD.tsv.gz", "-design", KIDNEY / "design.tsv", "-control", "Normal", "-blocks", "patient"]
HALLMARKS = ["-in_sets", DATA / "gene-sets/hallmark.gmt"]


def case(name, table, folder, *options):
    return analyse(
        "PrecisionQuant", folder, "-in", SHARED / "cases" / name / table, "-design", SHARED / "cases" / name / "design.tsv", *options
    )


def is_planted(row, every=10):
    return int(row["Protein"][1:]) % every == 0


def test_one_command_takes_the_kidney_study_to_its_workbook(tmp_path):
    log = run("PrecisionQuant", *PAIRED, *HALLMARKS, "-out_xlsx", tmp_path / "kidney.xlsx")
    assert "HALLMARK_OXIDATIVE_PHOSPHORYLATION (down)" in log and not warnings(log)
    sets = {row[0]: row[6] for row in openpyxl.load_workbook(tmp_path / "kidney.xlsx", read_only=True)["Sets"].values}
    assert (sets["HALLMARK_OXIDATIVE_PHOSPHORYLATION"], sets["HALLMARK_HYPOXIA"]) == ("down", "up")


def test_on_complete_proteins_the_test_is_the_prototypes(tmp_path):
    run("ProteinDEqMS", *PAIRED, *HALLMARKS, "-normalization", "none", "-min_share", 1, "-out_sets", tmp_path / "sets.csv")
    rows = read_rows(tmp_path / "sets.csv")
    assert len(calls(rows)) == 22 and [f"{float(row['pvalue']):.0e}" for row in rows[:2]] == ["8e-09", "7e-08"]


def test_values_in_one_condition(tmp_path):
    rows, _ = case("values-in-one-condition", "proteins.tsv", tmp_path, "-min_values", 3, "-min_values_in", "any")
    assert sum(bool(row["pvalue"]) for row in rows) == 690
    assert sum(is_planted(row, 20) for row in calls(rows)) >= 16 and sum(not is_planted(row) for row in calls(rows)) <= 3


def test_slope_by_group(tmp_path):
    rows, log = case("slope-by-group", "peptides.tsv", tmp_path, "-slopes", "age", "-slopes_by_condition")
    called = calls(labelled(rows, "age: ill vs healthy"))
    assert len(called) == 19 and all(map(is_planted, called)) and not warnings(log)
    assert sum(float(row["log2FC"]) for row in called) / 19 == pytest.approx(0.04, rel=0.1)


def test_dose_series(tmp_path):
    rows, log = case("dose-series", "peptides.tsv", tmp_path, "-slopes", "rank")
    assert len(calls(rows)) == 15 and all(map(is_planted, calls(rows))) and not warnings(log)
