"""Slopes, thresholds, ratios, pilots and clinical covariates, and how they are stored and reported."""

import math
import random
import statistics

import pytest
from harness import analyse, assert_same_results, number, read_rows, run, simulate, the_rest_needs_openms, warnings
from questions import CHANGED, groups, in_plexes, inputs, labelled, make_rows, plant, planted_change, score, visits
from studies import TOOLS, Study, tools_with

DEQMS, TMT, EMPIRE, PEPA = "ProteinDEqMS", "TMTMixedModel", "EmpiReQuant", "PeptideSharedLRT"
PRECISION = "PrecisionQuant"


def refusal(tool, folder, *arguments, code=6):
    return run(tool, *arguments, "-out_csv", folder / "refused.csv", expect=code)


def by_age(row):
    return 0.03 * row["age"]


def by_drug(size):
    return lambda row: size * (row["condition"] == "drug")


def ages_alone(size=16):
    return [{"sample": row["sample"], "age": row["age"]} for row in groups(size, ["s"])]


def swaps(size=6, names=("drug",)):
    return [{**row, "swapped": str(i % 2 == 1).upper()} for i, row in enumerate(groups(size, names))]


def as_measured(row):
    return -1 if row["swapped"] == "TRUE" else 1


@pytest.mark.parametrize("tool, options", [(DEQMS, ""), (PEPA, ""), (PEPA, "-method ml"), (TMT, ""), (TMT, "-moderated"), (PRECISION, "")])
def test_a_slope_needs_no_condition(tmp_path, tool, options):
    design = in_plexes(ages_alone(), 8) if tool == TMT else ages_alone()
    rows, log = analyse(
        tool, tmp_path, *plant(tmp_path, design, by_age, peptides=3, loading_sd=0.3, gaps=0.05), "-slopes", "age", *options.split()
    )
    assert {(row["Label"], row["n.denominator"]) for row in rows} == {("age", "0")}
    assert planted_change(rows) == pytest.approx(0.03, abs=0.003) and score(rows)[0] >= 14
    assert "ml" in options or (score(rows)[1] <= 3 and not warnings(log))


@pytest.mark.parametrize("tool", tools_with("`-slopes`"))
def test_a_slope_follows_its_unit_and_leaves_the_conditions_as_a_covariate_does(tmp_path, tool):
    design = in_plexes(groups(6), 12) if tool == TMT else groups(6)
    values = make_rows(design, lambda row: by_age(row) + by_drug(1)(row), peptides=3, gaps=0.1)
    plain = ["-normalization", "none", "-blocks", "batch"]
    years, _ = analyse(tool, tmp_path, *inputs(tmp_path, values, design), "-slopes", "age", *plain)
    adjusted, _ = analyse(tool, tmp_path, *inputs(tmp_path, values, design), "-covariates", "age", *plain)
    assert_same_results(labelled(years, "drug vs ctrl"), adjusted, 1e-6)
    before = [{**row, "age": f"{2000 - row['age'] / 10} AD"} for row in design]
    decades, _ = analyse(tool, tmp_path, *inputs(tmp_path, values, before), "-slopes", "age", *plain)
    rescaled = [{**row, "log2FC": str(-number(row["log2FC"]) / 10), "SE": str(number(row["SE"]) / 10)} for row in labelled(decades, "age")]
    assert_same_results(rescaled, labelled(years, "age"), 1e-6)


@pytest.mark.parametrize("method", ["joint", "ml"])
@pytest.mark.parametrize("size, gaps", [(5, 0.4), (20, 0.1)], ids=["few values", "many"])
def test_slopes_that_share_a_fit_are_those_tested_one_by_one(tmp_path, method, size, gaps):
    generator, slopes = random.Random(1), ["rare", "age", "twin", "dose"]
    design = [{**row, "dose": generator.gauss(0, 1), "rare": int(i < 2)} for i, row in enumerate(groups(size))]
    for i, row in enumerate(design):
        row["twin"] = row["age"] + 9 * (i == 3)  # without that sample, neither can be told from the other
    values = make_rows(design, by_age, peptides=4, gaps=gaps)
    for row in values[::7]:
        row["proteins"] += ";P001"
    arguments = [*inputs(tmp_path, values, design), "-method", method, "-normalization", "none"]
    together, _ = analyse(PEPA, tmp_path, *arguments, "-slopes", *slopes)
    for slope in slopes:
        alone, _ = analyse(PEPA, tmp_path, *arguments, "-slopes", slope, "-covariates", *(other for other in slopes if other != slope))
        expected = [row for row in labelled(alone, slope) if row["pvalue"]]
        assert_same_results([row for row in labelled(together, slope) if row["pvalue"]], expected, 1e-7, apart_from=["flags"])


def test_normalisation_holds_when_many_proteins_rise_with_the_slope(tmp_path):
    design = ages_alone(40)
    values = make_rows(design, by_age, proteins=1000, loading_sd=0.3)
    values = [row for i, row in enumerate(values) if row["protein"] in CHANGED or i % 4 == 1]
    rows, log = analyse(DEQMS, tmp_path, *inputs(tmp_path, values, design), "-slopes", "age")
    assert score(rows)[0] == 100 and score(rows)[1] <= 10 and not warnings(log)
    _, log = analyse(DEQMS, tmp_path, *inputs(tmp_path, values, design), "-slopes", "age", "-normalization", "median")
    assert "between high and low 'age'" in warnings(log)[0]


def test_a_slope_that_all_proteins_share_draws_a_warning(tmp_path):
    values = make_rows(ages_alone(), lambda row: 0)
    for row in values:
        row.update({each["sample"]: float(row[each["sample"]]) * 2 ** (0.05 * each["age"]) for each in ages_alone()})
    _, log = analyse(DEQMS, tmp_path, *inputs(tmp_path, values, ages_alone()), "-slopes", "age")
    assert "lowered high against low 'age'" in warnings(log)[0]


def test_a_slope_that_cannot_be_had_says_why(tmp_path):
    design = [{**row, "dose": 10 * (row["condition"] == "drug"), "site": 3, "day": 1 + "xyz".index(row["batch"])} for row in groups()]
    arguments = plant(tmp_path, design, by_drug(1), peptides=2)
    assert "give -condition dose as well" in refusal(DEQMS, tmp_path, *arguments, "-slopes", "dose", code=11)
    rows, _ = analyse(DEQMS, tmp_path, *arguments, "-slopes", "dose", "-condition", "dose")
    assert planted_change(rows) == pytest.approx(0.1, abs=0.015)
    assert "told apart from 'batch'" in refusal(DEQMS, tmp_path, *arguments, "-slopes", "day", "-blocks", "batch", code=11)
    assert "has no slope" in refusal(DEQMS, tmp_path, *arguments, "-slopes", "site", code=11)
    assert "only one" in refusal(DEQMS, tmp_path, *arguments, "-slopes", "dose", "-condition", "dose", "-overall")
    assert "Use PrecisionQuant" in refusal(EMPIRE, tmp_path, *arguments, "-slopes", "age")


@pytest.mark.parametrize("tool", TOOLS)
def test_a_threshold_keeps_the_estimates_and_calls_only_what_exceeds_it(tmp_path, tool):
    design = in_plexes(groups(), 10) if tool == TMT else groups()
    arguments = plant(tmp_path, design, by_drug(1.5), peptides=3)
    plain = {row["Protein"]: row for row in analyse(tool, tmp_path, *arguments)[0]}
    rows, log = analyse(tool, tmp_path, *arguments, "-min_log2fc", 0.5)
    assert score(rows)[0] >= 13 and score(rows)[1] == 0 and "FDR for a change of more than 0.5 log2" in log
    for row in rows:
        assert all(row[column] == plain[row["Protein"]][column] for column in ("log2FC", "SE", "DF", "CI.low", "CI.high"))
        assert float(row["pvalue"]) >= float(plain[row["Protein"]]["pvalue"])
    assert sum(score(analyse(tool, tmp_path, *arguments, "-min_log2fc", 1.5)[0])) == 0


@pytest.mark.parametrize("tool, options", [(DEQMS, "-overall"), (DEQMS, "-method none"), (PEPA, "-method ml")])
def test_a_threshold_needs_an_estimate_and_its_test(tmp_path, tool, options):
    assert "-min_log2fc" in refusal(tool, tmp_path, *plant(tmp_path, groups(), by_drug(1), peptides=2), "-min_log2fc", 1, *options.split())


@pytest.mark.parametrize("method", ["calibrated", "published"])
def test_empires_interval_excludes_zero_just_when_its_test_does(tmp_path, method):
    simulate(tmp_path, proteins=1500, changed=0.3, change=0.4)
    rows, _ = analyse(EMPIRE, tmp_path, "-in", tmp_path / "peptides.tsv", "-design", tmp_path / "design.tsv", "-method", method)
    tested = [row for row in rows if row["pvalue"]]
    assert all((float(row["CI.low"]) * float(row["CI.high"]) > 0) == (float(row["pvalue"]) < 0.05) for row in tested)
    assert statistics.correlation(*zip(*((float(row["log2FC"]) / float(row["SE"]), float(row["statistic"])) for row in tested))) > 0.95


@pytest.mark.parametrize("peptides", [0, 3])
@pytest.mark.parametrize("normalization", ["auto", "median", "mode", "classic"])
@pytest.mark.parametrize("tool", tools_with("`-ratios`"))
def test_ratios_are_centred_and_swaps_turned_around(tmp_path, tool, peptides, normalization):
    arguments = plant(tmp_path, swaps(), as_measured, base=0, peptides=peptides, loading_sd=0.2, gaps=0.05, proteins=400)
    rows, log = analyse(tool, tmp_path, *arguments, "-ratios", "-normalization", normalization)
    assert {row["Label"] for row in rows} == {"drug"} and planted_change(rows) == pytest.approx(1, abs=0.08)
    assert score(rows)[0] >= 39 and score(rows)[1] <= 5
    assert normalization == "median" or not warnings(log)  # the tenth that rose pulls the median


def test_the_level_of_ratios_is_the_mean_over_the_blocks_and_weights_are_free(tmp_path):
    design = groups(6, ["a", "b"])
    values = make_rows(design, lambda row: {"x": 0, "y": 1, "z": 2}[row["batch"]] + (row["condition"] == "b"), base=0)
    options = ["-ratios", "-blocks", "batch", "-normalization", "none", "-contrasts", "a", "both = (a + b)/2", "a + b", "b vs a"]
    rows, _ = analyse(DEQMS, tmp_path, *inputs(tmp_path, values, design), *options)
    changes = {label: planted_change(labelled(rows, label)) for label in ("a", "both", "a + b", "b vs a")}
    assert changes == pytest.approx({"a": 1, "both": 1.5, "a + b": 3, "b vs a": 1}, abs=0.1)


def test_a_logged_zero_is_a_ratio_and_fractions_are_averaged(tmp_path):
    design = [{"sample": f"{name}{part}", "subject": name, "fraction": part} for name in "abc" for part in (1, 2)]
    values = make_rows(design, lambda row: 1, base=0)
    for row in values:
        row.update({each["sample"]: 0 if row["protein"] == "P001" else math.log2(float(row[each["sample"]])) for each in design})
    rows, _ = analyse(DEQMS, tmp_path, *inputs(tmp_path, values, design), "-ratios", "-intensities", "log2", "-normalization", "none")
    flat = next(row for row in rows if row["Protein"] == "P001")
    assert flat["n.numerator"] == "3" and float(flat["log2FC"]) == pytest.approx(0, abs=0.03)
    assert planted_change(rows) == pytest.approx(1, abs=0.1)


def test_ratios_that_all_moved_draw_a_warning(tmp_path):
    design = groups(4, ["bait"])
    values = [
        {key: float(cell) * 2.5 if key.startswith("bait") else cell for key, cell in row.items()}
        for row in make_rows(design, by_drug(0), base=0)
    ]
    _, log = analyse(DEQMS, tmp_path, *inputs(tmp_path, values, design), "-ratios")
    assert "lowered 'bait' against a ratio of 1" in warnings(log)[0]


def test_what_is_no_ratio_is_refused(tmp_path):
    assert "look like intensities" in refusal(DEQMS, tmp_path, *plant(tmp_path, groups(), by_drug(1)), "-ratios")
    assert "share their runs" in refusal(DEQMS, tmp_path, *plant(tmp_path, in_plexes(groups(), 10), by_drug(1), base=0), "-ratios")
    arguments = plant(tmp_path, swaps(3, ["ctrl", "drug"]), as_measured, base=0, peptides=2)
    for tool in (TMT, EMPIRE, PEPA):
        assert "Use PrecisionQuant" in refusal(tool, tmp_path, *arguments, "-ratios")
    assert "-summary has no use" in refusal(DEQMS, tmp_path, *arguments, "-ratios", "-summary", "maxlfq")
    assert "no effect without -ratios" in warnings(analyse(DEQMS, tmp_path, *arguments)[1])[0]
    arguments = plant(tmp_path, [{**row, "swapped": "reverse"} for row in swaps()], as_measured, base=0)
    assert "line 2: 'swapped' is 'reverse'" in refusal(DEQMS, tmp_path, *arguments, "-ratios", code=11)


def test_a_pilot_gets_fold_changes_and_levels(tmp_path):
    arguments = plant(tmp_path, groups(1), by_drug(1), peptides=3, loading_sd=0.5)
    for tool in (DEQMS, EMPIRE, PEPA):
        assert "-method none" in refusal(tool, tmp_path, *arguments, code=11)
    rows, _ = analyse(DEQMS, tmp_path, *arguments, "-method", "none", "-out_abundances", tmp_path / "levels.csv")
    assert {(row["pvalue"], row["SE"], row["issue"]) for row in rows} == {("", "", "SingleMeasurePerCondition")}
    levels = {row["Protein"]: float(row["drug_0"]) - float(row["ctrl_0"]) for row in read_rows(tmp_path / "levels.csv")}
    assert {row["Protein"]: float(row["log2FC"]) for row in rows} == pytest.approx(levels, abs=1e-7)
    assert planted_change(rows) == pytest.approx(1, abs=0.2)
    rows, _ = analyse(DEQMS, tmp_path, *plant(tmp_path, groups(), by_drug(1)), "-method", "none")
    assert {(row["pvalue"], row["issue"]) for row in rows} == {("", "noTest")}


def test_samples_with_gaps_are_named_at_once_and_can_be_left_out(tmp_path):
    design = [{**row, "age": f"{row['age']}Y"} for row in groups(6)]
    design[1]["age"], design[4]["batch"], design[8]["age"] = "not available", "", "unknown"
    arguments = [*plant(tmp_path, design, by_drug(1)), "-blocks", "batch", "-covariates", "age"]
    log = refusal(DEQMS, tmp_path, *arguments, code=11)
    assert all(word in log for word in ("line 3", "'ctrl_1', 'drug_2'", "'ctrl_4'", "-drop_incomplete"))
    rows, log = analyse(DEQMS, tmp_path, *arguments, "-drop_incomplete")
    assert "Removed 3 samples" in log
    assert rows == analyse(DEQMS, tmp_path, *arguments, "-drop_samples", "ctrl_1", "ctrl_4", "drug_2")[0]


def test_a_point_beside_decimal_commas_is_not_guessed_at(tmp_path):
    design = [{**row, "dose": dose} for row, dose in zip(groups(2), ["47,5", "30", "61,25", "1.200"])]
    assert "line 2" in refusal(DEQMS, tmp_path, *plant(tmp_path, design, by_drug(1)), "-slopes", "dose", code=11)
    design[3]["dose"] = "1200"
    assert "from 30 to 1200" in analyse(DEQMS, tmp_path, *plant(tmp_path, design, by_drug(1)), "-slopes", "dose")[1]


def stored_study(kind, folder, peptides):
    """The inputs, the options that an mzTab stores, and those that it does not."""
    if kind == "slope":
        design = ages_alone()
        values = make_rows(design, by_age, peptides=peptides)
        design[3]["age"] = "NA"
        return inputs(folder, values, design), ["-slopes", "age", "-drop_incomplete"], ["-min_log2fc", "0.01"]
    if kind == "ratios":
        return plant(folder, swaps(), as_measured, base=0, peptides=peptides, loading_sd=0.2), ["-ratios"], []
    arguments = plant(folder, visits(missed=2), lambda row: row["day"] > 0, subject_sd=0.5, peptides=peptides)
    return arguments, ["-subjects", "random"], ["-contrasts", "ill.7 vs ill.0"]


@pytest.mark.parametrize("peptides", [0, 2])
@pytest.mark.parametrize("kind", ["slope", "ratios", "random"])
def test_the_question_survives_a_chain_and_an_ini_file(tmp_path, kind, peptides):
    arguments, stored, asked = stored_study(kind, tmp_path, peptides)
    expected, _ = analyse(DEQMS, tmp_path, *arguments, *stored, *asked, "-out", tmp_path / "0.mzTab")
    for step in (1, 2):
        rows, log = analyse(DEQMS, tmp_path, "-in", tmp_path / f"{step - 1}.mzTab", *asked, "-out", tmp_path / f"{step}.mzTab")
        assert_same_results(rows, expected, 1e-6)
        assert not warnings(log)
    the_rest_needs_openms()
    run(DEQMS, "-write_ini", tmp_path / "saved.ini")
    text = (tmp_path / "saved.ini").read_text()
    for before, after in {
        "slope": [('"drop_incomplete" value="false"', '"drop_incomplete" value="true"')],
        "ratios": [('"ratios" value="false"', '"ratios" value="true"')],
        "random": [('"subjects" value="auto"', '"subjects" value="random"')],
    }[kind]:
        text = text.replace(before, after)
    start = text.index(">", text.index('<ITEMLIST name="slopes"')) + 1
    (tmp_path / "saved.ini").write_text(text[:start] + '<LISTITEM value="age"/>' * (kind == "slope") + text[start:])
    assert analyse(DEQMS, tmp_path, *arguments, *asked, "-ini", tmp_path / "saved.ini")[0] == expected


def test_a_stored_slope_can_be_undone_and_ratios_stay_ratios(tmp_path):
    run(DEQMS, *plant(tmp_path, groups(), by_drug(1), peptides=3), "-slopes", "age", "-out", tmp_path / "slope.mzTab")
    assert '-slopes "" undoes that' in refusal(EMPIRE, tmp_path, "-in", tmp_path / "slope.mzTab")
    assert score(analyse(EMPIRE, tmp_path, "-in", tmp_path / "slope.mzTab", "-slopes", "")[0])[0] >= 14
    expected, _ = analyse(DEQMS, tmp_path, *plant(tmp_path, swaps(), as_measured, base=0), "-ratios", "-out", tmp_path / "ratios.mzTab")
    assert_same_results(analyse(DEQMS, tmp_path, "-in", tmp_path / "ratios.mzTab", "-design", tmp_path / "design.tsv")[0], expected, 1e-6)


@pytest.mark.parametrize(
    "kind, headline, methods, explanation",
    [
        ("slope", "by more than 0.01 log2", "TREAT", "Contrast 'age': the change per unit of 'age', which runs from"),
        ("slope", "as age rises", "The slope of age", "Model: intercept + age."),
        ("ratios", "in drug against a ratio of 1", "inverted where the labels had been swapped", "against a log2 ratio of 0"),
        ("random", "in ill.7 against ill.0", "(1 | subject)", "Subjects: random"),
    ],
)
def test_the_question_shows_in_the_report_and_the_design_tool(tmp_path, page, kind, headline, methods, explanation):
    arguments, stored, asked = stored_study(kind, tmp_path, 2)
    run(DEQMS, *arguments, *stored, *asked, "-out_report", tmp_path / "report.html")
    page.open(tmp_path / "report.html")
    assert headline in page.text("#headline") and methods in page.text("main") and page.plotted("volcano")
    assert explanation in run("DiffQuantDesign", *arguments, *stored)


def test_the_report_of_a_pilot_plots_the_fold_changes(tmp_path, page):
    run(DEQMS, *plant(tmp_path, groups(1), by_drug(1), peptides=3), "-method", "none", "-out_report", tmp_path / "report.html")
    page.open(tmp_path / "report.html")
    assert "nothing was tested" in page.text("#headline") and len(page.plotted("ma")) == 150
    assert "Benjamini" not in page.text("main")


@pytest.mark.parametrize("crossed, enough", [(True, True), (False, False)])
def test_planning_counts_the_variance_of_runs_only_if_it_does_not_cancel(tmp_path, crossed, enough):
    design = in_plexes(sorted(groups(12), key=lambda row: int(row["sample"][5:])) if crossed else groups(12), 6)
    values = make_rows([{**row, "subject": row["plex"]} for row in design], by_drug(1), peptides=2, subject_sd=2)
    run(TMT, *inputs(tmp_path, values, design), "-out_sample_size", tmp_path / "plan.csv", "-sample_size:fold_changes", 2)
    power = next(float(row["power"]) for row in read_rows(tmp_path / "plan.csv") if (row["computed"], row["numSample"]) == ("power", "5"))
    assert (power > 0.9, power < 0.1) == (enough, not enough)


def test_a_slope_that_lies_between_plexes_draws_a_warning(tmp_path):
    study = Study("TMTMixedModel", tmp_path, plexes=3, references=1)
    plexes = sorted({row["plex"] for row in study.design})
    for step, options, warned in (0, [], False), (3, [], True), (3, ["-blocks", "plex"], False):
        study.design = [{**row, "dose": i % 4 + step * plexes.index(row["plex"])} for i, row in enumerate(study.design)]
        _, log = study.analyse("-slopes", "dose", *options)
        assert any("'dose' lies between plexes" in line for line in warnings(log)) == warned


def test_levels_that_rest_on_references_draw_no_warning_in_a_chain(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, plexes=3, references=1)
    study.analyse("-out", tmp_path / "levels.mzTab", "-proteins_only")
    assert warnings(analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "levels.mzTab")[1]) == []
