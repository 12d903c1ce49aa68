"""-out_report on real studies."""

import pytest
from harness import DATA, SHARED, analyse, calls, needs_shared, read_rows, run, write_rows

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


def open_case(page, folder, case, *options):
    inputs = "-in", SHARED / "cases" / case / "proteins.tsv", "-design", SHARED / "cases" / case / "design.tsv"
    run("PrecisionQuant", *inputs, *options, "-out_report", folder / "report.html")
    return page.open(folder / "report.html")


def test_the_proteins_of_a_pull_down_that_no_control_has_are_counted(page, tmp_path):
    open_case(page, tmp_path, "report-one-condition-zero", "-control", "IgG")
    assert [line["Detected on one side only"] for line in page.table("#overview")] == ["96", "97"]
    assert "20 are significant" in page.text("#one-sided-note") and page.text("#one-sided-table .pager").endswith("of 96")
    assert "Features" not in page.texts("th")


def test_a_slope_in_large_units_keeps_its_digits(page, tmp_path):
    open_case(page, tmp_path, "report-slope-rounded", "-slopes", "marker").pick("P00017")
    assert "log2FC -0.000495 per unit" in page.text("#protein-result") and len(page.plotted("abundance", "lines")) == 2
    assert max(abs(point["x"]) for point in page.plotted("volcano")) > 0.7 * float(page.find("#volcano-x-to").get_attribute("placeholder"))
