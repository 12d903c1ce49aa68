"""Studies whose samples do not all scatter alike, or have more in common than the design says. Every tenth protein is changed."""

import random

from harness import number
from questions import CHANGED, inputs


def write_study(folder, design, draw, proteins=1000, peptides=0, seed=1):
    """`draw(generator, sd, changed)` gives a protein's log2 deviations in the samples."""
    generator = random.Random(seed)
    rows = []
    for p in range(proteins):
        name, sd = f"P{p:03}", 0.2 * generator.lognormvariate(0, 0.3)
        deviations = draw(generator, sd, name in CHANGED)
        for i in range(max(1, peptides)):
            row = {"peptide": f"{name}_{i}", "proteins": name} if peptides else {"protein": name, "count": 1 + p % 9}
            start = generator.gauss(20, 2)
            values = (2 ** (start + each + generator.gauss(0, 0.1 if peptides else 0)) for each in deviations)
            rows.append({**row, **{sample["sample"]: f"{value:.7g}" for sample, value in zip(design, values)}})
    return inputs(folder, rows, design)


def two_groups(sizes):
    return [{"sample": f"{name}{i}", "condition": name} for name, size in zip(("normal", "tumour"), sizes) for i in range(size)]


def noisy_group(folder, sizes, factor, more_columns=lambda i: {}, **options):
    """The tumours scatter `factor` times as widely, and changed proteins rise by 2 in them."""
    design = [{**row, **more_columns(i)} for i, row in enumerate(two_groups(sizes))]

    def draw(generator, sd, changed):
        return [generator.gauss(2 * changed, factor * sd) if row["condition"] == "tumour" else generator.gauss(0, sd) for row in design]

    return write_study(folder, design, draw, **options)


def drifting(folder, step_sd, missed=0, **options):
    """Two groups of six at five times, whose subjects wander by `step_sd` a visit. Changed proteins rise by 0.5 a visit in `high`."""
    design = [
        {"sample": f"m{m}t{t}", "subject": f"m{m}", "group": ("low", "high")[m // 6], "time": f"t{t}", "day": t}
        for m in range(12)
        for t in range(5)
    ]
    kept = sorted(random.Random(1).sample(range(len(design)), len(design) - missed))

    def draw(generator, sd, changed):
        values, path = [], 0
        for row in design:
            path = generator.gauss(0, 0.4) if row["day"] == 0 else path + generator.gauss(0, step_sd)
            values.append(generator.gauss(path + 0.5 * row["day"] * (changed and row["group"] == "high"), sd))
        return [values[i] for i in kept]

    return write_study(folder, [design[i] for i in kept], draw, **options)


def with_factors(folder, size, factors, imbalance=0.0, change=0.3, **options):
    """Factors that outweigh the noise, the first of which lies `imbalance` standard deviations higher in the tumours."""
    design = two_groups((size, size))
    generator = random.Random(2)
    scores = [[generator.gauss(imbalance * (k == 0 and s >= size), 1) for s in range(2 * size)] for k in range(factors)]

    def draw(generator, sd, changed):
        loadings = [generator.gauss(0, 1.5 * sd) for _ in scores]
        shared = [sum(loading * own[s] for loading, own in zip(loadings, scores)) for s in range(2 * size)]
        return [generator.gauss(each + change * (changed and s >= size), sd) for s, each in enumerate(shared)]

    return write_study(folder, design, draw, **options)


def null_percent(rows):
    """Of the unchanged proteins with p < 0.01. Among 900 its standard error is a third of a point."""
    small = [number(row["pvalue"]) < 0.01 for row in rows if row["Protein"] not in CHANGED and row["pvalue"]]
    return 100 * sum(small) / len(small)
