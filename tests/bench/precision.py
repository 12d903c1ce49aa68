"""PrecisionQuant beside the other tools, and with each of its ingredients left out."""

import itertools
import math
import random
import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path

from common import DATA, WORK, Row, analyse, call, read_rows, require_shared, run_sections, simulate, tool, write_table
from figures import Figures, Measures, figures, percent
from real_studies import PATIENTS, SPIKE_INS, XENOGRAFTS, link_proteins, split_patients, split_xenograft
from scoring import NullTally, Outcome, calls, common_list, mean_calls, number, outcomes, partial_auc

OURS, DEQMS = "PrecisionQuant", "ProteinDEqMS"
INGREDIENTS = ["gaps", "ion_weights", "robustness", "level_weights", "ion_bias", "sample_weights"]
VARIANTS = [DEQMS, OURS, *(f"{OURS} -without {name}" for name in INGREDIENTS)]
Logs = dict[str, list[float]]  # by sample, the log2 value of each peptide
Alteration = Callable[[Logs, list[str], random.Random], None]


def ranking() -> Figures:
    require_shared()
    for study in (each for each in SPIKE_INS if each.study != "dangelo-tmt-ecoli"):  # in which nothing changes
        inputs: list[object] = ["-in", study.source(), "-design", write_table("design.tsv", study.design())]
        blocks = ["-blocks", "batch"] * ("batch" in study.design()[0])
        base = analyse(DEQMS, *inputs, *blocks)
        listed = common_list(base, read_rows(DATA / study.study / "truth.tsv"), study.ratio)
        testable = [not math.isnan(each.p) for each in outcomes(base, listed)]
        for variant in "EmpiReQuant", "PeptideSharedLRT", *VARIANTS:
            if study.source().name.startswith("proteins") and variant.split()[-1] not in (DEQMS, OURS, "gaps", "sample_weights"):
                continue
            scored = outcomes(analyse(variant, *inputs, *blocks * (variant != "EmpiReQuant")), listed)
            true, false = calls(scored, 0.05)
            measures = {
                "partial AUC where ProteinDEqMS tests": partial_auc(list(itertools.compress(scored, testable))),
                "partial AUC": partial_auc(scored),
                "true calls at 5 %": true,
                "false calls at 5 %": false,
            }
            yield from figures(study.title, variant, measures)


@cache
def patients() -> tuple[list[Row], Logs]:
    rows = read_rows(PATIENTS)
    names = [{"peptide": row["peptide"], "proteins": row["proteins"]} for row in rows]
    return names, {sample: [math.log2(number(row[sample])) for row in rows] for sample in list(rows[0])[2:]}


def quantile(logs: Logs, samples: list[str], share: float) -> float:
    values = sorted(value for sample in samples for value in logs[sample] if not math.isnan(value))
    return values[int(share * len(values))]


def cut(logs: Logs, samples: list[str], generator: random.Random) -> None:
    """Loses the lowest 20 to 40 % of the values."""
    limit = quantile(logs, samples, generator.uniform(0.2, 0.4))
    logs.update({sample: [value if value > limit else math.nan for value in logs[sample]] for sample in samples})


def load_lower(logs: Logs, samples: list[str], generator: random.Random) -> None:
    """A third of the signal, and a limit that varies from value to value around the 30th percentile."""
    limit = quantile(logs, samples, 0.3)
    for sample in samples:
        logs[sample] = [value - math.log2(3) if value > generator.gauss(limit, 1) else math.nan for value in logs[sample]]


def altered_inputs(design: list[Row], alter: Alteration, generator: random.Random) -> list[object]:
    """The patients of the design, with those of condition B altered."""
    names, all_logs = patients()
    logs = {row["sample"]: all_logs[row["sample"]] for row in design}
    alter(logs, [row["sample"] for row in design if row["condition"] == "B"], generator)
    columns = [["" if math.isnan(value) else f"{2**value:.6g}" for value in own] for own in logs.values()]
    rows = [{**row, **dict(zip(logs, cells))} for row, cells in zip(names, zip(*columns)) if any(cells)]
    return ["-in", write_table("altered.tsv", rows), "-design", write_table("design.tsv", design)]


def uneven(size: int, alter: Alteration, generator: random.Random) -> list[object]:
    return altered_inputs(split_patients(size, generator), alter, generator)


def even(size: int, generator: random.Random) -> list[object]:
    return uneven(size, lambda *_: None, generator)


def xenograft(generator: random.Random) -> list[object]:
    return ["-in", XENOGRAFTS, "-design", write_table("design.tsv", split_xenograft(generator))]


def as_proteins(make: Callable[[random.Random], list[object]], generator: random.Random) -> list[object]:
    """The study as a table of MaxLFQ levels."""
    inputs = make(generator)
    call(tool(DEQMS), *inputs, "-normalization", "none", "-out_abundances", "levels.csv")
    return ["-in", WORK / "levels.csv", *inputs[2:], "-intensities", "log2"]


def paired(generator: random.Random) -> list[object]:
    design = [{**row, "subject": f"pair{i % 5}"} for i, row in enumerate(split_patients(5, generator))]
    return [*altered_inputs(design, lambda *_: None, generator), "-blocks", "subject"]


def three_groups(generator: random.Random) -> list[object]:
    design = [{**row, "condition": "ABC"[i % 3]} for i, row in enumerate(split_patients(6, generator))]
    return [*altered_inputs(design, lambda *_: None, generator), "-overall"]


def tally_splits(make: Callable[[random.Random], list[object]], splits: int, variants: Sequence[str]) -> list[NullTally]:
    generator = random.Random(2029)
    tallies = [NullTally() for _ in variants]
    for _ in range(splits):
        inputs = make(generator)
        for tally, variant in zip(tallies, variants):
            tally.add(analyse(variant, *inputs))
    return tallies


def null_splits() -> Figures:
    require_shared()
    sizes = {3: 60, 4: 60, 10: 40, 40: 24}
    kinds: dict[str, tuple[Callable[[random.Random], list[object]], int]] = {
        **{f"patients, {size} v {size}": (partial(even, size), splits) for size, splits in sizes.items()},
        "TMT channels, 6 v 9": (xenograft, 16),
        **{f"lowest cut, {size} v {size}": (partial(uneven, size, cut), splits // 3) for size, splits in sizes.items()},
        **{f"loaded lower, {size} v {size}": (partial(uneven, size, load_lower), splits // 3) for size, splits in sizes.items()},
        "5 pairs": (paired, 150),
        "3 groups of 4, -overall": (three_groups, 30),
        "protein table, 4 v 4": (partial(as_proteins, partial(even, 4)), 30),
        "protein table, lowest cut, 10 v 10": (partial(as_proteins, partial(uneven, 10, cut)), 12),
    }
    for title, (make, splits) in kinds.items():
        for name, tally in zip([DEQMS, OURS], tally_splits(make, splits, [DEQMS, OURS])):
            yield from figures(title, name, tally.measures())


def plant(size: int, generator: random.Random) -> tuple[list[object], list[Row]]:
    """A tenth of the proteins falls two- or eightfold in B. Then every sample loses the values under a hard limit of the peptide's own."""
    names, _ = patients()
    families = link_proteins([row["proteins"].split(";") for row in names])
    effects = [generator.choice([-1, -3]) * (generator.random() < 0.1) for _ in families]
    truth = {name: effect for family, effect in zip(families, effects) for name in family}

    def alter(logs: Logs, samples: list[str], _: random.Random) -> None:
        centre = quantile(logs, list(logs), 0.1)
        limits = [generator.uniform(centre - 2, centre + 2) for _ in names]
        for sample, own in logs.items():
            moved = (value + truth[row["proteins"].split(";")[0]] * (sample in samples) for value, row in zip(own, names))
            logs[sample] = [value if value > limit else math.nan for value, limit in zip(moved, limits)]

    inputs = altered_inputs(split_patients(size, generator), alter, generator)
    return inputs, [{"protein": name, "log2_ratio": str(effect)} for name, effect in truth.items()]


def ingredients() -> Figures:
    require_shared()
    for size, splits in (4, 16), (10, 12):
        generator = random.Random(2030)
        scored: dict[str, list[list[Outcome]]] = defaultdict(list)
        for _ in range(splits):
            inputs, truth = plant(size, generator)
            for variant in VARIANTS:
                rows = analyse(variant, *inputs)
                scored[variant].append(outcomes(rows, common_list(rows, truth)))
        for variant, runs in scored.items():
            measures: Measures = {"splits": splits, **mean_calls([calls(each, 0.05) for each in runs])}
            yield from figures(f"planted, {size} v {size}", variant, {**measures, "partial AUC": statistics.mean(map(partial_auc, runs))})
    for variant, tally in zip(VARIANTS, tally_splits(partial(uneven, 10, cut), 13, VARIANTS)):
        yield from figures("lowest cut, 10 v 10", variant, tally.measures())


def limit_values(source: Path, share: float, generator: random.Random) -> None:
    """Takes from a simulated table the values under a limit that varies by half a log2 unit around this quantile."""
    rows = read_rows(source)
    samples = list(rows[0])[2:]
    limit = quantile({sample: [math.log2(number(row[sample])) for row in rows] for sample in samples}, samples, share)
    for row in rows:
        row.update({sample: "" for sample in samples if math.log2(number(row[sample])) < generator.gauss(limit, 0.5)})
    write_table(str(source.relative_to(WORK)), rows)


def intervals() -> Figures:
    scenarios: dict[str, tuple[dict[str, object], float]] = {
        "4 v 4": ({}, 0),
        "4 v 4, 30 % missing": ({"missing_share": 0.3}, 0),
        "3 v 3, lowest 30 % lost": ({"replicates": 3}, 0.3),
        "10 v 10, lowest 30 % lost": ({"replicates": 10}, 0.3),
        "6 v 6, 3 batches": ({"replicates": 6, "batches": 3}, 0),
        "3 plexes": ({"plexes": 3, "replicates": 2}, 0),
    }
    for title, (options, lost) in scenarios.items():
        held: dict[tuple[str, bool, bool], list[bool]] = defaultdict(list)
        for seed in range(201, 206):
            inputs = simulate(seed=seed, proteins=2000, biological_sd=0.3, changed=0.2, **options)
            if lost:
                limit_values(WORK / "study" / "peptides.tsv", lost, random.Random(seed))
            truth = {row["protein"]: float(row["log2_ratio"]) for row in read_rows(WORK / "study" / "truth.tsv")}
            for name in DEQMS, OURS:
                rows = analyse(name, *inputs, *["-blocks", "batch"] * ("batches" in options))
                seen = [int(row["n.numerator"]) + int(row["n.denominator"]) for row in rows]
                for row, whole in zip(rows, map(max(seen).__eq__, seen)):
                    if row["CI.low"] and "absentIn" not in row["flags"]:
                        change = truth[row["Protein"]]
                        held[name, whole, change != 0].append(float(row["CI.low"]) <= change <= float(row["CI.high"]))
        for (name, whole, changed), own in sorted(held.items()):
            study = f"{title}; a level in {'every sample' if whole else 'some'}"
            yield from figures(study, name, {f"coverage of {'changed' if changed else 'unchanged'} %": percent(own)})


if __name__ == "__main__":
    run_sections([ranking, null_splits, ingredients, intervals])
