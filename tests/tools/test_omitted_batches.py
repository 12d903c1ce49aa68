"""Batches that the design lists, or the channels' names show, and the model lacks."""

import random
from collections import defaultdict

import pytest
from harness import warnings
from studies import LABEL_FREE_TOOLS, Study

PLAIN = ["126", *(f"{mass}{variant}" for mass in range(127, 131) for variant in "NC")]
DEUTERATED = ["127D", *(f"{mass}{variant}D" for mass in range(128, 132) for variant in "NC")]


def add_batch(study, members, column="batch"):
    """Each protein differs by its own amount in the samples at these places of the design."""
    draw = random.Random(1)
    factors = defaultdict(lambda: 2 ** draw.gauss(0, 0.6))
    for place, sample in enumerate(study.design):
        if column:
            sample[column] = "late" if place in members else "early"
        for row in study.peptides if place in members else []:
            if row[sample["sample"]]:
                row[sample["sample"]] = repr(float(row[sample["sample"]]) * factors[row["proteins"]])


def named(log):
    return [line for line in log.splitlines() if "which the model does not use" in line]


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
def test_an_uneven_batch_is_named_once_and_no_sample_is_blamed(tool, tmp_path):
    study = Study(tool, tmp_path, replicates=6, proteins=300)
    add_batch(study, {5, 7, 8, 9, 10, 11})
    for row in study.design:
        row["day"] = row["batch"]
    (warning,) = warnings(study.analyse("-out_report", tmp_path / "report.html")[1])
    assert "unevenly spread in 'B vs A'" in warning and "-blocks batch" in warning
    assert "lies closer to the samples of" not in (tmp_path / "report.html").read_text()


def test_without_the_column_the_samples_look_swapped_and_with_the_block_all_is_well(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, replicates=6, proteins=300)
    add_batch(study, {5, 7, 8, 9, 10, 11})
    log = study.analyse("-blocks", "batch")[1]
    assert warnings(log) == named(log) == []
    for row in study.design:
        del row["batch"]
    assert sum("swapped" in line for line in warnings(study.analyse()[1])) == 2


def test_an_even_batch_is_named_without_a_warning_and_hides_no_swap(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, replicates=8, proteins=300, changed=0.3)
    add_batch(study, set(range(0, 16, 2)))
    log = study.analyse()[1]
    assert "-blocks batch" in named(log)[0] and warnings(log) == []
    study.design[0]["condition"], study.design[8]["condition"] = "B", "A"
    assert sum("swapped" in line for line in warnings(study.analyse()[1])) == 2


def test_a_batch_within_one_condition_is_not_offered_as_a_block(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, replicates=6, proteins=300)
    add_batch(study, {0, 1, 2, 6, 7, 8})
    for row in study.design:
        row["batch"] += row["condition"]
    (warning,) = warnings(study.analyse()[1])
    assert "confounded with 'B vs A'" in warning and "-blocks" not in warning


@pytest.mark.parametrize("seed", range(1, 6))
@pytest.mark.parametrize("tool, layout", [("ProteinDEqMS", {"replicates": 8}), ("TMTMixedModel", {"injections": 3, "biological_sd": 0.5})])
def test_columns_that_explain_nothing_are_not_named(tool, layout, seed, tmp_path):
    study = Study(tool, tmp_path, seed=seed, **layout)
    draw = random.Random(seed)
    traits = defaultdict(lambda: {"sex": draw.choice("FM"), "age": draw.randrange(20, 80), "site": draw.choice("xyz")})
    for row in study.design:
        row.update(traits[row["subject"]])
    assert named(study.analyse()[1]) == []


@pytest.mark.parametrize("tool", ["PrecisionQuant", "TMTMixedModel"])
@pytest.mark.parametrize("column, advice", [("set", "Give -blocks set "), (None, "add a column 'reagents'")])
def test_deuterated_reagents_are_known_by_their_names(tool, column, advice, tmp_path):
    study = Study(tool, tmp_path, plexes=1, references=0, replicates=9)
    late = {8, *range(10, 18)}
    add_batch(study, late, column)
    plain, deuterated = iter(PLAIN), iter(DEUTERATED)
    for place, row in enumerate(study.design):
        row["channel"] = next(deuterated if place in late else plain)
    (warning,) = warnings(study.analyse()[1])
    assert "9 of the 18 samples have deuterated reagents" in warning and advice in warning
    if column:
        assert warnings(study.analyse("-blocks", column)[1]) == []
