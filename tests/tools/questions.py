"""Small studies with a planted truth, for slopes, ratios, thresholds and repeated measures. Every tenth protein is the changed kind."""

import random

from harness import calls, write_rows

CHANGED = {f"P{p:03}" for p in range(0, 1000, 10)}


def visits(subjects=6, missed=0, seed=1):
    """Two groups at three times, with `missed` visits left out."""
    generator = random.Random(seed)
    design = []
    for group in ("healthy", "ill"):
        for number in range(subjects):
            traits = {"subject": f"{group}{number}", "group": group, "age": generator.randint(20, 80), "sex": "fm"[number % 2]}
            for day in (0, 7, 28):
                sample = {"sample": f"{group}{number}_{day}", "condition": f"{group}.{day}", "day": day, "batch": generator.choice("xyz")}
                design.append({**sample, **traits})
    for row in generator.sample(design, missed):
        design.remove(row)
    return design


def groups(size=5, names=("ctrl", "drug")):
    generator = random.Random(size)
    rows = [{"sample": f"{name}_{i}", "condition": name, "batch": "xyz"[i % 3]} for name in names for i in range(size)]
    return [{**row, "age": generator.randint(20, 80)} for row in rows]


def make_rows(design, effect, proteins=150, peptides=0, subject_sd=0.0, gaps=0.0, base=20.0, loading_sd=0.0, seed=1):
    """A table of proteins with counts, or of `peptides` each. `effect(sample)` is what a changed protein gains there, in log2."""
    generator = random.Random(seed)
    loadings = [generator.gauss(0, loading_sd) for _ in design]
    rows = []
    for p in range(proteins):
        name, noise = f"P{p:03}", 0.2 * generator.lognormvariate(0, 0.3)
        own = {subject: generator.gauss(0, subject_sd) for subject in sorted({row.get("subject", "") for row in design})}
        levels = [own[row.get("subject", "")] + effect(row) * (name in CHANGED) + generator.gauss(0, noise) for row in design]
        for i in range(max(1, peptides)):
            row = {"peptide": f"{name}_{i}", "proteins": name} if peptides else {"protein": name, "count": 1 + p % 9}
            start = base + generator.gauss(0, 2) if base else 0
            for sample, level, loading in zip(design, levels, loadings):
                value = 2 ** (start + level + loading + (generator.gauss(0, 0.15) if peptides else 0))
                row[sample["sample"]] = "" if generator.random() < gaps else repr(value)
            rows.append(row)
    return rows


def inputs(folder, rows, design):
    return ["-in", write_rows(folder / "values.tsv", rows), "-design", write_rows(folder / "design.tsv", design)]


def plant(folder, design, effect, **options):
    """Write a study, and return a tool's arguments for it."""
    return inputs(folder, make_rows(design, effect, **options), design)


def in_plexes(design, size):
    return [{**row, "plex": f"plex{i // size}", "channel": 1 + i % size} for i, row in enumerate(design)]


def labelled(rows, label):
    return [row for row in rows if row["Label"] == label]


def score(rows):
    """The true calls and the false."""
    called = [row["Protein"] in CHANGED for row in calls(rows)]
    return sum(called), len(called) - sum(called)


def planted_change(rows):
    changes = [float(row["log2FC"]) for row in rows if row["Protein"] in CHANGED and row["log2FC"]]
    return sum(changes) / len(changes)


def factorial(size=3, times=("t0", "t1", "t2")):
    """Two genotypes at some times, with other individuals at each."""
    names = [f"{genotype}.{time}" for genotype in ("WT", "KO") for time in times]
    rows = [{**row, "genotype": row["condition"][:2], "time": row["condition"][3:]} for row in groups(size, names)]
    return [{key: value for key, value in row.items() if key != "condition"} for row in rows]


def blank(rows, proteins, samples):
    for row in rows:
        if row.get("protein", row.get("proteins")) in proteins:
            row.update(dict.fromkeys(samples, ""))
    return rows


def write_sets(path, sets):
    path.write_text("".join("\t".join([name, "about it", *members]) + "\n" for name, members in sets.items()))
    return path
