"""The methods paragraph tells of every choice that shapes the results, and of each once."""

import re

import openpyxl
import pytest
from harness import run, simulate
from phospho import Phospho
from questions import groups, in_plexes, inputs, make_rows
from studies import TOOLS, Study


def paragraph_of(tool, folder, *arguments):
    run(tool, *arguments, "-out_xlsx", folder / "r.xlsx")
    return openpyxl.load_workbook(folder / "r.xlsx", read_only=True)["Methods"]["B2"].value


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize(
    "options, sentence",
    [
        (["-missing_values", "7777777"], "Values of 7777777 were treated as missing."),
        (["-missing_values", "row"], "The smallest value of a row was treated as missing"),
        (["-exclude", "P0001"], "matched the regular expression 'P0001' were removed."),
        (["-min_features", "2"], "Each protein needed at least 2 distinct peptide ions."),
    ],
)
def test_an_option_of_all_tools_is_told_if_it_is_given(tool, options, sentence, tmp_path):
    study = Study(tool, tmp_path)
    for row in study.peptides[:5]:
        row.update(dict.fromkeys(study.all_samples()[:2], "7777777"))
    assert sentence in paragraph_of(tool, tmp_path, *study.inputs(), *options)
    assert sentence not in paragraph_of(tool, tmp_path, *study.inputs())


@pytest.mark.parametrize(
    "tool, options, sentence",
    [
        ("PrecisionQuant", ["-grouping", "razor"], "each shared peptide was given to the group with most peptides."),
        ("PrecisionQuant", ["-drop_samples", "A1", "B2"], "excluded 2 further samples"),
        ("ProteinDEqMS", ["-fit", "spline"], "fitted to the counts by a smoothing spline."),
        ("ProteinDEqMS", ["-count", "sample_min"], "one more than the fewest peptides or spectra in any sample."),
        ("TMTMixedModel", ["-min_channels", "5"], "at least 5 reporter intensities"),
        ("TMTMixedModel", ["-spectrum_choice", "max"], "the largest single intensity"),
        ("TMTMixedModel", ["-censor_quantile", "0.999"], "its 0.999 quantile"),
    ],
)
def test_so_is_an_option_of_some(tool, options, sentence, tmp_path):
    study = Study(tool, tmp_path).inputs()
    assert sentence in paragraph_of(tool, tmp_path, *study, *options) and sentence not in paragraph_of(tool, tmp_path, *study)


def test_an_option_without_effect_is_not_told(tmp_path):
    study = Study("PrecisionQuant", tmp_path).inputs()
    without_effect = paragraph_of("PrecisionQuant", tmp_path, *study, "-missing_values", "7777777", "-exclude", "NOTHING")
    assert without_effect == paragraph_of("PrecisionQuant", tmp_path, *study)


def test_what_reading_and_averaging_did_is_told(tmp_path):
    simulate(tmp_path, files="peptides.txt", contaminants=3, injections=2)
    study = ["-in", tmp_path / "peptides.txt", "-design", tmp_path / "design.tsv"]
    text = paragraph_of("PrecisionQuant", tmp_path, *study, "-intensity_column", "Intensity", "-protein_column", "Gene names")
    assert "read from 'Intensity'. Proteins were defined by the column 'Gene names'." in text
    assert "marked (contaminants) were removed." in text and "Technical replicates were averaged." in text


def test_labels_pairs_and_an_earlier_normalisation_are_told(tmp_path):
    design = [{**row, "subject": f"d{i % 4}"} for i, row in enumerate(groups(4))]
    values = make_rows(design, lambda row: 0)
    plain = paragraph_of("PrecisionQuant", tmp_path, *inputs(tmp_path, values, groups(4)))
    text = paragraph_of("PrecisionQuant", tmp_path, *inputs(tmp_path, values, in_plexes(design, 8)), "-blocks", "subject")
    for sentence in "isobarically labelled, in 1 plex.", "of each subject were paired.":
        assert sentence in text and sentence not in plain
    lfq = [
        {
            "Protein IDs": row["protein"],
            "Majority protein IDs": row["protein"],
            "Peptides": 2,
            **{f"LFQ intensity {name}": row[name] for name in list(row)[2:]},
        }
        for row in values
    ]
    text = paragraph_of("PrecisionQuant", tmp_path, *inputs(tmp_path, lfq, groups(4)), "-normalization", "none")
    assert re.search(r"The input \(MaxQuant.*\) held values that its program had normalised", text) and "its program" not in plain


def test_the_q_value_is_told(tmp_path):
    design = groups()
    report = [
        {"Run": row["sample"], "Protein.Group": ion["proteins"], "Modified.Sequence": ion["peptide"], "Precursor.Charge": 2}
        | {"Precursor.Quantity": ion[row["sample"]], "Q.Value": 0.02 if ion["peptide"] == "P001_0" else 0.001}
        for ion in make_rows(design, lambda row: 0, peptides=2)
        for row in design
    ]
    study = inputs(tmp_path, report, design)
    assert "filtered at a q-value of 0.01." in paragraph_of("PrecisionQuant", tmp_path, *study)
    assert "filtered at a q-value of 0.05." in paragraph_of("PrecisionQuant", tmp_path, *study, "-max_qvalue", 0.05)


@pytest.mark.parametrize("tool", ["PrecisionQuant", "ProteinDEqMS", "EmpiReQuant"])
def test_what_sites_and_proteome_share_is_said_once(tool, tmp_path):
    study = Phospho(tmp_path, proteins=200)
    text = paragraph_of(tool, tmp_path, *study.inputs(), *study.proteome())
    sentences = re.split(r"(?<=\.) (?=[A-Z])", text.replace("site", "protein"))
    assert len(set(sentences)) == len(sentences) and text.count("Benjamini") == 1
    assert f"analysed separately with {tool}, in the same way except where stated." in text


def test_what_they_do_not_share_is_said_of_each(tmp_path):
    study = Phospho(tmp_path)
    options = ["-min_values", 2, "-proteome_options", "normalization=none", "min_values=0"]
    text = paragraph_of("ProteinDEqMS", tmp_path, *study.inputs(), *study.proteome(), *options)
    assert (
        "For the sites, the samples were normalised on" in text
        and "For the proteome, the samples were not normalised in this analysis." in text
    )
    assert "For the sites, to be tested" in text and "For the proteome, to be tested" not in text
