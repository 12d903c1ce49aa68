"""What later versions of OpenMS write, and what all of them write for fractions, proteins and names outside ASCII."""

import gzip
import itertools
import re

import pytest
from harness import (
    DATA,
    analyse,
    assert_same_results,
    calls,
    needs_openms,
    needs_program,
    needs_shared,
    number,
    read_rows,
    run,
    simulate,
    warnings,
    write_rows,
)
from installation import call

DEQMS = "ProteinDEqMS"
FILES = DATA / "openms-3"


def results(folder, source, *options):
    return analyse(DEQMS, folder, "-in", source, "-design", folder / "design.tsv", *options)


def edit(path, pattern, replacement, count=0):
    text, made = re.subn(pattern, replacement, path.read_text(), count)
    assert made > 0
    path.write_text(text)


def test_the_abundances_of_a_group_are_no_group(tmp_path):
    source = simulate(tmp_path, proteins=40) / "study.consensusXML"
    first = re.search('<ProteinHit id="([^"]+)"', source.read_text())[1]
    group = '<UserParam type="string" name="indistinguishable_proteins_0{}" value="{}"/></ProteinIdentification>'
    edit(source, "</ProteinIdentification>", group.format("", f"0.9,{first}"))
    expected, _ = results(tmp_path, source)
    edit(source, "</ProteinIdentification>", group.format("_file_channel_level_abundance", "[1.5e04, 2.5e04]"))
    assert results(tmp_path, source)[0] == expected


@pytest.mark.parametrize("reader", ["streaming", pytest.param("openms", marks=needs_openms)])
@pytest.mark.parametrize("rewrites", [0, pytest.param(2, marks=needs_program("FileFilter"))])
def test_a_run_may_have_a_micro_sign(reader, rewrites, tmp_path):
    source = simulate(tmp_path, proteins=100) / "study.consensusXML"
    expected, _ = results(tmp_path, source)
    edit(source, r'name="(\w+)\.mzML"', r'name="\1_5µg_Größe.mzML"')
    edit(source, 'encoding="[^"]+"', 'encoding="ISO-8859-1"')
    for _ in range(rewrites):
        call("FileFilter", "-in", source, "-out", source)
    design = [{"sample": row["sample"] + "_5µg_Größe", "condition": row["condition"]} for row in read_rows(tmp_path / "design.tsv")]
    write_rows(tmp_path / "design.tsv", design)
    rows, log = results(tmp_path, source, "-reader", reader)
    assert_same_results(rows, expected, 1e-4)
    assert warnings(log) == []


def mztab_of_fractions(folder, peptides):
    """Four samples of two fractions each. `peptides` has the sequence, protein, fraction and intensity of each row."""
    lines = ["MTD\tmzTab-version\t1.0.0"]
    for s in range(1, 5):
        lines += [f"MTD\tms_run[{s + 4 * f}]-location\tfile://s{s}_f{f}.mzML" for f in (0, 1)]
        lines += [f"MTD\tassay[{s}]-ms_run_ref\tms_run[{s}],ms_run[{s + 4}]"]
    lines += ["\t".join(["PEH", "sequence", "accession", "charge", "spectra_ref", *(f"peptide_abundance_assay[{s}]" for s in range(1, 5))])]
    for sequence, protein, fraction, value in peptides:
        lines += ["\t".join(["PEP", sequence, protein, "2", f"ms_run[{1 + 4 * fraction}]:scan=1", *(str(value + s) for s in range(4))])]
    (folder / "in.mzTab").write_text("\n".join(lines) + "\n")
    return folder / "in.mzTab"


def design_of_fractions(folder, place):
    """`place` gives a file's fraction group and fraction."""
    rows = [
        {
            "Fraction_Group": place(s, f)[0],
            "Fraction": place(s, f)[1],
            "Spectra_Filepath": f"s{s}_f{f}.mzML",
            "Sample": s,
            "condition": "AB"[s > 2],
        }
        for s in range(1, 5)
        for f in (0, 1)
    ]
    write_rows(folder / "design.tsv", rows)


def test_the_fractions_of_an_mztab_are_summed_once(tmp_path):
    repeated = [("AAK", "P", 0, 3000), ("AAK", "P", 0, 500), ("AAK", "P", 1, 1000), ("CCK", "Q", 1, 2000), ("CCK", "R", 1, 2000)]
    source = mztab_of_fractions(tmp_path, [*repeated, ("DDK", "S", 0, 7000)])
    design_of_fractions(tmp_path, lambda s, f: (s, f + 1))
    _, log = results(tmp_path, source, "-normalization", "none", "-method", "anova", "-out_abundances", tmp_path / "levels.csv")
    levels = {row["Protein"]: 2 ** number(list(row.values())[-4]) for row in read_rows(tmp_path / "levels.csv")}
    assert levels == pytest.approx({"P": 4000, "Q;R": 2000, "S": 7000}, rel=1e-3) and "fraction groups" not in log

    design_of_fractions(tmp_path, lambda s, f: (2 * s + f, 1))
    assert "only the last injection" in results(tmp_path, source, "-normalization", "none", "-method", "anova")[1]


def test_the_template_keeps_the_fractions_that_openms_knew(tmp_path):
    source = simulate(tmp_path, proteins=20) / "study.consensusXML"
    values = {"fraction": "1", "fraction_group": "\\2", "sample_name": "s\\2"}
    parameters = "".join(f'<UserParam type="string" name="{name}" value="{value}"/>' for name, value in values.items())
    edit(source, r'(<map id="(\d+)"[^>]*?)/?>(\s*</map>)?', rf"\1>{parameters}</map>")
    run("DiffQuantDesign", "-in", source, "-out", tmp_path / "template.tsv")
    row = read_rows(tmp_path / "template.tsv")[2]
    assert (row["fraction"], row["fraction_group"], row["subject"]) == ("1", "2", "s2")


@needs_program("ProteinQuantifier")
def test_the_tables_of_protein_quantifier(tmp_path):
    source = simulate(tmp_path, proteins=100, shared=0.2) / "study.consensusXML"
    call("ProteinQuantifier", "-in", source, "-out", tmp_path / "proteins.csv", "-peptide_out", tmp_path / "peptides.csv", "-include_all")
    assert_same_results(results(tmp_path, tmp_path / "peptides.csv")[0], results(tmp_path, source)[0], 1e-4, apart_from=["Gene"])
    rows, log = results(tmp_path, tmp_path / "proteins.csv")
    assert "ProteinQuantifier proteins" in log and len({row["features"] for row in rows}) > 1


@needs_shared
def test_real_fractions_give_the_same_from_mztab(tmp_path):
    design = ["-design", FILES / "split-fractions_design.tsv"]
    rows, log = analyse(DEQMS, tmp_path, "-in", FILES / "split-fractions.mzTab.gz", *design)
    assert_same_results(rows, analyse(DEQMS, tmp_path, "-in", FILES / "split-fractions.consensusXML.gz", *design)[0], 1e-4)
    assert len(calls(rows)) > 20 and warnings(log) == []


@needs_shared
def test_real_spectral_counts_are_noticed_and_have_their_peptides(tmp_path):
    run("DiffQuantDesign", "-in", FILES / "spectral-counts.mzTab.gz", "-out", tmp_path / "template.tsv")
    write_rows(tmp_path / "design.tsv", [{**row, "condition": "AAB"[i]} for i, row in enumerate(read_rows(tmp_path / "template.tsv"))])
    text = gzip.decompress((FILES / "spectral-counts.mzTab.gz").read_bytes()).decode()
    counts = (f"\t{1 + i % 7}.0\t{1 + i % 5}.0\t" for i in itertools.count())  # the file has values for one sample only
    (tmp_path / "in.mzTab").write_text(re.sub(r"\t0\.0\t0\.0\t", lambda _: next(counts), text))
    rows, log = results(tmp_path, tmp_path / "in.mzTab")
    assert "spectral counts" in log and {row["Protein"]: row["features"] for row in rows}["P02769|ALBU_BOVIN"] == "36"
