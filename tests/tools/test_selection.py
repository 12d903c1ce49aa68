"""-select, -sample_column and -drop_incomplete give what an edited design does, also in a chain and for the proteome."""

import pytest
from harness import analyse, assert_same_results, read_rows, run, simulate, warnings, write_rows
from studies import Study

TOOL = "ProteinDEqMS"


@pytest.fixture
def study(tmp_path):
    study = Study(TOOL, tmp_path, replicates=6, proteins=60)
    for i, row in enumerate(study.design):
        row["organ"] = "lung" if i % 3 == 0 else "liver"
    return study


def test_the_choices_survive_a_chain_and_are_stated(study, tmp_path):
    first = study.design[1]["sample"]
    expected = study.without(first, *(row["sample"] for row in study.design if row["organ"] == "lung"))
    complete = [dict(row) for row in study.design]
    study.design[1]["condition"] = ""
    study.design = [{"label" if name == "sample" else name: cell for name, cell in row.items() if name != "run"} for row in study.design]
    rows, log = study.analyse("-select", "organ=liver", "-drop_incomplete", "-out", tmp_path / "a.mzTab")
    assert_same_results(rows, expected)
    assert "Removed 4 samples" in log and "not in the design" not in log

    rows, log = analyse(TOOL, tmp_path, "-in", tmp_path / "a.mzTab", "-out_report", tmp_path / "r.html")
    assert_same_results(rows, expected)
    assert "DiffQuant format, 4]" in (tmp_path / "a.mzTab").read_text()
    assert "only those were used in which 'organ' is 'liver'" in (tmp_path / "r.html").read_text()

    study.design = complete
    assert_same_results(analyse(TOOL, tmp_path, "-in", tmp_path / "a.mzTab", "-select", "")[0], study.without(first))
    assert "-select organ=liver" in run("DiffQuantDesign", "-in", tmp_path / "a.mzTab", "-out", tmp_path / "own.tsv")
    assert [row["sample"] for row in read_rows(tmp_path / "own.tsv")] == study.all_samples()


def test_the_proteome_is_of_the_same_selection(study, tmp_path):
    options = ["-level", "peptide", "-in_proteome", tmp_path / "peptides.tsv", "-design_proteome", tmp_path / "design.tsv"]
    rows, _ = study.analyse(*options, "-select", "organ=liver")
    study.design = [row for row in study.design if row["organ"] == "liver"]
    assert rows == study.analyse(*options)[0]


def test_the_proteomes_own_design_goes_before_a_match_within_its_names(study, tmp_path):
    """The proteome numbers its samples the other way round, so the design of the peptides would turn its changes around."""
    others = {name: "p_" + other for name, other in zip(study.all_samples(), reversed(study.all_samples()))}
    table = write_rows(tmp_path / "p.tsv", [{others.get(name, name): cell for name, cell in row.items()} for row in study.peptides])
    design = write_rows(tmp_path / "d.tsv", [{"sample": others[row["sample"]], "condition": row["condition"]} for row in study.design])
    run(TOOL, "-in", table, "-design", design, "-out", tmp_path / "p.mzTab")
    rows, log = study.analyse("-level", "peptide", "-in_proteome", tmp_path / "p.mzTab")
    assert "so its own is used" in log
    assert_same_results(rows, study.analyse("-level", "peptide", "-in_proteome", table, "-design_proteome", design)[0], tolerance=1e-6)


def test_plexes_are_formed_from_headers_with_a_prefix(tmp_path):
    study = Study("TMTMixedModel", tmp_path, plexes=2, references=1, proteins=60)
    expected, log = study.analyse()
    names = set(study.all_samples())
    study.peptides = [
        {f"Reporter{' ' * (1 + i % 3)}{name}" if name in names else name: cell for i, (name, cell) in enumerate(row.items())}
        for row in study.peptides
    ]
    rows, prefixed = study.analyse("-out", tmp_path / "a.mzTab")
    assert_same_results(rows, expected)
    assert "'Reporter NAME'" in prefixed and warnings(prefixed) == warnings(log)
    assert_same_results(analyse(study.tool, tmp_path, "-in", tmp_path / "a.mzTab")[0], expected)


def test_a_template_says_that_it_guessed(tmp_path):
    table = simulate(tmp_path, proteins=20, files="peptides.tsv") / "peptides.tsv"
    design = read_rows(tmp_path / "design.tsv")
    names = {row["sample"]: f"{row['condition']}x_rep{i + 1}" for i, row in enumerate(design)}
    write_rows(table, [{names.get(name, name): cell for name, cell in row.items()} for row in read_rows(table)])
    assert "'Ax', 'Bx' were guessed" in run("DiffQuantDesign", "-in", table, "-out", tmp_path / "template.tsv")
    assert [row["condition"] for row in read_rows(tmp_path / "template.tsv")] == [row["condition"] + "x" for row in design]
