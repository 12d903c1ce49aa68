#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/CellReading.h>
#include <diffquant/io/table/TableLocalization.h>
#include <diffquant/io/text/Cells.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    int keyOf(const Feature& feature)
    {
      return feature.site >= 0 ? feature.site : feature.peptide;
    }

    std::vector<int> findRunColumns(const TableLayout& layout, const std::vector<std::string>& header)
    {
      const Localization& description = layout.format->localization;
      const Header& names = description.own.empty() ? description.in_sequence : description.own;
      if (description.by_run.regex.empty()) return {};
      const std::vector<IntensityColumn> found = matchPattern(description.by_run, names.front(), header);
      if (found.empty()) return {};
      std::vector<int> columns;
      for (const IntensityColumn& each : layout.intensities)
      {
        const auto own = std::ranges::find(found, each.run, &IntensityColumn::run);
        columns.push_back(own == found.end() ? -1 : own->column);
      }
      return columns;
    }
  }

  TableLocalization::TableLocalization(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder,
                                       const LevelOptions& options)
      : layout_(layout), table_(table), builder_(builder), options_(options), modification_(options.modification),
        by_intensity_(findRunColumns(layout, table.header()))
  {
    const TableFormat& format = *layout.format;
    const HeaderIndex index(table.header());
    best_ = index[format.localization.best];
    own_ = format.isLong() ? index[format.localization.own] : -1;
    own_names_ = index[format.localization.own_names];
    for (const auto& [column, modification] : findModificationColumns(format, table.header()))
      if (!format.sites && modification_.isSpelt(modification)) in_sequence_.push_back(column);
    if (const int column = index[format.localization.in_sequence]; column >= 0) in_sequence_.push_back(column);
  }

  void TableLocalization::warnOfAbsence_(RunLog& log) const
  {
    const Localization& description = layout_.format->localization;
    const Header& names = description.in_sequence.empty() ? description.own : description.in_sequence;
    if (options_.min_localization == 0 || builder_.data.featureCount() == 0) return;
    if (applies() && !acted_)
      return log.warn("{} has a column for localisation probabilities, but its program has given none, so -min_localization cannot act and "
                      "poorly localised sites are tested too. Have the program localise them, or give -min_localization 0.",
                      table_.path());
    std::vector<std::string> runs;
    for (int i = 0; i < length(by_intensity_); ++i)
      if (by_intensity_[i] < 0) findOrAdd(runs, layout_.intensities[i].run);
    if (!names.empty() && description.own_names.empty() && (!applies() || !runs.empty()))
      log.warn("{} has no column '{}'{}, so sites that are poorly localised there are tested too. Export it, or give -min_localization 0.",
               table_.path(), names.front(), runs.empty() ? "" : " for " + quoteList(runs));
  }

  int TableLocalization::columnOfRow_() const
  {
    for (const int column : in_sequence_)
      if (!isMissingCell(table_.text(column))) return column;
    return in_sequence_.empty() ? own_ : -1;
  }

  double TableLocalization::probabilityIn_(int column)
  {
    const double probability = column < 0 ? missing : table_.number(column);
    if (probability > 1.01)
      throw Error(Fault::FileCorrupt,
                  "{}, column '{}': '{}' is no probability. Give the table as its program wrote it, with numbers up to 1.", table_.place(),
                  table_.header()[column], table_.text(column));
    // A 32-bit 0.9 is a little less than that.
    return column >= 0 && probability == table_.asStored(column, options_.min_localization) ? options_.min_localization : probability;
  }

  double TableLocalization::probabilityOf_(const Feature& feature, int column)
  {
    if (column < 0) return missing;
    if (feature.site >= 0) return probabilityIn_(column);
    const NameTable& names = builder_.data.catalog.peptides;
    while (length(peptides_) < names.size()) peptides_.push_back(readModifiedPeptide(names[length(peptides_)], modification_));
    const ModifiedPeptide& peptide = peptides_[feature.peptide];
    if (peptide.positions.empty()) return missing;
    if (column == own_ && own_names_ >= 0) return namedNumbers(table_, own_, own_names_, {"localization_probability"}).least;
    if (column == own_) return probabilityIn_(column);
    return isMissingCell(table_.text(column)) ? missing : probabilityOfSites(table_.text(column), peptide, modification_);
  }

  bool TableLocalization::filter(const Feature& feature, IntensityCells& cells, std::string_view proteins)
  {
    if (!cells.hasValues() || !applies()) return true;
    if (keyOf(feature) >= length(highest_)) highest_.resize(keyOf(feature) + 1, missing);
    double& highest = highest_[keyOf(feature)];
    const double best = probabilityIn_(best_);
    highest = std::fmax(highest, best);
    acted_ = acted_ || !isMissing(best);
    if (best < options_.min_localization) return true; // finish() takes the whole site

    const double of_row = probabilityOf_(feature, columnOfRow_());
    const bool may_be_unset =
        of_row == 1 && feature.site < 0 && in_sequence_.empty() && own_names_ < 0; // DIA-NN's, if it has not localised
    for (int i = 0; i < length(cells.values()); ++i)
    {
      if (!(cells.values()[i] > 0)) continue;
      const double own = by_intensity_.empty() ? of_row : probabilityOf_(feature, by_intensity_[i]);
      highest = std::fmax(highest, own);
      acted_ = acted_ || (!isMissing(own) && !may_be_unset);
      const bool matched = own == 0 && best_ >= 0; // how MaxQuant and FragPipe mark a run without a spectrum
      if (!options_.in_each_sample || matched || !(own < options_.min_localization)) continue;
      builder_.skip("values", "their localisation probability in that run is below -min_localization", proteins);
      cells.blank(i);
    }
    return cells.hasValues();
  }

  void TableLocalization::finish(RunLog& log)
  {
    warnOfAbsence_(log);
    if (!acted_) return;
    if (best_ >= 0 && layout_.format->localization.own.empty() && options_.in_each_sample)
      log.info("{} gives only the best probability of each site, so -min_localization judges whole sites and no single run.",
               table_.path());
    builder_.dropFeatures(
        [&](const Feature& feature) { return keyOf(feature) < length(highest_) && highest_[keyOf(feature)] < options_.min_localization; },
        "their localisation probability is below -min_localization in every run");
  }
}
