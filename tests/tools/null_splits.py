"""Random splits of one group of patients: comparisons in which nothing differs, with real biological variation."""

import random

from harness import DATA, analyse, read_rows, write_rows


def null_p_values(tool, folder, first, second, splits, *arguments):
    """The p-values of all splits into `first` against `second` COVID patients."""
    study = DATA / "covid-plasma"
    patients = [row["sample"] for row in read_rows(study / "samples.tsv") if row["condition"] == "COVID"]
    generator = random.Random(first * 1000 + second)
    values = []
    for _ in range(splits):
        chosen = generator.sample(patients, first + second)
        design = write_rows(
            folder / "split.tsv", [{"sample": name, "condition": "A" if i < first else "B"} for i, name in enumerate(chosen)]
        )
        rows, _ = analyse(tool, folder, "-in", study / "peptides.tsv.gz", "-design", design, *arguments)
        values += [float(row["pvalue"]) for row in rows if row["pvalue"]]
    return values


def share_below(values, level):
    return sum(value < level for value in values) / len(values)
