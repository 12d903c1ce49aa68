// The rows that are kept of other programs' tables, their values, and what the log says of the filters.

#include <support/Matchers.h>

#include <diffquant/io/Input.h>
#include <diffquant/model/Accessions.h>
#include <diffquant/model/ModifiedPeptide.h>
#include <diffquant/prepare/Parents.h>

#include <fmt/format.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Texts = std::vector<std::string>;

namespace
{
  class Programs : public testing::Test
  {
  protected:
    /// "NAME PROTEINS run[:channel]=intensity ..." for each feature.
    Texts read(const std::string& text, const ReadOptions& options = {})
    {
      input = readInput(temporaryFile("program.csv", text), options, log);
      chooseParents(input.measurements, false, log);
      const Catalog& catalog = input.measurements.catalog;
      Texts features;
      for (const InputBlock& block : input.measurements.blocks)
        for (int row = 0; row < length(block.features); ++row)
        {
          const Feature& feature = block.features[row];
          std::string line = fmt::format("{} {}", catalog.peptides[feature.peptide], catalog.parent_texts[feature.parents]);
          for (const InputColumn& column : block.columns)
            if (!isMissing(column.at(row)))
              line += fmt::format(" {}{}{}={:g}", column.name, column.channel.empty() ? "" : ":", column.channel, column.at(row));
          features.push_back(line);
        }
      return features;
    }

    [[nodiscard]] std::string warnings() const
    {
      std::string all;
      for (const RunLog::Message& message : log.messages()) all += message.severity == RunLog::Severity::Warning ? message.text : "";
      return all;
    }

    [[nodiscard]] std::string gene(const std::string& accession) const
    {
      return input.measurements.catalog.annotations.at(input.measurements.catalog.accessions.find(accession)).gene;
    }

    Input input;
    RunLog log;
  };

  ReadOptions forSites()
  {
    return {.level = {.rows = RowLevel::Site}};
  }

  std::string diaNn(const std::string& columns, const std::string& rows)
  {
    return "Run,Protein.Group,Modified.Sequence,Precursor.Quantity," + columns + "\n" + rows;
  }
}

TEST_F(Programs, MaxQuantsModifiedPeptidesAreReadByExperiment)
{
  EXPECT_EQ(read("Sequence,Modifications,Proteins,Unique (Groups),Raw file,Intensity,Intensity a,Intensity b,Reverse\n"
                 "AMK,Unmodified,P,yes,x,300,100,200,\nAMK,Oxidation (M),P,yes,x,700,300,400,\nKMA,Unmodified,R,no,x,2,1,1,+\n"),
            (Texts{"AMK Unmodified P a=100 b=200", "AMK Oxidation (M) P a=300 b=400"}));
}

TEST_F(Programs, MaxQuantsMarksCountBesideRenamedSamples)
{
  EXPECT_EQ(read("Protein IDs,Potential contaminant,Reverse,a\nP,,1,100\nQ,+,,200\n"), (Texts{"P P Reverse=1 a=100"}));
}

TEST_F(Programs, DiaNnIsFilteredByPeptidoformAndByTheRunsProteinQValue)
{
  const std::string table = diaNn("Lib.Peptidoform.Q.Value,Global.Peptidoform.Q.Value,PG.Q.Value,Global.PG.Q.Value",
                                  "a,P,AK,100,0.6,0,0,0\na,P,CK,200,0,0,0.04,0\na,Q,DK,300,0,0,0.06,0\na,P,EK,400,0,0.6,0,0\n");
  EXPECT_EQ(read(table), (Texts{"CK P a=200", "EK P a=400"}));
  EXPECT_EQ(read(table, forSites()), (Texts{"CK P a=200"}));
  EXPECT_EQ(read(table, {.max_qvalue = 0.1}).size(), 3U);
  EXPECT_EQ(read(diaNn("PG.Q.Value,Global.PG.Q.Value", "a,P,AK,100,1,0\na,Q,CK,200,1,0\n")).size(), 2U); // not computed
}

TEST_F(Programs, QValuesThatAreNotThereDrawAWarning)
{
  read(diaNn("Q.Value,Channel.Q.Value", "a,P,AK,100,0,0\n"));
  EXPECT_EQ(warnings(), "");
  read(diaNn("Q.Value,Channel.Q.Value", "a,P,AK,100,0,0\n"), {.max_channel_qvalue = 0.2});
  EXPECT_MENTIONS(warnings(), "-max_channel_qvalue had nothing to act on");
  read("R.FileName,PG.ProteinGroups,PG.Qvalue,PG.Quantity\na,P,,100\n", {.max_qvalue = 0.001});
  EXPECT_MENTIONS(warnings(), "-max_qvalue had nothing to act on");
  read("Sequence,Proteins,Protein group IDs,Intensity a\nAK,P,0,100\n",
       {.protein_groups = temporaryFile("groups.txt", "Protein IDs\tid\nP\t0\n")});
  EXPECT_MENTIONS(warnings(), "-in_protein_groups can only");
  read(diaNn("Q.Value", "a,P,AK,100,\n"));
  EXPECT_MENTIONS(warnings(), "(DIA-NN report) has no q-values");
}

TEST_F(Programs, AFilterThatTakesEverythingIsBlamed)
{
  EXPECT_REFUSED(read(diaNn("Channel.Q.Value", "a,P,AK,100,0.3\n")), "-max_channel_qvalue). If a filter is too strict");
}

TEST_F(Programs, LocalisationIsClaimedOnlyWhereThereAreProbabilities)
{
  const std::string columns = "Q.Value,PTM.Site.Confidence,Site.Occupancy.Probabilities";
  EXPECT_EQ(
      read(diaNn(columns + ",STY:79.96633", "a,P,AS(UniMod:21)K,100,0,1,,AS(0.34)K\na,P,CS(UniMod:21)K,200,0,1,,CS(0.9)K\n"), forSites()),
      (Texts{"CS(UniMod:21)K P a=200"}));
  EXPECT_TRUE(input.localized);
  EXPECT_EQ(warnings(), "");
  for (const std::string& table :
       {diaNn(columns, "a,P,AS(UniMod:21)K,100,0,1,\n"), diaNn("Q.Value,PTM.Site.Confidence", "a,P,AS(UniMod:21)K,100,0,1\n")})
  {
    read(table, forSites());
    EXPECT_FALSE(input.localized);
  }
  EXPECT_MENTIONS(warnings(), "-min_localization cannot act");
}

TEST_F(Programs, ATerminusInDiaNnsSiteReportIsNoSite)
{
  EXPECT_EQ(read("Run,Protein,Precursor.Id,Occupied,Probability,Fragment.Sum,Modification,Residue,Site\n"
                 "a,P,AK2,1,1,100,UniMod:1,n,1\na,P,AK2,1,1,100,UniMod:1,K,2\n",
                 {.level = {.modification = "Acetyl"}}),
            (Texts{"P_K2_AK2 P a=100"}));
  EXPECT_MENTIONS(warnings(), "has no q-values");
}

TEST_F(Programs, DiscoverersRejectedSpectraAreLeftOut)
{
  EXPECT_EQ(read("Annotated Sequence,Protein Accessions,Spectrum File,Abundance: 126,Quan Info\n"
                 "AK,P,x,100,\nCK,P,x,200,ExcludedByMethod\nDK,P,x,300,NoQuanLabels\nEK,P,x,400,NotUnique\n"),
            (Texts{"AK P x:126=100"}));
}

TEST_F(Programs, DiscoverersProteinsKeepTheirFiltersWhenGroupedOrRenamed)
{
  const std::string rows = "\nMaster Protein,P,2,0,100\nMaster Protein Candidate,Q,2,0,200\nMaster Protein,R,2,0.2,300\n";
  EXPECT_EQ(read("Master,Accession,# Peptides,Exp. q-value: Combined,wt" + rows), (Texts{"P P wt=100"}));
  EXPECT_EQ(read("Master,Accession,# Peptides,Exp. q-value: Combined,Abundances (Grouped): F1" + rows), (Texts{"P P F1=100"}));
  EXPECT_MENTIONS(warnings(), "mean of several replicates");
}

TEST_F(Programs, SpectronautsProfiledValuesAreLeftOut)
{
  EXPECT_EQ(read("R.FileName,PG.ProteinGroups,EG.ModifiedSequence,EG.Qvalue,FG.Quantity\na,P,AK,0,100\nb,P,AK,Profiled,200\n"),
            (Texts{"AK P a=100"}));
  EXPECT_EQ(read("PG.ProteinGroups,EG.ModifiedSequence,[1] a.EG.Qvalue,[2] b.EG.Qvalue,[1] a.FG.Quantity,[2] "
                 "b.FG.Quantity\nP,AK,0,Profiled,100,200\n"),
            (Texts{"AK P a=100"}));
}

TEST_F(Programs, TmtIntegratorsGenesKeepTheirAccessionsAndALinearReferenceProvesNoScale)
{
  EXPECT_EQ(read("Index,NumberPSM,ProteinID,ReferenceIntensity,a\nALB,3,P,20.5,10\n"), (Texts{"P P a=1024"}));
  EXPECT_EQ(gene("P"), "ALB");
  read("Index,NumberPSM,Gene,ReferenceIntensity,a\nP,3,ALB,1.3e7,23.5\n");
  EXPECT_EQ(input.measurements.scale, IntensityScale::Auto);
}

TEST_F(Programs, PhilosophersChannel32NIs132N)
{
  EXPECT_EQ(read("Spectrum.File,Peptide.Sequence,Protein,Channel 131C,Channel 32N\nx,AK,P,100,200\n"),
            (Texts{"AK P x:131C=100 x:132N=200"}));
}

TEST_F(Programs, FragPipesPsmsAreOnePlex)
{
  const std::string header = "Spectrum,Peptide,Intensity,Purity,Is Unique,Protein,Mapped Proteins,Quan Usage,";
  const std::string rows =
      "\nf1.1,AK,9,0.9,true,P,,true,100,5,200\nf2.1,AK,9,0.8,true,P,,true,300,5,400\nf1.2,CK,9,0.4,true,P,,true,1,5,1\n"
      "f1.3,DK,9,0.9,false,P,Q,true,1,5,1\nf1.4,EK,9,0.9,true,P,,false,1,5,1\n";
  for (const char* channels : {"a,NA,b", "Intensity a,Intensity NA,Intensity b"})
  {
    EXPECT_EQ(read(fmt::format("{}{}{}", header, channels, rows)), (Texts{"AK P a=100 b=200", "AK P a=300 b=400"}));
    EXPECT_TRUE(input.measurements.kind.isIsobaric());
    EXPECT_EQ(input.measurements.blocks.at(0).scores.at(0), (std::vector{0.9, 0.8}));
  }
}

TEST_F(Programs, FragPipesDiaSitesAndLabelledProteins)
{
  EXPECT_EQ(read("Index,ProteinID,Multiplicity,Best Localization,Best Scan for Localization,a\nP_S7,P,1,0.99,x,100\nP_S9,P,1,0.4,x,200\n"),
            (Texts{"P_S7 P a=100"}));
  const std::string table = "Protein,x Light Intensity,x Heavy Intensity,x Ratios HL,x Median Log2 Ratios HL\nP,100,200,9,1\n";
  EXPECT_EQ(read(table), (Texts{"P P x:Light=100 x:Heavy=200"}));
  EXPECT_EQ(read(table, {.scale = IntensityScale::Log2, .ratios = true}), (Texts{"P P x=2"}));
}

TEST_F(Programs, AlphaDiasIntensityIsTheProteinsInVersion1)
{
  const std::string header = "run,pg,sequence,charge,channel,decoy,qval,intensity\n";
  EXPECT_EQ(read(header + "a,P,AK,2,0,0,0,100\na,P,CK,2,0,0,0,100\na,Q,DK,2,0,1,0,200\na,R,EK,2,0,0,0.2,300\n"), (Texts{"P P a=100"}));
  EXPECT_EQ(input.measurements.protein_counts.at(0), 2);
  EXPECT_REFUSED(read(header + "a,P,AK,2,4,0,0,100\n"), "several channels");
}

TEST_F(Programs, AlphaDiasModificationsGoIntoTheSequence)
{
  EXPECT_EQ(read("raw.name,pg.name,precursor.sequence,precursor.mods,precursor.mod_sites,precursor.intensity,pg.intensity\n"
                 "a,P,ASSK,Phospho@S,2,100,900\na,P,ASSK,Acetyl@Protein_N-term;Phospho@S,0;3,200,900\na,P,ASSK,,,300,900\n"),
            (Texts{"AS(Phospho)SK P a=100", "(Acetyl)ASS(Phospho)K P a=200", "ASSK P a=300"}));
}

TEST_F(Programs, PeaksRepeatsARowForEachProtein)
{
  EXPECT_EQ(
      read("Protein Group,Top,Accession,-10lgP,Area a,#Peptides\n1,True,Q,9,100,3\n2,True,R,9,100,3\n1,True,P,9,100,3\n1,False,S,9,50,1\n"
           "3,True,#DECOY#T,9,70,1\n4,True,#CONTAM#U,9,80,1\n"),
      (Texts{"Q P;Q a=100", "R R a=100"}));
  EXPECT_EQ(read("Protein Accession,Peptide,Unique,-10lgP,Area a\nP,K.AC(+57.02)K.L,Y,9,100\nQ,R.AC(+57.02)K,Y,9,100\nP,K.DK.L,N,9,200\n"),
            (Texts{"AC(+57.02)K P;Q a=100"}));
  EXPECT_EQ(read("Peptide,z,Avg. Area,a Normalized Area,b Normalized Area,Sample Profile (Ratio),G Normalized "
                 "Area,Accession\nAK,2,9,100,-,1:0,9,P:Q\n"),
            (Texts{"AK P;Q a=100"}));
}

TEST_F(Programs, PeaksWritesAccessionsWithoutATag)
{
  EXPECT_EQ(bareAccession("P38646|GRP75_HUMAN"), "P38646");
  for (const char* other : {"Cont_P01044|KNG1_BOVIN", "P04637|P02769", "rev_sp|P38646|GRP75_HUMAN"}) EXPECT_EQ(bareAccession(other), other);
}

TEST_F(Programs, FlashLfqsPeaksGiveEachPeptideItsLargest)
{
  EXPECT_EQ(read("File Name,Base Sequence,Full Sequence,Protein Group,Precursor Charge,Peak intensity,PIP Q-Value,Full Sequences "
                 "Mapped,Random RT\n"
                 "a,AK,AK,P,2,100,,1,False\na,AK,AK,P,3,200,,1,False\nb,AK,AK,P,2,300,0.001,1,False\nb,AK,AK,P,2,400,0.001,1,True\n"
                 "a,CK,CK,P,2,1,0.2,1,False\na,DK,DK|EK,P,2,1,,2,False\na,FK,FK,P;Q,2,1,,1,False\na,GK,GK,UNDEFINED,2,1,,1,False\n"),
            (Texts{"AK P a=200 b=300"}));
  EXPECT_EQ(readModifiedPeptide("AS[Common Biological:Phosphorylation on S]M[Common Variable:Oxidation on M]K", Modification("")).positions,
            std::vector{1});
}

TEST_F(Programs, MetaMorpheusListsEveryGroup)
{
  EXPECT_EQ(read("Protein Accession,Number of Peptides,Intensity_a,Protein Decoy/Contaminant/Target,Protein QValue\n"
                 "P|Q,2,100,T,0\nR,2,200,C,0\nS,2,300,D,0\nT,2,400,T,0.2\n"),
            (Texts{"P|Q P;Q a=100"}));
}

TEST_F(Programs, SkylinesDecoysAndStandardsAreLeftOut)
{
  EXPECT_EQ(read("Protein Name,Peptide Sequence,Peptide Modified Sequence,Replicate Name,Total Area,Standard Type\n"
                 "P,MK,MK,a,100,\nP,MK,M[+16]K,a,200,\nDecoys,KM,KM,a,300,\nBiognosys,LK,LK,a,400,iRT\n"),
            (Texts{"MK P a=100", "M[+16]K P a=200"}));
  EXPECT_EQ(warnings(), "");
}

TEST_F(Programs, SkylinesHeavyStandardsDoNotPassForPeptides)
{
  read("Protein,Peptide,Fragment Ion,a Area,b Area\nP,AK,y2,100,200\nP,AK,y2,900,900\n");
  EXPECT_MENTIONS(warnings(), "'Isotope Label Type'");
  EXPECT_REFUSED(read("ProteinName,Peptide,IsotopeLabelType,a TotalArea\nP,AK,light,100\nP,AK,heavy,900\n"), "Pivot Replicate Name");
}

TEST_F(Programs, SagesLongTable)
{
  EXPECT_EQ(read("peptide,charge,proteins,is_decoy,q_value,filename,intensity\nAK,,P,0,0,a,100\nAK,,P,0,0,b,200\nKA,,P,1,0,a,1\nCK,,P,0,0."
                 "2,a,1\n"),
            (Texts{"AK P a=100 b=200"}));
}

TEST_F(Programs, OtherPlatformsAreNamed)
{
  EXPECT_REFUSED(read("!Checksum\t1\n^HEADER\n!Version\t1.2\n"), "SomaScan");
  EXPECT_REFUSED(read("study;Signature 1.0;\nNPX data;;\nPanel;x;x\n"), "Olink");
  EXPECT_REFUSED(read("\x89HDF\r\n"), "AnnData");
}

TEST_F(Programs, APositionMakesSitesOnlyIfItLooksLikeOne)
{
  EXPECT_EQ(read("Protein,Position,a\nP,S10,100\nP,T12,200\n"), (Texts{"P_S10 P a=100", "P_T12 P a=200"}));
  EXPECT_EQ(read("Protein,Amino acid,Position,a\nP,S,10,100\n"), (Texts{"P_S10 P a=100"}));
  EXPECT_EQ(read("Protein,Position,a\nP,17,100\n"), (Texts{"P P Position=17 a=100"}));
}

TEST_F(Programs, AJournalsHeadersNameTheProteinAndItsGene)
{
  for (const char* chosen : {"", "Protein Accession No."})
  {
    EXPECT_EQ(read("Gene Symbol (NCBI),Protein Accession No.,a\nAlb,P,100\n", {.protein_column = chosen}), (Texts{"P P a=100"}));
    EXPECT_EQ(gene("P"), "Alb");
  }
}
