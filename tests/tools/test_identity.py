"""Proteins keep their own genes, filters see accessions, runs keep their names, and a row says what it rests on."""

import re

import exports
import pytest
from harness import ROOT, analyse, assert_same_results, needs_openms, read_rows, run, warnings
from studies import LABEL_FREE_TOOLS, WITHOUT_ABSENCES, Study


def rename(study, names):
    for row in study.peptides:
        row["proteins"] = names.get(row["proteins"], row["proteins"])


def by_protein(rows):
    return {row["Protein"]: row for row in rows}


@pytest.mark.parametrize("writer", [exports.diann_matrix, exports.maxquant_peptides, exports.fragpipe_ions, exports.own_table])
@pytest.mark.parametrize("tool, options", [("PeptideSharedLRT", []), ("ProteinDEqMS", ["-grouping", "razor"]), ("ProteinDEqMS", [])])
def test_a_protein_has_its_own_gene_or_all_that_it_may_have(writer, tool, options, tmp_path):
    study = Study(tool, tmp_path, shared=0.4)
    study.peptides.sort(key=lambda row: ";" not in row["proteins"])  # the shared ones come first
    alone = {row["proteins"] for row in study.peptides}
    rows, _ = analyse(tool, tmp_path, *exports.export(study, writer), *options)
    for row in (row for row in rows if ";" not in row["Protein"]):
        if row["Protein"] in alone:
            assert row["Gene"] == "G" + row["Protein"]
        assert "G" + row["Protein"] in row["Gene"].split(";") or not row["Gene"]
        assert row["Description"] in ("", "Of " + row["Protein"])


def test_an_mztab_of_proteins_only_keeps_genes_and_descriptions(tmp_path):
    inputs = exports.export(Study("ProteinDEqMS", tmp_path), exports.diann_matrix)
    run("ProteinDEqMS", *inputs, "-out", tmp_path / "proteins.mzTab", "-proteins_only")
    rows, _ = analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "proteins.mzTab")
    assert rows
    for row in rows:
        assert (row["Gene"], row["Description"]) == ("G" + row["Protein"], "Of " + row["Protein"])


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
def test_exclude_sees_the_accessions_behind_genes(tool, tmp_path):
    study = Study(tool, tmp_path)
    human, bovine, *flies = study.richest_proteins(4)
    rename(study, {bovine: "Cont_" + bovine})
    inputs = exports.export(study, exports.diann_matrix)
    expected = by_protein(analyse(tool, tmp_path, *inputs)[0])
    text = inputs[1].read_text().replace("GCont_" + bovine, "G" + human)
    inputs[1].write_text(text.replace("G" + flies[0], "na").replace("G" + flies[1], "nan"))
    outputs = ["-out", tmp_path / "out.mzTab", "-out_removed", tmp_path / "removed.csv"]
    rows = by_protein(analyse(tool, tmp_path, *inputs, "-protein_column", "Genes", *outputs)[0])
    for gene, accession in [("G" + human, human), ("na", flies[0]), (flies[1], flies[1])]:
        assert float(rows[gene]["log2FC"]) == pytest.approx(float(expected[accession]["log2FC"]), abs=1e-6)
    assert [row["Protein"] for row in read_rows(tmp_path / "removed.csv") if "-exclude" in row["reason"]] == ["G" + human]
    assert_same_results(analyse(tool, tmp_path, "-in", tmp_path / "out.mzTab")[0], rows.values())


@pytest.mark.parametrize(
    "options",
    [[], pytest.param(["-ini", ROOT / "tests/stored/1.0/ProteinDEqMS.ini"], marks=needs_openms)],
    ids=["default", "first release"],
)
def test_real_proteins_are_not_taken_for_decoys(options, tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    real, unwanted = ["sp|P04618|REV_HV1H2", "sp|Q1|CON_DROME"], ["REV_sp|P1|A_HUMAN", "sp|CON_P2|B_BOVIN", "sp|P3|DECOY_C", "XXX_P4"]
    rename(study, dict(zip(study.richest_proteins(6), real + unwanted)))
    rows, log = study.analyse(*options, "-out_removed", tmp_path / "removed.csv")
    assert by_protein(rows).keys() & {*real, *unwanted} == set(real)
    assert {row["Protein"] for row in read_rows(tmp_path / "removed.csv") if "-exclude" in row["reason"]} == set(unwanted)
    assert all(name in log for name in unwanted)


def test_a_pattern_sees_whole_names_and_always_ends(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    yeast, human = "x" * 1200 + "_YEAST", "x" * 994 + "_YEAST_HUMAN"
    rename(study, dict(zip(study.richest_proteins(2), [yeast, human])))
    for pattern, left in [("_YEAST$", {human}), (r"(\w+_?)+ECOLI", {yeast, human}), ("^(?!P|.*HUMAN)", {human}), ("b|^xx", set())]:
        assert by_protein(study.analyse("-exclude", pattern)[0]).keys() & {yeast, human} == left
    assert "not a regular expression" in run(study.tool, *study.inputs(), "-exclude", "a)(b", "-out_csv", tmp_path / "x.csv", expect=6)


def rename_samples(study, in_input, in_design):
    study.peptides = [{in_input.get(column, column): cell for column, cell in row.items()} for row in study.peptides]
    for row in study.design:
        row["sample"] = in_design[row["sample"]]


def test_a_sign_that_the_study_uses_is_not_ignored(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    expected = study.without("A4", "B4")
    names = {sample: f"CD4{'-+'[sample[0] == 'B']}_{sample[1]}" for sample in study.all_samples()}
    rename_samples(study, {**names, "A4": "other"}, names)
    study.design.pop()
    assert_same_results(study.analyse()[0], expected)


def test_what_a_spreadsheet_did_to_names(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    expected, _ = study.analyse()
    samples = study.all_samples()
    rename_samples(study, {name: f"{i:02}" for i, name in enumerate(samples, 7)}, {name: str(i) for i, name in enumerate(samples, 7)})
    rows, log = study.analyse()
    assert_same_results(rows, expected)
    assert "'7' as '07'" in warnings(log)[0]

    dates = ["1-Mar", "Sep-02", "2024-03-01", "02. Mrz"]
    rename(study, dict(zip(study.richest_proteins(6), [*dates, "HLA-A", "NKX2-1"])))
    (warning,) = [line for line in warnings(study.analyse()[1]) if "look like dates" in line]
    assert all(date in warning for date in dates) and "HLA" not in warning and "NKX" not in warning

    for row, sex in zip(study.design, "fmFMfmfm"):
        row["sex"] = sex
    assert "'f' and 'F' in the block 'sex'" in run(study.tool, *study.inputs(), "-blocks", "sex", "-out_csv", tmp_path / "x.csv", expect=11)


def test_fragments_are_no_peptides(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, missing_share=0)
    inputs = exports.export(study, exports.spectronaut_fragments)
    proteins = [row["proteins"] for row in study.peptides]
    for tool in LABEL_FREE_TOOLS:
        rows, _ = analyse(tool, tmp_path, *inputs, "-min_features", 2)
        assert {row["Protein"] for row in rows if row["issue"] == "tooFewValues"} == {
            name for name in proteins if proteins.count(name) == 1
        }
    rows, _ = analyse(study.tool, tmp_path, *inputs, "-level", "peptide")
    assert sorted(row["Peptide"] for row in rows) == sorted(row["peptide"] for row in study.peptides)


@pytest.mark.parametrize("tool", WITHOUT_ABSENCES)
def test_a_comparison_on_one_of_many_peptides_is_flagged(tool, tmp_path):
    study = Study(tool, tmp_path, missing_share=0)
    (protein,) = study.richest_proteins(1)
    for row in [row for row in study.peptides if row["proteins"] == protein][1:]:
        row.update(dict.fromkeys(study.samples("B"), ""))
    rows, log = study.analyse()
    assert {row["Protein"]: row["ions.compared"] for row in rows if "fewIonsCompared" in row["flags"]} == {protein: "1"}
    assert re.search(r"^1 tested protein had .*\(flag fewIonsCompared\)", log, re.MULTILINE)
    assert by_protein(study.analyse("-min_features", 2)[0])[protein]["issue"] == "tooFewValues"


@pytest.mark.parametrize("tool", ["ProteinDEqMS", "TMTMixedModel", "PeptideSharedLRT"])
def test_an_interaction_without_one_of_its_cells_has_no_number(tool, tmp_path):
    study = Study(tool, tmp_path, conditions=4)
    (protein,) = study.richest_proteins(1)
    study.blank(protein, "A")
    row = by_protein(study.analyse("-contrasts", "interaction = (D - C) - (B - A)")[0])[protein]
    assert (row["issue"], row["log2FC"], row["pvalue"]) == ("notEstimable", "", "")
