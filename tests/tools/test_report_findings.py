"""The report beyond single proteins: what the result rests on, pathways, clusters, and what a facility checks."""

import math
import random
import re
import statistics

import pytest
from harness import analyse, calls, read_rows, run, write_rows
from phospho import Phospho
from questions import CHANGED, blank, groups, inputs, labelled, make_rows, plant, write_sets
from studies import TOOLS, Study


def report(page, folder, *arguments, tool="PrecisionQuant"):
    rows, log = analyse(tool, folder, *arguments, "-out_report", folder / "report.html")
    page.open(folder / "report.html")
    return rows, log


def names(rows):
    return {row["Protein"] for row in rows}


@pytest.mark.parametrize("tool", TOOLS)
def test_proteins_that_one_side_lacks_are_counted_and_listed(page, tmp_path, tool):
    study = Study(tool, tmp_path, conditions=3, missing_share=0)
    only_in_b, only_in_a = study.richest_proteins(5)[:3], study.richest_proteins(5)[3:]
    for protein in only_in_b + only_in_a:
        study.blank(protein, "A" if protein in only_in_b else "B")
    rows, _ = report(page, tmp_path, *study.inputs(), *["-impute", "false"] * (tool == "TMTMixedModel"), tool=tool)
    assert [line["Detected on one side only"] for line in page.table("#overview")] == ["5", "3", "2"]
    saved = page.download_table("#save-one-sided", tmp_path / "peptides_detected-on-one-side-only_B-vs-A.csv")
    expected = dict.fromkeys(only_in_b, "4 of 4 B and 0 of 4 A samples") | dict.fromkeys(only_in_a, "0 of 4 B and 4 of 4 A samples")
    assert {line["Protein"]: line["Detected in"] for line in saved} == expected
    assert names(page.choose("#lacking-side", "those missing from B").table("#one-sided-table")) == set(only_in_a)
    significant = names(calls(labelled(rows, "B vs A"))) & expected.keys()
    assert {line["Protein"] for line in saved if line["Result"][0] in "ud"} == significant
    assert "3 missing from A, and 2 missing from B" in page.text("#one-sided-note")
    assert (f"{len(significant)} are significant" if significant else "were not tested") in page.text("#one-sided-note")


def test_counts_that_the_input_lacks_are_no_column(page, tmp_path):
    values = [{name: cell for name, cell in row.items() if name != "count"} for row in make_rows(groups(), lambda row: 0)]
    report(page, tmp_path, *inputs(tmp_path, blank(values, {"P001"}, [f"ctrl_{i}" for i in range(5)]), groups()))
    assert "Features" not in page.texts("#protein-table th, #one-sided-table th") and len(page.table("#one-sided-table")) == 1


def test_the_shift_of_normalisation_and_the_results_that_depend_on_it(page, tmp_path):
    values = make_rows(groups(), lambda row: row["condition"] == "drug", proteins=400)
    for row in values:
        row.update({name: repr(float(row[name]) / 2**0.85) for name in row if name.startswith("drug")})
    study = [*inputs(tmp_path, values, groups()), "-method", "limma"]
    without, _ = analyse("ProteinDEqMS", tmp_path, *study, "-normalization", "none")
    rows, log = report(page, tmp_path, *study, tool="ProteinDEqMS")
    before = {row["Protein"]: row for row in without}
    shift = float(re.search(r"added (\S+) to", page.text("#shifted-note"))[1])
    assert (
        shift
        == pytest.approx(float(rows[0]["log2FC"]) - float(before[rows[0]["Protein"]]["log2FC"]), abs=0.001)
        == pytest.approx(0.85, abs=0.1)
    )
    saved = names(page.download_table("#save-shifted", tmp_path / "values_dependent-on-normalisation_drug-vs-ctrl.csv"))
    assert f"About {len(saved)} of the {len(calls(rows))} proteins" in page.text("#shifted-note") and f"about {len(saved)} of its" in log
    kept = {
        row["Protein"]
        for row in calls(rows)
        if before[row["Protein"]] in calls(without) and float(before[row["Protein"]]["log2FC"]) * float(row["log2FC"]) > 0
    }
    assert len(saved) >= 10 and len(saved ^ (names(calls(rows)) - kept)) <= 2  # the variances hardly differ between the two analyses
    report(page, tmp_path, *study, "-normalization", "none", tool="ProteinDEqMS")
    assert "did not move" in page.text("#shifted-note") and not page.find("#shifted-table").is_displayed()


def test_clear_changes_do_not_depend_on_a_small_shift(page, tmp_path):
    values = make_rows(groups(), lambda row: 2 * (row["condition"] == "drug"))
    for row in values:
        row.update({name: repr(float(row[name]) / 2**0.2) for name in row if name.startswith("drug")})
    report(page, tmp_path, *inputs(tmp_path, values, groups()), "-fdr", 0.001)
    assert "No significant change depends on that" in page.text("#shifted-note")


def test_sites_say_what_is_not_known_of_them(page, tmp_path):
    study = Phospho(tmp_path)
    study.sites[0].protein = "CON__P1"
    report(page, tmp_path, *study.inputs(), *study.proteome())
    assert "The proteome was normalised separately" in page.text("#shifted-note") and "cannot be worked out" in page.text(
        "#plot-contaminants"
    )


def test_very_small_changes_are_listed(page, tmp_path):
    rows, _ = report(page, tmp_path, *plant(tmp_path, groups(30), lambda row: 0.25 * (row["condition"] == "drug"), proteins=300))
    small = {row["Protein"] for row in calls(rows) if abs(float(row["log2FC"])) < math.log2(1.2)}
    assert 3 < len(small) < len(calls(rows)) and page.text("#small-note").startswith(f"{len(small)} of the {len(calls(rows))} proteins")
    assert names(page.download_table("#save-small", tmp_path / "values_very-small-changes_drug-vs-ctrl.csv")) == small


def test_a_set_that_is_picked_is_marked_and_listed(page, tmp_path):
    design = groups(5, ("ctrl", "up", "down"))
    others = [f"P{p:03}" for p in range(300) if p % 10]
    sets = {"planted": sorted(CHANGED)[:20], **{f"null {i}": others[12 * i : 12 * i + 12] for i in range(22)}}
    study = plant(tmp_path, design, lambda row: (row["condition"] == "up") - (row["condition"] == "down"), proteins=300)
    report(page, tmp_path, *study, "-in_sets", write_sets(tmp_path / "sets.gmt", sets), "-out_sets", tmp_path / "sets.csv", "-overall")
    for label, verdict in ("any", "significant"), ("down vs ctrl", "down"), ("up vs ctrl", "up"):
        tests = labelled(read_rows(tmp_path / "sets.csv"), label)
        shown = page.choose("#contrast", label).table("#set-table")
        assert [(line["Set"], float(line["Adj. p"])) for line in shown] == [
            (row["Set"], float(f"{float(row['adj.pvalue']):.3g}")) for row in tests[:15]
        ]
        assert (shown[0]["Set"], shown[0]["Result"]) == ("planted", verdict) and f"{len(calls(tests))} of 23" in page.text("#sets-headline")
    statistics_of_top = sorted((float(row["statistic"]) for row in tests[:20]), reverse=True)
    assert [dot["x"] for dot in page.plotted("pathways")] == pytest.approx(statistics_of_top, rel=0.005)
    assert page.plotted("volcano", "marked") == []

    name = page.click("#set-table tr:nth-child(3) td button").text("#set-name")
    assert page.names_in("volcano", "marked") == page.names_in("pathway-volcano", "marked") == set(sets[name])
    file = f"up-vs-ctrl-{name.replace(' ', '-')}"
    assert names(page.download_table("#save-members", tmp_path / f"values_members_{file}.csv")) == set(sets[name])
    assert name in page.download("#plot-pathway-volcano button", tmp_path / f"values_pathway-volcano_{file}.svg").read_text()
    assert page.click("#unmark").plotted("volcano", "marked") == []


def test_clusters_are_the_planted_courses(page, tmp_path):
    courses = {"early": (2, 0, 0, 0), "transient": (0, 2, 2, 0), "late": (0, 0, 0, 2)}
    design = groups(4, ("a", "b", "c", "d"))
    values = make_rows(design, lambda row: 0, proteins=400)
    for i, row in enumerate(values[:60]):
        course = list(courses.values())[i % 3]
        row.update({each["sample"]: repr(float(row[each["sample"]]) * 2 ** course["abcd".index(each["condition"])]) for each in design})
    rows, _ = report(page, tmp_path, *inputs(tmp_path, values, design), "-fdr", 0.001)
    page.choose("#cluster-count", "3")
    saved = page.download_table("#save-cluster", tmp_path / "values_3-clusters.csv")
    assert names(saved) == names(calls(rows, 0.001))
    found = {line["Protein"]: int(line["Cluster"]) - 1 for line in saved}
    for first, course in enumerate(courses.values()):
        [k] = {found[f"P{i:03}"] for i in range(first, 60, 3)}
        expected = [(value - statistics.mean(course)) / statistics.stdev(course) for value in course]
        assert [point["y"] for point in page.plotted("cluster-profiles") if point["cluster"] == k] == pytest.approx(expected, abs=0.1)
    assert len(page.plotted("cluster-map")) == 4 * len(saved)
    page.click("#cluster option:nth-child(3)")
    second = names(page.download_table("#save-cluster", tmp_path / "values_cluster-2-of-3.csv"))
    assert second == {line["Protein"] for line in saved if line["Cluster"] == "2"}
    assert "the 0 that pass" in page.enter("#fold", "9").text("#cluster-note")


def test_the_union_of_many_contrasts_gets_a_caution_and_a_remedy(page, tmp_path):
    design = groups(3, [f"c{i}" for i in range(10)])
    rows, _ = report(page, tmp_path, *plant(tmp_path, design, lambda row: 1.5 * (int(row["condition"][1:]) % 2), proteins=600))
    assert names(page.download_table("#save-cluster", tmp_path / "values_6-clusters.csv")) == names(calls(rows))
    assert len(names(calls(rows)) - CHANGED) > 30 and "may be chance" in page.text("#cluster-caution")
    page.click("#sure-only").choose("#cluster-count", "2")
    sure = names(page.download_table("#save-cluster", tmp_path / "values_2-clusters.csv"))
    assert len(sure & CHANGED) == 60 and len(sure - CHANGED) <= 6 and not page.find("#cluster-caution").is_displayed()
    assert "over all contrasts together" in page.text("#paragraph") and "cut into 2 clusters" in page.text("#paragraph")
    page.evaluate("delete report.tests[comparable.pop()]")  # as in a page that has no room for it
    assert "do not apply here" in page.enter("#fold", "9").text("#cluster-note") and len(page.plotted("cluster-map")) == 10 * len(sure)


def test_two_conditions_have_no_clusters(page, tmp_path):
    report(page, tmp_path, *plant(tmp_path, groups(), lambda row: row["condition"] == "drug"))
    assert not any(page.find(part).is_displayed() for part in ("#overlap", "#overlap-link", "#sets", "#sets-link"))


def test_cvs_are_those_of_the_abundances(page, tmp_path):
    design = groups(6)
    report(page, tmp_path, *plant(tmp_path, design, lambda row: 0, loading_sd=1), "-out_abundances", tmp_path / "abundances.csv")
    for box in page.plotted("cv"):
        samples = [row["sample"] for row in design if row["condition"] == box["x"]]
        values = [[2 ** float(row[sample]) for sample in samples] for row in read_rows(tmp_path / "abundances.csv")]
        assert box["q2"] == pytest.approx(
            100 * statistics.median(statistics.stdev(own) / statistics.mean(own) for own in values), abs=0.051
        )


def test_taking_out_pairs_does_not_flatter_the_cvs(page, tmp_path):
    design = [{**row, "subject": f"d{i % 12}"} for i, row in enumerate(groups(12))]
    report(page, tmp_path, *plant(tmp_path, design, lambda row: 0, proteins=400, subject_sd=1), "-blocks", "subject")
    noise = 100 * math.log(2) * 0.2
    assert [box["q2"] for box in page.plotted("cv")] == pytest.approx([noise, noise], rel=0.1)
    assert min(box["q2"] for box in page.click("#cv-corrected").plotted("cv")) > 4 * noise


def test_the_share_of_contaminants(page, tmp_path):
    values = make_rows(groups(), lambda row: 0)
    samples = [row["sample"] for row in groups()]
    for row in values:
        row["Potential contaminant"] = ""
    values[0]["Potential contaminant"], values[1]["protein"], values[2]["protein"] = "+", "CON__P02768", "REV__P1"
    for row in values[:3]:
        row.update({sample: 1e7 * (i + 1) for i, sample in enumerate(samples)})
    report(page, tmp_path, *inputs(tmp_path, values, groups()))
    shares = {sample: 100 * 2 * float(values[0][sample]) / sum(float(row[sample]) for row in values) for sample in samples}
    assert {bar["x"]: bar["y"] for bar in page.plotted("contaminants")} == pytest.approx(shares, abs=0.0051)
    report(page, tmp_path, *inputs(tmp_path, values[2:], groups()))
    assert "contaminants" not in page.drawn() and "no intensities that are marked" in page.text("#plot-contaminants")


def maxquant_rows(kind, generator):
    """60 proteins of three peptides, of which the first two proteins are contaminants; the columns of intensities, by sample."""
    channels = {
        "label-free": {f"s{i}": f"Intensity s{i}" for i in range(6)},
        "SILAC": {f"e{i}_{label}": f"Intensity {label} e{i}" for i in range(3) for label in "LH"},
        "TMT": {f"e0_{i + 1}": f"Reporter intensity corrected {i + 1} e0" for i in range(6)},
    }[kind]
    rows = []
    for i in range(180):
        protein = f"{'CON__' * (i < 3)}P{i // 3:05}"
        names = {"Sequence": "".join(generator.choices("ADEFGHNQVW", k=9)) + "K", "Proteins": protein, "Leading razor protein": protein}
        values = {column: round(2 ** generator.gauss(20 + (i < 6) * (3 + k), 0.3)) for k, column in enumerate(channels.values())}
        rows.append({**names, **values, "Reverse": "+" * (i == 0), "Potential contaminant": "+" * (i < 6)})
    return rows, list(channels.values())


@pytest.mark.parametrize("kind", ["label-free", "SILAC", "TMT"])
def test_contaminants_that_maxquant_has_marked(page, tmp_path, kind):
    rows, columns = maxquant_rows(kind, random.Random(1))
    study = ["-in", write_rows(tmp_path / "peptides.txt", rows)]
    run("DiffQuantDesign", *study, "-out", tmp_path / "design.tsv")
    design = [{**row, "condition": "AB"[i % 2]} for i, row in enumerate(read_rows(tmp_path / "design.tsv"))]
    report(page, tmp_path, *study, "-design", write_rows(tmp_path / "design.tsv", design))
    shares = [100 * sum(row[column] for row in rows[1:6]) / sum(row[column] for row in rows[1:]) for column in columns]  # but the decoy
    assert sorted(bar["y"] for bar in page.plotted("contaminants")) == pytest.approx(sorted(shares), abs=0.0051)


@pytest.mark.parametrize("header, spell", [("Run order", str), ("acquisition_date", lambda place: f"2026-03-{place:02} 09:00")])
def test_drift_over_the_run_order(page, tmp_path, header, spell):
    places = dict(zip([row["sample"] for row in groups(12)], random.Random(1).sample(range(1, 25), 24)))
    design = [{**row, header: spell(places[row["sample"]])} for row in groups(12)]
    report(page, tmp_path, *plant(tmp_path, design, lambda row: places[row["sample"]] / 12, proteins=300))
    assert {point["tip"]: point["x"] for point in page.plotted("drift-intensity")} == places
    [caution] = page.texts("#drift .caution")
    assert 30 <= int(re.search(r"(\d+) of 300 proteins", caution)[1]) <= 40 and "-covariates" in caution
    report(page, tmp_path, *plant(tmp_path, design, lambda row: row["condition"] == "drug", proteins=300))
    assert page.texts("#drift .caution") == [] and "chance would give about 3" in page.text("#drift")


def test_only_the_run_order_itself_allows_for_drift(page, tmp_path):
    design = [{**row, "acquisition time": 7 * i % 24, "time": i % 5} for i, row in enumerate(groups(12))]
    study = plant(tmp_path, design, lambda row: row["acquisition time"] / 12, proteins=300)
    report(page, tmp_path, *study, "-covariates", "time")
    assert "would allow for that" in page.text("#drift .caution")
    report(page, tmp_path, *study, "-covariates", "acquisition time")
    assert "The model allows for that" in page.text("#drift .fine")


def test_conditions_that_were_run_one_after_the_other_are_pointed_out(page, tmp_path):
    design = [{**row, "injection_order": i} for i, row in enumerate(groups())]
    study = plant(tmp_path, design, lambda row: 0)
    report(page, tmp_path, *study)
    assert "one after the other" in page.text("#drift .caution")
    write_rows(tmp_path / "design.tsv", groups())
    report(page, tmp_path, *study)
    assert page.texts("#drift li") == [] and "drift-depth" not in page.drawn()


def test_the_plan_is_given_in_numbers_with_its_assumptions(page, tmp_path):
    study = plant(tmp_path, groups(), lambda row: 0)
    run(
        "ProteinDEqMS",
        *study,
        "-out_report",
        tmp_path / "r.html",
        "-out_sample_size",
        tmp_path / "plan.csv",
        "-sample_size:replicates",
        10,
        4,
    )
    plan = [row for row in read_rows(tmp_path / "plan.csv") if float(row["desiredFC"]) == pytest.approx(1.5)]
    needed, with_ten, with_four = plan
    shown = page.open(tmp_path / "r.html").table("#planning-table")[2]
    powers = [f"{100 * float(row['power']):.0f}\xa0%" for row in (with_four, with_ten)]
    assert list(shown.values()) == ["1.5", needed["numSample"], *powers] and "1\xa0% of the proteins change" in page.text("#planning-note")
    assert page.texts("#plot-power .role-legend-label text") == ["4 replicates", "10 replicates"]
