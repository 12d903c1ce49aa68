"""The report's panel of one protein: its result in words, and its abundances as the design shows them."""

import math
import re
import statistics

import pytest
from harness import analyse, number, read_rows
from phospho import Phospho
from questions import blank, factorial, groups, inputs, labelled, make_rows, plant, visits
from studies import Study


def report(page, folder, *arguments, tool="PrecisionQuant"):
    """Open the report of an analysis; return its rows."""
    outputs = "-out_report", folder / "report.html", "-out_abundances", folder / "raw.csv", "-out_corrected", folder / "corrected.csv"
    rows, _ = analyse(tool, folder, *arguments, *outputs)
    page.open(folder / "report.html")
    return rows


def row_of(rows, protein, label=None):
    return next(row for row in rows if row["Protein"] == protein and label in (None, row["Label"]))


def abundances(path, protein, design):
    row = next(each for each in read_rows(path) if each["Protein"] == protein)
    return {sample["sample"]: float(row[sample["sample"]]) for sample in design if row[sample["sample"]]}


def plotted_abundances(page):
    return {point["name"]: point["y"] for point in page.plotted("abundance")}


def test_points_stand_over_boxes_with_or_without_the_blocks(page, tmp_path):
    design = groups(6)
    report(
        page, tmp_path, *plant(tmp_path, design, lambda row: (row["condition"] == "drug") + 3 * (row["batch"] == "y")), "-blocks", "batch"
    )
    corrected, raw = (abundances(tmp_path / name, "P010", design) for name in ("corrected.csv", "raw.csv"))
    assert plotted_abundances(page.pick("P010")) == pytest.approx(corrected, abs=0.000501)
    assert "corrected for batch" in page.texts("#plot-abundance text") and page.plotted("abundance", "pairs") == []
    for box in page.plotted("abundance", "boxes"):
        own = [value for name, value in corrected.items() if name.startswith(box["x"])]
        assert [box["q1"], box["q2"], box["q3"]] == pytest.approx(statistics.quantiles(own, method="inclusive"), abs=0.001)
    assert plotted_abundances(page.click("#abundance-corrected")) == pytest.approx(raw, abs=0.000501) != corrected


@pytest.mark.parametrize("column", ["subject", "donor"])
def test_lines_join_the_pairs(page, tmp_path, column):
    design = [{"sample": f"{name}_{i}", "condition": name, column: f"d{i}"} for name in ("after", "before") for i in range(5)]
    report(page, tmp_path, *plant(tmp_path, design, lambda row: row["condition"] == "after"), "-blocks", column, "-control", "before")
    values = plotted_abundances(page.pick("P010"))
    assert values == pytest.approx(abundances(tmp_path / "raw.csv", "P010", design), abs=0.000501)  # corrected, they would be mirror images
    lines = {}
    for point in page.plotted("abundance", "pairs"):
        lines.setdefault(point["line"], []).append(point["y"])
    assert sorted(lines.values()) == sorted([values[f"before_{i}"], values[f"after_{i}"]] for i in range(5))
    assert f"same {column}" in page.texts("#plot-abundance text")


def test_subjects_that_are_merely_numbered_are_not_joined(page, tmp_path):
    design = [{**row, "subject": 1 + i % 5} for i, row in enumerate(groups())]
    report(page, tmp_path, *plant(tmp_path, design, lambda row: row["condition"] == "drug"))
    assert page.plotted("abundance", "pairs") == []


def test_a_time_course_has_an_axis_of_time_and_a_line_for_each_group(page, tmp_path):
    design = visits()
    report(page, tmp_path, *plant(tmp_path, design, lambda row: row["day"] / 14 * (row["group"] == "ill")), "-subjects", "random")
    values = plotted_abundances(page.pick("P010"))
    assert {point["name"]: point["x"] for point in page.plotted("abundance")} == {row["sample"]: row["day"] for row in design}
    expected = {
        (group, day): statistics.mean(values[row["sample"]] for row in design if (row["group"], row["day"]) == (group, day))
        for group in ("healthy", "ill")
        for day in (0, 7, 28)
    }
    assert {(point["group"], point["x"]): point["y"] for point in page.plotted("abundance", "lines")} == pytest.approx(expected)
    assert len({point["line"] for point in page.plotted("abundance", "pairs")}) == 12
    assert len(page.choose("#abundance-axis", "condition").plotted("abundance", "boxes")) == 6


def test_doses_get_a_logarithmic_axis_that_keeps_the_vehicle(page, tmp_path):
    doses = [0, 1, 10, 100, 1000]
    design = groups(3, [f"{dose} nM" for dose in doses])
    report(page, tmp_path, *plant(tmp_path, design, lambda row: row["condition"] == "1000 nM"), "-control", "0 nM")
    places = page.evaluate("arguments[0].map(allPlots.find(plot => plot.name === 'abundance').view.scale('x'))", doses)
    steps = [b - a for a, b in zip(places, places[1:])]
    assert min(steps) > 0.4 * max(steps) and "condition (nM)" in page.texts("#plot-abundance text")


def test_a_small_slope_keeps_its_digits_and_is_drawn_against_its_column(page, tmp_path):
    design = [{**row, "marker": 100 + 23 * (7 * i % 100)} for i, row in enumerate(groups(20, ["all"]))]
    rows = report(page, tmp_path, *plant(tmp_path, design, lambda row: -row["marker"] / 2000), "-slopes", "marker")
    slope = float(rows[0]["log2FC"])
    assert -0.001 < slope < 0 and float(page.table("#protein-table")[0]["log2FC"]) == pytest.approx(slope, rel=0.005)
    span = max(row["marker"] for row in design) - min(row["marker"] for row in design)
    fold = re.search(r"It is (\S+)-fold down over the whole range of marker", page.text("#protein-result"))[1]
    assert float(fold) == pytest.approx(2 ** (-slope * span), rel=0.01)
    assert float(page.find("#volcano-x-to").get_attribute("placeholder")) < 0.001
    assert {point["name"]: point["x"] for point in page.plotted("abundance")} == {row["sample"]: row["marker"] for row in design}
    first, last = page.plotted("abundance", "lines")
    assert (last["y"] - first["y"]) / (last["x"] - first["x"]) == pytest.approx(slope, rel=0.001)
    kept = sum(abs(float(row["log2FC"])) * span >= 1 for row in rows if number(row["adj.pvalue"]) < 0.05)
    assert 0 < kept < 15 and page.enter("#fold", "2").text("#headline").startswith(f"marker: {kept} of")


def test_each_condition_gets_its_own_slope(page, tmp_path):
    design = groups(10)
    study = plant(tmp_path, design, lambda row: row["age"] / 30 * (row["condition"] == "drug"))
    rows = report(page, tmp_path, *study, "-slopes", "age", "-slopes_by_condition")
    page.choose("#contrast", "age: drug vs ctrl").pick("P010")
    assert {point["name"]: point["x"] for point in page.plotted("abundance")} == {row["sample"]: row["age"] for row in design}
    for condition in ("ctrl", "drug"):
        first, last = (point for point in page.plotted("abundance", "lines") if point["group"] == condition)
        slope = float(row_of(rows, "P010", f"age in {condition}")["log2FC"])
        assert (last["y"] - first["y"]) / (last["x"] - first["x"]) == pytest.approx(slope, rel=0.001)


def test_the_fold_change_of_a_slope_does_not_depend_on_the_order_of_the_design(page, tmp_path):
    design = [{**row, "age": 50 + i if i < 10 else 6 * i - 40} for i, row in enumerate(groups(10))]
    values = make_rows(design, lambda row: row["age"] / 10 * (row["condition"] == "drug"))
    for ordered in design, design[::-1]:
        rows = report(page, tmp_path, *inputs(tmp_path, values, ordered), "-slopes", "age", "-slopes_by_condition", "-control", "ctrl")
        result = page.choose("#contrast", "age: drug vs ctrl").pick("P010").text("#protein-result")
        slope = float(row_of(rows, "P010", "age: drug vs ctrl")["log2FC"])
        assert float(re.search(r"(\S+)-fold up", result)[1]) == pytest.approx(2 ** (slope * (74 - 20)), rel=0.01)


def test_a_difference_of_differences_is_not_told_as_one_of_two_groups(page, tmp_path):
    study = plant(tmp_path, factorial(), lambda row: (row["genotype"], row["time"]) == ("KO", "t1"))
    report(
        page,
        tmp_path,
        *study,
        "-condition",
        "genotype",
        "time",
        "-contrasts",
        "response=(KO.t1-KO.t0)-(WT.t1-WT.t0)",
        "mean=(KO.t1+KO.t0)/2-WT.t0",
    )
    assert "against" not in page.text("#headline, #protein-result")
    assert "in KO.t0 and KO.t1 against WT.t0" in page.choose("#contrast", "mean").text("#headline")


@pytest.mark.parametrize("tool", ["PrecisionQuant", "ProteinDEqMS"])
def test_one_value_against_one_has_a_caution(page, tmp_path, tool):
    values = blank(make_rows(groups(), lambda row: 0), {"P001"}, [row["sample"] for row in groups() if not row["sample"].endswith("_0")])
    rows = report(page, tmp_path, *inputs(tmp_path, values, groups()), "-overall", tool=tool)
    assert {(row["Protein"], row["Label"]) for row in rows if row["issue"] == "SingleMeasurePerCondition"} == {
        ("P001", "drug vs ctrl"),
        ("P001", "any"),
    }
    assert "no replicate" in page.pick("P001").text("#protein-cautions")


def test_an_absence_is_told_in_counts_and_not_as_a_fold_change(page, tmp_path):
    design = groups(20)
    values = blank(make_rows(design, lambda row: 0, gaps=0.1), {"P001"}, [row["sample"] for row in design[:-1]])
    rows = report(page, tmp_path, *inputs(tmp_path, values, design))
    assert row_of(rows, "P001")["flags"].startswith("absentInDenominator")
    result = page.pick("P001").text("#protein-result")
    assert "detected in 1 of 20 drug and 0 of 20 ctrl samples" in result and "missed by chance" in result
    assert not re.search("fold|interval", result) and "It was not detected in ctrl" in page.text("#protein-cautions")


def test_every_caution_is_a_sentence(page, tmp_path):
    design = factorial()
    values = make_rows(design, lambda row: row["genotype"] == "KO", gaps=0.4)
    rows = report(page, tmp_path, *inputs(tmp_path, values, design), "-condition", "genotype", "time", "-overall")
    codes = {code for row in rows for code in [row["issue"], *row["flags"].split(";")] if code}
    everything = """report.contrasts.flatMap((_, c) => {
      chosen.contrast = c;
      return currentTests().order.flatMap(p => [describeResult(p), ...cautionsOf(p)]);
    })"""
    sentences = set(page.evaluate(everything)) | set(
        page.evaluate("Object.values(report.tests).flatMap(tests => Object.values(tests.meanings))")
    )
    assert len(codes) > 2 and len(labelled(rows, "any")) == 150
    assert [text for text in sentences if not text.endswith(".") or re.search("|".join([*codes, "NaN", "null", "undefined"]), text)] == []


def test_many_peptides_are_a_heat_map_of_their_deviations(page, tmp_path):
    study = Study("ProteinDEqMS", tmp_path, loading_sd=0)
    [protein] = study.richest_proteins(1)
    report(page, tmp_path, *study.inputs(), "-normalization", "none", tool="ProteinDEqMS")
    expected = {}
    for row in study.peptides:
        logs = {sample: math.log2(float(row[sample])) for sample in study.all_samples() if row[sample] and row["proteins"] == protein}
        expected |= {(row["peptide"], sample): value - statistics.mean(logs.values()) for sample, value in logs.items()}
    cells = page.pick(protein).plotted("features")
    assert {(cell["tip"].split()[0], cell["x"]): cell["value"] for cell in cells} == pytest.approx(expected, abs=0.011)


def test_a_site_stands_beside_its_protein(page, tmp_path):
    study = Phospho(tmp_path)
    rows = report(page, tmp_path, *study.inputs(), *study.proteome(), tool="ProteinDEqMS")
    row = row_of(rows, "P00010_S4")  # it doubles with its protein
    page.pick(row["Protein"])
    expected = [float(row[column]) for column in ("log2FC.site", "log2FC.protein", "log2FC")]
    assert [point["x"] for point in page.plotted("adjustment")] == pytest.approx(expected, abs=0.000501)
    folds = re.search(r"site itself is (\S+)-fold up, and its protein is (\S+)-fold up", page.text("#protein-result")).groups()
    assert [math.log2(float(fold)) for fold in folds] == pytest.approx(expected[:2], abs=0.01)
    means = {name: statistics.mean(point["y"] for point in page.plotted("parent") if point["group"] == name) for name in "AB"}
    assert means["B"] - means["A"] == pytest.approx(expected[1], abs=0.002)
    page.pick("P00079_S4")
    assert not {"parent", "adjustment"} & page.drawn() and "could not be subtracted" in page.text("#protein-cautions")
