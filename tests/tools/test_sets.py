"""Sets of proteins: the known answer, both error rates, every design, gaps, names and GMT files."""

import gzip
import math
import random
import statistics
import xml.etree.ElementTree as ElementTree

import pytest
from harness import analyse, calls, needs_openms, read_rows, run, warnings
from questions import CHANGED, blank, factorial, groups, inputs, labelled, make_rows, plant, visits, write_sets
from studies import TOOLS, Study, tools_with

NAMES = [f"P{p:03}" for p in range(600)]
PLANTED = sorted(CHANGED)[:12]


def random_sets(count, seed=1):
    generator = random.Random(seed)
    return {f"random{i}": generator.sample(NAMES, generator.randint(8, 40)) for i in range(count)}


def analyse_sets(tool, folder, arguments, sets, *options):
    log = run(tool, *arguments, "-in_sets", write_sets(folder / "sets.gmt", sets), "-out_sets", folder / "sets.csv", *options)
    return read_rows(folder / "sets.csv"), log


def in_drug(row):
    return 1.0 * (row["condition"] == "drug")


def share_below(rows, limit):
    return sum(float(row["pvalue"]) < limit for row in rows) / len(rows)


def test_the_statistic_is_that_of_the_derivation(tmp_path):
    design = groups(5)[1:]
    rows = make_rows(design, in_drug, proteins=200)
    members = [*PLANTED[:4], *NAMES[1:8]]
    (result,), _ = analyse_sets("ProteinDEqMS", tmp_path, inputs(tmp_path, rows, design), {"set": members}, "-normalization", "none")

    def scaled(row):
        logs = [math.log2(float(row[each["sample"]])) for each in design]
        return [(value - statistics.mean(logs)) / statistics.stdev(logs) for value in logs]

    def mean_of(proteins):
        return [statistics.mean(column) for column in zip(*proteins)]

    def contrast(values):
        pooled = (3 * statistics.variance(values[:4]) + 4 * statistics.variance(values[4:])) / 7
        return statistics.mean(values[4:]) - statistics.mean(values[:4]), pooled * (1 / 4 + 1 / 5)

    inside, outside = (mean_of(scaled(row) for row in rows if (row["protein"] in members) == wanted) for wanted in (True, False))
    change, own = contrast([a - b for a, b in zip(inside, outside)])
    middle = mean_of(map(scaled, rows))
    changes, errors = zip(*(contrast([a - b for a, b in zip(scaled(row), middle)]) for row in rows))
    factor = 1 / 11 + 1 / 189
    chance = (statistics.variance(changes) - statistics.mean(errors)) * factor
    assert float(result["statistic"]) == pytest.approx(change / math.sqrt(own + chance), rel=1e-8)
    assert float(result["DF"]) == pytest.approx(7 * (1 + chance / max(own, factor * statistics.mean(errors))) ** 2, rel=1e-8)
    assert (result["size"], result["members"], float(result["log2FC"])) == ("11", ";".join(sorted(members)), pytest.approx(4 / 11, abs=0.1))


def with_pathways(design, sd_of=lambda row: 0.4):
    """Sixty sets of ten, whose members move together from sample to sample. Nothing changes."""
    generator = random.Random(3)
    rows = make_rows(design, lambda row: 0, proteins=600)
    for first in range(0, 600, 10):
        shared = {each["sample"]: 2 ** generator.gauss(0, sd_of(each)) for each in design}
        for row in rows[first : first + 10]:
            row.update({sample: repr(float(row[sample]) * factor) for sample, factor in shared.items()})
    return rows, {f"pathway{first}": NAMES[first : first + 10] for first in range(0, 600, 10)}


@pytest.mark.parametrize(
    "design, sd_of", [(groups(6), lambda row: 0.4), (groups(20)[:25], lambda row: 0.2 + in_drug(row))], ids=["equal", "unequal"]
)
def test_members_that_move_together_are_no_finding(design, sd_of, tmp_path):
    rows, sets = with_pathways(design, sd_of)
    results, _ = analyse_sets("PrecisionQuant", tmp_path, inputs(tmp_path, rows, design), sets)
    assert len(results) == 60 and not calls(results) and share_below(results, 0.05) <= 0.1


def test_random_sets_are_no_finding_where_many_proteins_change(tmp_path):
    design, generator = groups(12), random.Random(4)
    rows = make_rows(design, lambda row: 0, proteins=600)
    for row in rows:
        factor = 2 ** generator.gauss(0, 0.5)
        row.update({each["sample"]: repr(float(row[each["sample"]]) * factor) for each in design if in_drug(each)})
    results, _ = analyse_sets("PrecisionQuant", tmp_path, inputs(tmp_path, rows, design), random_sets(2000))
    assert 0.035 < share_below(results, 0.05) < 0.065 and not calls(results)


@pytest.mark.parametrize("tool", TOOLS)
def test_every_tool_finds_the_examples_sets(tool, tmp_path):
    study = Study(tool, tmp_path, proteins=300, files="peptides.tsv,sets.gmt", **({"injections": 2} if tool == "TMTMixedModel" else {}))
    log = run(tool, *study.inputs(), "-in_sets", tmp_path / "sets.gmt", "-out_sets", tmp_path / "sets.csv")
    called = {row["Set"]: float(row["statistic"]) > 0 for row in calls(read_rows(tmp_path / "sets.csv"))}
    assert (
        called == {"RISING_PATHWAY": True, "FALLING_PATHWAY": False} and "2 of 22 tested sets are significant" in log and not warnings(log)
    )


def plexes_of_one_condition():
    plexes = [(f"{name}{i}", name) for name in ("ctrl", "drug") for i in range(4)]
    return [
        {"sample": f"{plex}_{j}", "condition": name if j < 5 else "Norm", "plex": plex, "channel": j}
        for plex, name in plexes
        for j in range(1, 6)
    ]


DESIGNS = {
    "batches": (groups(6), lambda row: in_drug(row) + 0.5 * (row["batch"] == "y"), "-blocks batch", "drug vs ctrl"),
    "slope": (groups(6), lambda row: row["age"] / 30, "-slopes age", "age"),
    "slopes by condition": (
        groups(8),
        lambda row: in_drug(row) * (row["age"] - 50) / 20,
        "-slopes age -slopes_by_condition",
        "age: drug vs ctrl",
    ),
    "ratios": (groups(6, ["drug"]), in_drug, "-ratios", "drug"),
    "random subjects": (visits(), lambda row: 1.5 * (row["group"] == "ill"), "-condition group -blocks day", "ill vs healthy"),
    "across plexes": (plexes_of_one_condition(), in_drug, "", "drug vs ctrl"),
    "overall": (groups(4, ["ctrl", "drug", "other"]), in_drug, "-overall", "any"),
    "interaction": (
        factorial(),
        lambda row: row["sample"].startswith("KO.t1"),
        "-condition genotype time -within time -interaction",
        "interaction",
    ),
}


@pytest.mark.parametrize("name", DESIGNS)
def test_every_design_finds_the_planted_set_and_no_other(name, tmp_path):
    design, effect, options, label = DESIGNS[name]
    kind = {"base": 0} if name == "ratios" else {"subject_sd": 0.3}
    arguments = plant(tmp_path, design, effect, proteins=600, gaps=0.02, **kind)
    rows = labelled(
        analyse_sets("PrecisionQuant", tmp_path, arguments, {"planted": PLANTED, **random_sets(200)}, *options.split())[0], label
    )
    assert [row["Set"] for row in calls(rows, 0.01)] == ["planted"] and share_below(rows[1:], 0.05) < 0.1


@pytest.mark.parametrize("tool", tools_with("Protein tables"))
def test_a_set_of_vanished_proteins_is_called_and_one_of_weak_proteins_in_shallow_runs_is_not(tool, tmp_path):
    design = groups(5)
    shallow = [row["sample"] for row in design if in_drug(row)]
    rows = blank(make_rows(design, lambda row: 0, proteins=600), PLANTED, shallow)
    (best, *others), _ = analyse_sets(tool, tmp_path, inputs(tmp_path, rows, design), {"planted": PLANTED, **random_sets(50)})
    assert best["Set"] == "planted" and float(best["adj.pvalue"]) < 1e-3 and float(best["statistic"]) < 0

    rows = make_rows(design, lambda row: 0, proteins=600)
    by_intensity = [row["protein"] for row in sorted(rows, key=lambda row: float(row["ctrl_0"]))]
    for row in rows:
        row.update({sample: "" for sample in shallow if float(row[sample]) < 2**19})
    sets = {f"band{first}": by_intensity[first : first + 60] for first in range(0, 600, 60)}
    assert not calls(analyse_sets(tool, tmp_path, inputs(tmp_path, rows, design), sets)[0])


@pytest.mark.parametrize("tool", ["PrecisionQuant", "ProteinDEqMS"])
def test_a_member_that_one_side_lacks_counts_whatever_the_filter(tool, tmp_path):
    values = blank(make_rows(groups(), lambda row: 0), {"P001"}, [row["sample"] for row in groups()[:-2]])
    sets = write_sets(tmp_path / "sets.gmt", {"ten": [f"P{p:03}" for p in range(10)]})
    options = "-min_values", 3, "-min_values_in", "any", "-in_sets", sets, "-out_sets", tmp_path / "sets.csv"
    run(tool, *inputs(tmp_path, values, groups()), *options)
    assert [row["size"] for row in read_rows(tmp_path / "sets.csv")] == ["10"]


def test_proteins_that_both_sides_lack_are_no_finding_beside_a_shallow_side(tmp_path):
    design = groups(5, ["ctrl", "drug", "other"])
    rows = make_rows(design, lambda row: 0, proteins=600)
    blank(rows, NAMES[:30], [row["sample"] for row in design[:10]])
    for row in rows[30::3]:
        row.update(dict.fromkeys([each["sample"] for each in design[5:8]], ""))
    sets = {"absent": NAMES[:15], "mostly absent": [*NAMES[15:30], *NAMES[31:46:3]]}
    results, log = analyse_sets("PrecisionQuant", tmp_path, inputs(tmp_path, rows, design), sets)
    partly, wholly = labelled(results, "drug vs ctrl")
    assert float(partly["pvalue"]) > 0.05 and wholly["pvalue"] == "" and "Too few values are left to test another 1." in log
    assert len(calls(labelled(results, "other vs ctrl"))) == 2


def test_without_gaps_a_missing_value_is_no_low_one(tmp_path):
    design = groups(8)
    rows = blank(make_rows(design, lambda row: 0, proteins=600), PLANTED, [row["sample"] for row in design[9:]])
    arguments = inputs(tmp_path, rows, design)
    p = [
        float(analyse_sets("PrecisionQuant", tmp_path, arguments, {"holes": PLANTED}, *options)[0][0]["pvalue"])
        for options in ([], ["-without", "gaps"])
    ]
    assert p[0] < 0.001 and p[1] > 0.05


def test_a_contrast_between_subjects_has_their_degrees_of_freedom(tmp_path):
    arguments = plant(tmp_path, visits(4), lambda row: 0, proteins=600, subject_sd=0.08)
    rows, _ = analyse_sets("PrecisionQuant", tmp_path, arguments, random_sets(300), "-condition", "group", "-blocks", "day")
    assert max(float(row["DF"]) for row in rows) < 9 and not calls(rows)  # eight subjects; as visits they would have 20


def test_across_plexes_each_set_has_its_own_variance(tmp_path):
    design, generator = plexes_of_one_condition(), random.Random(5)
    rows = make_rows(design, lambda row: 0, proteins=600)
    for first in range(0, 200, 10):
        of_plex = {plex: 2 ** generator.gauss(0, 0.5) for plex in sorted({each["plex"] for each in design})}
        for row in rows[first : first + 10]:
            row.update(
                {each["sample"]: repr(float(row[each["sample"]]) * of_plex[each["plex"]]) for each in design if each["condition"] != "Norm"}
            )
    sets = {f"set{first}": NAMES[first : first + 10] for first in range(0, 600, 10)}
    together, _ = analyse_sets("PrecisionQuant", tmp_path, inputs(tmp_path, rows, design), sets)
    (alone,), _ = analyse_sets("PrecisionQuant", tmp_path, inputs(tmp_path, rows, design), {"alone": sets[together[0]["Set"]]})
    assert not calls(together) and alone["pvalue"] == together[0]["pvalue"]


def test_the_order_of_rows_and_sets_the_threads_and_swapped_labels_change_nothing(tmp_path):
    design = groups(5)
    rows, sets = make_rows(design, in_drug, proteins=600, gaps=0.1), {"planted": PLANTED, **random_sets(20)}
    usual, _ = analyse_sets("ProteinDEqMS", tmp_path, inputs(tmp_path, rows, design), sets)
    assert usual == analyse_sets("ProteinDEqMS", tmp_path, inputs(tmp_path, rows, design), sets, "-threads", 2)[0]
    turned = {name: members[::-1] for name, members in reversed(sets.items())}
    other, _ = analyse_sets("ProteinDEqMS", tmp_path, inputs(tmp_path, rows[::-1], design[::-1]), turned)
    assert [(row["Set"], row["members"]) for row in other] == [(row["Set"], row["members"]) for row in usual]
    assert [-float(row["statistic"]) for row in other] == pytest.approx([float(row["statistic"]) for row in usual], abs=1e-6)


def test_a_gene_and_a_group_each_count_once(tmp_path):
    design = groups()
    rows = [{"gene": f"Gene{i}", **row} for i, row in enumerate(make_rows(design, in_drug))]
    rows[1].update(protein="sp|Q00001-2|ONE_HUMAN")
    rows[2].update(protein="Q00002;Q00003", gene="Twin1;Twin2")
    rows[3]["gene"] = rows[4]["gene"] = "Double"
    sets = {"mixed": ["Q00001", "TWIN1", "twin2", "Q00003", "DOUBLE", "P004", "GENE10", "P010", "Gene20", "absent"]}
    (result,), log = analyse_sets("ProteinDEqMS", tmp_path, inputs(tmp_path, rows, design), sets)
    assert (result["size"], result["size.listed"], result["members"]) == ("5", "10", "DOUBLE;GENE10;Gene20;Q00001;Q00003")
    assert "9 of the 10 names" in log


def site_row(protein, place, intensities):
    """As MaxQuant writes it."""
    names = {**dict.fromkeys(("Proteins", "Leading proteins", "Protein"), protein), "Gene names": f"G{protein}"}
    site = {"Positions within proteins": place, "Position": place, "Localization prob": 0.99, "Amino acid": "S"}
    return {**names, **site, **{f"Intensity {sample}": value for sample, value in intensities.items()}}


@pytest.mark.parametrize("spelling", ["{protein}_S7", "{gene}_S7", "{gene}-S7", "{protein}:s7", "{gene}"])
def test_substrates_are_named_by_their_sites(spelling, tmp_path):
    design = groups()
    rows = [
        site_row(row["protein"], place, {each["sample"]: row[each["sample"]] for each in design})
        for place, effect in ((7, in_drug), (9, lambda row: 0))
        for row in make_rows(design, effect, seed=place)
    ]
    sets = {"kinase": [spelling.format(protein=name, gene=f"G{name}") for name in PLANTED]}
    (result,), _ = analyse_sets("PrecisionQuant", tmp_path, inputs(tmp_path, rows, design), sets)
    assert result["size"] == "12" and float(result["pvalue"]) < 0.01
    assert float(result["log2FC"]) == pytest.approx(0.5 if spelling == "{gene}" else 1, abs=0.15)


def test_the_sites_of_one_protein_are_one_witness(tmp_path):
    design, generator = groups(8), random.Random(6)
    changes = {name: 2 ** generator.gauss(0, 0.5) for name in NAMES[:200]}
    rows = [
        site_row(
            row["protein"],
            place,
            {each["sample"]: float(row[each["sample"]]) * changes[row["protein"]] ** in_drug(each) for each in design},
        )
        for place in range(1, 5)
        for row in make_rows(design, lambda row: 0, proteins=200, seed=place)
    ]
    sets = {f"set{i}": [f"{name}_S{place}" for name in generator.sample(NAMES[:200], 5) for place in range(1, 5)] for i in range(500)}
    results, _ = analyse_sets("ProteinDEqMS", tmp_path, inputs(tmp_path, rows, design), sets)
    assert results[0]["size"] == "20" and share_below(results, 0.05) < 0.075 and not calls(results)


def test_a_file_gives_the_same_however_it_was_saved(tmp_path):
    arguments = [*plant(tmp_path, groups(), in_drug, proteins=600), "-out_sets", tmp_path / "sets.csv", "-in_sets"]
    clean = write_sets(tmp_path / "clean.gmt", {"=planted, µ": PLANTED, **random_sets(3)}).read_text()
    run("PrecisionQuant", *arguments, tmp_path / "clean.gmt")
    expected = (tmp_path / "sets.csv").read_text()
    assert "'=planted, µ" in expected
    saved = {
        "excel.txt": clean.replace("=planted, µ", '"=planted, µ"').replace("\n", "\t\t\r\n").encode("utf-16"),
        "commented.gmt": b"\xef\xbb\xbf# version 2\n\n" + clean.rstrip().encode(),
        "weights.gmt.gz": gzip.compress(clean.replace("P010", "P010,1.0\tP010").encode()),
        "twice.gmt": (clean + clean).encode(),
    }
    for name, content in saved.items():
        (tmp_path / name).write_bytes(content)
        run("PrecisionQuant", *arguments, tmp_path / name)
        assert (tmp_path / "sets.csv").read_text() == expected, name


@pytest.mark.parametrize(
    "text, code, words",
    [
        ("good\tna\tP001\nbad,na,P001,P002\n", 3, "line 2: the line has no tab"),
        ("\tna\tP001\n", 3, "line 1: the set has no name"),
        ("pathway\tP001\npathway\tP002\n", 3, "line 1: the set 'pathway' has no members"),
        ("\n", 4, "sets.gmt"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(text, code, words, tmp_path):
    (tmp_path / "sets.gmt").write_text(text)
    log = run(
        "PrecisionQuant",
        *plant(tmp_path, groups(), in_drug),
        "-in_sets",
        tmp_path / "sets.gmt",
        "-out_sets",
        tmp_path / "s.csv",
        expect=code,
    )
    assert words in log and "Normalisation:" not in log


def test_doubtful_sets_and_idle_options_warn(tmp_path):
    arguments = plant(tmp_path, groups(), in_drug)
    rows, log = analyse_sets("PrecisionQuant", tmp_path, arguments, {"mouse": ["Trp53", "Actb", "Gapdh"]})
    assert rows == [] and any("'Trp53'" in line and "'P000'" in line for line in warnings(log))
    rows, log = analyse_sets(
        "PrecisionQuant", tmp_path, arguments, {"small": NAMES[:2], "fit": NAMES[:3], "large": NAMES[:9]}, "-set_size", 3, 8
    )
    assert [row["Set"] for row in rows] == ["fit"] and log.count("Removed 1 set:") == 2 and not warnings(log)
    (tmp_path / "sets.gmt").write_text("\t".join(["undescribed", *PLANTED]))
    assert "insert a column" in warnings(analyse("PrecisionQuant", tmp_path, *arguments, "-in_sets", tmp_path / "sets.gmt")[1])[0]
    assert len(warnings(run("PrecisionQuant", *arguments, "-out_sets", tmp_path / "sets.csv", "-set_size", 3, 8))) == 2
    assert "two numbers" in run("PrecisionQuant", *arguments, "-out_sets", tmp_path / "sets.csv", "-set_size", 9, 3, expect=6)


@needs_openms
def test_an_ini_file_gives_what_the_command_line_does(tmp_path):
    arguments = plant(tmp_path, factorial(5), lambda row: row["sample"].startswith("KO.t1"), proteins=600, gaps=0.1)
    options = {"condition": ["genotype", "time"], "within": "time", "interaction": "true", "slopes": ["age"], "slopes_by_condition": "true"}
    options |= {"blocks": ["batch"], "min_share": "0.6", "min_values_in": "any", "set_size": ["6", "30"]}
    options["in_sets"] = [str(write_sets(tmp_path / "sets.gmt", {"planted": PLANTED, **random_sets(9)}))]
    outputs = {"out_sets": "sets.csv", "out_xlsx": "r.xlsx", "out_corrected": "corrected.csv", "out_sample_size": "size.csv"}
    run("PrecisionQuant", "-write_ini", tmp_path / "tool.ini")
    ini = ElementTree.parse(tmp_path / "tool.ini")
    words = []
    for name, value in (options | outputs).items():
        item = ini.find(f".//*[@name='{name}']")
        if isinstance(value, list):
            item[:] = [ElementTree.Element("LISTITEM", value=each) for each in value]
        else:
            item.set("value", value)
        words += [f"-{name}", *(value if isinstance(value, list) else [] if value == "true" else [value])]
    ini.write(tmp_path / "tool.ini")
    written = []
    for given in ["-ini", "tool.ini"], words:
        assert "interaction: 1 of" in run("PrecisionQuant", *arguments, *given, cwd=tmp_path)
        written.append([(tmp_path / name).read_bytes() for name in outputs.values()])
    assert written[0] == written[1]
