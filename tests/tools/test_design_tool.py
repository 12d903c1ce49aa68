"""DiffQuantDesign writes templates that work once filled in, and says what is wrong with a design."""

import pytest
from harness import analyse, read_rows, run, simulate, write_rows


@pytest.mark.parametrize("plexes", [0, 2])
def test_a_filled_template_gives_the_results_of_the_full_design(plexes, tmp_path):
    study = ["-in", simulate(tmp_path, proteins=60, plexes=plexes) / "study.consensusXML"]
    run("DiffQuantDesign", *study, "-out", tmp_path / "template.tsv")
    template, design = read_rows(tmp_path / "template.tsv"), read_rows(tmp_path / "design.tsv")
    assert len(template) == len(design)
    assert [row["condition"] for row in template] == ["" if plexes else row["condition"] for row in design]
    blank = write_rows(tmp_path / "blank.tsv", [{**row, "condition": ""} for row in template])
    assert "is empty" in run("DiffQuantDesign", *study, "-design", blank, expect=11)
    filled = write_rows(tmp_path / "filled.tsv", [{**row, "condition": known["condition"]} for row, known in zip(template, design)])
    assert (
        analyse("ProteinDEqMS", tmp_path, *study, "-design", filled)[0]
        == analyse("ProteinDEqMS", tmp_path, *study, "-design", tmp_path / "design.tsv")[0]
    )


def test_an_inputs_own_design_is_written_out_as_text(tmp_path):
    rows = read_rows(simulate(tmp_path, proteins=60, files="msstats.csv") / "msstats.csv")
    study = ["-in", write_rows(tmp_path / "in.csv", [{**row, "Condition": "=" + row["Condition"]} for row in rows])]
    run("DiffQuantDesign", *study, "-out", tmp_path / "own.csv")
    assert {row["Condition"] for row in read_rows(tmp_path / "own.csv")} == {"'=A", "'=B"}
    assert analyse("ProteinDEqMS", tmp_path, *study, "-design", tmp_path / "own.csv")[0] == analyse("ProteinDEqMS", tmp_path, *study)[0]


def test_an_apostrophe_that_guards_no_formula_is_part_of_the_name(tmp_path):
    design = read_rows(simulate(tmp_path, proteins=60, files="peptides.tsv") / "design.tsv")
    renamed = write_rows(tmp_path / "renamed.tsv", [{**row, "condition": "'" + row["condition"]} for row in design])
    assert "Condition ''A'" in run("DiffQuantDesign", "-in", tmp_path / "peptides.tsv", "-design", renamed)


def test_the_check_describes_the_design_and_names_its_flaws(tmp_path):
    study = ["-in", simulate(tmp_path, proteins=20, plexes=2, injections=2) / "study.consensusXML"]
    log = run("DiffQuantDesign", *study, "-design", tmp_path / "design.tsv")
    assert "Condition 'A': samples 16, subjects 8, plexes 2, fractions per sample 1." in log
    assert "Model: condition, allowing for the plexes." in log and "Contrast 'B vs A': -1 * A +1 * B." in log

    design = [
        {**row, "condition": row["plex"]}
        for row in read_rows(tmp_path / "design.tsv")
        if row["channel"] in "23" and row["technical_replicate"] == "1"
    ]
    flawed = ["-design", write_rows(tmp_path / "flawed.tsv", design[:3] + [{**design[3], "run": "lost"}])]
    log = run("DiffQuantDesign", *study, *flawed, expect=11)
    for flaw in ("left out: 'lost'", "'plex1_run2.mzML'", "'plex2' has no replicates", "confounded with 'plex'"):
        assert flaw in log
    assert "cannot be told apart from 'plex'" in run("DiffQuantDesign", *study, *flawed, "-blocks", "plex", expect=11)
