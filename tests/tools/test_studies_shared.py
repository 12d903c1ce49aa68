"""Four real studies go to a report from their files, unedited. Each shows a rise that its biology leads one to expect."""

import pytest
from harness import DATA, analyse, needs_shared

pytestmark = needs_shared
STUDIES = DATA / "studies"
CLINICAL = ["-condition", "primary biochemical AD classification", "-drop_incomplete", "-blocks", "collection site"]


@pytest.mark.parametrize(
    "table, design, options, described, risen",
    [
        ("pull-down/proteinGroups.txt.gz", "pull-down/ExpDesign.tsv", ["-contrasts", "Ubi6 vs Ctrl"], "12 samples in 4", "IKBKG"),
        ("kidney-tmt/abundance_gene_MD.tsv.gz", "kidney-tmt/design.tsv", ["-control", "Normal"], "24 channels of 3 plexes", "CA9"),
        ("lens-time-course/proteins.csv.gz", "lens-time-course/design.tsv", ["-contrasts", "P9 vs E15"], "18 channels of 3", "Crygs"),
        ("csf-cohort/Alzheimer.xlsx", None, ["-transposed", *CLINICAL], "197 samples in 2", "P63104"),
    ],
)
def test_a_study_needs_no_edit(table, design, options, described, risen, tmp_path):
    inputs = ["-in", STUDIES / table, *(["-design", STUDIES / design] if design else [])]
    rows, log = analyse("PrecisionQuant", tmp_path, *inputs, *options, "-out_report", tmp_path / "report.html")
    assert described in log and risen in (tmp_path / "report.html").read_text()
    marker = next(row for row in rows if risen in f"{row['Gene']};{row['Protein']}".split(";"))
    assert float(marker["log2FC"]) > 0 and float(marker["adj.pvalue"]) < 0.01
