"""A table or a design gives the same result however it was saved."""

import csv
import gzip
import io

import openpyxl
import pytest
from harness import analyse, read_rows, run, simulate, the_rest_needs_openms


def save(rows, delimiter="\t", end="\n", encoding="utf-8", cell=str, header=str, above="", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end, **options).writerows(
        [map(header, rows[0]), *(map(cell, row) for row in rows[1:])]
    )
    return (above + text.getvalue()).encode(encoding)


def decimal_comma(cell):
    return cell.replace(".", ",") if cell.replace(".", "").isdigit() else cell


FORMS = {
    "byte-order mark": lambda rows: save(rows, encoding="utf-8-sig"),
    "UTF-16": lambda rows: save(rows, encoding="utf-16", end="\r\n"),
    "UTF-16 big-endian without a mark": lambda rows: save(rows, encoding="utf-16-be"),
    "Windows-1252": lambda rows: save(rows, encoding="cp1252", end="\r\n"),
    "CR": lambda rows: save(rows, end="\r"),
    "commas and quotes": lambda rows: save(rows, ",", quoting=csv.QUOTE_ALL),
    "semicolons and decimal commas": lambda rows: save(rows, ";", cell=decimal_comma, above="sep=;\n"),
    "tabs and decimal commas": lambda rows: save(rows, cell=decimal_comma),
    "upper-case headers": lambda rows: save(rows, header=str.upper),
    "R's headers": lambda rows: save(rows, header=lambda name: name.replace(" ", ".")),
    "columns reversed": lambda rows: save([row[::-1] for row in rows]),
    "stray blanks": lambda rows: save(rows, cell=" {} ".format, header="{}\u00a0".format),
    "title, empty rows and padding": lambda rows: save(
        [part for row in rows for part in (row + [""], [""] * 3, [])], above="My study, 2026\n\n"
    ),
    "gzip": lambda rows: gzip.compress(save(rows)),
    **{word: lambda rows, word=word: save(rows, cell=lambda cell: cell or word) for word in ("NA", "NaN", "#N/A", "null", "Filtered", "0")},
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = simulate(tmp_path_factory.mktemp("clean"), proteins=60, files="peptides.tsv,msstats.csv")
    peptides = [
        {name.replace("A", "A "): cell + ".25" * cell.isdigit() for name, cell in row.items()} for row in read_rows(folder / "peptides.tsv")
    ]
    design = [
        {"sample": row["sample"].replace("A", "A "), "condition": row["condition"] + "é", "age": f"{i * i % 7}.5"}
        for i, row in enumerate(read_rows(folder / "design.tsv"))
    ]
    tables = {"peptides": peptides, "design": design, "msstats": read_rows(folder / "msstats.csv")}
    tables = {name: [list(rows[0]), *(list(row.values()) for row in rows)] for name, rows in tables.items()}
    return tables, results(folder, {name: save(rows) for name, rows in tables.items()})


def results(folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content)
    wide, _ = analyse("ProteinDEqMS", folder, "-in", folder / "peptides", "-design", folder / "design", "-covariates", "age")
    return wide, analyse("ProteinDEqMS", folder, "-in", folder / "msstats")[0]


@pytest.mark.parametrize("form", FORMS)
def test_the_form_does_not_matter(form, clean, tmp_path):
    tables, expected = clean
    assert results(tmp_path, {name: FORMS[form](rows) for name, rows in tables.items()}) == expected


def test_a_design_may_be_a_workbook_with_windows_paths(clean, tmp_path):
    tables, expected = clean
    book = openpyxl.Workbook()
    book.active.append(["Notes on the study"])
    sheet = book.create_sheet()
    for row in [
        ["Samples"],
        [],
        tables["design"][0],
        *([rf"D:\raw files\{name}.raw", group, float(age)] for name, group, age in tables["design"][1:]),
    ]:
        sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    assert (
        results(tmp_path, {"peptides": save(tables["peptides"]), "msstats": save(tables["msstats"]), "design": content.getvalue()})
        == expected
    )
    (tmp_path / "design").write_bytes(content.getvalue()[:-100])
    assert "is damaged" in run("DiffQuantDesign", "-in", tmp_path / "peptides", "-design", tmp_path / "design", expect=3)


def test_our_mztab_may_go_through_a_spreadsheet(tmp_path):
    simulate(tmp_path, proteins=60)
    expected, _ = analyse(
        "ProteinDEqMS", tmp_path, "-in", tmp_path / "study.consensusXML", "-design", tmp_path / "design.tsv", "-out", tmp_path / "a.mzTab"
    )
    rows = [line.split("\t") for line in (tmp_path / "a.mzTab").read_text().splitlines()]
    padded = [row + [""] * (60 - len(row)) for row in rows]
    (tmp_path / "b.txt").write_bytes(save(padded, end="\r\n", encoding="utf-16", quoting=csv.QUOTE_ALL))
    assert analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "b.txt", "-out", tmp_path / "c.mzTab")[0] == expected
    the_rest_needs_openms()
    assert analyse("ProteinDEqMS", tmp_path, "-in", tmp_path / "c.mzTab", "-reader", "openms")[0] == expected
