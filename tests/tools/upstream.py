"""Simulated studies in the forms that OpenMS's own tools start from, and OpenMS's example data."""

import base64
import struct
from pathlib import Path

import pytest

from harness import read_rows, simulate, write_rows

EXAMPLES = Path("/usr/share/doc/openms/examples/FRACTIONS")
needs_examples = pytest.mark.skipif(not EXAMPLES.is_dir(), reason=f"needs {EXAMPLES}, of the package openms-doc")
TMT10 = [126.127726, 127.124761, 127.131081, 128.128116, 128.134436, 129.131471, 129.137790, 130.134825, 130.141145, 131.138180]
SEARCH = 'db="simulated" db_version="" mass_type="monoisotopic" charges="2" precursor_peak_tolerance="0" peak_mass_tolerance="0"'


def run_note(run):
    return f'<UserParam type="stringList" name="spectra_data" value="[{run}.mzML]"/>'


def bsa_study(folder):
    """The featureXML files of OpenMS's example, and a design that calls one of its three samples treated."""
    files = []
    for source in sorted(EXAMPLES.glob("BSA?_F?_aligned.featureXML")):
        # These files are older than the note of their run, by which the linker names its columns.
        noted = source.read_text("latin-1").replace("<dataProcessing", run_note(source.name[:7]) + "<dataProcessing", 1)
        files.append(folder / source.name)
        files[-1].write_text(noted, "latin-1")
    rows = [{"sample": f.name[:4], "run": f.name[:7], "fraction": f.name[6], "condition": "B" if "BSA3" in f.name else "A"} for f in files]
    return files, write_rows(folder / "design.tsv", rows)


def sequence_of(index):
    return "".join("ADEFGHLNPS"[int(digit)] for digit in f"{index:07}") + "K"


def position_of(index):
    """Retention time and m/z, far from those of every other peptide."""
    return 100 + 10 * index, 400 + index * 7 % 800


def protein_hits(peptides):
    hits = "".join(f'<ProteinHit id="{name}" accession="{name}" score="0"/>' for name in sorted({row["proteins"] for row in peptides}))
    return f'<ProteinIdentification score_type="q-value" higher_score_better="false">{hits}</ProteinIdentification>'


def peptide_hit(index, row, attributes=""):
    rt, mz = position_of(index)
    return (
        f'<PeptideIdentification {attributes} score_type="q-value" higher_score_better="false" RT="{rt}" MZ="{mz}">'
        f'<PeptideHit score="0" sequence="{sequence_of(index)}" charge="2" protein_refs="{row["proteins"]}"/></PeptideIdentification>\n'
    )


def write_xml(path, text):
    path.write_text('<?xml version="1.0" encoding="UTF-8"?>\n' + text)
    return path


def write_features(path, peptides, sample):
    features = []
    for index, row in enumerate(peptides):
        if row[sample]:
            rt, mz = position_of(index)
            features.append(
                f'<feature id="f_{index + 1}"><position dim="0">{rt}</position><position dim="1">{mz}</position>'
                f"<intensity>{row[sample]}</intensity><charge>2</charge>"
                + peptide_hit(index, row, 'identification_run_ref="PI_0"')
                + "</feature>"
            )
    return write_xml(
        path,
        f'<featureMap version="1.9">{run_note(sample)}'
        f'<IdentificationRun id="PI_0" date="2000-01-01T00:00:00" search_engine="{sample}" '
        f'search_engine_version="1"><SearchParameters {SEARCH}/>{protein_hits(peptides)}</IdentificationRun>'
        f'<featureList count="{len(features)}">{"".join(features)}</featureList></featureMap>',
    )


def label_free_study(folder):
    """One featureXML per run, beside peptides.tsv, design.tsv and truth.tsv."""
    simulate(folder, files="peptides.tsv", proteins=120, replicates=4)
    peptides = read_rows(folder / "peptides.tsv")
    return [write_features(folder / f"{row['sample']}.featureXML", peptides, row["sample"]) for row in read_rows(folder / "design.tsv")]


def term(accession, value="", name=""):
    return f'<cvParam cvRef="MS" accession="MS:{accession}" name="{name}" value="{value}"/>'


def spectrum(index, intensities):
    """A centroided HCD spectrum of the ten reporter ions."""
    rt, mz = position_of(index)
    arrays = ""
    for kind, values in (term(1000514, name="m/z array"), TMT10), (term(1000515, name="intensity array"), intensities):
        data = base64.b64encode(struct.pack("<10d", *values)).decode()
        arrays += f'<binaryDataArray encodedLength="{len(data)}">{term(1000523)}{term(1000576)}{kind}<binary>{data}</binary>'
        arrays += "</binaryDataArray>"
    return (
        f'<spectrum id="scan={index + 1}" index="{index}" defaultArrayLength="10">{term(1000511, 2)}{term(1000127)}'
        f'<scanList count="1"><scan>{term(1000016, rt)}</scan></scanList><precursorList count="1"><precursor>'
        f'<selectedIonList count="1"><selectedIon>{term(1000744, mz)}{term(1000041, 2)}</selectedIon></selectedIonList>'
        f"<activation>{term(1000422)}</activation></precursor></precursorList>"
        f'<binaryDataArrayList count="2">{arrays}</binaryDataArrayList></spectrum>\n'
    )


def isobaric_study(folder):
    """An mzML and an idXML for each of two TMT 10-plex runs, beside peptides.tsv, design.tsv and truth.tsv."""
    simulate(folder, files="peptides.tsv", proteins=80, replicates=4, plexes=2, references=2)
    peptides, design = read_rows(folder / "peptides.tsv"), read_rows(folder / "design.tsv")
    labels = sorted({row["peptide"] for row in peptides})
    spectra, identifications = [], []
    for run in sorted({row["run"] for row in design}):
        samples = [row["sample"] for row in design if row["run"] == run]
        seen = sorted(((labels.index(row["peptide"]), row) for row in peptides if any(row[s] for s in samples)), key=lambda pair: pair[0])
        scans = "".join(spectrum(index, [float(row[s] or 0) for s in samples]) for index, row in seen)
        spectra.append(
            write_xml(
                folder / f"{run}.mzML",
                f'<mzML version="1.1.0"><run id="{run}" defaultInstrumentConfigurationRef="none">'
                f'<spectrumList count="{len(seen)}" defaultDataProcessingRef="none">{scans}</spectrumList></run></mzML>',
            )
        )
        identifications.append(
            write_xml(
                folder / f"{run}.idXML",
                f'<IdXML version="1.5"><SearchParameters id="SP" {SEARCH}/><IdentificationRun date="2000-01-01T00:00:00" '
                f'search_engine="{run}" search_engine_version="1" search_parameters_ref="SP">{protein_hits(peptides)}'
                f'{"".join(peptide_hit(index, row) for index, row in seen)}</IdentificationRun></IdXML>',
            )
        )
    return spectra, identifications
