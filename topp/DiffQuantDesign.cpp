// Writes a design template for an input, or checks a design against it. Manual: docs/design.md.

#include "Frame.h"

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/DesignCheck.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/design/Template.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/prepare/InputChecks.h>
#include <diffquant/run/Level.h>
#include <diffquant/run/Proteome.h>
#include <diffquant/run/Question.h>
#include <diffquant/run/Trial.h>

#include <algorithm>

using namespace DiffQuant;

namespace
{
  class DiffQuantDesign : public Program
  {
  public:
    [[nodiscard]] ToolInfo info() const override
    {
      return {"DiffQuantDesign", "Writes a design template for a quantification result, or checks a design against it."};
    }

    [[nodiscard]] std::vector<OptionList> bindParagraphs() override
    {
      OptionList files = source().bindOptions();
      files.push_back(
          Option::output("out", out_, {"tsv", "csv"}, "A design to fill in, with a row for every run and channel of the input."));
      OptionList rest = bindDesignOptions(design_, contrasts_);
      for (const OptionList& part : {bindLevelOptions(reading_.level), bindProteomeOptions(proteome_), bindReadOptions(reading_)})
        rest.insert(rest.end(), part.begin(), part.end());
      return {files, rest};
    }

    void run(RunLog& log) override
    {
      if (!out_.empty() && !source().design.empty())
        throw Error(Fault::BadOption, "Give -out to get a template, or -design to check one, but not both.");
      if (!out_.empty() && (design_ != DesignOptions() || contrasts_ != ContrastOptions() || proteome_ != ProteomeOptions()))
        throw Error(Fault::BadOption, "Options on conditions, contrasts, the model and the proteome serve to check a -design. Leave them "
                                      "out when writing a template.");
      LoadedInput input = source().load(reading_, design_, log);
      if (!out_.empty()) return writeTemplate_(input, out_, log);
      if (!input.table)
        throw Error(Fault::MissingOption, "{} has no design of its own. Give -out to get a template, or -design to check one.",
                    source().input);

      Design design = applyDesign(input, reading_, design_, log);
      const Contrasts contrasts = contrastsOf(design, contrasts_);
      Design model = design;
      settleModel(model, contrasts, Abilities(), log);
      explainDesign(model, contrasts, log);
      reviewDesign(model, contrasts, log);
      reviewSubjects(model, log);
      const EnrichedAnalysis enriched{findStandIn({}), bindDesignOptions(design_, contrasts_), input, design, design_, contrasts};
      if (const std::optional<ProteinChanges> changes = findProteinChanges(proteome_, enriched, log))
        explainProteinChanges(*changes, enriched, log);
      screenInput(input.measurements, design, 0, log);
      tryEveryMethod(std::move(input.measurements), design, contrasts, log);
    }

  private:
    static void writeTemplate_(const LoadedInput& input, const std::string& path, RunLog& log)
    {
      const DesignTable table = makeDesignTemplate(input.measurements, input.table, log);
      OutputFile out(path);
      const std::string name = lowerCase(path);
      writeDesignFile(table, name.ends_with(".csv") || name.ends_with(".csv.gz") ? ',' : '\t', out);
      out.commit();
      const bool guessed =
          table.columns[1] == "condition" && std::ranges::any_of(table.rows, [](const auto& row) { return !row[1].empty(); });
      log.info("Wrote {} with {} rows. {}", path, table.rows.size(),
               input.table ? "It holds the input's own design, for you to edit."
               : guessed   ? "Check 'condition'; the empty columns are needed only if they apply."
                           : "Fill in 'condition'; the other empty columns are needed only if they apply.");
      if (!table.subjects.empty())
        log.warn("The input was analysed with -subjects {}, which a design file cannot say. Give it again.", table.subjects);
      if (!table.slopes.empty())
        log.warn("The input was analysed with -slopes {}, which a design file cannot say. Give it again.", join(table.slopes, " "));
      if (!table.selection.empty())
        log.warn("The input was analysed with -select {}, which a design file cannot say. Give it again.", join(table.selection, " "));
      if (!table.sample_column.empty())
        log.warn("The input was analysed with -sample_column {}, which a design file cannot say. Give it again.", table.sample_column);
      if (!table.dropped.empty())
        log.warn("The input was analysed without {}. Delete their rows, or give -drop_samples again.", quoteList(table.dropped));
    }

    std::string out_;
    ReadOptions reading_;
    DesignOptions design_;
    ContrastOptions contrasts_;
    ProteomeOptions proteome_;
  };
}

int main(int argc, const char** argv)
{
  DiffQuantDesign program;
  return runProgram(program, argc, argv);
}
