"""The programs that are built without OpenMS have the options, messages, exit codes and results of the TOPP tools."""

import re
import subprocess

import pytest
from harness import BUILD, PLAIN_BIN, needs_openms, run, simulate
from installation import ALL_TOOLS
from studies import TOOLS, Study

OF_TOPP = {"-ini", "-write_ini", "-write_ctd", "-instance", "-debug", "-force", "-test"}
OUTPUTS = {
    "-out": "r.mzTab",
    "-out_csv": "r.csv",
    "-out_abundances": "a.csv",
    "-out_report": "r.html",
    "-out_ranks": "r.rnk",
    "-out_xlsx": "r.xlsx",
}
FILES = ["-in", "peptides.tsv", "-design", "design.tsv"]
USUAL = [*FILES, "-out_csv", "r.csv"]


def outcome(programs, tool, arguments, folder):
    """The exit code, the messages without TOPP's line of the time taken, and the files, which are then deleted."""
    done = subprocess.run([programs / tool, *arguments], cwd=folder, capture_output=True, text=True)
    files = {name: (folder / name).read_bytes() for name in OUTPUTS.values() if (folder / name).exists()}
    for name in files:
        (folder / name).unlink()
    return done.returncode, re.sub(rf"(?m)^{tool} took .*\n", "", done.stdout), done.stderr, files


def in_both_frames(tool, arguments, folder):
    plain = outcome(PLAIN_BIN, tool, arguments, folder)
    assert plain == outcome(BUILD / "bin", tool, arguments, folder)
    return plain


@needs_openms
@pytest.mark.parametrize("tool", TOOLS)
def test_every_output_has_the_same_bytes(tool, tmp_path):
    Study(tool, tmp_path, conditions=3)
    options = ["-contrasts", "B vs A", "C vs B", "-fdr", "1e-1", "-drop_incomplete", "-missing_values", "-1", "7", "-threads", "2"]
    code, _, warned, files = in_both_frames(tool, [*FILES, *options, *(word for pair in OUTPUTS.items() for word in pair)], tmp_path)
    assert code == 0 and "-drop_incomplete" in warned and len(files) == len(OUTPUTS)


@needs_openms
@pytest.mark.parametrize(
    "arguments, code",
    [
        (["-in", "nothing.tsv", "-out_csv", "r.csv"], 1),
        (["-in", "design.tsv", "-design", "design.tsv", "-out_csv", "r.csv"], 3),
        ([*FILES, "-out_csv", "nowhere/r.csv"], 5),
        ([*FILES, "-out_csv", "design.tsv"], 6),
        ([*USUAL, "-fdr", "2"], 6),
        ([*USUAL, "-fdr", "low"], 6),
        ([*USUAL, "-fdr"], 6),
        ([*USUAL, "-min_values", "1.5"], 6),
        ([*USUAL, "-normalization", "best"], 6),
        ([*USUAL, "-overall", "true"], 6),
        ([*USUAL, "-control", "A", "B"], 6),
        ([*USUAL, "-contrast", "B vs A"], 6),
        ([*USUAL, "-method", "limma"], 6),
        (["stray", *USUAL], 6),
        (FILES, 7),
        (["-out_csv", "r.csv"], 7),
        ([*USUAL, "-min_values", "9"], 11),
        ([*USUAL, "-exclude", ""], 0),
        ([*USUAL, "-fdr", "0.1", "-fdr", "0.2"], 0),
        ([*USUAL, "-contrasts", "B vs A", "-contrasts", "A vs B"], 0),
    ],
)
def test_faults_have_the_same_message_and_exit_code(arguments, code, tmp_path):
    simulate(tmp_path, files="peptides.tsv", proteins=60)
    assert in_both_frames("PrecisionQuant", arguments, tmp_path)[0] == code


@needs_openms
def test_the_design_tool_writes_the_same_template(tmp_path):
    simulate(tmp_path, files="peptides.tsv", proteins=60)
    assert b"condition" in in_both_frames("DiffQuantDesign", ["-in", "peptides.tsv", "-out", "r.csv"], tmp_path)[3]["r.csv"]


@needs_openms
@pytest.mark.parametrize("tool", ALL_TOOLS)
def test_the_help_lists_the_same_options_and_no_foreign_page(tool):
    helps = [run(programs / tool, "--helphelp") for programs in (PLAIN_BIN, BUILD / "bin")]
    plain, topp = (set(re.findall(r"(?m)^  (-\w[\w:]*)", text)) for text in helps)
    assert plain < topp and topp - plain <= OF_TOPP
    assert all("The manual is in" in text and "Full documentation" not in text for text in helps)


@pytest.mark.parametrize("words", [*([name, "x"] for name in sorted(OF_TOPP)), ["-reader", "openms"]])
def test_what_needs_openms_is_refused_by_name(words, tmp_path):
    code, _, message, files = outcome(PLAIN_BIN, "PrecisionQuant", [*USUAL, *words], tmp_path)
    assert code == 6 and message.startswith(f"Error: {words[0]} ") and "OpenMS" in message and not files


def test_the_help_hides_rare_options_and_the_log_keeps_the_messages(tmp_path):
    program = PLAIN_BIN / "PrecisionQuant"
    assert "-reader" not in run(program, "--help") and "-reader" in run(program, "--helphelp")
    assert "-out_report" in run(program, expect=6)
    simulate(tmp_path, files="peptides.tsv", proteins=60)
    assert run(program, *USUAL, "-log", "run.log", cwd=tmp_path) == (tmp_path / "run.log").read_text()
