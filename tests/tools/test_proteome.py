"""-in_proteome: the change of a site apart from that of its protein."""

import math
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from chaining import assert_holds_results
from check_mztab import MzTab
from harness import SHARED, analyse, assert_same_results, calls, needs_openms, needs_shared, number, read_rows, run, warnings
from phospho import Phospho, own_peptides
from studies import SITE_TOOLS

TOOL = "ProteinDEqMS"
HAS_LIMMA = (
    shutil.which("Rscript") and not subprocess.run(["Rscript", "-e", "quit(status = !nzchar(system.file(package = 'limma')))"]).returncode
)


def keyed(rows):
    return {(row["Protein"], row["Label"]): row for row in rows}


def unadjusted(rows):
    return [row for row in rows if "notAdjusted" in row["flags"]]


@pytest.mark.skipif(not HAS_LIMMA, reason="needs R with limma")
def test_agrees_with_limma_and_the_formulas_on_unbalanced_data_with_gaps(tmp_path):
    study = Phospho(tmp_path, sizes=[("A", 5), ("B", 8), ("C", 6)], gaps=0.08, noise=0.3)
    other = Phospho(tmp_path, sizes=[("C", 7), ("D", 5), ("B", 5), ("A", 6)], gaps=0.08, noise=0.2)
    generator = random.Random(2)
    for row in study.design + other.design:
        row["batch"] = generator.choice(["x", "y"])
    inputs, proteome = study.inputs(), [*other.protein_table(), "-design_proteome", other.write("other.tsv", other.design)]
    contrasts = ["pair=B-A", "mixed=(B+C)/2-A"]
    options = ["-method", "limma", "-normalization", "none", "-blocks", "batch", "-contrasts", *contrasts]
    rows, _ = analyse(TOOL, tmp_path, *inputs, *proteome, *options)
    script = Path(__file__).with_name("kohler.R")
    subprocess.run(["Rscript", script, *inputs[1::2], *proteome[1::2], tmp_path / "r.csv", *contrasts], check=True)
    expected = keyed(read_rows(tmp_path / "r.csv"))
    assert keyed(rows).keys() == expected.keys() and len(unadjusted(rows)) == 2 * 15
    for key, row in keyed(rows).items():
        for column in "log2FC", "SE", "DF", "CI.low":
            assert number(row[column]) == pytest.approx(number(expected[key][column]), abs=1e-6), (key, column)
        for column in "pvalue", "adj.pvalue":
            assert math.log(number(row[column])) == pytest.approx(math.log(number(expected[key][column])), abs=1e-4), (key, column)


@pytest.mark.parametrize("tool", SITE_TOOLS)
@pytest.mark.parametrize("level", ["site", "peptide"])
def test_the_parts_are_those_of_two_separate_analyses(tool, level, tmp_path):
    study = Phospho(tmp_path, plex=tool == "TMTMixedModel")
    inputs = [*study.inputs(own_peptides), *study.fasta(), "-level", level]
    rows, log = analyse(tool, tmp_path, *inputs, *study.proteome())
    alone, _ = analyse(tool, tmp_path, *inputs)
    proteins = keyed(analyse(tool, tmp_path, "-in", study.proteome()[1], *inputs[2:4])[0])
    assert list(rows[0])[: len(alone[0])] == list(alone[0]) and not warnings(log)
    for key, site in keyed(alone).items():
        row, protein = keyed(rows)[key], proteins.get((site["Accessions"], site["Label"]), {})
        for column in "log2FC", "SE", "DF", "adj.pvalue":
            assert (row[column + ".site"], row[column + ".protein"]) == (site[column], protein.get(column, ""))
        assert ("notAdjusted" in row["flags"]) == (not protein) and (protein or row["pvalue"] == site["pvalue"])
    strong = {row["Accessions"] for row in calls(rows) if abs(number(row["log2FC"])) > 0.6}
    assert strong == {name for name in study.sequences if name.endswith("5")}


@needs_shared
def test_the_case(tmp_path):
    case = SHARED / "cases/modification-sites"
    inputs = ["-in", case / "sites.txt", "-design", case / "design.tsv"]

    def called(*more):
        return {row["Protein"] for row in calls(analyse(TOOL, tmp_path, *inputs, *more)[0])}

    alone = {f"P00{tens}5_S10" for tens in range(6)}
    assert called() == alone | {f"P00{tens}0_S{position}" for tens in range(6) for position in (10, 17)}
    assert called("-in_proteome", case / "proteins.tsv") == alone


def test_a_table_of_proteins_goes_to_the_tool_that_takes_it(tmp_path):
    study = Phospho(tmp_path, plex=True)
    rows, log = analyse("TMTMixedModel", tmp_path, *study.inputs(), *study.protein_table())
    expected = keyed(analyse(TOOL, tmp_path, *study.inputs(), *study.protein_table())[0])
    assert "ProteinDEqMS has analysed the proteome" in log
    assert all(row["SE.protein"] == expected[key]["SE.protein"] for key, row in keyed(rows).items())


def test_an_option_never_changes_the_proteomes_tool_in_silence(tmp_path):
    study = Phospho(tmp_path)
    inputs, out = [*study.inputs(), *study.protein_table()], ["-out_csv", tmp_path / "out.csv"]

    def errors(tool, *options):
        rows, log = analyse(tool, tmp_path, *inputs, *options)
        return {key: row["SE.protein"] for key, row in keyed(rows).items()}, log

    usual, _ = errors("PrecisionQuant")
    without, log = errors("PrecisionQuant", "-without", "ion_bias")
    assert without == usual != errors(TOOL)[0] and "has analysed the proteome" not in log
    for setting, words in ("without=gap", "-without does not know 'gap'"), ("without=ion_bias", "has no use here"), ("x=1", "'without'"):
        assert words in run("PrecisionQuant", *inputs, "-proteome_options", setting, *out, expect=6)
    limma, log = errors("PrecisionQuant", "-proteome_options", "method=limma")
    assert limma == errors(TOOL, "-method", "limma")[0] and "ProteinDEqMS has analysed the proteome" in warnings(log)[-1]


def test_a_proteome_that_is_too_small_for_the_tool_changes_it_with_a_warning(tmp_path):
    study = Phospho(tmp_path)
    study.peptides = study.peptides[:60]
    _, log = analyse("EmpiReQuant", tmp_path, *study.inputs(), *study.proteome())
    assert any("ProteinDEqMS has analysed the proteome" in line and "needs 80" in line for line in warnings(log))


def test_conditions_in_another_order_or_absent_and_the_overall_test(tmp_path):
    study = Phospho(tmp_path, sizes=[("A", 4), ("B", 4), ("C", 4)])
    inputs = [*study.inputs(), *study.proteome(), "-design_proteome", tmp_path / "other.tsv"]
    study.write("other.tsv", study.design[::-1])
    assert_same_results(analyse(TOOL, tmp_path, *inputs)[0], analyse(TOOL, tmp_path, *inputs[:-2])[0], 1e-6)

    study.write("other.tsv", study.design[:8])
    rows, log = analyse(TOOL, tmp_path, *inputs, "-overall")
    alone = keyed(analyse(TOOL, tmp_path, *inputs[:4], "-overall")[0])
    others = [row for row in rows if row["Label"] != "B vs A"]
    assert unadjusted(others) == others and all(row["adj.pvalue"] == alone[key]["adj.pvalue"] for key, row in keyed(others).items())
    assert all(any(words in line for line in warnings(log)) for words in ("'C vs A'", "'C vs B'", "-overall"))
    assert "no contrast is common" in run(TOOL, *inputs, "-contrasts", "C vs A", "-out_csv", tmp_path / "out.csv", expect=11)


def test_options_about_one_file_stay_with_it(tmp_path):
    study = Phospho(tmp_path)
    inputs = study.inputs()

    def column(name, *options):
        rows, log = analyse(TOOL, tmp_path, *inputs, "-in_proteome", tmp_path / "proteome.tsv", *options)
        return {row["Protein"]: round(number(row[name]), 7) for row in rows if row[name]}, log

    study.proteome()
    usual, _ = column("log2FC.protein")
    (tmp_path / "constant.txt").write_text("P00001\nP00002\nP00003\n")
    constant, log = column("log2FC.protein", "-normalization_proteins", tmp_path / "constant.txt")
    assert constant == usual and "Only -in has -normalization_proteins" in log and "-normalization_proteins" in warnings(log)[0]

    # Samples are dropped from a design, and so from both files only if they share it.
    drop = ["-drop_samples", "A_1"]
    assert column("log2FC.protein", *drop)[0] == column("log2FC.protein", "-proteome_options", "drop_samples=A_1")[0] != usual
    assert column("log2FC.protein", *drop, "-proteome_options", "drop_samples=")[0] == usual
    assert column("log2FC.protein", *drop, "-design_proteome", study.write("other.tsv", study.design))[0] == usual

    study.peptides = [{**row, **{name: math.log2(row[name]) for name in study.samples}} for row in study.peptides]
    assert "-proteome_options NAME=VALUE" in run(TOOL, *inputs, *study.proteome(), "-out_csv", tmp_path / "out.csv", expect=11)
    assert column("log2FC.protein", "-proteome_options", "intensities=log2")[0] == usual


def test_modified_peptides_do_not_speak_for_their_protein(tmp_path):
    study = Phospho(tmp_path)
    expected, _ = analyse(TOOL, tmp_path, *study.inputs(), *study.proteome())
    study.peptides += [row for site in study.sites for row in own_peptides(site, {})]
    both = study.proteome()
    rows, log = analyse(TOOL, tmp_path, "-in", both[1], "-design", tmp_path / "design.tsv", *both, "-level", "site", *study.fasta())
    assert f"Removed {len(study.sites)} features of the proteome: they carry Phospho" in log
    assert_same_results(rows, expected, apart_from=["Gene"])
    _, log = analyse(TOOL, tmp_path, "-in", both[1], "-design", tmp_path / "design.tsv", *both, "-level", "peptide")
    assert "is the input itself" in warnings(log)[0]


@pytest.mark.parametrize("small", [[], ["-proteins_only"]])
def test_the_adjustment_survives_a_chain(small, tmp_path):
    study = Phospho(tmp_path, sizes=[("A", 4), ("B", 4), ("C", 4)], plex=True)
    first, _ = analyse(TOOL, tmp_path, *study.inputs(), *study.protein_table(), "-control", "A", "-out", tmp_path / "a.mzTab", *small)
    tool = TOOL if small else "TMTMixedModel"
    chain = ["-in", tmp_path / "a.mzTab", "-contrasts", "A vs B"]
    rows, log = analyse(tool, tmp_path, *chain, "-out", tmp_path / "b.mzTab")
    assert_same_results(rows, analyse(tool, tmp_path, *study.inputs(), *study.protein_table(), *chain[2:])[0])
    assert not warnings(log) and rows[0]["method"].endswith("-adjusted") and MzTab(tmp_path / "b.mzTab").faults == set()
    assert_holds_results(MzTab(tmp_path / "b.mzTab"), rows + first * (not small))

    for options, words in (["-contrasts", "C vs B"], "no changes for 'C vs B'"), (["-drop_samples", "A_1"], "no longer hold"):
        rows, log = analyse(tool, tmp_path, "-in", tmp_path / "a.mzTab", *options)
        assert unadjusted(rows) == rows and any(words in line for line in warnings(log))


def test_an_mztab_of_the_proteome_brings_its_own_design(tmp_path):
    study = Phospho(tmp_path)
    inputs = study.inputs()
    expected, _ = analyse(TOOL, tmp_path, *inputs, *study.proteome())
    renamed = [{(f"total {key}" if key in study.samples else key): cell for key, cell in row.items()} for row in study.peptides]
    design = study.write("other.tsv", [{**row, "sample": "total " + row["sample"]} for row in study.design])
    run(TOOL, "-in", study.write("total.tsv", renamed), "-design", design, "-proteins_only", "-out", tmp_path / "total.mzTab")
    assert_same_results(analyse(TOOL, tmp_path, *inputs, "-in_proteome", tmp_path / "total.mzTab")[0], expected)
    assert_same_results(analyse(TOOL, tmp_path, *inputs, "-in_proteome", tmp_path / "total.tsv")[0], expected)
    unlike = study.write("unlike.tsv", [{key.replace("total ", "total"): cell for key, cell in row.items()} for row in renamed])
    assert "-design_proteome" in run(TOOL, *inputs, "-in_proteome", unlike, "-out_csv", tmp_path / "out.csv", expect=11)


@needs_openms
def test_an_ini_file_the_report_and_the_design_check(tmp_path):
    study = Phospho(tmp_path)
    inputs = [*study.inputs(own_peptides), *study.fasta()]
    options = {"level": "site", "modification": "UniMod:21", "in_proteome": study.proteome()[1]}
    words = [part for name, value in options.items() for part in (f"-{name}", value)]
    run(TOOL, "-write_ini", tmp_path / "tool.ini")
    lines = (tmp_path / "tool.ini").read_text()
    for name, value in options.items():
        lines = lines.replace(f'name="{name}" value="{"auto" if name == "level" else ""}"', f'name="{name}" value="{value}"')
    (tmp_path / "tool.ini").write_text(lines)
    rows, _ = analyse(TOOL, tmp_path, *inputs, "-ini", tmp_path / "tool.ini", "-out_report", tmp_path / "report.html")
    assert rows == analyse(TOOL, tmp_path, *inputs, *words)[0]
    page = (tmp_path / "report.html").read_text()
    assert all(text in page for text in ("Kohler et al. 2023", "phosphorylation sites", "in_proteome = proteome.tsv", "level = site"))
    log = run("DiffQuantDesign", *inputs, *words)
    assert "Level: site" in log and "The proteome has 75 of their 80 proteins" in log and "PeptideSharedLRT refuses it" in log


def test_refusals(tmp_path):
    study = Phospho(tmp_path)
    inputs, proteome, out = study.inputs(own_peptides), study.proteome(), ["-out_csv", tmp_path / "out.csv"]
    assert "Give -level site or -level peptide" in run(TOOL, *inputs, *proteome, *out, expect=6)
    inputs += ["-level", "peptide"]
    assert "without -in_proteome" in run(TOOL, *inputs, "-design_proteome", inputs[3], *out, expect=6)
    for setting in "method", "contrasts=A vs B", "no_such=1", "normalization_proteins=out.csv":
        run(TOOL, *inputs, *proteome, "-proteome_options", setting, *out, expect=6)
    design = study.write("other.csv", study.design)
    for taken in proteome[1], design:
        assert "same file" in run(TOOL, *inputs, *proteome, "-design_proteome", design, "-out_csv", taken, expect=6)
    study.peptides = [{**row, "proteins": "gene" + row["proteins"]} for row in study.peptides]
    assert "like 'geneP00000'" in run(TOOL, *inputs, *study.proteome(), *out, expect=11)
    assert "holds modification sites" in run(TOOL, *study.inputs(), "-in_proteome", tmp_path / "sites.tsv", *out, expect=6)


def test_slopes_thresholds_and_estimates_without_tests(tmp_path):
    study = Phospho(tmp_path, noise=0.05)
    for row in study.design:
        row["dose"] = 2 * (row["condition"] == "B")
    inputs, alone = [*study.inputs(), *study.proteome()], {f"{name}_S4" for name in study.sequences if name.endswith("5")}
    rows, _ = analyse(TOOL, tmp_path, *inputs)
    assert {row["Protein"] for row in calls(analyse(TOOL, tmp_path, *inputs, "-min_log2fc", 0.5)[0])} == alone
    pilot = keyed(analyse(TOOL, tmp_path, *inputs, "-method", "none")[0])
    assert all((pilot[key]["log2FC"], pilot[key]["pvalue"]) == (row["log2FC"], "") for key, row in keyed(rows).items())

    doses = study.write("doses.tsv", [{"sample": row["sample"], "dose": row["dose"]} for row in study.design])
    plain = ["-normalization", "none"]
    pair = {row["Protein"]: number(row["log2FC"]) for row in analyse(TOOL, tmp_path, *inputs, *plain)[0]}
    slopes, _ = analyse(TOOL, tmp_path, *inputs[:3], doses, *inputs[4:], *plain, "-slopes", "dose", "-out", tmp_path / "a.mzTab")
    assert {row["Protein"]: 2 * number(row["log2FC"]) for row in slopes} == pytest.approx(pair, abs=1e-8)
    for more in [], [*inputs[4:], "-design_proteome", doses]:
        assert_same_results(analyse(TOOL, tmp_path, "-in", tmp_path / "a.mzTab", *plain, *more)[0], slopes)


def test_ratios(tmp_path):
    study = Phospho(tmp_path, noise=0.05)
    for values in [site.values for site in study.sites] + study.peptides:
        values.update({f"B_{i}": values[f"B_{i}"] / values.pop(f"A_{i}") for i in range(1, 5)})
    study.design, study.samples = study.design[4:], study.samples[4:]
    rows, _ = analyse(TOOL, tmp_path, *study.inputs(), *study.protein_table(), "-ratios")
    assert {row["Protein"] for row in calls(rows) if abs(number(row["log2FC"])) > 0.5} == {f"P000{tens}5_S4" for tens in range(8)}


def test_an_absence_is_a_bound_and_never_turns_around(tmp_path):
    study = Phospho(tmp_path, proteins=200)
    in_b = [name for name in study.samples if name.startswith("B")]
    follows, alone, kept = (study.sites[3 * number] for number in (1, 2, 3))
    for site in follows, alone:
        site.values = {name: "" if name in in_b else value / site.values["A_1"] * 2**22 for name, value in site.values.items()}
    for row in study.peptides:
        if row["proteins"] == follows.protein:
            row.update({name: row[name] / 2**15 for name in in_b})
        if row["proteins"] == kept.protein:
            row.update(dict.fromkeys(in_b, ""))
    rows, _ = analyse("PrecisionQuant", tmp_path, *study.inputs(), *study.proteome())
    follows, alone, kept = (keyed(rows)[site.name, "B vs A"] for site in (follows, alone, kept))
    assert (number(follows["log2FC"]), number(follows["pvalue"])) == (0, 1)
    assert number(follows["CI.high"]) > number(follows["log2FC.site"]) - number(follows["log2FC.protein"]) > 0
    assert alone in calls(rows) and number(alone["log2FC"]) < -2
    assert kept["flags"] == "notAdjusted" and abs(number(kept["log2FC"])) < 0.5
