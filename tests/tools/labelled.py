"""A study with MS1 labels and a planted truth, and the forms in which programs write it."""

import random
import statistics
from xml.sax.saxutils import quoteattr

from harness import calls, number, write_rows

CHANGED = 30  # the first proteins double in the condition drug
LETTERS = "ACDEFGHILMNPQSTVWY"


class LabelledStudy:
    """`runs` gives each run's conditions, light first. A run shifts each ion by a standard deviation of 1, in all its channels alike."""

    def __init__(self, folder, runs, proteins=200, seed=1):
        self.folder, self.runs, self.ions = folder, {f"run{i}": each for i, each in enumerate(runs, 1)}, []
        self.weights = ["light", "heavy"] if len(runs[0]) == 2 else ["light", "medium", "heavy"]
        generator = random.Random(seed)
        for protein in range(proteins):
            biology = {
                run: [0 if each == "Norm" else generator.gauss(each == "drug" and protein < CHANGED, 0.15) for each in conditions]
                for run, conditions in self.runs.items()
            }
            for _ in range(generator.randint(2, 5)):
                base, values = generator.gauss(22, 1.5), {}
                for run, effects in biology.items():
                    level = generator.gauss(base, 1)
                    values[run] = [round(2 ** generator.gauss(level + each, 0.1)) * (generator.random() > 0.03) for each in effects]
                self.ions.append((f"P{protein:03}", "".join(generator.choices(LETTERS, k=9)) + generator.choice("KR"), values))

    def cells(self):
        """Protein, sequence, run, channel from 0, and intensity, of each value."""
        for protein, sequence, values in self.ions:
            yield from ((protein, sequence, run, c, value) for run, own in values.items() for c, value in enumerate(own) if value)

    def design(self, channels=None):
        names = channels or self.weights
        rows = [{"run": run, "channel": names[c], "condition": each} for run, own in self.runs.items() for c, each in enumerate(own)]
        return write_rows(self.folder / "design.tsv", rows)

    def table(self, rows):
        return write_rows(self.folder / "table.tsv", rows)

    def silac(self, sequence, channel, spellings=("(UniMod:481)", "(UniMod:188)", "(UniMod:259)", "(UniMod:267)")):
        """Lys4 and Arg6 for medium, Lys8 and Arg10 for heavy."""
        weight = self.weights[channel]
        return sequence if weight == "light" else sequence + spellings[2 * (weight == "heavy") + sequence.endswith("R")]


def assert_finds_the_truth(rows):
    changes = {row["Protein"]: number(row["log2FC"]) for row in rows if row["pvalue"]}
    called = [int(row["Protein"][1:]) < CHANGED for row in calls(rows)]
    assert sum(called) >= 0.9 * CHANGED and len(called) - sum(called) <= 5
    for changed in (False, True):
        assert abs(statistics.median(value for name, value in changes.items() if (int(name[1:]) < CHANGED) == changed) - changed) < 0.08


def diann(protein, sequence):
    return {"Protein.Group": protein, "Modified.Sequence": sequence, "Precursor.Charge": 2, "Precursor.Id": sequence + "2"}


def diann_channel_column(study):
    rows = [
        {
            **diann(protein, sequence + "(SILAC)"),
            "Run": run,
            "Channel": study.weights[c][0].upper(),
            "Q.Value": 0,
            "Precursor.Quantity": value,
        }
        for protein, sequence, run, c, value in study.cells()
    ]
    return study.table(rows)


def diann_mtraq_in_sequences(study):
    rows = [
        {
            **diann(protein, f"(mTRAQ-n-{4 * c}){sequence}" + f"(mTRAQ-K-{4 * c})" * sequence.endswith("K")),
            "Run": run,
            "Precursor.Quantity": value,
            "Q.Value": 0,
        }
        for protein, sequence, run, c, value in study.cells()
    ]
    return study.table(rows)


def diann_matrix(study):
    rows = [
        {**diann(protein, f"{sequence}(SILAC-{sequence[-1]}-{weight[0].upper()})"), **{run: own[c] or "" for run, own in values.items()}}
        for protein, sequence, values in study.ions
        for c, weight in enumerate(study.weights)
    ]
    return study.table(rows)


def fragpipe_masses(study):
    masses = ("[4.0251]", "[6.0201]", "[8.0142]", "[10.0083]")
    rows = [
        {"Peptide Sequence": sequence, "Modified Sequence": study.silac(sequence, c, masses), "Charge": 2, "Protein": protein}
        | {f"{run} Intensity": own[c] for run, own in values.items()}
        for protein, sequence, values in study.ions
        for c in range(len(study.weights))
    ]
    return study.table(rows)


def spectronaut(study, spell):
    """`spell` gives the labelled sequence of a channel."""
    rows = [
        {"PG.ProteinGroups": protein, "FG.LabeledSequence": spell(sequence, c), "FG.Charge": 2, "R.FileName": run, "FG.Quantity": value}
        for protein, sequence, run, c, value in study.cells()
    ]
    return study.table(rows)


def rounded_shifts(study):
    return spectronaut(study, lambda sequence, c: study.silac(sequence, c, ("[+4]", "[+6.0]", "[+8]", "[+10.01]")))


def masses_of_residues(study):
    return spectronaut(study, lambda sequence, c: study.silac(sequence, c, ("[132]", "[162.1212]", "[136.1092]", "[166]")))


def tags_of_any_name(study):
    return spectronaut(study, lambda sequence, c: f"(tag-n-{2 * c}){sequence}")


def maxquant_evidence(study):
    rows = [
        {"Modified sequence": sequence, "Charge": 2, "Proteins": protein, "Raw file": run, "Intensity": sum(own)}
        | {f"Intensity {weight[0].upper()}": value for weight, value in zip(study.weights, own)}
        for protein, sequence, values in study.ions
        for run, own in values.items()
    ]
    lone = [{**row, "Intensity L": 2 * row["Intensity L"], "Intensity H": 0} for row in rows[::9] if row["Intensity H"]]
    return study.table(lone + rows)  # further peaks without a partner


def maxquant_peptides(study):
    rows = [
        {"Sequence": sequence, "Proteins": protein, "Leading razor protein": protein, "Ratio H/L": 1, "Intensity L": 1, "Intensity H": 1}
        | {f"Intensity {weight[0].upper()} {run}": value for run, own in values.items() for weight, value in zip(study.weights, own)}
        for protein, sequence, values in study.ions
    ]
    return study.table(rows)


def discoverer_psms(study):
    def describe(sequence, c):
        label = study.silac(sequence, c, ("(Label:2H(4))", "(Label:13C(6))", "(Label:13C(6)15N(2))", "(Label:13C(6)15N(4))"))[10:]
        marked = sequence[:-1] + sequence[-1].lower() if label else sequence
        return {"Annotated Sequence": f"[K].{marked}.[A]", "Modifications": label and f"{sequence[-1]}10{label}", "Charge": 2}

    rows = [
        {**describe(sequence, c), "Protein Accessions": protein, "Spectrum File": run, "Precursor Abundance": value}
        | {"Quan Channel": study.weights[c].title() * (c == 0 or value % 10 > 0)}
        for protein, sequence, run, c, value in study.cells()
    ]
    return study.table(rows)


def msstats(study, condition=lambda conditions, channel: conditions[channel]):
    rows = [
        {"ProteinName": protein, "PeptideSequence": sequence, "PrecursorCharge": 2, "IsotopeLabelType": study.weights[c][0].upper()}
        | {
            "Condition": condition(study.runs[run], c),
            "BioReplicate": f"{run}.{condition(study.runs[run], c)}",
            "Run": run,
            "Intensity": value,
        }
        for protein, sequence, run, c, value in study.cells()
    ]
    return study.table(rows)


def consensus_xml(study, labels=("no_label", "Lys4Arg6", "Lys8Arg10")):
    """As a linker writes it: called label-free, and with an identification for each channel."""
    labels = labels if len(study.weights) == 3 else labels[::2]
    proteins = sorted({protein for protein, _, _ in study.ions})
    columns = [(run, label) for run in study.runs for label in labels]
    lines = ['<?xml version="1.0" encoding="ISO-8859-1"?>', '<consensusXML version="1.7" experiment_type="label-free">']
    lines += ['<IdentificationRun id="PI_0" date="2026-01-01T00:00:00" search_engine="" search_engine_version="">']
    lines += [
        '<SearchParameters db="" db_version="" mass_type="monoisotopic" charges="" precursor_peak_tolerance="0" peak_mass_tolerance="0"/>'
    ]
    lines += ['<ProteinIdentification score_type="" higher_score_better="true">']
    lines += [f'<ProteinHit id="PH_{name}" accession="{name}" score="0"/>' for name in proteins]
    lines += [f'<UserParam type="stringList" name="spectra_data" value="[{", ".join(run + ".mzML" for run in study.runs)}]"/>']
    lines += ["</ProteinIdentification></IdentificationRun>", f'<mapList count="{len(columns)}">']
    for i, (run, label) in enumerate(columns):
        lines += [f'<map id="{i}" name="{run}.mzML" label={quoteattr(label)} size="0">']
        lines += [f'<UserParam type="int" name="channel_id" value="{i % len(labels)}"/></map>']
    lines += ["</mapList><consensusElementList>"]
    for n, (protein, sequence, values) in enumerate(study.ions):
        lines += [f'<consensusElement id="e_{n + 1}" charge="2"><centroid rt="{n}" mz="500" it="1"/><groupedElementList>']
        flat = [value for own in values.values() for value in own]
        lines += [f'<element map="{i}" id="{n}" rt="{n}" mz="500" it="{value}"/>' for i, value in enumerate(flat) if value]
        lines += ["</groupedElementList>"]
        for c in range(len(labels)):
            lines += ['<PeptideIdentification identification_run_ref="PI_0" score_type="" higher_score_better="true">']
            lines += [f'<PeptideHit score="1" sequence="{study.silac(sequence, c)}" charge="2" protein_refs="PH_{protein}"/>']
            lines += [f'<UserParam type="int" name="map_index" value="{c}"/><UserParam type="int" name="id_merge_index" value="0"/>']
            lines += ["</PeptideIdentification>"]
        lines += ["</consensusElement>"]
    (study.folder / "study.consensusXML").write_text("\n".join([*lines, "</consensusElementList></consensusXML>"]))
    return study.folder / "study.consensusXML"


WRITERS = [
    diann_channel_column,
    diann_mtraq_in_sequences,
    diann_matrix,
    fragpipe_masses,
    rounded_shifts,
    masses_of_residues,
    tags_of_any_name,
    maxquant_evidence,
    maxquant_peptides,
    discoverer_psms,
    msstats,
    consensus_xml,
]
