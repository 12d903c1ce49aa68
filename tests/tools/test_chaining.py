"""Tools chained through mzTab, and our mzTab against the specification."""

import itertools
import re

import pytest

from chaining import assert_holds_results, extend
from check_mztab import MzTab
from harness import analyse, assert_same_results, number, read_rows, run, simulate, the_rest_needs_openms, write_rows
from studies import LABEL_FREE_TOOLS

ISOBARIC = {"plexes": 2, "references": 1, "replicates": 3}


def study(folder, name="study.consensusXML", **options):
    simulate(folder, **{"files": name, "proteins": 100, "shared": 0.2, "conditions": 3, **options})
    return ["-in", folder / name, "-design", folder / "design.tsv"]


def check_chain(folder, inputs, tools, options=None):
    """Every tool gives from the mzTab, without a design, what it gives from the study itself."""
    options = options or {}
    source = folder / "0.mzTab"
    rows, _ = analyse(tools[0], folder, *inputs, "-out", source, *options.get(tools[0], []))
    assert MzTab(source).faults == set()
    results = [rows]
    for step, tool in enumerate(tools[1:], 1):
        source, previous = folder / f"{step}.mzTab", source
        results.append(extend(tool, previous, source, *options.get(tool, []))[1])
    for tool, rows in zip(tools, results):
        assert_holds_results(MzTab(source), rows)
        assert_same_results(rows, analyse(tool, folder, *inputs, *options.get(tool, []))[0])
        assert_same_results(rows, analyse(tool, folder, "-in", source, *options.get(tool, []))[0])
    return source


@pytest.mark.parametrize("tools", itertools.permutations(LABEL_FREE_TOOLS), ids="-".join)
def test_label_free_tools_chain_in_any_order(tools, tmp_path):
    last = check_chain(tmp_path, study(tmp_path), tools)
    the_rest_needs_openms()
    run(tools[0], "-in", last, "-reader", "openms", "-out_csv", tmp_path / "loaded.csv")


@pytest.mark.parametrize("name", ["study.consensusXML", "peptides.tsv", "msstats.csv"])
@pytest.mark.parametrize("tools", [("TMTMixedModel", "ProteinDEqMS"), ("ProteinDEqMS", "TMTMixedModel")], ids="-".join)
def test_isobaric_tools_chain(tools, name, tmp_path):
    last = check_chain(tmp_path, study(tmp_path, name, injections=2, **ISOBARIC), tools)
    the_rest_needs_openms()
    run(tools[0], "-in", last, "-reader", "openms", "-out_csv", tmp_path / "loaded.csv")


@pytest.mark.parametrize("options", [[], ["-drop_empty"]], ids=["kept", "dropped"])
def test_empty_channels_keep_their_place(options, tmp_path):
    inputs = study(tmp_path, **ISOBARIC)
    design = read_rows(tmp_path / "design.tsv")
    design[2].update(condition="Empty", subject="Empty")
    write_rows(tmp_path / "design.tsv", design)
    last = check_chain(tmp_path, inputs, ["TMTMixedModel", "ProteinDEqMS"], {"TMTMixedModel": options})
    run("TMTMixedModel", *inputs, *options, "-out_abundances", tmp_path / "levels.csv")
    mztab = MzTab(last)
    proteins = {row["opt_global_protein_group"]: row for row in mztab.rows["PRT"]}
    for levels in read_rows(tmp_path / "levels.csv"):
        for assay, sample in enumerate(design, 1):
            level = number(proteins[levels["Protein"]][f"protein_abundance_assay[{assay}]"])
            assert level == pytest.approx(2 ** number(levels.get(sample["sample"], "")), rel=1e-7, nan_ok=True)
    for variable in (1, 2, 3):
        condition = mztab.values[f"study_variable[{variable}]-description"]
        assays = [f"assay[{assay}]" for assay, sample in enumerate(design, 1) if sample["condition"] == condition]
        assert mztab.values[f"study_variable[{variable}]-assay_refs"].split(",") == assays


@pytest.mark.parametrize("tool", ["TMTMixedModel", *LABEL_FREE_TOOLS])
def test_running_a_tool_twice_replaces_its_columns(tool, tmp_path):
    inputs = study(tmp_path, **(ISOBARIC if tool == "TMTMixedModel" else {}))
    other = "EmpiReQuant" if tool == "ProteinDEqMS" else "ProteinDEqMS"
    first, _ = analyse(other, tmp_path, *inputs, "-out", tmp_path / "a.mzTab")
    once, _ = extend(tool, tmp_path / "a.mzTab", tmp_path / "b.mzTab")
    run(tool, "-in", tmp_path / "b.mzTab", "-out", tmp_path / "c.mzTab")
    assert (tmp_path / "c.mzTab").read_text() == (tmp_path / "b.mzTab").read_text().replace("in = a.mzTab", "in = b.mzTab")

    rows, _ = analyse(tool, tmp_path, "-in", tmp_path / "c.mzTab", "-contrasts", "C vs A", "-out", tmp_path / "d.mzTab")
    again = MzTab(tmp_path / "d.mzTab")
    assert again.faults == set()
    assert len(again.headers["PRT"]) == len(once.headers["PRT"]) - 2 * 6
    assert again.indices["software"] == {1, 2}
    assert_holds_results(again, rows)
    assert_holds_results(again, first)


def test_odd_names_and_a_file_of_proteins_only_are_valid(tmp_path):
    inputs = study(tmp_path)
    names = {"A": 'wild type, "old"', "B": "5 µM [drug]", "C": "5 μM [drug]"}
    write_rows(tmp_path / "design.tsv", [{**row, "condition": names[row["condition"]]} for row in read_rows(tmp_path / "design.tsv")])
    for options in [], ["-proteins_only"], ["-level", "peptide"], ["-overall"]:
        run("ProteinDEqMS", *inputs, *options, "-out", tmp_path / "a.mzTab")
        assert MzTab(tmp_path / "a.mzTab").faults == set(), options


@pytest.mark.parametrize("mode", ["Summary", "Complete"])
def test_another_programs_file_of_peptides_gains_a_valid_protein_section(mode, tmp_path):
    run("ProteinDEqMS", *study(tmp_path, shared=0), "-out", tmp_path / "ours.mzTab")
    lines = [
        line for line in (tmp_path / "ours.mzTab").read_text().splitlines() if not re.match(r"PR|MTD\t(custom|protein|software)", line)
    ]
    lines[1:2] = [f"MTD\tmzTab-mode\t{mode}", "COM\tfrom elsewhere", "MTD\tsoftware[1]\t[, , Other, 2]", "MTD\tcustom[1]\t[, , theirs, 1]"]
    scores = [f"search_engine_score[1]_ms_run[{n}]" for n in MzTab(tmp_path / "ours.mzTab").indices["ms_run"]]
    added = {"PEH": "\t" + "\t".join(scores), "PEP": "\tnull" * len(scores)}
    (tmp_path / "theirs.mzTab").write_text("".join(line[:3] + added.get(line[:3], "") + line[3:] + "\n" for line in lines))
    assert MzTab(tmp_path / "theirs.mzTab").faults == set()
    extend("EmpiReQuant", tmp_path / "theirs.mzTab", tmp_path / "a.mzTab")
    extend("ProteinDEqMS", tmp_path / "a.mzTab", tmp_path / "b.mzTab")


DAMAGE = [
    (r"MTD\tdescription.*\n", "", "lack description"),
    (r"MTD\tprotein-quantification_unit.*\n", "", "lack protein-quantification_unit"),
    (r"(MTD\tmzTab-mode.*\n)", r"\1\1", "is repeated"),
    (r"\tSummary", "\tComplete", "lacks the column search_engine_score[1]_ms_run[1]"),
    (r"custom\[2\]", "custom[999]", "without a gap"),
    (r"\[MS, MS:1002453,", "[, ,", "fixed_mod[1] has a value of the wrong form"),
    (r"DiffQuant format", "DiffQuant, format", "wrong form"),
    (r"ref\tms_run\[1\]", "ref\tms_run[99]", "not defined"),
    (r"\ttaxid", "\ttax_id", "lacks the column taxid"),
    (r"opt_global_gene", "opt_global_gene name", "may not have a column"),
    (r"(PRT.*?\t)null", r"\1", "wrong form"),
    (r"(PRT.*?\t)null\t", r"\1", "not as long"),
    (r"(PRT.*\n)", r"\1\1", "has 2 rows"),
    (r"(\nPEP.*?\t\d+)\.(\d+)", r"\1,\2", "wrong form"),
    (r"\nPEH", "\nMTD\ttitle\tlate\nPEH", "after a table"),
]


def test_the_checker_finds_each_kind_of_fault(tmp_path):
    run("ProteinDEqMS", *study(tmp_path, proteins=30), "-out", tmp_path / "good.mzTab")
    text = (tmp_path / "good.mzTab").read_text()
    for pattern, replacement, fault in DAMAGE:
        (tmp_path / "bad.mzTab").write_text(re.sub(pattern, replacement, text, count=1))
        assert any(fault in found for found in MzTab(tmp_path / "bad.mzTab").faults), pattern
