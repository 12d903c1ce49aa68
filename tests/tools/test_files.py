"""No output replaces an input, options without effect are mentioned, and large sparse inputs give what dense ones do."""

import random
import subprocess

import pytest
from harness import BUILD, analyse, assert_same_results, calls, needs_openms, run, warnings, write_rows
from studies import Study


@pytest.mark.parametrize(
    "arguments",
    [
        "-ini tool.ini -out_csv tool.ini",
        "-ini tool.ini -out_csv x.csv -log tool.ini -debug 1",
        "-out_csv x.csv -log peptides.tsv -debug 1",
        "-out_csv x.csv -log ./link.tsv -debug 1",
        "-write_ini design.tsv",
        "-ini logging.ini -out_csv x.csv",
    ],
)
@needs_openms
def test_an_input_is_never_written_to(arguments, tmp_path):
    study = Study("ProteinDEqMS", tmp_path, proteins=30)
    inputs = study.inputs()
    (tmp_path / "link.tsv").symlink_to("design.tsv")
    run(study.tool, "-write_ini", tmp_path / "tool.ini")
    text = (tmp_path / "tool.ini").read_text().replace('name="debug" value="0"', 'name="debug" value="1"')
    (tmp_path / "logging.ini").write_text(text.replace('name="log" value=""', 'name="log" value="peptides.tsv"'))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert "name the same file" in run(study.tool, *inputs, *arguments.split(), expect=6, cwd=tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_standard_output_is_appended_to(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, proteins=30)
    (tmp_path / "all.log").write_text("earlier\n")
    with open(tmp_path / "all.log", "a") as log:
        subprocess.run([BUILD / "bin" / study.tool, *study.inputs(), "-out_csv", "/dev/stdout"], stdout=log, check=True)
    text = (tmp_path / "all.log").read_text()
    assert text.startswith("earlier\nRead ") and "\nProtein,Label," in text


def test_the_report_names_no_folder_of_the_runs(tmp_path):
    study = Study("TMTMixedModel", tmp_path, files="peptides.tsv,study.consensusXML")
    xml = tmp_path / "study.consensusXML"
    xml.write_text(xml.read_text().replace('name="plex1_run1', 'name="/study/patients/plex1_run1'))
    assert "/study/patients" in xml.read_text()
    for row in study.design:
        row["source"] = "D:\\study\\patients\\notes.txt"
    run(study.tool, "-in", xml, *study.inputs()[2:], "-out_report", tmp_path / "report.html")
    assert "patients" not in (tmp_path / "report.html").read_text().split('{"blocks":')[1].split("</script>")[0]


@pytest.mark.parametrize("arguments", ["-impute false -summary median", "-drop_empty", "-sample_size:power 0.5"])
def test_an_option_without_effect_is_mentioned(arguments, tmp_path):
    (warning,) = warnings(Study("TMTMixedModel", tmp_path).analyse(*arguments.split())[1])
    assert f"{arguments.split()[0]}" in warning and "has no effect" in warning


def test_many_fractions_give_what_their_sums_do(tmp_path):
    """Large enough for the columns to be stored sparsely; the rows come in any order, and one twice."""
    generator = random.Random(1)
    whole, parts = [], []
    for peptide in range(9000):
        for sample in range(6):
            cells = {
                "ProteinName": f"P{peptide // 9}",
                "PeptideSequence": f"PEP{peptide}",
                "Condition": "AB"[sample % 2],
                "BioReplicate": sample,
            }
            amounts = {(peptide + step) % 30: round(2 ** generator.gauss(20, 0.3)) for step in range(1 + peptide % 2)}
            whole.append({**cells, "Run": f"s{sample}", "Fraction": 0, "Intensity": sum(amounts.values())})
            parts += [{**cells, "Run": f"s{sample}f{f}", "Fraction": f, "Intensity": amount} for f, amount in amounts.items()]
    generator.shuffle(parts)
    parts.append({**parts[-1], "Intensity": 1000})
    expected, _ = analyse("ProteinDEqMS", tmp_path, "-in", write_rows(tmp_path / "whole.csv", whole))
    rows, log = analyse("ProteinDEqMS", tmp_path, "-in", write_rows(tmp_path / "parts.csv", parts), "-out", tmp_path / "out.mzTab")
    assert_same_results(rows, expected)
    assert "Removed 1 value: the smaller of two" in log
    assert_same_results(analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "out.mzTab")[0], expected)


def test_the_overall_test_of_many_conditions_finds_the_changes_and_keeps_its_error_rate(tmp_path):
    study = Study("PeptideSharedLRT", tmp_path, conditions=24, replicates=3, change=2)
    rows = [row for row in study.analyse("-control", "A", "-overall")[0] if row["Label"] == "any"]
    called = [int(row["Protein"][1:]) for row in calls(rows)]
    assert sum(number <= 15 for number in called) >= 14 and sum(number > 15 for number in called) <= 3


def test_the_prior_of_a_rare_count_is_not_the_proteins_own_variance(tmp_path):
    generator = random.Random(5)
    rows = [
        {"protein": f"P{p}", "count": max(1, p - 800), **{f"s{i}": 2 ** generator.gauss(20, 0.2) for i in range(4)}} for p in range(1000)
    ]
    design = [{"sample": f"s{i}", "condition": "AB"[i // 2]} for i in range(4)]
    inputs = ["-in", write_rows(tmp_path / "in.tsv", rows), "-design", write_rows(tmp_path / "design.tsv", design)]
    results, log = analyse("ProteinDEqMS", tmp_path, *inputs)
    assert "too alike for the curve" in log and calls(results) == []
    assert min(float(row["SE"]) for row in results) > 0.14  # the truth is 0.2
