"""-within, 'vs rest', -interaction and -slopes_by_condition, on planted changes."""

import math

import pytest
from harness import analyse, assert_same_results, calls, run, warnings
from questions import CHANGED, blank, factorial, groups, in_plexes, inputs, labelled, make_rows, plant, planted_change, score, visits
from studies import TOOLS, tools_with

TWO_COLUMNS = ["-condition", "genotype", "time"]
LINEAR = tools_with("`-interaction`")


def labels_of(rows):
    return list(dict.fromkeys(row["Label"] for row in rows))


def late_in_ko(row):
    return 1.5 * (row["genotype"] == "KO" and row["time"] == "t1")


@pytest.mark.parametrize(
    "options, labels",
    [
        ("-within time", ["KO.t0 vs WT.t0", "KO.t1 vs WT.t1"]),
        ("-within time -control KO", ["WT.t0 vs KO.t0", "WT.t1 vs KO.t1"]),
        ("-within time -control WT.t1", ["KO.t1 vs WT.t1"]),
        ("-within genotype", ["WT.t1 vs WT.t0", "KO.t1 vs KO.t0"]),
    ],
)
def test_within_chooses_the_pairs(options, labels, tmp_path):
    arguments = [*plant(tmp_path, factorial(times=("t0", "t1")), late_in_ko), *TWO_COLUMNS]
    rows, log = analyse("PrecisionQuant", tmp_path, *arguments, *options.split())
    assert labels_of(rows) == labels and not warnings(log)
    assert_same_results(rows, analyse("PrecisionQuant", tmp_path, *arguments, "-contrasts", *labels)[0])


@pytest.mark.parametrize("tool", TOOLS)
def test_within_has_one_direction_however_the_design_is_ordered(tool, tmp_path):
    design = factorial(times=("t0", "t1"))
    design = in_plexes(design[:3] + design[6:] + design[3:6], 12)
    rows, _ = analyse(tool, tmp_path, *plant(tmp_path, design, late_in_ko, peptides=3), *TWO_COLUMNS, "-within", "time")
    assert labels_of(rows) == ["KO.t0 vs WT.t0", "KO.t1 vs WT.t1"]
    assert planted_change(labelled(rows, "KO.t1 vs WT.t1")) == pytest.approx(1.5, abs=0.2)


def test_rest_is_the_mean_of_the_others_unless_a_condition_has_that_name(tmp_path):
    arguments = plant(tmp_path, groups(3, "ABC"), lambda row: {"A": 0, "B": 1, "C": 3}[row["condition"]])
    rows, _ = analyse("PrecisionQuant", tmp_path, *arguments, "-contrasts", "C vs rest", "first = (A + B)/2 vs rest")
    assert_same_results(
        labelled(rows, "C vs rest"), analyse("PrecisionQuant", tmp_path, *arguments, "-contrasts", "C vs rest = C - (A + B)/2")[0]
    )
    assert planted_change(labelled(rows, "first")) == pytest.approx(-2.5, abs=0.2)
    arguments = plant(tmp_path, groups(3, ["A", "rest", "C"]), lambda row: {"A": 0, "rest": 1, "C": 3}[row["condition"]])
    assert planted_change(analyse("PrecisionQuant", tmp_path, *arguments, "-contrasts", "C vs rest")[0]) == pytest.approx(2, abs=0.2)
    assert labels_of(analyse("PrecisionQuant", tmp_path, *plant(tmp_path, groups(), lambda row: 0), "-contrasts", "drug vs rest")[0]) == [
        "drug vs rest"
    ]


@pytest.mark.parametrize("tool", LINEAR)
def test_the_interaction_finds_what_the_two_effects_do_not_add_up_to(tool, tmp_path):
    options = [*TWO_COLUMNS, "-within", "time", "-interaction", "-overall"]
    additive = plant(
        tmp_path, factorial(4)[1:], lambda row: (row["genotype"] == "KO") + int(row["time"][1]), proteins=1000, peptides=2, gaps=0.05
    )
    rows, _ = analyse(tool, tmp_path, *additive, *options)
    assert labels_of(rows)[-2:] == ["any", "interaction"] and score(labelled(rows, "any"))[0] >= 95
    assert sum(score(labelled(rows, "interaction"))) <= 1
    assert 0.02 < sum(float(row["pvalue"] or 1) < 0.05 for row in labelled(rows, "interaction")) / 1000 < 0.075
    rows, log = analyse(tool, tmp_path, *plant(tmp_path, factorial(4), late_in_ko, proteins=1000, peptides=2), *options)
    true, false = score(labelled(rows, "interaction"))
    assert true >= 90 and false <= 12 and not warnings(log)


@pytest.mark.parametrize("tool", LINEAR)
def test_two_by_two_it_is_the_difference_of_differences(tool, tmp_path):
    arguments = plant(tmp_path, factorial(4, ("t0", "t1"))[1:], late_in_ko)
    rows, _ = analyse(tool, tmp_path, *arguments, *TWO_COLUMNS, "-interaction", "-contrasts", "twice = KO.t1 - WT.t1 - KO.t0 + WT.t0")
    joint, single = (
        {row["Protein"]: math.log(float(row["pvalue"])) for row in labelled(rows, label)} for label in ("interaction", "twice")
    )
    assert joint == pytest.approx(single, abs=1e-6)


def test_the_interaction_takes_a_missing_cell_and_repeated_measures(tmp_path):
    design = [row for row in factorial(4) if (row["genotype"], row["time"]) != ("KO", "t2")]
    rows, _ = analyse("PrecisionQuant", tmp_path, *plant(tmp_path, design, late_in_ko), *TWO_COLUMNS, "-interaction")
    assert score(labelled(rows, "interaction"))[0] >= 14
    arguments = plant(tmp_path, visits(), lambda row: (row["group"] == "ill") * row["day"] / 20, subject_sd=1)
    for model in (["-within", "group", "-blocks", "subject"], ["-within", "day", "-subjects", "random"]):
        rows, _ = analyse("PrecisionQuant", tmp_path, *arguments, "-condition", "group", "day", "-interaction", *model)
        true, false = score(labelled(rows, "interaction"))
        assert true >= 14 and false <= 3


def test_a_protein_that_one_cell_lacks_is_an_interaction_and_one_that_a_genotype_lacks_is_none(tmp_path):
    design = factorial(5, ("t0", "t1"))
    rows = make_rows(design, lambda row: 0, peptides=4, proteins=300)
    blank(rows, {"P001"}, [row["sample"] for row in design if late_in_ko(row)])
    blank(rows, {"P002"}, [row["sample"] for row in design if row["genotype"] == "KO"])
    results, _ = analyse("PrecisionQuant", tmp_path, *inputs(tmp_path, rows, design), *TWO_COLUMNS, "-interaction")
    p = {row["Protein"]: row["pvalue"] for row in labelled(results, "interaction")}
    assert float(p["P001"]) < 0.01 and p["P002"] == ""


def opposite_slopes(row):
    return (row["age"] - 50) * (0.02 if row["condition"] == "drug" else -0.02)


@pytest.mark.parametrize("tool", tools_with("`-slopes_by_condition`"))
def test_each_condition_has_its_slope_also_after_a_chain(tool, tmp_path):
    arguments = plant(tmp_path, in_plexes(groups(9), 18), opposite_slopes, peptides=3, loading_sd=0.2)
    rows, log = analyse(tool, tmp_path, *arguments, "-slopes", "age", "-slopes_by_condition", "-out", tmp_path / "r.mzTab")
    changes = {label: planted_change(labelled(rows, label)) for label in labels_of(rows)[1:]}
    assert changes == pytest.approx({"age in ctrl": -0.02, "age in drug": 0.02, "age: drug vs ctrl": 0.04}, rel=0.15)
    true, false = score(labelled(rows, "age: drug vs ctrl"))
    assert true >= 13 and false <= 3 and not warnings(log)
    assert (rows[-1]["n.numerator"], rows[-1]["n.denominator"]) == ("9", "9")
    assert_same_results(analyse(tool, tmp_path, "-in", tmp_path / "r.mzTab")[0], rows, tolerance=1e-6)
    common, log = analyse(tool, tmp_path, "-in", tmp_path / "r.mzTab", "-slopes", "age")
    assert labels_of(common) == ["drug vs ctrl", "age"] and "-slopes_by_condition gives each its own" in log


def test_slopes_by_condition_within_subjects_and_less_a_proteome(tmp_path):
    design = visits()
    arguments = plant(tmp_path, design, lambda row: (row["group"] == "ill") * row["day"] / 20, subject_sd=0.5, peptides=2)
    options = ["-condition", "group", "-slopes", "day", "-slopes_by_condition"]
    rows, log = analyse("PrecisionQuant", tmp_path, *arguments, *options)
    assert "(1 | subject)" in log and planted_change(labelled(rows, "day: ill vs healthy")) == pytest.approx(0.05, rel=0.1)
    rows, _ = analyse("ProteinDEqMS", tmp_path, *arguments, *options, "-level", "peptide", "-in_proteome", arguments[1])
    slopes = [row for row in labelled(rows, "day: ill vs healthy") if row["Protein"][:4] in CHANGED]
    assert all(abs(float(row["log2FC"])) < 0.02 < float(row["log2FC.protein"]) for row in slopes) and slopes and not calls(slopes)


@pytest.mark.parametrize(
    "options, code, words",
    [
        ("-condition genotype -within genotype", 6, "one of several columns"),
        ("-condition genotype time -within batch", 6, "one of several columns"),
        ("-condition genotype time -within day", 6, "day"),
        ("-condition genotype time -within time -control t0", 6, "give one of 'WT', 'KO'"),
        ("-condition genotype time -within time -contrasts KO.t0-WT.t0", 6, "not both"),
        ("-condition genotype -interaction", 6, "needs two columns"),
        ("-condition genotype sample -interaction", 11, "all four combinations"),
        ("-condition genotype time -interaction -min_log2fc 1", 6, "Run the two apart"),
        ("-condition genotype time -interaction -contrasts interaction=KO.t0-WT.t0", 6, "that of -interaction"),
        ("-condition genotype -slopes_by_condition", 6, "needs a numeric column"),
        ("-condition genotype batch -slopes age -slopes_by_condition", 11, "has no slope there"),
    ],
)
def test_a_wrong_question_is_refused_before_the_work(options, code, words, tmp_path):
    design = [{**row, "age": 30 if row["batch"] == "x" else row["age"]} for row in factorial()]
    log = run("PrecisionQuant", *plant(tmp_path, design, lambda row: 0), *options.split(), "-out_csv", tmp_path / "r.csv", expect=code)
    assert words in log and "Normalisation:" not in log
