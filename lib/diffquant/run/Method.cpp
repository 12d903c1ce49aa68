#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/LineReader.h>
#include <diffquant/run/Method.h>
#include <diffquant/testing/Calls.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    const Choices<Grouping> groupings{
        {"auto", Grouping::Auto}, {"listed", Grouping::Listed}, {"unique", Grouping::Unique}, {"razor", Grouping::Razor}};
    const Choices<Normalization> normalizations{
        {"auto", Normalization::Auto}, {"none", Normalization::None}, {"median", Normalization::Median}, {"mode", Normalization::Mode}};

    /// Accessions with anything but letters between them; '#' starts a comment.
    std::vector<std::string> readAccessions(const std::string& path)
    {
      std::vector<std::string> accessions;
      LineReader lines(path);
      for (std::string_view line; lines.next(line);)
      {
        std::string text(line.starts_with('#') ? "" : line);
        std::ranges::replace_if(
            text, [](char c) { return c == '\t' || c == ',' || c == '"'; }, ';');
        for (std::string& accession : split(text, ';')) accessions.push_back(std::move(accession));
      }
      if (accessions.empty()) throw Error(Fault::FileEmpty, "{} lists no accession. Write one per line.", path);
      return accessions;
    }

    Job defineJob(Measurements measurements, const DesignTable& table, const Settings& settings, RunLog& log)
    {
      Job job{std::move(measurements)};
      job.design = resolveDesign(table, job.measurements, designOptions(settings), log);
      log.info("Design: {}.", describeDesign(job.design));
      job.contrasts = contrastsOf(job.design, settings);
      job.prepare = {settings.text("exclude"), settings.choice("grouping", groupings), settings.integer("min_features")};
      job.normalization.method = settings.choice("normalization", normalizations);
      if (const std::string& path = settings.text("normalization_proteins"); !path.empty())
        job.normalization.constant_proteins = readAccessions(path);
      job.min_values = settings.integer("min_values");
      job.fdr = settings.number("fdr");
      return job;
    }
  }

  Options optionsOfTesting(const Method& method)
  {
    return {Option::choice("normalization", normalizations,
                           "How to level the samples. 'mode' holds even if many proteins change in one direction."),
            Option::file("normalization_proteins", {"txt", "tsv", "csv"},
                         "Accessions known to be constant, one per line: normalise on these alone.")
                .advanced(),
            Option::choice(
                "grouping", groupings,
                "'listed': each accession list is a group. 'unique': group proteins with the same peptides and leave shared ones out. "
                "'razor': give those to the largest group.")
                .advanced(),
            Option::text("exclude", "<regex>", default_exclusion,
                         "Regular expression for accessions to leave out: decoys and contaminants. Empty keeps all.")
                .advanced(),
            Option::numeric(Option::Kind::Integer, "min_values", "<n>", {static_cast<double>(method.default_min_values)},
                            "Values needed in each condition of a contrast.")
                .within(0),
            Option::numeric(Option::Kind::Integer, "min_features", "<n>", {1}, "Distinct peptide ions needed per protein.")
                .advanced()
                .within(1),
            Option::numeric(Option::Kind::Number, "fdr", "<rate>", {0.05}, "False discovery rate for the printed summary and the report.")
                .within(0, 1)};
  }

  bool needsAllParents(const Method& method, const Settings& settings)
  {
    const Grouping grouping = settings.choice("grouping", groupings);
    return method.uses_shared_peptides || grouping == Grouping::Unique || grouping == Grouping::Razor;
  }

  Analysis runMethod(const Method& method, Measurements measurements, const DesignTable& table, const Settings& settings, RunLog& log)
  {
    Analysis analysis = method.analyse(defineJob(std::move(measurements), table, settings, log), settings, log);
    announceCalls(analysis.results, settings.number("fdr"), log);
    return analysis;
  }
}
