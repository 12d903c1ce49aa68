"""The log's account of the results, and which conditions its warnings may concern."""

import random
import re

from harness import analyse, calls, warnings
from questions import CHANGED, blank, groups, inputs, labelled, make_rows, plant, write_sets
from scatter import write_study

TOOL = "PrecisionQuant"


def samples_of(design, *conditions):
    return [row["sample"] for row in design if row["condition"] in conditions]


def test_flags_and_issues_are_sentences_with_the_counts_of_the_table(tmp_path):
    design = groups(4, ["ctrl", "bait", "other"])
    table = make_rows(design, lambda row: 2 * (row["condition"] == "bait"), proteins=300, gaps=0.05)
    blank(table, {f"P{p:03}" for p in range(1, 100, 10)}, samples_of(design, "ctrl"))
    blank(table, {"P002"}, samples_of(design, "bait"))
    blank(table, {"P003", "P013"}, samples_of(design, "ctrl", "bait"))
    rows, log = analyse(TOOL, tmp_path, *inputs(tmp_path, table, design), "-contrasts", "bait vs ctrl")
    assert f"bait vs ctrl: {len(calls(rows))} of 298 tested proteins are significant at 5 % FDR" in log
    found = len(calls([row for row in rows if "absentInDenominator" in row["flags"]]))
    assert f"10 tested proteins were not detected in ctrl; {found} of them are significant (flag absentInDenominator)." in log
    assert "1 tested protein was not detected in bait; it is " in log
    assert "2 proteins were not tested, as none of the compared samples has a value (issue completeMissing)." in log


def test_a_side_of_several_conditions_is_named_as_such(tmp_path):
    design = groups(4, ["a", "b", "c"])
    table = blank(make_rows(design, lambda row: 0, gaps=0.05), {"P001", "P002"}, samples_of(design, "a"))
    rows, log = analyse(TOOL, tmp_path, *inputs(tmp_path, table, design), "-contrasts", "c vs rest", "-overall")
    assert sum("absentIn" in row["flags"] for row in labelled(rows, "any")) == 2
    assert "2 tested proteins were not detected in at least one of 'a', 'b';" in log
    assert "2 tested proteins got a p-value from not being detected in a condition;" in log


def test_an_absence_is_not_given_as_the_reason_where_the_filter_was(tmp_path):
    values = blank(make_rows(groups(), lambda row: 0), {"P001", "P002"}, [f"ctrl_{i}" for i in range(5)])
    blank(values, {"P002"}, [f"drug_{i}" for i in range(4)])
    rows, log = analyse("PrecisionQuant", tmp_path, *inputs(tmp_path, values, groups()), "-min_values", 2, "-min_values_in", "any")
    assert {row["Protein"]: row["issue"] for row in rows if row["issue"]} == {"P002": "tooFewValues"} and "one side" not in log


def test_the_normalisation_says_what_it_added_and_how_much_looks_unchanged(tmp_path):
    design = groups()
    table = make_rows(design, lambda row: 2 * (row["condition"] == "drug"), proteins=500)
    for row in table:
        row.update({sample: 2 * float(row[sample]) for sample in samples_of(design, "drug")})
    _, log = analyse(TOOL, tmp_path, *inputs(tmp_path, table, design))
    added = re.search(r"added these log2 amounts to the conditions: ctrl (\S+), drug (\S+)\. ", log)
    assert 0.45 < float(added[1]) < 0.55 and float(added[2]) == -float(added[1])
    assert 80 < int(re.search(r"looks unchanged.*: ctrl (\d+) %", log)[1]) < 92  # 95 % of nine tenths


def test_up_to_ten_significant_sets_are_named_with_their_direction(tmp_path):
    design = groups()
    study = plant(tmp_path, design, lambda row: -2 * (row["condition"] == "drug"), proteins=1000)
    for count in 10, 12:
        sets = {f"set{i}": random.Random(i).sample(sorted(CHANGED), 20) for i in range(count)}
        _, log = analyse(TOOL, tmp_path, *study, "-in_sets", write_sets(tmp_path / "sets.gmt", sets))
        assert f"{count} of {count} tested sets are significant" in log and len(re.findall(r"set\d+ \(down\)", log)) == 10
        assert ("-out_sets lists all" in log) == (count > 10)


def test_a_condition_without_replicates_draws_a_warning_only_if_it_is_compared(tmp_path):
    study = plant(tmp_path, groups(4, ["a", "b", "lone"])[:9], lambda row: 0)
    _, log = analyse(TOOL, tmp_path, *study, "-contrasts", "b vs a")
    assert warnings(log) == [] and "'lone' lacks replicates" in log
    assert "'lone' has no replicates" in warnings(analyse(TOOL, tmp_path, *study, "-control", "a")[1])[0]


def test_unequal_depth_draws_a_warning_only_of_conditions_that_are_compared(tmp_path):
    design = groups(4, ["a", "b", "shallow"])
    table = make_rows(design, lambda row: 0, proteins=500, gaps=0.02)
    weak = {row["protein"] for row in table if float(row["a_0"] or 0) < 2**18.7}
    study = inputs(tmp_path, blank(table, weak, samples_of(design, "shallow")), design)
    assert warnings(analyse(TOOL, tmp_path, *study, "-contrasts", "b vs a")[1]) == []
    assert (
        "fewer proteins were detected in 'shallow' than in 'b'"
        in warnings(analyse(TOOL, tmp_path, *study, "-contrasts", "shallow vs b")[1])[0]
    )


def test_unequal_variances_are_put_down_to_the_conditions_that_are_compared(tmp_path):
    design = groups(6, ["quiet", "usual", "noisy"])
    factors = {"quiet": 0.7, "usual": 1, "noisy": 1.8}
    study = write_study(tmp_path, design, lambda generator, sd, _: [generator.gauss(0, sd * factors[row["condition"]]) for row in design])
    _, log = analyse(TOOL, tmp_path, *study, "-contrasts", "noisy vs usual", "-blocks", "batch", "-variances", "equal")
    [warning] = warnings(log)
    assert "as widely as those of 'usual'" in warning
