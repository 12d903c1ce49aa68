"""On real studies, the TOPP tool, the plain program and Python agree within 1e-6 in ln p.

One build has either OpenMS or Python. DIFFQUANT_TOPP_BIN names the TOPP tools of another build, and so of another compiler.
"""

import os
from pathlib import Path

import pytest
from harness import BUILD, DATA, PLAIN_BIN, WITH_OPENMS, analyse, assert_same_results, import_diffquant, needs_shared, number

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore::UserWarning")]
TOPP_BIN = BUILD / "bin" if WITH_OPENMS else os.environ.get("DIFFQUANT_TOPP_BIN")
CLINICAL = {"transposed": True, "condition": "primary biochemical AD classification", "drop_incomplete": True, "blocks": "collection site"}
PROTEIN_TABLES = [
    ("studies/pull-down/proteinGroups.txt.gz", "ExpDesign.tsv", {}),
    ("studies/kidney-tmt/abundance_gene_MD.tsv.gz", "design.tsv", {"control": "Normal"}),
    ("studies/lens-time-course/proteins.csv.gz", "design.tsv", {"contrasts": "P9 vs E15"}),
    ("studies/csf-cohort/Alzheimer.xlsx", None, CLINICAL),
]
PEPTIDE_TOOLS = ["PrecisionQuant", "ProteinDEqMS", "EmpiReQuant", "PeptideSharedLRT"]
CASES = [(tool, *study) for study in PROTEIN_TABLES for tool in PEPTIDE_TOOLS[:2]]
CASES += [(tool, f"{name}/peptides.tsv.gz", "samples.tsv", {}) for name in ("ups-r25", "cptac6-ups1") for tool in PEPTIDE_TOOLS]
CASES += [("TMTMixedModel", name, None, {}) for name in ("tmt-openms/input.csv", "tmt-sim-techrep/input.csv.gz")]
every_case = pytest.mark.parametrize("tool, table, design, options", CASES)


def rows_of_program(programs, tool, table, design, options, folder):
    files = ["-in", DATA / table, *(["-design", (DATA / table).parent / design] if design else [])]
    words = [word for name, value in options.items() for word in ([f"-{name}"] if value is True else [f"-{name}", value])]
    rows, _ = analyse(Path(programs) / tool, folder, *files, *words)
    assert any(number(row["pvalue"]) < 0.01 for row in rows)
    return rows


def read_frame(path):
    import pandas as pd

    if path.suffix == ".xlsx":
        return pd.read_excel(path)
    return pd.read_csv(path, sep="," if ".csv" in path.suffixes else "\t", low_memory=False)


def assert_agree(rows, expected):
    assert_same_results(rows, expected, 1e-6, relative=False)


@every_case
@pytest.mark.skipif(not TOPP_BIN, reason="needs a build with OpenMS")
def test_the_plain_program_agrees_with_the_topp_tool(tool, table, design, options, tmp_path):
    assert_agree(*(rows_of_program(programs, tool, table, design, options, tmp_path) for programs in (PLAIN_BIN, TOPP_BIN)))


@every_case
def test_python_agrees_from_files_and_from_frames(tool, table, design, options, tmp_path):
    diffquant = import_diffquant()
    expected = rows_of_program(TOPP_BIN or PLAIN_BIN, tool, table, design, options, tmp_path)
    paths = [DATA / table, *([(DATA / table).parent / design] if design else [])]
    for inputs in (paths, map(read_frame, paths)):
        tests = diffquant.analyse(*inputs, tool=tool, **options).tests
        assert_agree(tests.astype(object).fillna("").map(str).to_dict("records"), expected)
