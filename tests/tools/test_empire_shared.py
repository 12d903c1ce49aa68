"""EmpiReQuant on real studies."""

import pytest
from harness import DATA, analyse, needs_shared, score
from null_splits import null_p_values, share_below

pytestmark = needs_shared


@pytest.mark.parametrize("method, true, false", [("published", 394, 38), ("calibrated", 398, 13)])
def test_spike_in(tmp_path, method, true, false):
    study = DATA / "oconnell-c1c2"
    inputs = ["-in", study / "peptides.tsv.gz", "-design", study / "samples.tsv"]
    analyse("EmpiReQuant", tmp_path, *inputs, "-method", method, "-normalization", "classic")
    figures = score(tmp_path / "result.csv", study / "truth.tsv")
    assert (figures["true_5"], figures["false_5"]) == pytest.approx((true, false), abs=4)  # the R package's seeds differ as much


@pytest.mark.parametrize("first, second, splits", [(4, 4, 10), (10, 10, 6), (3, 10, 8), (40, 40, 4)])
def test_null_splits_of_patients(tmp_path, first, second, splits):
    assert share_below(null_p_values("EmpiReQuant", tmp_path, first, second, splits), 0.01) <= 0.015


def test_the_published_test_fails_on_patients(tmp_path):
    assert share_below(null_p_values("EmpiReQuant", tmp_path, 4, 4, 2, "-method", "published"), 0.01) > 0.04
