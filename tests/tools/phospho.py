"""A simulated phosphoproteome with its proteome, and the tables that other programs would make of it."""

import random
from dataclasses import dataclass

from harness import write_rows


@dataclass
class Site:
    protein: str
    position: int  # from 1
    peptide: str
    offset: int  # of the serine in the peptide, from 0
    values: dict

    @property
    def name(self):
        return f"{self.protein}_S{self.position}"

    def spell(self, modified="S(Phospho)"):
        return self.peptide[: self.offset] + modified + self.peptide[self.offset + 1 :]


class Phospho:
    """Three sites and three other peptides on each protein. In condition B every tenth protein doubles with its sites, and on every
    tenth from the fifth on, the first site alone doubles. The proteome lacks the last five proteins.
    """

    def __init__(self, folder, sizes=(("A", 4), ("B", 4)), proteins=80, gaps=0.0, noise=0.1, plex=False):
        self.folder, generator = folder, random.Random(1)
        self.design = [{"sample": f"{name}_{i}", "condition": name} for name, size in sizes for i in range(1, size + 1)]
        if plex:
            self.design = [{**row, "plex": "one", "channel": i} for i, row in enumerate(self.design, 1)]
        self.samples = [row["sample"] for row in self.design]
        self.sequences, self.sites, self.peptides = {}, [], []

        def measure(change):
            level, spread = generator.gauss(20, 1), noise * generator.lognormvariate(0, 0.4)
            values = {name: 2 ** generator.gauss(level + change * name.startswith("B"), spread) for name in self.samples}
            return {name: "" if generator.random() < gaps else value for name, value in values.items()}

        for number in range(proteins):
            protein, change = f"P{number:05}", number % 10 == 0
            peptides = ["".join(generator.choices("ADEFGHNQVW", k=9)) + "K" for _ in range(6)]
            for i in range(3):
                peptides[i] = peptides[i][: i + 2] + "ST" + peptides[i][i + 4 :]
                self.sites.append(Site(protein, 11 * i + 4, peptides[i], i + 2, measure(change + (number % 10 == 5 and i == 0))))
            self.sequences[protein] = "M" + "".join(peptides)
            if number < proteins - 5:
                self.peptides += [{"peptide": peptide, "proteins": protein, **measure(change)} for peptide in peptides[3:]]

    def write(self, name, rows):
        return write_rows(self.folder / name, rows)

    def fasta(self):
        entries = (f">sp|{name}|X_HUMAN A protein GN=G{name}\n{text[:25]}\n{text[25:]}\n" for name, text in self.sequences.items())
        (self.folder / "proteins.fasta").write_text("".join(entries))
        return ["-in_fasta", self.folder / "proteins.fasta"]

    def inputs(self, writer=None):
        rows = [row for site in self.sites for row in (writer or own_sites)(site, dict.fromkeys(self.samples, 1))]
        return self.inputs_of(rows)

    def inputs_of(self, rows):
        return ["-in", self.write("sites.tsv", rows), "-design", self.write("design.tsv", self.design)]

    def proteome(self):
        return ["-in_proteome", self.write("proteome.tsv", self.peptides)]

    def protein_table(self):
        rows = [{"protein": row["proteins"], **{name: row[name] for name in self.samples}} for row in self.peptides[::3]]
        return ["-in_proteome", self.write("proteins.tsv", rows)]


# Each writer gives the rows of one site, from its localisation probability in each sample.


def headed(header, values):
    return {header.format(sample): value for sample, value in values.items()}


def own_sites(site, _):
    return [{"protein": site.protein, "site": f"S{site.position}", **site.values}]


def own_peptides(site, _):
    return [{"peptide": site.spell(), "proteins": site.protein, **site.values}]


def maxquant_sites(site, sure):
    place = {"Proteins": f"Q1;{site.protein}", "Positions within proteins": f"1;{site.position}", "Protein": site.protein}
    place |= {"Position": site.position, "Amino acid": "S", "Localization prob": max(sure.values()), "Phospho (STY) Probabilities": ""}
    totals = {"Intensity": 5, "Intensity___1": 5, **headed("Intensity {}", dict.fromkeys(site.values, 5))}
    parts = {**headed("Intensity {}___1", dict.fromkeys(site.values, 0)), **headed("Intensity {}___2", site.values)}
    return [{**place, **headed("Localization prob {}", sure), **totals, **parts}]


def fragpipe_sites(site, sure):
    place = {"Index": site.name, "Protein": f"sp|{site.protein}|X_HUMAN", "Protein ID": site.protein, "Peptide": site.spell("s")}
    probabilities = {"Best Localization Probability": max(sure.values()), **headed("{} Localization Probability", sure)}
    return [{**place, **probabilities, **headed("{} Intensity", site.values)}]


def integrator_single(site, _):
    return [{"Index": site.name, "ProteinID": site.protein, "Peptide": site.spell("s"), "ReferenceIntensity": 1e6, **site.values}]


def integrator_multi(site, sure):
    (row,) = integrator_single(site, sure)
    span = f"{site.protein}_{site.position}_{site.position + 1}"
    return [{**row, "Index": f"{span}_{end}"} for end in ("1_0", f"1_1_S{site.position}", f"2_1_S{site.position}")]


def diann_matrix(site, _):
    place = {"Protein": site.protein, "Protein.Names": "X", "Gene.Names": "G", "Residue": "S", "Site": site.position, "Sequence": "AS"}
    return [{**place, **site.values}]


def diann_site_report(site, sure):
    rows = []
    for sample, value in site.values.items():
        row = {"Run": sample, "Precursor.Id": site.spell("S(UniMod:21)") + "2", "Protein": site.protein, "Protein.Index.In.Group": 0}
        row |= {"Residue": "S", "Site": site.position, "Modification": "UniMod:21", "Occupied": 1, "Probability": sure[sample]}
        row |= {"Fragment.Sum": value, "Q.Value": 0}
        others = [{"Residue": "T", "Occupied": 0}, {"Protein": "Q1", "Protein.Index.In.Group": 1}, {"Modification": "UniMod:35", "Site": 1}]
        rows += [row, *({**row, **other} for other in others)]
    return rows


def spectronaut_places(site):
    place = {"PG.ProteinGroups": f"{site.protein};Q1", "PTM.ProteinId": site.protein, "PTM.ModificationTitle": "Phospho (STY)"}
    place |= {"PTM.SiteAA": "S", "PTM.SiteLocation": site.position, "PTM.Multiplicity": 1}
    return [place, {**place, "PTM.ProteinId": "Q1"}, {**place, "PTM.ModificationTitle": "Oxidation (M)", "PTM.SiteAA": "M"}]


def spectronaut_sites(site, sure):
    runs = [
        {"R.FileName": name, "PG.Quantity": 9e5, "PTM.Quantity": x, "PTM.SiteProbability": sure[name]} for name, x in site.values.items()
    ]
    return [{**place, **run} for place in spectronaut_places(site) for run in runs]


def spectronaut_site_pivot(site, sure):
    runs = {**headed("[1] {}.PTM.SiteProbability", sure), **headed("[1] {}.PTM.Quantity", site.values)}
    return [{**place, **runs} for place in spectronaut_places(site)]


def maxquant_evidence(site, sure):
    ion = {
        "Modified sequence": f"_{site.spell('S(Phospho (STY))')}_",
        "Charge": 2,
        "Proteins": site.protein,
        "Oxidation (M) Probabilities": "",
    }
    return [
        {**ion, "Phospho (STY) Probabilities": site.spell(f"S({sure[name]})"), "Raw file": name, "Intensity": value}
        for name, value in site.values.items()
    ]


def diann_report(site, sure):
    ion = {"Protein.Group": site.protein, "Modified.Sequence": site.spell("S(UniMod:21)"), "Q.Value": 0, "Precursor.Charge": 2}
    return [
        {**ion, "Site.Occupancy.Probabilities": site.spell(f"S(UniMod:21){{{sure[name]}}}") + "2", "Run": name, "Precursor.Quantity": value}
        for name, value in site.values.items()
    ]


def spectronaut_report(site, sure):
    ion = {"PG.ProteinGroups": site.protein, "EG.ModifiedSequence": f"_{site.spell('S[Phospho (STY)]')}_", "FG.Charge": 2}
    cells = {name: f"_{site.spell(f'S[Phospho (STY): {100 * sure[name]:g}%]')}_" for name in sure}
    return [
        {**ion, "EG.PTMLocalizationProbabilities": cells[name], "R.FileName": name, "FG.Quantity": x} for name, x in site.values.items()
    ]


def discoverer_psms(site, sure):
    mark = f"S{site.offset + 1}(Phospho)"
    ion = {
        "Master Protein Accessions": site.protein,
        "Annotated Sequence": f"[K].{site.spell('s')}.[A]",
        "Modifications": mark,
        "Charge": 2,
    }
    return [
        {**ion, "ptmRS: Best Site Probabilities": f"{mark}: {100 * sure[name]:g}", "Spectrum File": name, "Precursor Abundance": value}
        for name, value in site.values.items()
    ]


PEPTIDE_WRITERS = [own_peptides, maxquant_evidence, diann_report, spectronaut_report, discoverer_psms]
WITHOUT_PROBABILITIES = [own_sites, own_peptides, integrator_single, integrator_multi, diann_matrix]
WITH_PROBABILITIES = [maxquant_sites, fragpipe_sites, diann_site_report, spectronaut_sites, spectronaut_site_pivot, *PEPTIDE_WRITERS[1:]]
