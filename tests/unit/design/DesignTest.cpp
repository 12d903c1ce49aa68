// From a design file and an input's columns to samples, conditions and contrasts.

#include <support/DesignFixture.h>

#include <diffquant/base/Text.h>
#include <diffquant/design/Confounding.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/RunKey.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/io/DesignFile.h>

#include <set>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Weights = std::vector<double>;

TEST_F(Designs, MatchByNameNotByOrderAndListWhatIsLeftOut)
{
  const Design design =
      resolve("Condition,SAMPLE\nko,D:\\raw\\b.RAW\nwt,a\nwt,lost\nko,X1.c\n", runs({"/data/a.mzML", "b.mzML", "1-c", "extra"}));
  EXPECT_EQ(design.conditions, (Names{"ko", "wt"}));
  EXPECT_EQ(outline(design), (Names{"D:\\raw\\b.RAW:ko:D:\\raw\\b.RAW: 0.1", "a:wt:a: 0.0", "X1.c:ko:X1.c: 0.2"}));
  EXPECT_MENTIONS(transcript(log), "not in the input and are left out: 'lost'");
  EXPECT_MENTIONS(transcript(log), "not in the design and are left out: 'extra'");
}

TEST_F(Designs, PreferTheExactSpellingAndRefuseAnAmbiguousOne)
{
  EXPECT_EQ(outline(resolve("sample,condition\ns-1,A\ns.1,B\n", runs({"s.1", "s-1"}))), (Names{"s-1:A:s-1: 0.1", "s.1:B:s.1: 0.0"}));
  EXPECT_REFUSED(resolve("sample,condition\na,A\n", runs({"one/a.raw", "two/a.raw"})), "fits several runs");
  EXPECT_REFUSED(resolve("sample,condition\nfoo,A\n", runs({"bar"})), "The design has 'foo'; the input has 'bar'");
  EXPECT_REFUSED(resolve("sample,condition\na,A\na,B\n", runs({"a"})), "line 2 and");
}

TEST_F(Designs, ReadOpenMsDesignsOfOneTableAndOfTwo)
{
  const Measurements data = runs({"a1.featureXML", "a2.featureXML", "b1.featureXML", "b2.featureXML"});
  const std::string header = "Fraction_Group,Fraction,Spectra_Filepath,Label,Sample";
  EXPECT_EQ(outline(resolve(header + "\n1,1,a1.mzML,1,1\n1,2,a2.mzML,1,1\n2,1,b1.mzML,1,2\n2,2,b2.mzML,1,2\n,,,\n"
                                     "Sample,MSstats_Condition,MSstats_BioReplicate,note\n2,B,y\n1,A,x,\n",
                            data)),
            (Names{"a1:A:x: 0.0 0.1", "b1:B:y: 0.2 0.3"}));
  EXPECT_EQ(
      outline(resolve("# comment\n" + header +
                          ",MSstats_Condition\n7,1,a1,1,liver,A\n#7,1,b1,1,liver,A\n7,2,a2,1,liver,A\n9,1,b1,1,lung,B\n9,2,b2,1,lung,B\n",
                      data)),
      (Names{"liver:A:liver: 0.0 0.1", "lung:B:lung: 0.2 0.3"}));
  EXPECT_REFUSED(resolve(header + "\n1,1,a1,1,1\n\nSample,MSstats_Condition\n1,A\n1,B\n", data), "describe sample '1' differently");
  EXPECT_REFUSED(resolve(header + "\n1,1,a1,1,3\n\nSample,MSstats_Condition\n1,A\n", data), "'3' is not in the second table");
  EXPECT_REFUSED(resolve(header + ",condition\n1,1,a1,1,1,A\n1,2,a2,1,1,B\n", data), "differ in the condition");
}

TEST_F(Designs, TellFractionsFromRepeatInjections)
{
  const Measurements data = runs({"a", "b", "c", "d", "e"});
  EXPECT_EQ(outline(resolve("sample,condition,subject,fraction\na,A,x,1\nb,A,x,2\nc,A,x,1\nd,A,x,2\ne,A,x,2\n", data)),
            (Names{"a:A:x: 0.0 0.1 0.4", "c:A:x: 0.2 0.3"}));
  EXPECT_REFUSED(resolve("sample,condition,fraction\na,A,1\nb,A,2\n", data), "nothing says of which sample");
}

TEST_F(Designs, TakeRunsWithOneAliasForItsFractions)
{
  Measurements data = runs({"a1", "a2", "b1"});
  for (InputColumn& column : data.blocks[0].columns) column.aliases = {column.name.substr(0, 1)};
  const Design design = resolve("sample,condition\na,A\nb,B\n", data);
  EXPECT_EQ(outline(design), (Names{"a:A:a: 0.0 0.1", "b:B:b: 0.2"}));
  EXPECT_NE(design.samples[0].sources[0].fraction, design.samples[0].sources[1].fraction);
}

TEST_F(Designs, MatchChannelsInAnySpelling)
{
  const auto columnsFor = [&](const Names& in_input, const Names& in_design) {
    std::string text = "run,channel,condition\n";
    for (const std::string& channel : in_design) text += "f," + channel + ",A\n";
    std::string columns;
    for (const Sample& sample : resolve(text, isobaricFiles({"f.raw"}, in_input)).samples)
      columns += std::to_string(sample.sources[0].column);
    return columns;
  };
  const Names named{"127C", "126", "127N", "131"};
  EXPECT_EQ(columnsFor(named, {"TMT126", "tmt10plex_127n", "127C", "131N"}), "1203");
  EXPECT_EQ(columnsFor(named, {"1", "2", "3", "4"}), "1203");
  EXPECT_EQ(columnsFor({"1", "2", "3"}, {"127C", "126", "127N"}), "201");
  EXPECT_EQ(columnsFor({"channel0", "channel1"}, {"channel.1", "channel.0"}), "10");
  EXPECT_EQ(columnsFor({"channel0", "channel1"}, {"2", "1"}), "10");
  EXPECT_EQ(columnsFor({"channel0", "channel1"}, {"1", "0"}), "10");
  EXPECT_REFUSED(columnsFor(named, {"126", "127"}), "the channel '127' is not in");
  EXPECT_REFUSED(columnsFor({"1", "2", "3"}, {"126", "127C"}), "the channel '126' is not in"); // 127C might be 2 or 3
}

TEST_F(Designs, JoinIsobaricFractionsIntoRunsAndSetReferencesApart)
{
  const Measurements data = isobaricFiles({"f1", "f2", "g1"}, {"126", "127"});
  const Design design = resolve(
      "Run,Fraction,TechRepMixture,Channel,Condition,Mixture,BioReplicate\nf1,1,1,126,Norm,m,n\nf1,1,1,127,A,m,x\nf2,2,1,126,Norm,m,n\n"
      "f2,2,1,127,A,m,x\ng1,1,2,126,Empty,m,n\ng1,1,2,127,A,m,x\n",
      data);
  EXPECT_EQ(outline(design), (Names{"m_1_126:-:n: 0.0 1.0", "m_1_127:A:x: 0.1 1.1", "m_2_126:-:n: 2.0", "m_2_127:A:x: 2.1"}));
  EXPECT_EQ(design.samples[0].role, Sample::Role::Reference);
  EXPECT_EQ(design.samples[2].role, Sample::Role::Empty);
  EXPECT_EQ(outline(resolve("channel,sample,condition\n126,u,A\n127,v,B\n", data)), (Names{"u:A:u: 0.0 1.0 2.0", "v:B:v: 0.1 1.1 2.1"}));
}

TEST_F(Designs, TakeRepeatedRunsOfAPlexForTechnicalEvenWithoutSubjects)
{
  EXPECT_EQ(outline(resolve("run,plex,channel,condition\nf,m,1,A\nf,m,2,A\ng,m,1,A\ng,m,2,A\n", isobaricFiles({"f", "g"}, {"1", "2"}))),
            (Names{"f_1:A:f_1: 0.0", "f_2:A:f_2: 0.1", "g_1:A:f_1: 1.0", "g_2:A:f_2: 1.1"}));
}

TEST_F(Designs, DoNotMistakeARunningNumberForTheRun)
{
  EXPECT_EQ(outline(resolve("sample,run,condition\n1,2,A\n2,1,B\n", runs({"1", "2"}))), (Names{"1:A:1: 0.0", "2:B:2: 0.1"}));
}

TEST_F(Designs, TrustFileNamesBeforeNumbersThatHappenToMatch)
{
  Measurements data = runs({"a.raw", "b.raw"});
  data.blocks[0].columns[0].aliases = {"1"};
  data.blocks[0].columns[1].aliases = {"2"};
  EXPECT_EQ(outline(resolve("sample,run,condition\n1,b,B\n2,a,A\n", data)), (Names{"1:B:1: 0.1", "2:A:2: 0.0"}));
  EXPECT_EQ(outline(resolve("Run,Raw.file,condition\n1,b,B\n2,a,A\n", data)), (Names{"b:B:b: 0.1", "a:A:a: 0.0"}));
}

TEST_F(Designs, KeepTheChannelsOfOneMeasurementInOneRun)
{
  const auto runsOf = [&](const std::string& text, const Measurements& data) {
    std::set<std::string> names;
    for (const Sample& sample : resolve(text, data).samples) names.insert(sample.run);
    return names.size();
  };
  EXPECT_EQ(runsOf("run,fraction,channel,technical_replicate,condition\nf,1,1,1,A\nf,1,2,2,A\ng,2,1,1,A\ng,2,2,2,A\n",
                   isobaricFiles({"f", "g"}, {"1", "2"})),
            1U);
  Measurements wide = runs({"a", "b"});
  wide.kind.labels = LabelKind::Isobaric;
  EXPECT_EQ(runsOf("sample,plex,channel,technical_replicate,condition\na,m,1,1,A\nb,m,2,2,A\n", wide), 1U);
  EXPECT_EQ(runsOf("sample,plex,channel,technical_replicate,condition\na,m,1,1,A\nb,m,1,2,A\n", wide), 2U);
  EXPECT_EQ(runsOf("run,plex,condition\na,m,A\nb,m,B\n", wide), 1U);
  const auto run_of = runOfColumn(readDesignFile(temporaryFile("signs.csv", "sample,plex\nko+,1\nko-,2\n"), log), runs({"ko+", "ko-"}));
  EXPECT_NE(run_of("ko+"), run_of("ko-"));
}

TEST_F(Designs, NeverPoolOrShiftIsobaricFilesInSilence)
{
  const Measurements data = isobaricFiles({"f", "g"}, {"126", "127"});
  EXPECT_EQ(outline(resolve("sample,channel,condition\nf,126,A\nf,127,B\n", data)), (Names{"f_126:A:f_126: 0.0", "f_127:B:f_127: 0.1"}));
  EXPECT_EQ(resolve("run,channel,condition\nf,0,A\nf,1,B\ng,1,B\n", data).samples[2].channel, "127");
  resolve("channel,condition\n126,A\n127,B\n", data);
  EXPECT_MENTIONS(transcript(log), "taken for fractions of one plex");
  EXPECT_REFUSED(resolve("run,fraction,channel,condition\nf,1,1,A\ng,1,1,B\nh,2,1,A\n", isobaricFiles({"f", "g", "h"}, {"1", "2"})),
                 "Add a column 'plex'");
}

TEST_F(Designs, WarnOfWhatMayBeAMistake)
{
  resolve("sample,condition,replicate,fraction\nKO+,A,1,1\nb,A,1,2\nc,A,2,1\nd,Empty,1,1\n", runs({"KO-", "b", "c", "d"}));
  for (const char* part : {"'KO+' as 'KO-'", "from 1 ('c', 'd') to 2", "taken for blanks"}) EXPECT_MENTIONS(transcript(log), part);
  EXPECT_REFUSED(resolve("sample,dose,time\na,1,5.5\nb,1.5,5\n", runs({"a", "b"}), {.condition = {"dose", "time"}}),
                 "both give the condition '1.5.5'");
}

TEST_F(Designs, PairTheSourcesOfAnSdrfUnderEitherName)
{
  const std::string text = "source name,comment[data file],factor value[time]\nx,a,0\nx,b,1\ny,c,0\ny,d,1\n";
  for (const std::string block : {"subject", "source name"})
    reviewSubjects(resolve(text, runs({"a", "b", "c", "d"}), {.blocks = {block}}), log);
  EXPECT_EQ(transcript(log).find("NOT"), std::string::npos);
  EXPECT_MENTIONS(transcript(log), "are paired");
}

TEST_F(Designs, ReadAnSdrf)
{
  const std::string text =
      "source name,characteristics[sex],comment[data file],comment[label],comment[fraction identifier],comment[technical replicate],"
      "comment[modification parameters],comment[modification parameters],factor value[organ],factor value[disease]\n"
      "s1,f,f1.raw,TMT126,1,1,x,y,lung,sick\ns2,m,f1.raw,TMT127,1,1,x,y,lung,well\ns1,f,f2.raw,TMT126,2,1,x,y,lung,sick\n"
      "s2,m,f2.raw,TMT127,2,1,x,y,lung,well\ns3,m,g1.raw,TMT126,1,1,x,y,lung,well\ns4,f,g1.raw,TMT127,1,1,x,y,lung,sick\n";
  const Measurements data = isobaricFiles({"f1.mzML", "f2.mzML", "g1.mzML"}, {"126", "127"});
  const Design design = resolve(text, data);
  EXPECT_EQ(outline(design), (Names{"s1:sick:s1: 0.0 1.0", "s2:well:s2: 0.1 1.1", "s3:well:s3: 2.0", "s4:sick:s4: 2.1"}));
  EXPECT_EQ(design.plexes().category, (std::vector{0, 0, 1, 1}));
  EXPECT_EQ(resolve(text, data, {.condition = {"sex", "disease"}}).conditions, (Names{"f.sick", "m.well"}));
  EXPECT_REFUSED(resolve(text, data, {.condition = {"modification parameters"}}), "both called");
}

TEST_F(Designs, RefuseCellsThatCannotMeanWhatTheirColumnDoes)
{
  const Measurements data = runs({"a", "b"});
  EXPECT_REFUSED(resolve("sample,condition\na,Ctrl\nb,ctrl\n", data), "differ only in case");
  EXPECT_REFUSED(resolve("sample,condition\na,A\nb,\n", data), "line 3: the cell in column 'condition' is empty");
  EXPECT_REFUSED(resolve("sample,group\na,A\nb,B\n", data), "-condition");
  EXPECT_REFUSED(resolve("sample,condition,age\na,A,old\nb,B,3\n", data, {.covariates = {"age"}}), "use -blocks");
  EXPECT_REFUSED(resolve("sample,condition,age\na,A,NA\nb,B,3\n", data, {.covariates = {"age"}}), "line 2: column 'age' has no value");
  EXPECT_REFUSED(resolve("sample,condition\na,A\nb,B\n", data, {.blocks = {"batch"}}), "-blocks names the column 'batch'");
  EXPECT_REFUSED(resolve("sample,condition\na,A\nb,B\n", data, {.reference = "pool"}), "no sample has");
  EXPECT_EQ(resolve("sample;condition;age\na;A;1,5\nb;B;3\n", data, {.covariates = {"Age"}}).covariates[0].value, (Weights{1.5, 3}));
}

TEST_F(Designs, NameTheColumnThatIsConfounded)
{
  const std::string text = "sample,condition,day,sex,dose\na,A,1,f,0\nb,A,1,m,0\nc,B,2,f,5\nd,B,2,m,5\ne,C,2,f,5\n";
  const Measurements data = runs({"a", "b", "c", "d", "e"});
  const Design design = resolve(text, data, {.blocks = {"sex", "day"}});
  EXPECT_REFUSED(refuseConfounding(design, chooseContrasts(design.conditions)), "'B vs A' cannot be told apart from 'day',");
  EXPECT_TRUE(isEstimable(design, chooseContrasts(design.conditions, {"C vs B"})));
  EXPECT_REFUSED(refuseConfounding(resolve(text, data, {.covariates = {"dose"}}), chooseContrasts(design.conditions)), "from 'dose'");
}

TEST(Contrasts, DefaultToLaterAgainstEarlier)
{
  const auto labels = [](const Contrasts& contrasts) {
    Names names;
    for (const Contrast& contrast : contrasts) names.push_back(contrast.label);
    return names;
  };
  EXPECT_EQ(labels(chooseContrasts({"z", "a", "m"})), (Names{"a vs z", "m vs z", "m vs a"}));
  EXPECT_EQ(labels(chooseContrasts({"z", "a", "m"}, {}, "a")), (Names{"z vs a", "m vs a"}));
  EXPECT_EQ(labels(chooseContrasts({"z", "a", "m"}, {"z-a", "mean = (z + m)/2 - a", "z + m - 2*a"})),
            (Names{"z vs a", "mean", "z + m - 2*a"}));
}

TEST(Contrasts, ReadAwkwardNames)
{
  const auto weights = [](const std::string& text, const Names& conditions) { return parseContrast(text, conditions).weights; };
  EXPECT_EQ(weights("wt-1 vs wt-2", {"wt", "wt-1", "wt-2", "1"}), (Weights{0, 1, -1, 0}));
  EXPECT_EQ(weights("0.5 vs 0.125", {"0.125", "0.5", "0"}), (Weights{-1, 1, 0}));
  EXPECT_EQ(weights("(1 + 2)/2 - 3", {"1", "2", "3"}), (Weights{0.5, 0.5, -1}));
  EXPECT_EQ(weights("2*1 - 2 - 3", {"1", "2", "3"}), (Weights{2, -1, -1}));
  EXPECT_EQ(weights("+drug vs -drug", {"-drug", "+drug"}), (Weights{-1, 1}));
  EXPECT_EQ(weights("x = =a - (é) b|c", {"(é) b|c", "=a"}), (Weights{-1, 1}));
  EXPECT_EQ(weights("i = (KO.d - KO.c) - (WT.d - WT.c)", {"WT.c", "WT.d", "KO.c", "KO.d"}), (Weights{1, -1, -1, 1}));
}

TEST(Contrasts, RefuseWhatIsNoComparison)
{
  const Names conditions{"A", "B", "C"};
  EXPECT_REFUSED(parseContrast("Bb vs A", conditions), "The conditions are 'A', 'B', 'C'");
  EXPECT_REFUSED(parseContrast("B + C - A", conditions), "sum to 1");
  EXPECT_REFUSED(parseContrast("A - A", conditions), "compares nothing");
  EXPECT_REFUSED(parseContrast("(B - A", conditions), "')'");
  EXPECT_REFUSED(parseContrast("B/0 - A", conditions), "other than 0");
  EXPECT_REFUSED(parseContrast(fmt::format("{0:(<65}B - A{0:)<65}", ""), conditions), "limit of 64");
  EXPECT_REFUSED(chooseContrasts(conditions, {"B - A", "B vs A"}), "is taken");
  EXPECT_REFUSED(chooseContrasts(conditions, {"B - A"}, "A"), "not both");
  EXPECT_REFUSED(chooseContrasts({"A"}), "only the condition 'A'");
  Names many;
  for (int c = 0; c < 64; ++c) many.push_back("c" + std::to_string(c));
  EXPECT_REFUSED(chooseContrasts(many), "2016 contrasts are more than the limit");
}
