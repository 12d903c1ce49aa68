"""Other programs' protein tables, the choice among a table's intensities, -in_fasta, and the formats that are named but not read."""

import bz2
import math
import statistics

import exports
import pytest
from harness import analyse, assert_same_results, calls, number, read_rows, run, warnings, write_rows
from questions import groups, plant
from studies import LABEL_FREE_TOOLS, Study

DEQMS = "ProteinDEqMS"


def each(template, values, alter=lambda value: value):
    return {template.format(sample=sample, i=i): value and alter(value) for i, (sample, value) in enumerate(values.items(), 1)}


def diann(name, count, values):
    return [
        {"Protein.Group": name, "Protein.Names": "X", "Genes": "G", "N.Sequences": count, "N.Proteotypic.Sequences": 1}
        | each("D:/x/{sample}.d", values)
    ]


def fragpipe(name, count, values):
    others = each("{sample} Spectral Count", values, lambda _: 3) | each("{sample} Intensity", values, math.sqrt)
    return [{"Protein": name, "Gene": "G", "Combined Total Peptides": count} | others | each("{sample} MaxLFQ Intensity", values)]


def tmt_integrator(name, count, values):
    return [
        {"Index": name, "NumberPSM": count, "Gene": "G", "MaxPepProb": 1, "ReferenceIntensity": 21.5} | each("{sample}", values, math.log2)
    ]


def spectronaut_pivot(name, count, values):
    identity = {"PG.ProteinGroups": name, "PG.Genes": "G", "PG.NrOfStrippedSequencesIdentified (Experiment-wide)": count}
    return [identity | {key: value or "Filtered" for key, value in each("[{i}] {sample}.raw.PG.Quantity", values).items()}]


def spectronaut_long(name, count, values):
    identity = {"PG.ProteinGroups": name, "PG.Genes": "G", "PG.NrOfStrippedSequencesIdentified (Experiment-wide)": count}
    return [identity | {"R.FileName": sample, "PG.Quantity": value} for sample, value in values.items()]


def discoverer(name, count, values):
    row = {"Master": "IsMasterProtein", "Accession": name, "Gene Symbol": "G", "# Peptides": count, "Abundance Ratio: (B) / (A)": 1}
    row |= each("Abundances (Normalized): F{i}: Sample", values, math.sqrt) | each("Abundance: F{i}: Sample", values)
    return [row, {**row, "Master": "IsMasterProteinCandidate", "Accession": name + "-2"}]


def protein_quantifier(name, count, values):
    return [{"protein": name, "gene": "G", "n_proteins": 1, "protein_score": 0, "n_peptides": count} | each("abundance_{i}", values)]


class Proteins:
    def __init__(self, folder):
        self.folder, study = folder, Study(DEQMS, folder, proteins=300)
        self.design, self.rows = study.design, {}
        for row in study.peptides:
            count, values = self.rows.get(
                row["proteins"], (0, {sample: row[sample] and float(row[sample]) for sample in study.all_samples()})
            )
            self.rows[row["proteins"]] = count + 1, values
        self.rows = {name: (count, values) for name, (count, values) in self.rows.items() if any(values.values())}

    def analyse(self, writer, *options, sample="{sample}"):
        table = write_rows(self.folder / "table.tsv", [row for name, rest in self.rows.items() for row in writer(name, *rest)])
        design = [{"sample": sample.format(i=i, **row), "condition": row["condition"]} for i, row in enumerate(self.design, 1)]
        return analyse(DEQMS, self.folder, "-in", table, "-design", write_rows(self.folder / "plain.tsv", design), *options)


def own(name, count, values):
    return [{"protein": name, "gene": "G", "count": count} | values]


@pytest.mark.parametrize(
    "writer, sample",
    [
        *((writer, "{sample}") for writer in (diann, fragpipe, tmt_integrator, spectronaut_pivot, spectronaut_long)),
        (discoverer, "F{i}"),
        (protein_quantifier, "{i}"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_protein_table_gives_what_our_own_gives(writer, sample, tmp_path):
    proteins = Proteins(tmp_path)
    rows, log = proteins.analyse(writer, "-out_report", tmp_path / "report.html", "-out", tmp_path / "out.mzTab", sample=sample)
    assert_same_results(rows, proteins.analyse(own)[0], 1e-6, apart_from=["Gene"] * (writer is protein_quantifier))
    assert len(calls(rows)) > 10 and warnings(log) == []
    assert_same_results(analyse(DEQMS, tmp_path, "-in", tmp_path / "out.mzTab")[0], rows, 1e-5)


@pytest.mark.parametrize("writer", [own, diann, fragpipe, tmt_integrator])
def test_a_row_of_totals_is_no_protein(writer, tmp_path):
    proteins = Proteins(tmp_path)
    expected, _ = proteins.analyse(writer)
    rows = read_rows(tmp_path / "table.tsv")
    name, *others = rows[0]
    total = {name: "Total"} | {column: sum(float(row[column]) for row in rows if row[column][:1].isdigit()) for column in others}
    inputs = ["-in", write_rows(tmp_path / "total.tsv", [*rows, total]), "-design", tmp_path / "plain.tsv"]
    rows, log = analyse(DEQMS, tmp_path, *inputs)
    assert rows == expected and "Removed 1 row: a total" in log


def test_without_counts_the_variance_follows_the_intensity(tmp_path):
    proteins = Proteins(tmp_path)
    rows, log = proteins.analyse(lambda name, _, values: [{"protein": name, "gene": "G"} | values], "-out", tmp_path / "out.mzTab")
    assert "no counts" in log and "intensity" in log and warnings(log) == []
    assert_same_results(rows, proteins.analyse(own, "-method", "limma_trend")[0], apart_from=["features"])
    assert_same_results(analyse(DEQMS, tmp_path, "-in", tmp_path / "out.mzTab")[0], rows, 1e-5)
    inputs = ["-in", tmp_path / "out.mzTab", "-out_csv", tmp_path / "x.csv"]
    assert "-min_features" in run(DEQMS, *inputs, "-min_features", 2, expect=6)


def test_another_intensity_of_a_wide_table(tmp_path):
    proteins = Proteins(tmp_path)
    rows, log = proteins.analyse(fragpipe, "-intensity_column", "Intensity")
    roots, _ = proteins.analyse(lambda name, count, values: own(name, count, each("{sample}", values, math.sqrt)))
    assert_same_results(rows, roots)
    assert "Intensities: 'Intensity'" in log
    inputs = ["-in", tmp_path / "table.tsv", "-design", tmp_path / "plain.tsv", "-out_csv", tmp_path / "x.csv"]
    assert "one column for each sample" in run(DEQMS, *inputs, "-intensity_column", "iBAQ", expect=6)


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
def test_no_normalisation_means_the_raw_intensity(tool, tmp_path):
    inputs = exports.export(Study(tool, tmp_path), exports.diann_report)
    rows = read_rows(inputs[1])

    def typical_change(*options):
        results, log = analyse(tool, tmp_path, *inputs, "-normalization", "none", *options)
        return statistics.median(number(row["log2FC"]) for row in results if row["pvalue"]), log

    normalised, log = typical_change()
    assert any("Precursor.Quantity" in line for line in warnings(log))
    for row in rows:
        row["Precursor.Quantity"] = row["Precursor.Normalised"] and float(row["Precursor.Normalised"]) * (8 if "B" in row["Run"] else 1)
    write_rows(inputs[1], rows)
    raw, log = typical_change()
    assert raw == pytest.approx(normalised + 3, abs=0.05) and "Intensities: 'Precursor.Quantity'" in log
    assert typical_change("-intensity_column", "precursor normalised")[0] == normalised
    for column in ("Genes", "Precursor.Charge"):
        assert "Choose among" in run(tool, *inputs, "-intensity_column", column, "-out_csv", tmp_path / "x.csv", expect=6)


def test_our_mztab_remembers_that_its_intensities_came_normalised(tmp_path):
    inputs = exports.export(Study(DEQMS, tmp_path), exports.diann_report)
    run(DEQMS, *inputs, "-out", tmp_path / "first.mzTab")
    run("PeptideSharedLRT", "-in", tmp_path / "first.mzTab", "-out", tmp_path / "second.mzTab")
    assert warnings(analyse(DEQMS, tmp_path, "-in", tmp_path / "second.mzTab")[1]) == []
    _, log = analyse(DEQMS, tmp_path, "-in", tmp_path / "second.mzTab", "-normalization", "none")
    assert any("normalised already" in line and "DIA-NN report" in line for line in warnings(log))


@pytest.mark.parametrize("writer", [diann, spectronaut_long])
def test_the_levels_of_two_groups_are_not_joined_under_their_gene(writer, tmp_path):
    Proteins(tmp_path).analyse(writer)  # all have the gene G
    inputs = ["-in", tmp_path / "table.tsv", "-design", tmp_path / "plain.tsv", "-out_csv", tmp_path / "x.csv"]
    assert "several protein groups" in run(DEQMS, *inputs, "-protein_column", "Genes" if writer is diann else "PG.Genes", expect=6)


@pytest.mark.parametrize("column, good, bad", [("EG.IsImputed", "False", "True"), ("EG.Qvalue", 0.001, 0.2), ("PG.Qvalue", 0.001, 0.2)])
@pytest.mark.parametrize("intensity, identity", [("EG.TotalQuantity (Settings)", {}), ("F.PeakArea", {"F.FrgIon": "y3", "F.Charge": 1})])
def test_a_pivot_is_filtered_by_the_columns_of_each_run(column, good, bad, intensity, identity, tmp_path):
    study = Study(DEQMS, tmp_path)
    expected, _ = study.analyse("-grouping", "listed")
    rows = []
    for row in study.peptides:
        values = {sample: row[sample] for sample in study.all_samples()}
        rows.append({"PG.ProteinGroups": row["proteins"], "EG.PrecursorId": row["peptide"]} | identity)
        rows[-1] |= each("[{i}] {sample}.raw." + column, {sample: good if value else bad for sample, value in values.items()})
        rows[-1] |= each("[{i}] {sample}.raw." + intensity, {sample: value or 1 + len(rows) for sample, value in values.items()})
    found, log = analyse(DEQMS, tmp_path, "-in", write_rows(tmp_path / "pivot.tsv", rows), "-design", tmp_path / "design.tsv")
    assert_same_results(found, expected, 1e-6)
    assert f"Removed {sum(not row[sample] for row in study.peptides for sample in study.all_samples())} values" in log


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
def test_a_fasta_file_fills_in_what_the_input_lacks(tool, tmp_path):
    study = Study(tool, tmp_path, proteins=40)
    for row in study.peptides:
        row["gene"] = "OWN" * (row["proteins"] == "P00002")
    (tmp_path / "a.fasta").write_text(
        ">sp|P00001|A_HUMAN First one OS=Homo sapiens GN=ONE PE=1\nPEPTIDE\n>P00002 Second GN=TWO\nPEP\nTIDE\n"
    )
    (tmp_path / "b.fasta").write_bytes(b">tr|P00003|C_HUMAN Third GN=THREE\r\nPEPTIDE\r\n")
    rows, _ = study.analyse("-in_fasta", tmp_path / "a.fasta", tmp_path / "b.fasta", "-out", tmp_path / "out.mzTab")
    rows.sort(key=lambda row: row["Protein"])
    assert [row["Gene"] for row in rows[:4]] == ["ONE", "OWN", "THREE", ""] and rows[0]["Description"].startswith("First one")
    assert_same_results(analyse(tool, tmp_path, "-in", tmp_path / "out.mzTab")[0], rows)
    study.analyse("-out", tmp_path / "bare.mzTab")
    run(tool, "-in", tmp_path / "bare.mzTab", "-in_fasta", tmp_path / "a.fasta", tmp_path / "b.fasta", "-out", tmp_path / "filled.mzTab")
    filled, _ = analyse(tool, tmp_path, "-in", tmp_path / "filled.mzTab")
    assert {(row["Gene"], row["Description"]) for row in filled} == {(row["Gene"], row["Description"]) for row in rows}
    assert "FASTA" in run(tool, *study.inputs(), "-in_fasta", tmp_path / "design.tsv", "-out_csv", tmp_path / "x.csv", expect=3)
    assert "same file" in run(tool, *study.inputs(), "-in_fasta", tmp_path / "a.fasta", "-out_csv", tmp_path / "a.fasta", expect=6)


@pytest.mark.parametrize(
    "content, words",
    [
        (bz2.compress(b"<consensusXML/>"), "bzip2, which DiffQuant does not read. Unpack it"),
        (b"PK\x03\x04" + bytes(50), "zip archive"),
        (b"SQLite format 3\0" + bytes(50), "OpenSWATH's .osw"),
        (b"transition_group_id\tfilename\tProteinName\tSequence\tIntensity\n1\ta\tP\tAK\t5\n", "OpenSWATH's peak groups"),
        (b"MTD\tmzTab-version\t2.0.0-M\nSMH\tSML_ID\nSML\t1\nSFH\tSMF_ID\n", "mzTab-M"),
        (b"Spectrum\tPeptide\tHyperscore\tProtein\tIntensity\ns\tAK\t3\tP\t5\n", "FragPipe's psm.tsv"),
        (b"Proteins\tLocalization prob\tSequence window\tIntensity a\nP\t1\tAK\t5\n", "MaxQuant's table of sites"),
    ],
)
def test_a_format_that_is_not_read_is_named(content, words, tmp_path):
    (tmp_path / "input").write_bytes(content)
    assert words in run("DiffQuantDesign", "-in", tmp_path / "input", "-out", tmp_path / "design.tsv", expect=3)


def test_our_abundances_fit_their_design_when_a_name_looks_like_a_formula(tmp_path):
    design = groups(3, ["-Dox", "+Dox"])
    arguments, written = plant(tmp_path, design, lambda row: row["condition"] == "+Dox"), tmp_path / "abundances.csv"
    first, _ = analyse("ProteinDEqMS", tmp_path, *arguments, "-method", "limma", "-out_abundances", written)
    assert "'-Dox_1" in read_rows(written)[0]
    again = ["-in", written, *arguments[2:], "-method", "limma", "-intensities", "log2", "-normalization", "none"]
    assert_same_results(analyse("ProteinDEqMS", tmp_path, *again)[0], first, 1e-6, apart_from=["features"])


def test_a_folder_of_openms_is_named(tmp_path):
    (tmp_path / "a.consensusparquet").mkdir()
    assert "FileConverter" in run("DiffQuantDesign", "-in", f"{tmp_path}/a.consensusparquet/", "-out", tmp_path / "design.tsv", expect=2)
