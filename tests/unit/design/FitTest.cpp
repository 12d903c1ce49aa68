// Which column names the runs, names within longer ones, -select, and the conditions that a template guesses.

#include <support/DesignFixture.h>

#include <diffquant/design/Template.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

TEST_F(Designs, UseTheOneColumnThatMatchesTheInput)
{
  const Measurements data = runs({"a.raw", "b.raw"});
  const Names expected{"b:wt:b: 0.1", "a:ko:a: 0.0"};
  EXPECT_EQ(outline(resolve("label,condition\nb,wt\na,ko\n", data)), expected);
  EXPECT_MENTIONS(transcript(log), "The column 'label' of");
  EXPECT_EQ(outline(resolve("sample,id,path,condition\nx,b,d/b.mzML,wt\ny,a,d/a.mzML,ko\n", data)), expected);
  EXPECT_EQ(takeWarnings(), "");
  const std::string crossed = "planned,actual,condition\na,b,wt\nb,a,ko\n";
  EXPECT_REFUSED(resolve(crossed, data), "Name the right one in -sample_column");
  EXPECT_EQ(outline(resolve(crossed, data, {.sample_column = "actual"})), expected);
  EXPECT_EQ(outline(resolve("sample,actual,condition\na,b,wt\nb,a,ko\n", data, {.sample_column = "actual"})), expected);
  EXPECT_REFUSED(resolve(crossed, data, {.sample_column = "real"}), "-sample_column names the column 'real'");
  EXPECT_REFUSED(resolve("sample,channel,id,condition\na,1,x,wt\n", data, {.sample_column = "id"}), "whose cells match no run");
  EXPECT_REFUSED(resolve("id,condition\nx,wt\ny,ko\n", data), "none of its columns");
}

TEST_F(Designs, DoubtAColumnThatMayMatchByAccident)
{
  resolve("sample,order,condition\nx,1,A\ny,2,B\n", runs({"1", "2"}));
  EXPECT_MENTIONS(takeWarnings(), "may match by accident");
  EXPECT_REFUSED(resolve("sample,order,condition\nx,1,A\ny,2,B\n", runs({"S_1", "S_2"})), "No run of the design");
  resolve("sample,id,condition\nx,a,A\nx,b,A\n", runs({"a", "b"}));
  EXPECT_MENTIONS(takeWarnings(), "the column 'sample' repeats within a condition");
}

TEST_F(Designs, FindTheFilesOfPlexesAndTheAssaysOfAnSdrfUnderAnyHeader)
{
  EXPECT_EQ(outline(resolve("raw,channel,sample,condition\ng,1,x,A\ng,2,y,B\nf,1,x,A\nf,2,z,B\n", isobaricFiles({"f", "g"}, {"1", "2"}))),
            (Names{"g_1:A:x: 1.0", "y:B:y: 1.1", "f_1:A:x: 0.0", "z:B:z: 0.1"}));
  EXPECT_EQ(subjectsOf(resolve("source name,assay name,comment[data file],factor value[x]\ns,a,1.raw,A\ns,b,2.raw,A\n", runs({"a", "b"}))),
            (Names{"s", "s"}));
}

TEST_F(Designs, FindNamesWithinHeadersAsWholeWords)
{
  EXPECT_EQ(outline(resolve("sample,condition\n1,A\n11,B\n", runs({"Area   11 (raw)", "Area 1 (raw)", "Area 21 (raw)"}))),
            (Names{"1:A:1: 0.1", "11:B:11: 0.0"}));
  EXPECT_MENTIONS(transcript(log), "all have the form 'Area NAME (raw)'");
  EXPECT_EQ(outline(resolve("id,condition\nA_1,A\nB_A_1,B\nA_2,A\n", runs({"x_AA_1", "x_B_A_1", "x_A_1", "x_A_2"}))),
            (Names{"A_1:A:A_1: 0.2", "B_A_1:B:B_A_1: 0.1", "A_2:A:A_2: 0.3"}));
  EXPECT_REFUSED(resolve("sample,condition\nA_1,A\nA_2,B\n", runs({"AA_1", "AA_2"})), "No run of the design");
  EXPECT_REFUSED(resolve("sample,condition\n1,A\n2,B\n3,B\n", runs({"wt_1", "wt_2", "wt_3", "ko_1"})),
                 "'1' is part of both 'wt_1' and 'ko_1'");
}

TEST_F(Designs, MatchMsFraggersCopyOfARawFile)
{
  EXPECT_EQ(outline(resolve("sample,condition\nb.raw,A\na.d,B\n", runs({"/d/a_uncalibrated.mzML", "/d/b_calibrated.mzML"}))),
            (Names{"b.raw:A:b.raw: 0.1", "a.d:B:a.d: 0.0"}));
  EXPECT_EQ(takeWarnings(), "");
  EXPECT_REFUSED(resolve("sample,condition\na.raw,A\n", runs({"a_uncalibrated.mzML", "a_calibrated.mzML"})), "fits several runs");
}

TEST_F(Designs, SelectByAlternativesInAColumnAndByAllColumns)
{
  const std::string text = "sample,condition,organ,sex\na,A,liver,f\nb,B,lung,f\nc,A,liver,m\nd,,skin,f\nlost,B,skin,m\n";
  const Measurements data = runs({"a", "b", "c", "d"});
  EXPECT_EQ(outline(resolve(text, data, {.drop_samples = {"c"}, .select = {"organ=liver", "sex=f", "Organ=lung"}})),
            (Names{"a:A:a: 0.0", "b:B:b: 0.1"}));
  EXPECT_MENTIONS(transcript(log), "Removed 2 samples: only those are analysed in which 'organ' is 'liver' or 'lung', and 'sex' is 'f'");
  EXPECT_EQ(takeWarnings(), "");
  EXPECT_REFUSED(resolve(text, data, {.select = {"organ=brain"}}), "Its values are 'liver', 'lung', 'skin'");
  EXPECT_REFUSED(resolve(text, data, {.select = {"tissue=liver"}}), "Its columns are 'sample', 'condition', 'organ', 'sex'");
  EXPECT_REFUSED(resolve(text, data, {.select = {"liver"}}), "Give COLUMN=VALUE");
  EXPECT_REFUSED(resolve(text, data, {.select = {"organ=lung", "sex=m"}}), "-select leaves nothing to test");
  resolve("sample,condition,organ\na,A,liver\nb,B,Liver\nc,A,\nd,B,lung\n", data, {.select = {"organ=liver"}});
  EXPECT_MENTIONS(takeWarnings(), "lines 3 and 4: -select leaves out these rows");
}

TEST_F(Designs, KeepTheReferencesOfSelectedPlexes)
{
  const std::string text = "run,channel,condition,organ\nf,1,Norm,\nf,2,A,liver\nf,3,A,lung\ng,1,Norm,liver\ng,2,A,lung\ng,3,B,lung\n";
  EXPECT_EQ(outline(resolve(text, isobaricFiles({"f", "g"}, {"1", "2", "3"}), {.select = {"organ=liver"}})),
            (Names{"f_1:-:f_1: 0.0", "f_2:A:f_2: 0.1"}));
  EXPECT_EQ(takeWarnings(), "");
}

TEST(Templates, GuessConditionsFromNumberedReplicates)
{
  EXPECT_EQ(guessConditions(Names{"Ubi4_1", "Ubi4_2", "Ubi6_1", "Ubi6_2"}), (Names{"Ubi4", "Ubi4", "Ubi6", "Ubi6"}));
  EXPECT_EQ(guessConditions(Names{"WT_rep1", "WT_rep2", "KO-R1", "KO-R2", "pool"}), (Names{"WT", "WT", "KO", "KO", ""}));
  EXPECT_EQ(guessConditions(Names{"ctrl1", "ctrl2", "cancer3", "cancer4"}), (Names{"ctrl", "ctrl", "cancer", "cancer"}));
  EXPECT_EQ(guessConditions(Names{"CD4+_1", "CD4+_2", "CD4-_1", "CD4-_2"}), (Names{"CD4+", "CD4+", "CD4-", "CD4-"}));
  EXPECT_EQ(guessConditions(Names{"D:\\x\\20240105_QE_wt_01_DIA.raw", "D:\\x\\20240105_QE_wt_02_DIA.raw", "/y/20240105_QE_ko_01_DIA.raw",
                                  "/y/20240105_QE_ko_02_DIA.raw"}),
            (Names{"wt", "wt", "ko", "ko"}));
}

TEST(Templates, GuessNothingFromOtherNames)
{
  for (const Names& names : {Names{"s1", "s2", "s3", "s4"}, Names{"wt_1", "ko_1", "het_1"}, Names{"run_01", "run_02", "run_03", "qc_01"},
                             Names{"20240105_1", "20240105_2", "20240106_1", "20240106_2"}, Names{"A01", "A02", "B01", "B02"},
                             Names{"240105_x_1", "240105_x_2", "240106_x_1", "240106_x_2"}, Names{"QE_417", "QE_418", "HF_419", "HF_420"},
                             Names{"batch1_1", "batch1_2", "batch2_1", "batch2_2"}, Names{"wt_F1", "wt_F2", "ko_F1", "ko_F2"},
                             Names{"wt_inj1", "wt_inj2", "ko_inj1", "ko_inj2"}, Names{"wt_day1", "wt_day2", "ko_day1", "ko_day2"}})
    EXPECT_EQ(guessConditions(names), Names()) << names.front();
}
