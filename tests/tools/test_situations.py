"""What users' studies are like, for every tool that it applies to."""

import pytest
from harness import analyse, assert_same_results, needs_openms, number, read_rows, run
from studies import LABEL_FREE_TOOLS, TOOLS, WITHOUT_ABSENCES, Study, write_rows

every_tool = pytest.mark.parametrize("tool", TOOLS)


@pytest.mark.parametrize("tool", WITHOUT_ABSENCES)
def test_a_bait_absent_from_the_controls_stays_with_its_direction(tool, tmp_path):
    study = Study(tool, tmp_path)
    [bait] = study.richest_proteins(1)
    study.blank(bait, "A")
    rows, log = study.analyse()
    [row] = [row for row in rows if row["Protein"] == bait]
    assert (row["issue"], row["log2FC"], row["pvalue"], row["n.numerator"], row["n.denominator"]) == (
        "oneConditionMissing",
        "",
        "",
        "4",
        "0",
    )
    assert "oneConditionMissing" in log


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
@pytest.mark.parametrize("repeated", ["12", "2"])
def test_fractions_and_an_extra_injection_change_nothing(tool, repeated, tmp_path):
    study = Study(tool, tmp_path)
    expected, _ = study.analyse()
    whole, study.design = study.design, []

    def add_run(sample, fraction, suffix):
        name = f"{sample['sample']}_f{fraction}{suffix}"
        study.design.append({**sample, "sample": name, "fraction": fraction})
        for i, row in enumerate(study.peptides):
            share = [0, 0.25, 1][i % 3]  # of the peptide in the first fraction
            row[name] = float(row[sample["sample"]] or 0) * (share if fraction == "1" else 1 - share)

    for sample in whole:
        for fraction in "12":
            add_run(sample, fraction, "")
    for fraction in repeated:
        add_run(whole[0], fraction, "again")
    assert_same_results(study.analyse()[0], expected, 1e-6)


def test_a_repeated_isobaric_run_with_fractions_adds_no_degrees_of_freedom(tmp_path):
    study = Study("TMTMixedModel", tmp_path, injections=2, missing_share=0)
    both = study.design
    study.design = both[:8]
    single = {row["Protein"]: row for row in study.analyse()[0]}
    study.design = [
        {**row, "sample": f"{row['sample']}_{half}", "run": f"{row['run']}_{half}", "fraction": half} for row in both for half in (0, 1)
    ]
    for i, row in enumerate(study.peptides):
        row.update({f"{sample['sample']}_{half}": row[sample["sample"]] if half == i % 2 else "" for sample in both for half in (0, 1)})
    rows = [row for row in study.analyse()[0] if row["pvalue"] and row["Protein"] in single]
    assert sorted(number(row["DF"]) for row in rows)[len(rows) // 2] == pytest.approx(6, abs=0.01)
    moves = sorted(number(row["log2FC"]) - number(single[row["Protein"]]["log2FC"]) for row in rows)
    assert moves[len(moves) // 2] == pytest.approx(0, abs=0.03)


@every_tool
def test_subjects_numbered_alike_in_both_groups_draw_a_warning(tool, tmp_path):
    study = Study(tool, tmp_path, replicates=7)
    expected, log = study.analyse()
    assert "several conditions" not in log
    for row in study.design:
        row["subject"] = row["subject"][1:]
    rows, log = study.analyse()
    assert any(line.startswith("Warning") and "numbered" in line for line in log.splitlines())
    assert_same_results(study.analyse("-subjects", "independent")[0] if tool == "TMTMixedModel" else rows, expected)


@every_tool
@pytest.mark.parametrize("a, b", [("wild type - 1", "UPS1|50 [amol]"), ("Contrôle (é)", "+drug"), ('a, "b"', "=1+1")])
def test_conditions_are_any_text(tool, a, b, tmp_path):
    study = Study(tool, tmp_path)
    expected, _ = study.analyse()
    for row in study.design:
        row["condition"] = {"A": a, "B": b}[row["condition"]]
    rows, _ = study.analyse("-contrasts", f"{b} vs {a}", "-out", tmp_path / "out.mzTab")
    assert {row["Label"] for row in rows} == {("'" if b[0] in "+=" else "") + f"{b} vs {a}"}
    assert_same_results([{**row, "Label": "B vs A"} for row in rows], expected)
    assert analyse(tool, tmp_path, "-in", tmp_path / "out.mzTab")[0] == rows


@every_tool
def test_runs_that_the_input_lacks_are_listed(tool, tmp_path):
    study = Study(tool, tmp_path)
    expected, _ = study.analyse()
    study.design.append({**study.design[0], "sample": "never measured", "subject": "x"})
    rows, log = study.analyse()
    assert rows == expected and "left out: 'never measured'" in log


@every_tool
def test_channels_may_be_spelt_differently_in_design_and_input(tool, tmp_path):
    study = Study(tool, tmp_path, plexes=1, references=0, replicates=3, files="peptides.tsv,msstats.csv")
    expected, _ = analyse(tool, tmp_path, "-in", tmp_path / "msstats.csv")
    design = write_rows(tmp_path / "named.tsv", [{**row, "channel": f"TMT{125 + int(row['channel'])}"} for row in reversed(study.design)])
    assert_same_results(
        analyse(tool, tmp_path, "-in", tmp_path / "msstats.csv", "-design", design, "-control", "A")[0],
        expected,
        0.2 if tool == "EmpiReQuant" else 1e-8,
    )


@pytest.mark.parametrize("tool", WITHOUT_ABSENCES)
def test_five_conditions_with_proteins_absent_from_some(tool, tmp_path):
    study = Study(tool, tmp_path, conditions=5, replicates=3, missing_share=0)
    first, second = study.richest_proteins(2)
    absent = {first: "A", second: "BD"}
    for protein, conditions in absent.items():
        study.blank(protein, conditions)
    rows, _ = study.analyse()
    assert all(row["pvalue"] or row["issue"] for row in rows)
    chosen = [row for row in rows if row["Protein"] in absent]
    assert len(chosen) == 20
    for row in chosen:
        lacking = sum(side in absent[row["Protein"]] for side in row["Label"].split(" vs "))
        assert (row["issue"], bool(row["pvalue"])) == (["", "oneConditionMissing", "completeMissing"][lacking], lacking == 0)


@every_tool
@pytest.mark.parametrize("option, value", [("-exclude", "P"), ("-min_features", 999), ("-min_values", 9)])
def test_a_filter_that_leaves_nothing_is_named(tool, option, value, tmp_path):
    assert (
        option in run(tool, *Study(tool, tmp_path).inputs(), option, value, "-out_csv", tmp_path / "out.csv", expect=11).split("Error:")[1]
    )


@every_tool
def test_a_filter_that_leaves_one_protein_is_named(tool, tmp_path):
    study = Study(tool, tmp_path)
    [kept] = study.richest_proteins(1)
    needs_many = tool in ("EmpiReQuant", "PeptideSharedLRT")
    log = run(tool, *study.inputs(), "-exclude", f"^(?!{kept})", "-out_csv", tmp_path / "out.csv", expect=11 if needs_many else 0)
    assert "-exclude" in (log.split("Error:")[1] if needs_many else log)
    assert needs_many or [row["Protein"] for row in read_rows(tmp_path / "out.csv")] == [kept]


@every_tool
@pytest.mark.parametrize("ini", [False, pytest.param(True, marks=needs_openms)])
def test_threads_and_an_ini_file_give_the_same_bytes(tool, ini, tmp_path):
    inputs = Study(tool, tmp_path, shared=0.2, conditions=3).inputs()
    if ini:
        run(tool, "-write_ini", tmp_path / "tool.ini")
    written = []
    for extra in ([], ["-threads", 3] + ["-ini", tmp_path / "tool.ini"] * ini):
        files = {option: tmp_path / name for option, name in [("-out", "r.mzTab"), ("-out_csv", "r.csv"), ("-out_abundances", "a.csv")]}
        run(tool, *inputs, *extra, *(part for pair in files.items() for part in pair))
        written.append([path.read_bytes() for path in files.values()])
    assert written[0] == written[1]
