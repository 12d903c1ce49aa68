"""The Python module gives what the programs do, from paths and from frames."""

import io
import logging
import pickle
import re
import warnings

import pytest
from harness import ROOT, import_diffquant, run, simulate
from studies import TOOLS, Study

diffquant = import_diffquant()
np, pd = pytest.importorskip("numpy"), pytest.importorskip("pandas")


@pytest.fixture(autouse=True)
def no_warning():
    with warnings.catch_warnings(action="error"):
        yield


def read(path):
    return pd.read_csv(path, sep="\t", float_precision="round_trip")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("study"), files="peptides.tsv,sets.gmt", proteins=150, batches=2)


@pytest.fixture
def data(folder):
    return read(folder / "peptides.tsv")


@pytest.fixture
def design(folder):
    return read(folder / "design.tsv")


def analyse(data, design, **options):
    return diffquant.analyse(data, design, **{"blocks": ["batch"], **options})


def assert_same(result, expected):
    pd.testing.assert_frame_equal(result.tests, expected.tests, check_exact=True)
    pd.testing.assert_frame_equal(result.abundances, expected.abundances, check_exact=True)


@pytest.mark.parametrize("tool", TOOLS)
def test_every_file_and_table_is_the_programs(tool, tmp_path):
    study = Study(tool, tmp_path, conditions=3)
    outputs = {
        "tests": "-out_csv",
        "abundances": "-out_abundances",
        "mztab": "-out",
        "report": "-out_report",
        "removed": "-out_removed",
        "xlsx": "-out_xlsx",
    }
    names = {name: f"{name}.{dict(mztab='mzTab', report='html', xlsx='xlsx').get(name, 'csv')}" for name in outputs}
    log = run(
        tool,
        *study.inputs(),
        "-control",
        "B",
        *(word for name in outputs for word in (outputs[name], tmp_path / names[name])),
    )
    result = diffquant.analyse(tmp_path / "peptides.tsv", str(tmp_path / "design.tsv"), tool, control="B")
    for name, file in names.items():
        getattr(result, f"write_{name}")(tmp_path / f"python-{file}")
        assert (tmp_path / f"python-{file}").read_bytes() == (tmp_path / file).read_bytes(), name
    for name in ("tests", "abundances"):
        pd.testing.assert_frame_equal(result.table(name), pd.read_csv(tmp_path / names[name]), check_dtype=False, rtol=1e-8)
    assert result.summary.splitlines()[0] in log and tool in result.methods and result.warnings == []
    assert (
        all(isinstance(getattr(result, name), pd.DataFrame) for name in set(result.table_names) - {"corrected", "ranks"})
        and result.sets.empty
    )
    assert_same(diffquant.analyse(read(tmp_path / "peptides.tsv"), read(tmp_path / "design.tsv"), tool, control="B"), result)


def intensities_as(convert):
    return lambda data: data.assign(**{name: convert(data[name]) for name in data.select_dtypes("float")})


FORMS = {
    "None": intensities_as(lambda cells: cells.astype(object).where(cells.notna(), None)),
    "NA among objects": intensities_as(lambda cells: cells.astype(object).where(cells.notna(), pd.NA)),
    "nullable": intensities_as(lambda cells: cells.astype("Float64")),
    "zeros": intensities_as(lambda cells: cells.fillna(0)),
    "text": intensities_as(lambda cells: cells.map(repr, na_action="ignore")),
    "text among numbers": intensities_as(lambda cells: cells.astype(object).where(cells.notna(), "NA")),
    "sparse": intensities_as(lambda cells: cells.astype("Sparse[float]")),
    "converted": lambda data: data.convert_dtypes(),
    "categories": lambda data: data.astype({"proteins": "category"}),
    "lists": lambda data: data.assign(proteins=data["proteins"].str.split(";")),
    "objects": lambda data: data.astype({"peptide": object, "proteins": "string"}),
    "bytes": lambda data: data.assign(proteins=data["proteins"].map(str.encode)),
    "index": lambda data: data.set_index("peptide"),
    "index kept as a column": lambda data: data.set_index("peptide", drop=False),
    "two indices": lambda data: data.set_index(["peptide", "proteins"]),
    "renumbered": lambda data: data.set_axis(range(5, 2 * len(data) + 5, 2)),
    "strided": lambda data: data.loc[data.index.repeat(2)].iloc[::2],
}


@pytest.mark.parametrize("form", FORMS)
def test_a_frame_gives_the_same_however_it_is_stored(form, data, design):
    assert data.isna().any(axis=None)
    given = FORMS[form](data)
    untouched = given.copy()
    assert_same(analyse(given, design), analyse(data, design))
    assert given.equals(untouched)


def test_a_design_may_have_an_index_and_numbers_for_names(data, design):
    expected = analyse(data, design)
    assert_same(analyse(data, design.set_index("sample")), expected)
    assert_same(analyse(data, design.set_axis(design["sample"].tolist()).drop(columns="sample")), expected)
    numbers = {name: 100000 * (i + 1) for i, name in enumerate(design["sample"])}
    numbered = design.assign(sample=design["sample"].map(numbers), batch=design["batch"] == design["batch"][0])
    assert analyse(data.rename(columns=numbers), numbered).tests["pvalue"].tolist() == pytest.approx(expected.tests["pvalue"], nan_ok=True)


def test_a_long_frame_and_a_row_per_sample(data, design):
    expected = analyse(data, design)
    long = data.melt(["peptide", "proteins"], design["sample"], var_name="Run", value_name="Intensity").dropna()
    msstats = long.rename(columns={"peptide": "PeptideSequence", "proteins": "ProteinName"}).assign(PrecursorCharge=2)
    assert np.allclose(analyse(msstats, design).tests["log2FC"], expected.tests["log2FC"], equal_nan=True)
    proteins = data.groupby("proteins")[design["sample"].tolist()].max()
    by_sample = design.join(proteins.T, on="sample")
    wide, transposed = analyse(proteins, design), analyse(by_sample, None, transposed=True)
    assert np.allclose(transposed.tests["pvalue"], wide.tests["pvalue"], equal_nan=True)


def test_no_name_is_taken_for_a_gap_a_number_or_a_formula(data, design):
    names = dict(zip(data["proteins"].unique(), ["NA1", "007", "1E5", "=1+1", "Größe<b>"]))
    result = analyse(data.replace({"proteins": names}), design)
    assert set(names.values()) <= set(result.tests["Protein"]) & set(result.abundances["Protein"])


def test_other_inputs_may_be_frames_or_lists(data, design, tmp_path):
    constant = sorted(set(data["proteins"]))[60:]
    (tmp_path / "constant.txt").write_text("\n".join(constant))
    expected = analyse(data, design, normalization_proteins=tmp_path / "constant.txt")
    assert not expected.tests.equals(analyse(data, design).tests)
    for given in (constant, set(constant), pd.Series(constant), pd.DataFrame({"protein": constant})):
        assert_same(analyse(data, design, normalization_proteins=given), expected)


def test_sets_corrected_abundances_and_planning(data, design, folder):
    result = analyse(
        data, design, in_sets=folder / "sets.gmt", set_size=(4, 100), min_share=0.5, min_values_in="any", sample_size_power=0.8
    )
    assert set(result.sets["Set"][:2]) == {"RISING_PATHWAY", "FALLING_PATHWAY"} and result.sets["size"].dtype == np.int64
    assert result.corrected.shape == result.abundances.shape and result.sample_size["power"][0] == 0.8


def test_keywords_take_the_types_of_python(data, design):
    chosen = design["sample"].tolist()[:-1]
    expected = analyse(data, design, drop_samples=design["sample"].iloc[-1], min_values="3", fdr="0.1", exclude="")
    given = analyse(data, design, select={"sample": chosen}, min_values=np.int64(3), fdr=0.1, exclude="", control=None, overall=False)
    assert_same(given, expected)
    assert "10 % FDR" in given.summary


def test_the_options_are_those_of_the_program():
    assert set(diffquant.tools()) == set(TOOLS)
    for tool in TOOLS:
        listed = {name.replace(":", "_") for name in re.findall(r"(?m)^  -(\w[\w:]*)", run(tool, "--helphelp"))}
        assert listed - set(diffquant.options(tool).index) == {"in", "log", "no_progress", "reader"}
    assert diffquant.options().loc["fdr", ["type", "default"]].tolist() == ["number", "0.05"]
    assert f"Version: {diffquant.__version__} " in run("PrecisionQuant", "--help")


BAD_FRAMES = {
    "no row": (lambda data: data.iloc[:0], "no row"),
    "no column": (lambda data: pd.DataFrame(), "no row"),
    "no names": (lambda data: data.select_dtypes("float"), "<input table>"),
    "text": (lambda data: data.astype(object).assign(A1="high"), "row 1"),
    "complex": (lambda data: data.assign(A1=1j), "A1"),
    "dates": (lambda data: data.assign(A1=pd.Timestamp("2020-01-02")), "A1"),
    "truths": (lambda data: data.assign(A1=True), "A1"),
    "objects": (lambda data: data.assign(A1=[{}] * len(data)), "A1"),
    "huge": (lambda data: data.assign(A1=pd.Series([10**400] * len(data), dtype=object)), "A1"),
    "two rows of headers": (lambda data: pd.concat({"study": data}, axis=1), "several rows of headers"),
    "broken text": (lambda data: data.assign(proteins=pd.Series(["\udce4"] * len(data), dtype=object)), "'proteins'"),
    "an array": (lambda data: data.to_numpy(), "Give a pandas DataFrame"),
    "a dictionary": (lambda data: data.to_dict(), "Give a pandas DataFrame"),
    "an open file": (lambda data: io.StringIO(data.to_csv()), "Give a pandas DataFrame"),
    "nothing": (lambda data: None, "No input"),
}


@pytest.mark.parametrize("fault", BAD_FRAMES)
def test_a_bad_frame_raises_an_error_that_names_the_cause(fault, data, design):
    spoil, message = BAD_FRAMES[fault]
    with pytest.raises(diffquant.Error, match=message):
        analyse(spoil(data), design)


def test_a_doubtful_frame_is_taken_as_its_file_would_be(data, design, tmp_path):
    data.assign(A1=np.inf).to_csv(tmp_path / "data.csv", index=False)
    with pytest.warns(diffquant.StudyWarning):
        of_frame, of_file = analyse(data.assign(A1=np.inf), design), analyse(tmp_path / "data.csv", design)
    assert_same(of_frame, of_file)
    assert "A1" in of_frame.warnings[0] and len(of_frame.warnings) == len(of_file.warnings)
    with pytest.warns(diffquant.StudyWarning), pytest.raises(diffquant.Error, match="<input table> has two columns for 'A1'"):
        analyse(pd.concat([data, data[["A1"]]], axis=1), design)


def test_random_damage_gives_a_result_or_an_error(data, design):
    warnings.simplefilter("ignore", diffquant.StudyWarning)
    generator = np.random.default_rng(1)
    odd = [None, pd.NA, pd.NaT, "", " ", "\0", "x" * 9999, -1, 0, 1e308, 5e-324, -np.inf, 2**70, True, b"\xff", (), "1,5", 1j]
    codes = []
    for _ in range(150):
        frames = [data[:120].astype(object), design.astype(object)]
        frame = frames[generator.integers(2)]
        row, column, cell = generator.integers(len(frame)), generator.integers(frame.shape[1]), odd[generator.integers(len(odd))]
        if generator.random() < 0.2:
            frame.columns = pd.Index([cell if i == column else name for i, name in enumerate(frame)], dtype=object, tupleize_cols=False)
        else:
            frame.iat[row, column] = cell
        try:
            codes.append(0 * len(analyse(*frames).tests))
        except diffquant.Error as error:
            codes.append(error.exit_code)
    assert {0, 3} <= set(codes) <= {0, 3, 4, 6, 11}


@pytest.mark.parametrize("options", [{"fdr": 2}, {"normalization": "best"}, {"control": "Z"}, {"min_values": 9}, {"method": "limma"}])
def test_an_error_has_the_programs_message_and_exit_code(options, folder):
    files = folder / "peptides.tsv", folder / "design.tsv"
    with pytest.raises(diffquant.Error) as raised, warnings.catch_warnings(action="ignore"):
        diffquant.analyse(*files, **options)
    error = pickle.loads(pickle.dumps(raised.value))  # as a pool of processes passes it on
    words = [word for name, value in options.items() for word in (f"-{name}", value)]
    printed = run("PrecisionQuant", "-in", files[0], "-design", files[1], "-out_csv", folder / "r.csv", *words, expect=error.exit_code)
    assert f"Error: {error}\n" in printed


@pytest.mark.parametrize(
    "options, message",
    [
        ({"tool": "limma"}, "Choose among ProteinDEqMS"),
        ({"contrast": "B vs A"}, "no option 'contrast'"),
        ({"control": ["A", "B"]}, "control"),
        ({"control": "A\0B"}, "no name can have"),
        ({"fdr": np.nan}, "fdr"),
        ({"min_values": 1.5}, "min_values"),
        ({"overall": "perhaps"}, "overall"),
        ({"control": object()}, "type object"),
    ],
)
def test_a_wrong_keyword_is_refused(options, message, data, design):
    with pytest.raises(diffquant.Error, match=message) as raised:
        analyse(data, design, **options)
    assert raised.value.exit_code == 6


def test_warnings_name_the_callers_line_and_messages_are_logged(data, design, caplog, capfd):
    with pytest.warns(diffquant.StudyWarning, match="left out") as caught, caplog.at_level(logging.INFO, "diffquant"):
        result = analyse(data, design[1:])
    assert [(str(each.message), each.filename) for each in caught] == [(result.warnings[0], __file__)]
    assert set(result.summary.splitlines()) <= set(caplog.messages) and capfd.readouterr() == ("", "")
    with pytest.raises(diffquant.StudyWarning):
        analyse(data, design[1:])


def test_an_input_is_not_overwritten(folder, monkeypatch, tmp_path):
    monkeypatch.chdir(folder)
    result = analyse("peptides.tsv", "design.tsv")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(diffquant.Error, match="is an input"):
        result.write_tests(folder / "design.tsv")


def test_a_notebook_shows_the_summary_and_keeps_text_as_text(data, design):
    result = analyse(data.assign(proteins="<i>" + data["proteins"]), design.replace({"condition": {"B": "B<b>"}}))
    shown = result._repr_html_()
    assert "B&lt;b&gt; vs A" in shown and "&lt;i&gt;P0" in shown and "<i>" not in shown and "B<b>" not in shown
    assert result.summary in repr(result) and "write_mztab" in dir(result) and not hasattr(result, "write_nothing")


def test_the_manuals_examples_run(folder, monkeypatch):
    monkeypatch.chdir(folder)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    exec("\n".join(examples), {})
    assert "B vs A" in (folder / "report.html").read_text()
