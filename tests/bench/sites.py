"""Error rates of sites and peptides that are adjusted for their proteins: in simulations, and on patients with peptides as sites."""

import math
import random
import statistics
from collections import defaultdict
from pathlib import Path

from common import Row, analyse, read_rows, require_shared, run_sections, write_table
from figures import Figures, Measures, figures, mean_with_se, percent
from real_studies import PATIENTS, covid_patients
from scoring import number

STUDIES = 12
SPLITS = 50
PROTEINS = 600
LABEL_FREE_TOOLS = ["ProteinDEqMS", "EmpiReQuant", "PrecisionQuant"]


class Tally:
    """Of the adjusted rows of several analyses. Those that rest on absence are left out: their intervals have one side."""

    def __init__(self) -> None:
        self.shares: list[float] = []  # of small p in each analysis, whose rows are not independent
        self.covered: list[bool] = []
        self.errors: list[tuple[float, float]] = []  # of site and protein, each in its own standard errors

    def add(self, rows: list[Row], own: dict[str, float], of_protein: dict[str, float]) -> None:
        """The true changes of the sites apart from their proteins, and of the proteins; 0 unless given."""
        small = []
        for row in rows:
            if not row["pvalue"] or "notAdjusted" in row["flags"] or "absentIn" in row["flags"]:
                continue
            truth, protein = own.get(row["Protein"], 0), of_protein.get(row["Accessions"], 0)
            small += [number(row["pvalue"]) < 0.01] * (truth == 0)
            self.covered.append(number(row["CI.low"]) <= truth <= number(row["CI.high"]))
            site_error = (number(row["log2FC.site"]) - truth - protein) / number(row["SE.site"])
            self.errors.append((site_error, (number(row["log2FC.protein"]) - protein) / number(row["SE.protein"])))
        self.shares.append(percent(small))

    def measures(self) -> Measures:
        return {
            "rows": len(self.covered),
            "null p < 0.01 %": mean_with_se(self.shares),
            "coverage %": percent(self.covered),
            "correlation of errors": statistics.correlation([site for site, _ in self.errors], [protein for _, protein in self.errors]),
        }


def adjust(name: str, sites: Path, design: list[Row], proteome: Path, other: list[Row], *options: str) -> list[Row]:
    designs = ["-design", write_table("design.tsv", design), "-design_proteome", write_table("other.tsv", other)]
    return analyse(name, "-in", sites, "-in_proteome", proteome, *designs, *options)


def simulate_pair(samples: list[Row], shared: bool, generator: random.Random) -> tuple[Path, Path, dict[str, float], dict[str, float]]:
    """Two sites and three peptides per protein, with 10 % gaps. A tenth of the proteins change by 1 log2, and a tenth of the sites
    by 1 more, up or down. A protein varies among samples by 0.2 log2; if `shared`, its sites and peptides see the same samples.
    """

    def change() -> float:
        return generator.choice([-1, 1]) * (generator.random() < 0.1)

    def measure(shift: float, biology: list[float], noise: float) -> Row:
        level, spread = generator.gauss(22, 1.5), noise * math.sqrt(8 / generator.gammavariate(4, 2))
        logs = [generator.gauss(level + own + shift * (row["condition"] == "B"), spread) for row, own in zip(samples, biology)]
        return {row["sample"]: "" if generator.random() < 0.1 else f"{2**value:.0f}" for row, value in zip(samples, logs)}

    sites, peptides, own, of_protein = [], [], {}, {}
    for protein in (f"P{i}" for i in range(PROTEINS)):
        of_protein[protein] = change()
        biology = [generator.gauss(0, 0.2) for _ in samples]
        peptides += [{"peptide": f"{protein}p{i}", "proteins": protein, **measure(of_protein[protein], biology, 0.2)} for i in range(3)]
        biology = biology if shared else [generator.gauss(0, 0.2) for _ in samples]
        for site in "S1", "S2":
            own[f"{protein}_{site}"] = change()
            sites.append({"protein": protein, "site": site, **measure(of_protein[protein] + own[f"{protein}_{site}"], biology, 0.3)})
    return write_table("sites.tsv", sites), write_table("proteome.tsv", peptides), own, of_protein


def simulated_sites() -> Figures:
    generator = random.Random(2026)
    samples = [{"sample": f"{name}{i}", "condition": name} for name, size in (("A", 4), ("B", 6)) for i in range(size)]
    plex = [{**row, "plex": "one", "channel": str(i)} for i, row in enumerate(samples, 1)]
    tallies: dict[tuple[str, str], Tally] = defaultdict(Tally)
    for title, shared in ("4 v 6, other samples", False), ("4 v 6, the same samples", True):
        for _ in range(STUDIES):
            sites, proteome, own, of_protein = simulate_pair(samples, shared, generator)
            for name in *LABEL_FREE_TOOLS, "TMTMixedModel":
                design = samples if name in LABEL_FREE_TOOLS else plex
                tallies[title, name].add(adjust(name, sites, design, proteome, design), own, of_protein)
    for (title, name), tally in tallies.items():
        yield from figures(title, name, tally.measures())


def patient_sites() -> Figures:
    """Every third peptide of each protein plays a site, and the others are the proteome."""
    require_shared()
    generator = random.Random(2026)
    patients = [row["sample"] for row in covid_patients()]
    peptides = sorted(read_rows(PATIENTS), key=lambda row: row["proteins"])

    def study(name: str, rows: list[Row], chosen: list[str]) -> tuple[Path, list[Row]]:
        path = write_table(name, [{column: row[column] for column in ("peptide", "proteins", *chosen)} for row in rows])
        return path, [{"sample": sample, "condition": "AB"[i % 2]} for i, sample in enumerate(chosen)]

    others = [row for i, row in enumerate(peptides) if i % 3]
    tallies: dict[tuple[str, str], Tally] = defaultdict(Tally)
    for title, shared in ("other patients", False), ("the same patients", True):
        for size in 4, 10:
            for _ in range(SPLITS):
                drawn = generator.sample(patients, 4 * size)
                first, second = drawn[: 2 * size], drawn[: 2 * size] if shared else drawn[2 * size :]
                pair = (*study("sites.tsv", peptides[::3], first), *study("proteome.tsv", others, second))
                for name in LABEL_FREE_TOOLS:
                    tallies[f"{size} v {size}, {title}", name].add(adjust(name, *pair, "-level", "peptide"), {}, {})
    for (title, name), tally in tallies.items():
        yield from figures(title, name, tally.measures())


if __name__ == "__main__":
    run_sections([simulated_sites, patient_sites])
