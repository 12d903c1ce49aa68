"""Going through our mzTab gives what the original input gives: for every ordered pair of tools, every format, and a new design."""

import random
import zlib

import exports
import pytest
from check_mztab import MzTab
from harness import analyse, assert_same_results, read_rows, run, simulate, warnings, write_rows
from questions import inputs, make_rows
from studies import LABEL_FREE_TOOLS, TOOLS, Study


def assert_chains_agree(tools, inputs, folder, *options):
    direct = {tool: analyse(tool, folder, *inputs, "-out", folder / f"{tool}.mzTab")[0] for tool in tools}
    for first in tools:
        for second in tools:
            assert_same_results(analyse(second, folder, "-in", folder / f"{first}.mzTab")[0], direct[second])
        if options:
            chained = analyse("ProteinDEqMS", folder, "-in", folder / f"{first}.mzTab", *options)[0]
            assert_same_results(chained, analyse("ProteinDEqMS", folder, *inputs, *options)[0])


@pytest.mark.parametrize("writer", exports.LABEL_FREE + exports.ISOBARIC, ids=lambda writer: writer.__name__)
def test_other_programs_tables(writer, tmp_path):
    generator = random.Random(zlib.crc32(writer.__name__.encode()))
    study = Study("ProteinDEqMS", tmp_path, seed=generator.randrange(1000), proteins=60, shared=generator.uniform(0.1, 0.3))
    options = generator.choice([["-grouping", "unique"], ["-grouping", "razor"], ["-level", "peptide"]])
    assert_chains_agree(TOOLS if writer in exports.ISOBARIC else LABEL_FREE_TOOLS, exports.export(study, writer), tmp_path, *options)


@pytest.mark.parametrize("name", ["study.consensusXML", "msstats.csv", "peptides.tsv"])
@pytest.mark.parametrize("plexes", [0, 2])
def test_openms_files_and_our_own(name, plexes, tmp_path):
    simulate(tmp_path, files=name, proteins=60, shared=0.2, plexes=plexes, injections=2)
    tools = [tool for tool in TOOLS if tool != ("EmpiReQuant" if plexes else "TMTMixedModel")]
    assert_chains_agree(tools, ["-in", tmp_path / name, *["-design", tmp_path / "design.tsv"] * (name != "msstats.csv")], tmp_path)


@pytest.mark.parametrize("first_has_plexes", [False, True])
def test_a_new_design_decides_the_plexes_anew(first_has_plexes, tmp_path):
    study = Study("ProteinDEqMS", tmp_path, batches=2)
    plain = study.design
    plexed = [{**row, "plex": row["batch"]} for row in plain]
    study.design, second = (plexed, plain) if first_has_plexes else (plain, plexed)
    study.analyse("-out", tmp_path / "first.mzTab")
    study.design = second
    for study.tool in ["ProteinDEqMS"] + ["TMTMixedModel"] * (second is plexed):
        expected, _ = study.analyse()
        chained = ["-in", tmp_path / "first.mzTab", "-design", tmp_path / "design.tsv", "-out", tmp_path / "second.mzTab"]
        assert_same_results(analyse(study.tool, tmp_path, *chained)[0], expected, 1e-6)
        assert_same_results(analyse(study.tool, tmp_path, "-in", tmp_path / "second.mzTab")[0], expected, 1e-6)


def test_a_new_design_leaves_no_trace_of_the_old(tmp_path):
    study = Study("EmpiReQuant", tmp_path)
    study.analyse("-control", "A", "-out", tmp_path / "first.mzTab")

    def chain(design):
        arguments = ["-design", write_rows(tmp_path / "new.tsv", design), "-control", "A", "-out", tmp_path / "second.mzTab"]
        log = run("ProteinDEqMS", "-in", tmp_path / "first.mzTab", *arguments)
        return MzTab(tmp_path / "second.mzTab"), log

    after, log = chain([{**row, "age": i} for i, row in enumerate(study.design)])
    assert any("EmpiRe" in column for column in after.headers["PRT"]) and warnings(log) == []

    after, log = chain([{**row, "condition": {"A": "B", "B": "A"}[row["condition"]]} for row in study.design])
    assert not any("EmpiRe" in column for column in after.headers["PRT"])
    assert "results of EmpiReQuant" in warnings(log)[0] and after.faults == set()
    metadata = dict(after.metadata)
    assert (metadata["study_variable[1]-description"], metadata["study_variable[1]-assay_refs"][:8]) == ("B", "assay[1]")


def test_choices_carry_over_until_they_are_named_again(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, conditions=3, injections=2)
    dropped = study.samples("A")[0]
    first, _ = study.analyse("-reference", "C", "-subjects", "independent", "-drop_samples", dropped, "-out", tmp_path / "first.mzTab")
    chained = ["-in", tmp_path / "first.mzTab"]
    assert_same_results(analyse(study.tool, tmp_path, *chained)[0], first)
    undone = analyse(study.tool, tmp_path, *chained, "-reference", "Norm", "-subjects", "auto")[0]
    assert_same_results(undone, study.without(dropped))

    log = run("DiffQuantDesign", *chained, "-out", tmp_path / "template.csv.gz")
    assert {row["condition"] for row in read_rows(tmp_path / "template.csv.gz")} == {"A", "B", "Norm"}
    assert "-subjects independent" in log and dropped in log


def store_injections(folder, isobaric=False):
    """A table of proteins with two injections of each subject, of which 'A0_2' is noisy, and its mzTab."""
    design = [
        {"sample": f"{name}{i}_{day}", "condition": name, "subject": f"{name}{i}", "day": day}
        | ({"plex": "one", "run": f"run{day}", "channel": 1 + i + 4 * (name == "B")} if isobaric else {})
        for name in "AB"
        for i in range(4)
        for day in (1, 2)
    ]
    values, generator = make_rows(design, lambda row: row["condition"] == "B"), random.Random(1)
    for row in values:
        row["A0_2"] = float(row["A0_2"]) * 2 ** generator.gauss(0, 2)
    original = inputs(folder, values, design)
    return original, analyse("ProteinDEqMS", folder, *original, "-out", folder / "a.mzTab")[0]


@pytest.mark.parametrize("isobaric", [False, True])
def test_a_chain_knows_which_injections_were_averaged(isobaric, tmp_path):
    original, first = store_injections(tmp_path, isobaric)
    run("PrecisionQuant", "-in", tmp_path / "a.mzTab", "-out", tmp_path / "b.mzTab")
    assert "DiffQuant format, 3]" in (tmp_path / "b.mzTab").read_text() and MzTab(tmp_path / "b.mzTab").faults == set()
    chained = ["-in", tmp_path / "b.mzTab"]
    rows, log = analyse("ProteinDEqMS", tmp_path, *chained)
    assert_same_results(rows, first)
    assert [line.split(":")[1] for line in warnings(log)] == [" 'A0_1+A0_2'"]

    partial = write_rows(tmp_path / "partial.tsv", read_rows(original[3])[1:])
    for options in (
        ["-drop_samples", "A0_1"],
        ["-drop_samples", "A0_2"],
        ["-design", partial],
        ["-blocks", "day"],
        ["-slopes", "day"],
    ):
        assert "give the original input" in run("ProteinDEqMS", *chained, *options, "-out_csv", tmp_path / "x.csv", expect=11), options


def test_a_whole_mean_can_be_left_out_and_its_file_is_written_anew_with_the_others(tmp_path):
    store_injections(tmp_path)
    chained = ["-in", tmp_path / "a.mzTab", "-drop_samples"]
    rows, _ = analyse("ProteinDEqMS", tmp_path, *chained, "A0_1+A0_2", "-out", tmp_path / "b.mzTab")
    assert {row["n.denominator"] for row in rows} == {"3"} and rows == analyse("ProteinDEqMS", tmp_path, *chained, "A0_1", "A0_2")[0]
    run("ProteinDEqMS", "-in", tmp_path / "b.mzTab", "-drop_samples", "A1_2", "-out_csv", tmp_path / "x.csv", expect=11)


def test_the_counts_follow_the_levels_when_a_tool_runs_again(tmp_path):
    study = Study("ProteinDEqMS", tmp_path, shared=0.3)
    study.analyse("-out", tmp_path / "first.mzTab")
    rows, _ = analyse(study.tool, tmp_path, "-in", tmp_path / "first.mzTab", "-grouping", "razor", "-out", tmp_path / "second.mzTab")
    stored = {row["opt_global_protein_group"]: row["opt_global_features"] for row in MzTab(tmp_path / "second.mzTab").rows["PRT"]}
    assert {row["Protein"]: row["features"] for row in rows}.items() <= stored.items()


def test_a_column_that_could_not_be_used_stays_so(tmp_path):
    study = Study("ProteinDEqMS", tmp_path)
    bad = study.design.pop()
    study.peptides[3][bad["sample"]] = "high"
    study.analyse("-out", tmp_path / "first.mzTab")
    arguments = ["-design", write_rows(tmp_path / "new.tsv", [*study.design, bad]), "-out_csv", tmp_path / "x.csv"]
    assert "'high' is not a number" in run(study.tool, "-in", tmp_path / "first.mzTab", *arguments, expect=3)
