"""Error rates of every tool and test: on spike-ins, on splits of real samples with and without planted changes, and in simulations."""

import itertools
import math
import random
import statistics
from collections import defaultdict
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from common import DATA, WORK, Row, call, read_rows, run_sections, simulate, table, tool, without_shared
from plots import dot_plot
from scoring import Outcome, calls, change_error, common_list, coverage, mean_false_share, number, outcomes, partial_auc

Value = TypeVar("Value")
METHODS = {
    "ProteinDEqMS": ["deqms", "limma", "limma_trend", "limma_robust", "anova", "student", "welch"],
    "TMTMixedModel": ["", "moderated"],
    "EmpiReQuant": ["calibrated", "published"],
    "PeptideSharedLRT": ["joint", "map_rw", "map", "ml"],
    "PrecisionQuant": [""],
}
TESTS = [f"{name} {method}".strip() for name, methods in METHODS.items() for method in methods]
DEFAULTS = {f"{name} {methods[0]}".strip() for name, methods in METHODS.items()}
LABEL_FREE_TOOLS = [name for name in METHODS if name != "TMTMixedModel"]
# Splits by samples a side and share of risen proteins: most where the share of false calls varies most from split to split.
PLANTED_SPLITS = {(10, 0.05): 120, (10, 0.2): 120, (10, 0.4): 200, (50, 0.05): 200, (50, 0.2): 20, (50, 0.4): 20}
CLASSIC_SPLITS = 10
WITHOUT_BLOCKS = ("student", "welch", "calibrated", "published")

# Title, study, the two conditions, and the true change if it is not that of truth.tsv.
SPIKE_INS: list[tuple[str, str, list[str], float | None]] = [
    ("oconnell c2/c1", "oconnell-c1c2", ["c1", "c2"], None),
    ("oconnell c3/c2", "oconnell-c2c3", ["c2", "c3"], None),
    ("ionstar b/a", "ionstar-ecoli", ["a", "b"], None),
    ("ionstar e/d", "ionstar-ecoli", ["d", "e"], math.log2(9 / 7.5)),
    ("cptac6 B/A", "cptac6-ups1", ["A", "B"], None),
    ("cptac6 C/B", "cptac6-ups1", ["B", "C"], math.log2(3)),
    ("ups-r25", "ups-r25", ["10fmol", "25fmol"], None),
    ("ups-r25 shared", "ups-r25-shared200", ["10fmol", "25fmol"], None),
    ("pxd000279", "deqms-pxd000279", ["L", "H"], None),
    ("dangelo TMT", "dangelo-tmt-ecoli", ["treatment", "control"], None),
]
SCENARIOS: dict[str, dict[str, object]] = {
    "4 v 4": {},
    "6 v 6, 3 batches": {"replicates": 6, "batches": 3},
    "30 % missing": {"missing_share": 0.3},
    "half shared": {"shared": 0.5},
    "3 plexes": {"plexes": 3, "replicates": 2},
}


def write_table(name: str, rows: list[Row]) -> Path:
    (WORK / name).write_text("".join("\t".join(cells) + "\n" for cells in [list(rows[0]), *(list(row.values()) for row in rows)]))
    return WORK / name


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
        call(tool(name), "-in", source, "-design", write_table("design.tsv", rows), *options, "-out_csv", "out.csv")
        results[test] = read_rows(WORK / "out.csv")
    return results


def score_tests(source: Path, design: list[Row], ratio: float | None = None) -> dict[str, list[Outcome]]:
    results = run_tests(source, design, len({row.get("batch") for row in design}) > 1)
    listed = common_list(results[TESTS[0]], read_rows(source.parent / "truth.tsv"), ratio)
    return {test: outcomes(rows, listed) for test, rows in results.items()}


def by_test(columns: Mapping[str, Mapping[str, Value]], cell: Callable[[Value], str]) -> str:
    """A table with a row per test, the defaults in bold."""
    rows = [
        [
            f"**{test}**" if test in DEFAULTS else test,
            *(cell(each[test]).replace("nan", "-") if test in each else "" for each in columns.values()),
        ]
        for test in TESTS
    ]
    return table(["Test", *columns], rows)


def spike_ins() -> str:
    if reason := without_shared():
        return reason
    scores = {}
    for title, study, conditions, ratio in SPIKE_INS:
        design = [row for condition in conditions for row in read_rows(DATA / study / "samples.tsv") if row["condition"] == condition]
        scores[title] = score_tests(next((DATA / study).glob("p*.tsv.gz")), design, ratio)
    parts = {
        "True/false calls at 5 % FDR": by_test(scores, lambda each: "{}/{}".format(*calls(each, 0.05))),
        "True/false calls at 1 % FDR": by_test(scores, lambda each: "{}/{}".format(*calls(each, 0.01))),
        "Partial AUC, %": by_test(scores, lambda each: f"{partial_auc(each):.1f}"),
        "Median absolute error of log2FC among the changed proteins": by_test(scores, lambda each: f"{change_error(each):.2f}"),
    }
    return "\n".join(f"{title}:\n\n{text}" for title, text in parts.items())


def split_patients(size: int, generator: random.Random) -> list[Row]:
    patients = [row["sample"] for row in read_rows(DATA / "covid-plasma" / "samples.tsv") if row["condition"] == "COVID"]
    return [{"sample": name, "condition": "AB"[i // size]} for i, name in enumerate(generator.sample(patients, 2 * size))]


def split_xenograft(generator: random.Random) -> list[Row]:
    """The five channels of one xenograft in each mixture, as two against three."""
    xenograft = generator.choice(["WHIM2", "WHIM16"])
    channels = [row for row in read_rows(DATA / "cptac-whim-tmt" / "samples.tsv") if row["condition"] == xenograft]
    groups = [group for _ in range(3) for group in generator.sample("AABBB", 5)]
    return [{**row, "condition": group} for row, group in zip(channels, groups)]


def null_splits() -> str:
    if reason := without_shared():
        return reason
    generator = random.Random(2026)
    kinds: dict[str, tuple[str, list[list[Row]]]] = {
        "patients, 4 v 4 (50)": ("covid-plasma", [split_patients(4, generator) for _ in range(50)]),
        "patients, 10 v 10 (30)": ("covid-plasma", [split_patients(10, generator) for _ in range(30)]),
        "TMT channels, 6 v 9 (20)": ("cptac-whim-tmt", [split_xenograft(generator) for _ in range(20)]),
    }
    figures: dict[str, dict[str, list[tuple[int, float]]]] = {title: defaultdict(list) for title in kinds}
    for title, (study, designs) in kinds.items():
        for design in designs:
            for test, rows in run_tests(DATA / study / "peptides.tsv.gz", design).items():
                small = statistics.mean(100 * (float(row["pvalue"]) < 0.01) for row in rows if row["pvalue"])
                figures[title][test].append((sum(number(row["adj.pvalue"]) < 0.05 for row in rows), small))

    def cell(splits: list[tuple[int, float]]) -> str:
        counts, shares = zip(*splits)
        return f"{statistics.mean(counts):.1f}; {sum(count > 0 for count in counts)}; {statistics.mean(shares):.2f} %"

    shares = {
        title: {test: statistics.mean(share for _, share in each[test]) for test in TESTS if test in each}
        for title, each in reversed(figures.items())
    }
    dot_plot("null-splits", shares, "p-values below 0.01 when nothing differs, %", mark=1)
    return by_test(figures, cell)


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


def link_proteins(parents: list[list[str]]) -> list[list[str]]:
    """The sets of proteins that peptides connect."""
    family_of: dict[str, set[str]] = {}
    for names in parents:
        family = set(names).union(*(family_of.get(name, ()) for name in names))
        family_of.update(dict.fromkeys(family, family))
    return sorted(sorted(family) for name, family in family_of.items() if name == min(family))


def planted_rises() -> str:
    if reason := without_shared():
        return reason
    generator = random.Random(2027)
    peptides = read_rows(DATA / "covid-plasma" / "peptides.tsv.gz")
    runs = list(itertools.product(LABEL_FREE_TOOLS, ["auto", "classic"]))
    figures: dict[str, dict[tuple[str, str], list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
    splits = [(size, share, i) for (size, share), count in PLANTED_SPLITS.items() for i in range(count)]
    for size, share, i in splits:
        design = split_patients(size, generator)
        planted, truth = plant_rises(peptides, design, share, generator)
        inputs = ["-in", write_table("planted.tsv", planted), "-design", write_table("design.tsv", design)]
        for name, normalization in (run for run in runs if run[1] == "auto" or i < CLASSIC_SPLITS):
            call(tool(name), *inputs, "-normalization", normalization, "-out_csv", "out.csv")
            rows = read_rows(WORK / "out.csv")
            figures[f"{size} v {size}, {100 * share:.0f} %"][name, normalization].append(
                calls(outcomes(rows, common_list(rows, truth)), 0.05)
            )

    def cell(counts: list[tuple[int, int]]) -> str:
        true, false = map(statistics.mean, zip(*counts))
        error = statistics.stdev(mean_false_share([each]) for each in counts) / math.sqrt(len(counts))
        return f"{true:.0f}/{false:.1f}; {mean_false_share(counts):.1f} ± {error:.1f}"

    def title(name: str, normalization: str) -> str:
        return f"**{name}**" if normalization == "auto" else f"{name}, {normalization}"

    return table(["Tool", *figures], [[title(*run), *(cell(each[run]) for each in figures.values())] for run in runs])


def simulations() -> str:
    seeds: dict[str, dict[str, list[list[Outcome]]]] = {title: defaultdict(list) for title in SCENARIOS}
    for title, options in SCENARIOS.items():
        for seed in range(101, 111):
            simulate(seed=seed, proteins=2000, biological_sd=0.3, **options)
            for test, results in score_tests(WORK / "study" / "peptides.tsv", read_rows(WORK / "study" / "design.tsv")).items():
                seeds[title][test].append(results)

    def cell(runs: list[list[Outcome]]) -> str:
        counts = [calls(results, 0.05) for results in runs]
        pooled = [each for results in runs for each in results]
        power = 100 * sum(true for true, _ in counts) / sum(each.truth != 0 for each in pooled)
        return f"{mean_false_share(counts):.1f}; {power:.0f}; {coverage(pooled, False):.0f}/{coverage(pooled, True):.0f}"

    return by_test(seeds, cell)


if __name__ == "__main__":
    run_sections([spike_ins, null_splits, planted_rises, simulations])
