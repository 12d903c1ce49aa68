"""A workbook, a matrix of Perseus and a table with samples in rows give the results of the plain table."""

import datetime
import math
import random

import openpyxl
import pytest
from harness import analyse, assert_same_results, read_rows, run, warnings, write_rows

SAMPLES = [f"{group}{i}" for group in "ab" for i in (1, 2, 3, 4)]
AGES = [31, 58, 44, 62, 39, 70, 47, 52]
DESIGN = [{"sample": name, "condition": name[0], "age": age} for name, age in zip(SAMPLES, AGES)]


@pytest.fixture(scope="module")
def proteins():
    generator = random.Random(1)

    def value(protein, sample):
        return round(2 ** generator.gauss(20 + protein % 7 + 2 * (protein < 9 and sample[0] == "b"), 0.3), 2)

    return [{"protein": f"P{p:05}", **{s: value(p, s) if (p + i) % 17 else None for i, s in enumerate(SAMPLES)}} for p in range(200)]


@pytest.fixture
def design(tmp_path):
    return ["-design", write_rows(tmp_path / "design.tsv", DESIGN)]


def results(path, *arguments):
    rows, log = analyse("ProteinDEqMS", path.parent, "-in", path, *arguments)
    assert warnings(log) == []
    return rows


def refusal(path, *arguments, expect=3):
    return run("ProteinDEqMS", "-in", path, *arguments, "-out_csv", path.parent / "x.csv", expect=expect)


def grid(rows):
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def workbook(path, edit=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    edit(book)
    book.save(path)
    return path


def text(path, rows):
    path.write_text("".join("\t".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows))
    return path


def test_one_workbook_may_hold_the_table_and_its_design(proteins, design, tmp_path):
    table = [["Table S1"], [], *grid(proteins)]
    table[2][1] = "a1\n"
    table[5][2] = str(table[5][2]).replace(".", ",")  # a number that was stored as text
    book = workbook(tmp_path / "s.xlsx", lambda book: book["S1"].merge_cells("A1:I1"), Legend=[["Notes"]], S1=table, Samples=grid(DESIGN))
    assert results(book, "-design", book) == results(write_rows(tmp_path / "plain.tsv", proteins), *design)


def test_of_several_tables_the_user_chooses(proteins, design, tmp_path):
    book = workbook(tmp_path / "s.xlsx", All=grid(proteins), Some=grid(proteins[:150]))
    assert "'All', 'Some'. Name one with -sheet" in refusal(book, *design, expect=11)
    assert len(results(book, *design, "-sheet", "Some")) == 150
    assert "Its sheets are 'All', 'Some'" in refusal(book, *design, "-sheet", "None", expect=6)


@pytest.mark.parametrize("cell, shown", [(datetime.date(2026, 5, 1), "2026-05-01"), ("#REF!", "#REF!"), ("=2*B2", "#FORMULA!")])
def test_a_date_an_error_or_a_formula_without_its_value_is_no_intensity(cell, shown, proteins, design, tmp_path):
    table = grid(proteins)
    table[3][2] = cell
    assert f"sheet 'S1', row 4, column 'a2': '{shown}' is not a number" in refusal(workbook(tmp_path / "s.xlsx", S1=table), *design)


def test_a_merged_cell_holds_for_its_whole_range(proteins, tmp_path):
    def merge(book):
        for cells in ("B2:B5", "B6:B9", "C2:C3", "C4:C5", "C6:C7", "C8:C9"):
            book["S"].merge_cells(cells)

    mice = [{"sample": name, "condition": name[0], "subject": f"mouse{i // 2}"} for i, name in enumerate(SAMPLES)]
    table = write_rows(tmp_path / "plain.tsv", proteins)
    rows, log = analyse("ProteinDEqMS", tmp_path, "-in", table, "-design", workbook(tmp_path / "d.xlsx", merge, S=grid(mice)))
    assert "8 samples become 4" in log
    assert rows == analyse("ProteinDEqMS", tmp_path, "-in", table, "-design", write_rows(tmp_path / "d.tsv", mice))[0]


def test_a_template_keeps_a_sample_with_a_stray_word_and_names_the_cell(proteins, tmp_path):
    rows = [{**row, "note": "text"} for row in [{**proteins[0], "b2": "n.d."}, *proteins[1:]]]
    log = run("DiffQuantDesign", "-in", write_rows(tmp_path / "plain.tsv", rows), "-out", tmp_path / "template.tsv")
    assert [row["sample"] for row in read_rows(tmp_path / "template.tsv")] == SAMPLES
    assert "line 2, column 'b2': 'n.d.' is not a number" in warnings(log)[0]


def test_the_user_says_what_the_point_of_1_040_means(proteins, design, tmp_path):
    whole = [{**row, **{s: round((row[s] or 0) / 1000) for s in SAMPLES}} for row in proteins]
    grouped = write_rows(tmp_path / "g.tsv", [{**row, **{s: f"{row[s]:,}".replace(",", ".") for s in SAMPLES}} for row in whole])
    assert "is ambiguous: the point may be" in refusal(grouped, *design)
    assert results(grouped, *design, "-decimal_mark", "comma") == results(write_rows(tmp_path / "plain.tsv", whole), *design)


def test_a_gene_may_be_called_mtd(proteins, design, tmp_path):
    table = write_rows(tmp_path / "plain.tsv", [{**proteins[0], "protein": "MTD"}, *proteins[1:]])
    assert "MTD" in {row["Protein"] for row in results(table, *design)}


def test_a_design_in_another_code_page_draws_a_warning(proteins, tmp_path):
    (tmp_path / "d.tsv").write_bytes(
        "".join(f"{s}\t{c}\n" for s, c in [("sample", "condition"), *zip(SAMPLES, "ččččžžžž")]).encode("cp1250")
    )
    _, log = analyse("ProteinDEqMS", tmp_path, "-in", write_rows(tmp_path / "plain.tsv", proteins), "-design", tmp_path / "d.tsv")
    assert "d.tsv is not Unicode" in warnings(log)[0]


def test_an_accent_is_the_same_however_it_is_stored(proteins, tmp_path):
    mice = ["Ren\u00e9", "Rene\u0301", *"uvwxyz"]
    design = write_rows(tmp_path / "d.tsv", [{"sample": s, "condition": s[0], "subject": mouse} for s, mouse in zip(SAMPLES, mice)])
    assert "8 samples become 7" in analyse("ProteinDEqMS", tmp_path, "-in", write_rows(tmp_path / "p.tsv", proteins), "-design", design)[1]


@pytest.mark.parametrize("form", ["saved", "renamed", "copied"])
def test_a_matrix_of_perseus_has_its_main_columns_as_samples(form, proteins, design, tmp_path):
    counted = [{**row, "count": 1 + p % 9} for p, row in enumerate(proteins)]
    expected = results(write_rows(tmp_path / "plain.tsv", counted[:-1]), *design)
    main = [name if form == "renamed" else f"LFQ intensity {name}" for name in SAMPLES]
    others = {"Reverse": "C", "Razor + unique peptides": "N", "Intensity a1": "N", "Majority protein IDs": "T"}
    rows = [
        [*(math.log2(row[s]) if row[s] else "NaN" for s in SAMPLES), "+" * (row is counted[-1]), row["count"], 7, row["protein"]]
        for row in counted
    ]
    if form == "copied":
        matrix = workbook(tmp_path / "m.xlsx", S=[main + [f"{kind}: {name}" for name, kind in others.items()], *rows], D=grid(DESIGN))
        design = ["-design", matrix]
    else:
        types = ["#!{Type}E", *"E" * 7, *others.values()]
        matrix = text(tmp_path / "m.txt", [main + list(others), types, ["#!{C:Group}a", *"aaabbbb", *[""] * 4], *rows])
        design = []
        damaged = text(tmp_path / "damaged.txt", [main + list(others), ["#!{Type}", *types[1:]], *rows])
        assert f"gives the column '{main[0]}' the type ''" in refusal(damaged)
    assert_same_results(results(matrix, *design, "-intensities", "log2"), expected)


def transposed(proteins, **traits):
    return [{**{row["protein"]: row[s] for row in proteins}, **{k: cells[i] for k, cells in traits.items()}} for i, s in enumerate(SAMPLES)]


@pytest.mark.parametrize("names", [{}, {"sample": SAMPLES}])
def test_samples_may_be_rows_whose_other_columns_are_the_design(names, proteins, design, tmp_path):
    expected = results(write_rows(tmp_path / "plain.tsv", proteins), *design, "-covariates", "age")
    traits = {"_diagnosis": "aaaabbbb", "AgeY": AGES, "tau in CSF": range(8), "_MMSE": range(8), **names}
    options = ["-transposed", "-condition", "diagnosis", "-covariates", "AgeY"]
    assert results(write_rows(tmp_path / "t.csv", transposed(proteins, **traits)), *options) == expected
    assert results(workbook(tmp_path / "t.xlsx", S=grid(transposed(proteins, **traits))), *options) == expected


def test_a_transposed_table_takes_a_design_and_names_its_faults(proteins, design, tmp_path):
    rows = [{"": name, **row} for name, row in zip(SAMPLES, transposed(proteins))]
    table = write_rows(tmp_path / "t.csv", rows)
    assert results(table, "-transposed", *design) == results(write_rows(tmp_path / "plain.tsv", proteins), *design)
    assert "-transposed" in refusal(table, *design)
    scored = write_rows(tmp_path / "scored.csv", [{**row, "MMSE": 20 + i} for i, row in enumerate(rows)])
    assert "'MMSE' are tested as proteins" in warnings(analyse("ProteinDEqMS", tmp_path, "-in", scored, "-transposed", *design)[1])[0]
    rows[2]["P00007"] = "low"
    assert "line 4, column 'P00007': 'low' is not a number" in refusal(write_rows(table, rows), "-transposed", *design)


@pytest.mark.parametrize("options", [[], ["-proteins_only"]])
def test_kept_columns_reach_the_csv_also_through_a_chain(options, proteins, design, tmp_path):
    peptides = [
        {
            "peptide": f"p{k}",
            "proteins": row["protein"],
            "Window": f"={row['protein']}{k}",
            "SE": p % 3 or "",
            **{s: row[s] for s in SAMPLES},
        }
        for p, row in enumerate(proteins)
        for k in (2, 1)
    ]
    table = write_rows(tmp_path / "peptides.tsv", peptides)
    rows = results(table, *design, "-keep_columns", "window", "SE", "-out", tmp_path / "a.mzTab", *options)
    assert list(rows[0])[-2:] == ["Window", "input.SE"]
    kept = {row["Protein"]: (row["Window"], row["input.SE"]) for row in rows}
    assert kept["P00004"] == ("'=P000041;=P000042", "1") and kept["P00003"][1] == ""
    assert {row["Protein"]: (row["Window"], row["input.SE"]) for row in results(tmp_path / "a.mzTab")} == kept
    assert "-keep_columns names 'Gene', which" in refusal(table, *design, "-keep_columns", "Gene", expect=6)
