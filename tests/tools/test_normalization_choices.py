"""Unlike conditions, -normalization sum and trend, and the messages that lead to them, in every tool."""

import math
import random
import re
import statistics
from collections import defaultdict

import pytest
from harness import analyse, assert_same_results, calls, read_rows, run, warnings
from studies import TOOLS, Study

every_tool = pytest.mark.parametrize("tool", TOOLS)


def with_layouts(single, *several):
    """Every tool on one run, and those that can on each layout of several plexes."""
    cases = [(tool, layout) for layout in (single, *several) for tool in TOOLS if layout is single or tool != "EmpiReQuant"]
    return pytest.mark.parametrize("tool, layout", cases, ids=str)


def plant(study, samples, log2_change):
    """Add log2_change(protein, log2 value) to the values of these samples."""
    for row in study.peptides:
        for sample in (sample for sample in samples if row[sample]):
            value = float(row[sample])
            row[sample] = repr(value * 2 ** log2_change(row["proteins"], math.log2(value)))


def is_raised(protein):
    return int(protein[1:]) % 5 == 0


def unchanged(rows):
    return [row for row in rows if row["pvalue"] and not is_raised(row["Protein"])]


def median_t(rows):
    return statistics.median(float(row["log2FC"]) / float(row["SE"]) for row in rows)


def two_tissues(tool, folder, paired, seed=1, **layout):
    """A and B are one tissue, C and D another; a fifth of the proteins rise in B and D."""
    study = Study(tool, folder, seed=seed, conditions=4, changed=0, proteins=500, biological_sd=0.1, **layout)
    draw = random.Random(seed)
    tissue = defaultdict(lambda: draw.gauss(0, 1))
    plant(study, study.samples("C") + study.samples("D"), lambda protein, _: tissue[protein])
    plant(study, study.samples("B") + study.samples("D"), lambda protein, _: 1.5 * is_raised(protein))
    if paired:
        for row in (row for row in study.design if row["condition"] != "Norm"):
            row["subject"] = f"{'ctrl' if row['condition'] in 'AC' else 'drug'}{study.samples(row['condition']).index(row['sample'])}"
    return study


@with_layouts({}, {"plexes": 3, "replicates": 2, "references": 1})
@pytest.mark.parametrize("seed, paired", [(1, True), (2, True), (3, False)])
def test_another_tissue_does_not_move_a_contrast(tool, layout, seed, paired, tmp_path):
    study = two_tissues(tool, tmp_path, paired, seed=seed, **layout)
    rows, log = study.analyse("-contrasts", "B vs A")
    assert median_t(unchanged(rows)) == pytest.approx(0, abs=0.25)
    assert not any("ormalis" in line for line in warnings(log))


@every_tool
def test_one_more_contrast_changes_no_other(tool, tmp_path):
    study = two_tissues(tool, tmp_path, paired=False)
    rows, _ = study.analyse("-contrasts", "B vs A", "C vs A")
    assert_same_results([row for row in rows if row["Label"] == "B vs A"], study.analyse("-contrasts", "B vs A")[0], 1e-12)


@with_layouts({"replicates": 6}, {"plexes": 2, "replicates": 3, "references": 1})
def test_a_tilt_draws_a_warning_and_trend_removes_it(tool, layout, tmp_path):
    study = Study(tool, tmp_path, changed=0, proteins=900, biological_sd=0.1, **layout)
    plant(study, study.samples("B"), lambda protein, value: 0.15 * (value - 20) + 1.5 * is_raised(protein))
    rows, log = study.analyse()
    assert len(calls(unchanged(rows))) > 30
    assert any("-normalization trend" in line for line in warnings(log))

    rows, log = study.analyse("-normalization", "trend", "-out_report", tmp_path / "report.html")
    assert len(calls(rows)) > 150 and len(calls(unchanged(rows))) < 0.1 * len(calls(rows))
    assert "Normalisation: trend" in log and warnings(log) == []
    assert "a curve over the intensity" in (tmp_path / "report.html").read_text()


@with_layouts({}, {"plexes": 2, "references": 1}, {"plexes": 2, "references": 0})
def test_sum_is_no_normalisation_of_a_table_with_equal_totals(tool, layout, tmp_path):
    study = Study(tool, tmp_path, missing_share=0, **layout)
    plant(study, study.samples("B"), lambda protein, _: 3 * is_raised(protein))
    rows, log = study.analyse("-normalization", "sum", "-out_report", tmp_path / "report.html")
    assert "Normalisation: sum" in log and "the same total intensity" in (tmp_path / "report.html").read_text()

    totals = {sample: sum(float(row[sample] or 0) for row in study.peptides) for sample in study.all_samples()}
    usual = statistics.geometric_mean(totals.values())
    for sample, total in totals.items():
        study.change([sample], lambda value: value * usual / total)
    expected = {row["Protein"]: float(row["log2FC"]) for row in study.analyse("-normalization", "none")[0]}
    differences = [float(row["log2FC"]) - expected[row["Protein"]] for row in rows]
    assert statistics.mean(differences) == pytest.approx(0, abs=0.01)
    # PrecisionQuant weighs an ion by its intensity, which it takes as given without normalisation.
    assert tool == "PrecisionQuant" or max(map(abs, differences)) < 1e-5
    assert statistics.median(float(row["log2FC"]) for row in unchanged(rows)) < -0.5


@pytest.mark.parametrize("tool", ["PrecisionQuant", "ProteinDEqMS"])
def test_sum_leaves_the_abundances_of_bridged_plexes_on_one_scale(tool, tmp_path):
    study = Study(tool, tmp_path, plexes=3, references=1, changed=0, missing_share=0)
    study.change(study.samples("Norm")[:1], lambda value: value * 4)
    study.analyse("-normalization", "sum", "-out_abundances", tmp_path / "abundances.csv")
    table = read_rows(tmp_path / "abundances.csv")
    medians = [statistics.median(float(row[sample]) for row in table if row[sample]) for sample in study.samples("A")]
    assert max(medians) - min(medians) < 0.5


@pytest.mark.parametrize("method", ["sum", "trend"])
def test_a_chain_keeps_the_abundances_and_does_not_normalise_them_again(method, tmp_path):
    study = Study("ProteinDEqMS", tmp_path, proteins=300)
    plant(study, study.samples("B"), lambda protein, value: 0.1 * (value - 20) + 2 * is_raised(protein))
    expected, _ = study.analyse("-normalization", method, "-proteins_only", "-out", tmp_path / "first.mzTab")
    rows, log = analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "first.mzTab")
    assert "normalised these abundances already" in log
    assert_same_results(rows, expected, apart_from=["flags"])


@pytest.mark.parametrize("method", ["sum", "trend"])
def test_ratios_have_no_intensity(method, tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    plant(study, study.all_samples(), lambda _, value: 0.2 * (value - 20) - value)
    log = run("ProteinDEqMS", *study.inputs(), "-ratios", "-normalization", method, "-out_csv", tmp_path / "result.csv", expect=6)
    assert f"-normalization {method} needs intensities" in log


@pytest.mark.parametrize("method", ["auto", "none"])
def test_the_warning_of_depth_follows_the_contrast_and_not_the_normalisation(method, tmp_path):
    study = Study("PrecisionQuant", tmp_path, conditions=3, proteins=400, peptides=1, changed=0)
    study.peptides = [{"protein": row["proteins"], **{sample: row[sample] for sample in study.all_samples()}} for row in study.peptides]
    for sample in study.samples("C"):
        limit = statistics.median(float(row[sample]) for row in study.peptides if row[sample])
        study.change([sample], lambda value: value if value > limit else 0)
    for contrast, expected in [("C vs A", True), ("B vs A", False)]:
        _, log = study.analyse("-normalization", method, "-contrasts", contrast)
        assert any("differ in depth" in line for line in warnings(log)) == expected


@every_tool
def test_a_constant_protein_that_is_excluded_is_not_called_misspelt(tool, tmp_path):
    study = Study(tool, tmp_path)
    standard, other = study.richest_proteins(2)
    for row in study.peptides:
        row["proteins"] = row["proteins"].replace(standard, "Cont_P22629")
    constant = tmp_path / "constant.txt"
    constant.write_text("Cont_P22629")
    log = run(tool, *study.inputs(), "-normalization_proteins", constant, "-out_csv", tmp_path / "result.csv", expect=11)
    assert re.search("Error.*'Cont_P22629'.*-exclude", log) and "spells" not in log
    study.analyse("-normalization_proteins", constant, "-exclude", "")

    constant.write_text(f"Cont_P22629\n{other}")
    assert re.search("Normalising on the 1 .*'Cont_P22629'.*-exclude", study.analyse("-normalization_proteins", constant)[1])
