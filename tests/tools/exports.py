"""A simulated study as other programs would export it, with their own protein groups beside all parents."""

from harness import write_rows

CHANNELS = ["126", "127N", "127C", "128N", "128C", "129N", "129C", "130N"]


class Peptide:
    def __init__(self, row, samples):
        self.sequence, self.parents = row["peptide"], row["proteins"]
        self.group = self.parents.split(";")[-1]  # not the first, so that no position can be trusted
        self.gene = "G" + self.group
        self.genes = ";".join(sorted(("G" + name for name in self.parents.split(";")), reverse=True))
        self.count = len(self.parents.split(";"))
        self.values = {sample: row[sample] for sample in samples}


def maxquant_peptides(p):
    identity = {"Sequence": p.sequence, "Proteins": p.parents, "Leading razor protein": p.group, "Gene names": p.genes}
    return [{**identity, **{f"Intensity {sample}": value for sample, value in p.values.items()}}]


def maxquant_evidence(p):
    identity = {"Modified sequence": p.sequence, "Charge": 2, "Proteins": p.parents, "Leading razor protein": p.group}
    return [{**identity, "Gene names": p.genes, "Raw file": sample, "Intensity": value} for sample, value in p.values.items()]


def maxquant_isobaric(p):
    identity = {"Modified sequence": p.sequence, "Charge": 2, "Proteins": p.parents, "Raw file": "plex", "Score": 80}
    reporters = {f"Reporter intensity corrected {i}": value for i, value in enumerate(p.values.values(), 1)}
    return [{**identity, "Protein group IDs": ";".join(["1"] * p.count), **reporters}]


def diann_identity(p):
    names = {"Protein.Group": p.group, "Protein.Ids": p.parents, "Genes": p.gene, "First.Protein.Description": "Of " + p.group}
    return {**names, "Modified.Sequence": p.sequence, "Precursor.Charge": 2, "Precursor.Id": p.sequence + "2"}


def diann_matrix(p):
    return [{**diann_identity(p), **p.values}]


def diann_report(p):
    return [{**diann_identity(p), "Run": sample, "Precursor.Normalised": value} for sample, value in p.values.items()]


def fragpipe_ions(p):
    others = ", ".join(name for name in p.parents.split(";") if name != p.group)
    identity = {"Peptide Sequence": p.sequence, "Charge": 2, "Protein": p.group, "Gene": p.gene, "Mapped Proteins": others}
    return [{**identity, **{f"{sample} Intensity": value for sample, value in p.values.items()}}]


def spectronaut_fragments(p):
    names = {"PG.ProteinGroups": p.group, "PEP.AllOccurringProteinAccessions": p.parents, "PG.Genes": p.gene}
    identity = {**names, "EG.ModifiedSequence": p.sequence, "FG.Charge": 2}
    return [
        {**identity, "R.FileName": sample, "F.FrgIon": f"y{y}", "F.Charge": 1, "F.PeakArea": value and float(value) ** (1 - y / 100)}
        for sample, value in p.values.items()
        for y in (3, 4)
    ]


def discoverer_psms(p):
    identity = {"Annotated Sequence": p.sequence, "Charge": 2, "Protein Accessions": p.parents, "# Proteins": p.count}
    return [{**identity, "Spectrum File": "plex", **{f"Abundance: {name}": value for name, value in zip(CHANNELS, p.values.values())}}]


def own_table(p):
    return [{"peptide": p.sequence, "proteins": p.parents, "gene": p.genes, **p.values}]


LABEL_FREE = [maxquant_peptides, maxquant_evidence, diann_matrix, diann_report, fragpipe_ions, spectronaut_fragments, own_table]
ISOBARIC = [maxquant_isobaric, discoverer_psms]


def export(study, writer):
    """The arguments for a label-free Study of eight samples in this format. An isobaric one makes them the channels of a plex."""
    samples = [row["sample"] for row in study.design]
    rows = [row for peptide in study.peptides for row in writer(Peptide(peptide, samples))]
    design = study.design
    if writer in ISOBARIC:
        design = [{"run": "plex", "channel": i, "condition": row["condition"]} for i, row in enumerate(design, 1)]
    return ["-in", write_rows(study.folder / "export.tsv", rows), "-design", write_rows(study.folder / "export_design.tsv", design)]
