#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/run/MzTabPlan.h>

#include <filesystem>

namespace DiffQuant
{
  namespace
  {
    MzTabWriter planNewFile(const LoadedInput& input, Provenance provenance, bool proteins_only)
    {
      const auto copy = std::make_shared<Measurements>(proteins_only ? input.measurements.withoutRows() : input.measurements);
      copy->removeValueless();
      provenance.kept = input.kept;
      return [=](const Analysis& analysis, OutputFile& out, RunLog& /*log*/) {
        Provenance own = provenance;
        if (proteins_only) own.kept = own.kept.byRows(analysis.study.experiment, analysis.results);
        writeMzTab(analysis.results, own, *copy, !proteins_only, out);
      };
    }

    /// The library may write long after it has read, and from another working folder.
    MzTabWriter planExtension(const std::string& path, const Provenance& provenance, EarlierResults earlier)
    {
      std::error_code ignored;
      const std::string whole_path = std::filesystem::absolute(path);
      const auto written = std::filesystem::last_write_time(whole_path, ignored);
      return [=](const Analysis& analysis, OutputFile& out, RunLog& /*log*/) {
        std::error_code gone;
        if (std::filesystem::last_write_time(whole_path, gone) != written)
          throw Error(Fault::FileCorrupt, "{} has changed since it was analysed, so the results cannot be added to it. Analyse it again.",
                      path);
        extendMzTab(analysis.results, provenance, whole_path, earlier, out);
      };
    }

    MzTabWriter withWarning(const MzTabWriter& writer, const std::string& warning)
    {
      return [=](const Analysis& analysis, OutputFile& out, RunLog& log) {
        log.warn("{}", warning);
        writer(analysis, out, log);
      };
    }
  }

  MzTabWriter planMzTab(const Request& request, const LoadedInput& input, const Design& design, Provenance provenance,
                        const std::string& mztab_path, bool proteins_only)
  {
    provenance.design = input.table.value();
    rememberChoices(provenance.design, request.designOptions());
    for (const std::string& name : design.incomplete) findOrAdd(provenance.design.dropped, name);
    if (mztab_path.empty()) return planNewFile(input, provenance, proteins_only);

    if (!request.readOptions().fasta_files.empty()) provenance.new_annotations = listAnnotations(input.measurements.catalog);
    MzTabHistory history = readMzTabHistory(mztab_path);
    std::erase(history.tools, provenance.tool);
    if (input.measurements.sites && !history.holds_sites)
      return withWarning(
          planNewFile(input, provenance, false),
          fmt::format("-out is written anew and holds the sites alone. The other peptides, and any earlier results, stay in {}.",
                      mztab_path));
    if (keepsOwnDesign(input, design, request.designOptions())) return planExtension(mztab_path, provenance, EarlierResults::Keep);

    // Under a new design the earlier results would contradict ours, and so would the study variables of a file that we wrote.
    MzTabWriter writer =
        history.written_by_us ? planNewFile(input, provenance, false) : planExtension(mztab_path, provenance, EarlierResults::Drop);
    if (history.tools.empty()) return writer;
    return withWarning(writer, fmt::format("The design is not the one stored in {}, so the results of {} there no longer hold and are left "
                                           "out of -out. Run these again on it.",
                                           mztab_path, join(history.tools, " and ")));
  }
}
