"""-ratios on MaxQuant's own columns gives what a plain table of the same ratios gives."""

import random

import pytest
from harness import analyse, assert_same_results, number, run, write_rows

DEQMS = "ProteinDEqMS"
EXPERIMENTS = ["a", "b 2", "c_3", "counter"]
RATIOS = [f"Ratio {pair}{kind}" for pair in ("M/L", "H/L", "H/M") for kind in ("", " normalized")]
REMARKS = ["variability [%]", "count", "iso-count", "type", "unmod. pep.", "localized", "nmods"]
CHOICES = [
    ("Ratio H/L normalized", []),
    ("Ratio H/L", ["-normalization", "none"]),
    ("Ratio M/L normalized", ["-intensity_column", "Ratio M/L normalized"]),
    ("Ratio H/M", ["-intensity_column", "Ratio H/M"]),
]
NAMES = {
    "proteinGroups": lambda i: {"Majority protein IDs": f"P{i}", "Razor + unique peptides": 50},
    "peptides": lambda i: {"Sequence": f"PEP{'ACD'[i % 3]}{i}K", "Proteins": f"P{i // 3}", "Leading razor protein": f"P{i // 3}"},
    "sites": lambda i: {"Protein": f"P{i}", "Position": 7, "Amino acid": "S", "Localization prob": 1},
}


def maxquant_rows(table):
    draw = random.Random(1)
    rows = [NAMES[table](i) for i in range(150)]
    for row in rows:
        for suffix in ["", *(f" {name}" for name in EXPERIMENTS)]:
            for ratio in RATIOS:
                row[ratio + suffix] = f"{2 ** draw.gauss(0, 0.4):.5f}" if draw.random() < 0.95 else "NaN"
                if table == "sites":
                    row |= {f"{ratio}{suffix}___{m}": f"{2 ** draw.gauss(0, 0.4):.5f}" if m == 1 else "NaN" for m in (1, 2, 3)}
            for ratio in RATIOS[::2]:
                row |= {f"{ratio} {remark}{suffix}": "Median" if remark == "type" else draw.randint(1, 20) for remark in REMARKS}
            row |= {f"Intensity{label}{suffix}": draw.randint(10**6, 10**7) for label in ("", " L", " M", " H")}
    return rows


def write_design(folder):
    return write_rows(folder / "design.tsv", [{"sample": name, "condition": "drug"} for name in EXPERIMENTS])


def plain_row(table, row, ratio):
    if table == "peptides":
        names = {"peptide": row["Sequence"], "proteins": row["Proteins"]}
    else:
        names = {"protein": row["Majority protein IDs"], "count": row[ratio.removesuffix(" normalized") + " count"]}
    return names | {name: row[f"{ratio} {name}"] for name in EXPERIMENTS}


@pytest.mark.parametrize("ratio, options", CHOICES)
@pytest.mark.parametrize("table", ["proteinGroups", "peptides"])
def test_the_chosen_ratio_is_tested(table, ratio, options, tmp_path):
    rows = maxquant_rows(table)
    common = ["-design", write_design(tmp_path), "-ratios"]
    ours, log = analyse(DEQMS, tmp_path, "-in", write_rows(tmp_path / "maxquant.txt", rows), *common, *options)
    assert f"Intensities: '{ratio}'" in log and "in 4 runs" in log
    plain = write_rows(tmp_path / "plain.tsv", [plain_row(table, row, ratio) for row in rows])
    assert_same_results(ours, analyse(DEQMS, tmp_path, "-in", plain, *common, *(options if "none" in options else []))[0])


def test_sites_give_the_ratios_of_their_multiplicities(tmp_path):
    rows = maxquant_rows("sites")
    for row in rows[:30]:
        row |= {f"Ratio H/L {name}___1": 4 + i / 100 for i, name in enumerate(EXPERIMENTS)}
    table = write_rows(tmp_path / "sites.txt", rows)
    results, log = analyse(DEQMS, tmp_path, "-in", table, "-design", write_design(tmp_path), "-ratios", "-normalization", "none")
    assert "MaxQuant sites" in log and "in 4 runs" in log
    assert sum(number(row["log2FC"]) == pytest.approx(2, abs=0.01) for row in results) == 30


def test_counts_are_no_ratios(tmp_path):
    table = write_rows(tmp_path / "in.txt", maxquant_rows("proteinGroups"))
    options = ["-ratios", "-intensity_column", "Ratio H/L count", "-out_csv", tmp_path / "out.csv"]
    assert "no intensity" in run(DEQMS, "-in", table, "-design", write_design(tmp_path), *options, expect=6)


def test_a_design_with_channels_reads_their_intensities(tmp_path):
    table = write_rows(tmp_path / "in.txt", maxquant_rows("peptides"))
    channels = [
        {"run": name, "channel": label, "condition": role} for name in EXPERIMENTS for label, role in (("L", "Norm"), ("H", "drug"))
    ]
    _, log = analyse(DEQMS, tmp_path, "-in", table, "-design", write_rows(tmp_path / "design.tsv", channels), "-ratios")
    assert "Intensities: 'Intensity'" in log


def test_repeated_ratios_are_not_summed(tmp_path):
    rows = [
        {"Modified sequence": f"PEP{i // 2}K", "Charge": 2, "Proteins": f"P{i // 2}", "Raw file": name, "Intensity": 1 + i / 100}
        for i in range(60)
        for name in EXPERIMENTS
    ]
    options = ["-design", write_design(tmp_path), "-ratios", "-out_csv", tmp_path / "out.csv"]
    assert "120 rows of" in run(DEQMS, "-in", write_rows(tmp_path / "evidence.txt", rows), *options, expect=11)
