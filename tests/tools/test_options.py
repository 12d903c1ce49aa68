"""Each option changes the result, alone and beside another, or is refused as listed. A new option without a trial here fails."""

import random
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from harness import BUILD, needs_openms, run
from studies import TOOLS, Study

# TOPP's own options, the files and what they hold, and -reader, whose point is to change nothing.
NOT_TRIED = {"in", "design", "log", "debug", "threads", "no_progress", "force", "test", "version", "reader", "ranks_contrast"}
NOT_TRIED |= {"title", "highlight"}  # test_report_figures.py
NOT_TRIED |= {"decimal_mark"}  # test_own_tables.py has a table for it
VALUES = {
    "condition": ["batch"],
    "contrasts": ["A vs B"],
    "control": ["B"],
    "blocks": ["batch"],
    "covariates": ["age"],
    "null_splits": [3],
    "slopes": ["age"],
    "hidden_factors": [1],
    "min_log2fc": [0.5],
    "reference": ["C"],
    "exclude": ["1$"],
    "drop_samples": ["DROPPED"],
    "select": ["condition=A", "condition=B"],
    "sample_column": ["age"],
    "missing_values": [12345],
    "sheet": ["S1"],
    "keep_columns": ["peptide"],
    "min_values": [3],
    "min_share": [1],
    "within": ["batch"],
    "in_sets": ["sets.gmt"],
    "set_size": [2, 3],
    "min_features": [3],
    "fdr": [0.5],
    "protein_column": ["gene"],
    "max_qvalue": [0.5],
    "max_channel_qvalue": [0.5],
    "intensity_column": ["iBAQ"],
    "in_fasta": ["proteins.fasta"],
    "normalization_proteins": ["constant.txt"],
    "in_protein_groups": ["constant.txt"],
    "without": ["gaps"],
    "shift": [1],
    "min_channels": [9],
    "censor_quantile": [0.9],
    "fold_changes": [2],
    "power": [0.5],
    "replicates": [7],
    "modification": ["Acetyl"],
    "min_localization": [0.9],
    "in_proteome": ["peptides.tsv"],
    "design_proteome": ["design.tsv"],
    "proteome_options": ["normalization=none"],
}
# Values that are what the default already means for this input.
SAME = {("grouping", "unique"), ("intensities", "linear"), ("summary", "maxlfq"), ("normalization", "bulk"), ("drop_empty", "-drop_empty")}
SAME |= {("level", "protein"), ("variances", "auto"), ("variances", "equal")}  # test_variances.py has studies in which these differ
SAME |= {("min_values_in", "any"), ("set_size", 3)}  # without the options that they refine, they warn
SAME |= {("subjects", "random"), ("drop_incomplete", "-drop_incomplete")}  # both warn that they have no effect
# What cannot apply to a peptide table, without -out, or to the tool.
REFUSED_BY_ALL = {"-proteins_only", "-in_protein_groups", "-max_qvalue", "-intensities log2", "-intensities log10", "-intensities ln"}
REFUSED_BY_ALL |= {"-max_channel_qvalue", "-intensity_column", "-ratios", "-sample_column", "-sheet", "-transposed"}
# test_sites.py and test_proteome.py try these on inputs that suit them.
REFUSED_BY_ALL |= {"-level site", "-modification", "-min_localization", "-localized_in any"}
REFUSED_BY_ALL |= {"-in_proteome", "-design_proteome", "-proteome_options"}
REFUSED_BY_ALL |= {"-within", "-slopes_by_condition"}  # test_factorial.py has designs for these
# One subject has two ages, for which -slopes needs random subjects.
REFUSED = {
    "ProteinDEqMS": {"-interaction", "-summary ratio", *(f"-plex_count {rule}" for rule in ("mean", "median", "max", "sum"))},
    "TMTMixedModel": set(),
    "PrecisionQuant": {"-interaction"},
    "EmpiReQuant": {"-blocks", "-covariates", "-hidden_factors", "-shift", "-slopes", "-min_values_in any"},
    "PeptideSharedLRT": {"-components global", "-grouping listed", "-grouping unique", "-grouping razor", "-slopes", "-level peptide"},
}


def trials(tool, folder):
    """For each option, the arguments that set it to each value other than its default."""
    run(tool, "-write_ini", folder / "tool.ini")
    for node in ElementTree.parse(folder / "tool.ini").iter("NODE"):
        prefix = "sample_size:" if node.get("name") == "sample_size" else ""
        for item in node:
            name = item.get("name")
            if item.tag == "NODE" or name in NOT_TRIED or item.get("type") == "output-file":
                continue
            if item.get("type") == "bool":
                yield [f"-{name}"]
            elif item.get("type") == "string" and item.get("restrictions"):
                yield from ([f"-{name}", value] for value in item.get("restrictions").split(",") if value != item.get("value"))
            else:
                yield [f"-{prefix}{name}", *VALUES[name]]


@pytest.mark.parametrize("tool", TOOLS)
@needs_openms
def test_each_option_changes_the_result_or_is_refused(tool, tmp_path):
    study = Study(
        tool,
        tmp_path,
        files="peptides.tsv,sets.gmt",
        conditions=3,
        shared=0.2,
        **({"plexes": 2, "references": 2} if tool == "TMTMixedModel" else {}),
    )
    for i, row in enumerate(study.design):
        row.update(batch=f"b{i // 2 % 2}", age=i * i % 11)
    study.design[-1]["subject"] = study.design[-2]["subject"]
    if tool == "TMTMixedModel":
        study.design[0]["condition"] = "Empty"
        originals = list(enumerate(study.peptides[:40:2]))
        for values in ([1e9, 1e6], [8e8, 8e8]):  # the larger maximum, and the larger sum
            study.peptides += [{**row, **{name: value + i for name, value in zip(list(row)[3:5], values)}} for i, row in originals]
    for row in study.peptides:
        row["gene"] = row["proteins"][:5]
    for row in study.peptides[::7]:
        row[list(row)[5]] = 12345
    (tmp_path / "proteins.fasta").write_text(">P00002 A description\nPEPTIDE\n")
    (tmp_path / "constant.txt").write_text("".join(f"P{number:05}\n" for number in range(60, 120)))
    outputs = {"-out_csv": "out.csv", "-out_sample_size": "size.csv", "-out_sets": "sets.csv"}
    inputs = [*study.inputs(), *(part for pair in outputs.items() for part in pair)]

    def outcome(arguments):
        arguments = [study.design[3]["sample"] if each == "DROPPED" else each for each in arguments]
        done = subprocess.run([BUILD / "bin" / tool, *inputs, *map(str, arguments)], cwd=tmp_path, capture_output=True, text=True)
        if done.returncode != 0:
            assert done.returncode in (6, 7, 11) and "Error: " in done.stderr, (arguments, done.stderr)
            return None
        return [(tmp_path / name).read_bytes() for name in outputs.values()], [line for line in done.stdout.splitlines() if "% FDR" in line]

    usual = outcome([])
    assert usual
    outcomes = {tuple(arguments): outcome(arguments) for arguments in trials(tool, tmp_path)}
    refused = {" ".join(map(str, each)) if each[0][1:] not in VALUES else each[0] for each, result in outcomes.items() if result is None}
    assert refused == REFUSED_BY_ALL | REFUSED[tool]
    ignored = [arguments for arguments, result in outcomes.items() if result == usual]
    assert [arguments for arguments in ignored if (arguments[0][1:], arguments[-1]) not in SAME] == []

    # These four act on the data, so none can make another idle.
    basic = [each for each in outcomes if each[0] in ("-exclude", "-drop_samples", "-min_features", "-missing_values")]
    effective = [each for each, result in outcomes.items() if result not in (None, usual) and each not in basic]
    generator = random.Random(1)
    pairs = [(generator.choice(basic), other) for other in generator.sample(effective, 8)]
    together = {pair: outcome([*pair[0], *pair[1]]) for pair in pairs}
    assert [pair for pair, result in together.items() if result in (None, outcomes[pair[0]], outcomes[pair[1]])] == []
