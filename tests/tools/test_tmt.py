"""TMTMixedModel on generated studies."""

import math
import statistics

import pytest
from harness import analyse, assert_same_results, calls, number, read_rows, run, simulate, write_rows

TOOL = "TMTMixedModel"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Three mixtures, each measured twice."""
    return simulate(tmp_path_factory.mktemp("study"), plexes=3, injections=2, replicates=3, files="msstats.csv,study.consensusXML")


def test_finds_the_changed_proteins_and_writes_models_and_a_plan(study, tmp_path):
    outputs = ["-out_models", tmp_path / "models.csv", "-out_sample_size", tmp_path / "plan.csv"]
    planning = ["-sample_size:fold_changes", 1.5, 2, "-sample_size:replicates", 4, "-sample_size:power", 0.8, "-fdr", 0.01]
    rows, log = analyse(TOOL, tmp_path, "-in", study / "msstats.csv", *outputs, *planning)
    truth = {row["protein"]: float(row["log2_ratio"]) for row in read_rows(study / "truth.tsv")}
    found = [truth[row["Protein"]] * float(row["log2FC"]) for row in calls(rows)]
    assert sum(product > 0 for product in found) >= 27
    assert sum(product <= 0 for product in found) <= 4

    full = [row for row in read_rows(tmp_path / "models.csv") if row["model"] == "Group+Mixture+MixtureTechRep+Subject"]
    assert f"{len(full)} Group+Mixture+MixtureTechRep+Subject" in log
    assert math.sqrt(statistics.median(float(row["var_Subject"]) for row in full)) == pytest.approx(0.2, abs=0.04)

    plan = read_rows(tmp_path / "plan.csv")
    assert (plan[0]["desiredFC"], plan[-1]["desiredFC"], plan[0]["FDR"]) == ("1.5", "2", "0.01")
    assert {row["power"] for row in plan if row["computed"] == "numSample"} == {"0.8"}
    assert {row["numSample"] for row in plan if row["computed"] == "power"} == {"4"}


def test_threads_row_order_and_format_do_not_show(study, tmp_path):
    rows, _ = analyse(TOOL, tmp_path, "-in", study / "msstats.csv", "-moderated", "-control", "A")
    assert analyse(TOOL, tmp_path, "-in", study / "msstats.csv", "-moderated", "-control", "A", "-threads", 3)[0] == rows
    backwards = write_rows(tmp_path / "backwards.csv", read_rows(study / "msstats.csv")[::-1])
    assert_same_results(analyse(TOOL, tmp_path, "-in", backwards, "-moderated", "-control", "A")[0], rows, 1e-6)
    consensus = ["-in", study / "study.consensusXML", "-design", study / "design.tsv"]
    assert_same_results(analyse(TOOL, tmp_path, *consensus, "-moderated", "-control", "A")[0], rows, 1e-6, apart_from=["Gene"])


@pytest.mark.parametrize(
    "option",
    [
        "-summary polish",
        "-summary median",
        "-summary logsum",
        "-impute false",
        "-censor_quantile 0.8",
        "-reference_normalization false",
        "-moderated",
        "-min_channels 7",
        "-normalization none",
        "-normalization mode",
        "-min_values 9",
        "-min_features 3",
    ],
)
def test_each_option_acts_and_keeps_every_row(option, study, tmp_path):
    usual, _ = analyse(TOOL, tmp_path, "-in", study / "msstats.csv")
    rows, _ = analyse(TOOL, tmp_path, "-in", study / "msstats.csv", *option.split())
    assert {row["Protein"] for row in rows} == {row["Protein"] for row in usual}
    assert [row["pvalue"] for row in rows] != [row["pvalue"] for row in usual]
    assert all(row["pvalue"] or row["issue"] for row in rows)


def test_subjects_numbered_alike_draw_a_warning_and_can_be_unpaired(study, tmp_path):
    table = read_rows(study / "msstats.csv")
    numbers = {}
    for row in table:
        own = numbers.setdefault(row["Condition"], {})
        row["BioReplicate"] = own.setdefault(row["BioReplicate"], len(own) + 1)
    numbered = write_rows(tmp_path / "numbered.csv", table)
    assert "-subjects independent" in analyse(TOOL, tmp_path, "-in", numbered)[1]
    rows, log = analyse(TOOL, tmp_path, "-in", numbered, "-subjects", "independent")
    assert "Subjects are not paired" in log
    assert_same_results(rows, analyse(TOOL, tmp_path, "-in", study / "msstats.csv")[0])


def test_empty_channels_can_be_dropped_as_if_never_measured(study, tmp_path):
    table = [{**row, "Condition": "Empty"} if row["Channel"] == "2" else row for row in read_rows(study / "msstats.csv")]
    rows, _ = analyse(TOOL, tmp_path, "-in", write_rows(tmp_path / "with.csv", table), "-drop_empty")
    without = write_rows(tmp_path / "without.csv", [row for row in table if row["Condition"] != "Empty"])
    assert_same_results(rows, analyse(TOOL, tmp_path, "-in", without)[0])


def test_a_single_plex_of_35_channels(tmp_path):
    simulate(tmp_path, plexes=1, replicates=17, proteins=100)
    rows, _ = analyse(TOOL, tmp_path, "-in", tmp_path / "study.consensusXML", "-design", tmp_path / "design.tsv")
    assert max(rows, key=lambda row: number(row["DF"]))["DF"] == "32"
    assert {f"P{protein:05}" for protein in range(1, 11)} <= {row["Protein"] for row in calls(rows)}


def test_a_reference_channel_set_to_one_is_noticed(study, tmp_path):
    table = [{**row, "Intensity": 1} if row["Condition"] == "Norm" else row for row in read_rows(study / "msstats.csv")]
    rows, log = analyse(TOOL, tmp_path, "-in", write_rows(tmp_path / "constant.csv", table))
    assert "set this channel to a constant" in log
    assert "No reference normalisation" in log and calls(rows)


def test_the_design_of_the_manual_with_fractions(tmp_path):
    mixtures = {"M1": ["pool", "mouse1", "mouse2", "mouse3"], "M2": ["pool", "mouse4", "mouse5", "mouse6"]}
    conditions = dict(pool="Norm", mouse1="control", mouse2="control", mouse3="drug", mouse4="drug", mouse5="drug", mouse6="control")
    design, spectra = [], []
    for mixture, replicate in [("M1", 1), ("M1", 2), ("M2", 1)]:
        for fraction in (1, 2):
            file = f"{mixture}_{replicate}_f{fraction}.raw"
            spectrum = {"Spectrum File": file, "Protein Accessions": "P1", "# Proteins": 1, "Annotated Sequence": "AAK", "Charge": 2}
            for channel, mouse in enumerate(mixtures[mixture], 114):
                where = {"Run": file, "Mixture": mixture, "TechRepMixture": replicate, "Fraction": fraction, "Channel": channel}
                design.append({**where, "Condition": conditions[mouse], "BioReplicate": mouse})
                changed = fraction == 2 and conditions[mouse] == "drug"  # only the stronger fraction shows the change
                spectrum[f"Abundance: {channel}"] = 1000 * fraction * replicate * (4 if changed else 1) + len(design) * 7 % 20
            spectra.append(spectrum)
    files = ["-in", write_rows(tmp_path / "PSMs.txt", spectra), "-design", write_rows(tmp_path / "annotation.csv", design)]
    (row,), _ = analyse(TOOL, tmp_path, *files, "-normalization", "none")
    assert (row["Label"], row["model"]) == ("drug vs control", "Group+Mixture+MixtureTechRep+Subject")
    assert (row["n.numerator"], row["n.denominator"]) == ("4", "5")
    assert number(row["log2FC"]) == pytest.approx(2, abs=0.01)


def test_label_free_input_is_refused_naming_the_tools_for_it(tmp_path):
    simulate(tmp_path, proteins=20)
    log = run(TOOL, "-in", tmp_path / "peptides.tsv", "-design", tmp_path / "design.tsv", "-out_csv", tmp_path / "out.csv", expect=11)
    assert all(tool in log for tool in ("ProteinDEqMS", "EmpiReQuant", "PeptideSharedLRT"))
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("options", ["-censor_quantile 0.99 -impute false", "-sample_size:fold_changes 2 1.5", "-sample_size:power 90"])
def test_impossible_options_are_refused_by_name(options, study, tmp_path):
    assert options.split()[0] in run(TOOL, "-in", study / "msstats.csv", "-out_csv", tmp_path / "out.csv", *options.split(), expect=6)
