"""Conditions that scatter differently and visits that drift apart: -variances auto allows for them, and every other test warns."""

import math
import statistics

import pytest
from harness import SHARED, analyse, assert_same_results, calls, needs_shared, number, read_rows, run, warnings, write_rows
from questions import score
from scatter import drifting, noisy_group, null_percent

MODELLING = [("PrecisionQuant", []), ("ProteinDEqMS", ["-variances", "auto"])]
RESPONSE = ["-condition", "group", "time", "-subjects", "random", "-contrasts", "response = (high.t4 - high.t0) - (low.t4 - low.t0)"]
AT_THE_END = ["-condition", "group", "time", "-subjects", "random", "-contrasts", "high.t4 vs low.t4"]
SLOPE = ["-condition", "group", "-slopes", "day", "-contrasts", "high vs low"]
modelling = pytest.mark.parametrize("tool, options", MODELLING)


@modelling
@pytest.mark.parametrize("sizes, factor", [((12, 4), 2.5), ((30, 3), 1.5)])
@pytest.mark.parametrize("peptides", [0, 3])
def test_a_small_noisy_group_keeps_the_error_rate(tmp_path, tool, options, sizes, factor, peptides):
    study = noisy_group(tmp_path, sizes, factor, peptides=peptides)
    rows, log = analyse(tool, tmp_path, *study, *options)
    assert null_percent(rows) < 2 and score(rows)[0] > 85 and not warnings(log)
    assert "'tumour vs normal' is tested with a variance of its own" in log and "the replicates of 'tumour' scatter" in log
    rows, log = analyse(tool, tmp_path, *study, "-variances", "equal")
    assert null_percent(rows) > 3 and "assumes equal variances" in warnings(log)[0] and "-variances auto" in warnings(log)[0]


@modelling
def test_a_small_quiet_group_gains_power(tmp_path, tool, options):
    study = noisy_group(tmp_path, (20, 5), 0.3)
    rows, pooled = (analyse(tool, tmp_path, *study, *each)[0] for each in (options, ["-variances", "equal"]))
    assert null_percent(pooled) < 0.3 < null_percent(rows) < 2


@modelling
@pytest.mark.parametrize("sizes, factor", [((30, 3), 1), ((6, 6), 1), ((6, 6), 2)])
def test_nothing_changes_where_the_pooled_variance_is_right(tmp_path, tool, options, sizes, factor):
    study = noisy_group(tmp_path, sizes, factor)
    rows, log = analyse(tool, tmp_path, *study, *options)
    pooled, pooled_log = analyse(tool, tmp_path, *study, "-variances", "equal")
    assert rows == pooled and "so the tests use one variance, pooled" in log and not warnings(pooled_log)


def test_without_moderation_it_is_nearly_welchs_test(tmp_path):
    study = noisy_group(tmp_path, (12, 4), 2.5)
    ours, welch = (
        {row["Protein"]: row for row in analyse("ProteinDEqMS", tmp_path, *study, "-method", *options)[0]}
        for options in (["anova", "-variances", "auto"], ["welch"])
    )
    assert [number(ours[name]["SE"]) for name in welch] == pytest.approx([number(row["SE"]) for row in welch.values()], rel=1e-8)
    # Ours has the degrees of freedom that the study's ratio of variances gives, and Welch's those of each protein's own.
    expected = (2.5**2 / 4 + 1 / 12) ** 2 / ((2.5**2 / 4) ** 2 / 3 + (1 / 12) ** 2 / 11)
    assert statistics.median(number(row["DF"]) for row in ours.values()) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("tool", ["EmpiReQuant", "PeptideSharedLRT", "TMTMixedModel"])
def test_the_other_tools_warn_or_are_right(tmp_path, tool):
    plex = (lambda i: {"plex": "one", "channel": i + 1}) if tool == "TMTMixedModel" else (lambda i: {})
    rows, log = analyse(tool, tmp_path, *noisy_group(tmp_path, (12, 4), 2.5, plex, peptides=3))
    assert null_percent(rows) < 2 or any("Use PrecisionQuant or ProteinDEqMS with -variances auto" in each for each in warnings(log))
    assert not warnings(analyse(tool, tmp_path, *noisy_group(tmp_path, (12, 4), 1, plex, peptides=3))[1])


@modelling
@pytest.mark.parametrize("question", [RESPONSE, AT_THE_END, SLOPE], ids=["response", "one time", "slope"])
@pytest.mark.parametrize("missed", [0, 6])
def test_subjects_that_wander_keep_the_error_rate(tmp_path, tool, options, question, missed):
    study = [*drifting(tmp_path, 0.25, missed), *question]
    last = lambda rows: [row for row in rows if row["Label"] == rows[-1]["Label"]]  # noqa: E731
    rows, log = analyse(tool, tmp_path, *study, *options)
    assert null_percent(last(rows)) < 2 and not warnings(log)
    rows, log = analyse(tool, tmp_path, *study, "-variances", "equal")
    assert null_percent(last(rows)) > 1.5 and "the subjects drift apart" in warnings(log)[0]


@modelling
def test_steady_subjects_keep_the_random_intercept(tmp_path, tool, options):
    study = [*drifting(tmp_path, 0), *RESPONSE]
    pooled, log = analyse(tool, tmp_path, *study, "-variances", "equal")
    assert analyse(tool, tmp_path, *study, *options)[0] == pooled and not warnings(log)


def test_order_threads_and_direction_do_not_matter(tmp_path):
    study = noisy_group(tmp_path, (12, 4), 2.5, peptides=3, proteins=300)
    rows, _ = analyse("PrecisionQuant", tmp_path, *study, "-out_report", tmp_path / "report.html")
    assert "sandwich estimator" in (tmp_path / "report.html").read_text()
    assert analyse("PrecisionQuant", tmp_path, *study, "-threads", 3)[0] == rows
    turned = {row["Protein"]: row for row in analyse("PrecisionQuant", tmp_path, *study, "-control", "tumour")[0]}
    assert all(
        math.isclose(math.log(number(row["pvalue"])), math.log(number(turned[row["Protein"]]["pvalue"])), abs_tol=1e-6) for row in rows
    )
    write_rows(study[3], read_rows(study[3])[::-1])
    assert_same_results(analyse("PrecisionQuant", tmp_path, *study, "-control", "normal")[0], rows, tolerance=1e-5)


def test_the_overall_test_says_that_it_pools(tmp_path):
    _, log = analyse("PrecisionQuant", tmp_path, *noisy_group(tmp_path, (12, 4), 2.5), "-overall")
    assert "-overall assumes that all samples scatter alike" in warnings(log)[0]


def test_tests_without_a_model_refuse_it(tmp_path):
    study = [*noisy_group(tmp_path, (4, 4), 1, peptides=2, proteins=50), "-out_csv", tmp_path / "x.csv", "-variances", "auto"]
    for tool, options in ("ProteinDEqMS", ["-method", "welch"]), ("EmpiReQuant", []):
        assert "PrecisionQuant" in run(tool, *study, *options, expect=6)


@pytest.mark.parametrize(
    "make, question", [(lambda folder: noisy_group(folder, (30, 4), 2), []), (lambda folder: drifting(folder, 0.25), SLOPE)]
)
def test_null_splits_see_the_fault_and_its_cure(tmp_path, make, question):
    study = [*make(tmp_path), *question, "-null_splits", 20]
    assert "The error rate does not hold" in analyse("ProteinDEqMS", tmp_path, *study)[1]
    assert "The error rate holds" in analyse("ProteinDEqMS", tmp_path, *study, "-variances", "auto")[1]


@needs_shared
@pytest.mark.parametrize(
    "case, table, options, changed, least_true, most_false",
    [
        ("small-noisy-group", "peptides.tsv", [], lambda p: p % 10 == 0, 24, 4),
        ("unequal-variance", "peptides.tsv.gz", [], lambda p: p < 100, 40, 5),
        ("drifting-subjects", "proteins.tsv", RESPONSE, lambda p: p % 10 == 0, 28, 2),
        ("slope-null-splits", "peptides.tsv.gz", ["-slopes", "time"], lambda p: p < 100, 78, 8),
    ],
)
def test_cases(tmp_path, case, table, options, changed, least_true, most_false):
    folder = SHARED / "cases" / case
    rows, _ = analyse("PrecisionQuant", tmp_path, "-in", folder / table, "-design", folder / "design.tsv", *options)
    called = [changed(int(row["Protein"][1:])) for row in calls(rows)]
    assert called.count(True) >= least_true and called.count(False) <= most_false
