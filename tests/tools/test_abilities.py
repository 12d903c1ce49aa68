"""Each tool does what docs/choosing.md says it can, and refuses the rest at once, naming the tools that take the whole study."""

import re

import pytest
from harness import run
from labelled import LabelledStudy, consensus_xml
from questions import factorial, groups, in_plexes, plant, visits
from studies import TOOLS, tools_with

FREE, ISOBARIC = "Label-free", "Isobaric"
THREE = groups(4, ["A", "B", "C"])
ONE_PLEX = in_plexes(THREE, 12)


def plexes_of_one_condition(count):
    plexes = [(f"{name}{i}", name) for name in "AB" for i in range(count)]
    return [
        {"sample": f"{plex}_{j}", "condition": name if j < 4 else "Norm", "plex": plex, "channel": j}
        for plex, name in plexes
        for j in range(1, 5)
    ]


def planted(design, *options, proteins=60, peptides=3, **more):
    return lambda folder: [*plant(folder, design, lambda row: 0, proteins=proteins, peptides=peptides, **more), *options]


def ms1_labels(runs):
    def write(folder):
        study = LabelledStudy(folder, runs, proteins=60)
        return ["-in", consensus_xml(study), "-design", study.design()]

    return write


ACROSS = [ISOBARIC, "Several plexes", "Conditions that share no plex"]
# The study, the rows of the table that it needs, and the exit code of a refusal for the last of these.
STUDIES = {
    "label-free": (planted(THREE), [FREE], 11),
    "isobaric": (planted(ONE_PLEX), [ISOBARIC], 11),
    "standards": (ms1_labels([["ctrl", "Norm"], ["drug", "Norm"]] * 3), ["MS1 labels"], 11),
    "shared runs": (ms1_labels([["ctrl", "drug"], ["drug", "ctrl"]] * 2), ["MS1 labels", "Several plexes"], 11),
    "proteins": (planted(ONE_PLEX, peptides=0), ["Protein tables"], 11),
    "ratios": (planted(THREE, "-ratios", base=0), ["`-ratios`"], 6),
    "peptides": (planted(ONE_PLEX, "-level", "peptide"), ["Peptides, sites and `-in_proteome`"], 6),
    "plexes": (planted(in_plexes(THREE[::2] + THREE[1::2], 6)), ["Several plexes"], 11),
    "across plexes": (planted(plexes_of_one_condition(2)), ACROSS, 11),
    "lone plexes": (planted(plexes_of_one_condition(1)), [*ACROSS, "The same with one plex for each condition"], 11),
    "blocks": (planted(ONE_PLEX, "-blocks", "batch"), ["`-blocks`"], 6),
    "label-free blocks": (planted(THREE, "-blocks", "batch"), [FREE, "`-blocks`"], 6),
    "covariates": (planted(ONE_PLEX, "-covariates", "age"), ["`-covariates` and `-hidden_factors`"], 6),
    "hidden factors": (planted(ONE_PLEX, "-hidden_factors", 1, proteins=120), ["`-covariates` and `-hidden_factors`"], 6),
    "variances": (planted(ONE_PLEX, "-variances", "auto"), ["`-variances auto`"], 6),
    "subjects": (planted(in_plexes(visits(3), 18), "-subjects", "random", subject_sd=0.3), ["`-subjects random`"], 11),
    "mean of two": (planted(ONE_PLEX, "-contrasts", "mix = (B + C)/2 - A"), ["Contrasts of more than two conditions"], 6),
    "twice a pair": (planted(ONE_PLEX, "-contrasts", "twice = 2*B - 2*A"), ["Contrasts of more than two conditions"], 6),
    "slopes": (planted(ONE_PLEX, "-slopes", "age"), ["`-slopes`"], 6),
    "slopes by condition": (planted(ONE_PLEX, "-slopes", "age", "-slopes_by_condition"), ["`-slopes_by_condition`"], 6),
    "interaction": (planted(in_plexes(factorial(2), 12), "-condition", "genotype", "time", "-interaction"), ["`-interaction`"], 6),
    "values in any": (
        planted(ONE_PLEX, "-min_values", 2, "-min_values_in", "any"),
        ["A single value in a condition, and `-min_values_in any`"],
        6,
    ),
    "overall": (planted(ONE_PLEX, "-overall"), ["`-overall`"], 6),
    "threshold": (planted(ONE_PLEX, "-min_log2fc", 0.5), ["`-min_log2fc`"], 6),
    "grouping": (planted(ONE_PLEX, "-grouping", "razor"), ["`-grouping`"], 6),
}


def assert_no_work_was_done(log):
    assert "Grouping:" not in log and "Normalisation:" not in log


@pytest.mark.parametrize("name", STUDIES)
def test_a_tool_finishes_or_names_those_that_do(name, tmp_path):
    write, needs, code = STUDIES[name]
    arguments, able = [*write(tmp_path), "-out_csv", tmp_path / "out.csv"], tools_with(*needs)
    for tool in TOOLS:
        log = run(tool, *arguments, expect=0 if tool in able else code if tool in tools_with(*needs[:-1]) else 11)
        if tool not in able:
            assert sorted(re.split(", | or ", re.search(r"[Uu]se ([\w, ]+)\.", log)[1])) == sorted(able), log
            assert_no_work_was_done(log)


@pytest.mark.parametrize(
    "options, words",
    [
        (["-overall", "-min_log2fc", 1], "Run the two apart"),
        (["-ranks_contrast", "B vs D"], "'B vs A', 'C vs A', 'C vs B'"),
        (["-method", "none"], "with -method none cannot rank"),
        (["-method", "welch", "-covariates", "age"], "Use PrecisionQuant, ProteinDEqMS with its default test or PeptideSharedLRT."),
    ],
)
def test_options_that_do_not_go_together_are_refused_before_the_analysis(options, words, tmp_path):
    log = run("ProteinDEqMS", *planted(THREE)(tmp_path), "-out_ranks", tmp_path / "list.rnk", *options, expect=6)
    assert words in log
    assert_no_work_was_done(log)
