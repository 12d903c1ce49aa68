"""A Parquet file gives what the same table gives as text, however it was written; a damaged one is refused."""

import gzip
import random
import struct

import exports
import labelled
import pytest
from harness import analyse, assert_same_results, read_rows, run, simulate, warnings, write_rows
from parquet import duckdb, needs_writers, rows_of, second_version
from studies import LABEL_FREE_TOOLS, Study

pytestmark = needs_writers
DEQMS = "ProteinDEqMS"


class Report:
    """A DIA-NN report with gaps, decoys and poor identifications, as text and as Parquet with DIA-NN's types."""

    def __init__(self, folder):
        self.folder = folder
        _, self.text, _, self.design = exports.export(Study(DEQMS, folder, shared=0.2), exports.diann_report)
        generator = random.Random(5)
        rows = read_rows(self.text)
        for row in rows:
            row.update({"Channel": "", "Decoy": int(generator.random() < 0.02), "Q.Value": generator.choice([0.001] * 20 + [0.05, 0.3])})
            row["Precursor.Normalised"] = row["Precursor.Normalised"] and int(float(row["Precursor.Normalised"]) ** 0.7)  # fits a float
        write_rows(self.text, rows)
        floats = ", ".join(f'"{name}"::FLOAT AS "{name}"' for name in ("Q.Value", "Precursor.Normalised"))
        self.query = f"SELECT * REPLACE ({floats}), uuid() AS unread FROM {rows_of(self.text)}"
        self.parquet = duckdb(self.query.replace(", uuid() AS unread", ""), folder / "report.parquet")

    def analyse(self, path, *options, tool=DEQMS):
        rows, log = analyse(tool, self.folder, "-in", path, "-design", self.design, *options)
        return rows, [line for line in log.splitlines() if line.startswith(("Removed", "Warning"))]

    def refusal(self, path):
        return run(DEQMS, "-in", path, "-design", self.design, "-out_csv", self.folder / "none.csv", expect=3)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return Report(tmp_path_factory.mktemp("report"))


@pytest.mark.parametrize("codec", ["uncompressed", "snappy", "zstd", "gzip"])
@pytest.mark.parametrize("options", ["ROW_GROUP_SIZE 2048", "PARQUET_VERSION V2", "DICTIONARY_SIZE_LIMIT 0"])
def test_duckdb_gives_the_results_of_text(report, codec, options, tmp_path):
    path = duckdb(report.query, tmp_path / "any name", f"COMPRESSION {codec}, {options}")
    assert report.analyse(path) == report.analyse(report.text)


@pytest.mark.parametrize("codec, encoding", [("UNCOMPRESSED", "plain"), ("SNAPPY", "dictionary"), ("GZIP", "delta")])
def test_pages_of_the_second_version_give_the_results_of_text(report, codec, encoding):
    assert report.analyse(second_version(report.parquet, codec, encoding)) == report.analyse(report.text)


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
def test_a_q_value_at_the_limit_passes_also_as_a_float(report, tool):
    found = report.analyse(report.parquet, "-max_qvalue", 0.05, tool=tool)
    assert found == report.analyse(report.text, "-max_qvalue", 0.05, tool=tool) != report.analyse(report.text, tool=tool)


@pytest.mark.parametrize("kind", ["DOUBLE", "UINTEGER", "DECIMAL(18, 3)", "VARCHAR"])
def test_a_wide_table_may_store_its_numbers_in_any_type(kind, tmp_path):
    study = Study(DEQMS, tmp_path)
    study.change(study.all_samples(), lambda value: int(min(value, 4e9)))
    expected, _ = study.analyse()
    query = f"SELECT peptide, proteins, COLUMNS('^[AB]')::{kind} FROM {rows_of(tmp_path / 'peptides.tsv')}"
    assert analyse(DEQMS, tmp_path, "-in", duckdb(query, tmp_path / "t.parquet"), "-design", tmp_path / "design.tsv")[0] == expected


def qpx_of(folder, label, old_names=False):
    """From the MSstats table: a row per feature and run, with lists of structs; and a row without any intensity."""
    names = ("precursor_charge", "reference_file_name", "channel") if old_names else ("charge", "run_file_name", "label")
    accessions = (
        "string_split(ProteinName, ';')" if old_names else "list_transform(string_split(ProteinName, ';'), x -> {accession: x, n: 1})"
    )
    isobaric = label != "'LFQ'"
    features = f"""SELECT PeptideSequence AS peptidoform, 2::SMALLINT AS {names[0]}, Run AS {names[1]}, false AS is_decoy,
        {"RetentionTime" if isobaric else 0} AS rt, 0.99 AS pg_global_qvalue, 0.0 AS peptide_qvalue, {accessions} AS pg_accessions,
        list_transform(string_split(ProteinName, ';'), x -> 'SIM' || x[2:]::INT) AS gg_names,
        list({{{names[2]}: {label}, intensity: Intensity::DOUBLE}} ORDER BY {label} || Run) AS intensities
        FROM read_csv('{folder / "msstats.csv"}', nullstr = 'NA') GROUP BY ALL ORDER BY 1, 3, 5"""
    return duckdb(
        f"WITH f AS ({features}) FROM f UNION ALL (SELECT * REPLACE ([] AS intensities) FROM f LIMIT 1)", folder / "a.feature.parquet"
    )


@pytest.mark.parametrize("old_names", [False, True])
def test_label_free_qpx_gives_the_results_of_the_consensus_map(old_names, tmp_path):
    simulate(tmp_path, files="msstats.csv,study.consensusXML", proteins=100, shared=0.2)
    design = ["-design", tmp_path / "design.tsv"]
    rows, log = analyse(DEQMS, tmp_path, "-in", qpx_of(tmp_path, "'LFQ'", old_names), *design)
    assert_same_results(rows, analyse(DEQMS, tmp_path, "-in", tmp_path / "study.consensusXML", *design)[0], apart_from=["Gene"])
    assert all(f"SIM{int(name[1:])}" in row["Gene"].split(";") for row in rows for name in row["Protein"].split(";"))
    assert "(QPX features, label-free)" in log and "Removed 1 row: no intensity" in log and warnings(log) == []
    assert "a.feature.parquet" in run(DEQMS, "-in", tmp_path, *design, "-out_csv", tmp_path / "x.csv", expect=2)


@pytest.mark.parametrize("tool", [DEQMS, "TMTMixedModel"])
def test_isobaric_qpx_gives_the_results_of_the_consensus_map(tool, tmp_path):
    simulate(tmp_path, files="msstats.csv,study.consensusXML", proteins=60, plexes=2, replicates=2, references=1)
    path = qpx_of(tmp_path, "'TMT' || (125 + Channel)")
    design = ["-design", tmp_path / "design.tsv"]
    expected, _ = analyse(tool, tmp_path, "-in", tmp_path / "study.consensusXML", *design)
    for each in (path, second_version(path, "SNAPPY", "dictionary")):
        assert_same_results(analyse(tool, tmp_path, "-in", each, *design)[0], expected, 1e-6)


def test_qpx_is_filtered_by_the_scores_in_its_lists(tmp_path):
    """Protein 1 has a poor q-value in its additional scores, and protein 2 a poor localisation."""
    score = "{{score_name: '{}', score_value: ({})::FLOAT}}".format
    features = f"""SELECT 'AS[UNIMOD:21]' || chr(67 + p::INT) || 'K' AS peptidoform, 'a' AS run_file_name, ['P' || p] AS pg_accessions,
        NULL::DOUBLE AS peptide_qvalue, [{{label: 'LFQ', intensity: 1e6}}] AS intensities,
        [{score("cscore", 0.9)}, {score("other", "NULL")}, {score("global_qvalue", "if(p = 1, 0.6, 0.01)")}] AS additional_scores,
        [{{positions: [{{scores: [{score("delta", 0.1)}, {score("localization_probability", "if(p = 2, 0.3, 0.9)")}]}}]}}] AS modifications
        FROM range(4) t(p)"""
    (tmp_path / "db.fasta").write_text("".join(f">P{p}\nMKAS{'CDEF'[p]}K\n" for p in range(4)))
    (tmp_path / "design.tsv").write_text("run\tcondition\na\tA\n")
    given = [
        "-in",
        duckdb(features, tmp_path / "a.feature.parquet"),
        "-design",
        tmp_path / "design.tsv",
        "-in_fasta",
        tmp_path / "db.fasta",
    ]
    log = run(DEQMS, *given, "-level", "site", "-out_csv", tmp_path / "x.csv", expect=None)
    assert "2 features in 1 run" in log and "Removed 1 row: q-value" in log and "Removed 1 value: their localisation" in log


def test_a_partitioned_table_is_refused_with_the_cause(tmp_path):
    (tmp_path / "parts" / "run_file_name=a").mkdir(parents=True)
    query = "SELECT 'AK' AS peptidoform, false AS is_decoy, ['P'] AS pg_accessions, [{label: 'LFQ', intensity: 1e6}] AS intensities"
    part = duckdb(query, tmp_path / "parts" / "run_file_name=a" / "0.parquet")
    for path, code in ((tmp_path / "parts", 2), (part, 3)):
        assert "partitioned by run" in run(DEQMS, "-in", path, "-out_csv", tmp_path / "x.csv", expect=code)


def test_decimals_stored_as_bytes_are_numbers(report, tmp_path):
    wide = '"Precursor.Normalised"::DECIMAL(30, 2) AS "Precursor.Normalised", ("Q.Value" - 0.002)::DECIMAL(38, 3) AS "Q.Value"'
    path = duckdb(f"SELECT * REPLACE ({wide}) FROM {rows_of(report.text)}", tmp_path / "r.parquet")
    assert_same_results(report.analyse(path)[0], report.analyse(report.text)[0])


def test_labelled_qpx_forms_no_ratio_across_peaks(tmp_path):
    study = labelled.LabelledStudy(tmp_path, [["ctrl", "drug"]] * 4)
    design = ["-design", study.design()]
    expected, _ = analyse(DEQMS, tmp_path, "-in", labelled.diann_channel_column(study), *design)
    peaks = f"""SELECT "Modified.Sequence" AS peptidoform, Run AS run_file_name, ["Protein.Group"] AS pg_accessions, 1.5 AS rt,
        list({{label: Channel, intensity: "Precursor.Quantity"::DOUBLE}}) AS intensities
        FROM {rows_of(tmp_path / "table.tsv")} GROUP BY ALL"""
    lone = "SELECT * REPLACE (9.5 AS rt, [{label: 'L', intensity: 1e9::DOUBLE}] AS intensities) FROM f WHERE len(intensities) = 2"
    path = duckdb(f"WITH f AS ({peaks}) {lone} UNION ALL FROM f", tmp_path / "a.feature.parquet")
    assert_same_results(analyse(DEQMS, tmp_path, "-in", path, *design)[0], expected, 1e-6)


@pytest.mark.parametrize("codec, name", [("brotli", "Brotli compression"), ("lz4", "LZ4 compression")])
def test_another_compression_is_refused_by_name(report, codec, name, tmp_path):
    assert name in report.refusal(duckdb(report.query, tmp_path / "r.parquet", f"COMPRESSION {codec}"))


def test_another_type_is_refused_by_name_where_it_is_needed(report, tmp_path):
    path = duckdb(f"SELECT * REPLACE (unread AS Run) FROM ({report.query})", tmp_path / "r.parquet")
    assert "column 'Run': the Parquet file uses the type FIXED_LEN_BYTE_ARRAY" in report.refusal(path)


def test_a_fault_of_the_table_names_its_row(report, tmp_path):
    query = f"SELECT * REPLACE (CASE WHEN row_number() OVER () = 3001 THEN NULL ELSE Run END AS Run) FROM ({report.query})"
    assert "row 3001: column 'Run' is empty" in report.refusal(duckdb(query, tmp_path / "r.parquet", "ROW_GROUP_SIZE 2048"))


def test_a_cut_file_or_a_false_length_is_refused(report, tmp_path):
    whole = report.parquet.read_bytes()
    footer = struct.unpack("<I", whole[-8:-4])[0]
    cut = [whole[:size] for size in (4, 11, 500, len(whole) // 2, len(whole) - 1)]
    lying = [whole[:-8] + struct.pack("<I", length) + b"PAR1" for length in (0, footer - 1, len(whole), 2**32 - 1)]
    for damaged in [*cut, *lying, whole[:100] + whole[-8 - footer :], whole[:4] + bytes(50) + whole[4:]]:
        (tmp_path / "bad.parquet").write_bytes(damaged)
        assert "bad.parquet" in (log := report.refusal(tmp_path / "bad.parquet")) and "damaged or truncated" in log
    (tmp_path / "packed").write_bytes(gzip.compress(whole))
    assert "gzipped Parquet file" in report.refusal(tmp_path / "packed")


def test_no_changed_byte_crashes_the_reader(report, tmp_path):
    whole, generator = report.parquet.read_bytes(), random.Random(1)
    refusals = 0
    for _ in range(60):
        damaged = bytearray(whole)
        for _ in range(3):
            damaged[generator.choice([generator.randrange(4, len(whole)), -generator.randrange(9, 900)])] = generator.randrange(256)
        (tmp_path / "bad.parquet").write_bytes(damaged)
        log = run("DiffQuantDesign", "-in", tmp_path / "bad.parquet", "-out", tmp_path / "template.tsv", expect=None)
        assert "Wrote " in log or ("Error: " in log and "bad.parquet" in log and "DiffQuant itself" not in log)
        refusals += "Error: " in log
    assert refusals > 20
