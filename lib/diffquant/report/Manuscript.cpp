#include <diffquant/base/Text.h>
#include <diffquant/report/Manuscript.h>

#include <algorithm>
#include <set>

namespace DiffQuant::Report
{
  namespace
  {
    /// What a method's description may name besides its tool's own references.
    std::vector<Reference> commonReferences()
    {
      return {{"Benjamini Y, Hochberg Y", "Controlling the false discovery rate: a practical and powerful approach to multiple testing",
               "J R Stat Soc Series B. 1995; 57, 1: 289-300", "10.1111/j.2517-6161.1995.tb02031.x"},
              {"Cox J, Hein MY, Luber CA, Paron I, Nagaraj N, Mann M",
               "Accurate proteome-wide label-free quantification by delayed normalization and maximal peptide ratio extraction, termed "
               "MaxLFQ",
               "Mol Cell Proteomics. 2014; 13, 9: 2513-2526", "10.1074/mcp.M113.031591"},
              {"Phipson B, Lee S, Majewski IJ, Alexander WS, Smyth GK",
               "Robust hyperparameter estimation protects against hypervariable genes and improves power to detect differential expression",
               "Ann Appl Stat. 2016; 10, 2: 946-963", "10.1214/16-AOAS920"},
              {"Simes RJ", "An improved Bonferroni procedure for multiple tests of significance", "Biometrika. 1986; 73, 3: 751-754",
               "10.1093/biomet/73.3.751"},
              {"Smyth GK", "Linear models and empirical Bayes methods for assessing differential expression in microarray experiments",
               "Stat Appl Genet Mol Biol. 2004; 3: Article 3", "10.2202/1544-6115.1027"}};
    }

    std::string firstAuthor(const Reference& reference)
    {
      return reference.authors.substr(0, reference.authors.find(' '));
    }

    /// Puts a citation behind the words, if the text has them.
    bool cite(std::string& text, std::string_view words, std::string_view citation)
    {
      const std::size_t at = text.find(words);
      if (at != std::string::npos) text.insert(at + words.size(), fmt::format(" ({})", citation));
      return at != std::string::npos;
    }

    std::string describeSamples(const Design& design)
    {
      std::vector<std::string> groups(design.conditions.size());
      for (int c = 0; c < length(groups); ++c)
      {
        const std::vector<int> samples = design.samplesOf(c);
        std::set<std::string> subjects;
        for (const int s : samples) subjects.insert(design.samples[s].subject);
        groups[c] = fmt::format("{}, n = {}", design.conditions[c], subjects.size());
        if (subjects.size() < samples.size()) groups[c] += fmt::format(" in {} samples", samples.size()); // repeats are not an n
      }
      return fmt::format("{} samples ({})", design.testedSamples().size(), join(groups, "; "));
    }
  }

  Manuscript draftMethods(const Results& results, const Invocation& run)
  {
    std::string method = results.description;
    cite(method, "MaxLFQ", "Cox et al. 2014");
    cite(method, "Simes' combination", "Simes 1986");
    if (!cite(method, "Benjamini and Hochberg", "1995"))
      method += " P-values were adjusted within each contrast by the method of Benjamini and Hochberg (1995).";
    method += fmt::format(" An adjusted p-value below {:g} was taken as significant.", run.fdr);
    Manuscript manuscript{fmt::format("Differential abundance in {} was analysed with {} of DiffQuant {}. {}",
                                      describeSamples(results.design), run.tool, run.version, method),
                          run.references};
    std::vector<Reference>& references = manuscript.references;
    for (Reference& reference : commonReferences())
      if (std::ranges::count(references, reference.doi, &Reference::doi) == 0) references.push_back(std::move(reference));
    std::erase_if(references, [&](const Reference& reference) { return method.find(firstAuthor(reference)) == std::string::npos; });
    std::ranges::stable_sort(references, {}, &Reference::authors);
    return manuscript;
  }
}
