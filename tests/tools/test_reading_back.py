"""Whatever the tools write, they read back with the same meaning; and an output is what its name says, whole or absent."""

import csv
import os
import random
import signal
import subprocess
import time

import pytest
from harness import BUILD, analyse, read_rows, run, the_rest_needs_openms, write_rows

TOOL = "ProteinDEqMS"
PIECES = ['"', '""', "'", ",", ";", "|", "[", "]", "(", "=", "+", "-", "@", "%41", "#", "\\", " ", "\t", "null", "NA", "MTD", "é", "漢", "x"]
WHOLE = ['"quoted"', '"opens', 'closes"', "=1+1", "'=a", "'a", "-x", "@y", "MTD", "PRT", "COM", "a, b", "[a|b]", "#1"]


def awkward_texts(generator, count, without=""):
    """Distinct also without case and punctuation, by the letters in their middle."""
    pieces = [piece for piece in PIECES if piece not in without]
    texts = generator.sample(WHOLE, min(count // 2, len(WHOLE)))
    while len(texts) < count:
        start, end = ("".join(generator.choices(pieces, k=generator.randint(0, 2))) for _ in range(2))
        texts.append(f"{start}q{chr(97 + len(texts) % 26)}{chr(97 + len(texts) // 26)}{end}".strip())
    return generator.sample(texts, count)


def write_study(folder, seed, peptides):
    generator = random.Random(seed)
    samples, conditions = ([*awkward_texts(generator, count), generator.choice(["null", "NA", "-"])] for count in (8, 2))
    proteins = awkward_texts(generator, 40, without=";\t")  # a semicolon parts accessions, and mzTab has no way to hold a tab
    genes, descriptions = ([*awkward_texts(generator, 38, without="\t"), "null", "NA"] for _ in range(2))
    rows = []
    for number, (protein, gene, description) in enumerate(zip(proteins, genes, descriptions)):
        for peptide in range(2 if peptides else 1):
            names = {"peptide": f"p{number}_{peptide}", "proteins": protein} if peptides else {"protein": protein}
            values = {sample: round(2 ** generator.gauss(20 + number % 5, 0.3)) for sample in samples}
            rows.append({**names, "gene": gene, "description": description, **values})
    design = [{"sample": sample, "condition": conditions[i % 3]} for i, sample in enumerate(samples)]
    return write_rows(folder / "in.tsv", rows), write_rows(folder / "design.tsv", design), proteins


def outline(rows, *texts):
    return {(row["Protein"], row["Label"]): (pytest.approx(float(row["log2FC"]), abs=1e-6), *map(row.get, texts)) for row in rows}


def plain_outline(rows, *texts):
    return {(row["Protein"], row["Label"]): (float(row["log2FC"]), *map(row.get, texts)) for row in rows}


@pytest.mark.parametrize("seed", range(int(os.environ.get("DIFFQUANT_SEEDS", 4))))
def test_awkward_texts_survive_every_output_that_is_read_again(seed, tmp_path):
    table, design, proteins = write_study(tmp_path, seed, peptides=seed % 2)
    first, second, levels = tmp_path / "a.mzTab", tmp_path / "b.mzTab", tmp_path / "levels.csv"
    template = tmp_path / ("template.csv" if seed % 4 < 2 else "template.tsv")
    rows, _ = analyse(TOOL, tmp_path, "-in", table, "-design", design, "-out", first, "-out_abundances", levels)
    assert {row["Protein"] for row in rows} == {"'" + name if name[0] in "=+-@" else name for name in proteins}
    expected = outline(rows, "Gene", "Description")

    for arguments in (["-in", first, "-out", second], ["-in", second]):
        assert plain_outline(analyse(TOOL, tmp_path, *arguments)[0], "Gene", "Description") == expected
    assert first.read_text().count("\nPRT\t") == second.read_text().count("\nPRT\t")

    again, _ = analyse(TOOL, tmp_path, "-in", levels, "-design", design, "-intensities", "log2", "-normalization", "none")
    assert plain_outline(again) == outline(rows)

    run("DiffQuantDesign", "-in", second, "-out", template)
    assert analyse(TOOL, tmp_path, "-in", table, "-design", template)[0] == rows

    run("DiffQuantDesign", "-in", table, "-out", template)
    write_rows(template, [{**row, "condition": known["condition"]} for row, known in zip(read_rows(template), read_rows(design))])
    assert analyse(TOOL, tmp_path, "-in", table, "-design", template)[0] == rows


@pytest.fixture
def small(tmp_path):
    generator = random.Random(1)
    rows = [
        {"protein": f"P{p}", "gene": "g", "description": "d", **{f"s{i}": generator.randint(10**5, 10**6) for i in range(4)}}
        for p in range(30)
    ]
    rows[0].update(description='"5 prime', gene='end"')
    rows[1].update(description='"whole"')
    design = write_rows(tmp_path / "design.tsv", [{"sample": f"s{i}", "condition": "AB"[i % 2]} for i in range(4)])
    return ["-in", write_rows(tmp_path / "in.tsv", rows), "-design", design]


def test_quotes_survive_both_readers_and_a_writer_that_does_not_quote(small, tmp_path):
    path = tmp_path / "a.mzTab"
    texts = {row["Protein"]: (row["Gene"], row["Description"]) for row in analyse(TOOL, tmp_path, *small, "-out", path)[0]}
    assert (texts["P0"], texts["P1"]) == (('end"', '"5 prime'), ("g", '"whole"'))
    with open(path, newline="") as file:
        bare = "".join("\t".join(cells) + "\n" for cells in csv.reader(file, delimiter="\t"))
    assert '\t"5 prime\t' in bare
    (tmp_path / "bare.mzTab").write_text(bare)
    rows, _ = analyse(TOOL, tmp_path, "-in", tmp_path / "bare.mzTab")
    assert [(row["Gene"], row["Description"]) for row in rows if row["Protein"] == "P0"] == [texts["P0"]]
    the_rest_needs_openms()
    rows, _ = analyse(TOOL, tmp_path, "-in", path, "-reader", "openms")
    assert {row["Protein"]: (row["Gene"], row["Description"]) for row in rows} == texts


def test_our_mztab_cut_within_its_last_cell_is_refused(small, tmp_path):
    path = tmp_path / "a.mzTab"
    run(TOOL, *small, "-out", path)
    path.write_bytes(path.read_bytes()[:-3])
    assert "has no line break at its end" in run(TOOL, "-in", path, "-out_csv", tmp_path / "r.csv", expect=3)


def test_an_mztab_of_group_means_is_told_from_a_damaged_one(tmp_path):
    lines = ["MTD\tmzTab-version\t1.0.0", "MTD\tmzTab-mode\tSummary", "MTD\tstudy_variable[1]-description\tA"]
    lines += ["PRH\taccession\tprotein_abundance_study_variable[1]", "PRT\tP1\t3.5"]
    (tmp_path / "means.mzTab").write_text("\n".join(lines))
    assert "holds only the mean of each group" in run(TOOL, "-in", tmp_path / "means.mzTab", "-out_csv", tmp_path / "r.csv", expect=11)


@pytest.mark.parametrize("tool, option, name", [(TOOL, "-out_csv", "r.XLSX"), ("DiffQuantDesign", "-out", "d.xlsx")])
def test_the_name_of_a_workbook_is_refused_before_reading(tool, option, name, tmp_path):
    log = run(tool, "-in", tmp_path / "absent.tsv", option, tmp_path / name, expect=6)
    assert f"{option} does not write the format that the name" in log and list(tmp_path.iterdir()) == []


def test_other_names_are_taken_with_a_warning_if_they_mislead(small, tmp_path):
    names = {"-out": "in.consensusXML.unknown", "-out_csv": "dataset_1.dat", "-out_ranks": "a.rnk", "-out_abundances": "x.xlsx_tmp3"}
    names["-out_removed"] = "r.tsv.gz"
    log = run(TOOL, *small, *(part for option, name in names.items() for part in (option, tmp_path / name)))
    assert log.count("does not write the format") == 1 and "-out_removed does not" in log
    assert all((tmp_path / name).stat().st_size > 0 for name in names.values())


def size_of(path):
    try:
        return path.stat().st_size
    except FileNotFoundError:  # the trial of the folder, before the work
        return 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_temporary_file(number, small, tmp_path):
    """The tool writes -out under its temporary name, and then waits for a reader of the pipe."""
    os.mkfifo(tmp_path / "pipe")
    command = [BUILD / "bin" / TOOL, *small, "-out", tmp_path / "a.mzTab", "-out_csv", tmp_path / "pipe"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        while process.poll() is None:
            time.sleep(0.05)
            if any(size_of(path) for path in tmp_path.glob(".a.mzTab.*")):
                process.send_signal(number)
                process.wait(60)
    assert process.returncode == -number
    assert sorted(path.name for path in tmp_path.iterdir()) == ["design.tsv", "in.tsv", "pipe"]
