"""PrecisionQuant: absences, uneven depth, its designs and its invariances."""

import math
import random
import statistics

import pytest
from chaining import assert_holds_results
from check_mztab import MzTab
from harness import DATA, SHARED, analyse, assert_same_results, calls, needs_shared, number, read_rows, run, warnings
from studies import Study

TOOL = "PrecisionQuant"


def keyed(rows, label="B vs A"):
    return {row["Protein"]: row for row in rows if row["Label"] == label}


def share_below(rows, level):
    return statistics.mean(number(row["pvalue"]) < level for row in rows if row["pvalue"])


def cut(study, samples, share):
    """These samples lose the lowest share of their values."""
    values = sorted(float(row[sample]) for row in study.peptides for sample in samples if row[sample])
    limit = values[int(share * len(values))]
    for row in study.peptides:
        row.update({sample: "" for sample in samples if number(row[sample]) < limit})
    return limit


def add_protein(study, name, intensities, conditions):
    generator = random.Random(name)
    seen = [sample for condition in conditions for sample in study.samples(condition)]
    for i, intensity in enumerate(intensities):
        values = {sample: repr(intensity * 2 ** generator.gauss(0, 0.2)) if sample in seen else "" for sample in study.all_samples()}
        study.peptides.append({**study.peptides[0], "peptide": f"{name}{'A' * i}K", "proteins": name, **values})


def test_absences_are_tested_by_how_much_was_lost(tmp_path):
    study = Study(TOOL, tmp_path, proteins=600)
    limit = cut(study, study.all_samples(), 0.1)
    add_protein(study, "MANY", [30 * limit] * 8, "A")
    add_protein(study, "WEAK", [1.3 * limit], "A")
    add_protein(study, "NEW", [30 * limit] * 8, "B")
    rows, log = study.analyse("-out", tmp_path / "out.mzTab")
    assert_holds_results(MzTab(tmp_path / "out.mzTab"), rows)
    many, weak, new = (keyed(rows)[name] for name in ("MANY", "WEAK", "NEW"))
    assert [(row["issue"], row["flags"]) for row in (many, weak, new)] == [("", "absentInNumerator")] * 2 + [("", "absentInDenominator")]
    assert many in calls(rows) and new in calls(rows) and weak not in calls(rows) and warnings(log) == []
    assert number(many["log2FC"]) < number(weak["log2FC"]) < 0 < number(new["log2FC"])
    assert 2 < number(new["CI.low"]) < math.log2(30) + 1  # what the limit shows, and no more
    for row in rows:
        if row["pvalue"]:
            assert (number(row["pvalue"]) < 0.05) == (number(row["CI.low"]) * number(row["CI.high"]) > 0)
            assert number(row["log2FC"]) / number(row["SE"]) == pytest.approx(number(row["statistic"]), rel=1e-7)
    for option in ["-without", "gaps"], ["-min_values", 1]:
        assert keyed(study.analyse(*option)[0])["MANY"]["issue"] == "oneConditionMissing"
    assert keyed(study.analyse("-min_log2fc", 1)[0])["MANY"]["pvalue"] != many["pvalue"]


def test_a_protein_that_vanishes_along_a_slope_is_flagged(tmp_path):
    study = Study(TOOL, tmp_path, proteins=600)
    add_protein(study, "OFF", [100 * cut(study, study.all_samples(), 0.1)] * 8, "A")
    study.design = [{**row, "dose": i % 2 + 2 * (row["condition"] == "B"), "all": "one"} for i, row in enumerate(study.design)]
    rows, _ = study.analyse("-condition", "all", "-slopes", "dose")
    assert [row["Protein"] for row in rows if "unexplainedGaps" in row["flags"]] == ["OFF"]


def test_one_stray_peptide_does_not_hide_a_knockout(tmp_path):
    study = Study(TOOL, tmp_path)
    add_protein(study, "GONE", [3e7] * 11, "A")
    add_protein(study, "STRAY", [5e5], "AB")
    study.peptides[-1]["proteins"] = "GONE"
    rows, log = study.analyse()
    row = keyed(rows)["GONE"]
    assert row in calls(rows) and number(row["log2FC"]) < -1 and row["flags"] == "absentInNumerator;strayIons"
    assert "Removed 4 values" in log


def test_where_proteins_come_and_go_an_absence_means_less(tmp_path):
    p_values = []
    for rare in 0, 150:
        study = Study(TOOL, tmp_path, proteins=500, replicates=3)
        generator = random.Random(1)
        gone = {name: generator.sample(study.all_samples(), 3) for name in study.richest_proteins(rare)}
        for row in study.peptides:
            row.update(dict.fromkeys(gone.get(row["proteins"], ()), ""))
        add_protein(study, "MANY", [3e7] * 8, "A")
        p_values.append(number(keyed(study.analyse()[0])["MANY"]["pvalue"]))
    assert p_values[0] < 1e-4 and p_values[1] > 0.01


@pytest.mark.parametrize("replicates", [3, 20])
def test_a_shallow_condition_makes_no_changes(replicates, tmp_path):
    study = Study(TOOL, tmp_path, proteins=1500, replicates=replicates, changed=0)
    cut(study, study.samples("B"), 0.4)
    rows, log = study.analyse("-out_abundances", tmp_path / "levels.csv")
    absent = [row for row in rows if "absentIn" in row["flags"]]
    assert share_below(rows, 0.01) < 0.015 and len(calls(rows)) <= 1
    assert len(absent) > 30 and share_below(absent, 0.01) < 0.02 and "more missing values than the other" in log and warnings(log) == []

    _, log = analyse(TOOL, tmp_path, "-in", tmp_path / "levels.csv", "-design", tmp_path / "design.tsv", "-intensities", "log2")
    assert "cannot show which peptides were lost there" in " ".join(warnings(log))


def test_a_plex_without_a_spectrum_is_no_absence(tmp_path):
    study = Study(TOOL, tmp_path, plexes=2, replicates=3, conditions=3, missing_share=0)
    for row in study.design:
        if (row["plex"], row["condition"]) in (("plex1", "C"), ("plex2", "B")):
            row["condition"] = "A"
    unseen, empty = study.richest_proteins(2)
    for row in study.peptides:
        if row["proteins"] == unseen:
            row.update({each["sample"]: "" for each in study.design if each["plex"] == "plex1"})
    study.blank(empty, "B")
    rows = keyed(study.analyse("-control", "A")[0])
    assert (rows[unseen]["issue"], rows[unseen]["pvalue"]) == ("oneConditionMissing", "")
    assert rows[empty]["flags"] == "absentInNumerator" and number(rows[empty]["pvalue"]) < 0.01


@pytest.mark.parametrize(
    "simulation, options",
    [
        ({}, []),
        ({"missing_share": 0.35}, []),
        ({"replicates": 6, "batches": 3}, ["-blocks", "batch"]),
        ({"plexes": 3, "replicates": 2}, []),
        ({"plexes": 2, "references": 0, "injections": 2}, []),
    ],
    ids=["plain", "sparse", "batches", "bridged", "technical runs"],
)
def test_intervals_hold_the_truth(simulation, options, tmp_path):
    rows, log = Study(TOOL, tmp_path, proteins=2000, changed=0.2, **simulation).analyse(*options)
    truth = {row["protein"]: float(row["log2_ratio"]) for row in read_rows(tmp_path / "truth.tsv")}
    held = [number(row["CI.low"]) <= truth[row["Protein"]] <= number(row["CI.high"]) for row in rows if row["CI.low"]]
    assert 0.93 < statistics.mean(held) < 0.97 and warnings(log) == []


def test_the_overall_test_is_the_t_test_of_two_conditions_and_sees_an_absent_one(tmp_path):
    rows, _ = Study(TOOL, tmp_path, missing_share=0.2).analyse("-overall")
    for name, row in keyed(rows).items():
        assert number(keyed(rows, "any")[name]["pvalue"]) == pytest.approx(number(row["pvalue"]), rel=1e-6, nan_ok=True)

    study = Study(TOOL, tmp_path, proteins=1000, conditions=4, changed=0)
    add_protein(study, "MANY", [3e7] * 8, "ABD")
    rows = keyed(study.analyse("-overall")[0], "any")
    assert number(rows["MANY"]["pvalue"]) < 1e-4 and rows["MANY"]["flags"] == "absentInNumerator"
    assert 0.03 < share_below(rows.values(), 0.05) < 0.07


def test_an_absent_cell_of_an_interaction_is_compared_with_what_the_others_predict(tmp_path):
    study = Study(TOOL, tmp_path, conditions=4)
    add_protein(study, "ONE", [3e7] * 8, "BCD")
    add_protein(study, "BOTH", [3e7] * 8, "BD")
    rows = keyed(study.analyse("-contrasts", "x = (D - C) - (B - A)")[0], "x")
    assert number(rows["ONE"]["CI.high"]) < 0 and rows["BOTH"]["issue"] == "notEstimable"


def test_order_labels_loading_and_threads_do_not_matter(tmp_path):
    study = Study(TOOL, tmp_path, missing_share=0.3)
    cut(study, study.all_samples(), 0.2)
    rows, _ = study.analyse()
    assert any("absentIn" in row["flags"] for row in rows) and study.analyse("-threads", 3)[0] == rows

    turned = keyed(study.analyse("-contrasts", "A vs B")[0], "A vs B")
    for name, row in keyed(rows).items():
        assert number(turned[name]["log2FC"]) == pytest.approx(-number(row["log2FC"]), abs=1e-8, nan_ok=True)
        assert number(turned[name]["pvalue"]) == pytest.approx(number(row["pvalue"]), rel=1e-7, nan_ok=True)

    random.Random(1).shuffle(study.peptides)
    study.design.reverse()
    study.change(study.all_samples()[:3], lambda value: 7 * value)
    assert_same_results(study.analyse("-contrasts", "B vs A")[0], rows, 1e-6)


def test_a_noisy_sample_weighs_less(tmp_path):
    study = Study(TOOL, tmp_path, proteins=1000)
    generator = random.Random(1)
    noisy = study.all_samples()[0]
    factors = {name: 2 ** generator.gauss(0, 1) for name in study.richest_proteins(1000)}
    for row in study.peptides:
        row[noisy] = row[noisy] and repr(float(row[noisy]) * factors[row["proteins"]])
    rows, log = study.analyse()
    assert f"less weight in the tests: '{noisy}'." in log
    assert len(calls(rows)) > 1.5 * len(calls(study.analyse("-without", "sample_weights")[0]))


def test_each_ingredient_can_be_left_out_where_it_is_used(tmp_path):
    study = Study(TOOL, tmp_path)
    names = ["gaps", "ion_weights", "robustness", "level_weights", "ion_bias", "sample_weights"]
    outcomes = [study.analyse("-out_abundances", tmp_path / "levels.csv")[0], *(study.analyse("-without", name)[0] for name in names)]
    assert len({tuple(row["SE"] for row in rows) for rows in outcomes}) == len(outcomes)
    out = ["-out_csv", tmp_path / "x.csv"]
    assert "Choose among gaps" in run(TOOL, *study.inputs(), "-without", "gap", *out, expect=6)
    proteins = ["-in", tmp_path / "levels.csv", "-design", tmp_path / "design.tsv", "-intensities", "log2"]
    assert "holds proteins" in run(TOOL, *proteins, "-without", "ion_bias", *out, expect=6)


def analyse_case(name, folder, *options):
    case = SHARED / "cases" / name
    return analyse(TOOL, folder, "-in", case / "peptides.tsv", "-design", case / "design.tsv", *options)[0]


@needs_shared
def test_a_pull_down_with_clean_controls_and_a_knockout(tmp_path):
    found = [row["Protein"] >= "P0015" for row in calls(analyse_case("on-off-proteins", tmp_path, "-normalization", "none"))]
    assert found.count(True) >= 75 and found.count(False) <= 2
    assert "KNOCKED_OUT" in {row["Protein"] for row in calls(analyse_case("knockout-one-peptide", tmp_path)) if number(row["log2FC"]) < 0}


@needs_shared
def test_a_spike_in_has_more_true_calls_and_fewer_false_ones_than_with_deqms(tmp_path):
    study = DATA / "oconnell-c1c2"
    changed = {frozenset(row["protein"].split(";")) for row in read_rows(study / "truth.tsv") if row["changed"] == "1"}
    ours, theirs = (
        [frozenset(row["Protein"].split(";")) in changed for row in calls(analyse(tool, tmp_path, *inputs)[0])]
        for tool in (TOOL, "ProteinDEqMS")
        for inputs in [["-in", study / "peptides.tsv.gz", "-design", study / "samples.tsv"]]
    )
    assert ours.count(True) >= theirs.count(True) and ours.count(False) < theirs.count(False)
