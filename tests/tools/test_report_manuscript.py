"""The parts of the report that serve a manuscript: thresholds, downloads, links, contrasts side by side, hints and null splits."""

import csv
import re

import pytest
from firefox import evaluate, needs_firefox
from harness import analyse, calls, number, run, warnings
from questions import groups, inputs, labelled, make_rows, plant, visits
from studies import Study


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """The report and the rows of three conditions, with genes of which one looks like a formula."""
    study = Study("ProteinDEqMS", tmp_path_factory.mktemp("example"), conditions=3, changed=0.3, proteins=300)
    for row in study.peptides:
        row["gene"] = '=GEN,"1"' if row["proteins"] == "P00001" else "GEN" + row["proteins"][3:]
    return study.folder / "report.html", study.analyse("-out_report", study.folder / "report.html", "-null_splits", 10)[0]


def enter(page, selector, text):
    page.find(selector).send_keys(page.keys.CONTROL, "a")
    page.find(selector).send_keys(text)
    page.settle()


def called(rows, fdr=0.05, least=0):
    return {row["Protein"]: float(row["log2FC"]) > 0 for row in calls(rows, fdr) if abs(float(row["log2FC"])) >= least}


def download(page, folder, button, name):
    page.command("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
    page.click(button)
    page.await_download(folder / name)
    with open(folder / name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_thresholds_hold_for_counts_plots_and_the_saved_table(page, example, tmp_path):
    page.open(example[0])
    assert not page.find("#fold-note").is_displayed()
    enter(page, "#fdr", "1")
    enter(page, "#fold", "2")
    rows = labelled(example[1], "B vs A")
    expected = called(rows, 0.01, 1)
    assert 10 < len(expected) < len(called(rows, 0.01)) < len(called(rows))
    assert f"{len(expected)} of" in page.text("#headline") and "1\xa0% FDR and at least 2-fold" in page.text("#headline")
    assert "-min_log2fc 1." in page.text("#fold-note")
    assert [int(line["Changed"]) for line in page.table("#overview")][1] == len(called(labelled(example[1], "C vs A"), 0.01, 1))
    assert sum(point["group"] != "not significant" for point in page.plotted("volcano")) == len(expected)
    page.click("#significant-only")
    saved = download(page, tmp_path, "#save-table", "proteins.csv")
    assert {line["Protein"]: line["Call"].startswith("up") for line in saved} == expected
    assert float(saved[0]["log2FC"]) == pytest.approx(next(number(row["log2FC"]) for row in rows if row["Protein"] in expected), abs=0.001)


def test_text_stays_text_in_the_saved_table(page, example, tmp_path):
    page.open(example[0])
    enter(page, "#search", "P00001")
    assert [line["Gene"] for line in download(page, tmp_path, "#save-table", "proteins.csv")] == ['\'=GEN,"1"']


def test_two_contrasts_and_the_calls_that_they_share(page, example, tmp_path):
    page.open(example[0]).click("#overlap-table tbody tr:nth-child(2) button")
    own, other = called(labelled(example[1], "B vs A")), called(labelled(example[1], "C vs B"))
    both = own.keys() & other.keys()
    same = sum(own[name] == other[name] for name in both)
    counts = [same, len(both) - same, len(own) - len(both), len(other) - len(both)]
    assert list(page.table("#overlap-table")[1].values()) == ["C vs B", *map(str, counts)] and len(both) > 10
    assert {line["Protein"] for line in download(page, tmp_path, "#save-shared", "shared.csv")} == both
    names = page.settle().evaluate("report.proteins.name")
    changes = {row["Protein"]: number(row["log2FC"]) for row in labelled(example[1], "C vs B")}
    assert all(point["y"] == pytest.approx(changes[names[point["protein"]]], abs=0.001) for point in page.plotted("across"))


def test_the_null_p_values_stand_beside_the_real_ones(page, example):
    page.open(example[0])
    assert page.text("#null-verdict").startswith("The error rate holds: in 10 null splits")
    real, null = ([bar["y"] for bar in page.plotted(name)] for name in ("p-values", "null-p-values"))
    assert sum(null) == pytest.approx(sum(real), rel=0.001) and real[0] > 4 * null[0] and max(null) < 2 * min(null)
    assert "In 10 random splits" in page.text("#paragraph")


def test_only_accessions_link_to_uniprot(page, tmp_path):
    values = make_rows(groups(), lambda row: row["condition"] == "drug")
    for i, row in enumerate(values):
        row["protein"] = {0: "sp|P02768-2|ALBU_HUMAN;A0A0B4J2D5", 10: "javascript:alert(1)"}.get(i, row["protein"])
    run("ProteinDEqMS", *inputs(tmp_path, values, groups()), "-out_report", tmp_path / "report.html")
    enter(page.open(tmp_path / "report.html"), "#search", "ALBU")
    page.click("#protein-table td button")
    links = page.evaluate("Array.from(document.querySelectorAll('a[target]'), link => link.href)")
    assert links == [f"https://www.uniprot.org/uniprotkb/{name}/entry" for name in ("P02768", "P02768", "A0A0B4J2D5")]
    enter(page, "#search", "javascript")
    page.click("#protein-table td button")
    assert page.texts("a[target]") == [] and not page.find("#across").is_displayed()


@pytest.mark.parametrize(
    "column, effect, option",
    [("batch", lambda row: 2 * (row["batch"] == "y"), "-blocks"), ("age", lambda row: row["age"] / 25, "-covariates")],
)
def test_an_unused_column_that_explains_a_component_is_pointed_out(page, tmp_path, column, effect, option):
    arguments = [*plant(tmp_path, groups(9), effect), "-out_report", tmp_path / "report.html"]
    run("ProteinDEqMS", *arguments)
    (hint,) = page.open(tmp_path / "report.html").texts("#hints li")
    assert f"'{column}' explains" in hint and f"{option} {column} would" in hint and "does not use" in page.text("#alerts")
    run("ProteinDEqMS", *arguments, option, column)
    assert page.open(tmp_path / "report.html").texts("#hints li") == []


def test_conditions_and_random_subjects_draw_no_hint(page, tmp_path):
    arguments = plant(tmp_path, visits(), lambda row: 3 * (row["group"] == "ill"), subject_sd=1)
    run("ProteinDEqMS", *arguments, "-out_report", tmp_path / "report.html")
    assert [hint for hint in page.open(tmp_path / "report.html").texts("#hints li") if "'age'" not in hint] == []


def test_every_finding_of_the_report_is_a_warning_once(page, tmp_path):
    values = make_rows(groups(), lambda row: 4 * (row["condition"] == "drug"))
    for i, row in enumerate(values):
        row.update(ctrl_1=row["drug_3"], drug_3=row["ctrl_1"], ctrl_4=row["ctrl_4"] if i % 5 > 1 else "")
    log = run("ProteinDEqMS", *inputs(tmp_path, values, groups()), "-out_report", tmp_path / "report.html")
    findings = page.open(tmp_path / "report.html").texts("#findings li")
    assert len(findings) == len(warnings(log)) == 3 and all(log.count(f"Warning: {finding}") == 1 for finding in findings)


def test_a_swap_is_a_warning_without_a_report(tmp_path):
    values = make_rows(groups(), lambda row: 4 * (row["condition"] == "drug"))
    for row in values:
        row["ctrl_1"], row["drug_3"] = row["drug_3"], row["ctrl_1"]
    _, log = analyse("ProteinDEqMS", tmp_path, *inputs(tmp_path, values, groups()))
    assert [line.split()[1] for line in warnings(log) if "swapped" in line and "-drop_samples" in line] == ["ctrl_1", "drug_3"]


def test_peptides_are_not_called_proteins(page, tmp_path):
    study = Study("ProteinDEqMS", tmp_path, conditions=3)
    study.analyse("-level", "peptide", "-out_report", tmp_path / "report.html", "-null_splits", 2)
    page.open(tmp_path / "report.html")
    assert re.findall(r".{0,40}[Pp]roteins?\b.{0,20}", page.text("header, #results, #quality, #model")) == []
    assert "tested peptides" in page.text("#headline") and "Peptide" in page.table("#protein-table")[0]


@needs_firefox
def test_firefox_shows_what_chromium_does(page, example, tmp_path):
    script = """
      byId("fold").value = "2";
      byId("fold").dispatchEvent(new Event("input"));
      pickContrast(1);
      await settle();
      const texts = ["#headline", "#protein-table td", "#overlap-table td", "#protein-result", ".drawing > .caution"]
        .map(selector => Array.from(document.querySelectorAll(selector), node => node.textContent));
      const picture = await allPlots[0].view.toImageURL("png", 1);
      return [texts, allPlots.map(plot => [plot.name, plot.view ? plot.view.data("rows").length : 0]), picture.slice(0, 14)];"""
    settle = (
        "const settle = async () => { while (document.body.dataset.state === 'drawing') await new Promise(go => setTimeout(go, 20)); };"
    )
    expected = page.open(example[0]).evaluate(f"(async () => {{ {settle} {script} }})()")
    assert evaluate(example[0], tmp_path, script) == expected and sum(count > 0 for _, count in expected[1]) > 15
