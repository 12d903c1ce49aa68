"""Real exports of other programs are analysed, or refused for a true reason."""

import statistics

import pytest
from harness import DATA, analyse, needs_shared, number, read_rows, run, write_rows

pytestmark = needs_shared
FILES = DATA / "user-files"


def by_name(word):
    return lambda row: {"condition": "B" if word in row["sample"] else "A"}


def by_channel(*second):
    return lambda row: {"condition": "B" if row["channel"] in second else "A", "plex": "1", "fraction": row["run"]}


# Each file with the way to fill in its template; None if it names its own conditions.
ANALYSED = {
    "diann/report.tsv.gz": by_name("Condition_B"),
    "diann/report.pr_matrix.tsv.gz": by_name("0_25fmol"),
    "fragpipe/combined_ion.tsv.gz": by_name("Condition_B"),
    "maxquant/evidence.txt.gz": by_name("HeLa"),
    "maxquant/peptides.txt.gz": by_name("H"),
    "maxquant/proteinGroups.txt.gz": by_name("H"),
    "proteome-discoverer/TMT10_PSMs.txt.gz": by_channel("126", "127N", "127C"),
    "proteome-discoverer/TMTpro_PSMs.tsv.gz": by_channel("133N", "134N", "135N"),
    "quantms/PXD019515.mzTab.gz": by_name("HeLa"),
    "quantms/PXD019515_msstats.csv.gz": None,
    "quantms/PXD001819_msstats.csv.gz": None,
    "quantms/PXD007962_msstats.csv.gz": None,
    "quantms/openms_tmt_3mixtures_msstats.csv.gz": None,
    "fragpipe/MSstats.csv.gz": None,
    "spectronaut/report.csv.gz": None,
}
# The proteins that ProteinDEqMS tests, as the first release did unless a comment says why not.
TESTED_PROTEINS = {
    "diann/report.tsv.gz": 183,  # one row has a PG.Q.Value above 0.05
    "diann/report.pr_matrix.tsv.gz": 1514,
    "fragpipe/combined_ion.tsv.gz": 203,
    "maxquant/evidence.txt.gz": 84,
    "maxquant/peptides.txt.gz": 84,
    "maxquant/proteinGroups.txt.gz": 9,
    "proteome-discoverer/TMT10_PSMs.txt.gz": 2228,
    "proteome-discoverer/TMTpro_PSMs.tsv.gz": 483,  # 218 rows are ExcludedByMethod
    "quantms/PXD019515.mzTab.gz": 61,
    "quantms/PXD019515_msstats.csv.gz": 61,
    "quantms/PXD001819_msstats.csv.gz": 126,
    "quantms/PXD007962_msstats.csv.gz": 699,
    "quantms/openms_tmt_3mixtures_msstats.csv.gz": 5,
    "fragpipe/MSstats.csv.gz": 3,
    "spectronaut/report.csv.gz": 1,
}
REFUSED = {
    "quantms/MSV000079033.mzTab.gz": "holds no intensities",
    "quantms/MSV000079033_msstats.csv.gz": "only the condition 'blood plasma'",
}


def inputs(name, folder):
    if not ANALYSED[name]:
        return ["-in", FILES / name]
    run("DiffQuantDesign", "-in", FILES / name, "-out", folder / "design.tsv")
    rows = sorted(({**row, **ANALYSED[name](row)} for row in read_rows(folder / "design.tsv")), key=lambda row: row["condition"])
    return ["-in", FILES / name, "-design", write_rows(folder / "design.tsv", rows)]


def changes(rows):
    return {row["Protein"]: number(row["log2FC"]) for row in rows if row["pvalue"]}


def changes_by_contrast(rows):
    return {(row["Protein"], row["Label"]): number(row["log2FC"]) for row in rows if row["pvalue"]}


def test_no_file_is_left_out():
    assert {str(path.relative_to(FILES)) for path in FILES.glob("*/*.gz") if path.parent.name != "design"} == {*ANALYSED, *REFUSED}


@pytest.mark.parametrize("name", ANALYSED)
def test_a_file_is_analysed(name, tmp_path):
    arguments = inputs(name, tmp_path)
    rows, log = analyse("ProteinDEqMS", tmp_path, *arguments)
    tools = ["PrecisionQuant"] + ["TMTMixedModel"] * ("isobaric" in log)
    if len(changes(rows)) > 20 and "proteinGroups" not in name:
        tools += ["PeptideSharedLRT"] + ["EmpiReQuant"] * ("PXD019515" not in name and "maxquant" not in name)
    found = changes_by_contrast(rows)
    assert len(changes(rows)) == TESTED_PROTEINS[name]
    for tool in tools:
        other = changes_by_contrast(analyse(tool, tmp_path, *arguments)[0])
        assert len(other) > len(found) / 4
        if len(common := found.keys() & other.keys()) >= 5:  # two methods that start from the same values agree
            assert statistics.correlation(*([each[protein] for protein in common] for each in (found, other))) > 0.7


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_is_refused_for_a_true_reason(name, tmp_path):
    assert REFUSED[name] in run("ProteinDEqMS", "-in", FILES / name, "-out_csv", tmp_path / "out.csv", expect=11).split("Error:")[1]


def test_the_species_of_a_mixture_change_as_they_were_mixed(tmp_path):
    found = changes(analyse("ProteinDEqMS", tmp_path, *inputs("fragpipe/combined_ion.tsv.gz", tmp_path))[0])
    human, yeast, ecoli = ([value for name, value in found.items() if name.endswith(species)] for species in ("HUMAN", "YEAST", "ECOLI"))
    assert [statistics.median(human), statistics.median(yeast)] == pytest.approx([0, -1], abs=0.3)
    assert statistics.median(ecoli) > 1  # mixed fourfold; too few to measure that


def test_maxquants_evidence_and_peptides_agree(tmp_path):
    common = ["-normalization", "none", "-in_protein_groups", FILES / "maxquant/proteinGroups.txt.gz"]
    evidence, peptides = (
        changes(analyse("ProteinDEqMS", tmp_path, *inputs(f"maxquant/{name}.txt.gz", tmp_path), *common)[0])
        for name in ("evidence", "peptides")
    )
    assert evidence.keys() == peptides.keys()
    differences = [abs(evidence[name] - peptides[name]) for name in evidence]
    assert statistics.median(differences) < 0.001
    assert statistics.correlation(list(evidence.values()), [peptides[name] for name in evidence]) > 0.98


def test_an_sdrf_and_an_openms_design_give_the_tables_own_results(tmp_path):
    study = ["-in", FILES / "quantms/PXD001819_msstats.csv.gz"]
    expected = changes(analyse("ProteinDEqMS", tmp_path, *study, "-contrasts", "50000 amol vs 25000 amol")[0])
    for design, prefix in (("PXD001819.sdrf.tsv", ""), ("PXD001819_design.tsv", "UPS1|")):
        rows, _ = analyse(
            "ProteinDEqMS",
            tmp_path,
            *study,
            "-design",
            FILES / "design" / design,
            "-contrasts",
            f"{prefix}50000 amol vs {prefix}25000 amol",
        )
        assert changes(rows) == pytest.approx(expected)


def test_the_other_designs_fit_their_studies(tmp_path):
    log = run(
        "DiffQuantDesign", "-in", DATA / "openms-files/fractions-2.6.consensusXML.gz", "-design", FILES / "design/BSA_design.tsv", expect=11
    )
    assert "fractions per sample 2" in log and "No protein has a replicate" in log
    plasma = ["-in", FILES / "quantms/MSV000079033_msstats.csv.gz", "-design", FILES / "design/MSV000079033.sdrf.tsv.gz"]
    assert "only the condition 'blood plasma'" in run("DiffQuantDesign", *plasma, expect=11)
    sdrf = read_rows(FILES / "design/PXD005486.sdrf.tsv.gz")
    spectra = [
        {
            "ProteinName": "P",
            "PeptideSequence": "AK",
            "Run": row["comment[data file]"],
            "Channel": row["comment[label]"][3:],
            "Intensity": 1000 + 37 * i,
        }
        for i, row in enumerate(sdrf)
    ]
    log = run("DiffQuantDesign", "-in", write_rows(tmp_path / "in.csv", spectra), "-design", FILES / "design/PXD005486.sdrf.tsv.gz")
    assert "10 samples in 2 conditions" in log and "plexes 1, fractions per sample 12" in log
