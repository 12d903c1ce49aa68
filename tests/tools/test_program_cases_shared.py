"""The stored cases of other programs' tables come out as they should. Each also has a test on generated data."""

import pytest
from harness import SHARED, analyse, calls, needs_shared, number, read_rows, run, warnings

pytestmark = needs_shared
SITES = "-level site -in_fasta db.fasta"


def arguments_of(case, text):
    folder = SHARED / "cases" / case
    words = f"-in {text}".split()
    if "-design" not in words and (folder / "design.tsv").exists():
        words += ["-design", "design.tsv"]
    return [folder / word if (folder / word).exists() else word for word in words]


def analyse_case(folder, case, text, tool="ProteinDEqMS"):
    return analyse(tool, folder, *arguments_of(case, text))


@pytest.mark.parametrize(
    "case, text, left_out",
    [
        ("maxquant-modification-specific-peptides", "modificationSpecificPeptides.txt", 0),
        ("qpx-q-values-of-dia-nn", "study.feature.parquet", 1),
        ("qpx-q-values-of-dia-nn", f"study.feature.parquet {SITES}", 2),
        ("fragpipe-dia-localisation", f"report.tsv {SITES}", 1),
        ("diann-peptidoform-and-run-q-values", f"report.parquet {SITES}", 2),
        ("discoverer-excluded-psms", "PSMs.txt", 0),
        ("tmt-integrator-sl-irs", "abundance_protein_SL+IRS.tsv -intensities log2", 0),
        ("discoverer-grouped-abundances", "Proteins.txt", 3),
        ("fragpipe-dia-site-table", "abundance_single-site_MS2quant_None.tsv", 0),
        ("philosopher-18plex", "msstats.csv", 0),
        ("parquet-decimals-of-pyarrow", "proteins.parquet", 0),
    ],
)
def test_the_five_planted_changes_are_called_but_for_those_that_a_filter_takes(case, text, left_out, tmp_path):
    called = calls(analyse_case(tmp_path, case, text)[0])
    planted = [row for row in called if row["Protein"].removeprefix("sp|")[:6] <= "P00005"]
    assert {int(row["Protein"].removeprefix("sp|")[1:6]) for row in planted} == set(range(left_out + 1, 6))
    assert all(abs(number(row["log2FC"])) == pytest.approx(2, abs=0.5) for row in planted)


def test_logged_samples_beside_a_linear_reference_are_not_logged_again(tmp_path):
    arguments = arguments_of("tmt-integrator-sl-irs", "abundance_protein_SL+IRS.tsv")
    assert "look already logged" in run("ProteinDEqMS", *arguments, "-out_csv", tmp_path / "x.csv", expect=None)


def test_skylines_decoys_and_standards_are_no_proteins(tmp_path):
    rows, log = analyse_case(tmp_path, "skyline-decoys-and-standards", "skyline.csv")
    assert all(row["Protein"].startswith("P0") for row in rows) and "rows: decoys" in log and "rows: iRT standards" in log


def test_one_profiled_value_does_not_end_a_report(tmp_path):
    rows, log = analyse_case(tmp_path, "spectronaut-profiled", "report.tsv")
    assert len(calls(rows)) == 4 and "Removed 1 row: values that Spectronaut took by profiling" in log


def test_a_terminus_does_not_end_a_site_report(tmp_path):
    rows, log = analyse_case(tmp_path, "diann-site-report", "report.site_report.parquet -modification Acetyl")
    assert len(rows) == 30 and "a modified terminus" in log and any("no q-values" in line for line in warnings(log))


@pytest.mark.parametrize("options", ["-design design_channels.tsv", "-ratios -intensities log2"])
def test_fragpipes_labelled_proteins(options, tmp_path):
    rows, _ = analyse_case(tmp_path, "fragpipe-protein-ratios", f"combined_protein_label_quant.tsv {options}", "PrecisionQuant")
    assert sum(row["Gene"].endswith("0") and abs(number(row["log2FC"])) > 0.7 for row in calls(rows)) == 10


def test_tmt_integrators_genes_keep_their_accessions(tmp_path):
    rows, _ = analyse_case(tmp_path, "tmt-integrator-genes", "abundance_gene_MD.tsv")
    table = read_rows(SHARED / "cases" / "tmt-integrator-genes" / "abundance_gene_MD.tsv")
    assert {(row["Protein"], row["Gene"]) for row in rows} == {(row["ProteinID"], row["Index"]) for row in table}


def test_positions_are_sites(tmp_path):
    rows, _ = analyse_case(tmp_path, "site-table-position", "sites.tsv -level site")
    assert len(rows) == len(read_rows(SHARED / "cases" / "site-table-position" / "sites.tsv"))
