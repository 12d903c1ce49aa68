// The notations of modified peptides and of their localisation probabilities.

#include <diffquant/model/ModifiedPeptide.h>

#include <gtest/gtest.h>

using namespace DiffQuant;
using Positions = std::vector<int>;

namespace
{
  const Modification phospho("");
}

TEST(ModifiedPeptide, EveryNotationGivesTheSamePositions)
{
  for (const char* name :
       {"MAS(Phospho)TY(Phospho)K", ".(Acetyl)M(Oxidation)AS(Phospho)TY(Phospho)K.(Amidated)", "(ac)M(ox)AS(ph)TY(ph)K", "(ac)M(ox)ApSTpYK",
        "MAS(Phospho (STY))TY(Phospho (STY))K", "[Acetyl (Protein N-term)]MAS[Phospho (STY)]TY[Phospho (STY)]K.2",
        "(UniMod:1)MAS(UniMod:21)TY(UniMod:21)K(UniMod:259)2", "n[230]M[147]AS[167]TY[243]Kc[17]", "n[42.0106]MAS[79.9663]TY[79.9663]K",
        "[+42.0106]-MAS[+79.966331]TY[+80]K", "MAS[UNIMOD:21]TY[U:Phospho]K", "R.MAS[79.97]TY[MOD:00048]K.A",
        "MASTYK 0-UNIMOD:1,3-UNIMOD:21,5-CHEMMOD:+79.9663",
        "MASTYK 3[MS,MS:1001876,modification probability,0.9]|4[,,modification probability,0.1]-UNIMOD:21,5-UNIMOD:21",
        "[-].mAsTyk.[A] N-Term(Prot)(Acetyl); S3(Phospho); Y5(Phospho); K6(TMT6plex)",
        "[R].MASTYK.[A] 1xOxidation [M1]; 2xPhospho [S3(100); Y5(99.1)]"})
  {
    const ModifiedPeptide peptide = readModifiedPeptide(name, phospho);
    EXPECT_EQ(peptide.residues, "MASTYK") << name;
    EXPECT_EQ(peptide.positions, (Positions{2, 4})) << name;
    EXPECT_FALSE(peptide.unplaced || peptide.small_letters) << name;
  }
}

TEST(ModifiedPeptide, OtherModificationsAndTerminiAreNoSites)
{
  for (const char* name :
       {"MASTYK", "MASTY[+79.9568]K", "MAS(UniMod:210)TYK", "MAS[+167]TYK", "MAS(Phosphopantetheine)TYK", "", "(", "[]", " -"})
    EXPECT_FALSE(readModifiedPeptide(name, phospho).isModified()) << name;
  const Modification acetyl("UniMod:1");
  for (const char* name : {"(ac)MAK(ac)R", "n[43]MAK[170]R", "M[Acetyl (Protein N-term)]AK[Acetyl (K)]R", "MAKR 0-UNIMOD:1,3-UNIMOD:1",
                           "MAKR 2xAcetyl [N-Term; K3]", "M[+42.047]AK[+42.0106]R"})
    EXPECT_EQ(readModifiedPeptide(name, acetyl).positions, Positions{2}) << name;
  EXPECT_TRUE(readModifiedPeptide("[K].pSAk.[R]", phospho).small_letters);
}

TEST(ModifiedPeptide, AModificationWithoutItsResidueIsUnplaced)
{
  for (const char* name :
       {"ASTK 2|3-UNIMOD:21", "ASTK null-UNIMOD:21", "ASTK UNIMOD:21", "ASTK 1xPhospho [S/T]", "ASTK 2xPhospho [S2(100); T]",
        "ASTK 2xPhospho [S2]", "ASTK S9(Phospho)", "[Phospho]?AS[Phospho]TK", "AS[Phospho#g1]T[#g1]K"})
    EXPECT_TRUE(readModifiedPeptide(name, phospho).unplaced) << name;
  EXPECT_DOUBLE_EQ(readModifiedPeptide("ASTK 2xPhospho [S2(100); T3(60)]", phospho).probability, 0.6);
}

TEST(ModifiedPeptide, TheLeastCertainPositionGivesTheProbability)
{
  const ModifiedPeptide peptide = readModifiedPeptide("MS(ph)TY(ph)K", phospho);
  for (const char* cell : {"MS(0.95)T(0.25)Y(0.8)K", "(UniMod:1){1.0}M(UniMod:35){0.1}S(UniMod:21){0.95}T{0.25}Y(UniMod:21){0.8}K2",
                           "_MS[Phospho (STY): 95%]T[Phospho (STY): 25%]Y[Phospho (STY): 80,0%][Sulfo (Y): 1%]K_",
                           "M1(Oxidation): 10; S2(Phospho): 95; Y4(Phospho): 80"})
    EXPECT_DOUBLE_EQ(probabilityOfSites(cell, peptide, phospho), 0.8) << cell;
  for (const char* cell : {"MS(1)T(1)YK", "Too many isoforms"}) EXPECT_EQ(probabilityOfSites(cell, peptide, phospho), 0) << cell;
}

TEST(Modification, IsKnownByNameRecordOrMassAndOtherwiseMatchesItself)
{
  for (const char* text : {"GlyGly (K)", "UniMod:121", "114.043", "ubiquitination"}) EXPECT_EQ(Modification(text).name(), "GG") << text;
  EXPECT_TRUE(Modification("Lactyl").isSpelt("Lactyl (K)"));
  EXPECT_TRUE(Modification("72.021").isSpelt("200", 'K'));
  EXPECT_FALSE(Modification("Lactyl").isSpelt("+72.021"));
}
