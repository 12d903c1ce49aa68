"""-out_corrected, and the planning of a study from any pilot."""

import statistics

import pytest
from harness import analyse, calls, number, read_rows, run, warnings
from questions import CHANGED, groups, in_plexes, inputs, make_rows, plant
from studies import TOOLS, tools_with


def corrected(tool, folder, *arguments):
    _, log = analyse(tool, folder, *arguments, "-out_corrected", folder / "corrected.csv")
    return read_rows(folder / "corrected.csv"), log


def difference(rows, design, column, first, second):
    """Of the changed proteins."""
    means = [
        statistics.mean(number(row[each["sample"]]) for row in rows if row["Protein"] in CHANGED for each in design if each[column] == side)
        for side in (first, second)
    ]
    return means[0] - means[1]


@pytest.mark.parametrize("tool", tools_with("`-blocks`", "Several plexes"))
def test_plexes_and_batches_go_and_the_conditions_stay(tool, tmp_path):
    design = [{**row, "plex": f"plex{i % 2}", "channel": 1 + i // 2} for i, row in enumerate(groups(6))]
    effect = lambda row: (row["condition"] == "drug") + 2 * (row["batch"] == "y") + 3 * (row["plex"] == "plex1")  # noqa: E731
    rows, _ = corrected(tool, tmp_path, *plant(tmp_path, design, effect, peptides=3), "-blocks", "batch")
    assert difference(rows, design, "condition", "drug", "ctrl") == pytest.approx(1, abs=0.15)
    assert difference(rows, design, "batch", "y", "x") == pytest.approx(0, abs=1e-8)
    assert difference(rows, design, "plex", "plex1", "plex0") == pytest.approx(0, abs=1e-8)


def test_what_is_confounded_with_the_conditions_stays_in(tmp_path):
    design = [{**row, "batch": f"{row['condition']}{i % 2}"} for i, row in enumerate(groups(4, "ABC"))]
    design = [{**row, "batch": row["batch"].replace("B", "A")} for row in design]
    arguments = plant(tmp_path, design, lambda row: 2 * (row["condition"] == "C") + (row["batch"] == "C1"))
    rows, _ = corrected("ProteinDEqMS", tmp_path, *arguments, "-blocks", "batch", "-contrasts", "B vs A", "-normalization", "none")
    assert difference(rows, design, "condition", "C", "A") == pytest.approx(2.5, abs=0.15)
    assert difference(rows, design, "batch", "C1", "C0") == pytest.approx(0, abs=1e-8)


def test_a_slope_stays_and_with_nothing_to_take_out_it_warns(tmp_path):
    arguments = [*plant(tmp_path, groups(), lambda row: row["age"] / 20, gaps=0.1), "-out_abundances", tmp_path / "plain.csv"]
    rows, log = corrected("PrecisionQuant", tmp_path, *arguments, "-slopes", "age")
    assert rows == read_rows(tmp_path / "plain.csv") and any("nothing to take out" in line for line in warnings(log))
    rows, log = corrected("PrecisionQuant", tmp_path, *arguments, "-hidden_factors", 1)
    plain = read_rows(tmp_path / "plain.csv")
    assert rows != plain and [[cell == "" for cell in row.values()] for row in rows] == [
        [cell == "" for cell in row.values()] for row in plain
    ]


def replicates_needed(tool, folder, *arguments):
    run(tool, *arguments, "-out_sample_size", folder / "size.csv", "-sample_size:fold_changes", 1.2, "-sample_size:power", 0.8)
    return int(read_rows(folder / "size.csv")[0]["numSample"])


@pytest.mark.parametrize("tool", TOOLS)
def test_every_tool_plans_alike(tool, tmp_path):
    """With a variance of 0.2² + 0.15²/3, the normal approximation asks for 26.4."""
    arguments = plant(tmp_path, in_plexes(groups(5), 10), lambda row: row["condition"] == "drug", peptides=3, proteins=400)
    assert replicates_needed(tool, tmp_path, *arguments) == pytest.approx(27, abs=4)


def test_a_small_pilot_plans_a_study_that_has_the_power(tmp_path):
    pilot = plant(tmp_path, groups(2), lambda row: 0, proteins=1000)
    size = replicates_needed("PrecisionQuant", tmp_path, *pilot)
    design = groups(size)
    rows = make_rows(design, lambda row: 0, proteins=4000, seed=2)
    changed = {row["protein"] for row in rows[::100]}
    for row in rows[::100]:
        row.update({each["sample"]: repr(1.2 * float(row[each["sample"]])) for each in design if each["condition"] == "drug"})
    found = {row["Protein"] for row in calls(analyse("PrecisionQuant", tmp_path, *inputs(tmp_path, rows, design))[0])}
    assert 0.55 <= len(found & changed) / len(changed) <= 0.9  # 0.8 for the median protein, and less on average


def test_pairs_and_ratios_need_fewer(tmp_path):
    design = [{**row, "subject": f"person{i % 6}"} for i, row in enumerate(groups(6))]
    arguments = plant(tmp_path, design, lambda row: 0, proteins=400, subject_sd=0.4)
    paired = replicates_needed("ProteinDEqMS", tmp_path, *arguments, "-blocks", "subject")
    assert 4 * paired < replicates_needed("ProteinDEqMS", tmp_path, *arguments, "-subjects", "independent")
    ratios = plant(tmp_path, groups(6, ["drug"]), lambda row: 0, proteins=400, base=0)
    assert replicates_needed("ProteinDEqMS", tmp_path, *ratios, "-ratios") == pytest.approx(paired / 2, abs=2)
    ratios = [*plant(tmp_path, groups(6), lambda row: 0, proteins=400, base=0), "-ratios", "-contrasts"]
    for contrasts in ["drug", "drug vs ctrl"], ["drug vs ctrl", "drug"]:
        assert replicates_needed("ProteinDEqMS", tmp_path, *ratios, *contrasts) == pytest.approx(paired, abs=3)
