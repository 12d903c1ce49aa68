"""The tutorial's commands run, and its reader sees what it says."""

import re

import pytest
from harness import calls, read_rows, warnings
from tutorial import TEXT, follow_tutorial


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    return follow_tutorial(tmp_path_factory.mktemp("clone"))


def promised(words):
    """The numbers that the text has in bold before these words."""
    return [int(number) for number in re.findall(rf"\*\*(\d+) {words}\*\*", TEXT)]


def test_the_counts_are_those_of_the_text(followed):
    folder, (_, _, first, second, last) = followed
    assert [int(re.search(r"(\d+) of \d+ tested proteins", log)[1]) for log in (first, second)] == promised("significant proteins")
    assert "-blocks batch" in first and warnings(second) == warnings(last) == []
    design = read_rows(folder / "design.tsv")
    assert [row["condition"] for row in read_rows(folder / "template.tsv")] == [row["condition"] for row in design]
    assert [f"| {' | '.join(row.values())} |" in TEXT for row in design].count(True) == 3
    unchanged = {row["protein"] for row in read_rows(folder / "truth.tsv") if row["changed"] == "0"}
    assert [sum(row["Protein"] in unchanged for row in calls(read_rows(folder.parent / "PrecisionQuant.csv")))] == promised("are false")


def test_the_report_shows_what_the_text_describes(followed, page, tmp_path):
    page.open(followed[0] / "treated.html")
    [one_sided], [significant] = promised("proteins detected on one side only"), promised("are significant")
    assert re.search(f"for {one_sided} proteins.* {significant} are significant", page.text("#one-sided-note"))
    assert {"Gene": "GIZMO26", "Detected in": "6 of 6 treated and 0 of 6 control samples"}.items() <= page.table("#one-sided-table")[
        0
    ].items()
    planted = {line.split("\t")[0] for line in (followed[0] / "sets.gmt").read_text().splitlines()[: promised("significant sets")[0]]}
    assert {line["Set"] for line in page.table("#set-table") if line["Result"] != "not significant"} == planted
    figure = page.download("#plot-volcano button", tmp_path / re.search(r"`(\S+\.svg)`", TEXT)[1]).read_text()
    assert all(f">{gene}<" in figure for gene in re.search(r"-highlight (.*) \\", TEXT)[1].split())
    assert len(page.plotted("pca", "labels")) == 12
    shown = page.text("body")
    assert [name for name in re.findall(r"\*\*([A-Z].*?)\*\*", TEXT) if name not in shown] == []
    assert page.drawn() >= {"cv", "contaminants", "drift-intensity"} and (followed[0] / "treated.xlsx").stat().st_size > 100_000
