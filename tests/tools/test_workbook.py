"""-out_xlsx, as openpyxl and LibreOffice read it."""

import subprocess
import zipfile

import openpyxl
import pytest
from harness import analyse, needs_program, number, read_rows, run
from questions import CHANGED, blank, groups, inputs, make_rows, plant, write_sets
from studies import TOOLS, Study

AWKWARD = ["SEPT2", "=1+1", "1E5", "007", "+A1", "@SUM(A1)", "<b>&amp", "Größe µ 蛋白", "_x0041_", "TRUE"]


def sheet_of(book, name):
    header, *rows = book[name].iter_rows(values_only=True)
    assert len(set(header)) == len(header)
    return [dict(zip(header, row)) for row in rows]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("private")
    design = [{**row, "note": "=2+2", "id": "007"} for row in groups(4, ["ctrl", "drug", "=other"])]
    rows = make_rows(design, lambda row: 2 * (row["condition"] == "drug"), proteins=200)
    rows = [
        {"gene": AWKWARD[i] if i < len(AWKWARD) else f"G{i}", "description": "x" * 40_000 * (i == 3), **row} for i, row in enumerate(rows)
    ]
    blank(rows, {"P021"}, [row["sample"] for row in design if row["condition"] == "drug"])
    sets = write_sets(folder / "sets.gmt", {"=planted": sorted(CHANGED)[:15], "other": [f"G{i}" for i in range(31, 39)]})
    outputs = ["-out_xlsx", folder / "r.xlsx", "-out_sets", folder / "sets.csv", "-out_abundances", folder / "abundances.csv"]
    options = ["-control", "ctrl", "-overall", "-in_sets", sets, "-min_values_in", "any", "-keep_columns", "count"]
    analyse("ProteinDEqMS", folder, *inputs(folder, rows, design), *options, *outputs)
    return folder


@pytest.fixture(scope="module")
def book(folder):
    return openpyxl.load_workbook(folder / "r.xlsx")


def test_the_layout(book):
    assert book.sheetnames == ["Results", "Abundances", "Sets", "Design", "Columns", "Methods"]
    header = [cell.value for cell in book["Results"][1]]
    assert header[:7] == [
        "Protein",
        "Gene",
        "Description",
        "Peptides",
        *(f"drug vs ctrl: {name}" for name in ("log2FC", "95 % CI low", "95 % CI high")),
    ]
    assert header[-3:] == ["=other: mean log2", "=other: values", "count"] and "any: log2FC" not in header
    assert all(sheet.freeze_panes[1:] == "2" and sheet.auto_filter.ref == sheet.dimensions for sheet in book)
    explained = {row["Column, and those like it"] for row in sheet_of(book, "Columns")}
    assert {name for name in header if not name.startswith(("=other", "any", "drug:"))} <= explained


def test_the_numbers_are_those_of_the_tables(book, folder):
    results = {row["Protein"]: row for row in sheet_of(book, "Results")}
    columns = {"log2FC": "log2FC", "95 % CI low": "CI.low", "95 % CI high": "CI.high", "p-value": "pvalue", "adjusted p": "adj.pvalue"}
    for row in read_rows(folder / "result.csv"):
        own, label = results[row["Protein"]], row["Label"].removeprefix("'")
        assert [own.get(f"{label}: {name}") for name in columns] == [float(row[name]) if row[name] else None for name in columns.values()]
        direction = "changed" if not row["log2FC"] else "up" if float(row["log2FC"]) > 0 else "down"
        assert own[f"{label}: call"] == (
            "not tested" if not row["pvalue"] else direction if number(row["adj.pvalue"]) < 0.05 else "not significant"
        )
    abundances = {row["Protein"]: row for row in sheet_of(book, "Abundances")}
    for row in read_rows(folder / "abundances.csv"):
        values = [float(row[f"ctrl_{i}"]) for i in range(4)]
        assert [abundances[row["Protein"]][f"ctrl_{i}"] for i in range(4)] == values
        assert results[row["Protein"]]["ctrl: mean log2"] == pytest.approx(sum(values) / 4)
    assert (results["P021"]["ctrl: values"], results["P021"]["drug: values"], results["P021"]["drug: mean log2"]) == (4, 0, None)
    assert results["P021"]["drug vs ctrl: cautions"] == "Not tested: only one side of the comparison has values."
    sets = sheet_of(book, "Sets")
    assert [row["Adjusted p"] for row in sets] == [float(row["adj.pvalue"]) for row in read_rows(folder / "sets.csv")]
    assert (sets[0]["Set"], sets[0]["Call"], sets[0]["Measured members"]) == ("=planted", "up", 15)


def test_text_stays_text(book, folder):
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} == {"s", "n"}
    results = {row["Protein"]: row for row in sheet_of(book, "Results")}
    genes = [results[f"P{i:03}"]["Gene"].replace("_x005F_", "_") for i in range(len(AWKWARD))]  # openpyxl leaves that escape in
    assert genes == AWKWARD
    assert len(results["P003"]["Description"]) == 32_767 and results["P003"]["Description"].endswith("Excel holds no more]")
    first = sheet_of(book, "Design")[0]
    assert (first["Sample"], first["note"], first["id"], type(first["age"])) == ("ctrl_0", "=2+2", "007", int)
    with zipfile.ZipFile(folder / "r.xlsx") as archive:
        assert not any(folder.name.encode() in archive.read(name) for name in archive.namelist())


def test_the_methods_and_the_warnings(book):
    notes = [(row["Topic"], row["Text"]) for row in sheet_of(book, "Methods")]
    assert notes[0][0] == "Methods" and "ProteinDEqMS" in notes[0][1] and "sets in sets.gmt" in notes[0][1]
    assert ("Warning", "-min_values_in any has no effect without -min_values or -min_share.") in notes


@needs_program("soffice")
def test_libreoffice_reads_the_same(book, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "again", folder / "r.xlsx"], check=True, timeout=300
    )
    again = openpyxl.load_workbook(folder / "again/r.xlsx")
    for name in book.sheetnames:
        for ours, theirs in zip(book[name].iter_rows(), again[name].iter_rows(), strict=True):
            assert [cell.data_type for cell in theirs] == [cell.data_type for cell in ours]
            assert [cell.value for cell in theirs if "_x0" not in str(cell.value)] == [
                cell.value for cell in ours if "_x0" not in str(cell.value)
            ]


def test_we_read_its_abundances_back(folder, tmp_path):
    options = ["-design", folder / "design.tsv", "-control", "ctrl", "-intensities", "log2"]
    rows, _ = analyse("ProteinDEqMS", tmp_path, "-in", folder / "r.xlsx", "-sheet", "Abundances", *options)
    assert {row["Gene"].removeprefix("'") for row in rows} >= set(AWKWARD) and len(rows) == 400


@pytest.mark.parametrize("tool", TOOLS)
def test_every_tool_writes_the_same_bytes_at_any_threads(tool, tmp_path):
    arguments = Study(tool, tmp_path).inputs()
    for threads in 1, 2:
        run(tool, *arguments, "-out_xlsx", tmp_path / f"{threads}.xlsx", "-threads", threads)
    assert (tmp_path / "1.xlsx").read_bytes() == (tmp_path / "2.xlsx").read_bytes()
    book = openpyxl.load_workbook(tmp_path / "1.xlsx")
    assert "Sets" not in book.sheetnames and sheet_of(book, "Results")[0]["B vs A: call"] in ("up", "down")


def test_beyond_excels_limits_it_is_refused_before_the_analysis(tmp_path):
    arguments = plant(tmp_path, groups(2, [f"c{i}" for i in range(60)]), lambda row: 0, proteins=20)
    sets = write_sets(tmp_path / "sets.gmt", {f"set{i}": ["P001"] for i in range(600)})
    log = run("PrecisionQuant", *arguments, "-in_sets", sets, "-out_xlsx", tmp_path / "r.xlsx", expect=6)
    assert "'Sets' of -out_xlsx could need 1062001 rows" in log and "Normalisation:" not in log and not (tmp_path / "r.xlsx").exists()
