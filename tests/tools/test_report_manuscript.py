"""The parts of the report that serve a manuscript: thresholds, downloads, links, contrasts side by side, hints and null splits."""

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


def called(rows, fdr=0.05, least=0):
    return {row["Protein"]: float(row["log2FC"]) > 0 for row in calls(rows, fdr) if abs(float(row["log2FC"])) >= least}


def test_thresholds_hold_for_counts_plots_and_the_saved_table(page, example, tmp_path):
    page.open(example[0])
    assert not page.find("#fold-note").is_displayed()
    page.enter("#fdr", "1")
    page.enter("#fold", "2")
    rows = labelled(example[1], "B vs A")
    expected = called(rows, 0.01, 1)
    assert 10 < len(expected) < len(called(rows, 0.01)) < len(called(rows))
    assert f"{len(expected)} of" in page.text("#headline") and "1\xa0% FDR and at least 2-fold" in page.text("#headline")
    assert "-min_log2fc 1." in page.text("#fold-note")
    assert [int(line["Significant"]) for line in page.table("#overview")][1] == len(called(labelled(example[1], "C vs A"), 0.01, 1))
    assert sum(point["group"] in ("up", "down") for point in page.plotted("volcano")) == len(expected)
    assert page.text("#paragraph").endswith(
        "below 0.01 was taken as significant. Of the significant changes, only those of at least 2-fold were kept."
    )
    page.click("#significant-only")
    saved = page.download_table("#save-table", tmp_path / "peptides_significant-proteins_B-vs-A.csv")
    assert {line["Protein"]: line["Result"].startswith("up") for line in saved} == expected
    assert {(line["Contrast"], line["Threshold"]) for line in saved} == {("B vs A", "1\xa0% FDR and at least 2-fold")}
    assert float(saved[0]["log2FC"]) == pytest.approx(next(number(row["log2FC"]) for row in rows if row["Protein"] in expected), abs=0.001)


def test_thresholds_just_beside_a_result_sort_it_as_the_csv_would(page, example):
    rows = labelled(example[1], "B vs A")
    row = calls(rows)[-1]
    page.open(example[0])
    for nudge in (0.9999, 1.0001):
        fdr, least = float(row["adj.pvalue"]) * nudge, abs(float(row["log2FC"])) * nudge
        assert f" {len(called(rows, fdr))} of" in page.enter("#fold", "1").enter("#fdr", repr(100 * fdr)).text("#headline")
        assert f" {len(called(rows, 0.06, least))} of" in page.enter("#fdr", "6").enter("#fold", repr(2**least)).text("#headline")


def test_a_fold_filter_leaves_the_fdr_line_and_the_word_significant(page, example):
    def fdr_line():
        return page.evaluate("document.querySelector('#plot-volcano .mark-rule.role-mark line').getAttribute('transform')")

    page.open(example[0])
    before = fdr_line()
    small = [row for row in calls(labelled(example[1], "B vs A")) if abs(float(row["log2FC"])) < 1]
    page.enter("#fold", "2").pick(small[0]["Protein"])
    assert sum(point["group"] == "significant, under 2-fold" for point in page.plotted("volcano")) == len(small)
    assert fdr_line() == before and "That is significant" in page.text("#protein-result")


@pytest.mark.parametrize("box, text, remedy", [("#fdr", "150", "at most 100"), ("#fdr", "", "such as 5"), ("#fold", "0.5", "at least 1")])
def test_a_threshold_that_cannot_be_used_is_explained(page, example, box, text, remedy):
    page.open(example[0]).evaluate("(box => { box.value = arguments[1]; box.oninput(); })(document.querySelector(arguments[0]))", box, text)
    assert remedy in page.text("#threshold-error") and "still those at 5\xa0% FDR" in page.text("#threshold-error")
    assert f"{len(called(labelled(example[1], 'B vs A')))} of" in page.settle().text("#headline")
    assert not page.enter(box, "2").find("#threshold-error").is_displayed()


def test_after_back_the_controls_agree_with_the_results(page, example):
    page.open(example[0]).enter("#fdr", "1").choose("#contrast", "C vs B").click("#significant-only")
    page.evaluate("addEventListener('unload', () => {})")  # or the browser may keep the whole page alive
    page.driver.get("about:blank")
    page.driver.back()
    fdr, label, only = page.settle().evaluate(
        "[byId('fdr').value, byId('contrast').selectedOptions[0].text, byId('significant-only').checked]"
    )
    rows = labelled(example[1], label)
    count = len(called(rows, float(fdr) / 100))
    assert page.text("#headline").startswith(f"{label}: {count} of")
    assert page.text("#protein-table .pager").endswith(f"of {count if only else len(rows)}")


def test_the_methods_paragraph_is_copied_with_its_references(page, example):
    page.open(example[0]).evaluate("navigator.clipboard.writeText = async text => { window.copiedText = text; }")
    copied = page.click("#copy-methods").evaluate("window.copiedText").splitlines()
    assert copied == [page.text("#paragraph"), "", *page.texts("#references li")] and page.text("#copied").startswith("Copied")
    page.evaluate("navigator.clipboard.writeText = () => Promise.reject()")
    assert "Ctrl+C" in page.click("#copy-methods").text("#copied") and page.evaluate("String(getSelection())").startswith(copied[0])


def test_search_takes_a_list_and_marks_what_it_finds(page, example):
    page.open(example[0]).enter("#search", "gen200, P00201 GEN202;typo")
    wanted = {"P00200", "P00201", "P00202"}
    assert {line["Protein"] for line in page.table("#protein-table")} == wanted == page.names_in("volcano", "marked")
    assert page.text("#search-note") == "The results have nothing named typo."
    assert not wanted & called(labelled(example[1], "B vs A")).keys()
    assert "hides 3 proteins" in page.click("#significant-only").text("#search-note")
    assert not page.find("#protein-table").is_displayed()


def test_an_exact_match_comes_first_and_enter_opens_it(page, tmp_path):
    values = make_rows(groups(), lambda row: row["condition"] == "drug")
    values[0]["protein"], values[1]["protein"] = "TP53BP1", "TP53"  # only the first has changed
    run("ProteinDEqMS", *inputs(tmp_path, values, groups()), "-out_report", tmp_path / "report.html")
    page.open(tmp_path / "report.html").enter("#search", "tp53" + page.keys.ENTER)
    assert [line["Protein"] for line in page.table("#protein-table")] == ["TP53", "TP53BP1"] and page.text("#protein-name") == "TP53"


def test_a_gene_that_looks_like_an_accession_is_no_link(page, tmp_path):
    values = make_rows(groups(), lambda row: row["condition"] == "drug")
    values[0]["protein"] = "B3GAT3"
    run("ProteinDEqMS", *inputs(tmp_path, values, groups()), "-out_report", tmp_path / "report.html")
    assert page.open(tmp_path / "report.html").pick("B3GAT3").texts("a[target]") == []


def test_text_stays_text_in_the_saved_table(page, example, tmp_path):
    page.open(example[0])
    page.enter("#search", "P00001")
    assert [line["Gene"] for line in page.download_table("#save-table", tmp_path / "peptides_proteins_B-vs-A_P00001.csv")] == ['\'=GEN,"1"']


def test_two_contrasts_and_the_calls_that_they_share(page, example, tmp_path):
    page.open(example[0]).click("#overlap-table tbody tr:nth-child(2) button")
    own, other = called(labelled(example[1], "B vs A")), called(labelled(example[1], "C vs B"))
    both = own.keys() & other.keys()
    same = sum(own[name] == other[name] for name in both)
    counts = [same, len(both) - same, len(own) - len(both), len(other) - len(both)]
    assert list(page.table("#overlap-table")[1].values()) == ["C vs B", *map(str, counts)] and len(both) > 10
    assert {
        line["Protein"] for line in page.download_table("#save-shared", tmp_path / "peptides_significant-in-both_B-vs-A_C-vs-B.csv")
    } == both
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
    page.open(tmp_path / "report.html").enter("#search", "ALBU")
    page.click("#protein-table td button")
    links = page.evaluate("Array.from(document.querySelectorAll('a[target]'), link => link.href)")
    assert links == [f"https://www.uniprot.org/uniprotkb/{name}/entry" for name in ("P02768", "P02768", "A0A0B4J2D5")]
    page.enter("#search", "javascript")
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
    assert re.findall(r".{0,40}[Pp]roteins?\b.{0,20}", page.text("header, #results, #overlap, #quality, #model")) == []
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
      texts.push(allPlots[0].view.data("labels").map(label => label.text));
      const picture = await allPlots[0].view.toImageURL("png", 1);
      return [texts, allPlots.map(plot => [plot.name, plot.view ? plot.view.data("rows").length : 0]), picture.slice(0, 14)];"""
    settle = (
        "const settle = async () => { while (document.body.dataset.state === 'drawing') await new Promise(go => setTimeout(go, 20)); };"
    )
    expected = page.open(example[0]).evaluate(f"(async () => {{ {settle} {script} }})()")
    assert evaluate(example[0], tmp_path, script) == expected and sum(count > 0 for _, count in expected[1]) > 15
