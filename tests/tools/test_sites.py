"""-level site and -level peptide: every table of sites, sites from modified peptides, and chains."""

import pytest
from chaining import assert_holds_results
from check_mztab import MzTab
from harness import analyse, assert_same_results, calls, number, read_rows, readers, run, warnings
from parquet import duckdb, needs_writers, rows_of
from phospho import PEPTIDE_WRITERS, WITH_PROBABILITIES, WITHOUT_PROBABILITIES, Phospho, diann_site_report, maxquant_sites, own_peptides
from phospho import spectronaut_site_pivot
from studies import SITE_TOOLS

TOOL = "ProteinDEqMS"


def by_name(writer):
    return writer.__name__


def placing(study, writer=own_peptides):
    return ["-level", "site", *study.fasta()] if writer in PEPTIDE_WRITERS else []


def same(rows, expected):
    assert_same_results(rows, expected, apart_from=["Gene"])


@pytest.mark.parametrize("writer", WITHOUT_PROBABILITIES + WITH_PROBABILITIES, ids=by_name)
def test_every_format_gives_the_same_sites(writer, tmp_path):
    study = Phospho(tmp_path, gaps=0.05)
    expected, _ = analyse(TOOL, tmp_path, *study.inputs())
    rows, log = analyse(TOOL, tmp_path, *study.inputs(writer), *placing(study, writer), "-out", tmp_path / "a.mzTab")
    assert {row["Protein"] for row in rows} == {site.name for site in study.sites}
    assert "tested sites are significant" in log and "modification: Phospho" in log and not warnings(log)
    assert f"Normalisation: bulk, on {len(rows)} sites." in log
    same(rows, expected)
    same(analyse(TOOL, tmp_path, "-in", tmp_path / "a.mzTab")[0], expected)


@pytest.mark.parametrize("writer", WITH_PROBABILITIES, ids=by_name)
def test_poorly_localised_values_and_sites_are_left_out_and_counted(writer, tmp_path):
    study = Phospho(tmp_path)
    never, once, *_ = study.sites
    sure = {site.name: dict.fromkeys(study.samples, 0.75) for site in study.sites}
    sure[never.name] = dict.fromkeys(study.samples, 0.6)
    sure[once.name]["B_2"] = 0.4
    inputs = [*study.inputs_of([row for site in study.sites for row in writer(site, sure[site.name])]), *placing(study, writer)]
    each, _ = analyse(TOOL, tmp_path, *inputs, "-out_removed", tmp_path / "removed.csv")
    best, _ = analyse(TOOL, tmp_path, *inputs, "-localized_in", "any")
    lenient, _ = analyse(TOOL, tmp_path, *inputs, "-min_localization", 0.4)
    removed = [row for row in read_rows(tmp_path / "removed.csv") if "localisation" in row["reason"]]
    assert sum(int(row["count"]) * (1 if row["unit"] == "values" else len(study.samples)) for row in removed) == len(study.samples) + 1

    same(lenient, analyse(TOOL, tmp_path, *study.inputs())[0])
    study.sites.remove(never)
    same(best, analyse(TOOL, tmp_path, *study.inputs())[0])
    once.values["B_2"] = ""
    same(each, analyse(TOOL, tmp_path, *study.inputs())[0])


def test_a_site_that_is_poorly_localised_in_one_condition_has_not_vanished(tmp_path):
    study = Phospho(tmp_path, proteins=200)
    unsure = study.sites[3]
    sure = {site.name: dict.fromkeys(study.samples, 0.99) for site in study.sites}
    sure[unsure.name].update({name: 0.7 for name in study.samples if name.startswith("B")})
    inputs = study.inputs_of([row for site in study.sites for row in maxquant_sites(site, sure[site.name])])
    rows, log = analyse("PrecisionQuant", tmp_path, *inputs, "-overall", "-out", tmp_path / "sites.mzTab")
    for each in rows, analyse("PrecisionQuant", tmp_path, "-in", tmp_path / "sites.mzTab", "-overall")[0]:
        assert [row["pvalue"] for row in each if row["Protein"] == unsure.name] == ["", ""]
    assert "-localized_in any tests them" in log


def test_a_match_between_runs_goes_by_the_best_probability(tmp_path):
    study = Phospho(tmp_path)
    sure = {**dict.fromkeys(study.samples, 0.9), "A_1": 0, "B_1": ""}
    inputs = study.inputs_of(
        [{**maxquant_sites(site, {"A_2": 0.9})[0], **{f"Localization prob {s}": p for s, p in sure.items()}} for site in study.sites]
    )
    same(analyse(TOOL, tmp_path, *inputs)[0], analyse(TOOL, tmp_path, *study.inputs())[0])


@needs_writers
def test_a_site_report_as_parquet(tmp_path):
    study = Phospho(tmp_path)
    inputs = study.inputs_of([row for site in study.sites for row in diann_site_report(site, dict.fromkeys(study.samples, 0.9))])
    expected, _ = analyse(TOOL, tmp_path, *inputs)
    inputs[1] = duckdb(f"SELECT * REPLACE (Probability::FLOAT AS Probability) FROM {rows_of(inputs[1])}", tmp_path / "sites.parquet")
    same(analyse(TOOL, tmp_path, *inputs, "-min_localization", 0.9)[0], expected)


def test_multiplicities_are_the_features_of_a_site_and_rows_of_the_peptide_level(tmp_path):
    study = Phospho(tmp_path)
    rows = [row for site in study.sites for row in maxquant_sites(site, dict.fromkeys(study.samples, 1))]
    rows[3].update({f"Intensity {name}___1": 1e6 * (4 if name[0] == "B" else 1) + i for i, name in enumerate(study.samples)})
    name = study.sites[3].name
    (row,) = [row for row in analyse(TOOL, tmp_path, *study.inputs_of(rows))[0] if row["Protein"] == name]
    assert row["features"] == "2"
    apart = {row["Protein"]: number(row["log2FC"]) for row in analyse(TOOL, tmp_path, *study.inputs_of(rows), "-level", "peptide")[0]}
    assert (apart[name + "___1"], apart[name + "___2"]) == pytest.approx((2, 0), abs=0.3)


@pytest.mark.parametrize("tool", [TOOL, "TMTMixedModel"])
@pytest.mark.parametrize("experiment", ["", " one"])
def test_reporter_channels(tool, experiment, tmp_path):
    study = Phospho(tmp_path, plex=True)
    expected, _ = analyse(tool, tmp_path, *study.inputs())
    rows = []
    for site in study.sites:
        row = {"Protein": site.protein, "Position": site.position, "Amino acid": "S", "Localization prob": 1, "Intensity one___1": 7}
        for channel, value in enumerate(site.values.values(), 1):
            row |= {f"Reporter intensity corrected {channel}": 5, f"Reporter intensity count {channel}{experiment}___1": 1}
            row |= {f"Reporter intensity corrected {channel}{experiment}___{m}": value if m == 1 else 0 for m in (1, 2, 3)}
        rows.append(row)
    study.design = [{"run": experiment.strip() or "1", "channel": row["channel"], "condition": row["condition"]} for row in study.design]
    same(analyse(tool, tmp_path, *study.inputs_of(rows))[0], expected)


def test_the_rules_for_peptides(tmp_path):
    study = Phospho(tmp_path)
    study.sequences |= {"Q1": "MAASTIKGGSYKGGSYKDDSDK", "Q2": "MMMDDSDK"}
    peptides = {
        "AAS(Phospho)TIK": "Q1",
        ".(Acetyl)M(Oxidation)AAS(Phospho)TLK": "Q1",  # the same site, with L for I
        "AAS(Phospho)T(Phospho)IK": "Q1",
        "DDS(Phospho)DK": "Q2;Q1",
        "GGS(Phospho)YK": "Q1",
        "WWS(Phospho)K": "Q1",
        "AASTIK 3|4-UNIMOD:21": "Q1",
        "AASTIK(Acetyl)": "Q1",
    }
    rows = [row for site in study.sites for row in own_peptides(site, {})]
    rows += [{**rows[i], "peptide": peptide, "proteins": proteins} for i, (peptide, proteins) in enumerate(peptides.items())]
    inputs = [*study.inputs_of(rows), *placing(study)]
    results, log = analyse(TOOL, tmp_path, *inputs)
    assert {row["Protein"]: (row["features"], row["Accessions"]) for row in results if row["Protein"][0] == "Q"} == {
        "Q1_S4": ("2", "Q1"),
        "Q1_S4_T5": ("1", "Q1"),
        "Q1_S20;Q2_S6": ("1", "Q1;Q2"),
    }
    for reason in "no Phospho", "the input does not say which", "the peptide occurs more than once", "-in_fasta has the peptide in none":
        assert f"Removed 1 feature: {reason}" in log
    assert "1 of them carry several" in log and not warnings(log)
    assert [row["Protein"] for row in analyse(TOOL, tmp_path, *inputs, "-min_features", 2)[0] if row["pvalue"]] == ["Q1_S4"]
    assert [row["Protein"] for row in analyse(TOOL, tmp_path, *inputs, "-modification", "acetyl")[0]] == ["Q1_K7"]


@pytest.mark.parametrize("tool", SITE_TOOLS)
@pytest.mark.parametrize("level", ["site", "peptide"])
def test_each_tool_finds_the_changes_and_the_level_survives_a_chain(tool, level, tmp_path):
    study = Phospho(tmp_path, plex=tool == "TMTMixedModel")
    inputs = [*study.inputs(own_peptides), *study.fasta(), "-level", level]
    rows, _ = analyse(tool, tmp_path, *inputs)
    changed = [site for site in study.sites if site.protein[-1] == "0" or (site.protein[-1] == "5" and site.position == 4)]
    names = {site.name if level == "site" else f"{site.protein}_{site.spell()}" for site in changed}
    assert len(rows) == len(study.sites) and {row["Protein"] for row in calls(rows) if number(row["log2FC"]) > 0.6} == names

    first, _ = analyse(TOOL, tmp_path, *inputs, "-out", tmp_path / "a.mzTab")
    chained, log = analyse(tool, tmp_path, "-in", tmp_path / "a.mzTab", "-out", tmp_path / "b.mzTab")
    assert_same_results(chained, rows)
    assert f"Level: {level}" in log and MzTab(tmp_path / "b.mzTab").faults == set()
    assert_holds_results(MzTab(tmp_path / "b.mzTab"), first + rows)

    run(TOOL, *inputs, "-out", tmp_path / "small.mzTab", "-proteins_only")
    small, log = analyse(TOOL, tmp_path, "-in", tmp_path / "small.mzTab")
    assert_same_results(small, first)
    assert f"tested {level}s" in log and [row["Accessions"] for row in small] == [row["Accessions"] for row in first]


def test_sites_from_an_mztab_of_proteins_make_a_new_file(tmp_path):
    study = Phospho(tmp_path)
    run(TOOL, *study.inputs(own_peptides), "-out", tmp_path / "a.mzTab")
    rows, log = analyse(TOOL, tmp_path, "-in", tmp_path / "a.mzTab", *placing(study), "-out", tmp_path / "b.mzTab")
    assert "written anew" in warnings(log)[0]
    # An earlier release would take the sites for peptides, and test their proteins.
    assert "DiffQuant format, 1]" in (tmp_path / "a.mzTab").read_text() and "DiffQuant format, 2]" in (tmp_path / "b.mzTab").read_text()
    for reader in readers():
        assert_same_results(analyse(TOOL, tmp_path, "-in", tmp_path / "b.mzTab", "-reader", reader)[0], rows)


def test_the_tool_of_shared_peptides_tests_proteins_only(tmp_path):
    study = Phospho(tmp_path)
    assert "Use PrecisionQuant" in run("PeptideSharedLRT", *study.inputs(), "-out_csv", tmp_path / "out.csv", expect=6)
    inputs = study.inputs(own_peptides)
    run("PeptideSharedLRT", *inputs, "-level", "peptide", "-out_csv", tmp_path / "out.csv", expect=6)
    run(TOOL, *inputs, "-level", "peptide", "-out", tmp_path / "a.mzTab")
    rows, log = analyse("PeptideSharedLRT", tmp_path, "-in", tmp_path / "a.mzTab")
    assert "holds results of peptides" in warnings(log)[0]
    assert_same_results(rows, analyse("PeptideSharedLRT", tmp_path, *inputs)[0])


@pytest.mark.parametrize(
    "writer, options, code, words",
    [
        (None, "-level protein", 6, "holds modification sites"),
        (None, "-grouping unique", 6, "-grouping needs peptides"),
        (None, "-min_localization 0.75", 6, "no localisation probabilities"),
        (maxquant_sites, "-modification Acetyl", 6, "holds the sites of Phospho"),
        (maxquant_sites, "-protein_column Proteins", 6, "-protein_column cannot apply"),
        (own_peptides, "-level site", 7, "Give -in_fasta"),
        (own_peptides, "-modification Phospho", 6, "Give -level site"),
        (own_peptides, "-localized_in any", 6, "Give -level site"),
        (own_peptides, "-level site -modification GlyGly FASTA", 11, "carries GG"),
    ],
)
def test_an_option_that_cannot_hold_is_refused(writer, options, code, words, tmp_path):
    study = Phospho(tmp_path, proteins=10)
    options = [part for word in options.split() for part in (study.fasta() if word == "FASTA" else [word])]
    assert words in run(TOOL, *study.inputs(writer), *options, "-out_csv", tmp_path / "out.csv", expect=code)


def test_what_an_earlier_tool_has_settled_cannot_be_changed(tmp_path):
    run(TOOL, *Phospho(tmp_path).inputs(maxquant_sites), "-min_localization", 0.9, "-out", tmp_path / "a.mzTab")
    chain = ["-in", tmp_path / "a.mzTab", "-out_csv", tmp_path / "out.csv"]
    assert "at least 0.9" in run(TOOL, *chain) and "at least 0.9" in run(TOOL, *chain, "-min_localization", 0.9)
    for options in ["-level", "protein"], ["-min_localization", 0.75], ["-modification", "Acetyl"]:
        run(TOOL, *chain, *options, expect=6)


def test_bad_cells_and_a_wrong_database_are_named(tmp_path):
    study = Phospho(tmp_path, proteins=20)
    for column, cell, words in ("Position", "ten", "is not a position"), ("Localization prob", 99, "is no probability"):
        rows = [row for site in study.sites for row in maxquant_sites(site, dict.fromkeys(study.samples, 1))]
        rows[2][column] = cell
        log = run(TOOL, *study.inputs_of(rows), "-out_csv", tmp_path / "out.csv", expect=3)
        assert f"sites.tsv, line 4, column '{column}'" in log and words in log
    study.sequences = dict(list(study.sequences.items())[:12])
    assert "Give -in_fasta the database" in warnings(analyse(TOOL, tmp_path, *study.inputs(own_peptides), *placing(study))[1])[0]


def test_an_export_without_its_probabilities_draws_a_warning(tmp_path):
    study = Phospho(tmp_path)
    rows = [row for site in study.sites for row in spectronaut_site_pivot(site, dict.fromkeys(study.samples, 1))]
    for lost, words in ("A_1.PTM.SiteProbability", "'PTM.SiteProbability' for 'A_1'"), ("Probability", "no column 'PTM.SiteProbability',"):
        inputs = study.inputs_of([{header: cell for header, cell in row.items() if lost not in header} for row in rows])
        assert words in warnings(analyse(TOOL, tmp_path, *inputs)[1])[0]
        assert not warnings(analyse(TOOL, tmp_path, *inputs, "-min_localization", 0)[1])


def test_numbers_as_pandas_writes_them(tmp_path):
    study = Phospho(tmp_path)
    rows = [row for site in study.sites for row in diann_site_report(site, dict.fromkeys(study.samples, 1))]
    rows = [{header: float(cell) if isinstance(cell, int) else cell for header, cell in row.items()} for row in rows]
    same(analyse(TOOL, tmp_path, *study.inputs_of(rows))[0], analyse(TOOL, tmp_path, *study.inputs())[0])
