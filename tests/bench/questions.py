"""Error rates and coverage for repeated measures, slopes, thresholds and ratios.

Each design is laid over samples among which nothing differs: simulated ones, and patients of one group.
"""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from common import WORK, Row, analyse, measure, read_rows, require_shared, run_sections, simulate, tool, write_table
from figures import Estimate, Figures, figures, mean_with_se, percent
from real_studies import PATIENTS, covid_patients, link_proteins
from scoring import Outcome, common_list, coverage, number, outcomes

CHANGED = 0.1  # the share of proteins
THRESHOLD = 1.0
LEVEL_TOOLS = ["ProteinDEqMS", "PrecisionQuant"]
PEPTIDE_TOOLS = ["EmpiReQuant", "PeptideSharedLRT"]


class Pool:
    """Samples among which nothing differs, with their peptides in log2."""

    def __init__(self, peptides: list[Row], samples: list[Row]):
        self.names = [{"peptide": row["peptide"], "proteins": row["proteins"]} for row in peptides]
        self.logs = {each["sample"]: [math.log2(number(row[each["sample"]]) or math.nan) for row in peptides] for each in samples}
        self.families = link_proteins([row["proteins"].split(";") for row in peptides])
        family_of = {name: f for f, family in enumerate(self.families) for name in family}
        self.family = [family_of[row["proteins"].split(";")[0]] for row in peptides]
        self.means = [present_mean(list(values)) for values in zip(*self.logs.values())]

    def draw(self, count: int, generator: random.Random) -> list[str]:
        return generator.sample(list(self.logs), count)

    def peculiarities(self, sample: str) -> list[float]:
        """For each peptide, by how much its protein in this sample differs from the pool, apart from the loading."""
        deviations: list[list[float]] = [[] for _ in self.families]
        for family, value, mean in zip(self.family, self.logs[sample], self.means):
            deviations[family].append(value - mean)
        levels = [present_mean(own) for own in deviations]
        loading = present_mean(levels)
        return [0 if math.isnan(levels[family]) else levels[family] - loading for family in self.family]


@dataclass
class Study:
    """`design` has a row for each of `columns`. A changed protein gets `doses` times its effect in them."""

    design: list[Row]
    columns: list[list[float]]
    doses: list[float]
    options: list[str]
    scales: dict[str, float] = field(default_factory=dict)  # by label, the true change per unit of effect; 1 if not given


def present_mean(values: list[float]) -> float:
    present = [value for value in values if not math.isnan(value)]
    return sum(present) / len(present) if present else math.nan


def repeated(pool: Pool, generator: random.Random, subjects: int, likeness: float) -> Study:
    """Two groups at three times, a tenth of the visits missed. A visit is one sample plus `likeness` times another's peculiarities."""
    people = pool.draw(8 * subjects, generator)
    visits = [(s, t) for s in range(2 * subjects) for t in range(3)]
    visits = sorted(generator.sample(visits, round(0.9 * len(visits))))
    traits = [pool.peculiarities(people[4 * s + 3]) for s in range(2 * subjects)]
    design = [{"sample": f"s{s}t{t}", "condition": f"{'AB'[s % 2]}{t}", "subject": f"s{s}"} for s, t in visits]
    if len({row["condition"] for row in design}) < 6:
        return repeated(pool, generator, subjects, likeness)
    columns = [[value + likeness * trait for value, trait in zip(pool.logs[people[4 * s + t]], traits[s])] for s, t in visits]
    options = ["-contrasts", "between = (B0 + B1 + B2)/3 - (A0 + A1 + A2)/3", "within = (B1 - B0) - (A1 - A0)", "at one time = B1 - A1"]
    return Study(design, columns, [(s % 2) * (t > 0) for s, t in visits], options, {"between": 2 / 3})


def slope(pool: Pool, generator: random.Random) -> Study:
    """Sixteen samples with an age."""
    ages = [generator.randint(20, 80) for _ in range(16)]
    design = [{"sample": f"s{s}", "age": f"{age}Y"} for s, age in enumerate(ages)]
    columns = [pool.logs[name] for name in pool.draw(len(ages), generator)]
    return Study(design, columns, [age / 40 for age in ages], ["-slopes", "age"], {"age": 1 / 40})


def threshold(pool: Pool, generator: random.Random) -> Study:
    """Six against six. The changed proteins are exactly at the threshold, which is the hardest null hypothesis."""
    design = [{"sample": f"s{s}", "condition": "AB"[s // 6]} for s in range(12)]
    columns = [pool.logs[name] for name in pool.draw(12, generator)]
    return Study(design, columns, [THRESHOLD * (s // 6) for s in range(12)], ["-min_log2fc", str(THRESHOLD)])


def ratios(pool: Pool, generator: random.Random) -> Study:
    """Six ratios of two samples, half of them with the labels swapped."""
    people = [pool.logs[name] for name in pool.draw(12, generator)]
    design = [{"sample": f"s{s}", "condition": "drug", "swapped": str(s % 2 == 1)} for s in range(6)]
    columns = [[heavy - light for heavy, light in zip(people[2 * s], people[2 * s + 1])] for s in range(6)]
    return Study(design, columns, [(-1) ** s for s in range(6)], ["-ratios"])


Maker = Callable[[Pool, random.Random], Study]
QUESTIONS: dict[str, tuple[Maker, list[str]]] = {
    "6 subjects a group, alike": (partial(repeated, subjects=6, likeness=1.5), LEVEL_TOOLS),
    "6 subjects a group, not alike": (partial(repeated, subjects=6, likeness=0), LEVEL_TOOLS),
    "3 subjects a group": (partial(repeated, subjects=3, likeness=1), LEVEL_TOOLS),
    "slope": (slope, LEVEL_TOOLS + PEPTIDE_TOOLS[1:]),
    "threshold": (threshold, LEVEL_TOOLS + PEPTIDE_TOOLS),
    "ratios": (ratios, LEVEL_TOOLS),
}


def write_study(pool: Pool, study: Study, effects: list[float]) -> list[object]:
    rows = [dict(names) for names in pool.names]
    for sample, column, dose in zip(study.design, study.columns, study.doses):
        for row, value, family in zip(rows, column, pool.family):
            row[sample["sample"]] = "" if math.isnan(value) else f"{2 ** (value + dose * effects[family]):.7g}"
    return ["-in", write_table("planted.tsv", rows), "-design", write_table("design.tsv", study.design), *study.options]


def score_question(pool: Pool, make: Maker, tools: list[str], count: int) -> dict[tuple[str, str], list[list[Outcome]]]:
    """By tool and contrast, the tested proteins of each draw."""
    generator = random.Random(2028)
    scored: dict[tuple[str, str], list[list[Outcome]]] = defaultdict(list)
    for _ in range(count):
        study = make(pool, generator)
        effects = [generator.choice([-1.0, 1.0, 1.0]) * (generator.random() < CHANGED) for _ in pool.families]
        arguments = write_study(pool, study, effects)
        for name in tools:
            by_label: dict[str, list[Row]] = defaultdict(list)
            for row in analyse(name, *arguments):
                by_label[row["Label"]].append(row)
            for label, rows in by_label.items():
                scale = study.scales.get(label, 1)
                truth = [
                    {"protein": each, "log2_ratio": str(scale * effect)} for own, effect in zip(pool.families, effects) for each in own
                ]
                scored[name, label].append([each for each in outcomes(rows, common_list(rows, truth)) if not math.isnan(each.p)])
    return scored


def mean_of_draws(percentages: Iterable[float]) -> Estimate:
    return mean_with_se([each for each in percentages if not math.isnan(each)])


def error_rates(pool: Pool, count: int) -> Figures:
    for title, (make, tools) in QUESTIONS.items():
        for (name, label), draws in score_question(pool, make, tools, count).items():
            small = [[each.p < 0.01 for each in draw if (each.truth != 0) == (title == "threshold")] for draw in draws]
            measures = {
                "null p < 0.01 %": mean_of_draws(map(percent, small)),
                "coverage of unchanged %": mean_of_draws(coverage(draw, False) for draw in draws),
                "coverage of changed %": mean_of_draws(coverage(draw, True) for draw in draws),
            }
            yield from figures(f"{title}; {label}" if "subjects" in title else title, name, measures)


def simulated() -> Figures:
    simulate(seed=15, proteins=1000, replicates=100, changed=0, biological_sd=0.3)
    return error_rates(Pool(read_rows(WORK / "study" / "peptides.tsv"), read_rows(WORK / "study" / "design.tsv")), 50)


def patients() -> Figures:
    require_shared()
    return error_rates(Pool(read_rows(PATIENTS), covid_patients()), 200)


def random_subjects() -> Figures:
    """The whole process on one thread: 8,000 proteins in 25 subjects of two groups at four times."""
    inputs = simulate(proteins=8000, replicates=50, missing_share=0.3)
    samples = read_rows(WORK / "study" / "design.tsv")
    design = [
        {"sample": row["sample"], "group": "AB"[s // 4 % 2], "time": f"t{s % 4}", "subject": f"m{s // 4}"} for s, row in enumerate(samples)
    ]
    options = ["-design", write_table("design.tsv", design), "-condition", "group", "time", "-control", "A.t0", "-out_csv", "out.csv"]
    for name in LEVEL_TOOLS:
        yield from figures("8,000 proteins, 100 samples", name, measure(tool(name), *inputs[:2], *options).costs())


if __name__ == "__main__":
    run_sections([simulated, patients, random_subjects])
