// Sites and a proteome through the installed interface.

#include <support/Matchers.h>

#include <DiffQuant/DiffQuant.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

TEST(Api, SitesAreAdjustedAndTheProteomeIsNotOverwritten)
{
  const std::string design = temporaryFile("design.csv", "sample,condition\na1,A\na2,A\nb1,B\nb2,B\n");
  const std::string peptides = temporaryFile("peptides.csv", "peptide,proteins,a1,a2,b1,b2\nAS(Phospho)K,P,1000,4000,8000,32000\n");
  const std::string proteome = temporaryFile("proteome.csv", "protein,a1,a2,b1,b2\nP,1000,4000,2000,8000\n");
  const Api::Outcome outcome = Api::analyse(Api::Tool::ProteinDEqMS, peptides, design,
                                            {{"level", "site"},
                                             {"in_fasta", temporaryFile("proteins.fasta", ">P\nMRASK\n")},
                                             {"in_proteome", proteome},
                                             {"method", "anova"},
                                             {"normalization", "none"}});
  const Api::Row row = outcome.rows().at(0);
  EXPECT_EQ(row.protein, "P_S4");
  EXPECT_NEAR(row.log2fc, 3 - 1, 1e-12);
  EXPECT_NEAR(row.se, 2, 1e-12); // each has a variance of 2 on 2 degrees of freedom
  EXPECT_NEAR(row.df, 4, 1e-12);
  EXPECT_THROW(outcome.writeCsv(proteome), Api::Error);
}
