// Filters, protein groups, fractions and replicates.

#include <support/Matchers.h>

#include <diffquant/io/DesignFile.h>

#include <algorithm>
#include <map>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Values = std::vector<double>;
using Groups = std::map<std::string, std::string>;

namespace
{
  class Preparation : public testing::Test
  {
  protected:
    Study prepare(const std::string& table, const PrepareOptions& options = {}, const std::string& design = "sample,condition\na,A\nb,B\n")
    {
      DesignedInput input = loadInput(temporaryFile("in.csv", table), temporaryFile("design.csv", design));
      return prepareStudy(std::move(input.measurements), input.design, options, log);
    }

    /// Each group's peptides, or its issue if it has none.
    Groups groups(const std::string& table, const PrepareOptions& options)
    {
      const Experiment experiment = prepare(table, options).experiment;
      Groups found;
      for (const ProteinGroup& group : experiment.catalog.groups) found[group.name] = issueName(group.issue);
      for (const Feature& feature : experiment.runs[0].features)
        found[experiment.catalog.groups[feature.group].name] += experiment.catalog.peptides[feature.peptide];
      return found;
    }

    RunLog log;
  };

  // Z and Y are alike, S lies within Z, and M has only what it shares with Z and Q.
  const std::string family = "peptide,proteins,a,b\n1,Z;Y,100,100\n2,Y;Z;S,100,100\n3,Z;Y;M,100,100\n4,M;Q,100,100\n5,Q,100,100\n";
}

TEST_F(Preparation, GroupsProteins)
{
  EXPECT_EQ(groups(family, {}), (Groups{{"Y;Z", "12"}, {"M", "sharedOnly"}, {"Q", "5"}}));
  EXPECT_MENTIONS(transcript(log), "Removed 2 features: shared between protein groups");
  EXPECT_EQ(groups(family, {.grouping = Grouping::Razor}), (Groups{{"Y;Z", "123"}, {"M", "4"}, {"Q", "5"}}));
  EXPECT_EQ(groups(family, {.grouping = Grouping::Listed}),
            (Groups{{"Z;Y", "1"}, {"Y;Z;S", "2"}, {"Z;Y;M", "3"}, {"M;Q", "4"}, {"Q", "5"}}));
  EXPECT_EQ(groups(family, {.min_features = 2}), (Groups{{"Y;Z", "12"}, {"M", "sharedOnly"}, {"Q", "tooFewValues"}}));
}

TEST_F(Preparation, APeptideListedUnderEachOfItsProteinsIsShared)
{
  const std::string table = "ProteinName,PeptideSequence,Run,Intensity\nP,AK,a,100\nQ,AK,a,100\nP,CK,a,100\nQ,DK,b,100\n";
  EXPECT_EQ(groups(table, {}), (Groups{{"P", "CK"}, {"Q", "DK"}}));
  EXPECT_EQ(groups(table, {.grouping = Grouping::Parents}), (Groups{{"P", "CK"}, {"P;Q", "AK"}, {"Q", "DK"}}));
}

TEST_F(Preparation, LeavesOutDecoysAndContaminantsAndCountsThem)
{
  const std::string table =
      "peptide,proteins,a,b,c\n1,DECOY_P,100,100,\n2,CON__K;P,100,100,\n3,sp|Cont_P1|X,100,100,\n4,FALCON_1,100,100,\n5,U,,,100\n";
  EXPECT_EQ(groups(table, {}), (Groups{{"P", "2"}, {"FALCON_1", "4"}}));
  EXPECT_MENTIONS(transcript(log), "Removed 2 features: decoys, contaminants");
  EXPECT_MENTIONS(transcript(log), "no intensity in any sample of the design");
  EXPECT_EQ(groups(table, {.exclude = ""}).size(), 4U);
  EXPECT_REFUSED(prepare(table, {.exclude = "."}), "matched by -exclude");
  EXPECT_REFUSED(prepare(table, {.exclude = "(["}), "not a regular expression");
}

TEST_F(Preparation, ExclusionNeverMergesTheRowsOfAProteinTable)
{
  EXPECT_EQ(groups("protein,count,a,b\nCON__X;P,1,100,100\nP,1,200,200\nCON__Y,1,100,100\n", {}),
            (Groups{{"CON__X;P", "CON__X;P"}, {"P", "P"}}));
}

TEST_F(Preparation, SumsFractionsAndAveragesRepeatsOfOne)
{
  const Study study = prepare("peptide,proteins,a,b,c,d,e\n1,P,96,16,64,,512\n", {},
                              "sample,condition,subject,fraction\na,A,x,1\nb,A,x,2\nc,A,x,2\nd,B,y,1\ne,B,y,2\n");
  EXPECT_NEAR(study.experiment.runs[0].values(0, 0), 7, 1e-12); // 96 + sqrt(16 * 64)
  EXPECT_EQ(study.experiment.runs[0].values(0, 1), 9);
}

TEST_F(Preparation, AveragesInjectionsWithoutLettingTheirLoadingIntoGaps)
{
  const std::string table = "peptide,proteins,a,b,c\n1,P,256,1024,64\n2,P,512,2048,64\n3,P,256,,64\n";
  const Study study = prepare(table, {}, "sample,condition,subject\na,A,x\nb,A,x\nc,A,y\n");
  EXPECT_EQ(study.design.samples[0].name, "a+b");
  EXPECT_EQ(study.experiment.runs[0].values.column(0), (Values{9, 10, 9}));
  EXPECT_EQ(prepare(table, {}, "sample,condition,subject\na,A,x\nb,A,x\nc,B,y\n").design.samples.size(), 3U);
  EXPECT_MENTIONS(transcript(log), "technical variation alone");
}

TEST_F(Preparation, KeepsEachPlexInABlockOfItsOwn)
{
  const Study study = prepare("peptide,proteins,a,c,b,d\n1,P,128,,256,\n2,P,,512,,1024\n3,P,128,128,,\n", {},
                              "sample,condition,plex\na,A,1\nb,B,1\nc,A,2\nd,B,2\n");
  ASSERT_EQ(study.experiment.runs.size(), 2U);
  EXPECT_EQ(study.experiment.runs[1].samples, (std::vector{2, 3}));
  EXPECT_EQ(study.experiment.runs[1].values.column(0), (Values{9, 7}));
}
