"""Blocks, covariates and factorial designs, which MSstatsTMT does not have, against R's lmerTest."""

import math
import random
import subprocess
from pathlib import Path

import pytest
from harness import analyse, needs_r, read_rows, write_rows

pytestmark = needs_r("lmerTest")

PROTEINS = 12
CONTRASTS = ["drug = KO.drug - KO.vehicle", "interaction = (KO.drug - KO.vehicle) - (WT.drug - WT.vehicle)"]


def write_study(folder, runs, paired):
    """A 2 x 2 design in four 10-plexes. Each protein has one spectrum per run, so its gaps stay gaps."""
    generator = random.Random(1)
    design = []
    for mixture in range(4):
        for channel in range(10):
            subject = f"m{mixture}s{channel // 2 if paired else channel}"
            traits = random.Random(subject)
            sample = {
                "plex": f"m{mixture}",
                "channel": channel + 1,
                "subject": subject,
                "genotype": ["WT", "KO"][(channel // 2 + mixture) % 2],
            }
            sample.update(treatment=["vehicle", "drug"][channel % 2], sex=traits.choice("fm"), age=traits.randint(20, 80))
            sample.update(day=generator.choice(["mon", "tue", "wed"]))
            design += [{"sample": f"m{mixture}r{run}c{channel}", "run": f"m{mixture}r{run}", **sample} for run in range(runs)]
    spectra = []
    for protein in range(PROTEINS):
        effects = {
            row[factor]: generator.gauss(0, 0.4) for row in design for factor in ("plex", "run", "subject", "sex", "day", "genotype")
        }
        spectrum = {"peptide": f"peptide{protein}", "proteins": f"P{protein}"}
        for row in design:
            level = 15 + 0.01 * row["age"] + sum(effects.get(cell, 0) for cell in row.values()) + generator.gauss(0, 0.2)
            spectrum[row["sample"]] = 2 ** level if generator.random() > 0.15 else ""
        spectra.append(spectrum)
    write_rows(folder / "design.tsv", design)
    write_rows(folder / "peptides.tsv", spectra)


@pytest.mark.parametrize(
    "runs, paired, options, terms",
    [
        (1, False, "", "(1|run)"),
        (1, False, "-blocks sex day -covariates age", "sex + day + age + (1|run)"),
        (1, True, "-blocks plex day", "plex + day + (1|subject)"),
        (2, False, "-blocks sex -covariates age", "sex + age + (1|plex) + (1|run) + (1|subject)"),
        (2, True, "-blocks plex day -covariates age", "plex + day + age + (1|run) + (1|subject)"),
    ],
)
def test_agrees_with_lmertest(runs, paired, options, terms, tmp_path):
    write_study(tmp_path, runs, paired)
    files = ["-in", tmp_path / "peptides.tsv", "-design", tmp_path / "design.tsv", "-normalization", "none"]
    rows, _ = analyse("TMTMixedModel", tmp_path, *files, "-condition", "genotype", "treatment", "-contrasts", *CONTRASTS, *options.split())
    subprocess.run(["Rscript", Path(__file__).with_name("lmertest.R"), terms], cwd=tmp_path, check=True)
    expected = {(row["Protein"], row["Label"]): row for row in read_rows(tmp_path / "lmertest.csv")}
    assert len(rows) == len(expected) == PROTEINS * len(CONTRASTS)
    for row in rows:
        theirs = expected[row["Protein"], row["Label"]]
        assert float(row["log2FC"]) == pytest.approx(float(theirs["log2FC"]), abs=1e-6)
        assert float(row["SE"]) == pytest.approx(float(theirs["SE"]), rel=1e-5)
        assert float(row["DF"]) == pytest.approx(float(theirs["DF"]), rel=1e-4)
        assert math.log(float(row["pvalue"])) == pytest.approx(math.log(float(theirs["pvalue"])), rel=1e-5, abs=1e-5)
