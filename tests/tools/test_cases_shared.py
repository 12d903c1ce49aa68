"""The stored cases of silent faults come out as they should. Each fault also has a test on generated data."""

import re
import statistics

import pytest
from harness import SHARED, analyse, calls, needs_shared, read_rows, run, warnings, write_rows

pytestmark = needs_shared
DEQMS, TMT, EMPIRE, PEPA = "ProteinDEqMS", "TMTMixedModel", "EmpiReQuant", "PeptideSharedLRT"
PEPTIDES = "-in peptides.tsv -design design.tsv"
PROTEINS = "-in proteins.tsv -design design.tsv"
MATRIX = "-in report.pr_matrix.tsv -design design.tsv"


def arguments_of(case, text):
    words = [word.replace("~", " ") for word in text.split()]
    return [SHARED / "cases" / case / word if word.endswith((".tsv", ".csv", ".txt")) else word for word in words]


def analyse_case(tool, folder, case, text):
    return analyse(tool, folder, *arguments_of(case, text))


@pytest.mark.parametrize(
    "case, tool, text, true, most_false",
    [
        ("condition-per-plex-with-bridge", DEQMS, PEPTIDES, 10, 1),
        ("dead-reference-channel", DEQMS, PEPTIDES, 6, 0),
        ("failed-sample", DEQMS, PEPTIDES + " -drop_samples drug_4", 10, 1),
        ("filled-gaps", DEQMS, PEPTIDES + " -missing_values 25000 -normalization classic", 10, 1),
        ("log-ratio-zero", DEQMS, PROTEINS + " -intensities log2", 20, 1),
        ("logged-values-logged-again", DEQMS, PROTEINS + " -intensities log2", 20, 2),
        ("one-replicate-per-plex", PEPA, PEPTIDES + " -contrasts drug~vs~ctrl", 6, 1),
        *(("placeholder-intensity-one", tool, "-in report.tsv", 10, 1) for tool in (DEQMS, EMPIRE, PEPA)),
        ("sign-in-run-name", DEQMS, PEPTIDES, 10, 1),
        ("technical-replicates-counted", DEQMS, PEPTIDES, 7, 0),
        ("technical-replicates-counted", DEQMS, "-in peptides.tsv -design study.sdrf.tsv", 7, 0),
        ("tmt-empty-channels", DEQMS, PEPTIDES, 10, 1),
    ],
)
def test_every_tenth_protein_is_found(case, tool, text, true, most_false, tmp_path):
    planted = [row["Protein"].endswith("0") for row in calls(analyse_case(tool, tmp_path, case, text)[0])]
    assert planted.count(True) == true and planted.count(False) <= most_false


@pytest.mark.parametrize(
    "case, tool, text",
    [
        ("fallback-prior", DEQMS, PROTEINS),
        *(("independent-subjects", tool, PEPTIDES + " -subjects independent") for tool in (DEQMS, TMT, PEPA)),
        *(("tmt-technical-replicates", tool, "-in one_plex.tsv -design one_plex_design.tsv") for tool in (DEQMS, TMT)),
        *(("tmt-technical-replicates", tool, "-in three_plexes.tsv -design three_plexes_design.tsv") for tool in (DEQMS, TMT)),
    ],
)
def test_nothing_is_called_where_nothing_changes(case, tool, text, tmp_path):
    assert calls(analyse_case(tool, tmp_path, case, text)[0]) == []


INTERACTION = " -condition genotype treatment -contrasts x~=~(KO.drug~-~KO.vehicle)~-~(WT.drug~-~WT.vehicle)"


@pytest.mark.parametrize(
    "case, tool, text, protein, column, value",
    [
        ("exclude-with-genes", DEQMS, MATRIX + " -protein_column Genes", "ALB", "features", "2"),
        ("knockout-one-peptide", DEQMS, PEPTIDES, "KNOCKED_OUT", "flags", "fewIonsCompared"),
        ("knockout-one-peptide", DEQMS, PEPTIDES + " -min_features 2", "KNOCKED_OUT", "issue", "tooFewValues"),
        ("fragments", DEQMS, "-in msstats.csv -min_features 2", "P000", "issue", "tooFewValues"),
        ("logged-table", DEQMS, PROTEINS + " -intensities log2 -normalization classic", "P000", "log2FC", 1.834),
        ("real-protein-taken-for-decoy", DEQMS, PEPTIDES + " -normalization classic", "sp|P04618|REV_HV1H2", "log2FC", 0.98),
        ("sorted-genes", PEPA, MATRIX, "Q11111", "Gene", "XYZ9"),
        ("wrong-gene", PEPA, MATRIX, "P68366", "Gene", "TUBA4A"),
        ("wrong-gene", DEQMS, MATRIX + " -grouping unique", "P68366", "Description", "Tubulin alpha-4A chain"),
        ("tmt-interaction", TMT, PEPTIDES + INTERACTION, "P000", "issue", "notEstimable"),
        ("tmt-technical-replicates", TMT, "-in one_plex.tsv -design one_plex_design.tsv -normalization classic", "P000", "SE", 0.397),
    ],
)
def test_a_row_holds_the_right_value(case, tool, text, protein, column, value, tmp_path):
    (cell,) = [row[column] for row in analyse_case(tool, tmp_path, case, text)[0] if row["Protein"] == protein]
    assert cell == value if isinstance(value, str) else float(cell) == pytest.approx(value, abs=0.006)


@pytest.mark.parametrize("normalization", ["auto", "classic"])
def test_maxlfq_makes_no_change_of_a_gap_in_a_technical_run(normalization, tmp_path):
    rows = analyse_case(DEQMS, tmp_path, "technical-runs-maxlfq", f"{PEPTIDES} -summary maxlfq -normalization {normalization}")[0]
    (row,) = [row for row in rows if row["Protein"] == "P000"]
    assert abs(float(row["log2FC"]) + 0.08) < float(row["SE"]) / 2 and float(row["pvalue"]) > 0.1  # -0.08 is what other summaries give


@pytest.mark.parametrize(
    "case, tool, text, words",
    [
        *(("condition-without-replicates", tool, PEPTIDES, "The condition 'drug' has no replicates.") for tool in (DEQMS, PEPA)),
        ("copied-sample", DEQMS, PEPTIDES, "'ctrl_1' and 'ctrl_2'"),
        ("failed-sample", DEQMS, PEPTIDES, "'drug_4'"),
        ("filled-gaps", DEQMS, PEPTIDES, "25000 fills 20 %"),
        ("intensity-as-count", DEQMS, PROTEINS, "too large for a number of peptides"),
        ("plex-dropped", DEQMS, PROTEINS + " -contrasts B~vs~A C~vs~A", "'C vs A' is confounded"),
        ("spreadsheet-damaged-names", DEQMS, PEPTIDES, "'1-Mar'"),
        *(("tmt-empty-channels", tool, "-in peptides.tsv -design design_unused.tsv", "weaker") for tool in (DEQMS, TMT)),
    ],
)
def test_a_doubt_is_a_warning(case, tool, text, words, tmp_path):
    assert any(words in line for line in warnings(analyse_case(tool, tmp_path, case, text)[1]))


@pytest.mark.parametrize(
    "case, tool, text, words",
    [
        *(("condition-per-plex-with-bridge", tool, PEPTIDES, "each condition has a plex of its own") for tool in (TMT, PEPA)),
        ("constant-reference-channel", DEQMS, PEPTIDES, "Every intensity of"),
        ("logged-table", DEQMS, PROTEINS, "look already logged"),
        ("logged-values-logged-again", DEQMS, PROTEINS, "look already logged"),
        ("spreadsheet-damaged-names", DEQMS, "-in peptides.tsv -design design_padded.tsv -blocks sex", "differ only in case"),
        ("tmt-ratios-halved", TMT, PEPTIDES, "these are ratios"),
    ],
)
def test_what_was_wrong_is_refused(case, tool, text, words, tmp_path):
    assert words in run(tool, *arguments_of(case, text), "-out_csv", tmp_path / "x.csv", expect=11)


@pytest.mark.parametrize(
    "case, first, text, second, again",
    [
        ("chain-parents", PEPA, "-in peptides.txt -design design.tsv", DEQMS, ""),
        ("chain-parents", DEQMS, "-in peptides.txt -design design.tsv", PEPA, ""),
        ("chain-parents", DEQMS, "-in peptides.txt -design design.tsv", DEQMS, "-grouping unique"),
        *(("chain-new-plexes", DEQMS, "-in peptides.tsv -design no_plex.tsv", tool, "-design with_plex.tsv") for tool in (DEQMS, TMT)),
        ("chain-new-design", EMPIRE, "-in peptides.tsv -design wrong.tsv", DEQMS, "-design corrected.tsv"),
    ],
)
def test_a_chain_gives_what_the_input_does(case, first, text, second, again, tmp_path):
    run(first, *arguments_of(case, text), "-out", tmp_path / "first.mzTab")
    chained, _ = analyse(second, tmp_path, "-in", tmp_path / "first.mzTab", *arguments_of(case, again))
    direct = text.split(" -design")[0] if "-design" in again else text
    assert chained == analyse_case(second, tmp_path, case, f"{direct} {again}")[0]


def median_changes(rows, is_changed):
    """Of the changed proteins and of the others."""
    changes = [(is_changed(int(re.search(r"\d+", row["Protein"])[0])), float(row["log2FC"])) for row in rows if row["pvalue"]]
    return [statistics.median(change for changed, change in changes if changed == wanted) for wanted in (True, False)]


@pytest.mark.parametrize("table", ["report.pg_matrix.tsv", "combined_protein.tsv", "abundance_protein_MD.tsv", "no_count.tsv"])
def test_the_common_protein_tables_are_read(table, tmp_path):
    for normalization, change in [("classic", 0.95), ("auto", 1)]:  # the README's figure, and the planted one
        arguments = f"-in {table} -design design.tsv -method limma -normalization {normalization}"
        rows, _ = analyse_case(DEQMS, tmp_path, "protein-tables-not-read", arguments)
        assert len(calls(rows)) == 6 and median_changes(rows, lambda number: number % 10 == 0)[0] == pytest.approx(change, abs=0.01)


def test_no_normalisation_reads_the_raw_column_of_dia_nn(tmp_path):
    rows, _ = analyse_case(DEQMS, tmp_path, "diann-normalization-none", "-in report.tsv -design design.tsv -normalization none")
    assert median_changes(rows, lambda number: number % 10 < 7) == pytest.approx([2.93, 0.04], abs=0.02)


def test_light_and_heavy_precursors_are_not_merged(tmp_path):
    case = "silac-channels-merged"
    assert "'light', 'heavy'" in run(DEQMS, *arguments_of(case, MATRIX), "-out_csv", tmp_path / "x.csv", expect=11)
    samples = read_rows(SHARED / "cases" / case / "design.tsv")
    design = [{**row, "channel": "light"} for row in samples] + [{**row, "condition": "Norm", "channel": "heavy"} for row in samples]
    rows, _ = analyse(DEQMS, tmp_path, *arguments_of(case, "-in report.pr_matrix.tsv"), "-design", write_rows(tmp_path / "d.tsv", design))
    # The means of log2 light over heavy, worked out from the table without DiffQuant.
    assert median_changes(rows, lambda number: number % 10 == 0) == pytest.approx([1.1065, 0.0342], abs=1e-4)


def test_heavy_standards_level_a_targeted_assay(tmp_path):
    rows, _ = analyse_case(DEQMS, tmp_path, "heavy-standards-ignored", "-in msstats.csv")
    assert len(calls(rows)) == 16 and median_changes(rows, lambda number: number % 3 != 2) == pytest.approx([1, 0.01], abs=0.02)
