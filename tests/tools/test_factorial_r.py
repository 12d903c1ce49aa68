"""-within, 'vs rest', -interaction, slopes by condition and -out_corrected against limma and lmerTest, on unbalanced designs."""

import math
import subprocess
from pathlib import Path

import pytest
from harness import analyse, needs_r, number, read_rows, write_rows
from questions import factorial, groups, in_plexes, labelled, plant, visits

pytestmark = needs_r("limma")
CELLS = "~ 0 + genotype:time + as.numeric(batch == 'y') + as.numeric(batch == 'z')"
PLAIN = ["-normalization", "none"]


def in_r(folder, *arguments):
    subprocess.run(["Rscript", Path(__file__).with_name("factorial.R"), *arguments], cwd=folder, check=True, capture_output=True)
    return read_rows(folder / "expected.csv")


def effect_at(time):
    return f"(genotypeKO.time{time} - genotypeWT.time{time})"


def assert_agrees(folder, arguments, model, *contrasts):
    rows, _ = analyse("ProteinDEqMS", folder, *arguments, *PLAIN, "-method", "limma")
    ours = {(row["Protein"], row["Label"]): row for row in rows}
    expected = in_r(folder, "limma", model, *contrasts)
    assert len(expected) == len(ours) and min(float(row["pvalue"]) for row in expected) < 1e-4
    for row in expected:
        own = ours[row["Protein"], row["Label"]]
        assert number(own["log2FC"]) == pytest.approx(number(row["log2FC"]), abs=1e-8, nan_ok=True), row
        assert math.log(float(own["pvalue"])) == pytest.approx(math.log(float(row["pvalue"])), abs=1e-5), row


def test_within_and_the_interaction(tmp_path):
    arguments = plant(tmp_path, factorial(4)[2:], lambda row: row["genotype"] == "KO" and row["time"] == "t2")
    options = "-condition genotype time -within time -control WT -interaction -blocks batch".split()
    pairs = [f"KO.t{i} vs WT.t{i}={effect_at(f't{i}')}" for i in range(3)]
    interaction = f"interaction={effect_at('t1')} - {effect_at('t0')};{effect_at('t2')} - {effect_at('t0')}"
    assert_agrees(tmp_path, arguments + options, CELLS, *pairs, interaction)


def test_one_against_the_rest(tmp_path):
    arguments = plant(tmp_path, groups(4, "ABCD")[1:-2], lambda row: row["condition"] == "B")
    rest = "B vs rest=conditionB - (conditionA + conditionC + conditionD)/3"
    assert_agrees(tmp_path, [*arguments, "-contrasts", "B vs rest"], "~ 0 + condition", rest)


def test_slopes_by_condition(tmp_path):
    arguments = plant(tmp_path, groups(9)[2:], lambda row: row["age"] / 40 * (row["condition"] == "drug"))
    ctrl, drug = (f"condition{name}.scale.age..scale...FALSE." for name in ("ctrl", "drug"))
    contrasts = [
        "drug vs ctrl=conditiondrug - conditionctrl",
        f"age in ctrl={ctrl}",
        f"age in drug={drug}",
        f"age: drug vs ctrl={drug} - {ctrl}",
    ]
    options = ["-slopes", "age", "-slopes_by_condition", "-blocks", "batch"]
    assert_agrees(tmp_path, arguments + options, "~ 0 + condition + condition:scale(age, scale = FALSE) + batch", *contrasts)


@needs_r("lmerTest")
def test_the_interaction_with_random_subjects(tmp_path):
    arguments = plant(tmp_path, visits(missed=4), lambda row: (row["group"] == "ill") * row["day"] / 28, proteins=20, subject_sd=0.5)
    options = "-condition group day -within day -interaction -subjects random -method anova".split()
    ours = {row["Protein"]: row for row in labelled(analyse("ProteinDEqMS", tmp_path, *arguments, *options, *PLAIN)[0], "interaction")}
    for row in in_r(tmp_path, "lmertest", "y ~ group * factor(day) + (1|subject)"):
        assert float(ours[row["Protein"]]["statistic"]) == pytest.approx(float(row["statistic"]), rel=1e-4)
        assert float(ours[row["Protein"]]["DF"]) == pytest.approx(float(row["DF"]), rel=1e-2)  # lmerTest's depend on its coding


def test_corrected_abundances(tmp_path):
    rows = groups(13)
    design = in_plexes(rows[::2] + rows[1::2], 13)
    arguments = plant(tmp_path, design, lambda row: row["age"] / 40 + (row["batch"] == "y") + (row["condition"] == "drug"), gaps=0.08)
    options = [
        "-blocks",
        "batch",
        "-covariates",
        "age",
        "-out_corrected",
        tmp_path / "corrected.csv",
        "-out_abundances",
        tmp_path / "plain.csv",
    ]
    analyse("ProteinDEqMS", tmp_path, *arguments, *options, *PLAIN)
    plain = [
        {"protein": row["Protein"], **{each["sample"]: 2 ** number(row[each["sample"]]) for each in design}}
        for row in read_rows(tmp_path / "plain.csv")
    ]
    write_rows(tmp_path / "values.tsv", [{key: "NA" if value != value else value for key, value in row.items()} for row in plain])
    ours = {row["Protein"]: row for row in read_rows(tmp_path / "corrected.csv")}
    for row in in_r(tmp_path, "correction", "~ condition"):
        for sample in list(row)[1:]:
            assert number(ours[row["Protein"]][sample]) == pytest.approx(number(row[sample]), abs=1e-7, nan_ok=True), (
                row["Protein"],
                sample,
            )
