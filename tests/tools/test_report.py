"""-out_report in a real browser."""

import base64
import re

import pytest
from harness import analyse, calls, number, read_rows, run, simulate, write_rows
from questions import groups, make_rows, write_sets
from studies import Study

COMMON_PLOTS = set("volcano ma abundance cv features intensities-before intensities-after missing-features".split())
COMMON_PLOTS |= set("pca pca-3-4 correlations heat-map p-values".split())
TOOLS = {
    "ProteinDEqMS": ({}, {"variance", "posterior"}, "Zhu"),
    "TMTMixedModel": ({"plexes": 3, "replicates": 2}, {"models", "variance-components", "power", "sample-size"}, "Huang"),
    "EmpiReQuant": ({}, {"errors"}, "Ammar"),
    "PeptideSharedLRT": ({"shared": 0.2}, {"components", "shared-peptides", "noise"}, "Jacob"),
    "PrecisionQuant": ({}, {"detection", "moderation", "noise"}, "Li"),
}


def inputs(folder):
    return "-in", folder / "peptides.tsv", "-design", folder / "design.tsv"


def make_study(folder, **options):
    return simulate(folder, files="peptides.tsv", **options)


def make_report(tool, folder, *options):
    """Write folder/report.html and levels.csv; return the rows of the results."""
    return analyse(
        tool, folder, *inputs(folder), "-out_report", folder / "report.html", "-out_abundances", folder / "levels.csv", *options
    )[0]


def edit(path, change):
    write_rows(path, change(read_rows(path)))


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """Three conditions in two batches, with gene names, and with P00100 seen in B only."""
    folder = make_study(tmp_path_factory.mktemp("example"), conditions=3, batches=2, batch_sd=1.5, changed=0.3)
    design = read_rows(folder / "design.tsv")
    absent = {row["sample"]: "" for row in design if row["condition"] != "B"}
    write_rows(folder / "design.tsv", [{**row, "age": 20 + 3 * i} for i, row in enumerate(design)])
    edit(folder / "peptides.tsv", lambda rows: [{**row, **(absent if row["proteins"] == "P00100" else {})} for row in rows])
    edit(folder / "peptides.tsv", lambda rows: [{**row, "gene": "GEN" + row["proteins"][3:]} for row in rows])
    return folder / "report.html", make_report("ProteinDEqMS", folder, "-blocks", "batch", "-overall")


def assert_shown_as_in_csv(shown, row):
    assert shown["Protein"] == row["Protein"] and shown["Features"] == row["features"]
    assert number(shown.get("log2FC", "")) == pytest.approx(number(row["log2FC"]), abs=0.000501, nan_ok=True)
    assert float(shown["p"]) == float(f"{float(row['pvalue']):.3g}")
    assert float(shown["Adj. p"]) == float(f"{float(row['adj.pvalue']):.3g}")


def assert_contrast_as_in_csv(page, rows):
    tested, called = [row for row in rows if row["pvalue"]], calls(rows)
    up = sum(float(row["log2FC"]) > 0 for row in called)
    assert f"{len(called):,} of {len(tested):,} tested" in page.text("#headline")
    assert f"{up:,} up and {len(called) - up:,} down" in page.text("#headline")
    shown = page.table("#protein-table")
    assert len(shown) == 25
    for line, row in zip(shown, rows):
        assert_shown_as_in_csv(line, row)
    points = {point["protein"]: point for point in page.plotted("volcano")}
    names = page.evaluate("report.proteins.name")
    assert {names[p]: point["x"] for p, point in points.items()} == pytest.approx(
        {row["Protein"]: float(row["log2FC"]) for row in tested}, abs=0.000501
    )
    assert {names[p] for p, point in points.items() if point["group"] != "not significant"} == {row["Protein"] for row in called}
    assert page.plotted("p-values")[0]["y"] == sum(float(row["pvalue"]) < 0.05 for row in tested)


@pytest.mark.parametrize("tool", TOOLS)
def test_each_tool_shows_the_numbers_of_its_csv(tool, page, tmp_path):
    simulation, own_plots, author = TOOLS[tool]
    rows = make_report(tool, make_study(tmp_path, conditions=3, changed=0.2, **simulation))
    page.open(tmp_path / "report.html")
    assert page.drawn() >= COMMON_PLOTS | own_plots
    assert all(page.texts("figcaption"))
    for label in ("B vs A", "C vs B"):
        page.choose("#contrast", label)
        own = [row for row in rows if row["Label"] == label]
        assert_contrast_as_in_csv(page, own)

    page.click("#protein-table tbody tr:nth-child(5) button")
    if page.choose("#abundance-axis", "sample").texts("#abundance-corrected") != []:
        page.click("#abundance-corrected")
    protein = own[4]["Protein"]
    assert page.text("#protein-name") == protein
    levels = next(row for row in read_rows(tmp_path / "levels.csv") if row["Protein"] == protein)
    expected = {sample: float(level) for sample, level in list(levels.items())[2:] if level}
    assert {point["name"]: point["y"] for point in page.plotted("abundance")} == pytest.approx(expected, abs=0.000501)
    peptides = {row["peptide"] for row in read_rows(tmp_path / "peptides.tsv") if protein in row["proteins"].split(";")}
    assert {point["tip"].split()[0] for point in page.plotted("features")} == peptides
    interval = re.findall(r"interval (\S+) to (\S+)\)", page.text("#protein-result"))
    assert [float(end) for ends in interval for end in ends] == pytest.approx(
        [float(own[4][end]) for end in ("CI.low", "CI.high") if own[4][end]], abs=0.000501
    )

    year = re.search(author + r" (?:et al\.|and \w+) (\d{4})", page.text("#paragraph"))[1]
    assert any(work.startswith(author) and year in work for work in page.texts("#references li"))
    assert "fdr = 0.05" in page.texts("#settings li")
    assert page.table("#design-table") == read_rows(tmp_path / "design.tsv")
    assert all(name in page.text("#licence") for name in ("Interactive Data Lab", "Ariya Hidayat", "Jason Davies"))


def test_an_absence_is_a_diamond_at_the_edge_and_its_missing_values_are_marked(page, tmp_path):
    study = Study("PrecisionQuant", tmp_path)
    [bait] = study.richest_proteins(1)
    study.blank(bait, "A")
    rows, _ = study.analyse("-out_report", tmp_path / "report.html")
    page.open(tmp_path / "report.html")
    edge = 1.25 * max(abs(float(row["log2FC"])) for row in calls(rows) if row["Protein"] != bait)
    assert [float(row["log2FC"]) > edge for row in rows if row["Protein"] == bait] == [True]
    for plot, axis in ("volcano", "x"), ("ma", "y"):
        assert [point[axis] for point in page.plotted(plot) if point["shape"] == "diamond"] == [pytest.approx(edge, abs=0.01)]
        assert "missing on one side; size unknown" in page.texts(f"#plot-{plot} text")
    page.pick(bait).choose("#feature-view", "lines")
    peptides = sum(row["proteins"] == bait for row in study.peptides)
    assert [row["text"] for row in page.plotted("abundance", "foot")] == ["0 of 4", "4 of 4"]
    assert page.texts("#plot-features svg text").count(f"×{peptides}") == 4
    assert {point["tip"] for point in page.plotted("detection")} == set(study.all_samples())


def test_table_searches_sorts_and_lists_one_sided_proteins_apart(page, example):
    path, rows = example
    own = [row for row in rows if row["Label"] == "B vs A"]
    page.open(path)
    apart = {line["Protein"]: line for line in page.table("#one-sided-table")}
    assert apart.keys() == {row["Protein"] for row in own if row["issue"] == "oneConditionMissing"}
    assert (apart["P00100"]["Detected in"], apart["P00100"]["Gene"]) == ("4 of 4 B and 0 of 4 A samples", "GEN100")
    assert page.text("#protein-table .pager").endswith(f"of {len(own)}")

    changes = sorted((row for row in own if row["log2FC"]), key=lambda row: float(row["log2FC"]))
    for expected in (changes[0], changes[-1]):
        page.click("#protein-table th:nth-child(3) button")
        assert_shown_as_in_csv(page.table("#protein-table")[0], expected)
    page.click("#protein-table .pager button:nth-child(2)")
    assert float(page.table("#protein-table")[0]["log2FC"]) == pytest.approx(float(changes[-26]["log2FC"]), abs=0.000501)
    page.click("#significant-only")
    assert page.text("#protein-table .pager").endswith(f"of {len(calls(own))}")
    page.click("#significant-only").find("#search").send_keys("gen123")
    assert [line["Protein"] for line in page.table("#protein-table")] == ["P00123"]


def test_a_click_in_the_volcano_picks_a_protein(page, example):
    page.open(example[0])
    page.click_point("volcano", page.plotted("volcano")[-2])  # the strongest is drawn last, and is picked already
    assert example[1][1]["Protein"] in page.text("#protein-name")
    page.choose("#contrast", "C vs A")
    assert example[1][1]["Protein"] in page.text("#protein-name") and page.text("#protein-result").startswith("C vs A")


def test_the_overall_test_has_no_direction(page, example):
    path, rows = example
    own = [row for row in rows if row["Label"] == "any"]
    page.open(path).choose("#contrast", "any")
    assert f"{len(calls(own))} of" in page.text("#headline") and " up " not in page.text("#headline")
    assert_shown_as_in_csv(page.table("#protein-table")[0], own[0])
    assert "volcano" in page.drawn() and "ma" not in page.drawn()


def test_pca_takes_any_column_and_can_take_out_batches(page, example):
    page.open(example[0])
    design = read_rows(example[0].parent / "design.tsv")
    for column, convert in (("age", int), ("batch", str)):
        page.choose("#colour", column)
        assert {point["label"]: point["group"] for point in page.plotted("pca")} == {row["sample"]: convert(row[column]) for row in design}

    def batches_part():
        return len({(point["group"], point["x"] > 0) for point in page.plotted("pca")}) == 2

    assert batches_part()
    page.click("#without-batches")
    assert not batches_part()


def test_keyboard_narrow_screen_and_print(page, example):
    page.open(example[0], width=360, height=700)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.press(page.keys.TAB * 6, page.keys.ARROW_DOWN)
    assert page.settle().text("#headline").startswith("C vs A")
    page.find("#search").send_keys("GEN042")
    page.press(page.keys.TAB * (3 + len(page.texts("#protein-table th"))), page.keys.ENTER)
    assert page.settle().text("#protein-name") == "GEN042 (P00042)"
    pdf = base64.b64decode(page.command("Page.printToPDF")["data"])
    assert 3 <= len(re.findall(rb"/Type /Page\b", pdf)) <= 20


def test_a_swap_and_a_warning_are_told_at_the_top(page, tmp_path):
    make_study(tmp_path, changed=0.3)
    design = read_rows(tmp_path / "design.tsv")
    a, b = (next(row for row in design if row["condition"] == condition) for condition in "AB")
    a["condition"], b["condition"] = "B", "A"
    write_rows(tmp_path / "design.tsv", design + [{**a, "sample": "lost_run", "subject": "lost"}])
    edit(tmp_path / "peptides.tsv", lambda rows: rows + [{**rows[0], "peptide": "DECOYK", "proteins": "DECOY_1"}])
    make_report("ProteinDEqMS", tmp_path)
    page.open(tmp_path / "report.html")
    assert "2 samples should get a second look" in page.text("#alerts") and "3 warnings" in page.text("#alerts")
    assert f"{a['sample']} is labelled B but lies closer to the samples of A" in page.text("#findings")
    assert "lost_run" in page.text("#warnings") and "-exclude" in page.text("#removals")


def test_users_text_stays_text(page, tmp_path):
    text = "</script><!--<b id=x>&amp;'\"\\ \u2028 µ ${1}"
    make_study(tmp_path, proteins=60)
    names = dict(zip([row["sample"] for row in read_rows(tmp_path / "design.tsv")], ["__proto__", "constructor", "<i>s", "1"]))
    conditions = {"A": "toString", "B": text}
    edit(
        tmp_path / "design.tsv",
        lambda rows: [
            {**row, "sample": names.get(row["sample"], row["sample"]), "condition": conditions[row["condition"]], text: text}
            for row in rows
        ],
    )
    gene = text.replace(";", "")  # it parts the genes of a group
    edit(
        tmp_path / "peptides.tsv",
        lambda rows: [{**{names.get(name, name): cell for name, cell in row.items()}, "gene": gene, "description": text} for row in rows],
    )
    proteins = sorted({row["proteins"] for row in read_rows(tmp_path / "peptides.tsv")})
    sets = write_sets(tmp_path / "sets.gmt", {text: proteins[:10], "constructor": proteins[10:20]})
    make_report("ProteinDEqMS", tmp_path, "-title", text, "-highlight", proteins[0], "-in_sets", sets)
    page.open(tmp_path / "report.html").click("#colour option:last-child").choose("#abundance-axis", "sample")
    assert page.text("#title") == text and {line["Set"] for line in page.table("#set-table")} == {text, "constructor"}
    for row in (1, 2):
        assert page.click(f"#set-table tr:nth-child({row}) td button").text("#set-name") in page.texts("#plot-volcano text")
    assert page.drawn() >= COMMON_PLOTS and page.texts("b, i") == []
    assert page.text("#protein-description") == text and page.table("#protein-table")[0]["Gene"] == gene
    assert page.text("#headline").startswith(f"{text} vs toString") and text in page.text("#paragraph")
    assert set(names.values()) <= {label.rstrip("\u200b") for label in page.texts("#plot-abundance text")}


@pytest.mark.parametrize("method", ["deqms", "limma_trend", "welch"])
def test_no_calls(method, page, tmp_path):
    assert not calls(make_report("ProteinDEqMS", make_study(tmp_path, changed=0), "-method", method, "-fdr", 1e-6), 1e-6)
    page.open(tmp_path / "report.html")
    assert re.search(r"0 of \d+ tested proteins changed significantly at 0.0001\s% FDR", page.text("#headline"))
    assert page.drawn() >= COMMON_PLOTS


@pytest.mark.parametrize("tool, simulation", [("ProteinDEqMS", {}), ("TMTMixedModel", {"plexes": 1})])
def test_one_protein(tool, simulation, page, tmp_path):
    rows = make_report(tool, make_study(tmp_path, proteins=1, missing_share=0, **simulation), "-normalization", "none")
    page.open(tmp_path / "report.html")
    assert_shown_as_in_csv(page.table("#protein-table")[0], rows[0])
    assert page.drawn() >= {"volcano", "abundance", "heat-map"} and "too small" in page.text("#findings")
    assert not re.search("NaN|undefined|null(?!_splits)", page.text("main"))


def test_a_table_of_proteins_has_no_peptide_plots(page, tmp_path):
    make_study(tmp_path)
    edit(
        tmp_path / "peptides.tsv",
        lambda rows: [{"protein": f"P{i}", "count": 1 + i % 9, **dict(list(row.items())[2:])} for i, row in enumerate(rows)],
    )
    rows = make_report("ProteinDEqMS", tmp_path)
    page.open(tmp_path / "report.html")
    assert page.drawn() & COMMON_PLOTS == COMMON_PLOTS - {"features", "missing-features"}
    assert_shown_as_in_csv(page.table("#protein-table")[0], rows[0])
    assert page.texts("#omissions li") == ["None."]


def test_ten_thousand_proteins_in_ten_contrasts_can_be_mailed(page, tmp_path):
    rows = make_report("ProteinDEqMS", make_study(tmp_path, proteins=10000, conditions=5, replicates=4))
    assert (tmp_path / "report.html").stat().st_size < 15e6
    page.open(tmp_path / "report.html").choose("#contrast", "E vs D")
    assert_contrast_as_in_csv(page, [row for row in rows if row["Label"] == "E vs D"])
    assert "Abundances" not in page.text("#omissions")
    second = page.plotted("ma")[-2]
    page.click_point("ma", second)
    assert page.text("#protein-name") == second["label"] and "abundance" in page.drawn()


def test_fifty_thousand_sites_with_their_proteome_can_be_mailed(tmp_path):
    design = groups(3, "abc")
    proteins = make_rows(design, lambda row: "abc".index(row["condition"]), proteins=6250)
    for row in proteins:
        del row["count"]
        row.update(
            gene="GENE" + row["protein"], description=f"Serine/threonine-protein kinase regulatory subunit-like isoform {row['protein']}"
        )
    sites = [
        {**proteins[i // 8], **{sample["sample"]: row[sample["sample"]] for sample in design}, "site": f"S{100 + i % 8}"}
        for i, row in enumerate(make_rows(design, lambda row: "abc".index(row["condition"]), proteins=50000, seed=2))
    ]
    study = ["-in", write_rows(tmp_path / "sites.tsv", sites), "-design", write_rows(tmp_path / "design.tsv", design), "-level", "site"]
    run("ProteinDEqMS", *study, "-in_proteome", write_rows(tmp_path / "proteins.tsv", proteins), "-out_report", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert len(page.encode()) < 15e6 and page.count('"tested":[') > 1000


def test_five_hundred_samples_open_and_say_what_is_left_out(page, tmp_path):
    rows = make_report("ProteinDEqMS", make_study(tmp_path, proteins=4000, peptides=1, replicates=250))
    assert (tmp_path / "report.html").stat().st_size < 15e6
    page.open(tmp_path / "report.html")
    assert page.drawn() >= COMMON_PLOTS and len(page.plotted("pca")) == 500
    assert "150 of 500 samples" in page.text("#omissions") and "Abundances per sample are embedded for the top" in page.text("#omissions")
    page.find("#search").send_keys([row for row in rows if row["pvalue"]][-1]["Protein"])
    assert "not in this page" in page.click("#protein-table td button").text("#plot-abundance")


@pytest.mark.parametrize("tool", TOOLS)
def test_same_bytes_from_any_folder_and_thread_count(tool, tmp_path):
    for threads in (1, 3):
        folder = make_study(tmp_path / str(threads), **TOOLS[tool][0])
        run(tool, *inputs(folder), "-out_report", folder / "report.html", "-threads", threads)
    assert (tmp_path / "1" / "report.html").read_bytes() == (tmp_path / "3" / "report.html").read_bytes()
