"""SILAC, dimethyl and plexDIA: every format gives the planted truth, and the same results."""

import random
import statistics

import labelled
import pytest
from check_mztab import MzTab
from harness import analyse, assert_same_results, calls, needs_openms, needs_program, number, read_rows, run, warnings, write_rows
from installation import call
from labelled import LabelledStudy, assert_finds_the_truth
from studies import LABEL_FREE_TOOLS

DEQMS, PEPA, PRECISION = "ProteinDEqMS", "PeptideSharedLRT", "PrecisionQuant"
SWAPPED = [["ctrl", "drug"], ["drug", "ctrl"]] * 2
TRIPLE = [["ctrl", "drug", "Norm"], ["drug", "ctrl", "Norm"]] * 2
SPIKED = [["ctrl", "Norm"]] * 4 + [["drug", "Norm"]] * 4
KINDS = {"swapped": SWAPPED, "triple": TRIPLE, "spiked": SPIKED}


def analyse_study(study, writer, *options, tool=DEQMS, channels=None):
    return analyse(tool, study.folder, "-in", writer(study), "-design", study.design(channels), *options)


@pytest.mark.parametrize("writer", labelled.WRITERS, ids=lambda writer: writer.__name__)
@pytest.mark.parametrize("kind", KINDS)
def test_every_format_gives_the_truth_and_the_same_results(writer, kind, tmp_path):
    study = LabelledStudy(tmp_path, KINDS[kind])
    rows, log = analyse_study(study, writer, "-out", tmp_path / "out.mzTab", "-out_report", tmp_path / "report.html")
    assert_finds_the_truth(rows)
    assert "MS1 labels" in log and warnings(log) == []
    assert_same_results(rows, analyse_study(study, labelled.diann_channel_column)[0], 1e-6)
    assert_same_results(analyse(DEQMS, tmp_path, "-in", tmp_path / "out.mzTab")[0], rows)
    mztab = MzTab(tmp_path / "out.mzTab")
    assert "MS1 label-based" in dict(mztab.metadata)["quantification_method"] and mztab.faults == set()


@pytest.mark.parametrize("tool, kind", [*((tool, kind) for tool in (PEPA, PRECISION) for kind in KINDS), ("EmpiReQuant", "spiked")])
def test_the_other_tools_find_the_truth(tool, kind, tmp_path):
    study = LabelledStudy(tmp_path, KINDS[kind])
    rows, log = analyse_study(study, labelled.consensus_xml, "-out", tmp_path / "out.mzTab", tool=tool)
    assert_finds_the_truth(rows)
    assert warnings(log) == []
    assert_same_results(analyse(DEQMS, tmp_path, "-in", tmp_path / "out.mzTab")[0], analyse_study(study, labelled.consensus_xml)[0])


@pytest.mark.parametrize("tool", ["TMTMixedModel", "EmpiReQuant"])
def test_a_tool_without_a_model_for_it_names_one_that_has(tool, tmp_path):
    study = LabelledStudy(tmp_path, SWAPPED, proteins=30)
    log = run(tool, "-in", labelled.consensus_xml(study), "-design", study.design(), "-out_csv", tmp_path / "x.csv", expect=11)
    assert "MS1 labels" in log and DEQMS in log


@pytest.mark.parametrize("tool", [DEQMS, PEPA, PRECISION])
@pytest.mark.parametrize("runs", [SWAPPED, [["ctrl", "drug"]] * 3, SPIKED], ids=["swapped", "unswapped", "spiked"])
def test_the_error_rate_holds(tool, runs, tmp_path):
    study = LabelledStudy(tmp_path, [[each.replace("drug", "sham") for each in run] for run in runs], proteins=1500, seed=2)
    rows, _ = analyse_study(study, labelled.maxquant_peptides, tool=tool)
    assert 0.03 < statistics.mean(number(row["pvalue"]) < 0.05 for row in rows if row["pvalue"]) < 0.07 and len(calls(rows)) <= 1


@pytest.mark.parametrize(
    "labels, channels",
    [
        (("no_label", "Lys4Arg6", "Lys8Arg10"), ["no_label", "Lys4Arg6", "Lys8Arg10"]),
        (("no_label", "Lys4Arg6", "Lys8Arg10"), ["SILAC light", "SILAC medium", "SILAC heavy"]),
        (("Dimethyl0", "Dimethyl4", "Dimethyl8"), [0, 4, 8]),
        (("label 0", "label 1", "label 2"), ["L", "M", "H"]),
        (("", "", ""), [1, 2, 3]),
    ],
)
def test_a_design_may_name_the_channels_in_many_ways(labels, channels, tmp_path):
    study = LabelledStudy(tmp_path, TRIPLE, proteins=80)
    rows, _ = analyse_study(study, lambda each: labelled.consensus_xml(each, labels), channels=channels)
    assert_same_results(rows, analyse_study(study, labelled.consensus_xml)[0])


@needs_openms
@needs_program("MzTabExporter")
def test_openms_own_reader_and_its_mztab_give_the_same(tmp_path):
    study = LabelledStudy(tmp_path, SWAPPED, proteins=80)
    expected, _ = analyse_study(study, labelled.consensus_xml)
    assert_same_results(analyse_study(study, labelled.consensus_xml, "-reader", "openms")[0], expected, 1e-4)
    source = tmp_path / "study.consensusXML"
    source.write_text(source.read_text().replace("label-free", "labeled_MS1"))
    call("IDConflictResolver", "-in", source, "-out", source)
    call("MzTabExporter", "-in", source, "-out", tmp_path / "openms.mzTab")
    assert_same_results(analyse_study(study, lambda _: tmp_path / "openms.mzTab")[0], expected, 1e-4)


def test_a_design_without_channels_is_refused_and_the_template_has_them(tmp_path):
    study = LabelledStudy(tmp_path, SPIKED, proteins=30)
    source = labelled.diann_matrix(study)
    design = write_rows(tmp_path / "plain.tsv", [{"sample": run, "condition": own[0]} for run, own in study.runs.items()])
    assert "'light', 'heavy'" in run(DEQMS, "-in", source, "-design", design, "-out_csv", tmp_path / "x.csv", expect=11)
    run("DiffQuantDesign", "-in", source, "-out", tmp_path / "template.tsv")
    assert [(row["run"], row["channel"]) for row in read_rows(tmp_path / "template.tsv")[:2]] == [("run1", "light"), ("run1", "heavy")]


@pytest.mark.parametrize("tool", LABEL_FREE_TOOLS)
def test_the_heavy_rows_of_msstats_are_standards_unasked(tool, tmp_path):
    study = LabelledStudy(tmp_path, SPIKED, proteins=40)  # a panel in which most proteins change
    source = labelled.msstats(study, lambda conditions, _: conditions[0])
    rows, log = analyse(tool, tmp_path, "-in", source, "-out", tmp_path / "out.mzTab")
    assert_finds_the_truth(rows)
    assert not any("ormalis" in line for line in warnings(log))
    design = write_rows(tmp_path / "plain.tsv", [{"sample": run, "condition": own[0]} for run, own in study.runs.items()])
    for inputs in ([source, "-design", design], [source, "-design", study.design()], [tmp_path / "out.mzTab"]):
        assert_same_results(analyse(tool, tmp_path, "-in", *inputs)[0], rows)


def test_msstats_channels_with_conditions_of_their_own_are_samples(tmp_path):
    assert_finds_the_truth(analyse(DEQMS, tmp_path, "-in", labelled.msstats(LabelledStudy(tmp_path, SWAPPED)), "-control", "ctrl")[0])


@pytest.mark.parametrize("writer", [labelled.msstats, labelled.fragpipe_masses], ids=["column", "sequence"])
def test_a_few_heavy_peptides_leave_a_study_label_free(writer, tmp_path):
    study = LabelledStudy(tmp_path, SPIKED)
    design = write_rows(tmp_path / "plain.tsv", [{"sample": run, "condition": own[0]} for run, own in study.runs.items()])
    outcomes = []
    for kept in (20, 0):
        for _, _, values in study.ions[kept:]:
            for own in values.values():
                own[1] = 0
        outcomes.append(analyse(DEQMS, tmp_path, "-in", writer(study), "-design", design))
    assert outcomes[0][0] == outcomes[1][0] and "label-free" in outcomes[0][1] and "too few to be a channel" in outcomes[0][1]


def test_dimethylation_alone_is_no_label(tmp_path):
    study = LabelledStudy(tmp_path, SPIKED, proteins=60)
    study.silac = lambda sequence, channel, _: sequence + "(Dimethyl)" * channel
    design = write_rows(tmp_path / "plain.tsv", [{"sample": run, "condition": own[0]} for run, own in study.runs.items()])
    _, log = analyse(DEQMS, tmp_path, "-in", labelled.fragpipe_masses(study), "-design", design)
    assert f"label-free): {2 * len(study.ions)} features" in log


@pytest.mark.parametrize("writer", [labelled.maxquant_evidence, labelled.discoverer_psms], ids=lambda writer: writer.__name__)
def test_the_order_of_rows_does_not_matter(writer, tmp_path):
    study = LabelledStudy(tmp_path, TRIPLE, proteins=80)
    expected, _ = analyse_study(study, writer)
    rows = read_rows(tmp_path / "table.tsv")
    random.Random(1).shuffle(rows)
    assert_same_results(analyse_study(study, lambda each: each.table(rows))[0], expected, 1e-6)


def test_fractions_of_labelled_runs_are_joined(tmp_path):
    study = LabelledStudy(tmp_path, SWAPPED)
    expected, _ = analyse_study(study, labelled.diann_channel_column)
    rows = [{**row, "Run": f"{row['Run']}_f{int(row['Modified.Sequence'] < 'K')}"} for row in read_rows(tmp_path / "table.tsv")]
    design = [
        {**row, "run": f"{row['run']}_f{fraction}", "fraction": fraction, "subject": row["run"] + row["channel"]}
        for row in read_rows(tmp_path / "design.tsv")
        for fraction in (0, 1)
    ]
    assert_same_results(
        analyse(DEQMS, tmp_path, "-in", study.table(rows), "-design", write_rows(tmp_path / "d.tsv", design))[0], expected, 1e-6
    )


def test_a_protein_table_of_silac_and_the_channel_q_value(tmp_path):
    study = LabelledStudy(tmp_path, SWAPPED)
    firsts = {protein: values for protein, _, values in study.ions}
    groups = [
        {"Protein IDs": protein, "Peptides": 1 + i % 7, "Ratio H/L": 1}
        | {f"Intensity {weight} {run}": value for run, own in values.items() for weight, value in zip("LH", own)}
        for i, (protein, values) in enumerate(firsts.items())
    ]
    assert_finds_the_truth(analyse_study(study, lambda each: each.table(groups))[0])

    rows = [{**row, "Channel.Q.Value": 0.2 * (i < 7)} for i, row in enumerate(read_rows(labelled.diann_channel_column(study)))]
    assert "Removed 7 rows: channel q-value" in analyse_study(study, lambda each: each.table(rows))[1]
    assert "channel q-value" not in analyse_study(study, lambda each: each.table(rows), "-max_channel_qvalue", 0.5)[1]


def test_channels_that_cannot_be_told_apart_are_not_pooled_in_silence(tmp_path):
    study = LabelledStudy(tmp_path, SPIKED)
    source = labelled.spectronaut(study, lambda sequence, _: sequence)
    assert "no channels were found" in run(DEQMS, "-in", source, "-design", study.design(), "-out_csv", tmp_path / "x.csv", expect=11)
    design = write_rows(tmp_path / "plain.tsv", [{"sample": run, "condition": own[0]} for run, own in study.runs.items()])
    assert any("FG.LabeledSequence" in line for line in warnings(analyse(DEQMS, tmp_path, "-in", source, "-design", design)[1]))


def test_a_partly_labelled_peptide_makes_no_third_channel(tmp_path):
    study = LabelledStudy(tmp_path, SWAPPED)
    study.silac = lambda sequence, c, _: sequence + {"K": "[6.0201]", "R": "[10.0083]"}[sequence[-1]] * c
    expected, _ = analyse_study(study, labelled.fragpipe_masses)
    rows = read_rows(tmp_path / "table.tsv")
    rows += [{**rows[1], "Modified Sequence": name, "Protein": "P999"} for name in ("AAK[6.0201]AAR", "AAKAAR[10.0083]")]
    found, log = analyse_study(study, lambda each: each.table(rows))
    assert_same_results([row for row in found if row["Protein"] != "P999"], expected, 1e-3)
    assert warnings(log) == []


def test_dropping_the_first_run_turns_no_contrast_around(tmp_path):
    rows, _ = analyse_study(LabelledStudy(tmp_path, SWAPPED * 2), labelled.maxquant_peptides, "-drop_samples", "run1")
    assert {row["Label"] for row in rows} == {"drug vs ctrl"}
    assert_finds_the_truth(rows)


def test_a_missing_standard_is_no_absence_in_a_chain_of_protein_levels(tmp_path):
    study = LabelledStudy(tmp_path, SPIKED)
    for _, _, values in (ion for ion in study.ions if ion[0] == "P100"):
        for run_name in (name for name, conditions in study.runs.items() if "drug" in conditions):
            values[run_name][study.runs[run_name].index("Norm")] = 0
    inputs = ["-in", labelled.diann_channel_column(study), "-design", study.design(), "-proteins_only"]
    for step in "first", "second", "third":
        rows, _ = analyse("PrecisionQuant", tmp_path, *inputs, "-out", tmp_path / f"{step}.mzTab")
        assert [row["pvalue"] for row in rows if row["Protein"] == "P100"] == [""]
        inputs = ["-in", tmp_path / f"{step}.mzTab"]
