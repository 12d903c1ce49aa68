// The whole header of each program's tables is taken for its own format and no other, or refused by name. The samples are a and b.

#include <support/Matchers.h>

#include <diffquant/base/Text.h>
#include <diffquant/io/ForeignFormats.h>
#include <diffquant/io/table/TableLayout.h>

using namespace DiffQuant;

namespace
{
  std::optional<TableLayout> recognise(std::string_view text)
  {
    const std::vector<std::string> header = split(text, '|');
    std::optional<TableLayout> layout = recogniseTable(header, {});
    if (!layout || layout->format->ours) refuseForeignTable("table", header);
    return layout;
  }

  /// `samples` are those that the header names, each as run or run:channel.
  void expectFormat(std::string_view name, std::string_view samples, std::string_view header)
  {
    const TableLayout layout = recognise(header).value_or(TableLayout());
    ASSERT_NE(layout.format, nullptr) << header;
    EXPECT_EQ(layout.format->name, name) << header;
    std::vector<std::string> found;
    found.reserve(layout.intensities.size());
    for (const IntensityColumn& each : layout.intensities) found.push_back(each.run + (each.channel.empty() ? "" : ":") + each.channel);
    EXPECT_EQ(join(found, " "), samples) << header;
  }

  void expectRefusal(const std::string& name, std::string_view header)
  {
    EXPECT_REFUSED(recognise(header), name) << header;
  }
}

TEST(Headers, MaxQuant)
{
  expectFormat("MaxQuant evidence", "",
               "Sequence|Length|Modifications|Modified sequence|Oxidation (M) Probabilities|Oxidation (M) Score Diffs|"
               "Acetyl (Protein N-term)|Oxidation (M)|Missed cleavages|Proteins|Leading proteins|Leading razor protein|Type|Raw file|"
               "MS/MS m/z|Charge|m/z|Mass|Uncalibrated - Calibrated m/z [ppm]|Uncalibrated - Calibrated m/z [Da]|Mass error [ppm]|"
               "Mass error [Da]|Uncalibrated mass error [ppm]|Uncalibrated mass error [Da]|Max intensity m/z 0|Retention time|"
               "Retention length|Calibrated retention time|Calibrated retention time start|Calibrated retention time finish|"
               "Retention time calibration|Match time difference|Match m/z difference|Match q-value|Match score|Number of data points|"
               "Number of scans|Number of isotopic peaks|PIF|Fraction of total spectrum|Base peak fraction|PEP|MS/MS count|"
               "MS/MS scan number|Score|Delta score|Combinatorics|Intensity|Reverse|Potential contaminant|id|Protein group IDs|"
               "Peptide ID|Mod. peptide ID|MS/MS IDs|Best MS/MS|Oxidation (M) site IDs|Taxonomy IDs");
  expectFormat("MaxQuant peptides", "a b",
               "Sequence|N-term cleavage window|C-term cleavage window|Amino acid before|First amino acid|Second amino acid|"
               "Second last amino acid|Last amino acid|Amino acid after|A Count|R Count|N Count|D Count|C Count|Q Count|E Count|"
               "G Count|H Count|I Count|L Count|K Count|M Count|F Count|P Count|S Count|T Count|W Count|Y Count|V Count|U Count|"
               "O Count|Length|Missed cleavages|Mass|Proteins|Leading razor protein|Start position|End position|Unique (Groups)|"
               "Unique (Proteins)|Charges|PEP|Score|Intensity|Intensity a|Intensity b|Reverse|Potential contaminant|id|"
               "Protein group IDs|Mod. peptide IDs|Evidence IDs|MS/MS IDs|Best MS/MS|Oxidation (M) site IDs|Taxonomy IDs|MS/MS Count");
  expectFormat("MaxQuant modificationSpecificPeptides", "a b",
               "Sequence|Modifications|Mass|Mass Fractional Part|Protein Groups|Proteins|Unique (Groups)|Unique (Proteins)|"
               "Acetyl (Protein N-term)|Oxidation (M)|Missed cleavages|Retention time|Calibrated retention time|Charges|PEP|"
               "MS/MS scan number|Raw file|Score|Delta score|Reverse|Potential contaminant|Intensity|Intensity a|Intensity b|id|"
               "Protein group IDs|Peptide ID|Evidence IDs|MS/MS IDs|Best MS/MS|Oxidation (M) site IDs|MS/MS Count|Taxonomy IDs");
  expectRefusal("without the intensities of experiments",
                "Sequence|Modifications|Mass|Mass Fractional Part|Protein Groups|Proteins|Unique (Groups)|Unique (Proteins)|"
                "Acetyl (Protein N-term)|Oxidation (M)|Missed cleavages|Retention time|Calibrated retention time|Charges|PEP|"
                "MS/MS scan number|Raw file|Score|Delta score|Reverse|Potential contaminant|Intensity|id|Protein group IDs|Peptide ID|"
                "Evidence IDs|MS/MS IDs|Best MS/MS|Oxidation (M) site IDs|MS/MS Count|Taxonomy IDs");
  expectFormat("MaxQuant proteinGroups", "a b",
               "Protein IDs|Majority protein IDs|Peptide counts (all)|Peptide counts (razor+unique)|Peptide counts (unique)|"
               "Fasta headers|Number of proteins|Peptides|Razor + unique peptides|Unique peptides|Sequence coverage [%]|"
               "Unique + razor sequence coverage [%]|Unique sequence coverage [%]|Mol. weight [kDa]|Sequence length|Sequence lengths|"
               "Q-value|Score|Intensity|Intensity a|Intensity b|MS/MS count|Only identified by site|Reverse|Potential contaminant|id|"
               "Peptide IDs|Peptide is razor|Mod. peptide IDs|Evidence IDs|MS/MS IDs|Best MS/MS|Oxidation (M) site IDs|"
               "Oxidation (M) site positions|Taxonomy IDs");
  expectRefusal("without the intensities of experiments",
                "Protein IDs|Majority protein IDs|Peptide counts (all)|Peptide counts (razor+unique)|Peptide counts (unique)|"
                "Fasta headers|Number of proteins|Peptides|Razor + unique peptides|Unique peptides|Sequence coverage [%]|"
                "Unique + razor sequence coverage [%]|Unique sequence coverage [%]|Mol. weight [kDa]|Sequence length|Sequence lengths|"
                "Q-value|Score|Intensity|MS/MS count|Only identified by site|Reverse|Potential contaminant|id|Peptide IDs|"
                "Peptide is razor|Mod. peptide IDs|Evidence IDs|MS/MS IDs|Best MS/MS|Oxidation (M) site IDs|"
                "Oxidation (M) site positions|Taxonomy IDs");
  expectRefusal("table of spectra",
                "Raw file|Scan number|Scan index|Sequence|Length|Missed cleavages|Modifications|Modified sequence|"
                "Oxidation (M) Probabilities|Oxidation (M) Score diffs|Acetyl (Protein N-term)|Oxidation (M)|Proteins|Charge|"
                "Fragmentation|Mass analyzer|Type|Scan event number|Isotope index|m/z|Mass|Mass error [ppm]|Mass error [Da]|"
                "Simple mass error [ppm]|Retention time|PEP|Score|Delta score|Score diff|Localization prob|Combinatorics|PIF|"
                "Fraction of total spectrum|Base peak fraction|Precursor full scan number|Precursor Intensity|Precursor apex fraction|"
                "Precursor apex offset|Precursor apex offset time|Matches|Intensities|Mass deviations [Da]|Mass deviations [ppm]|Masses|"
                "Number of matches|Intensity coverage|Peak coverage|Neutral loss level|ETD identification type|Reverse|All scores|"
                "All sequences|All modified sequences|Reporter PIF|Reporter fraction|id|Protein group IDs|Peptide ID|Mod. peptide ID|"
                "Evidence ID|Oxidation (M) site IDs");
  expectRefusal("table of spectra",
                "Raw file|Scan number|Retention time|Ion injection time|Total ion current|Collision energy|Summations|"
                "Base peak intensity|Elapsed time|Identified|Matched|Reverse|MS/MS IDs|Sequence|Length|Filtered peaks|m/z|Mass|Charge|"
                "Type|Fragmentation|Mass analyzer|Parent intensity fraction|Fraction of total spectrum|Base peak fraction|"
                "Precursor full scan number|Precursor intensity|Precursor apex fraction|Precursor apex offset|"
                "Precursor apex offset time|Scan event number|Modifications|Modified sequence|Proteins|Score|PEP|Reporter PIF|"
                "Reporter fraction|Intens Comp Factor|CTCD Comp|RawOvFtT|AGC Fill|Scan index|MS scan index|MS scan number|"
                "Reporter intensity corrected 1|Reporter intensity corrected 2");
  expectRefusal("allPeptides.txt",
                "Raw file|Type|Charge|m/z|Mass|Uncalibrated m/z|Number of data points|Number of scans|Number of isotopic peaks|PIF|"
                "Mass fractional part|Mass deficit|Mass precision [ppm]|Max intensity m/z 0|Retention time|Retention length|"
                "Retention length (FWHM)|Min scan number|Max scan number|Identified|Reverse|MS/MS IDs|Sequence|Length|Modifications|"
                "Modified sequence|Proteins|Score|PEP|Intensity|Intensities|Isotope pattern|MS/MS Count|MSMS Scan Numbers|"
                "MSMS Isotope Indices");
  expectRefusal("summary.txt",
                "Raw file|Enzyme|Enzyme mode|Enzyme first search|Enzyme mode first search|Use enzyme first search|"
                "Variable modifications|Fixed modifications|Multi modifications|Variable modifications first search|"
                "Use variable modifications first search|Requantify|Multiplicity|Max. missed cleavages|Labels0|LC-MS run type|"
                "Time-dependent recalibration|MS|MS/MS|MS3|MS/MS submitted|MS/MS submitted (SIL)|MS/MS submitted (ISO)|"
                "MS/MS submitted (PEAK)|MS/MS identified|MS/MS identified (SIL)|MS/MS identified (ISO)|MS/MS identified (PEAK)|"
                "MS/MS identified [%]|MS/MS identified (SIL) [%]|MS/MS identified (ISO) [%]|MS/MS identified (PEAK) [%]|"
                "Peptide sequences identified|Peaks|Peaks sequenced|Peaks sequenced [%]|Peaks repeatedly sequenced|"
                "Peaks repeatedly sequenced [%]|Isotope patterns|Isotope patterns sequenced|Isotope patterns sequenced (z>1)|"
                "Isotope patterns sequenced [%]|Isotope patterns sequenced (z>1) [%]|Isotope patterns repeatedly sequenced|"
                "Isotope patterns repeatedly sequenced [%]|Recalibrated|Av. absolute mass deviation [ppm]|Mass standard deviation [ppm]|"
                "Av. absolute mass deviation [mDa]|Mass standard deviation [mDa]");
  expectRefusal("mzRange.txt",
                "Raw file|m/z|Peaks / Da|Single peaks / Da|Isotope patterns / Da|Single isotope patterns / Da|SILAC pairs / Da|"
                "Identified SILAC pairs / Da|SILAC identification rate [%]|MS/MS / Da|Identified MS/MS / Da|Identification rate [%]");
}

TEST(Headers, DiaNn)
{
  expectFormat("DIA-NN report", "",
               "File.Name|Run|Protein.Group|Protein.Ids|Protein.Names|Genes|PG.Quantity|PG.Normalised|PG.MaxLFQ|Genes.Quantity|"
               "Genes.Normalised|Genes.MaxLFQ|Genes.MaxLFQ.Unique|Modified.Sequence|Stripped.Sequence|Precursor.Id|Precursor.Charge|"
               "Q.Value|PEP|Global.Q.Value|Protein.Q.Value|PG.Q.Value|Global.PG.Q.Value|GG.Q.Value|Translated.Q.Value|Proteotypic|"
               "Precursor.Quantity|Precursor.Normalised|Precursor.Translated|Translated.Quality|Ms1.Translated|Quantity.Quality|RT|"
               "RT.Start|RT.Stop|iRT|Predicted.RT|Predicted.iRT|First.Protein.Description|Lib.Q.Value|Lib.PG.Q.Value|Ms1.Profile.Corr|"
               "Ms1.Area|Evidence|Spectrum.Similarity|Averagine|Mass.Evidence|CScore|Decoy.Evidence|Decoy.CScore|Fragment.Quant.Raw|"
               "Fragment.Quant.Corrected|Fragment.Correlations|MS2.Scan|IM|iIM|Predicted.IM|Predicted.iIM");
  expectFormat("DIA-NN report", "",
               "File.Name|Protein.Group|Protein.Ids|Protein.Names|Genes|PG.Quantity|PG.Normalised|Genes.Quantity|Genes.Normalised|"
               "Genes.MaxLFQ|Genes.MaxLFQ.Unique|Modified.Sequence|Stripped.Sequence|Precursor.Charge|Q.Value|Protein.Q.Value|"
               "Global.PG.Q.Value|Global.Q.Value|Proteotypic|Precursor.Quantity|Precursor.Normalised|RT|iRT|Predicted.RT|Predicted.iRT|"
               "Lib.Q.Value|Ms1.Profile.Corr|Ms1.Area|Evidence|CScore|Decoy.Evidence|Decoy.CScore|Fragment.Quant.Raw|"
               "Fragment.Quant.Corrected|Fragment.Correlations|MS2.Scan|Run|LibPGQValue");
  expectFormat("DIA-NN protein matrix", "a b", "Protein.Group|Protein.Ids|Protein.Names|Genes|First.Protein.Description|a|b");
  expectFormat("DIA-NN precursor matrix", "a b",
               "Protein.Group|Protein.Ids|Protein.Names|Genes|First.Protein.Description|Proteotypic|Stripped.Sequence|"
               "Modified.Sequence|Precursor.Charge|Precursor.Id|a|b|All Mapped Proteins|All Mapped Genes|STY:79.96633|"
               "STY:79.96633 Best Localization|STY:79.96633 Best Scan");
  expectRefusal("spectral library",
                "FileName|PrecursorMz|ProductMz|Tr_recalibrated|IonMobility|transition_name|LibraryIntensity|transition_group_id|decoy|"
                "PeptideSequence|Proteotypic|QValue|PGQValue|Ms1ProfileCorr|ProteinGroup|ProteinName|Genes|FullUniModPeptideName|"
                "ModifiedPeptide|PrecursorCharge|PeptideGroupLabel|UniprotID|NTerm|CTerm|FragmentType|FragmentCharge|"
                "FragmentSeriesNumber|FragmentLossType|ExcludeFromAssay");
  expectRefusal("spectral library",
                "Precursor.Id|Modified.Sequence|Stripped.Sequence|Precursor.Charge|Proteotypic|Decoy|N.Term|C.Term|RT|IM|Q.Value|"
                "Peptidoform.Q.Value|PTM.Site.Confidence|PG.Q.Value|Precursor.Mz|Product.Mz|Relative.Intensity|Fragment.Type|"
                "Fragment.Charge|Fragment.Series.Number|Fragment.Loss.Type|Exclude.From.Quant|Protein.Ids|Protein.Group|Protein.Names|"
                "Genes|Flags");
  expectRefusal("statistics",
                "File.Name|Precursors.Identified|Proteins.Identified|Total.Quantity|MS1.Signal|MS2.Signal|FWHM.Scans|FWHM.RT|"
                "Median.Mass.Acc.MS1|Median.Mass.Acc.MS1.Corrected|Median.Mass.Acc.MS2|Median.Mass.Acc.MS2.Corrected|"
                "MS2.Mass.Instability|Normalisation.Instability|Median.RT.Prediction.Acc|Average.Peptide.Length|Average.Peptide.Charge|"
                "Average.Missed.Tryptic.Cleavages");
}

TEST(Headers, FragPipe)
{
  expectFormat("FragPipe combined_ion", "a b",
               "Peptide Sequence|Modified Sequence|Prev AA|Next AA|Start|End|Peptide Length|M/Z|Charge|Compensation Voltage|"
               "Assigned Modifications|Protein|Protein ID|Entry Name|Gene|Protein Description|Mapped Genes|Mapped Proteins|"
               "a Spectral Count|b Spectral Count|a Apex Retention Time|b Apex Retention Time|a Intensity|b Intensity|a Match Type|"
               "b Match Type");
  expectFormat("FragPipe combined_ion", "a b",
               "Sequence|Charge States|Probability|Assigned Modifications|Gene|Protein|Protein ID|Protein Description|a Spectral Count|"
               "a Intensity|b Spectral Count|b Intensity");
  expectFormat("FragPipe combined_protein", "a b",
               "Protein|Protein ID|Entry Name|Gene|Protein Length|Organism|Protein Existence|Description|Protein Probability|"
               "Top Peptide Probability|Combined Total Peptides|Combined Spectral Count|Combined Unique Spectral Count|"
               "Combined Total Spectral Count|a Spectral Count|b Spectral Count|a Intensity|b Intensity|Indistinguishable Proteins");
  expectFormat("FragPipe combined_site", "a b",
               "Index|Gene|Protein|Protein ID|Peptide|Best Localization Probability|a Localization Probability|"
               "b Localization Probability|a Intensity|b Intensity|a MaxLFQ Intensity|b MaxLFQ Intensity");
  expectFormat("TMT-Integrator genes", "a b", "Index|NumberPSM|ProteinID|MaxPepProb|ReferenceIntensity|a|b|RefInt_plex1");
  expectFormat("TMT-Integrator sites", "a b", "Index|Gene|ProteinID|Peptide|SequenceWindow|Start|End|MaxPepProb|ReferenceIntensity|a|b");
  expectRefusal("psm.tsv without reporter",
                "Spectrum|Spectrum File|Peptide|Modified Peptide|Extended Peptide|Prev AA|Next AA|Peptide Length|Charge|Retention|"
                "Observed Mass|Calibrated Observed Mass|Observed M/Z|Calibrated Observed M/Z|Calculated Peptide Mass|Calculated M/Z|"
                "Delta Mass|Expectation|Hyperscore|Nextscore|PeptideProphet Probability|Number of Enzymatic Termini|"
                "Number of Missed Cleavages|Protein Start|Protein End|Intensity|Assigned Modifications|Observed Modifications|Purity|"
                "Is Unique|Protein|Protein ID|Entry Name|Gene|Protein Description|Mapped Genes|Mapped Proteins");
  expectFormat("FragPipe psm.tsv", "a b",
               "Spectrum|Spectrum File|Peptide|Modified Peptide|Extended Peptide|Prev AA|Next AA|Peptide Length|Charge|Retention|"
               "Observed Mass|Calibrated Observed Mass|Observed M/Z|Calibrated Observed M/Z|Calculated Peptide Mass|Calculated M/Z|"
               "Delta Mass|Expectation|Hyperscore|Nextscore|PeptideProphet Probability|Number of Enzymatic Termini|"
               "Number of Missed Cleavages|Protein Start|Protein End|Intensity|Assigned Modifications|Observed Modifications|Purity|"
               "Is Unique|Protein|Protein ID|Entry Name|Gene|Protein Description|Mapped Genes|Mapped Proteins|Quan Usage|a|NA|b|NA");
  expectRefusal("psm.tsv without reporter",
                "Spectrum|Spectrum File|Peptide|Modified Peptide|Extended Peptide|Prev AA|Next AA|Peptide Length|Charge|Retention|"
                "Observed Mass|Calibrated Observed Mass|Observed M/Z|Calibrated Observed M/Z|Calculated Peptide Mass|Calculated M/Z|"
                "Delta Mass|SpectralSim|RTScore|Expectation|Hyperscore|Nextscore|Probability|Qvalue|Number of Enzymatic Termini|"
                "Number of Missed Cleavages|Protein Start|Protein End|Intensity|Assigned Modifications|Observed Modifications|Purity|"
                "Is Decoy|Is Contaminant|Is Unique|Protein|Protein ID|Entry Name|Gene|Protein Description|Mapped Genes|Mapped Proteins");
  expectFormat("FragPipe psm.tsv", "a b",
               "Spectrum|Spectrum File|Peptide|Modified Peptide|Extended Peptide|Prev AA|Next AA|Peptide Length|Charge|Retention|"
               "Observed Mass|Calibrated Observed Mass|Observed M/Z|Calibrated Observed M/Z|Calculated Peptide Mass|Calculated M/Z|"
               "Delta Mass|SpectralSim|RTScore|Expectation|Hyperscore|Nextscore|Probability|Qvalue|Number of Enzymatic Termini|"
               "Number of Missed Cleavages|Protein Start|Protein End|Intensity|Assigned Modifications|Observed Modifications|Purity|"
               "Is Decoy|Is Contaminant|Is Unique|Protein|Protein ID|Entry Name|Gene|Protein Description|Mapped Genes|Mapped Proteins|"
               "Intensity a|Intensity NA|Intensity b|Resolution a|Resolution NA|Resolution b|SNR a|SNR NA|SNR b");
  expectRefusal("one sample",
                "Peptide Sequence|Modified Sequence|Prev AA|Next AA|Peptide Length|M/Z|Charge|Observed Mass|Probability|Expectation|"
                "Spectral Count|Intensity|Assigned Modifications|Observed Modifications|Protein|Protein ID|Entry Name|Gene|"
                "Protein Description|Mapped Genes|Mapped Proteins|WT-tagged-1|WT-untagged-1|spt6-1004-tagged-1|NA|spt6-1004-tagged-2|"
                "spt6-1004-untagged-1|spt6-1004-untagged-2|NA|WT-tagged-2|WT-untagged-2");
  expectRefusal("one sample",
                "Peptide|Prev AA|Next AA|Peptide Length|Protein Start|Protein End|Charges|Probability|Spectral Count|Intensity|"
                "Assigned Modifications|Observed Modifications|Protein|Protein ID|Entry Name|Gene|Protein Description|Mapped Genes|"
                "Mapped Proteins");
  expectRefusal("one sample",
                "Protein|Protein ID|Entry Name|Gene|Length|Organism|Protein Description|Protein Existence|Coverage|Protein Probability|"
                "Top Peptide Probability|Total Peptides|Unique Peptides|Razor Peptides|Total Spectral Count|Unique Spectral Count|"
                "Razor Spectral Count|Total Intensity|Unique Intensity|Razor Intensity|Razor Assigned Modifications|"
                "Razor Observed Modifications|Indistinguishable Proteins");
  expectRefusal("one sample",
                "Protein|Protein ID|Entry Name|Gene|Length|Organism|Protein Description|Protein Existence|Coverage|Protein Probability|"
                "Top Peptide Probability|Total Peptides|Unique Peptides|Razor Peptides|Total Spectral Count|Unique Spectral Count|"
                "Razor Spectral Count|Total Intensity|Unique Intensity|Razor Intensity|Razor Assigned Modifications|"
                "Razor Observed Modifications|Indistinguishable Proteins|WT-tagged-1|WT-untagged-1|spt6-1004-tagged-1|NA|"
                "spt6-1004-tagged-2|spt6-1004-untagged-1|spt6-1004-untagged-2|NA|WT-tagged-2|WT-untagged-2");
  expectRefusal("one labelled sample",
                "Protein|Protein ID|Entry Name|Gene|Protein Description|Mapped Genes|Mapped Proteins|Ratios HL|Median Log2 Ratios HL");
}

TEST(Headers, ProteomeDiscoverer)
{
  expectFormat("Proteome Discoverer PSMs", ":126 :127N :127C :128N :128C :129N :129C :130N :130C :131",
               "PSMs Workflow ID|PSMs Peptide ID|Checked|Confidence|Identifying Node|PSM Ambiguity|Sequence|Annotated Sequence|"
               "Modifications|Number of Proteins|Master Protein Accessions|Protein Accessions|Number of Missed Cleavages|Charge|"
               "Original Precursor Charge|Delta Score|Delta Cn|Rank|Search Engine Rank|mz in Da|MHplus in Da|Theo MHplus in Da|"
               "Delta M in ppm|Delta mz in Da|Intensity|Activation Type|MS Order|Isolation Interference in Percent|"
               "SPS Mass Matches in Percent|Average Reporter SN|Ion Inject Time in ms|RT in min|First Scan|Spectrum File|File ID|"
               "Abundance 126|Abundance 127N|Abundance 127C|Abundance 128N|Abundance 128C|Abundance 129N|Abundance 129C|Abundance 130N|"
               "Abundance 130C|Abundance 131|Quan Info|XCorr|Number of Protein Groups|Percolator q-Value|Percolator PEP");
  expectFormat("Proteome Discoverer proteins", "a b",
               "Checked|Protein FDR Confidence: Combined|Master|Accession|Description|Exp. q-value: Combined|Contaminant|Sum PEP Score|"
               "Coverage [%]|# Peptides|# PSMs|# Unique Peptides|# AAs|MW [kDa]|calc. pI|Gene Symbol|Abundances (Grouped): a|"
               "Abundances (Grouped): b|Abundances (Grouped) CV [%]: a|Abundances (Grouped) CV [%]: b");
  expectFormat("Proteome Discoverer proteins", "a b",
               "Checked|Protein FDR Confidence: Combined|Master|Accession|Description|Exp. q-value: Combined|Contaminant|Sum PEP Score|"
               "Coverage [%]|# Peptides|# PSMs|# Unique Peptides|# AAs|MW [kDa]|calc. pI|Gene Symbol|a|b");
}

TEST(Headers, Spectronaut)
{
  expectFormat("Spectronaut report", "",
               "R.Condition|R.FileName|R.Replicate|PG.ProteinAccessions|PG.ProteinGroups|PG.Qvalue|PG.Quantity|PEP.GroupingKey|"
               "PEP.StrippedSequence|PEP.Quantity|EG.iRTPredicted|EG.Library|EG.ModifiedSequence|EG.PrecursorId|EG.Qvalue|FG.Charge|"
               "FG.Id|FG.PrecMz|FG.Quantity|F.Charge|F.FrgIon|F.FrgLossType|F.FrgMz|F.FrgNum|F.FrgType|F.ExcludedFromQuantification|"
               "F.NormalizedPeakArea|F.NormalizedPeakHeight|F.PeakArea|F.PeakHeight");
  expectFormat("Spectronaut site report", "",
               "E.Errors|E.LFQMethod|E.Warnings|R.Condition|R.FileName|R.Fraction|R.Label|R.Replicate|PG.GroupLabel|"
               "PG.ProteinAccessions|PG.ProteinGroups|PG.PEP|PG.PEP (Run-Wise)|PG.Pvalue|PG.Qvalue|PG.QValue (Run-Wise)|PG.Quantity|"
               "PTM.CollapseKey|PTM.FlankingRegion|PTM.Group|PTM.InputNormalizationFactor|PTM.ModificationTitle|PTM.Multiplicity|"
               "PTM.NrOfCollapsedPeptides|PTM.ProteinId|PTM.Quantity|PTM.QuantityPerProtein|PTM.SiteAA|PTM.SiteLocation|"
               "PTM.SiteProbability|PTM.Stoichiometry");
}

TEST(Headers, AlphaDia)
{
  expectFormat("AlphaDIA precursors, by protein", "",
               "base_width_mobility|base_width_rt|rt_observed|mobility_observed|mono_ms1_intensity|top_ms1_intensity|sum_ms1_intensity|"
               "weighted_ms1_intensity|weighted_mass_deviation|weighted_mass_error|mz_observed|mono_ms1_height|top_ms1_height|"
               "sum_ms1_height|weighted_ms1_height|isotope_intensity_correlation|isotope_height_correlation|n_observations|"
               "intensity_correlation|height_correlation|intensity_fraction|height_fraction|intensity_fraction_weighted|"
               "height_fraction_weighted|mean_observation_score|sum_b_ion_intensity|sum_y_ion_intensity|diff_b_y_ion_intensity|"
               "f_masked|fragment_scan_correlation|template_scan_correlation|fragment_frame_correlation|top3_frame_correlation|"
               "template_frame_correlation|top3_b_ion_correlation|n_b_ions|top3_y_ion_correlation|n_y_ions|cycle_fwhm|mobility_fwhm|"
               "delta_frame_peak|top_3_ms2_mass_error|mean_ms2_mass_error|n_overlapping|mean_overlapping_intensity|"
               "mean_overlapping_mass_error|precursor_idx|rank|score|elution_group_idx|frame_start|scan_center|frame_stop|frame_center|"
               "scan_stop|scan_start|i_0|genes|mod_sites|mods|rt_calibrated|i_2|charge|flat_frag_stop_idx|sequence|mz_calibrated|"
               "proteins|channel|i_3|decoy|mobility_library|flat_frag_start_idx|mz_library|rt_library|i_1|delta_rt|n_K|n_R|n_P|_decoy|"
               "proba|qval|_candidate_idx|valid|candidate_idx|run|mod_seq_hash|mod_seq_charge_hash|pg_master|pg|pg_qval|intensity");
  expectFormat("AlphaDIA pg.matrix", "a b", "pg|a|b");
  expectFormat("AlphaDIA pg.matrix", "a b", "pg.name|a|b");
  expectRefusal("AlphaDIA", "mod_seq_charge_hash|a|b");
  expectRefusal("AlphaDIA", "mod_seq_hash|a|b");
  expectFormat("AlphaDIA precursor or peptide matrix", "a b",
               "precursor.mod_seq_charge_hash|a|b|pg.name|precursor.sequence|precursor.mods|precursor.mod_sites|precursor.charge");
  expectFormat("AlphaDIA precursor or peptide matrix", "a b",
               "precursor.mod_seq_hash|a|b|pg.name|precursor.sequence|precursor.mods|precursor.mod_sites");
  expectFormat("AlphaDIA precursors", "",
               "raw.name|precursor.idx|precursor.elution_group_idx|precursor.sequence|precursor.charge|precursor.mods|"
               "precursor.mod_sites|precursor.mod_seq_hash|precursor.mod_seq_charge_hash|precursor.rank|precursor.naa|"
               "precursor.mz.library|precursor.mz.observed|precursor.rt.library|precursor.rt.observed|precursor.rt.calibrated|"
               "precursor.rt.fwhm|precursor.intensity|precursor.qval|precursor.proba|precursor.score|precursor.channel|precursor.decoy|"
               "peptide.intensity|pg.name|pg.proteins|pg.genes|pg.master_protein|pg.qval|pg.intensity");
}

TEST(Headers, Peaks)
{
  expectFormat("PEAKS proteins", "a b",
               "Protein Group|Protein ID|Accession|-10lgP|Coverage (%)|Coverage (%) a|Coverage (%) b|Area a|Area b|#Peptides|#Unique|"
               "#Spec a|#Spec b|PTM|Avg. Mass|Description");
  expectFormat("PEAKS protein-peptides", "a b",
               "Protein Group|Protein ID|Protein Accession|Peptide|Unique|-10lgP|Mass|Length|ppm|m/z|z|RT|1/k0 Range|Area a|Area b|"
               "Fraction|Precursor Id|Source File|#Feature|#Feature a|#Feature b|Start|End|PTM|AScore|Found By");
  expectFormat("PEAKS protein-peptides", "a b",
               "Protein Group|Protein ID|Protein Accession|Peptide|Used|Candidate|Quality|Significance|Avg. ppm|Avg. Area|a|b|"
               "Sample Profile (Ratio)|Group 1|Group 2|Group Profile (Ratio)|Max Ratio|#Vector|Start|End|PTM");
  expectFormat("PEAKS peptides", "a b",
               "Peptide|Quality|Significance|-10LgP|m/z|RT range|z|Avg. Area|a m/z|a RT mean|a Normalized Area|b m/z|b RT mean|"
               "b Normalized Area|Sample Profile (Ratio)|Group 1 Normalized Area|Group 2 Normalized Area|Group 3 Normalized Area|"
               "Group 4 Normalized Area|Group 5 Normalized Area|Group 6 Normalized Area|Group Profile (Ratio)|RT mean|Id Count|"
               "Accession|PTM");
  expectFormat("PEAKS PSMs or precursors", "",
               "Peptide|-10LgP|Mass|Length|Delta Rt|ppm|m/z|z|RT|Area|Intensity|Scan|Source File|Accession|PTM|Ion Intensity|Found By|"
               "Fragment Ion Intensity");
  expectFormat("PEAKS peptides", "a b",
               "Peptide|Quality|Significance|Avg. ppm|Avg. Area|a|b|Sample Profile (Ratio)|0h|3days|Group Profile (Ratio)|Max Ratio|"
               "#Vector|Accession|PTM");
  expectFormat("PEAKS proteins", "a b",
               "Protein Group|Protein ID|Accession|Significance|Coverage (%)|#Peptides|#Unique|PTM|a Area|b Area|"
               "a Area (top-3 peptides)|b Area (top-3 peptides)|Sample Profile (Ratio)|0h Area|3days Area|0h Area (top-3 peptides)|"
               "3days Area (top-3 peptides)|Group Profile (Ratio)|Avg. Mass|Description");
  expectFormat("PEAKS protein-peptides", ":126 :127",
               "Protein Accession|Peptide|-10lgP|Intensity TMT6-126|Intensity TMT6-127|PTM|Source File|Scan");
  expectRefusal("PEAKS", "Protein Group|Protein ID|Accession|-10lgP|Coverage (%)|Area|#Peptides|#Unique|#Spec|PTM|Avg. Mass|Description");
  expectRefusal("PEAKS", "Peptide|-10lgP|Mass|Length|ppm|m/z|RT|Area|Fraction|Scan|Source File|#Spec|Accession|PTM");
}

TEST(Headers, FlashLfq)
{
  expectFormat("FlashLFQ peaks", "",
               "File Name|Base Sequence|Full Sequence|Protein Group|Peptide Monoisotopic Mass|MS2 Retention Time|Precursor Charge|"
               "Theoretical MZ|Peak intensity|Peak RT Start|Peak RT Apex|Peak RT End|Peak MZ|Peak Charge|Num Charge States Observed|"
               "Peak Detection Type|MBR Score|PSMs Mapped|Base Sequences Mapped|Full Sequences Mapped|Peak Split Valley RT|"
               "Peak Apex Mass Error (ppm)");
  expectFormat("FlashLFQ peptides", "a b",
               "Sequence|Base Sequence|Protein Groups|Gene Names|Organism|Intensity_a|Intensity_b|Detection Type_a|Detection Type_b");
  expectFormat("FlashLFQ proteins", "a b", "Protein Groups|Gene Name|Organism|Intensity_a|Intensity_b");
  expectFormat("MetaMorpheus protein groups", "a b",
               "Protein Accession|Gene|Organism|Protein Full Name|Protein Unmodified Mass|Number of Proteins in Group|Unique Peptides|"
               "Shared Peptides|Number of Peptides|Number of Unique Peptides|Sequence Coverage Fraction|Sequence Coverage|"
               "Sequence Coverage with Mods|Fragment Sequence Coverage|Modification Info List|Intensity_a|Intensity_b|Number of PSMs|"
               "Protein Decoy/Contaminant/Target|Protein Cumulative Target|Protein Cumulative Decoy|Protein QValue|Best Peptide Score|"
               "Best Peptide Notch QValue|Best Peptide PEP");
  expectRefusal("MetaMorpheus",
                "Protein Accession|Gene|Organism|Protein Full Name|Protein Unmodified Mass|Number of Proteins in Group|Unique Peptides|"
                "Shared Peptides|Number of Peptides|Number of Unique Peptides|Sequence Coverage Fraction|Sequence Coverage|"
                "Sequence Coverage with Mods|Fragment Sequence Coverage|Modification Info List|Number of PSMs|"
                "Protein Decoy/Contaminant/Target|Protein Cumulative Target|Protein Cumulative Decoy|Protein QValue|Best Peptide Score|"
                "Best Peptide Notch QValue|Best Peptide PEP");
  expectRefusal("MetaMorpheus",
                "File Name|Scan Number|Scan Retention Time|Num Experimental Peaks|Total Ion Current|Precursor Scan Number|"
                "Precursor Charge|Precursor MZ|Precursor Mass|Score|Delta Score|Notch|Base Sequence|Full Sequence|Essential Sequence|"
                "PSM Count (unambiguous, <0.01 q-value)|Mods|Mods Chemical Formulas|Mods Combined Chemical Formula|Num Variable Mods|"
                "Missed Cleavages|Peptide Monoisotopic Mass|Mass Diff (Da)|Mass Diff (ppm)|Protein Accession|Protein Name|Gene Name|"
                "Organism Name|Intersecting Sequence Variations|Identified Sequence Variations|Splice Sites|Contaminant|Decoy|"
                "Peptide Description|Start and End Residues In Protein|Previous Amino Acid|Next Amino Acid|All Scores|"
                "Theoreticals Searched|Decoy/Contaminant/Target|Matched Ion Series|Matched Ion Mass-To-Charge Ratios|"
                "Matched Ion Mass Diff (Da)|Matched Ion Mass Diff (Ppm)|Matched Ion Intensities|Matched Ion Counts|Localized Scores|"
                "Improvement Possible|Cumulative Target|Cumulative Decoy|QValue|Cumulative Target Notch|Cumulative Decoy Notch|"
                "QValue Notch|eValue|eScore");
}

TEST(Headers, Skyline)
{
  expectFormat("Skyline's MSstats report", "",
               "Protein.Name|Peptide.Modified.Sequence|Precursor.Charge|Fragment.Ion|Product.Charge|Isotope.Label.Type|Condition|"
               "BioReplicate|File.Name|Area|Standard.Type|Truncated");
  expectFormat("Skyline precursors", "",
               "FileName|ProteinName|PrecursorCharge|ModifiedSequence|TotalArea|annotation_QValue|BestRetentionTime");
  expectFormat("Skyline transitions", "",
               "Peptide|Protein|Replicate|Precursor Mz|Precursor Charge|Product Mz|Product Charge|Fragment Ion|Retention Time|Area|"
               "Background|Peak Rank");
  expectFormat("Skyline transition pivot", "a b",
               "Protein Name|Transition|Peptide Sequence|Fragment Ion|a Area|a Total Area|b Area|b Total Area");
  expectFormat("Skyline precursor pivot", "a b", "ProteinName|PeptideModifiedSequence|PrecursorCharge|a TotalArea|b TotalArea");
  expectFormat("Skyline peptide pivot", "a b", "Protein|Peptide|a Normalized Area|b Normalized Area");
  expectRefusal("Peptide Quantification",
                "Peptide|Protein|Peptide Modified Sequence|Standard Type|Internal Standard Concentration|Concentration Multiplier|"
                "Normalization Method|Calibration Curve|Peptide Note");
  expectRefusal("Skyline without areas",
                "Peptide|Protein|Replicate|Peptide Peak Found Ratio|Peptide Retention Time|Ratio To Standard|Quantification");
  expectRefusal("each isotope label", "Peptide|Protein|Replicate|Fragment Ion|light Area|heavy Area");
}

TEST(Headers, Others)
{
  expectFormat("Sage lfq", "a b", "peptide|charge|proteins|q_value|score|spectral_angle|a|b");
  expectFormat("Sage lfq", "", "peptide|stripped_peptide|charge|proteins|is_decoy|q_value|filename|intensity");
  expectRefusal("Olink", "SampleID|Index|OlinkID|UniProt|Assay|MissingFreq|Panel|Panel_Version|PlateID|QC_Warning|LOD|NPX");
  expectRefusal("AlphaPept", "sequence_naked|shortname|protein|sequence|charge|decoy|ms1_int_sum_apex_dn");
  expectRefusal("CHIMERYS",
                "PRECURSOR_ID|SEQUENCE|MODIFIED_SEQUENCE|MISSED_CLEAVAGES|MASS|PRECURSOR_CHARGE|LENGTH|M_Z|MIN_RETENTION_TIME|"
                "MAX_RETENTION_TIME|MAX_SPECTRAL_ANGLE|MAX_CTP|IS_AMBIGUOUS|RAW_FILE_NAME|SAMPLE_NAME|Q_VALUE|SE_SCORE|PEP|"
                "GLOBAL_Q_VALUE|GLOBAL_SE_SCORE|GLOBAL_PEP|DECOY|MODIFIED_PEPTIDE_ID|PEPTIDE_ID|PSM_IDS|POSITION_IN_PROTEIN_IDS|"
                "PROTEIN_IDS|LOCALIZATION_SEQUENCE|LOCALIZATION_SCORE|PROTEIN_SITES|COUNT_PSMS|QUANTIFICATION|FASTA_HEADERS");
  expectFormat("protein table without counts", "a b", "Gene Symbol (NCBI)|Protein Accession No.|a|b");
}
