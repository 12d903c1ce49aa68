"""Normalisation in every tool, on studies with a planted truth."""

import re
import statistics

import pytest
from harness import analyse, assert_same_results, calls, run, warnings
from studies import TOOLS, Study

every_tool = pytest.mark.parametrize("tool", TOOLS)


def null_study(tool, folder, **options):
    return Study(tool, folder, **{"changed": 0, "proteins": 300, **options})


def raise_in_b(study, share, factor):
    """Multiply this share of the proteins in condition B, and return their names."""
    names = sorted({row["proteins"] for row in study.peptides})
    raised = set(names[: round(share * len(names))])
    study.change(study.samples("B"), lambda value: value * factor, raised)
    return raised


def median_change(rows):
    return statistics.median(float(row["log2FC"]) for row in rows if row["log2FC"])


@every_tool
def test_a_cohort_with_many_rises_keeps_the_rest_at_zero(tool, tmp_path):
    size = {"plexes": 10, "replicates": 4, "references": 1} if tool == "TMTMixedModel" else {"replicates": 40}
    study = null_study(tool, tmp_path, biological_sd=0.5, **size)
    raised = raise_in_b(study, 0.25, 2)
    rows, log = study.analyse()
    unchanged = [row for row in rows if row["Protein"] not in raised]
    assert median_change(unchanged) == pytest.approx(0, abs=0.03)
    assert len(calls(rows)) > 60 and len(calls(unchanged)) < 0.12 * len(calls(rows))
    assert "Normalisation: bulk" in log and warnings(log) == []

    rows, log = study.analyse("-normalization", "median")
    assert median_change([row for row in rows if row["Protein"] not in raised]) < -0.1
    assert any("Use -normalization bulk" in line for line in warnings(log))


@every_tool
def test_the_loading_of_samples_changes_nothing(tool, tmp_path):
    study = Study(tool, tmp_path)
    expected, _ = study.analyse()
    # The mean stays, since MSstatsTMT's imputation depends a little on the unit.
    for row, log2_factor in zip(study.design, [-1, 2, 0, 1, -3, 1, 0.5, -0.5], strict=True):
        study.change([row["sample"]], lambda value: value * 2**log2_factor)
    rows, _ = study.analyse()
    assert_same_results(rows, expected, 1e-6)


@every_tool
def test_a_pull_down_draws_a_warning_in_the_log_and_the_report(tool, tmp_path):
    study = null_study(tool, tmp_path)
    raised = raise_in_b(study, 0.7, 8)
    _, log = study.analyse("-out_report", tmp_path / "report.html")
    (warning,) = warnings(log)
    assert float(re.search(r"lowered 'B' against 'A' by ([\d.]+) log2", warning)[1]) == pytest.approx(3, abs=0.6)
    assert "-normalization none" in warning and "-normalization_proteins" in warning
    assert "moved the conditions apart" in (tmp_path / "report.html").read_text()

    (tmp_path / "constant.txt").write_text("\n".join({row["proteins"] for row in study.peptides} - raised))
    rows, log = study.analyse("-normalization_proteins", tmp_path / "constant.txt")
    assert median_change([row for row in rows if row["Protein"] in raised]) == pytest.approx(3, abs=0.1)
    assert warnings(log) == []


@pytest.mark.parametrize("tool, method", [("EmpiReQuant", "published"), ("PeptideSharedLRT", "map_rw"), ("PeptideSharedLRT", "ml")])
def test_published_tests_keep_their_own_normalisation(tool, method, tmp_path):
    study = Study(tool, tmp_path)
    rows, _ = study.analyse("-method", method)
    assert rows == study.analyse("-method", method, "-normalization", "classic")[0]
    assert rows != study.analyse("-method", method, "-normalization", "bulk")[0]


@every_tool
def test_the_methods_paragraph_says_what_was_done_and_not_what_was_asked(tool, tmp_path):
    study = Study(tool, tmp_path)
    study.analyse("-out_report", tmp_path / "report.html")
    assert "normalised on the bulk" in (tmp_path / "report.html").read_text()
    (tmp_path / "constant.txt").write_text("\n".join(study.richest_proteins(10)))
    _, log = study.analyse(
        "-normalization", "bulk", "-normalization_proteins", tmp_path / "constant.txt", "-out_report", tmp_path / "report.html"
    )
    assert "classic stands in for bulk" in log
    assert "normalised on the bulk" not in (tmp_path / "report.html").read_text()


class TestLevelsInAnMzTab:
    @pytest.fixture
    def study(self, tmp_path):
        study = null_study("ProteinDEqMS", tmp_path)
        raised = raise_in_b(study, 0.75, 4)
        (tmp_path / "constant.txt").write_text("\n".join({row["proteins"] for row in study.peptides} - raised))
        return study

    @staticmethod
    def write(study, *arguments):
        path = study.folder / "levels.mzTab"
        return study.analyse(*arguments, "-proteins_only", "-out", path)[0], path

    @staticmethod
    def forget_the_note(path):
        """As the first release wrote it."""
        text, count = re.subn(r"MTD\tcustom\[\d+\]\t\[, , DiffQuant levels.*\n", "", path.read_text())
        assert count == 1
        path.write_text(text)

    @pytest.mark.parametrize("with_note", [True, False])
    def test_are_not_normalised_again(self, study, with_note, tmp_path):
        expected, path = self.write(study, "-normalization_proteins", tmp_path / "constant.txt")
        if not with_note:
            self.forget_the_note(path)
        rows, log = analyse("ProteinDEqMS", tmp_path, "-in", path, "-out", tmp_path / "second.mzTab")
        assert "normalised these abundances already" in log
        assert_same_results(rows, expected, apart_from=["flags"])
        assert "normalised these abundances already" in run(
            "ProteinDEqMS", "-in", tmp_path / "second.mzTab", "-out_csv", tmp_path / "third.csv"
        )

    @pytest.mark.parametrize("with_note", [True, False])
    def test_are_normalised_if_they_never_were(self, study, with_note, tmp_path):
        _, path = self.write(study, "-normalization", "none")
        if not with_note:
            self.forget_the_note(path)
        assert_same_results(analyse("ProteinDEqMS", tmp_path, "-in", path)[0], study.analyse()[0], 1e-6, apart_from=["flags"])

    def test_are_normalised_again_on_request(self, study, tmp_path):
        first, path = self.write(study, "-normalization_proteins", tmp_path / "constant.txt")
        rows, _ = analyse("ProteinDEqMS", tmp_path, "-in", path, "-normalization", "bulk")
        assert median_change(first) - median_change(rows) == pytest.approx(2, abs=0.1)
