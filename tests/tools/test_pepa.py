"""The PeptideSharedLRT executable on simulated studies."""

import pytest
from harness import analyse, assert_same_results, calls, read_rows, run, simulate

TOOL = "PeptideSharedLRT"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("study"), proteins=600, conditions=3, change=2, shared=0.3, batches=2)


def inputs(folder, name="peptides.tsv"):
    return "-in", folder / name, "-design", folder / "design.tsv"


def shared_counts(rows):
    return {(row["Protein"], row["Label"]): int(row["shared_peptides"]) for row in rows}


def test_every_parent_arrives_from_each_input(study, tmp_path):
    options = "-blocks", "batch", "-overall"
    rows, log = analyse(TOOL, tmp_path, *inputs(study), *options, "-out_abundances", tmp_path / "levels.csv")
    assert {row["Label"] for row in rows} == {"B vs A", "C vs A", "C vs B", "any"}
    assert len(rows) == 4 * len(read_rows(tmp_path / "levels.csv"))
    assert sum(row["Protein"] <= "P00060" for row in calls(rows) if row["Label"] == "any") >= 50
    assert max(int(row["n.numerator"]) for row in rows if row["Label"] == "any") == 12
    assert "Warning" not in log and sum(shared_counts(rows).values()) > 4000
    from_xml, _ = analyse(TOOL, tmp_path, *inputs(study, "study.consensusXML"), *options)
    assert shared_counts(from_xml) == shared_counts(rows)
    assert_same_results(from_xml, rows, 1e-4, apart_from=["Gene"])


def write_foreign_mztab(study, path):
    """As OpenMS writes it: a PEP row names one protein, and only the PSM rows list them all."""
    peptides = read_rows(study / "peptides.tsv")
    samples = list(peptides[0])[2:]
    lines = [["MTD", "mzTab-version", "1.0.0"], ["MTD", "mzTab-mode", "Summary"], ["MTD", "mzTab-type", "Quantification"]]
    for i, sample in enumerate(samples, 1):
        lines += [["MTD", f"ms_run[{i}]-location", f"file://{sample}.mzML"], ["MTD", f"assay[{i}]-ms_run_ref", f"ms_run[{i}]"]]
    lines.append(["PEH", "sequence", "accession", "charge", *(f"peptide_abundance_assay[{i + 1}]" for i in range(len(samples)))])
    lines += [["PEP", row["peptide"], row["proteins"].split(";")[0], "2", *(row[s] or "null" for s in samples)] for row in peptides]
    lines.append(["PSH", "sequence", "PSM_ID", "accession"])
    lines += [["PSM", row["peptide"], str(i), name] for i, row in enumerate(peptides) for name in row["proteins"].split(";")]
    path.write_text("".join("\t".join(line) + "\n" for line in lines))


def test_every_parent_arrives_from_mztab(study, tmp_path):
    rows, _ = analyse(TOOL, tmp_path, *inputs(study))
    chained = tmp_path / "chained.mzTab"
    run("EmpiReQuant", *inputs(study), "-out", chained)
    assert_same_results(analyse(TOOL, tmp_path, "-in", chained)[0], rows, apart_from=["Gene"])
    write_foreign_mztab(study, tmp_path / "foreign.mzTab")
    assert_same_results(
        analyse(TOOL, tmp_path, "-in", tmp_path / "foreign.mzTab", "-design", study / "design.tsv")[0], rows, apart_from=["Gene"]
    )


@pytest.mark.parametrize("method", ["ml", "map", "map_rw"])
def test_each_published_test_writes_all_three(study, tmp_path, method):
    rows, log = analyse(TOOL, tmp_path, *inputs(study), "-method", method, "-overall")
    assert log.count("biological replicates") == 1
    assert len(rows) == 4 * 600
    assert all(row["pvalue"] == row[f"{method}_pvalue"] and row["adj.pvalue"] == row[f"{method}_adj_pvalue"] for row in rows)
    assert all(rows[0][f"{other}_pvalue"] for other in ("ml", "map", "map_rw"))


@pytest.mark.parametrize("method", ["joint", "map_rw"])
def test_threads_leave_the_bytes_alone(tmp_path, method):
    simulate(tmp_path, proteins=600, plexes=3, injections=2, shared=0.3, files="study.consensusXML")
    for threads in (1, 3):
        run(TOOL, *inputs(tmp_path, "study.consensusXML"), "-method", method, "-threads", threads, "-out_csv", tmp_path / f"{threads}.csv")
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "3.csv").read_bytes()


def test_warns_when_no_peptide_is_shared(tmp_path):
    assert "No peptide is shared" in analyse(TOOL, tmp_path, *inputs(simulate(tmp_path, files="peptides.tsv")))[1]


def test_min_features_counts_shared_peptides_too(study, tmp_path):
    rows, _ = analyse(TOOL, tmp_path, *inputs(study), "-method", "ml", "-complete_only", "-contrasts", "B vs A", "-min_features", 3)
    assert all(bool(row["pvalue"]) == (int(row["features"]) >= 3) for row in rows)
    assert any(row["pvalue"] and int(row["unique_peptides"]) < 3 for row in rows)


@pytest.mark.parametrize("arguments, advice", [(["-grouping", "razor"], "ProteinDEqMS"), (["-components", "global"], "-method ml")])
def test_refused_options(study, tmp_path, arguments, advice):
    assert advice in run(TOOL, *inputs(study), *arguments, "-out_csv", tmp_path / "out.csv", expect=6)
