// Cells that name nothing, near twins, and what an SDRF and FragPipe's annotation say of their samples.

#include <support/DesignFixture.h>

#include <diffquant/design/Spellings.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  const Measurements& four()
  {
    static const Measurements data = runs({"a", "b", "c", "d"});
    return data;
  }

  /// Two samples of A and two of B, with one more column.
  std::string designWith(const std::string& column, const Names& cells)
  {
    return fmt::format("sample,condition,{}\na,A,{}\nb,A,{}\nc,B,{}\nd,B,{}\n", column, cells[0], cells[1], cells[2], cells[3]);
  }

  std::string conditionsOf(const Names& cells)
  {
    return fmt::format("sample,condition\na,{}\nb,{}\nc,{}\nd,{}\n", cells[0], cells[1], cells[2], cells[3]);
  }
}

TEST_F(Designs, JoinNoSubjectsByAPlaceholder)
{
  for (const std::string cell : {"", "NA", "unknown", "-", "?", "n.a.", "not applicable", "Anonymized", "none", "#NV"})
  {
    EXPECT_EQ(subjectsOf(resolve(designWith("subject", {cell, cell, "m", "m"}), four())), (Names{"a", "b", "m", "m"})) << cell;
    EXPECT_MENTIONS(takeWarnings(), "lines 2 and 3: the column 'subject' has no value");
    EXPECT_EQ(subjectsOf(resolve(designWith("subject", {cell, cell, cell, cell}), four())), (Names{"a", "b", "c", "d"})) << cell;
    EXPECT_EQ(takeWarnings(), "");
    EXPECT_REFUSED(resolve(designWith("subject", {cell, "m", cell, "m"}), four(), {.blocks = {"subject"}}), "has no value for 'a', 'c'");
  }
  EXPECT_EQ(subjectsOf(resolve("run,sample,condition\na,?,A\nb,?,A\nc,s,B\nd,s,B\n", four())), (Names{"a", "b", "s", "s"}));
  EXPECT_MENTIONS(takeWarnings(), "the column 'sample' has no value ('?')");
  resolve(designWith("patient", {"p", "", "q", ""}), four());
  EXPECT_MENTIONS(takeWarnings(), "lines 3 and 5: the column 'patient' has no value (empty)");
}

TEST_F(Designs, RefuseASpreadsheetsErrorOnlyWhereItIsUsed)
{
  for (const std::string cell : {"#REF!", "#NAME?", "#DIV/0!", "#BEZUG!", "#VALEUR!", "Err:502"})
  {
    EXPECT_REFUSED(resolve(designWith("subject", {"1", cell, "2", "2"}), four()),
                   "line 3: the column 'subject' holds a spreadsheet's error");
    EXPECT_REFUSED(resolve(designWith("fraction", {cell, cell, cell, cell}), four()), "the column 'fraction' holds a spreadsheet's error");
    EXPECT_REFUSED(resolve(conditionsOf({"A", cell, "B", cell}), four()), "lines 3 and 5: the cell in column 'condition' is '" + cell);
    EXPECT_REFUSED(resolve(designWith("batch", {"1", cell, "1", "2"}), four(), {.blocks = {"batch"}}), "has no value for 'b'");
  }
  EXPECT_REFUSED(resolve("run,channel,plex,condition\nf,1,#REF!,A\nf,2,#REF!,B\n", isobaricFiles({"f"}, {"1", "2"})),
                 "spreadsheet's error");
  takeWarnings();
  resolve(designWith("note", {"#REF!", "", "?", "x"}), four());
  resolve(designWith("subject", {"#REF!", "m", "n", "o"}), four(), {.drop_samples = {"a"}});
  EXPECT_EQ(takeWarnings(), "");
}

TEST_F(Designs, TellATreatmentFromAPlaceholder)
{
  for (const Names& cells : {Names{"-", "+", "-", "+"}, Names{"none", "EGF", "none", "EGF"}})
  {
    EXPECT_EQ(resolve(conditionsOf(cells), four()).conditions, (Names{cells[0], cells[1]}));
    EXPECT_EQ(resolve(designWith("serum", cells), four(), {.blocks = {"serum"}, .drop_incomplete = true}).samples.size(), 4U);
    EXPECT_EQ(takeWarnings(), "");
  }
  for (const std::string cell : {"-", "unknown", "not applicable"})
  {
    EXPECT_EQ(resolve(conditionsOf({"A", "A", cell, cell}), four()).conditions.size(), 2U);
    EXPECT_MENTIONS(takeWarnings(), "'" + cell + "' is tested as a condition");
    EXPECT_EQ(resolve(designWith("sex", {"f", cell, "f", cell}), four(), {.blocks = {"sex"}}).blocks.size(), 1U);
    EXPECT_MENTIONS(takeWarnings(), "'" + cell + "' counts as one category of the block 'sex'");
  }
  resolve(designWith("dose", {"not applicable", "not applicable", "5", "5"}), four(), {.condition = {"condition", "dose"}});
  EXPECT_EQ(takeWarnings(), "");
}

TEST_F(Designs, NameAllSamplesWithoutAConditionOrLeaveThemOut)
{
  EXPECT_REFUSED(resolve(conditionsOf({"A", "", "B", ""}), four()),
                 "is empty for 'b', 'd'. Give these samples a condition, or give -drop_inc");
  for (const std::string cell : {"", "NA", "unknown", "#REF!"})
  {
    const Design design = resolve(conditionsOf({cell, "B", "A", cell}), four(), {.drop_incomplete = true});
    EXPECT_EQ(design.incomplete, (Names{"a", "d"}));
    EXPECT_EQ(design.conditions, (Names{"B", "A"}));
    EXPECT_EQ(takeWarnings(), "");
  }
}

TEST_F(Designs, WarnOfGapsInPlexesFractionsAndSwaps)
{
  const Measurements files = isobaricFiles({"f", "g"}, {"1"});
  resolve("run,channel,plex,condition\nf,1,m,A\ng,1,,B\n", files);
  EXPECT_MENTIONS(takeWarnings(), "line 3: the column 'plex' has no value");
  resolve("run,channel,plex,condition\nf,1,?,A\ng,1,?,B\n", files);
  EXPECT_MENTIONS(takeWarnings(), "lines 2 and 3: the column 'plex' has no value ('?')");
  resolve("source name,comment[data file],comment[label],factor value[x]\ns,f,1,A\nt,f,2,B\nu,g,1,A\nv,g,2,B\n",
          isobaricFiles({"f", "g"}, {"1", "2"}));
  EXPECT_EQ(takeWarnings(), "");
  resolve("sample,subject,fraction,condition\na,?,1,A\nb,?,2,A\nc,?,1,A\nd,?,2,A\n", four());
  EXPECT_MENTIONS(takeWarnings(), "lines 2 to 5: the column 'subject' has no value ('?'). Such fractions are joined in the order");
  EXPECT_EQ(outline(resolve("sample,subject,fraction,condition\na,x,1,A\nb,x,2,A\nc,x,NA,A\n", runs({"a", "b", "c"}))),
            (Names{"a:A:x: 0.0 0.1", "c:A:x: 0.2"}));
  EXPECT_MENTIONS(takeWarnings(), "line 4: the column 'fraction' has no value ('NA')");
  resolve(designWith("swapped", {"no", "", "yes", ""}), four(), {.ratios = true});
  EXPECT_MENTIONS(takeWarnings(), "lines 3 and 5: the column 'swapped' is empty");
  resolve(designWith("swapped", {"", "", "yes", "yes"}), four(), {.ratios = true});
  EXPECT_EQ(takeWarnings(), "");
}

TEST_F(Designs, JoinWhatLooksAlikeAndWarnOfNearTwins)
{
  EXPECT_EQ(subjectsOf(resolve(designWith("subject", {"p\u00A01", "p  2", "p 1", "p 2\u200B"}), four())),
            (Names{"p 1", "p  2", "p 1", "p  2"}));
  EXPECT_MENTIONS(transcript(log), "line 2: cells of the column 'subject' that differ only in their blanks");
  EXPECT_EQ(takeWarnings(), "");
  resolve(designWith("subject", {"1", "2", "01", "2"}), four());
  EXPECT_MENTIONS(takeWarnings(), "The subjects '1' and '01' differ only in");
  resolve(designWith("batch", {"1", "2", "1.0", "2"}), four(), {.blocks = {"batch"}});
  EXPECT_MENTIONS(takeWarnings(), "'1' and '1.0'");
  resolve(conditionsOf({"day 1", "day1", "B", "B"}), four());
  EXPECT_MENTIONS(takeWarnings(), "The conditions 'day 1' and 'day1'");
  EXPECT_FALSE(findNearTwins(Names{"1_11", "11_1", "CD4", "CD4-", "day-1", "day1", "0.1", "0.01", "1.1", "1.10", "10", "1"}));
}

TEST_F(Designs, TakeFragPipesRepeatsForOneSubjectIfItsReplicatesAreNumbered)
{
  const std::string header = "file,sample,sample_name,condition,replicate\n";
  EXPECT_EQ(subjectsOf(resolve(header + "a,a,A_1,A,1\nb,b,A_1,A,1\nc,c,A_2,A,2\nd,d,B_1,B,1\n", four())),
            (Names{"A_1", "A_1", "A_2", "B_1"}));
  EXPECT_EQ(takeWarnings(), "");
  EXPECT_EQ(subjectsOf(resolve(header + "a,a,A,A,1\nb,b,A,A,1\nc,c,B,B,1\nd,d,B,B,1\n", four())), (Names{"a", "b", "c", "d"}));
  EXPECT_MENTIONS(takeWarnings(), "the column 'sample_name' repeats within a condition");
}

TEST_F(Designs, WarnOfFractionsThatNoSampleShares)
{
  const std::string header = "source name,comment[data file],comment[fraction identifier],factor value[x]\n";
  resolve(header + "s1,a,1,A\ns2,b,2,A\ns3,c,1,B\ns4,d,2,B\n", four());
  EXPECT_MENTIONS(takeWarnings(), "numbers 2 fractions in the condition 'A', but no sample has more than one");
  resolve(header + "s1,a,1,A\ns1,b,2,A\ns3,c,1,B\ns3,d,2,B\n", four());
  resolve(header + "s1,a,1,A\ns2,b,1,A\ns3,c,2,B\ns4,d,2,B\n", four());
  EXPECT_EQ(takeWarnings(), "");
}

TEST_F(Designs, ReadTheNamesOfAnSdrfsTerms)
{
  const std::string header = "source name,comment[data file],comment[label],factor value[x]\n";
  const Measurements data = isobaricFiles({"f"}, {"126", "127N"});
  EXPECT_EQ(outline(resolve(header + "s,f,AC=PRIDE:0000126;NT=TMT127N,NT=ill;AC=X:1\nt,f,NT=TMT126;AC=PRIDE:0000516,well\n", data)),
            (Names{"s:ill:s: 0.1", "t:well:t: 0.0"}));
  EXPECT_EQ(resolve(header + "s,f,TMT126,NT=Oxidation;TA=M\nt,f,TMT127N,NT=Oxidation;TA=P\n", data).conditions.size(), 2U);
}

TEST_F(Designs, FollowTheRolesOfAnSdrf)
{
  const auto rolesOf = [&](const std::string& column, const std::string& cell, const std::string& condition, const Names& files = {"f"}) {
    std::string text = "source name,comment[data file],comment[label]," + column + ",factor value[x]\n";
    for (const std::string& file : files)
      text += fmt::format("{0}1,{0},TMT126,,A\n{0}2,{0},TMT127,,B\nother,{0},TMT128,{1},{2}\n", file, cell, condition);
    return resolve(text, isobaricFiles(files, {"126", "127", "128"})).samples[2].role;
  };
  using Role = Sample::Role;
  const std::string type = "characteristics[sample type]";
  const std::string pooled = "characteristics[pooled sample]";
  EXPECT_EQ(rolesOf(type, "bridge", "A"), Role::Reference);
  EXPECT_EQ(rolesOf(type, "empty", "not applicable"), Role::Empty);
  EXPECT_EQ(rolesOf(type, "carrier", "A"), Role::Empty);
  EXPECT_EQ(rolesOf(type, "", "pooled"), Role::Reference);
  EXPECT_EQ(rolesOf("comment[reference channel]", "TMT128", "A"), Role::Reference);
  EXPECT_EQ(rolesOf(pooled, "SN=f1;SN=f2", "not available"), Role::Reference);
  EXPECT_EQ(rolesOf(pooled, "SN=f1;SN=f2", "C", {"f", "g"}), Role::Reference);
  EXPECT_EQ(rolesOf(pooled, "pooled", "C"), Role::Tested);
  EXPECT_EQ(resolve("source name,comment[data file]," + type + ",factor value[x]\ns,a,reference,A\nt,b,,B\n", four()).conditions.size(),
            2U);
}

TEST_F(Designs, TakeAnonymizedIndividualsForDifferentOnes)
{
  EXPECT_EQ(subjectsOf(resolve("source name,characteristics[individual],comment[data file],factor value[x]\n"
                               "s,p,a,A\nt,anonymized,b,A\nu,anonymized,c,A\nv,q,d,B\n",
                               four())),
            (Names{"s", "t", "u", "v"}));
  EXPECT_EQ(takeWarnings(), "");
}
