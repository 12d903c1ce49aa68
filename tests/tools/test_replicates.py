"""Repeat measurements never count as independent, and every tool judges a design as DiffQuantDesign does."""

import random
import statistics

import pytest
from harness import analyse, assert_same_results, calls, number, run, warnings, write_rows
from studies import LABEL_FREE_TOOLS, PLEX_TOOLS, TOOLS, Study


def measure(folder, design, proteins=200, changed=0, **spreads):
    """Arguments for a study in which each design column named in `spreads` gives every level of it an effect with that deviation."""
    generator = random.Random(3)
    rows = []
    for protein in range(proteins):
        effects = {(column, row[column]): generator.gauss(0, sd) for column, sd in spreads.items() for row in design}
        for peptide in range(3):
            base = generator.gauss(20, 1)
            levels = {
                row["sample"]: base
                + sum(effects[column, row[column]] for column in spreads)
                + (protein < changed and row["condition"] == "B")
                for row in design
            }
            values = {sample: round(2 ** generator.gauss(level, 0.2)) for sample, level in levels.items()}
            rows.append({"peptide": f"p{protein}x{peptide}", "proteins": f"P{protein}", **values})
    return ["-in", write_rows(folder / "peptides.tsv", rows), "-design", write_rows(folder / "design.tsv", design)]


def share_below(rows, limit=0.05):
    return statistics.mean(number(row["pvalue"]) < limit for row in rows if row["pvalue"])


def repeated(kind, paired):
    """Four subjects a side, each measured three times: in channels, in runs of the plex, or in other plexes."""
    return [
        {
            "sample": f"{condition}{i}r{repeat}",
            "condition": condition,
            "subject": f"s{i}" if paired else f"{condition}{i}",
            "material": f"{condition}{i}",
            "plex": f"m{repeat}" if kind == "plexes" else "m",
            "run": "r" if kind == "channels" else f"r{repeat}",
            "channel": 1 + i + 4 * (condition == "B") + 8 * repeat * (kind == "channels"),
        }
        for repeat in range(3)
        for condition in "AB"
        for i in range(4)
    ]


@pytest.mark.parametrize("tool", PLEX_TOOLS)
@pytest.mark.parametrize("kind", ["channels", "runs", "plexes"])
@pytest.mark.parametrize("paired", [False, True])
def test_isobaric_repeats_add_no_evidence(tool, kind, paired, tmp_path):
    inputs = measure(tmp_path, repeated(kind, paired), 600, material=0.4, subject=0.5 * paired)
    rows, log = analyse(tool, tmp_path, *inputs, *["-blocks", "subject"] * (paired and tool != "TMTMixedModel"))
    assert share_below(rows) < 0.1 and len(calls(rows)) <= 1  # as independent samples, a third would be below 0.05
    assert warnings(log) == []


@pytest.mark.parametrize("tool", ["ProteinDEqMS", "PeptideSharedLRT"])
def test_a_subject_in_two_unlike_plexes_counts_once(tool, tmp_path):
    design = [{"sample": f"{c}{i}", "condition": c, "subject": f"{c}{i}", "plex": f"m{i // 2}"} for i in range(4) for c in "AB"]
    rows, log = analyse(tool, tmp_path, *measure(tmp_path, [*design, {**design[0], "sample": "again", "plex": "m1"}], subject=0.3))
    assert {(row["n.numerator"], row["n.denominator"]) for row in rows} == {("4", "4")}
    assert "'again' are left out" in warnings(log)[0]


def as_numbered_repeats(row, i):
    return {"sample": row["sample"], "condition": row["condition"], "technical_replicate": row["sample"][-1]}


def as_numbered_cultures(row, i):
    return {"sample": row["sample"], "condition": row["condition"], "biological replicate": row["subject"][1:]}


def as_patients(row, i):
    return {"sample": row["sample"], "condition": row["condition"], "Patient ID": row["subject"]}


def as_sdrf(**columns):
    return lambda row, i: {
        "source name": f"Sample {i}",
        **{f"characteristics[{name.replace('_', ' ')}]": cell(row) for name, cell in columns.items()},
        "comment[technical replicate]": row["sample"][-1],
        "comment[data file]": row["sample"] + ".raw",
        "factor value[treatment]": row["condition"],
    }


SPELLINGS = {
    "technical_replicate": as_numbered_repeats,
    "biological replicate": as_numbered_cultures,
    "patient": as_patients,
    "SDRF individual": as_sdrf(individual=lambda row: row["subject"]),
    "SDRF replicate": as_sdrf(individual=lambda row: "not available", biological_replicate=lambda row: row["subject"][1:]),
}


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_repeats_are_known_however_they_are_spelt(tool, spelling, tmp_path):
    study = Study(tool, tmp_path, injections=3, proteins=60)
    expected, _ = study.analyse()
    study.design = [SPELLINGS[spelling](row, i) for i, row in enumerate(study.design)]
    rows, log = study.analyse()
    assert_same_results(rows, expected)
    assert warnings(log) == []


def test_an_sdrf_that_says_1_for_every_replicate_is_not_believed(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    expected, _ = study.analyse()
    spell = as_sdrf(biological_replicate=lambda row: 1)
    study.design = [{**spell(row, i), "comment[technical replicate]": 1} for i, row in enumerate(study.design)]
    rows, log = study.analyse()
    assert_same_results(rows, expected)
    assert warnings(log) == []


def test_repeats_that_cannot_be_grouped_draw_a_warning(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    study.design = [
        {"sample": row["sample"], "condition": row["condition"], "technical_replicate": 1 + i % 2} for i, row in enumerate(study.design)
    ]
    for log in (study.analyse()[1], run("DiffQuantDesign", *study.inputs())):
        assert "is technical replicate 2 of a subject that has no other" in warnings(log)[0]


def test_min_values_counts_subjects_and_not_runs(tmp_path):
    inputs = measure(tmp_path, repeated("runs", False), proteins=30, subject=0.3)
    assert all(row["pvalue"] for row in analyse("TMTMixedModel", tmp_path, *inputs, "-min_values", 4)[0])
    assert "too few valid values" in run("TMTMixedModel", *inputs, "-min_values", 5, "-out_csv", tmp_path / "x.csv", expect=11)


@pytest.mark.parametrize("tool", ["ProteinDEqMS", "TMTMixedModel", "PeptideSharedLRT"])
def test_a_condition_of_one_sample_draws_the_checkers_warning(tool, tmp_path):
    study = Study(tool, tmp_path)
    assert "The condition 'B' has no replicates" in warnings(study.analyse("-drop_samples", *study.samples("B")[1:])[1])[0]


def plex_per_condition(plexes):
    members = [("Norm", "pool")] + [(None, i) for i in range(5)]
    return [
        {"sample": f"m{plex}c{i}", "condition": name or "AB"[plex % 2], "subject": f"m{plex}s{i}", "plex": f"m{plex}"}
        for plex in range(plexes)
        for name, i in members
    ]


@pytest.mark.parametrize("plexes, reference_sd", [(2, 0), (4, 0.3)])
def test_a_comparison_through_references_counts_their_noise(plexes, reference_sd, tmp_path):
    design = [{**row, "aliquot": row["sample"] if row["condition"] == "Norm" else ""} for row in plex_per_condition(plexes)]
    rows, _ = analyse("ProteinDEqMS", tmp_path, *measure(tmp_path, design, 600, 60, plex=1, aliquot=reference_sd))
    assert 0.02 < share_below([row for row in rows if int(row["Protein"][1:]) >= 60]) < 0.08
    assert share_below([row for row in rows if int(row["Protein"][1:]) < 60]) > 0.75


def test_one_contrast_does_not_change_another(tmp_path):
    design = [{"sample": f"{c}{i}", "condition": c, "plex": "m3" if c == "C" else f"m{i % 2}"} for c in "ABC" for i in range(4)]
    inputs = [*measure(tmp_path, design, plex=1, sample=0.2), "-summary", "maxlfq", "-contrasts", "B vs A"]
    both, log = analyse("ProteinDEqMS", tmp_path, *inputs, "C vs A")
    assert_same_results([row for row in both if row["Label"] == "B vs A"], analyse("ProteinDEqMS", tmp_path, *inputs)[0])
    assert "'C vs A' is confounded with 'plex'" in warnings(log)[0]
    assert share_below([row for row in both if row["Label"] == "C vs A"]) < 0.12


@pytest.mark.parametrize("tool", PLEX_TOOLS)
def test_one_replicate_per_plex_is_a_complete_block_design(tool, tmp_path):
    design = [{"sample": f"{c}{i}", "condition": c, "plex": f"m{i}"} for i in range(4) for c in "ABCD"]
    rows, _ = analyse(tool, tmp_path, *measure(tmp_path, design, 600, 60, plex=1, sample=0.15), "-contrasts", "B vs A")
    changed = [row for row in rows if int(row["Protein"][1:]) < 60]
    assert len(calls(changed)) >= 57 and len(calls(rows)) <= 68
    assert statistics.median(float(row["log2FC"]) for row in changed) == pytest.approx(1, abs=0.1)


DESIGNS = {
    "plain": [{"sample": f"{c}{i}", "condition": c} for c in "AB" for i in range(3)],
    "no replicates": [{"sample": c, "condition": c} for c in "ABC"],
    "bridged": plex_per_condition(2),
    "unbridged": [row for row in plex_per_condition(2) if row["condition"] != "Norm"],
    "two plexes a side": plex_per_condition(4),
}


@pytest.mark.parametrize("name", DESIGNS)
def test_the_checker_knows_which_tools_take_a_design(name, tmp_path):
    inputs = measure(tmp_path, DESIGNS[name], proteins=60, sample=0.2)
    logs = {tool: run(tool, *inputs, "-out_csv", tmp_path / "x.csv", expect=None) for tool in TOOLS}
    takers = [tool for tool, log in logs.items() if "% FDR" in log]
    checked = run("DiffQuantDesign", *inputs, expect=0 if takers else 11)
    assert f"Tools that take this study: {', '.join(takers)}." in checked if takers else "No tool takes this study" in checked
    if name == "bridged":
        assert takers == ["ProteinDEqMS", "PrecisionQuant"]
        assert all("a plex of its own" in logs[tool] and "or ProteinDEqMS" in logs[tool] for tool in ("TMTMixedModel", "PeptideSharedLRT"))
