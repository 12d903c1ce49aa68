// Each input format, on a small file written for the purpose.

#include <support/Matchers.h>

#include <diffquant/base/Text.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/prepare/Parents.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Texts = std::vector<std::string>;

namespace
{
  class Formats : public testing::Test
  {
  protected:
    /// "PEPTIDE/charge PROTEINS run[:channel]=intensity ..." for each feature.
    Texts read(const std::string& text, const ReadOptions& options = {}, bool all_parents = false)
    {
      input = readInput(temporaryFile("input.txt", text), options, log);
      chooseParents(input.measurements, all_parents, log);
      const Catalog& catalog = input.measurements.catalog;
      Texts features;
      for (const InputBlock& block : input.measurements.blocks)
        for (int row = 0; row < length(block.features); ++row)
        {
          const Feature& feature = block.features[row];
          features.push_back(fmt::format("{}{}/{} {}", catalog.peptides[feature.peptide],
                                         feature.fragment < 0 ? "" : fmt::format(" {}", catalog.fragments[feature.fragment]),
                                         feature.charge, catalog.parent_texts[feature.parents]));
          for (const InputColumn& column : block.columns)
            if (!isMissing(column.values[row]))
              features.back() += fmt::format(" {}{}{}={}", column.name, column.channel.empty() ? "" : ":", column.channel,
                                             formatNumber(column.values[row]));
        }
      return features;
    }

    [[nodiscard]] std::string gene(const std::string& accession) const
    {
      return input.measurements.catalog.annotations.at(input.measurements.catalog.accessions.find(accession)).gene;
    }

    Input input;
    RunLog log;
  };

  std::string consensus(const std::string& maps, const std::string& elements, const std::string& groups = "")
  {
    return R"(<?xml version="1.0"?><consensusXML><IdentificationRun><ProteinIdentification>
      <ProteinHit id="H0" accession="P"><UserParam name="Description" value="Kinase &amp; more GN=KIN PE=1"/></ProteinHit><ProteinHit id="H1" accession="Q"/>
      <ProteinHit id="H2" accession="R"><UserParam name="target_decoy" value="decoy"/></ProteinHit>)" +
           groups + "</ProteinIdentification></IdentificationRun><mapList>" + maps + "</mapList><consensusElementList>" + elements +
           "</consensusElementList></consensusXML>";
  }

  std::string feature(const std::string& intensities, const Texts& identifications)
  {
    std::string text = R"(<consensusElement charge="2"><groupedElementList>)";
    for (const std::string& pair : split(intensities, ' ')) text += fmt::format(R"(<element map="{}" it="{}"/>)", pair[0], pair.substr(2));
    text += "</groupedElementList>";
    for (const std::string& hits : identifications)
      text += R"(<PeptideIdentification higher_score_better="false">)" + hits + "</PeptideIdentification>";
    return text + "</consensusElement>";
  }

  std::string hit(const std::string& sequence, const std::string& proteins, double score = 0)
  {
    return fmt::format(R"(<PeptideHit sequence="{}" protein_refs="{}" score="{}"/>)", sequence, proteins, score);
  }

  const std::string two_runs = R"(<map id="0" name="a"/><map id="4" name="b"/>)";
  const std::string mztab_start =
      "MTD\tmzTab-version\t1.0.0\nMTD\tms_run[1]-location\ta\nMTD\tms_run[2]-location\tb\nMTD\tassay[1]-ms_run_ref\tms_run[1]\n";
}

TEST_F(Formats, OwnTables)
{
  EXPECT_EQ(read("Proteins\ta\tPeptide\tb\tGene\nP;Q\t100\tp_1\t0\tg;h\nP\t-5\tp_1\t200\t\n\t100\tx\t100\t\n"),
            (Texts{"p_1/0 P;Q a=100", "p_1/0 P b=200"}));
  EXPECT_EQ(gene("Q"), "g;h"); // nothing says which is whose
  EXPECT_MENTIONS(transcript(log), "no protein");
  EXPECT_MENTIONS(transcript(log), "negative or infinite");
  EXPECT_EQ(read("protein,count,a,b\nP,3,100,200\nQ,0,,\n"), Texts{"P/0 P a=100 b=200"});
  EXPECT_EQ(input.measurements.protein_counts[0], 3);
  EXPECT_REFUSED(read("protein,count,a\nP,2.5,100\n"), "which is not a count");
  EXPECT_REFUSED(read("protein,count,a\nP,1,100\nP,1,200\n"), "has an earlier row");
  EXPECT_REFUSED(read("protein,a,b\nP,-1,-2\n"), "give -intensities log2");
  EXPECT_REFUSED(read("peptide,proteins,a\n"), "holds no identified feature");
  EXPECT_REFUSED(read("name,a,b\nP,100,200\n"), "It begins with 'name,a,b'");
}

TEST_F(Formats, AWordAmongTheNumbersMattersOnlyInAColumnOfTheDesign)
{
  const std::string table = temporaryFile("in.csv", "peptide,proteins,a,b\np,P,100,low\n");
  EXPECT_EQ(loadInput(table, temporaryFile("d.csv", "sample,condition\na,A\n")).design.samples.size(), 1U);
  EXPECT_REFUSED(loadInput(table, temporaryFile("d.csv", "sample,condition\nb,A\n")), "line 2, column 'b': 'low' is not a number");
}

TEST_F(Formats, ARepeatedHeaderMattersOnlyIfTheDesignUsesIt)
{
  const std::string table = temporaryFile("in.csv", "peptide,proteins,a,b,b\np,P,100,200,300\n");
  EXPECT_EQ(loadInput(table, temporaryFile("d.csv", "sample,condition\na,A\n")).design.samples.size(), 1U);
  EXPECT_REFUSED(loadInput(table, temporaryFile("d.csv", "sample,condition\nb,A\n")), "two columns for 'b'");
}

TEST_F(Formats, LogarithmsAreNoticedAndRatiosAreNot)
{
  const std::string logged = "peptide,proteins,a,b\np,P,10,12\n";
  const auto judge = [](const std::string& table, IntensityScale scale = IntensityScale::Auto) {
    return loadInput(temporaryFile("in.csv", table), temporaryFile("d.csv", "sample,condition\na,A\nb,B\n"), {}, {.scale = scale});
  };
  EXPECT_REFUSED(judge(logged), "-intensities log2");
  EXPECT_REFUSED(judge("peptide,proteins,a,b\np,P,0.4,-0.2\n"), "look already logged");
  EXPECT_NO_THROW(judge(logged, IntensityScale::Linear));
  EXPECT_NO_THROW(judge("peptide,proteins,a,b\np,P,0.8,1.3\n"));
  EXPECT_EQ(read(logged, {.scale = IntensityScale::Log2}), Texts{"p/0 P a=1024 b=4096"});
  EXPECT_EQ(read(logged, {.scale = IntensityScale::Linear}), Texts{"p/0 P a=10 b=12"});
  EXPECT_EQ(read("peptide,proteins,a,b\np,P,0.8,1.3\n"), Texts{"p/0 P a=0.8 b=1.3"});
  EXPECT_REFUSED(judge("peptide,proteins,a,b\np,P,5000,7\n", IntensityScale::Ln), "values reach 5000");
}

TEST_F(Formats, PeptidesWithoutIntensitiesLeaveTheProteinsOfAnMzTabTheirCounts)
{
  const std::string proteins = "PRH\taccession\topt_global_nr_found_peptides\tprotein_abundance_assay[1]\nPRT\tP\t3\t100\nPRT\tQ\t7\t200\n";
  EXPECT_EQ(read(mztab_start + proteins + "PEH\tsequence\taccession\tpeptide_abundance_assay[1]\nPEP\tAK\tR\tnull\n"),
            (Texts{"P/0 P a=100", "Q/0 Q a=200"}));
  std::vector<double> counts;
  for (const Feature& feature : input.measurements.blocks[0].features)
    counts.push_back(input.measurements.protein_counts.at(feature.peptide));
  EXPECT_EQ(counts, (std::vector<double>{3, 7}));
}

TEST_F(Formats, AnMzTabOfSitesThatLostTheNoteOfItsInputIsRefused)
{
  const std::string note = "MTD\tcustom[1]\t[, , DiffQuant sites, table|Phospho|NaN|each]\n";
  EXPECT_REFUSED(read(mztab_start + note + "PEH\tsequence\taccession\tpeptide_abundance_assay[1]\nPEP\tAK\tR\t100\n"),
                 "'DiffQuant input' are damaged");
}

TEST_F(Formats, Msstats)
{
  const std::string header = "ProteinName,PeptideSequence,PrecursorCharge,FragmentIon,ProductCharge,IsotopeLabelType,Condition,"
                             "BioReplicate,Run,Intensity,Reference\n";
  EXPECT_EQ(read(header + "P,AK,2,NA,0,L,late,2,10,300,b.mzML\nP,AK,2,NA,0,L,early,1,2,100,a.mzML\nP,AK,2,NA,0,L,early,1,2,200,a.mzML\n"
                          "P,AK,2,NA,0,H,early,1,2,900,a.mzML\nP,CK,3,y4,1,L,early,1,2,400,a.mzML\n"),
            (Texts{"AK/2 P b.mzML:L=300 a.mzML:L=200 a.mzML:H=900", "CK y4 1/3 P a.mzML:L=400"}));
  EXPECT_EQ(input.design->rows, (std::vector<Texts>{{"2", "early", "1"}, {"10", "late", "2"}}));
  EXPECT_REFUSED(read(header + "P,AK,2,NA,0,L,A,1,1,100,a\nP,CK,2,NA,0,L,B,1,1,100,a\n"), "the Condition 'B' here and 'A' in line 2");
}

TEST_F(Formats, MsstatsTmtKeepsSpectraApartAndCountsCopiesOnce)
{
  EXPECT_EQ(read("ProteinName,PeptideSequence,Charge,RetentionTime,Run,Channel,Intensity\nP,AK,2,1,r,1,0\nP,AK,2,1,r,2,100\nP,AK,2,1,r,1,"
                 "0\nP,AK,2,1,r,2,100\n"
                 "P,AK,2,1,r,1,200\nP,AK,2,1,r,2,300\nP,AK,2,9,r,2,100\n"),
            (Texts{"AK/2 P r:2=100", "AK/2 P r:1=200 r:2=300", "AK/2 P r:2=100"}));
}

TEST_F(Formats, MaxQuant)
{
  const std::string evidence = "Modified sequence,Proteins,Leading razor protein,Gene names,Raw "
                               "file,Experiment,Charge,Intensity,Reverse,Potential contaminant,Protein group IDs\n"
                               "_AK_,P;Q,P,g,a,x,2,100,,,1;2\n_AK_,P;Q,P,g,a,x,2,200,,,1;2\n_CK_,D,D,,a,x,2,100,+,,3\n_DK_,K,K,,a,x,2,100,,"
                               "+,4\n_EK_,S,S,,b,y,2,500,,,5\n";
  EXPECT_EQ(read(evidence), (Texts{"AK/2 P a=300", "EK/2 S b=500"}));
  EXPECT_EQ(gene("P"), "g");
  EXPECT_EQ(input.measurements.blocks[0].columns[1].aliases, Texts{"y"});
  const std::string groups = temporaryFile("groups.txt", "Protein IDs\tid\tOnly identified by site\nP\t1\t\nS\t5\t+\n");
  EXPECT_EQ(read(evidence, {.protein_groups = groups}, true), Texts{"AK/2 P;Q a=300"});
  EXPECT_EQ(read(evidence, {.protein_column = "Gene.names"}), Texts{"AK/2 g a=300"});
  EXPECT_REFUSED(read(evidence, {.protein_column = "Genes"}), "-protein_column names 'Genes'");
  EXPECT_REFUSED(read(evidence, {.max_qvalue = 0.05}), "has no q-values");
  EXPECT_EQ(read("Sequence,Proteins,Leading razor protein,Intensity,Intensity x,LFQ intensity x\nAK,P;Q,Q,900,100,700\n"),
            Texts{"AK/0 Q x=100"});
  EXPECT_EQ(read("Majority protein IDs,Razor + unique peptides,Intensity x,LFQ intensity x,Only identified by "
                 "site\nP;Q,4,100,700,\nS,1,100,100,+\n"),
            Texts{"P;Q/0 P;Q x=700"});
  EXPECT_EQ(read("Sequence,Leading razor protein,Reporter intensity corrected 1,Reporter intensity corrected 1 m1,Reporter intensity "
                 "corrected 1 m2\nAK,P,300,100,200\n"),
            (Texts{"AK/0 P m1:channel1=100", "AK/0 P m2:channel1=200"}));
}

TEST_F(Formats, DiaNn)
{
  const std::string report =
      "Run,Protein.Group,Protein.Ids,Genes,Modified.Sequence,Precursor.Id,Precursor.Charge,Q.Value,Global.PG.Q.Value,Precursor.Quantity,"
      "Precursor.Normalised\n"
      "a,P,P;Q,g,AK,AK2,2,0.001,0.001,100,110\nb,P,P;Q,g,AK,AK2,2,0.03,0.001,200,210\na,S,S,,CK,CK2,2,0.001,0.2,300,310\n";
  EXPECT_EQ(read(report), Texts{"AK/2 P a=110"});
  EXPECT_EQ(read(report, {.max_qvalue = 0.05}, true), Texts{"AK/2 P;Q a=110 b=210"});
  EXPECT_EQ(read("Protein.Group,Protein.Ids,Proteotypic,Stripped.Sequence,Modified.Sequence,Precursor.Charge,Precursor.Id,D:\\a.raw\nP,P,1,"
                 "AK,AK,2,AK2,100\n"),
            Texts{"AK/2 P D:\\a.raw=100"});
}

TEST_F(Formats, LabelsThatShareARunAreNeverAdded)
{
  EXPECT_REFUSED(read("Sequence,Proteins,Raw file,Intensity,Ratio H/L\nAK,P,a,300,2\n"), "lacks 'Intensity L'");
  const std::string header = "Run,Protein.Group,Modified.Sequence,Precursor.Id,Precursor.Quantity,Channel\n";
  EXPECT_EQ(read(header + "a,P,AK,AK2,100,0\na,P,AK,AK2,300,4\n"), Texts{"AK/0 P a:0=100 a:4=300"});
  EXPECT_EQ(read(header + "a,P,AK,AK2,100,\n"), Texts{"AK/0 P a=100"});
}

TEST_F(Formats, FragPipe)
{
  const std::string ions = "Peptide Sequence\tModified Sequence\tCharge\tProtein\tGene\tMapped Proteins\ta 1 Spectral Count\ta 1 "
                           "Intensity\ta 1 MaxLFQ Intensity\nMK\tM[16]K\t2\tP\tg\tQ, R\t3\t1.5E8\t7\n";
  EXPECT_EQ(read(ions), Texts{"M[16]K/2 P a 1=150000000"});
  EXPECT_EQ(read(ions, {}, true), Texts{"M[16]K/2 P;Q;R a 1=150000000"});
}

TEST_F(Formats, FragPipeWithLabels)
{
  EXPECT_EQ(read("Spectrum.File,Peptide.Sequence,Charge,Protein,Purity,Channel 126,Channel 127N\n"
                 "r,AK,2,P,0.9,100,200\nr,CK,2,P,0.4,300,400\n"),
            Texts{"AK/2 P r:126=100 r:127N=200"});
  EXPECT_EQ(read("Peptide Sequence,Modified Peptide,Light Modified Peptide,Charge,Protein,a Light Intensity,a Heavy Intensity\n"
                 "AK,AK,AK,2,P,100,200\n"),
            Texts{"AK/2 P a:Light=100 a:Heavy=200"});
  EXPECT_EQ(read("Index,Gene,ProteinID,Peptide,MaxPepProb,ReferenceIntensity,a,b\nP_AK,g,P,AK,1,20,10,11\n"),
            Texts{"P_AK/0 P a=1024 b=2048"});
}

TEST_F(Formats, Skyline)
{
  EXPECT_EQ(read("Protein Name,Peptide Modified Sequence,Precursor Charge,Fragment Ion,Product Charge,File Name,Area,Truncated\n"
                 "P,AK,2,y4,1,a,100,False\nP,AK,2,y4,1,b,200,True\n"),
            Texts{"AK y4 1/2 P a=100"});
}

TEST_F(Formats, SageAndTriqler)
{
  EXPECT_EQ(read("peptide,charge,proteins,q_value,score,spectral_angle,a,b\nAK,2,P;Q,0.001,1,1,100,0\nCK,2,P,0.2,1,1,300,400\n"),
            Texts{"AK/2 P;Q a=100"});
  EXPECT_EQ(read("run,condition,charge,searchScore,intensity,peptide,proteins\n1,A,2,0.9,100,AK,P\n2,B,2,0.9,200,AK,P\n"),
            Texts{"AK/2 P 1=100 2=200"});
  EXPECT_MENTIONS(transcript(log), "no q-value may have filtered it");
}

TEST_F(Formats, Spectronaut)
{
  const std::string header = "R.Condition,R.FileName,PG.ProteinGroups,EG.ModifiedSequence,FG.Charge,EG.Qvalue,F.FrgIon,F.Charge,F."
                             "ExcludedFromQuantification,F.PeakArea,";
  const std::string rows =
      "A,a,P,_AK_,2,0.001,y3,1,False,100,500\nA,a,P,_AK_,2,0.001,y4,1,True,200,500\nB,b,P,_AK_,2,0.5,y3,1,False,100,900\n";
  EXPECT_EQ(read(header + "FG.Quantity\n" + rows), Texts{"AK/2 P a=500"});
  EXPECT_EQ(input.design->rows, (std::vector<Texts>{{"a", "A"}, {"b", "B"}}));
  EXPECT_EQ(read(header + "Other\n" + rows), Texts{"AK y3 1/2 P a=100"});
}

TEST_F(Formats, ProteomeDiscoverer)
{
  const std::string psms = "Annotated.Sequence,Charge,Protein.Accessions,X..Proteins,File.ID,Precursor.Abundance,Abundance..126,Abundance.."
                           "127N,Isolation.Interference....\n"
                           "aK,2,P,1,F1.2,9000,100,200,30\naK,2,P,1,F1.2,9000,100,200,30\ncK,2,P; Q,2,F1.2,9000,300,400,0\n";
  EXPECT_EQ(read(psms), Texts{"aK/2 P F1.2:126=100 F1.2:127N=200"});
  EXPECT_EQ(input.measurements.blocks[0].scores, (std::vector<std::vector<double>>{{-30}}));
  EXPECT_EQ(read(psms, {}, true).size(), 2U);
  const std::string peptide =
      "Annotated Sequence\tModifications\tMaster Protein Accessions\tAbundance Ratio: (B) / (A)\tAbundances (Scaled): F12: Sample\t";
  EXPECT_EQ(read(peptide + "Abundance: F12: Sample, A\tAbundance: F1: Sample, 126\nMK\tOxidation\tP\t2\t100\t300\t400\n"),
            Texts{"MK Oxidation/0 P F12=300 F1=400"});
  EXPECT_EQ(read(peptide + "Abundance: F1: 126, Sample\tAbundance: F1: 127N, Control\nMK\t\tP\t2\t100\t300\t400\n"),
            Texts{"MK/0 P F1:126=300 F1:127N=400"});
}

TEST_F(Formats, ConsensusXmlAccountsForEveryFeature)
{
  const std::string elements = feature("0:100 4:200", {hit("XK", "H1", 0.5) + hit("AK", "H1 H0", 0.1)}) +
                               feature("0:300", {hit("AK", "H0"), hit("AK", "H1")}) + feature("0:100", {}) +
                               feature("0:100", {hit("CK", "H0"), hit("DK", "H0")}) + feature("4:100", {hit("EK", "H2")}) +
                               feature("4:400", {hit("FK", "H2 H0")}) + feature("4:100", {hit("GK", "")});
  EXPECT_EQ(read(consensus(two_runs, elements)), (Texts{"AK/2 P;Q a=300 b=200", "FK/2 P b=400"}));
  EXPECT_EQ(log.removals().size(), 5U);
  EXPECT_EQ(gene("P"), "KIN");
  EXPECT_EQ(input.measurements.usual_grouping, Grouping::Unique);
  read(consensus(two_runs, elements, R"(<UserParam name="indistinguishable_proteins_0" value="0.9,H0,H1"/>)"));
  EXPECT_EQ(input.measurements.usual_grouping, Grouping::Stated);
  EXPECT_EQ(input.measurements.stated_groups[0], (std::vector{0, 1}));
}

TEST_F(Formats, IsobaricConsensusXmlHasARowPerSpectrum)
{
  const std::string maps =
      R"(<map id="0" name="r" label="tmt_126"/><map id="1" name="r" label="x"><UserParam name="channel_name" value="127"/></map>)";
  EXPECT_EQ(read(consensus(maps, feature("0:100 1:0", {hit("AK", "H0")}) + feature("0:200 1:300", {hit("AK", "H0")}))),
            (Texts{"AK/2 P r:tmt_126=100", "AK/2 P r:tmt_126=200 r:127=300"}));
}

TEST_F(Formats, DamagedOrHostileXmlIsRefused)
{
  const std::string whole = consensus(two_runs, feature("0:100", {hit("AK", "H0")}));
  for (std::size_t size = 1; size < whole.size(); size += 7) ASSERT_NE(errorOf([&] { read(whole.substr(0, size)); }), "no error") << size;
  EXPECT_REFUSED(read("<featureMap/>"), "<featureMap>, not consensusXML");
  EXPECT_REFUSED(read("<!DOCTYPE a [<!ENTITY b \"c\">]><consensusXML/>"), "DTD");
  EXPECT_REFUSED(read(consensus(two_runs, feature("2:100", {}))), "map '2'");
  EXPECT_REFUSED(read(consensus(two_runs, feature("0:many", {}))), "it=\"many\" is not a number");
  EXPECT_REFUSED(read(consensus(two_runs, feature("0:100", {hit("AK", "H9")}))), "'H9' is not declared");
  EXPECT_REFUSED(read(whole, {.max_qvalue = 0.05}), "-max_qvalue applies to tables");
  std::string deep = "<consensusXML>";
  for (int level = 0; level < 64; ++level) deep += "<a>";
  EXPECT_REFUSED(read(deep), "limit of 64 levels");
}

TEST_F(Formats, MzTabTakesParentsFromItsPsmRows)
{
  const std::string start =
      mztab_start +
      "MTD\tassay[2]-ms_run_ref\tms_run[2]\nMTD\tstudy_variable[1]-assay_refs\tassay[2]\nMTD\tstudy_variable[2]-assay_refs\tassay[1]\n";
  const std::string proteins = "PRH\taccession\tprotein_abundance_assay[1]\nPRT\tP\t700\nPRT\tQ\tnull\n";
  const std::string peptides = "PEH\tsequence\taccession\tcharge\tpeptide_abundance_study_variable[1]\tpeptide_abundance_study_variable[2]"
                               "\nPEP\tAK\tP\t2\t100\tnull\n"
                               "PEP\tAK\tP\t2\t0\t200\nPSH\tsequence\taccession\nPSM\tAK\t\"Q,P\"\nPSM\tAK\tR\n";
  EXPECT_EQ(read(start + proteins + peptides), Texts{"AK/2 P;Q;R a=200 b=100"});
  EXPECT_EQ(read(start + proteins), Texts{"P/0 P a=700"});
  EXPECT_TRUE(input.measurements.kind.holdsProteins());
  EXPECT_REFUSED(read(start + "PRH\taccession\nPRT\tP\n"), "holds no intensities");
  EXPECT_REFUSED(read(start + proteins + "PRT\tR"), "has 2 cells and its header has 3");
  EXPECT_REFUSED(read(start + "MTD\tcustom[1]\t[, , DiffQuant format, 99]\n" + proteins), "later DiffQuant");
}

TEST_F(Formats, IsobaricMzTabNamesItsChannels)
{
  EXPECT_EQ(read(mztab_start + "MTD\tassay[2]-ms_run_ref\tms_run[1]\nMTD\tassay[1]-quantification_reagent\t\"[PRIDE, PRIDE:0000317, MS2 "
                               "based isotope labeling, itraq4plex_115]\"\t\t\n"
                               "MTD\tassay[2]-quantification_reagent\t[, , iTRAQ reagent 114, "
                               "]\nPEH\tsequence\taccession\tpeptide_abundance_assay[1]\tpeptide_abundance_assay[2]\t\t\n"
                               "PEP\tAK\tP\t100\t200\t\t\nPEP\tAK\tQ\t100\t200\t\t\nPEP\tAK\tP\t300\t400\t\t\n"),
            (Texts{"AK/0 P;Q a:itraq4plex_115=100 a:iTRAQ reagent 114=200", "AK/0 P;Q a:itraq4plex_115=300 a:iTRAQ reagent 114=400"}));
  EXPECT_EQ(input.measurements.blocks[0].columns[0].channel_number, 2);
}
