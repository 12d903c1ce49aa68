"""Every recipe of the manual, with its own design and command, recovers a planted change."""

import re
import shlex

import pytest
from harness import ROOT, read_rows, run, warnings, write_rows
from questions import CHANGED, labelled, make_rows, planted_change, write_sets

# By a word of the heading: what a changed protein gains in a sample, and the changes that should come out.
TRUTHS = {
    "my groups": (lambda row: row["condition"] == "ko", {"ko vs wt": 1}),
    "twofold": (lambda row: 2 * (row["condition"] == "ko"), {"ko vs wt": 2}),
    "bait": (lambda row: 3 * (row["condition"] == "bait"), {"bait vs IgG": 3}),
    "same patients": (lambda row: row["condition"] == "after", {"after vs before": 1}),
    "over time": (lambda row: 2 * (row["group"] == "drug" and row["time"] == "post"), {"group": 1, "response": 2}),
    "pathways": (lambda row: row["condition"] == "ko", {"ko vs wt": 1}),
    "vehicle": (lambda row: int(row["step"]) / 2, {"step": 0.5}),
    "How many": (lambda row: row["condition"] == "drug", {"drug vs ctrl": 1}),
    "an amount": (lambda row: float(row["dose"].split()[0]) / 10, {"dose": 0.1}),
    "gaps": (lambda row: (row["condition"] == "ill") + (row["sex"] == "male") + int(row["age"][:2]) / 20, {"ill vs healthy": 1}),
    "ratios": (lambda row: -1 if row["swapped"] == "true" else 1, {"drug": 1}),
    "site": (lambda row: row["condition"] == "drug", {"drug vs ctrl": 2}),
    "trust": (lambda row: row["condition"] == "drug", {"drug vs ctrl": 1}),
    "pilot": (lambda row: row["condition"] == "drug", {"drug vs ctrl": 1}),
}


def as_sites(rows):
    """MaxQuant's table, with a site on each protein."""
    site = {"Positions within proteins": 7, "Localization prob": 0.99, "Amino acid": "S", "Position": 7}
    names = ("Proteins", "Leading proteins", "Protein")
    return [{**dict.fromkeys(names, row["protein"]), **site, **{f"Intensity {key}": row[key] for key in list(row)[2:]}} for row in rows]


def recipes():
    """Heading, design and command. A recipe without a design has that of the one before."""
    design = []
    for section in (ROOT / "docs" / "recipes.md").read_text().split("\n## ")[1:]:
        blocks = dict(re.findall(r"```(\w+)\n(.*?)\n```", section, re.DOTALL))
        if "text" in blocks:
            header, *rows = (re.split(r" {2,}", line) for line in blocks["text"].splitlines())
            design = [dict(zip(header, row, strict=True)) for row in rows]
        yield section.partition("\n")[0], design, shlex.split(blocks["sh"].replace("\\\n", ""))


@pytest.mark.parametrize("tool", [None, "ProteinDEqMS"], ids=["as written", "ProteinDEqMS"])
@pytest.mark.parametrize("heading, design, command", list(recipes()), ids=[recipe[0] for recipe in recipes()])
def test_recipe(tmp_path, heading, design, command, tool):
    ((effect, changes),) = [truth for word, truth in TRUTHS.items() if word in heading]
    options = {
        "proteins": 600,
        "peptides": 3,
        "loading_sd": 0.2 * ("-normalization" not in command),
        "subject_sd": 0.3 * ("subject" in design[0]),
    }
    write_rows(tmp_path / "design.tsv", design)
    write_rows(tmp_path / "peptides.tsv", make_rows(design, effect, **options))
    write_rows(tmp_path / "ratios.tsv", make_rows(design, effect, base=0, **options))
    write_rows(tmp_path / "Phospho (STY)Sites.txt", as_sites(make_rows(design, lambda row: 3 * effect(row), proteins=600, seed=2)))
    write_sets(tmp_path / "pathways.gmt", {"changed": sorted(CHANGED)[:20]})
    log = run(tool or command[0], *command[1:], cwd=tmp_path)
    rows = [{**row, "Protein": row["Protein"].removesuffix("_S7")} for row in read_rows(tmp_path / "result.csv")]
    assert {label: planted_change(labelled(rows, label)) for label in {row["Label"] for row in rows}} == pytest.approx(changes, rel=0.15)
    assert len(warnings(log)) == ("pilot" in heading)
