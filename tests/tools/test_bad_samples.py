"""Failed runs, blanks, copies and dead channels are named in the log, with the option that deals with them."""

import random

import pytest
from harness import assert_same_results, run, warnings
from studies import TOOLS, Study

every_tool = pytest.mark.parametrize("tool", TOOLS)


def weaken(study, sample):
    study.change([sample], lambda value: value / 60)


def thin_out(study, sample):
    for i, row in enumerate(study.peptides):
        row[sample] = row[sample] if i % 8 == 0 else ""


def scramble(study, sample):
    values = [row[sample] for row in study.peptides]
    random.Random(1).shuffle(values)
    for row, value in zip(study.peptides, values):
        row[sample] = value


def copy(study, sample, factor=1.0):
    for row in study.peptides:
        row[sample] = row[study.all_samples()[0]] and float(row[study.all_samples()[0]]) * factor


def copy_rescaled(study, sample):
    copy(study, sample, 1.37)


def copy_mostly(study, sample):
    own = [row[sample] for row in study.peptides]
    copy(study, sample)
    for row, value in list(zip(study.peptides, own))[::11]:
        row[sample] = value


def make_constant(study, sample):
    study.change([sample], lambda value: 1000)


def empty(study, sample):
    study.change([sample], lambda value: 0)


@every_tool
@pytest.mark.parametrize("damage", [weaken, thin_out, scramble, copy, copy_rescaled, copy_mostly, make_constant, empty])
def test_a_bad_sample_is_named_and_can_be_dropped(tool, damage, tmp_path):
    study = Study(tool, tmp_path, proteins=80)
    sample = study.samples("B")[1]
    expected = study.without(sample)
    damage(study, sample)
    log = run(tool, *study.inputs(), "-out_csv", tmp_path / "x.csv", expect=None)
    assert any(f"'{sample}'" in line and "-drop_samples" in line for line in warnings(log)), log
    rows, log = study.analyse("-drop_samples", sample)
    assert_same_results(rows, expected)
    assert warnings(log) == []


def test_a_name_that_drops_nothing_is_refused(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    assert "names 'B9'" in run(study.tool, *study.inputs(), "-drop_samples", "B9", "-out_csv", tmp_path / "x.csv", expect=6)


@pytest.mark.parametrize("tool", ["ProteinDEqMS", "TMTMixedModel", "PeptideSharedLRT"])
@pytest.mark.parametrize("damage", [empty, make_constant])
def test_a_dead_reference_is_as_none(tool, damage, tmp_path):
    study = Study(tool, tmp_path, plexes=3, references=1)
    reference = study.samples("Norm")[0]
    expected = study.without(reference)
    damage(study, reference)
    rows, log = study.analyse()
    assert_same_results(rows, expected, 1e-6)
    assert any(f"'{reference}' has no value" in line for line in warnings(log))


@every_tool
def test_empty_channels_have_no_influence_and_unmarked_ones_are_named(tool, tmp_path):
    study = Study(tool, tmp_path, plexes=1, references=0, conditions=3)
    unused, generator = study.samples("C"), random.Random(2)
    expected = study.without(*unused)
    study.change(unused, lambda value: 2 ** generator.gauss(15, 1))
    assert any(f"'{unused[0]}'" in line and "weaker" in line for line in warnings(study.analyse("-contrasts", "B vs A")[1]))
    for row in study.design:
        row["condition"] = row["condition"].replace("C", "Empty")
    rows, log = study.analyse()
    assert_same_results([row for row in rows if row["pvalue"]], [row for row in expected if row["pvalue"]], 1e-6, apart_from=["flags"])
    assert warnings(log) == []
    if tool == "TMTMixedModel":
        assert "-drop_empty" in warnings(study.analyse("-normalization", "classic")[1])[0]
