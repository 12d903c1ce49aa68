"""The stored cases whose designs were misread or refused. Each fault also has a test on generated data."""

import pytest
from harness import SHARED, analyse, assert_same_results, calls, needs_shared, run

pytestmark = needs_shared
TOOL = "ProteinDEqMS"


def arguments(case, table, design):
    return ["-in", SHARED / "cases" / case / table, "-design", SHARED / "cases" / case / design]


def test_fragpipes_repeats_are_one_subject(tmp_path):
    case = "fragpipe-annotation-repeats", "report.pg_matrix.tsv"
    rows, _ = analyse(TOOL, tmp_path, *arguments(*case, "experiment_annotation.tsv"))
    assert calls(rows) == []
    assert_same_results(rows, analyse(TOOL, tmp_path, *arguments(*case, "right.tsv"))[0])


@pytest.mark.parametrize(
    "case, table, design, said",
    [
        ("fragpipe-dia-uncalibrated", "report.pg_matrix.tsv", "experiment_annotation.tsv", "12 samples in 2 conditions"),
        ("sdrf-fractions-as-sources", "msstats.csv", "study.sdrf.tsv", "no sample has more than one"),
        ("sdrf-pooled-reference", "msstats.csv", "study.sdrf.tsv", "normal (8), cancer (8); 2 references; 2 empty"),
        ("design-error-cells", "proteins.tsv", "unknown.tsv", "the column 'subject' has no value ('unknown')"),
    ],
)
def test_the_log_says(case, table, design, said, tmp_path):
    assert said in analyse(TOOL, tmp_path, *arguments(case, table, design))[1]


def test_labels_with_accessions_name_their_channels(tmp_path):
    rows, _ = analyse(TOOL, tmp_path, *arguments("sdrf-label-with-accession", "msstats.csv", "study.sdrf.tsv"))
    assert {row["Protein"] for row in calls(rows)} == {f"P0000{number}" for number in range(1, 6)}


def test_anonymized_individuals_stay_apart():
    log = run("DiffQuantDesign", *arguments("sdrf-anonymized-individual", "proteins.tsv", "study.sdrf.tsv"))
    assert log.count("samples 4, subjects 4") == 2


def test_error_cells_are_refused_and_no_break_spaces_lose_no_pair(tmp_path):
    assert "'#REF!'" in run("DiffQuantDesign", *arguments("design-error-cells", "proteins.tsv", "ref.xlsx"), expect=11)
    rows, _ = analyse(TOOL, tmp_path, *arguments("design-error-cells", "proteins.tsv", "pairs.tsv"), "-blocks", "subject")
    plain = tmp_path / "plain.tsv"
    plain.write_text((SHARED / "cases/design-error-cells/pairs.tsv").read_text().replace("\u00a0", " "))
    assert rows == analyse(TOOL, tmp_path, *arguments("design-error-cells", "proteins.tsv", plain), "-blocks", "subject")[0]


def test_samples_without_a_diagnosis_are_left_out(tmp_path):
    inputs = [*arguments("drop-incomplete-condition", "proteins.tsv", "design.tsv"), "-condition", "diagnosis", "-covariates", "age"]
    assert "for 's3', 's8'" in run("DiffQuantDesign", *inputs, expect=11)
    rows, _ = analyse(TOOL, tmp_path, *inputs, "-drop_incomplete")
    assert rows == analyse(TOOL, tmp_path, *inputs, "-drop_samples", "s3", "s8", "-drop_incomplete")[0]
