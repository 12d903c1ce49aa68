"""Error rates of every tool and test: on spike-ins, on splits of real samples with and without planted changes, and in simulations."""

import itertools
import math
import random
import re
import statistics
import subprocess
from collections import defaultdict
from pathlib import Path

from common import BUILD, WORK, Row, analyse, read_rows, require_shared, run_sections, simulate, write_table
from figures import Figures, Measures, figures
from real_studies import PATIENTS, SPIKE_INS, XENOGRAFTS, link_proteins, split_patients, split_xenograft
from scoring import NullTally, Outcome, calls, change_error, common_list, coverage, mean_calls, number, outcomes, partial_auc

METHODS = {
    "ProteinDEqMS": ["deqms", "limma", "limma_trend", "limma_robust", "anova", "student", "welch"],
    "TMTMixedModel": ["", "moderated"],
    "EmpiReQuant": ["calibrated", "published"],
    "PeptideSharedLRT": ["joint", "map_rw", "map", "ml"],
    "PrecisionQuant": [""],
}
TESTS = [f"{name} {method}".strip() for name, methods in METHODS.items() for method in methods]
LABEL_FREE_TOOLS = [name for name in METHODS if name != "TMTMixedModel"]
# Splits by samples a side and share of risen proteins: most where the share of false calls varies most from split to split.
PLANTED_SPLITS = {(10, 0.05): 120, (10, 0.2): 120, (10, 0.4): 200, (50, 0.05): 200, (50, 0.2): 20, (50, 0.4): 20}
CLASSIC_SPLITS = 10
WITHOUT_BLOCKS = ("student", "welch", "calibrated", "published")
SCENARIOS: dict[str, dict[str, object]] = {
    "4 v 4": {},
    "6 v 6, 3 batches": {"replicates": 6, "batches": 3},
    "30 % missing": {"missing_share": 0.3},
    "half shared": {"shared": 0.5},
    "3 plexes": {"plexes": 3, "replicates": 2},
}


def run_tests(source: Path, design: list[Row], batches: bool = False) -> dict[str, list[Row]]:
    """The rows of each test that can take the study. EmpiReQuant gets the first plex only."""
    plex = next((column for column in ("plex", "mixture") if column in design[0]), "")
    results = {}
    for test in TESTS:
        name, _, method = test.partition(" ")
        if (name == "TMTMixedModel" and not plex) or (
            source.name.startswith("proteins") and name not in ("ProteinDEqMS", "PrecisionQuant")
        ):
            continue
        rows = [row for row in design if name != "EmpiReQuant" or row.get(plex) == design[0].get(plex)]
        options = ([f"-{method}"] if name == "TMTMixedModel" else ["-method", method]) * bool(method)
        options += ["-blocks", "batch"] * (batches and method not in WITHOUT_BLOCKS)
        results[test] = analyse(name, "-in", source, "-design", write_table("design.tsv", rows), *options)
    return results


def score_tests(source: Path, design: list[Row], ratio: float | None = None) -> dict[str, list[Outcome]]:
    results = run_tests(source, design, len({row.get("batch") for row in design}) > 1)
    listed = common_list(results[TESTS[0]], read_rows(source.parent / "truth.tsv"), ratio)
    return {test: outcomes(rows, listed) for test, rows in results.items()}


def spike_ins() -> Figures:
    require_shared()
    for study in SPIKE_INS:
        for test, results in score_tests(study.source(), study.design(), study.ratio).items():
            for fdr in 5, 1:
                true, false = calls(results, fdr / 100)
                yield from figures(study.title, test, {f"true calls at {fdr} %": true, f"false calls at {fdr} %": false})
            yield from figures(study.title, test, {"partial AUC": partial_auc(results), "error of log2FC": change_error(results)})


def null_splits() -> Figures:
    require_shared()
    generator = random.Random(2026)
    kinds = {
        "patients, 4 v 4": (PATIENTS, [split_patients(4, generator) for _ in range(50)]),
        "patients, 10 v 10": (PATIENTS, [split_patients(10, generator) for _ in range(30)]),
        "TMT channels, 6 v 9": (XENOGRAFTS, [split_xenograft(generator) for _ in range(20)]),
    }
    for title, (source, designs) in kinds.items():
        tallies: dict[str, NullTally] = defaultdict(NullTally)
        for design in designs:
            for test, rows in run_tests(source, design).items():
                tallies[test].add(rows)
        for test, tally in tallies.items():
            yield from figures(title, test, tally.measures())


def plant_rises(peptides: list[Row], design: list[Row], share: float, generator: random.Random) -> tuple[list[Row], list[Row]]:
    """The design's columns, with a share of the proteins doubled in condition B; and the truth.

    Proteins that share a peptide rise together, so that every peptide and every group of proteins has one true change.
    """
    families = link_proteins([row["proteins"].split(";") for row in peptides])
    raised = {name for family in generator.sample(families, round(share * len(families))) for name in family}
    planted = []
    for row in peptides:
        factors = {"A": 1, "B": 2 if row["proteins"].split(";")[0] in raised else 1}
        values = {each["sample"]: number(row[each["sample"]]) * factors[each["condition"]] for each in design}
        cells = {sample: "" if math.isnan(value) else repr(value) for sample, value in values.items()}
        planted.append({"peptide": row["peptide"], "proteins": row["proteins"], **cells})
    return planted, [{"protein": name, "log2_ratio": str(int(name in raised))} for family in families for name in family]


def planted_rises() -> Figures:
    require_shared()
    generator = random.Random(2027)
    peptides = read_rows(PATIENTS)
    for (size, share), splits in PLANTED_SPLITS.items():
        counts: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for i in range(splits):
            design = split_patients(size, generator)
            planted, truth = plant_rises(peptides, design, share, generator)
            inputs = ["-in", write_table("planted.tsv", planted), "-design", write_table("design.tsv", design)]
            options = ["", " -normalization classic"] if i < CLASSIC_SPLITS else [""]
            for name, option in itertools.product(LABEL_FREE_TOOLS, options):
                rows = analyse(name + option, *inputs)
                counts[name + option].append(calls(outcomes(rows, common_list(rows, truth)), 0.05))
        for variant, own in counts.items():
            yield from figures(f"{size} v {size}, {100 * share:.0f} % doubled", variant, {"splits": len(own), **mean_calls(own)})


def simulations() -> Figures:
    for title, options in SCENARIOS.items():
        seeds: dict[str, list[list[Outcome]]] = defaultdict(list)
        for seed in range(101, 111):
            simulate(seed=seed, proteins=2000, biological_sd=0.3, **options)
            for test, results in score_tests(WORK / "study" / "peptides.tsv", read_rows(WORK / "study" / "design.tsv")).items():
                seeds[test].append(results)
        for test, runs in seeds.items():
            pooled = [each for results in runs for each in results]
            measures: Measures = {
                **mean_calls([calls(results, 0.05) for results in runs]),
                "power %": 100 * statistics.mean(each.adjusted < 0.05 for each in pooled if each.truth != 0),
                "coverage of unchanged %": coverage(pooled, False),
                "coverage of changed %": coverage(pooled, True),
            }
            yield from figures(title, test, measures)


def random_studies() -> Figures:
    """The tallies that the test RandomStudies prints, from more studies than it draws by default."""
    settings = ["DIFFQUANT_STUDIES=600", "OMP_NUM_THREADS=1"]  # on studies this small, threads only wait for each other
    command = ["env", *settings, str(BUILD / "tests" / "unit_run"), "--gtest_filter=Tools/RandomStudies.*"]
    printed = subprocess.run(command, stdout=subprocess.PIPE, text=True).stdout  # the figures are wanted also if a tool misses a limit
    measures = ["refused", "excused", "judged", "null p < 0.01 %", "estimated over planted change"]
    tally = r"(\w+): (\d+) refused, (\d+) with a warning, (\d+) without; there (\S+) % .* changes are (\S+) of the truth"
    for name, *values in re.findall(tally, printed):
        yield from figures("600 random studies", name, dict(zip(measures, map(float, values))))


if __name__ == "__main__":
    run_sections([spike_ins, null_splits, planted_rises, simulations, random_studies])
