"""ProteinDEqMS as a program, and the quickstart."""

import math
import os
import subprocess

import pytest
from harness import BUILD, ROOT, analyse, assert_same_results, calls, number, read_rows, readers, run, simulate

COLUMNS = "Protein,Label,log2FC,SE,DF,pvalue,adj.pvalue,issue," + (
    "statistic,CI.low,CI.high,features,n.numerator,n.denominator,method,flags,Gene,Description"
)


@pytest.mark.parametrize("plexes", [0, 3])
def test_every_format_and_reader_gives_the_same_results(plexes, tmp_path):
    simulate(tmp_path, plexes=plexes, shared=0.1, injections=2, files="study.consensusXML,peptides.tsv,msstats.csv")
    design = ["-design", tmp_path / "design.tsv"]
    expected, _ = analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "study.consensusXML", *design, "-out", tmp_path / "out.mzTab.gz")
    assert_same_results(analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "peptides.tsv", *design)[0], expected, apart_from=["Gene"])
    assert_same_results(
        analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "msstats.csv", "-grouping", "unique")[0], expected, apart_from=["Gene"]
    )
    for reader in readers():
        assert analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "out.mzTab.gz", "-reader", reader)[0] == expected
    assert_same_results(
        analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "study.consensusXML", *design, "-reader", "openms")[0], expected, 1e-4
    )


def test_the_outputs_have_their_fixed_form_and_agree(tmp_path):
    simulate(tmp_path, conditions=3)
    inputs = ["-in", tmp_path / "study.consensusXML", "-design", tmp_path / "design.tsv"]
    rows, log = analyse(
        "ProteinDEqMS", tmp_path, *inputs, "-overall", "-out_abundances", tmp_path / "levels.csv", "-log", tmp_path / "log.txt"
    )
    assert ",".join(rows[0]).startswith(COLUMNS)
    labels = ["B vs A", "C vs A", "C vs B", "any"]
    order = [(labels.index(row["Label"]), number(row["pvalue"]) if row["pvalue"] else math.inf) for row in rows]
    assert order == sorted(order) and len(rows) == 4 * 300
    assert f"B vs A: {len(calls(rows[:300]))} of" in log and "B vs A" in (tmp_path / "log.txt").read_text()
    top = rows[0]
    [levels] = [row for row in read_rows(tmp_path / "levels.csv") if row["Protein"] == top["Protein"]]
    assert number(top["log2FC"]) == pytest.approx(sum(number(levels[f"B{i}"]) - number(levels[f"A{i}"]) for i in range(1, 5)) / 4, abs=1e-7)
    assert top["Gene"] == f"SIM{int(top['Protein'][1:])}"


def test_an_mztab_of_proteins_only_gives_the_same_tests(tmp_path):
    simulate(tmp_path)
    inputs = ["-in", tmp_path / "peptides.tsv", "-design", tmp_path / "design.tsv"]
    inputs += ["-normalization", "median"]  # which a second, default normalisation would change
    expected, _ = analyse("ProteinDEqMS", tmp_path, *inputs, "-out", tmp_path / "out.mzTab", "-proteins_only")
    assert "\nPEP\t" not in (tmp_path / "out.mzTab").read_text()
    assert_same_results(analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "out.mzTab")[0], expected, apart_from=["flags"])
    assert "ProteinDEqMS" in run("EmpiReQuant", "-in", tmp_path / "out.mzTab", "-out_csv", tmp_path / "x.csv", expect=11)


def test_averaged_injections_do_not_come_back_as_replicates(tmp_path):
    inputs = ["-in", simulate(tmp_path, injections=2) / "peptides.tsv", "-design", tmp_path / "design.tsv"]
    expected, _ = analyse("ProteinDEqMS", tmp_path, *inputs, "-out", tmp_path / "out.mzTab", "-proteins_only")
    for subjects in ("auto", "independent"):
        assert_same_results(
            analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "out.mzTab", "-subjects", subjects)[0], expected, apart_from=["flags"]
        )


def test_the_summary_is_chosen_by_the_kind_of_study(tmp_path):
    kinds = [("MaxLFQ", {}), ("median polish", {"replicates": 51}), ("median sweeping", {"plexes": 1}), ("median ratios", {"plexes": 2})]
    for summary, options in kinds + [("median sweeping", {"plexes": 2, "references": 0})]:
        simulate(tmp_path, proteins=40, files="peptides.tsv", **options)
        assert (
            f"into abundances by {summary}"
            in analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "peptides.tsv", "-design", tmp_path / "design.tsv")[1]
        )


def test_an_empty_exclusion_keeps_contaminants(tmp_path):
    table = simulate(tmp_path, proteins=40) / "peptides.tsv"
    table.write_text(table.read_text().replace("P00001", "CON__P00001"))
    inputs = ["-in", table, "-design", tmp_path / "design.tsv"]
    assert [len(analyse("ProteinDEqMS", tmp_path, *inputs, *extra)[0]) for extra in ([], ["-exclude", ""])] == [39, 40]


def test_the_help_cites_the_method():
    assert "10.1074/mcp.TIR119.001646" in run("ProteinDEqMS", "--help")


@pytest.mark.parametrize(
    "flags, tool", [([], "PrecisionQuant"), (["--tool", "ProteinDEqMS"], "ProteinDEqMS"), (["--isobaric"], "TMTMixedModel")]
)
def test_the_quickstart_finds_the_planted_changes_and_takes_a_users_study(flags, tool, tmp_path):
    def quickstart(*arguments):
        environment = {**os.environ, "DIFFQUANT_BUILD": str(BUILD)}
        return subprocess.check_output([ROOT / "workflows" / "quickstart.sh", *flags, *arguments], cwd=tmp_path, env=environment, text=True)

    log = quickstart()
    rows = read_rows(tmp_path / "results" / f"{tool}.csv")
    changed = {row["protein"] for row in read_rows(tmp_path / "results" / "example" / "truth.tsv") if row["changed"] == "1"}
    found = {row["Protein"] for row in calls(rows)}
    assert len(found & changed) > 0.7 * len(changed) and len(found - changed) < 0.15 * len(found)
    assert "simulated" in log and rows[0]["Protein"] in log.split("Top proteins")[1]
    study = "results/example/" + ("study.consensusXML" if tool == "TMTMixedModel" else "peptides.txt")
    log = quickstart("--out", "my results", study, "results/example/design.tsv", "-control", "treated")
    assert "simulated" not in log and read_rows(tmp_path / "my results" / f"{tool}.csv")[0]["Label"] == "control vs treated"


def test_the_quickstart_gives_an_option_of_deqms_to_it(tmp_path):
    environment = {**os.environ, "DIFFQUANT_BUILD": str(BUILD)}
    subprocess.check_output([ROOT / "workflows" / "quickstart.sh", "-method", "limma"], cwd=tmp_path, env=environment)
    assert read_rows(tmp_path / "results" / "ProteinDEqMS.csv")[0]["method"] == "limma"
