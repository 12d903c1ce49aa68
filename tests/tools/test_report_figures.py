"""Figures fit for print: what is labelled and where, the axes' limits, the key, and the names of saved files."""

import itertools
import math
import xml.etree.ElementTree as ElementTree

import pytest
from firefox import evaluate, needs_firefox
from harness import analyse, calls, run, warnings
from questions import groups, inputs, make_rows
from studies import Study

# As the browser has drawn them, whatever the page itself has computed: the boxes of the labels' texts, and those of the points.
BOXES = """(() => {
  const boxes = selector => Array.from(document.querySelectorAll(`#plot-volcano ${selector}`), node => node.getBoundingClientRect())
    .map(({ left, top, right, bottom }) => [left, top, right, bottom]);
  return [boxes(".mark-text.role-mark text"), boxes(".mark-symbol.role-mark path[fill-opacity]")];
})()"""


@pytest.fixture(scope="module")
def crowd(tmp_path_factory):
    """A study whose significant proteins lie close together, and its rows."""
    study = Study("ProteinDEqMS", tmp_path_factory.mktemp("crowd"), proteins=1200, changed=0.2)
    for row in study.peptides:
        row["gene"] = "GENE" + row["proteins"][2:]
    return study, study.analyse("-out_report", study.folder / "report.html")[0]


def overlap(a, b):
    return min(a[2], b[2]) - max(a[0], b[0]) > 0 and min(a[3], b[3]) - max(a[1], b[1]) > 0.5


def assert_labels_are_clear(labels, points):
    assert not [pair for pair in itertools.combinations(labels, 2) if overlap(*pair)]
    assert not [(label, point) for label in labels for point in points if overlap(label, point)]


@pytest.mark.parametrize("width", [420, 1300])
def test_labels_cover_no_point_and_no_other_label(page, crowd, width):
    page.open(crowd[0].folder / "report.html", width=width)
    assert page.names_in("volcano", "labels") == {row["Protein"] for row in crowd[1][:10]}
    labels, points = page.enter("#label-count", "120").evaluate(BOXES)
    assert 20 < len(labels) < 120 and len(points) == len(page.plotted("volcano"))
    assert_labels_are_clear(labels, points)
    assert f"and {120 - len(labels) - 6} more" in page.text("#plot-volcano > .note")


def test_each_label_has_a_line_from_its_own_point(page, crowd):
    page.open(crowd[0].folder / "report.html").enter("#label-count", "40")
    places = page.evaluate(
        "(view => view.data('rows').map(row => [row.label, view.scale('x')(row.x), view.scale('y')(row.y)]))(allPlots[0].view)"
    )
    places = {name: (x, y) for name, x, y in places}
    for label in page.plotted("volcano", "labels"):
        assert (label["x"], label["y"]) == pytest.approx(places[label["text"]])
        assert label["left"] - 1e-6 <= label["x2"] <= label["right"] + 1e-6 and label["top"] - 1e-6 <= label["y2"] <= label["bottom"] + 1e-6


def test_no_line_runs_over_another_point_just_before_its_label(page, crowd):
    page.open(crowd[0].folder / "report.html").enter("#label-count", "25")
    places = page.evaluate("(view => view.data('rows').map(row => [view.scale('x')(row.x), view.scale('y')(row.y)]))(allPlots[0].view)")
    for label in page.plotted("volcano", "labels"):
        start, end = (label["x"], label["y"]), (label["x2"], label["y2"])
        on_the_line = [place for place in places if math.dist(start, place) + math.dist(place, end) < math.dist(start, end) + 0.2]
        assert [place for place in on_the_line if math.dist(place, end) < 15 and math.dist(place, start) > 10] == [], label["text"]


@needs_firefox
def test_labels_are_clear_in_firefox(crowd, tmp_path):
    script = f"byId('label-count').value = 40; byId('label-count').oninput(); await settle(); return {BOXES};"
    labels, points = evaluate(crowd[0].folder / "report.html", tmp_path, script)
    assert len(labels) > 20 and len(points) > 1000
    assert_labels_are_clear(labels, points)


def test_the_reader_chooses_labels_by_a_list_a_click_or_the_box(page, crowd):
    page.open(crowd[0].folder / "report.html").click("#clear-labels")
    assert page.plotted("volcano", "labels") == []
    page.enter("#label-list", "gene0300, P00301 GENE9999")
    assert page.names_in("volcano", "labels") == page.names_in("ma", "labels") == {"P00300", "P00301"}
    assert page.text("#label-note") == "The results have nothing named GENE9999."
    second = crowd[1][1]["Protein"]
    assert second in page.click_point("volcano", page.plotted("volcano")[-2]).names_in("volcano", "labels")
    assert second not in page.click_point("volcano", page.plotted("volcano")[-2]).names_in("volcano", "labels")
    assert page.pick("P00300").click("#label-protein").names_in("volcano", "labels") == {"P00301"}


def test_nothing_is_labelled_unasked_that_is_not_significant(page, tmp_path):
    rows, _ = Study("ProteinDEqMS", tmp_path, changed=0.02).analyse("-out_report", tmp_path / "report.html")
    assert 0 < len(calls(rows)) < 10
    assert page.open(tmp_path / "report.html").names_in("volcano", "labels") == {row["Protein"] for row in calls(rows)}


def test_title_and_highlight(page, crowd, tmp_path):
    options = ["-title", "Liver / day 3", "-highlight", "gene0300", "P00301", "GENE0301", "typo"]
    rows, log = analyse("ProteinDEqMS", tmp_path, *crowd[0].inputs(), *options, "-out_report", tmp_path / "report.html")
    assert rows == crowd[1] and ["-highlight names 'typo', which" in line for line in warnings(log)] == [True]
    assert page.open(tmp_path / "report.html").names_in("volcano", "labels") == {"P00300", "P00301"}
    assert page.text("#title") == page.driver.title == "Liver / day 3"
    page.download("#plot-volcano button", tmp_path / "Liver-day-3_volcano_B-vs-A.svg")
    _, log = analyse("ProteinDEqMS", tmp_path, *crowd[0].inputs(), *options)
    assert warnings(log) == [f"Warning: {option} has no effect without -out_report." for option in ("-title", "-highlight")]


def test_points_beyond_the_limits_are_arrowheads_at_the_edge(page, crowd):
    page.open(crowd[0].folder / "report.html").enter("#volcano-x-to", "0.5").enter("#volcano-y-to", "6")
    tested = [row for row in crowd[1] if row["pvalue"]]
    beyond = [row for row in tested if float(row["log2FC"]) > 0.5005]
    points = page.plotted("volcano")
    assert len(points) == len(tested) and max(point["x"] for point in points) == 0.5 and max(point["y"] for point in points) == 6
    assert sum(point["shape"] == "triangle-right" for point in points) == len(beyond) > 50
    assert "beyond the axis" in page.texts("#plot-volcano text")
    page.enter("#volcano-x-from", "2")
    assert "x axis must run from a lower number" in page.text("#plot-volcano > .note")


def test_an_outlier_that_is_not_significant_does_not_stretch_the_axis(page, tmp_path):
    values = make_rows(groups(), lambda row: row["condition"] == "drug", proteins=300)
    values[1]["drug_0"] = repr(float(values[1]["drug_0"]) * 2**35)
    rows, _ = analyse("ProteinDEqMS", tmp_path, *inputs(tmp_path, values, groups()), "-method", "welch", "-out_report", tmp_path / "r.html")
    assert [float(row["log2FC"]) > 6 and row not in calls(rows) for row in rows if row["Protein"] == "P001"] == [True]
    assert 1 < max(point["x"] for point in page.open(tmp_path / "r.html").plotted("volcano")) < 2


def test_a_saved_figure_has_its_key_and_labels_and_not_the_ring(page, crowd, tmp_path):
    page.open(crowd[0].folder / "report.html").enter("#fold", "2")
    figure = ElementTree.parse(page.download("#plot-volcano button", tmp_path / "peptides_volcano_B-vs-A.svg")).getroot()
    up = sum(float(row["log2FC"]) >= 1 for row in calls(crowd[1]))
    assert {f"up ({up})", "5\xa0% FDR", "2-fold", "log2 fold change, B vs A"} <= set(figure.itertext())
    assert {label["text"] for label in page.plotted("volcano", "labels")} <= set(figure.itertext())
    assert len(page.texts("#plot-volcano .role-mark path[stroke-width='2']")) == 1
    assert [node for node in figure.iter() if node.get("stroke-width") == "2"] == []

    gene = crowd[1][0]["Gene"]
    picture = page.download("#plot-abundance button:nth-of-type(2)", tmp_path / f"peptides_abundance_{gene}.png").read_bytes()
    assert picture.startswith(b"\x89PNG") and int.from_bytes(picture[16:20], "big") > 1500 and gene in page.texts("#plot-abundance text")


def test_relative_values_get_no_ma_plot(page, tmp_path):
    values = make_rows(groups(), lambda row: row["condition"] == "drug", base=0)
    run("ProteinDEqMS", *inputs(tmp_path, values, groups()), "-intensities", "linear", "-out_report", tmp_path / "report.html")
    assert "ma" not in page.open(tmp_path / "report.html").drawn() and "relative values" in page.text("#plot-ma")


def test_the_ma_plot_of_tmt_spectra_shows_their_intensities(page, tmp_path):
    study = Study("ProteinDEqMS", tmp_path, plexes=1, references=0, missing_share=0)
    study.analyse("-out_report", tmp_path / "report.html")
    logs = [math.log2(float(row[sample])) for row in study.peptides if row["proteins"] == "P00007" for sample in study.all_samples()]
    [point] = [point for point in page.open(tmp_path / "report.html").plotted("ma") if point["label"] == "P00007"]
    assert point["x"] == pytest.approx(sum(logs) / len(logs), abs=0.006)


def test_a_group_and_a_second_contrast_are_named_in_the_figure(page, tmp_path):
    design = groups(4, "abc")
    values = make_rows(design, lambda row: 2 * (row["condition"] != "a"))
    for row in values[::10]:
        row["protein"] += ";Q1;Q2"
    run("ProteinDEqMS", *inputs(tmp_path, values, design), "-out_report", tmp_path / "report.html")
    assert "two more members" in page.open(tmp_path / "report.html").text("#plot-volcano > .note")
    assert {"b vs a only", "c vs a only"} <= set(page.texts("#plot-across text"))
    assert page.names_in("across", "labels") & page.names_in("volcano", "labels")


def test_legends_are_sorted(page, tmp_path):
    design = [{**row, "site": f"site {[10, 2, 1][i % 3]}"} for i, row in enumerate(groups())]
    run("ProteinDEqMS", *inputs(tmp_path, make_rows(design, lambda row: 0), design), "-out_report", tmp_path / "report.html")
    page.open(tmp_path / "report.html").choose("#colour", "site")
    assert page.texts("#plot-pca .role-legend-label text") == ["site 1", "site 2", "site 10"]
