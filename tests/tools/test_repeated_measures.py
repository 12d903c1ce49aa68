"""Subjects with several samples: when they are random, what that gives, and what the tools without them say."""

import pytest
from harness import analyse, assert_same_results, run, warnings
from questions import CHANGED, groups, in_plexes, inputs, labelled, make_rows, plant, planted_change, score, visits

DEQMS = "ProteinDEqMS"
BETWEEN = "between = (ill.0 + ill.7 + ill.28)/3 - (healthy.0 + healthy.7 + healthy.28)/3"
WITHIN = "within = (ill.7 - ill.0) - (healthy.7 - healthy.0)"
BOTH = ["-contrasts", BETWEEN, WITHIN]
BY_DAY = ["-condition", "group", "-blocks", "day"]


def response(row):
    return row["group"] == "ill" and row["day"] > 0


def study(folder, design=None, **options):
    return plant(folder, design or visits(), response, **{"subject_sd": 0.6, **options})


def null_share(rows):
    small = [float(row["pvalue"]) < 0.05 for row in rows if row["Protein"] not in CHANGED and row["pvalue"]]
    return sum(small) / len(small)


@pytest.mark.parametrize(
    "tool, options",
    [*((DEQMS, ["-method", name]) for name in ("deqms", "limma", "limma_trend", "limma_robust", "anova")), ("PrecisionQuant", [])],
)
def test_each_contrast_gets_its_own_variance(tmp_path, tool, options):
    arguments = study(tmp_path, visits(missed=3), proteins=1000, gaps=0.1, loading_sd=0.3)
    rows, log = analyse(tool, tmp_path, *arguments, *BOTH, *options)
    assert "Subjects: random, since 'between' compares different subjects" in log and not warnings(log)
    for label in ("between", "within"):
        assert 0.03 < null_share(labelled(rows, label)) < 0.07
    assert score(labelled(rows, "within"))[0] >= 80
    assert planted_change(labelled(rows, "between")) == pytest.approx(2 / 3, abs=0.12)


def test_a_balanced_design_has_the_degrees_of_freedom_of_its_strata(tmp_path):
    rows, _ = analyse(DEQMS, tmp_path, *study(tmp_path, subject_sd=0.05), *BOTH)
    assert {(row["Label"], round(float(row["variance.df"]), 6)) for row in rows} == {("between", 10), ("within", 20)}


@pytest.mark.parametrize("subject_sd", [0, 2])
def test_between_subjects_it_is_the_test_of_their_means_and_within_them_the_paired_one(tmp_path, subject_sd):
    arguments = [*study(tmp_path, subject_sd=subject_sd), "-normalization", "none"]
    rows, _ = analyse(DEQMS, tmp_path, *arguments, "-contrasts", BETWEEN.replace("between", "ill vs healthy"), WITHIN)
    paired, _ = analyse(DEQMS, tmp_path, *arguments, "-contrasts", WITHIN, "-blocks", "subject")
    assert_same_results(labelled(rows, "within"), paired, 1e-6)
    means, _ = analyse(DEQMS, tmp_path, *arguments, "-condition", "group")
    assert_same_results(labelled(rows, "ill vs healthy"), means, 1e-6)


def test_a_block_of_subjects_that_hides_a_contrast_becomes_random(tmp_path):
    expected, _ = analyse(DEQMS, tmp_path, *study(tmp_path), *BOTH)
    rows, log = analyse(DEQMS, tmp_path, *study(tmp_path), *BOTH, "-blocks", "subject")
    assert "which -blocks subject cannot" in log
    assert_same_results(rows, expected)


def test_order_and_threads_do_not_matter(tmp_path):
    design = visits(missed=5)
    values = make_rows(design, response, subject_sd=0.3, gaps=0.2)
    expected, _ = analyse(DEQMS, tmp_path, *inputs(tmp_path, values, design), *BOTH, "-overall")
    rows, _ = analyse(DEQMS, tmp_path, *inputs(tmp_path, values, design), *BOTH, "-overall", "-threads", 2)
    assert rows == expected
    rows, _ = analyse(DEQMS, tmp_path, *inputs(tmp_path, values[::-1], design[::-1]), *BOTH, "-overall")
    assert_same_results(rows, expected, 1e-6)


def test_the_overall_test_of_two_groups_is_their_unmoderated_t_test(tmp_path):
    rows, _ = analyse(DEQMS, tmp_path, *study(tmp_path, visits(missed=4), gaps=0.1), *BY_DAY, "-overall", "-method", "anova")
    expected = {row["Protein"]: float(row["pvalue"]) for row in labelled(rows, "ill vs healthy")}
    assert {row["Protein"]: float(row["pvalue"]) for row in labelled(rows, "any")} == pytest.approx(expected, rel=1e-6)


def test_technical_replicates_of_a_visit_are_still_averaged(tmp_path):
    design = [{**row, "sample": row["sample"] + copy} for row in visits() for copy in "ab"]
    _, log = analyse(DEQMS, tmp_path, *study(tmp_path, design), *BY_DAY)
    assert "72 samples become 36" in log and "condition + day + (1 | subject)" in log


def test_visits_within_paired_conditions_are_no_replicates(tmp_path):
    """Each subject has both treatments on three days, and responds in its own way."""
    design = [{**row, "person": row["subject"].removeprefix(row["group"]) + "x"} for row in visits()]
    values = make_rows(design, lambda row: 0, proteins=1000, subject_sd=0.5)
    arguments = inputs(tmp_path, values, [{**row, "subject": row["person"]} for row in design])
    for blocks in ([], ["subject"]):
        rows, log = analyse(DEQMS, tmp_path, *arguments, *BY_DAY, *blocks)
        assert "(1 | subject:condition)" in log and 0.02 < null_share(rows) < 0.07


def test_auto_leaves_complete_pairs_and_mere_numbers_alone(tmp_path):
    pairs = [{**row, "subject": "mouse" + row["sample"][-1]} for row in groups()]
    numbered = [{**row, "subject": 1 + int(row["sample"][-1])} for row in groups()[:-1]]
    for design, random in ((pairs, False), (numbered, False), (pairs[:-1], True)):
        _, log = analyse(DEQMS, tmp_path, *plant(tmp_path, design, lambda row: 0))
        assert ("Subjects: random" in log, "NOT paired" in log) == (random, not random)
    _, log = analyse(DEQMS, tmp_path, *plant(tmp_path, pairs, lambda row: 0), "-subjects", "random")
    assert "(1 | subject)" in log and not warnings(log)


def test_plexes_that_cut_across_pairs_make_them_random(tmp_path):
    design = in_plexes([{**row, "subject": "mouse" + row["subject"][-1]} for row in visits(subjects=5)], 9)
    rows, log = analyse(
        DEQMS, tmp_path, *plant(tmp_path, design, lambda row: 0, proteins=1000, subject_sd=0.6), "-contrasts", "ill.0 vs healthy.0"
    )
    assert "Subjects: random" in log and 0.03 < null_share(rows) < 0.07


def test_a_wish_that_cannot_be_met_is_not_ignored(tmp_path):
    _, log = analyse(DEQMS, tmp_path, *plant(tmp_path, groups(), lambda row: 0), "-subjects", "random")
    assert "-subjects random has no effect" in warnings(log)[0]
    one_each = [{**row, "subject": row["group"]} for row in visits(subjects=1)]
    log = run(DEQMS, *study(tmp_path, one_each), *BY_DAY, "-subjects", "random", "-out_csv", tmp_path / "r.csv", expect=11)
    assert "needs a condition with two subjects" in log


def test_independent_visits_draw_a_warning(tmp_path):
    _, log = analyse(DEQMS, tmp_path, *study(tmp_path), *BY_DAY, "-subjects", "independent")
    assert "-subjects random" in warnings(log)[0]


@pytest.mark.parametrize(
    "tool, options",
    [
        ("PeptideSharedLRT", BOTH),
        ("PeptideSharedLRT", BY_DAY),
        ("PeptideSharedLRT", [*BOTH, "-blocks", "subject"]),
        ("PeptideSharedLRT", ["-condition", "group", "-slopes", "day"]),
        ("EmpiReQuant", ["-subjects", "random"]),
        (DEQMS, ["-subjects", "random", "-method", "welch"]),
    ],
)
def test_a_method_without_random_subjects_names_one_that_has_them(tmp_path, tool, options):
    log = run(tool, *study(tmp_path, peptides=2), *options, "-out_csv", tmp_path / "r.csv", expect=11)
    assert "ProteinDEqMS" in log and "-subjects random" in log


def test_contrasts_within_subjects_need_no_random_ones(tmp_path):
    rows, log = analyse("PeptideSharedLRT", tmp_path, *study(tmp_path, peptides=2), "-contrasts", WITHIN, "-blocks", "subject")
    assert score(rows)[0] >= 13 and not warnings(log)


@pytest.mark.parametrize("tool", [DEQMS, "TMTMixedModel", "PrecisionQuant"])
def test_isobaric_visits(tmp_path, tool):
    design = in_plexes(sorted(visits(), key=lambda row: row["subject"][-1]), 12)
    rows, log = analyse(tool, tmp_path, *study(tmp_path, design, peptides=2, proteins=500), *BOTH, "-subjects", "random")
    assert 0.02 < null_share(labelled(rows, "between")) < 0.08 and score(labelled(rows, "within"))[0] >= 40


def test_one_plex_for_each_group_is_refused(tmp_path):
    log = run(DEQMS, *study(tmp_path, in_plexes(visits(), 18)), *BY_DAY, "-out_csv", tmp_path / "r.csv", expect=11)
    assert "one plex cannot show how much plexes vary" in log


def test_the_design_tool_explains_the_model_and_who_takes_it(tmp_path):
    log = run("DiffQuantDesign", *study(tmp_path, peptides=2), *BOTH)
    assert (
        "Model: condition + (1 | subject)." in log and "PeptideSharedLRT refuses it: PeptideSharedLRT cannot model random subjects" in log
    )
