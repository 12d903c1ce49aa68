"""TMTMixedModel from the raw files to the stored results of MSstatsTMT, and on real spectra."""

import itertools
import math
import re

import pytest
from harness import DATA, SHARED, analyse, assert_same_results, calls, needs_shared, number, read_rows, shared_tool, write_rows

pytestmark = needs_shared
TOOL = "TMTMixedModel"
REFERENCE = SHARED / "reference" / "tmt"
CASES = {row["case"]: row["arguments"].split() for row in read_rows(REFERENCE / "cases.tsv")} if REFERENCE.is_dir() else {}

FILE_OPTIONS = {"--input": "-in", "--annotation": "-design", "--protein-groups": "-in_protein_groups"}
OPTIONS = {
    "--protein-column": "-protein_column",
    "--qvalue-cutoff": "-max_qvalue",
    "--psm-summary": "-spectrum_choice",
    "--reference-norm": "-reference_normalization",
    "--impute": "-impute",
    "--max-quantile": "-censor_quantile",
}
SETTINGS = {
    "--remove-few false": "-min_channels 1",
    "--remove-single-feature true": "-min_features 2",
    "--global-norm false": "-normalization none",
    "--method MedianPolish": "-summary polish",
    "--method Median": "-summary median",
    "--method LogSum": "-summary logsum",
}
SIMULATED_CONTRASTS = ["AB vs C = (A + B)/2 - C", "A vs BC x2 = 2*A - 1.5*B - 0.5*C"]
OWN_CONTRASTS = {
    "pd": ["high vs low = (0.667 + 1)/2 - (0.125 + 0.5)/2"],
    "sim-sparse": SIMULATED_CONTRASTS,
    "sim-mix-techrep": SIMULATED_CONTRASTS,
}
# R's imputation does not converge, or its REML search stops in the worse of two minima.
UNCONVERGED = {"sim-sparse-timecourse": {"P00006", "P00028", "P00054"}, "sim-sparse-controlled": {"P00138"}}
LOCAL_MINIMA = {"sim-sparse-timecourse": {"P00125"}, "sim-sparse": {"P00008"}}
# R drops the rarest ions although asked to keep them, which moves the channels' medians. The stages are compared in tests/reference.
NOT_COMPARABLE = {"sim-sparse-keepfew"}

LEAST_SQUARES = {"log2FC": 1e-6, "SE": 1e-6, "DF": 1e-9, "pvalue": 1e-6}
TIGHT = {"log2FC": 1e-6, "SE": 1e-5, "DF": 1e-4, "pvalue": 1e-5}
ORDINARY = {"log2FC": 5e-4, "SE": 2e-3, "DF": 5e-3, "pvalue": 2e-3, "adj.pvalue": 2e-3}


def has(case, stage):
    return (REFERENCE / case / f"{stage}.tsv.gz").exists()


def stored(case, stage):
    return read_rows(REFERENCE / case / f"{stage}{'_tight' if has(case, stage + '_tight') else ''}.tsv.gz")


def cases_with(stage):
    return [case for case in CASES if has(case, stage) and case not in NOT_COMPARABLE]


def arguments_of(case):
    conditions = sorted({row["Condition"] for row in stored(case, "channels")} - {"Norm", "Empty"})
    pairs = [f"{first} vs {second}" for first, second in itertools.combinations(conditions, 2)]
    arguments = ["-exclude", "", "-contrasts", *pairs, *OWN_CONTRASTS.get(case, [])]
    for option, value in zip(CASES[case][::2], CASES[case][1::2]):
        if option in FILE_OPTIONS:
            arguments += [FILE_OPTIONS[option], DATA / value]
        elif option in OPTIONS:
            arguments += [OPTIONS[option], value]
        else:
            arguments += SETTINGS.get(f"{option} {value}", "").split()
    return arguments if "-normalization" in arguments else [*arguments, "-normalization", "classic"]


def sample_key(name):
    """R deletes punctuation from the names of runs and channels; our sample names lack the file's extension."""
    return re.sub(r"raw(?=_)|[. ]", "", name)


def assert_close(row, expected, tolerances):
    for column, tolerance in tolerances.items():
        ours, theirs = number(row[column]), number(expected[column])
        if column == "log2FC":
            close = pytest.approx(math.nan if math.isinf(theirs) else theirs, abs=tolerance, nan_ok=True)
        elif column.endswith("pvalue"):
            ours, close = math.log(ours), pytest.approx(math.log(theirs), rel=tolerance, abs=tolerance, nan_ok=True)
        else:
            close = pytest.approx(theirs, rel=tolerance, nan_ok=True)
        assert ours == close, (row["Protein"], row["Label"], column)


@pytest.mark.parametrize("case", cases_with("proteins"))
def test_abundances(case, tmp_path):
    analyse(TOOL, tmp_path, *arguments_of(case), "-out_abundances", tmp_path / "levels.csv")
    ours = {
        (row["Protein"], sample_key(sample)): float(cell)
        for row in read_rows(tmp_path / "levels.csv")
        for sample, cell in list(row.items())[2:]
        if cell
    }
    theirs = {
        (row["Protein"], sample_key(f"{row['Run']}_{row['Channel']}")): float(row["Abundance"])
        for row in stored(case, "proteins")
        if row["Abundance"] not in ("NA", "NaN")
    }
    assert ours.keys() == theirs.keys()
    assert max(abs(ours[key] - theirs[key]) for key in ours if key[0] not in UNCONVERGED.get(case, ())) < 2e-8  # 10 digits are written


@pytest.mark.parametrize("case", cases_with("comparisons"))
def test_models_and_tests(case, tmp_path):
    rows, _ = analyse(TOOL, tmp_path, *arguments_of(case), "-out_models", tmp_path / "models.csv")
    models = {row["Protein"]: (row["n"], row["model"]) for row in read_rows(tmp_path / "models.csv") if row["n"] != "0"}
    assert models == {row["Protein"]: (row["n"], row["model"]) for row in stored(case, "models")}

    ours = {(row["Protein"], row["Label"]): row for row in rows}
    left_out = UNCONVERGED.get(case, set()) | LOCAL_MINIMA.get(case, set())
    for expected in stored(case, "comparisons"):
        row = ours.pop((expected["Protein"], expected["Label"]))
        if row["Protein"] in left_out or "degenerateFit" in row["flags"]:
            assert case.startswith("sim-sparse")
            continue
        if row["issue"] == "notEstimable":  # a condition is absent, and R tests another contrast instead
            assert any(text.startswith(row["Label"] + " =") for text in OWN_CONTRASTS[case]) and not row["log2FC"]
            continue
        assert (row["issue"] or "NA") == expected["issue"]
        tolerances = dict(LEAST_SQUARES if row["model"] == "Group" else TIGHT if has(case, "models_tight") else ORDINARY)
        tolerances["adj.pvalue"] = ORDINARY["adj.pvalue"]
        if case.startswith("sim-sparse"):
            del tolerances["adj.pvalue"]
        assert_close(row, expected, tolerances)
    assert not any(row["pvalue"] for row in ours.values())


@pytest.mark.parametrize("case", [case for case in cases_with("comparisons_moderated") if not case.startswith("sim-sparse")])
def test_moderated_tests(case, tmp_path):
    rows, log = analyse(TOOL, tmp_path, *arguments_of(case), "-moderated")
    prior = stored(case, "prior")[0]
    printed = re.findall(r"prior variance (\S+) on (\S+) degrees", log)[0]
    assert [float(text) for text in printed] == pytest.approx([float(prior["variance_prior"]), float(prior["df_prior"])], rel=1e-3)
    ours = {(row["Protein"], row["Label"]): row for row in rows}
    for expected in stored(case, "comparisons_moderated"):
        assert_close(ours[expected["Protein"], expected["Label"]], expected, ORDINARY)


@pytest.mark.parametrize("study", ["tmt-sim-unbalanced/input.csv.gz", "tmt-sim-timecourse/input.csv.gz", "tmt-openms/input.csv"])
def test_consensusxml_gives_the_results_of_its_csv(study, tmp_path):
    shared_tool("table_to_consensus.py", "tmt", DATA / study, tmp_path / "study.consensusXML", tmp_path / "design.tsv")
    control = sorted({row["Condition"] for row in read_rows(DATA / study)} - {"Norm", "Empty"})[0]
    from_csv, _ = analyse(TOOL, tmp_path, "-in", DATA / study, "-control", control)
    arguments = ["-in", tmp_path / "study.consensusXML", "-design", tmp_path / "design.tsv", "-control", control, "-grouping", "listed"]
    assert_same_results(analyse(TOOL, tmp_path, *arguments)[0], from_csv)


@pytest.mark.parametrize("xenograft", ["WHIM2", "WHIM16"])
def test_two_halves_of_one_xenograft_hardly_differ(xenograft, tmp_path):
    samples = read_rows(DATA / "cptac-whim-tmt" / "samples.tsv")
    for position, sample in enumerate([sample for sample in samples if sample["condition"] == xenograft]):
        sample["condition"] = "ab"[position % 2]
    other = "WHIM16" if xenograft == "WHIM2" else "WHIM2"
    arguments = ["-in", DATA / "cptac-whim-tmt" / "peptides.tsv.gz", "-design", write_rows(tmp_path / "design.tsv", samples)]
    rows, _ = analyse(TOOL, tmp_path, *arguments, "-contrasts", "b vs a", f"{other} vs a")
    null = [row for row in rows if row["Label"] == "b vs a" and row["pvalue"]]
    assert len(null) > 5000
    assert len(calls(null)) <= 5
    assert len(calls(rows)) > 2000
