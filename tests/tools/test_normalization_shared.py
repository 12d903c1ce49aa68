"""Normalisation on the stored cases, against the reference script, and on every real study."""

import re
import statistics

import pytest
from harness import DATA, SHARED, analyse, calls, needs_shared, number, read_rows, run, shared_tool, warnings
from studies import LABEL_FREE_TOOLS, TOOLS

pytestmark = needs_shared
CASES = SHARED / "cases"


def analyse_case(tool, folder, case, *arguments, design="design.tsv"):
    return analyse(tool, folder, "-in", next((CASES / case).glob("p*.tsv*")), "-design", CASES / case / design, *arguments)


def split(rows, every):
    """The rows of every nth protein, which the case has changed, and the others."""
    changed = [row for row in rows if int(row["Protein"][1:]) % every == 0]
    return changed, [row for row in rows if row not in changed]


def median_change(rows):
    return statistics.median(float(row["log2FC"]) for row in rows if row["log2FC"])


@pytest.mark.parametrize(
    "case, tool, arguments, every, true, false",
    [
        *(("cohort-normalisation-bias", tool, [], 5, 50, 3) for tool in LABEL_FREE_TOOLS),
        ("paired-normalisation-bias", "ProteinDEqMS", ["-blocks", "subject"], 10, 60, 5),
        ("paired-normalisation-bias", "PeptideSharedLRT", ["-blocks", "subject"], 10, 60, 5),
        ("tmt-default-normalisation", "TMTMixedModel", [], 10, 30, 1),
    ],
)
def test_changes_in_one_direction_do_not_move_the_rest(case, tool, arguments, every, true, false, tmp_path):
    rows, log = analyse_case(tool, tmp_path, case, *arguments)
    changed, unchanged = split(rows, every)
    assert len(calls(changed)) == true and len(calls(unchanged)) <= false
    assert median_change(changed) == pytest.approx(1, abs=0.04)
    assert median_change(unchanged) == pytest.approx(0, abs=0.01)
    assert warnings(log) == []


@pytest.mark.parametrize("design", ["design.tsv", "design_unpaired.tsv"])
@pytest.mark.parametrize(
    "case, tool, column, part, true",
    [
        *(("two-tissues-per-animal", tool, "tissue", "liver", 80) for tool in ("PrecisionQuant", "ProteinDEqMS")),
        *(("lysates-beside-fractions", tool, "part", "lysate", 30) for tool in LABEL_FREE_TOOLS),
    ],
)
def test_unlike_conditions_do_not_move_a_contrast(case, tool, column, part, true, design, tmp_path):
    question = ["-condition", column, "treatment", "-contrasts", f"{part}.drug vs {part}.ctrl"]
    rows, log = analyse_case(tool, tmp_path, case, *question, design=design)
    changed, unchanged = split(rows, 10)
    assert len(calls(changed)) == true and len(calls(unchanged)) <= 0.05 * true
    assert median_change(unchanged) == pytest.approx(0, abs=0.02)
    assert not any("ormalis" in line for line in warnings(log))


@pytest.mark.parametrize(
    "case, arguments, remedy",
    [
        ("gradual-shift-no-warning", ["-control", "t0"], "-normalization sum"),
        ("intensity-tilt", [], "-normalization trend"),
        ("depth-warning-lost", ["-control", "IgG", "-normalization", "none"], "Give the table of peptides"),
        ("batch-sample-weights", [], "-blocks batch"),
    ],
)
def test_a_doubtful_case_is_told_its_remedy(case, arguments, remedy, tmp_path):
    _, log = analyse_case("PrecisionQuant", tmp_path, case, *arguments)
    assert any(remedy in line for line in warnings(log)) and "swapped" not in log


def test_a_blank_does_not_choose_the_rows(tmp_path):
    rows, _ = analyse_case("ProteinDEqMS", tmp_path, "sparse-sample", "-contrasts", "B vs A", design="with_blank.tsv")
    assert [float(row["log2FC"]) > 0 for row in calls(rows)] == [True] * 16
    without, _ = analyse_case("ProteinDEqMS", tmp_path, "sparse-sample", design="without_blank.tsv")
    assert [median_change(rows), median_change(without)] == pytest.approx([0, 0], abs=0.01)


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
def test_a_sample_without_the_constant_proteins_is_levelled(tool, tmp_path):
    arguments = ["-normalization_proteins", CASES / "constant-proteins/constant.txt", "-out_report", tmp_path / "report.html"]
    rows, log = analyse_case(tool, tmp_path, "constant-proteins", *arguments)
    assert median_change(rows) == pytest.approx(0, abs=0.05)
    assert tool == "EmpiReQuant" or "normalised by the median" in (tmp_path / "report.html").read_text()
    assert tool == "EmpiReQuant" or "Sample 'B3' has no value" in log


@pytest.mark.parametrize("tool", ["ProteinDEqMS", "PeptideSharedLRT"])
@pytest.mark.parametrize("design, group, sign", [("design_qc.tsv", "QC", "variance"), ("design_blank.tsv", "blank", "number of values")])
def test_pools_and_blanks_are_named(tool, design, group, sign, tmp_path):
    rows, log = analyse_case(tool, tmp_path, "qc-pools-and-blanks", "-contrasts", "drug vs ctrl", design=design)
    assert any(all(part in line for part in (f"'{group}'", sign, "'Norm'", "'Empty'")) for line in warnings(log))
    assert median_change(split(rows, 10)[1]) == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
@pytest.mark.parametrize("case, sign", [("pull-down-normalised-away", r"by (2\.9|3\.0)\d log2"), ("targeted-panel", "only 30")])
def test_studies_that_no_normalisation_can_serve_draw_a_warning(tool, case, sign, tmp_path):
    _, log = analyse_case(tool, tmp_path, case)
    assert any(re.search(f"{sign}.*-normalization none.*-normalization_proteins", line) for line in warnings(log))
    assert not any("ormalis" in line for line in warnings(analyse_case(tool, tmp_path, case, "-normalization", "none")[1]))


def test_normalised_levels_are_not_normalised_again(tmp_path):
    case = "chain-normalised-twice"
    arguments = ["-normalization_proteins", CASES / case / "constant.txt", "-proteins_only", "-out", tmp_path / "first.mzTab"]
    analyse_case("ProteinDEqMS", tmp_path, case, *arguments)
    rows, _ = analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "first.mzTab")
    assert {row["Protein"]: float(row["log2FC"]) for row in rows}["P050"] == pytest.approx(2.02, abs=0.005)


@pytest.mark.parametrize(
    "study, design, blocks",
    [
        (DATA / "oconnell-c1c2", "samples.tsv", []),
        (DATA / "ionstar-ecoli", "samples.tsv", []),
        (DATA / "cptac6-ups1", "samples.tsv", ["batch"]),
        (DATA / "covid-plasma", "samples.tsv", []),
        (CASES / "paired-normalisation-bias", "design.tsv", ["subject"]),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_bulk_agrees_with_the_reference_script(study, design, blocks, tmp_path):
    inputs = ["-in", next(study.glob("peptides.tsv*")), "-design", study / design, *(["-blocks", *blocks] if blocks else [])]
    for method in ("none", "bulk"):
        run("ProteinDEqMS", *inputs, "-normalization", method, "-out_abundances", tmp_path / f"{method}.csv")
    before, after = read_rows(tmp_path / "none.csv"), read_rows(tmp_path / "bulk.csv")
    printed = shared_tool("bulk.py", tmp_path / "none.csv", study / design, *blocks).splitlines()
    assert len(printed) == len(read_rows(study / design))
    for sample, offset in (line.split("\t") for line in printed):
        ours = [number(raw[sample]) - number(levelled[sample]) for raw, levelled in zip(before, after) if raw[sample]]
        assert [min(ours), max(ours)] == pytest.approx([float(offset)] * 2, abs=1e-6), sample


def sound_studies():
    """Without the excerpts of 10 and 15 proteins, which are taken for panels, the study of technical replicates alone, a table of
    proteins whose conditions differ in depth, and a study with a sample that lies in another condition."""
    doubtful = ("deqms-tmt-mixtures", "tiny15", "tmt-sim-sparse-controlled", "froehlich-proteins", "zhang-low-input")
    tables = sorted([*DATA.glob("*/p*.tsv.gz"), *DATA.glob("tmt-sim*/input.csv.gz")])
    return [path for path in tables if not any(name in str(path) for name in doubtful)]


@pytest.mark.parametrize("table", sound_studies(), ids=lambda path: f"{path.parent.name}-{path.name.split('.')[0]}")
def test_a_sound_study_draws_no_warning(table, tmp_path):
    inputs = ["-in", table]
    if table.name != "input.csv.gz":
        inputs += ["-design", table.parent / "samples.tsv", *["-reference", "pool"] * ("3plex" in table.parent.name)]
    analysed = 0
    for tool in TOOLS:
        paired = ["-blocks", "subject"] * ("timecourse" in table.parent.name and tool != "TMTMixedModel")
        log = run(tool, *inputs, *paired, "-out_csv", tmp_path / "result.csv", expect=None)  # not all tools take every study
        if "% FDR" in log:
            analysed += 1
            assert warnings(log) == [], tool
    assert analysed > 0
