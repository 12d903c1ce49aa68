"""-out_report on real studies."""

import pytest
from harness import DATA, analyse, calls, needs_shared, read_rows, write_rows

pytestmark = needs_shared


@pytest.mark.parametrize(
    "tool, study, swapped",
    [("ProteinDEqMS", "ionstar-ecoli", ("a1", "e4")), ("TMTMixedModel", "cptac-whim-tmt", ("W2_BI_TR1", "W16_PNNL_TR5"))],
)
def test_a_swap_is_found_and_nothing_else(tool, study, swapped, page, tmp_path):
    design = read_rows(DATA / study / "samples.tsv")
    a, b = (row for row in design if row["sample"] in swapped)
    a["condition"], b["condition"] = b["condition"], a["condition"]
    inputs = "-in", DATA / study / "peptides.tsv.gz", "-design", write_rows(tmp_path / "design.tsv", design)
    rows, _ = analyse(tool, tmp_path, *inputs, "-out_report", tmp_path / "report.html")
    page.open(tmp_path / "report.html")
    assert {finding.split(" is labelled ")[0] for finding in page.texts("#findings li")} == set(swapped)
    assert f": {len(calls([row for row in rows if row['Label'] == rows[0]['Label']])):,} of" in page.text("#headline")
