"""Studies that are not the textbook's: groups that scatter differently, subjects that drift, and factors that no design lists."""

import math
import random
import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial

from common import DATA, WORK, Row, analyse, call, read_rows, require_shared, run_sections, tool, write_table
from figures import Figures, figures, mean_with_se, percent
from precision import Logs, altered_inputs, patients
from real_studies import PATIENTS, covid_patients, link_proteins, split_patients
from scoring import calls, common_list, mean_calls, outcomes

OURS = "PrecisionQuant"
VARIANCES = [OURS, f"{OURS} -variances equal", "ProteinDEqMS -variances auto"]

Draw = tuple[list[object], dict[str, float]]  # a tool's arguments, and each protein's true change
Maker = Callable[[random.Random], Draw]


def score(title: str, make: Maker, draws: int, variants: Sequence[str]) -> Figures:
    generator = random.Random(2031)
    small: dict[str, list[float]] = defaultdict(list)
    counts: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for _ in range(draws):
        inputs, changes = make(generator)
        truth = [{"protein": name, "log2_ratio": str(change)} for name, change in changes.items()]
        for variant in variants:
            rows = analyse(variant, *inputs)
            scored = outcomes(rows, common_list(rows, truth))
            small[variant].append(percent([each.p < 0.01 for each in scored if each.truth == 0 and not math.isnan(each.p)]))
            counts[variant].append(calls(scored, 0.05))
    for variant in variants:
        yield from figures(
            title, variant, {"splits": draws, "null p < 0.01 %": mean_with_se(small[variant]), **mean_calls(counts[variant])}
        )


def as_inputs(logs: dict[str, list[float]], design: list[Row]) -> list[object]:
    """`logs` are by protein, in the order of the design."""
    rows = [{"protein": name, **{row["sample"]: f"{value:.4f}" for row, value in zip(design, own)}} for name, own in logs.items()]
    return ["-in", write_table("proteins.tsv", rows), "-design", write_table("design.tsv", design), "-intensities", "log2"]


@cache
def complete_proteins() -> list[list[float]]:
    """The log2 abundances of the proteins that every patient has."""
    call(tool("ProteinDEqMS"), "-in", PATIENTS, "-design", DATA / "covid-plasma" / "samples.tsv", "-out_abundances", "abundances.csv")
    samples = [row["sample"] for row in covid_patients()]
    return [[float(row[name]) for name in samples] for row in read_rows(WORK / "abundances.csv") if all(row[name] for name in samples)]


def scatter_more(sizes: tuple[int, int], factor: float, spread: float, generator: random.Random) -> Draw:
    """The second group's deviations are multiplied by a factor, whose logarithm varies by `spread`. A tenth of the proteins rise by 2."""
    drawn = generator.sample(range(len(complete_proteins()[0])), sum(sizes))
    design = [{"sample": f"s{i}", "condition": "AB"[i >= sizes[0]]} for i in range(sum(sizes))]
    logs, changes = {}, {}
    for p, values in enumerate(complete_proteins()):
        centre, own, change = statistics.fmean(values), factor * generator.lognormvariate(0, spread), 2.0 * (generator.random() < 0.1)
        logs[f"P{p}"] = [values[s] if i < sizes[0] else centre + own * (values[s] - centre) + change for i, s in enumerate(drawn)]
        changes[f"P{p}"] = change
    return as_inputs(logs, design), changes


def unequal_variances() -> Figures:
    require_shared()
    for title, setting in {
        "30 v 3, alike": ((30, 3), 1, 0),
        "30 v 3, 1.5 times": ((30, 3), 1.5, 0),
        "12 v 4, 2.5 times": ((12, 4), 2.5, 0),
        "30 v 3, 1.5 times, varying by protein": ((30, 3), 1.5, 0.3),
        "6 v 6, alike": ((6, 6), 1, 0),
    }.items():
        yield from score(title, partial(scatter_more, *setting), 150, VARIANCES)


def drift(slope_sd: float, options: list[str], generator: random.Random) -> Draw:
    """Two groups of six at five times. A tenth of the proteins rise by 0.2 a visit in one group."""
    design = [{"sample": f"m{m}t{t}", "subject": f"m{m}", "group": "AB"[m // 6], "time": f"t{t}"} for m in range(12) for t in range(5)]
    logs: dict[str, list[float]] = {}
    for p in range(500):
        centre, sd = generator.gauss(22, 2), 0.2 * generator.lognormvariate(0, 0.3)
        lines = [(generator.gauss(centre, 0.4), generator.gauss(0.2 * (p % 10 == 0 and m >= 6), slope_sd)) for m in range(12)]
        logs[f"P{p}"] = [generator.gauss(start + t * slope, sd) for start, slope in lines for t in range(5)]
    return [*as_inputs(logs, design), *options], {f"P{p}": 0.8 * (p % 10 == 0) for p in range(500)}


def drifting_subjects() -> Figures:
    options = ["-condition", "group", "time", "-subjects", "random", "-contrasts", "response = (B.t4 - B.t0) - (A.t4 - A.t0)"]
    for title, slope_sd in ("no drift", 0.0), ("slopes vary by 0.15 a visit", 0.15):
        yield from score(title, partial(drift, slope_sd, options), 30, VARIANCES)


def raise_a_fifth(size: int, generator: random.Random) -> Draw:
    names, _ = patients()
    families = link_proteins([row["proteins"].split(";") for row in names])
    effects = [math.log2(1.5) * (generator.random() < 0.2) for _ in families]
    changes = {name: effect for family, effect in zip(families, effects) for name in family}

    def alter(logs: Logs, samples: list[str], _: random.Random) -> None:
        shifts = [changes[row["proteins"].split(";")[0]] for row in names]
        logs.update({sample: [value + shift for value, shift in zip(logs[sample], shifts)] for sample in samples})

    return altered_inputs(split_patients(size, generator), alter, generator), changes


def hidden_factors() -> Figures:
    require_shared()
    for size, draws in (10, 60), (20, 40), (50, 10):
        variants = [OURS, f"{OURS} -hidden_factors auto", "ProteinDEqMS", "ProteinDEqMS -hidden_factors auto"]
        yield from score(f"{size} v {size}", partial(raise_a_fifth, size), draws, variants)


if __name__ == "__main__":
    run_sections([unequal_variances, drifting_subjects, hidden_factors])
