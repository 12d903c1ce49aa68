"""Logarithms, ratios, placeholders, filled gaps and counts are not taken for intensities."""

import math
import random

import pytest
from harness import analyse, assert_same_results, run, warnings, write_rows
from studies import TOOLS, Study

every_tool = pytest.mark.parametrize("tool", TOOLS)


def refusal(study, *arguments, expect=11):
    return run(study.tool, *study.inputs(), *arguments, "-out_csv", study.folder / "x.csv", expect=expect)


def fill_gaps(study, filler):
    """filler(sample, row) gives the value."""
    for row in study.peptides:
        row.update({sample: filler(sample, row) for sample in study.all_samples() if not row[sample]})


def test_a_column_that_is_not_in_use_may_hold_anything(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    expected, _ = study.analyse()
    study.change(study.all_samples(), math.log2)
    for i, row in enumerate(study.peptides):
        row.update(length=100 + 7 * i, note="1,234" if i == 5 else "")
    assert "look already logged" in refusal(study)
    assert_same_results(study.analyse("-intensities", "log2")[0], expected)
    run("DiffQuantDesign", "-in", tmp_path / "peptides.tsv", "-out", tmp_path / "template.tsv")


def test_one_logged_column_is_refused_by_name_unless_it_is_dropped(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    expected = study.without("B2")
    study.change(["B2"], math.log2)
    assert "'B2' look already logged" in refusal(study, expect=3)
    assert_same_results(study.analyse("-drop_samples", "B2")[0], expected)


def test_small_logarithms_are_noticed_and_their_zeros_are_values(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    study.change(study.all_samples(), lambda value: round(math.log2(value), 1))
    expected, _ = study.analyse("-intensities", "log2")
    study.change(study.all_samples(), lambda value: round(value - 20.5, 1))
    assert any(float(row["A1"] or 1) == 0 for row in study.peptides)
    assert "look already logged" in refusal(study)
    assert_same_results(study.analyse("-intensities", "log2")[0], expected, 1e-6)


def test_zeros_among_logged_intensities_are_gaps_and_are_counted(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    expected, _ = study.analyse()
    study.change(study.all_samples(), math.log10)
    fill_gaps(study, lambda sample, row: 0)
    rows, log = study.analyse("-intensities", "log10")
    assert_same_results(rows, expected)
    assert "values: they are 0 among logarithms" in log


@every_tool
@pytest.mark.parametrize("placeholder", [1, 10])
def test_a_placeholder_is_no_measurement(tool, placeholder, tmp_path):
    study = Study(tool, tmp_path)
    options = ["-min_channels", 1] * (tool == "TMTMixedModel")
    expected, _ = study.analyse(*options)
    fill_gaps(study, lambda sample, row: placeholder)
    rows, log = study.analyse(*options)
    assert_same_results(rows, expected)
    assert "values: they are" in log and warnings(log) == []


@every_tool
@pytest.mark.parametrize("kind", ["2000000", "sample", "row"])
def test_filled_gaps_draw_a_warning_whose_option_mends_them(tool, kind, tmp_path):
    study = Study(tool, tmp_path, missing_share=0.2)
    study.peptides = [row for row in study.peptides if any(row[sample] for sample in study.all_samples())]
    if kind == "row":  # a single gap filled with half the minimum cannot be told from a value, nor a tie from two gaps
        values = [[row[sample] for sample in study.all_samples() if row[sample]] for row in study.peptides]
        study.peptides = [row for row, own in zip(study.peptides, values) if len(set(own)) == len(own) != len(study.design) - 1]
    expected, log = study.analyse()
    assert warnings(log) == []
    least = {sample: min(float(row[sample] or "inf") for row in study.peptides) for sample in study.all_samples()}
    fillers = {
        "2000000": lambda sample, row: 2000000.5,
        "sample": lambda sample, row: least[sample] / 2,
        "row": lambda sample, row: min(float(row[each] or "inf") for each in least) / 2,
    }
    fill_gaps(study, fillers[kind])
    option = "2000000.5" if kind == "2000000" else kind
    assert any(f"Give -missing_values {option} " in line for line in warnings(study.analyse()[1]))
    rows, log = study.analyse("-missing_values", option)
    assert_same_results(rows, expected)
    assert warnings(log) == []


def test_ratios_are_refused_by_the_tool_that_would_lose_half_of_them(tmp_path):
    study = Study("TMTMixedModel", tmp_path, missing_share=0)
    study.tool, samples = "ProteinDEqMS", study.all_samples()
    expected, _ = study.analyse()
    for row in study.peptides:
        centre = sum(float(row[sample]) for sample in samples) / len(samples)
        row.update({sample: float(row[sample]) / centre for sample in samples})
    assert_same_results(study.analyse()[0], expected, 1e-6)
    study.tool = "TMTMixedModel"
    assert "these are ratios" in refusal(study)


def test_counts_and_intensities_are_not_taken_for_each_other(tmp_path):
    generator = random.Random(1)
    design = write_rows(tmp_path / "design.tsv", [{"sample": f"s{i}", "condition": "AB"[i % 2]} for i in range(6)])

    def log_of(count, value, expect=0):
        rows = [{"protein": f"P{p}", "count": count(), **{f"s{i}": value(p) for i in range(6)}} for p in range(200)]
        return run(
            "ProteinDEqMS", "-in", write_rows(tmp_path / "in.tsv", rows), "-design", design, "-out_csv", tmp_path / "x.csv", expect=expect
        )

    def intensity(protein):
        return 2 ** generator.gauss(20 + protein % 7, 0.3)

    assert warnings(log_of(lambda: generator.randint(1, 40), intensity)) == []
    assert "too large for a number of peptides" in warnings(log_of(lambda: generator.randint(900, 90000), intensity))[0]
    assert "too large for a count" in log_of(lambda: 5000000, intensity, expect=3)
    assert "spectral counts" in warnings(log_of(lambda: 3, lambda p: round(generator.gauss(1, 0.2) * (3 + p % 20 + 100 * (p == 0)))))[0]


def test_a_fraction_that_was_injected_again_is_levelled_before_its_gaps_matter(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, missing_share=0)
    design = [{**row, "sample": f"{row['sample']}f{f}", "fraction": f} for row in study.design for f in (1, 2)]
    rows = [
        {
            "peptide": row["peptide"],
            "proteins": row["proteins"],
            **{f"{s}f{f}": row[s] * (f == 1 + i % 2) for s in study.all_samples() for f in (1, 2)},
        }
        for i, row in enumerate(study.peptides)
    ]

    def results(twin_factors):
        for i, row in enumerate(rows):
            value = row["A1f1"] and float(study.peptides[i]["A1"])
            row.update(A1f1=value and value * twin_factors[0], again=value and i % 4 == 0 and value * twin_factors[1] or "")
        inputs = [
            "-in",
            write_rows(tmp_path / "in.tsv", rows),
            "-design",
            write_rows(tmp_path / "d.tsv", [*design, {**design[0], "sample": "again"}]),
        ]
        return analyse(study.tool, tmp_path, *inputs)[0]

    assert_same_results(results([0.5, 2]), results([1, 1]), 1e-6)
