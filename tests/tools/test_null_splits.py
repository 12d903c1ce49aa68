"""-null_splits tells a test that holds its error rate from one that does not, and changes no result."""

import re

import pytest
from harness import DATA, analyse, needs_shared, run, warnings
from questions import groups, in_plexes, plant, visits
from studies import TOOLS, Study

SPLITS = ["-null_splits", 20]
PUBLISHED = [("EmpiReQuant", "published"), ("PeptideSharedLRT", "ml"), ("PeptideSharedLRT", "map_rw")]


def verdict(log):
    return re.search(r"The error rate (holds|does not hold)|The splits (are too few|show no fault)", log)[0]


def percent(log):
    return float(re.search(r"([\d.]+) % of the p-values were below", log)[1])


@pytest.mark.parametrize("tool", TOOLS)
def test_the_defaults_hold_although_many_proteins_change(tmp_path, tool):
    study = Study(tool, tmp_path, proteins=400, replicates=8, changed=0.3, change=2)
    rows, log = study.analyse(*SPLITS)
    assert verdict(log) == "The error rate holds" and 0.5 < percent(log) < 1.6 and not warnings(log)
    assert log.count("Read ") == 1 and rows == study.analyse()[0]
    assert percent(study.analyse(*SPLITS, "-threads", 2)[1]) == percent(log)


@pytest.mark.parametrize("tool, method", PUBLISHED)
def test_tests_that_ignore_biology_fail(tmp_path, tool, method):
    _, log = Study(tool, tmp_path, replicates=6, biological_sd=0.4).analyse("-null_splits", 5, "-method", method)
    assert verdict(warnings(log)[-1]) == "The error rate does not hold"


@pytest.mark.parametrize(
    "options",
    [
        "-condition group -blocks day",
        "-condition day -blocks subject",
        "-condition day -slopes day",
        "-condition group -slopes age day -min_log2fc 0.1",
        "-overall -control healthy.0",
    ],
)
@pytest.mark.parametrize("isobaric", [False, True])
def test_subjects_and_plexes_are_respected(tmp_path, options, isobaric):
    design = in_plexes(sorted(visits(), key=lambda row: row["subject"][-1]), 12) if isobaric else visits()
    arguments = plant(tmp_path, design, lambda row: row["day"] / 10 + (row["group"] == "ill"), proteins=500, subject_sd=0.8)
    _, log = analyse("ProteinDEqMS", tmp_path, *arguments, *options.split(), *SPLITS)
    lacks_group = any("which the model does not use" in each for each in warnings(log)) and options == "-condition day -slopes day"
    assert verdict(log) == ("The splits show no fault" if lacks_group else "The error rate holds") and percent(log) > 0.5
    assert ("without the threshold" in log) == ("min_log2fc" in options)


def test_ratios_and_technical_repeats_can_be_split(tmp_path):
    _, log = analyse(
        "ProteinDEqMS", tmp_path, *plant(tmp_path, groups(8, ["drug"]), lambda row: 2, base=0, proteins=500), "-ratios", *SPLITS
    )
    assert verdict(log) == "The error rate holds"
    repeats = [{**row, "subject": row["condition"]} for row in groups(4)]
    _, log = analyse("ProteinDEqMS", tmp_path, *plant(tmp_path, repeats, lambda row: 0, proteins=500), *SPLITS)
    assert "18 distinct ones were found, of the 20 asked for" in log and 0.5 < percent(log) < 1.6
    assert verdict(log) == "The splits show no fault"  # but they cannot see the biological variation that the study lacks


def test_one_split_proves_nothing_and_small_designs_say_so(tmp_path):
    arguments = plant(tmp_path, groups(3), lambda row: 0, peptides=3)
    assert verdict(analyse("ProteinDEqMS", tmp_path, *arguments, "-null_splits", 1)[1]) == "The splits are too few"
    assert "The design allows no null split" in warnings(analyse("EmpiReQuant", tmp_path, *arguments, *SPLITS)[1])[0]
    for tool, option in (("ProteinDEqMS", "-method none"), ("EmpiReQuant", "-shift 1")):
        assert "no meaning" in run(tool, *arguments, *SPLITS, *option.split(), "-out_csv", tmp_path / "r.csv", expect=6)
    _, log = analyse("EmpiReQuant", tmp_path, *plant(tmp_path, groups(4), lambda row: 0, peptides=3), *SPLITS, "-min_values", 3)
    assert "No null split could be analysed" in warnings(log)[0] and "-min_values" in warnings(log)[0]


@needs_shared
@pytest.mark.parametrize(
    "tool, method", [*PUBLISHED, ("EmpiReQuant", "calibrated"), ("PeptideSharedLRT", "joint"), ("ProteinDEqMS", "deqms")]
)
def test_patients_tell_the_published_tests_from_the_defaults(tmp_path, tool, method):
    study = DATA / "covid-plasma"
    _, log = analyse(
        tool, tmp_path, "-in", study / "peptides.tsv.gz", "-design", study / "samples.tsv", "-method", method, "-null_splits", 10
    )
    # EmpiReQuant splits one condition at a time, which cannot show whether 26 and 103 patients scatter alike.
    sound = "The splits show no fault" if tool == "EmpiReQuant" else "The error rate holds"
    assert verdict(log) == ("The error rate does not hold" if (tool, method) in PUBLISHED else sound)
