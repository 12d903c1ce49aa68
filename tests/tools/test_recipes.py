"""Every recipe of the manual, with its own design and command, recovers a planted change, and does what its text promises."""

import random
import re
import shlex

import pytest
from harness import ROOT, calls, read_rows, run, warnings, write_rows
from questions import CHANGED, blank, in_plexes, labelled, make_rows, planted_change, score, write_sets


def in_patients(row):
    return (row["diagnosis"] == "ill") + (row["sex"] == "male") + int(row["age"][:2]) / 20


# By a word of the heading: what a changed protein gains in a sample, and the changes that should come out. Batches and plexes are
# unbalanced, so an analysis that ignored them would miss these changes.
TRUTHS = {
    "my groups": (lambda row: row["condition"] == "ko", {"ko vs wt": 1}),
    "pathways": (lambda row: row["condition"] == "ko", {"ko vs wt": 1}),
    "twofold": (lambda row: 2 * (row["condition"] == "ko"), {"ko vs wt": 2}),
    "trust": (lambda row: row["condition"] == "ko", {"ko vs wt": 1}),
    "How many": (lambda row: row["condition"] == "ko", {"ko vs wt": 1}),
    "bait": (lambda row: 3 * (row["condition"] == "bait"), {"bait vs IgG": 3}),
    "batches": (lambda row: (row["condition"] == "drug") + 2 * (row["batch"] == "friday"), {"drug vs ctrl": 1}),
    "plexes": (lambda row: (row["condition"] == "drug") + 2 * (row["plex"] == "B"), {"drug vs ctrl": 1}),
    "same patients": (lambda row: row["condition"] == "after", {"after vs before": 1}),
    "time course": (
        lambda row: {"start": 0, "2h": 2, "6h": 1, "24h": -1}[row["condition"]],
        {"2h vs start": 2, "6h vs start": 1, "24h vs start": -1},
    ),
    "over time": (lambda row: 2 * (row["group"] == "drug" and row["time"] == "post"), {"group": 1, "response": 2}),
    "an amount": (lambda row: float(row["dose"].split()[0]) / 10, {"dose": 0.1}),
    "vehicle": (lambda row: int(row["step"]) / 2, {"step": 0.5}),
    "age and sex": (in_patients, {"ill vs healthy": 1}),
    "row per patient": (in_patients, {"ill vs healthy": 1}),
    "single cells": (lambda row: row["condition"] == "T cell", {"T cell vs monocyte": 1}),
    "ratios": (lambda row: -1 if row["swapped"] == "true" else 1, {"drug": 1}),
    "site": (lambda row: row["condition"] == "drug", {"drug vs ctrl": 2}),
    "pilot": (lambda row: row["condition"] == "drug", {"drug vs ctrl": 1}),
}


def as_sites(rows):
    """MaxQuant's table, with a site on each protein."""
    site = {"Positions within proteins": 7, "Localization prob": 0.99, "Amino acid": "S", "Position": 7}
    names = ("Proteins", "Leading proteins", "Protein")
    return [{**dict.fromkeys(names, row["protein"]), **site, **{f"Intensity {key}": row[key] for key in list(row)[2:]}} for row in rows]


def read_recipes():
    """By heading, the design and the command. A recipe without a design has that of the one before."""
    design, found = [], {}
    for section in (ROOT / "docs" / "recipes.md").read_text().split("\n## ")[1:]:
        blocks = dict(re.findall(r"```(\w+)\n(.*?)\n```", section, re.DOTALL))
        if "text" in blocks:
            header, *rows = (re.split(r" {2,}", line) for line in blocks["text"].splitlines())
            design = [dict(zip(header, row, strict=True)) for row in rows]
        found[section.partition("\n")[0]] = design, shlex.split(blocks["sh"].replace("\\\n", ""))
    return found


RECIPES = read_recipes()


class Recipe:
    """The recipe with this word in its heading, and a simulated study of its design."""

    def __init__(self, word, folder):
        ((self.design, self.command),) = [recipe for heading, recipe in RECIPES.items() if word in heading]
        self.effect, self.changes = TRUTHS[word]
        self.folder = folder

    def simulate(self, **options):
        usual = {"proteins": 600, "peptides": 3, "loading_sd": 0.2 * ("-normalization" not in self.command)}
        return make_rows(self.design, self.effect, **{**usual, "subject_sd": 0.3 * ("subject" in self.design[0]), **options})

    def write(self, name, rows):
        write_rows(self.folder / name, rows)

    def follow(self, peptides=None, tool=None):
        """The rows of results, and the log."""
        self.write("design.tsv", self.design)
        self.write("peptides.tsv", peptides or self.simulate())
        log = run(tool or self.command[0], *self.command[1:], "-out_csv", "result.csv", cwd=self.folder)
        return read_rows(self.folder / "result.csv"), log

    def replace(self, old, new):
        self.command = shlex.split(shlex.join(self.command).replace(old, new))


def test_every_recipe_has_one_truth():
    assert [sum(word in heading for word in TRUTHS) for heading in RECIPES] == [1] * len(TRUTHS)


@pytest.mark.parametrize("tool", [None, "ProteinDEqMS"], ids=["as written", "ProteinDEqMS"])
@pytest.mark.parametrize("word", TRUTHS)
def test_recipe(tmp_path, word, tool):
    recipe = Recipe(word, tmp_path)
    proteins = recipe.simulate(peptides=0)
    recipe.write("cohort.csv", [{**sample, **{row["protein"]: row[sample["sample"]] for row in proteins}} for sample in recipe.design])
    recipe.write("ratios.tsv", recipe.simulate(base=0))
    recipe.write("Phospho (STY)Sites.txt", as_sites(make_rows(recipe.design, lambda row: 3 * recipe.effect(row), proteins=600, seed=2)))
    write_sets(tmp_path / "pathways.gmt", {"changed": sorted(CHANGED)[:20]})
    rows, log = recipe.follow(tool=tool)
    rows = [{**row, "Protein": row["Protein"].removesuffix("_S7")} for row in rows if row["Label"] != "any"]
    found = {label: planted_change(labelled(rows, label)) for label in {row["Label"] for row in rows}}
    assert found == pytest.approx(recipe.changes, rel=0.15)
    assert len(warnings(log)) == (word == "pilot")


def test_a_pull_down_finds_the_proteins_that_no_control_has(tmp_path):
    recipe = Recipe("bait", tmp_path)
    rows, _ = recipe.follow(blank(recipe.simulate(), CHANGED, ["igg1", "igg2", "igg3"]))
    found = [row for row in calls(rows) if row["Protein"] in CHANGED]
    assert len(found) >= 55 and all(float(row["log2FC"]) > 0 and "absentInDenominator" in row["flags"] for row in found)


def test_the_corrected_abundances_have_no_batch_effect(tmp_path):
    Recipe("batches", tmp_path).follow()
    differences = [float(row["c4"]) - float(row["c1"]) for row in read_rows(tmp_path / "corrected.csv") if row["Protein"] in CHANGED]
    assert sum(differences) / len(differences) == pytest.approx(0, abs=0.15)


def test_plexes_need_neither_references_nor_channels(tmp_path):
    recipe = Recipe("plexes", tmp_path)
    recipe.design = [{key: row[key] for key in ("sample", "condition", "plex")} for row in recipe.design if row["condition"] != "Norm"]
    assert planted_change(recipe.follow()[0]) == pytest.approx(1, rel=0.15)


def test_a_time_course_is_tested_as_a_whole_or_as_a_slope(tmp_path):
    recipe = Recipe("time course", tmp_path)
    true, false = score(labelled(recipe.follow()[0], "any"))
    assert true >= 55 and false <= 8
    recipe.effect = lambda row: int(row["hours"]) / 10
    recipe.replace("-control start -overall", "-condition hours -slopes hours")
    assert planted_change(labelled(recipe.follow()[0], "hours")) == pytest.approx(0.1, rel=0.15)


def many_cells(recipe):
    """Ten cells for each of the recipe's, in random order."""
    recipe.design = [{**row, "sample": f"{row['sample']}_{i}"} for row in recipe.design for i in range(10)]
    random.Random(1).shuffle(recipe.design)


def test_the_cells_of_a_donor_are_one_replicate(tmp_path):
    """In each donor the two types of cell differ a little in every protein, which is no change between the types."""
    recipe = Recipe("single cells", tmp_path)
    many_cells(recipe)
    samples = [{**row, "subject": row["subject"] + row["condition"]} for row in recipe.design]
    peptides = make_rows(samples, lambda row: 2 * recipe.effect(row), proteins=300, peptides=3, subject_sd=0.3, gaps=0.4, loading_sd=0.4)
    rows, _ = recipe.follow(peptides)
    true, false = score(rows)
    assert {row["n.numerator"] for row in rows} == {"3"} and true >= 25 and false <= 5
    recipe.replace("-blocks subject", "-subjects independent")
    assert score(recipe.follow(peptides)[0])[1] > 50


def test_cells_in_plexes_are_all_used(tmp_path):
    recipe = Recipe("single cells", tmp_path)
    many_cells(recipe)
    carriers = [{"sample": f"carrier{k}", "condition": "Empty", "subject": "", "plex": f"plex{k}", "channel": 11} for k in range(12)]
    recipe.design = in_plexes(recipe.design, 10) + carriers
    log = recipe.follow(recipe.simulate(proteins=300))[1]
    assert "-blocks plex keeps them" in warnings(log)[0]
    recipe.replace("-blocks subject", "-blocks subject plex")
    rows, log = recipe.follow(recipe.simulate(proteins=300))
    assert "120 samples become" in log  # the carriers do not count
    assert not warnings(log) and score(rows)[0] >= 25 and planted_change(rows) == pytest.approx(1, rel=0.15)
