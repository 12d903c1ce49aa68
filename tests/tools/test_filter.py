"""The filter on the number of values, and proteins that vanish along a slope."""

import pytest
from harness import analyse, run, warnings
from questions import blank, groups, in_plexes, inputs, labelled, make_rows
from studies import TOOLS, tools_with

# The values that a protein has in the five samples of ctrl and the ten of drug.
COUNTS = {"P001": (5, 0), "P002": (5, 2), "P003": (3, 7), "P004": (4, 6), "P005": (2, 2), "P006": (4, 7)}


def study(folder):
    design = groups(10)[5:]
    rows = make_rows(design, lambda row: 0, peptides=3)
    for protein, (ctrl, drug) in COUNTS.items():
        blank(rows, {protein}, [row["sample"] for row in design[ctrl:5] + design[5 + drug :]])
    return rows, design


def kept_by(tool, options, folder):
    rows, design = study(folder)
    tmt = ["-impute", "false", "-min_channels", 1] * (tool == "TMTMixedModel")
    results, log = analyse(tool, folder, *inputs(folder, rows, in_plexes(design, 15) if tmt else design), *options.split(), *tmt)
    assert not [line for line in warnings(log) if "-min_" in line]
    return {row["Protein"] for row in results if row["pvalue"] and row["Protein"] in COUNTS}


@pytest.mark.parametrize("tool", TOOLS)
def test_a_share_is_of_each_conditions_own_samples(tool, tmp_path):
    assert kept_by(tool, "-min_share 0.7", tmp_path) == {"P006"}
    assert kept_by(tool, "-min_share 0.6 -min_values 4", tmp_path) == {"P004", "P006"}


@pytest.mark.parametrize("tool", tools_with("A single value in a condition, and `-min_values_in any`"))
def test_one_condition_can_be_enough(tool, tmp_path):
    vanished = {"P001"} if tool == "PrecisionQuant" else set()
    assert kept_by(tool, "-min_share 1 -min_values_in any", tmp_path) == {"P002"} | vanished
    assert kept_by(tool, "-min_values 7 -min_values_in any", tmp_path) == {"P003", "P006"}


@pytest.mark.parametrize("tool", tools_with("`-overall`"))
def test_the_overall_test_takes_a_protein_that_passes_for_no_other_contrast(tool, tmp_path):
    design = groups(4, "ABC")
    rows = blank(make_rows(design, lambda row: 0, peptides=3), {"P001"}, ["A_0", "B_0"])
    options = ["-contrasts", "B vs A", "-overall", "-min_values", 4, "-min_values_in", "any"]
    results = [row for row in analyse(tool, tmp_path, *inputs(tmp_path, rows, design), *options)[0] if row["Protein"] == "P001"]
    assert [bool(row["pvalue"]) for row in results] == [False, True]


def test_the_filter_is_stated_and_any_alone_warns(tmp_path):
    arguments = [*inputs(tmp_path, *study(tmp_path)), "-min_values_in", "any"]
    analyse("PrecisionQuant", tmp_path, *arguments, "-min_share", 0.7, "-out_report", tmp_path / "r.html")
    assert "needed values in 70 % of the samples of at least one condition" in (tmp_path / "r.html").read_text()
    assert any("-min_values_in any has no effect" in line for line in warnings(analyse("PrecisionQuant", tmp_path, *arguments)[1]))
    assert "-min_share is 70" in run("PrecisionQuant", *arguments, "-min_share", 70, expect=6)


@pytest.mark.parametrize("tool", tools_with("Label-free", "`-slopes`"))
def test_a_protein_that_vanishes_along_a_slope_is_flagged(tool, tmp_path):
    design = [{"sample": f"d{step}_{i}", "dose": 10**step} for step in range(6) for i in range(3)]
    names = [row["sample"] for row in design]
    rows = make_rows(design, lambda row: 0, peptides=3)
    for protein, gaps in {"P001": names[15:], "P002": names[6:], "P003": names[:9], "P004": names[::3], "P005": names[6:12]}.items():
        blank(rows, {protein}, gaps)
    results, log = analyse(tool, tmp_path, *inputs(tmp_path, rows, design), "-slopes", "dose")
    flags = {row["Protein"]: flag for row in labelled(results, "dose") for flag in row["flags"].split(";") if flag.endswith("AlongSlope")}
    assert flags == {"P001": "vanishesAlongSlope", "P002": "vanishesAlongSlope", "P003": "appearsAlongSlope"}
    assert "3 of the 5 proteins with missing values" in log
