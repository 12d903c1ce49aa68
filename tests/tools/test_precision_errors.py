"""What PrecisionQuant makes of ions that disagree, of proteins that few patients have, and of samples that share a batch."""

import math
import random

import pytest
from harness import DATA, SHARED, analyse, calls, needs_shared, number
from questions import groups, inputs, make_rows
from scatter import two_groups, write_study

TOOL = "PrecisionQuant"


def row_of(name, rows):
    return next(row for row in rows if row["Protein"].split(";")[0] == name)


def shift_ions(rows, design, protein, changes):
    for row, change in zip((row for row in rows if row["proteins"] == protein), changes):
        row.update({each["sample"]: float(row[each["sample"]]) * 2**change for each in design if each["condition"] == "drug"})


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_ions_that_disagree_make_no_call_within_plexes_or_across(tmp_path, across, seed):
    design = []
    for plex in range(4):
        names = ["Norm", *([("ctrl", "drug")[plex % 2]] * 4 if across else ["ctrl", "drug"] * 2)]
        design += [{"sample": f"p{plex}c{c}", "condition": name, "plex": f"p{plex}", "channel": c + 1} for c, name in enumerate(names)]
    rows = make_rows(design, lambda row: 0, peptides=4, seed=seed)
    shift_ions(rows, design, "P001", [3, 3, 0, -1])
    shift_ions(rows, design, "P002", [2, 2, 2, 2])
    results, _ = analyse(TOOL, tmp_path, *inputs(tmp_path, rows, design))
    assert [row["Protein"] for row in calls(results)] == ["P002"]
    assert number(row_of("P001", results)["SE.ions"]) > 4 * number(row_of("P002", results)["SE.ions"])


def test_compressed_ratios_are_no_disagreement(tmp_path):
    design = groups(4)
    rows = make_rows(design, lambda row: 0, peptides=2, proteins=400)
    shift_ions(rows, design, "P001", [2.4, 1.6])
    shift_ions(rows, design, "P002", [4, 0])
    results, _ = analyse(TOOL, tmp_path, *inputs(tmp_path, rows, design))
    assert number(row_of("P001", results)["SE.ions"]) < 0.1 and [row["Protein"] for row in calls(results)] == ["P001"]


def cohort(folder, seen, columns=lambda s: {}):
    """40 against 40, in which a third of the proteins come and go. `seen(s)` says where P001 is detected, always with the same amount."""
    design = [{**row, **columns(s)} for s, row in enumerate(groups(40))]
    rows = make_rows(design, lambda row: 0, proteins=450)
    generator = random.Random(1)
    for p, row in enumerate(rows):
        share = generator.uniform(0.2, 0.9) if p % 3 == 0 else 1
        row.update({each["sample"]: "" for s, each in enumerate(design) if not (seen(s) if p == 1 else generator.random() < share)})
    return inputs(folder, rows, design)


def test_a_protein_that_more_patients_have_is_called_by_its_counts(tmp_path):
    rows, _ = analyse(TOOL, tmp_path, *cohort(tmp_path, lambda s: s < 6 or 40 <= s < 72))
    row = row_of("P001", rows)
    assert calls(rows) == [row] and "detectionDiffers" in row["flags"]
    assert number(row["log2FC"]) == pytest.approx(math.log2(32.5 / 6.5)) and number(row["CI.low"]) > 0
    fisher = 2 * sum(math.comb(40, k) * math.comb(40, 38 - k) for k in range(32, 39)) / math.comb(80, 38)
    assert fisher / 2 < number(row["pvalue"]) < 30 * fisher  # doubled, and with the usual protein's odds granted


def test_counts_that_a_block_explains_make_no_call(tmp_path):
    def male(s):
        return s < 6 or 40 <= s < 72

    rows, _ = analyse(TOOL, tmp_path, *cohort(tmp_path, male, lambda s: {"sex": "fm"[male(s)]}), "-blocks", "sex")
    assert number(row_of("P001", rows)["pvalue"]) > 0.01


def test_samples_of_another_batch_keep_their_weight(tmp_path):
    design = two_groups((6, 6))

    def draw(generator, sd, changed):
        batch = generator.gauss(0, 4 * sd)
        return [generator.gauss(batch * (s == 5 or s > 6), sd) for s in range(12)]

    study = write_study(tmp_path, design, draw, proteins=500)
    assert analyse(TOOL, tmp_path, *study)[0] == analyse(TOOL, tmp_path, *study, "-without", "sample_weights")[0]


@needs_shared
def test_the_case_of_discordant_ions(tmp_path):
    case = SHARED / "cases" / "discordant-ions-across-plexes"
    for name in "across", "within":
        rows, _ = analyse(TOOL, tmp_path, "-in", case / f"{name}.tsv", "-design", case / f"{name}_design.tsv")
        assert not calls(rows) and number(row_of("P0", rows)["SE.ions"]) > 0.3


@needs_shared
def test_presence_counts_among_real_patients(tmp_path):
    study = DATA / "covid-plasma"
    rows, _ = analyse(TOOL, tmp_path, "-in", study / "peptides.tsv.gz", "-design", study / "samples.tsv")
    assert number(row_of("Q08211", rows)["pvalue"]) < 1e-3 and number(row_of("P25788", rows)["pvalue"]) < 0.05
