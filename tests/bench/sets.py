"""The tests of sets, and the filter "in at least one condition": their error rates on patients, and what sets cost."""

import math
import random
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from pathlib import Path

from common import DATA, HERE, OUT, WORK, Row, analyse, call, measure, read_rows, require_shared, run_sections, simulate, tool, write_table
from figures import Figures, figures, percent
from precision import DEQMS, OURS, Alteration, Logs, cut, even, load_lower, tally_splits, uneven
from real_studies import split_patients
from scoring import NullTally, number

KIDNEY = DATA / "studies" / "kidney-tmt"
LYMPH_NODES = DATA / "froehlich-proteins"
Split = Callable[[random.Random], list[object]]


def write_sets(path: Path, sets: Mapping[str, Iterable[str]]) -> Path:
    path.write_text("".join("\t".join([name, "na", *members]) + "\n" for name, members in sets.items()))
    return path


def sets_of(inputs: list[object], variant: str, sets: Path) -> list[Row]:
    analyse(variant, *inputs, "-in_sets", sets, "-out_sets", "sets.csv")
    return [{**row, "flags": ""} for row in read_rows(WORK / "sets.csv")]


def go_sets(inputs: list[object], most: int = 600) -> Path:
    """Of the terms with 10 to 150 members in this study, a random choice."""
    if not (OUT / "go.gmt").exists():
        call("Rscript", HERE / "go_sets.R", OUT / "go.gmt")
    rows = sets_of([*inputs, "-set_size", 10, 150], DEQMS, OUT / "go.gmt")
    distinct = sorted({row["members"] for row in rows})
    chosen = random.Random(1).sample(distinct, min(most, len(distinct)))
    return write_sets(WORK / "go.gmt", {f"term{i}": members.split(";") for i, members in enumerate(chosen)})


@cache
def lymph_nodes() -> tuple[list[str], Logs]:
    """The human proteins, which the added E. coli leaves alone."""
    human = {row["protein"] for row in read_rows(LYMPH_NODES / "truth.tsv") if row["changed"] == "0"}
    rows = [row for row in read_rows(LYMPH_NODES / "proteins.tsv.gz") if row["protein"] in human]
    return [row["protein"] for row in rows], {sample: [math.log2(number(row[sample])) for row in rows] for sample in list(rows[0])[1:]}


def split_lymph_nodes(size: int, alter: Alteration | None, generator: random.Random) -> list[object]:
    """Patients with one amount of E. coli."""
    names, all_logs = lymph_nodes()
    group = generator.choice(["none_", "e25_", "e12_", "e6_"])
    samples = generator.sample([sample for sample in all_logs if sample.startswith(group)], 2 * size)
    logs = {sample: all_logs[sample] for sample in samples}
    if alter:
        alter(logs, samples[size:], generator)
    columns = [["" if math.isnan(value) else f"{2**value:.6g}" for value in own] for own in logs.values()]
    rows = [{"protein": name, **dict(zip(logs, cells))} for name, cells in zip(names, zip(*columns))]
    design = [{"sample": sample, "condition": "AB"[i // size]} for i, sample in enumerate(samples)]
    return ["-in", write_table("altered.tsv", rows), "-design", write_table("design.tsv", design)]


def with_design(size: int, options: str, describe: Callable[[int], Row], generator: random.Random) -> list[object]:
    """Plasma of patients, each with the cells that describe() gives its place."""
    design = [{"sample": row["sample"], **describe(i)} for i, row in enumerate(split_patients(size, generator))]
    return ["-in", DATA / "covid-plasma" / "peptides.tsv.gz", "-design", write_table("design.tsv", design), *options.split()]


def tally_sets(kinds: Mapping[str, tuple[Split, int]], sets: Path, variants: Iterable[str]) -> Figures:
    for title, (make, splits) in kinds.items():
        generator = random.Random(2031)
        tallies = {variant: NullTally() for variant in variants}
        for _ in range(splits):
            inputs = make(generator)
            for variant, tally in tallies.items():
                tally.add(sets_of(inputs, variant, sets))
        for variant, tally in tallies.items():
            yield from figures(title, variant, tally.measures())


def plasma() -> Figures:
    require_shared()
    kinds: dict[str, tuple[Split, int]] = {
        f"plasma, {size} v {size}": (partial(even, size), splits) for size, splits in [(4, 150), (10, 100), (40, 40)]
    }
    for name, alter in ("lowest cut", cut), ("loaded lower", load_lower):
        kinds |= {
            f"plasma, {name}, {size} v {size}": (partial(uneven, size, alter), splits) for size, splits in [(4, 60), (10, 50), (40, 20)]
        }
    yield from tally_sets(kinds, go_sets(even(20, random.Random(1))), [OURS, DEQMS])


def lymph() -> Figures:
    require_shared()
    depths: dict[str, Alteration | None] = {"": None, "lowest cut, ": cut, "loaded lower, ": load_lower}
    kinds: dict[str, tuple[Split, int]] = {
        f"lymph nodes, {name}{size} v {size}": (partial(split_lymph_nodes, size, alter), 60 if alter else 120)
        for name, alter in depths.items()
        for size in (4, 10)
    }
    yield from tally_sets(kinds, go_sets(split_lymph_nodes(10, None, random.Random(1))), [OURS, DEQMS])


def designs() -> Figures:
    require_shared()
    plans: dict[str, tuple[int, str, Callable[[int], Row]]] = {
        "8 pairs": (8, "-blocks subject", lambda i: {"condition": "AB"[i % 2], "subject": f"pair{i // 2}"}),
        "a slope in 16": (8, "-slopes dose", lambda i: {"dose": str(i % 4)}),
        "4 v 20": (12, "", lambda i: {"condition": "AB"[i >= 4]}),
        "3 groups of 6, -overall": (9, "-overall", lambda i: {"condition": "ABC"[i % 3]}),
        "2 by 3 groups of 4, -interaction": (12, "-condition a b -interaction", lambda i: {"a": "AB"[i % 2], "b": "xyz"[i % 3]}),
        "15 v 15, -hidden_factors auto": (15, "-hidden_factors auto", lambda i: {"condition": "AB"[i % 2]}),
    }
    kinds: dict[str, tuple[Split, int]] = {f"plasma, {title}": (partial(with_design, *design), 80) for title, design in plans.items()}
    yield from tally_sets(kinds, go_sets(even(20, random.Random(1))), [OURS])


def random_sets() -> Figures:
    """Nearly half of the proteins change in this study."""
    require_shared()
    inputs: list[object] = ["-in", KIDNEY / "abundance_gene_MD.tsv.gz", "-design", KIDNEY / "design.tsv", "-blocks", "patient"]
    genes = sorted({row["Gene"] for row in analyse(DEQMS, *inputs)})
    generator = random.Random(2032)
    sets = write_sets(
        WORK / "random.gmt", {f"set{i}": generator.sample(genes, round(5 * 100 ** generator.random())) for i in range(10_000)}
    )
    for variant in OURS, DEQMS:
        rows = sets_of(inputs, variant, sets)
        for title, least, most in ("all sizes", 5, 500), ("5 to 9 members", 5, 9), ("100 to 500 members", 100, 500):
            low = [float(row["pvalue"]) < 0.01 for row in rows if least <= int(row["size"]) <= most]
            yield from figures(f"kidney, random sets, {title}", variant, {"sets": len(low), "null p < 0.01 %": percent(low)})


def filters() -> Figures:
    require_shared()
    options = ["", " -min_share 1 -min_values_in any", " -min_share 0.7 -min_values_in any"]
    variants = [name + option for name in (OURS, DEQMS) for option in options]
    kinds: dict[str, tuple[Split, int]] = {
        "plasma, 3 v 3": (partial(even, 3), 60),
        "plasma, 10 v 10": (partial(even, 10), 30),
        "plasma, lowest cut, 4 v 4": (partial(uneven, 4, cut), 30),
        "lymph nodes, 3 v 3": (partial(split_lymph_nodes, 3, None), 40),
        "lymph nodes, 10 v 10": (partial(split_lymph_nodes, 10, None), 20),
    }
    for title, (make, splits) in kinds.items():
        for variant, tally in zip(variants, tally_splits(make, splits, variants)):
            yield from figures(title, variant, tally.measures())


def cost() -> Figures:
    inputs = simulate(proteins=10_000, peptides=2, replicates=50)
    names = [row["protein"] for row in read_rows(WORK / "study" / "truth.tsv")]
    generator = random.Random(2033)
    sets = write_sets(WORK / "many.gmt", {f"set{i}": generator.sample(names, generator.randint(5, 500)) for i in range(10_000)})
    runs: dict[str, list[object]] = {
        "without sets": [],
        "10,000 sets": ["-in_sets", sets, "-out_sets", "sets.csv"],
        "a workbook": ["-out_xlsx", "out.xlsx"],
    }
    for title, options in runs.items():
        run = measure(tool(OURS), *inputs, "-out_csv", "out.csv", *options, repeats=3)
        yield from figures(f"10,000 proteins in 100 samples, {title}", OURS, run.costs())


if __name__ == "__main__":
    run_sections([plasma, lymph, designs, random_sets, filters, cost])
