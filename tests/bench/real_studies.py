"""The real studies: the spike-in comparisons, and random splits of samples among which nothing differs."""

import math
import random
from dataclasses import dataclass
from pathlib import Path

from common import DATA, Row, read_rows

PATIENTS = DATA / "covid-plasma" / "peptides.tsv.gz"
XENOGRAFTS = DATA / "cptac-whim-tmt" / "peptides.tsv.gz"


@dataclass
class SpikeIn:
    title: str
    study: str
    conditions: list[str]
    ratio: float | None = None  # the true change, if it is not that of truth.tsv

    def source(self) -> Path:
        return next((DATA / self.study).glob("p*.tsv.gz"))

    def design(self) -> list[Row]:
        samples = read_rows(DATA / self.study / "samples.tsv")
        return [row for condition in self.conditions for row in samples if row["condition"] == condition]


SPIKE_INS = [
    SpikeIn("oconnell c2/c1", "oconnell-c1c2", ["c1", "c2"]),
    SpikeIn("oconnell c3/c2", "oconnell-c2c3", ["c2", "c3"]),
    SpikeIn("ionstar b/a", "ionstar-ecoli", ["a", "b"]),
    SpikeIn("ionstar e/d", "ionstar-ecoli", ["d", "e"], math.log2(9 / 7.5)),
    SpikeIn("cptac6 B/A", "cptac6-ups1", ["A", "B"]),
    SpikeIn("cptac6 C/B", "cptac6-ups1", ["B", "C"], math.log2(3)),
    SpikeIn("ups-r25", "ups-r25", ["10fmol", "25fmol"]),
    SpikeIn("ups-r25 shared", "ups-r25-shared200", ["10fmol", "25fmol"]),
    SpikeIn("pxd000279", "deqms-pxd000279", ["L", "H"]),
    SpikeIn("berg f50/f25", "berg-ups", ["f25", "f50"]),
    SpikeIn("berg f100/f50", "berg-ups", ["f50", "f100"]),
    SpikeIn("gotti", "gotti-dia", ["f5", "f25"]),
    SpikeIn("zhang e6/e3", "zhang-low-input", ["e3", "e6"]),
    SpikeIn("zhang e9/e6", "zhang-low-input", ["e6", "e9"], math.log2(1.5)),
    SpikeIn("hye astral", "hye-astral-proteins", ["A", "B"]),
    SpikeIn("hye jumel", "hye-jumel-proteins", ["A", "B"]),
    SpikeIn("froehlich e12/e25", "froehlich-proteins", ["e25", "e12"]),
    SpikeIn("froehlich e6/e12", "froehlich-proteins", ["e12", "e6"], 1),
    SpikeIn("ahrne TMT", "ahrne-tmt", ["c1", "c2"]),
    SpikeIn("zhu TMT e15/e7", "zhu-tmt-proteins", ["e7", "e15"]),
    SpikeIn("zhu TMT e45/e15", "zhu-tmt-proteins", ["e15", "e45"], math.log2(3)),
    SpikeIn("dangelo TMT", "dangelo-tmt-ecoli", ["treatment", "control"]),
]


def covid_patients() -> list[Row]:
    return [row for row in read_rows(DATA / "covid-plasma" / "samples.tsv") if row["condition"] == "COVID"]


def split_patients(size: int, generator: random.Random) -> list[Row]:
    drawn = generator.sample(covid_patients(), 2 * size)
    return [{"sample": row["sample"], "condition": "AB"[i // size]} for i, row in enumerate(drawn)]


def split_xenograft(generator: random.Random) -> list[Row]:
    """The five channels of one xenograft in each mixture, as two against three."""
    xenograft = generator.choice(["WHIM2", "WHIM16"])
    channels = [row for row in read_rows(DATA / "cptac-whim-tmt" / "samples.tsv") if row["condition"] == xenograft]
    groups = [group for _ in range(3) for group in generator.sample("AABBB", 5)]
    return [{**row, "condition": group} for row, group in zip(channels, groups)]


def link_proteins(parents: list[list[str]]) -> list[list[str]]:
    """The sets of proteins that peptides connect."""
    family_of: dict[str, set[str]] = {}
    for names in parents:
        family = set(names).union(*(family_of.get(name, ()) for name in names))
        family_of.update(dict.fromkeys(family, family))
    return sorted(sorted(family) for name, family in family_of.items() if name == min(family))
