"""Repeated measures, slopes, thresholds and ratios against lmerTest and limma, on unbalanced data with gaps."""

import math
import subprocess
from pathlib import Path

import pytest
from harness import analyse, needs_r, read_rows
from questions import groups, in_plexes, plant, visits

# In R's order: healthy.0, healthy.28, healthy.7, ill.0, ill.28, ill.7.
BETWEEN = ("between = (ill.0 + ill.7 + ill.28)/3 - (healthy.0 + healthy.7 + healthy.28)/3", "between=c(-1,-1,-1,1,1,1)/3")
WITHIN = ("within = (ill.7 - ill.0) - (healthy.7 - healthy.0)", "within=c(1,0,-1,-1,0,1)")
GROUPS = "ill vs healthy=c(-1,1)"


def assert_agrees(folder, arguments, *for_r):
    rows, _ = analyse("ProteinDEqMS", folder, *arguments, "-normalization", "none")
    subprocess.run(["Rscript", Path(__file__).with_name("questions.R"), *for_r], cwd=folder, check=True)
    ours = {(row["Protein"], row["Label"]): row for row in rows}
    expected = read_rows(folder / "expected.csv")
    assert len(expected) >= 20
    for row in expected:
        own = ours[row["Protein"], row["Label"]]
        assert float(own["log2FC"]) == pytest.approx(float(row["log2FC"]), abs=1e-6), row
        assert math.log(float(own["pvalue"])) == pytest.approx(math.log(float(row["pvalue"])), abs=1e-4), row


@needs_r("lmerTest")
@pytest.mark.parametrize("subject_sd", [0.05, 0.5])
@pytest.mark.parametrize(
    "options, model, contrasts",
    [
        (["-contrasts", BETWEEN[0], WITHIN[0], "-blocks", "batch"], "condition + batch + (1|subject)", [BETWEEN[1], WITHIN[1]]),
        (["-condition", "group", "-blocks", "day"], "group + factor(day) + (1|subject)", [GROUPS]),
        (["-condition", "group", "-slopes", "day", "age"], "group + day + age + (1|subject)", [GROUPS, "day=c(0,0,1)", "age=c(0,0,0,1)"]),
    ],
)
def test_random_subjects_agree_with_lmertest(tmp_path, options, model, contrasts, subject_sd):
    arguments = plant(tmp_path, visits(missed=4), lambda row: row["day"] / 28, proteins=20, subject_sd=subject_sd, gaps=0.1)
    assert_agrees(tmp_path, [*arguments, *options, "-method", "anova"], "lmertest", f"level ~ 0 + {model}", *contrasts)


@needs_r("lmerTest")
def test_groups_in_plexes_of_their_own_get_a_random_plex(tmp_path):
    arguments = plant(tmp_path, in_plexes(visits(subjects=9), 9), lambda row: int(row["plex"][-1]) % 2, proteins=20, subject_sd=0.4)
    options = ["-condition", "group", "-blocks", "day", "-method", "anova"]
    assert_agrees(tmp_path, arguments + options, "lmertest", "level ~ 0 + group + factor(day) + (1|subject) + (1|plex)", GROUPS)


@needs_r("limma")
@pytest.mark.parametrize(
    "options, for_r",
    [
        ("-slopes age -blocks batch", ["age", "~ condition + batch + age", "age"]),
        ("-slopes age -condition age", ["age", "~ age", "age"]),
        ("-min_log2fc 0.8 -covariates age", ["drug vs ctrl", "~ condition + age", "conditiondrug", "0.8"]),
        ("-min_log2fc 0.01 -slopes age", ["age", "~ condition + age", "age", "0.01"]),
    ],
)
def test_slopes_and_thresholds_agree_with_limma(tmp_path, options, for_r):
    arguments = plant(tmp_path, groups(8)[3:], lambda row: row["age"] / 50 + (row["condition"] == "drug"), gaps=0.1)
    assert_agrees(tmp_path, [*arguments, *options.split(), "-method", "limma"], "limma", *for_r)


@needs_r("limma")
def test_ratios_agree_with_limma(tmp_path):
    design = [{**row, "swapped": i % 3 == 0} for i, row in enumerate(groups(7, ["drug"]))]
    arguments = plant(tmp_path, design, lambda row: -1 if row["swapped"] else 1, base=0, gaps=0.15)
    assert_agrees(tmp_path, [*arguments, "-ratios", "-method", "limma"], "limma", "drug", "~ 1", "(Intercept)")
