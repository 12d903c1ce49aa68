#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/CellReading.h>
#include <diffquant/io/table/IntensityChoice.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  namespace
  {
    using Formats = std::vector<const TableFormat*>;

    /// One for each intensity that the formats know and the header has, in order of preference.
    std::vector<TableLayout> listOffers(const Formats& formats, const std::vector<std::string>& header)
    {
      std::vector<TableLayout> offers;
      for (const TableFormat* format : formats)
        for (const Header* names : {&format->intensity, &format->other_intensities})
          for (const std::string_view name : *names)
          {
            if (std::ranges::count(offers, name, &TableLayout::intensity) > 0) continue;
            if (std::optional<TableLayout> layout = findIntensity(*format, name, header)) offers.push_back(std::move(*layout));
          }
      return offers;
    }

    std::vector<std::string> namesOf(const std::vector<TableLayout>& offers)
    {
      std::vector<std::string> names;
      names.reserve(offers.size());
      for (const TableLayout& offer : offers) names.push_back(offer.intensity);
      return names;
    }

    /// Beside their intensities, tables have q-values, masses and times, which would pass for them.
    bool soundsLikeAnAmount(const std::string& name)
    {
      const auto is_in_name = [lower = lowerCase(name)](std::string_view word) { return lower.find(word) != std::string::npos; };
      return std::ranges::any_of(
          std::array{"intensit", "quantity", "abundance", "area", "height", "normali", "translated", "lfq", "ibaq", "top", "count"},
          is_in_name);
    }

    bool admits(const TableFormat& format, const std::string& name)
    {
      const auto begins = [lower = lowerCase(name)](std::string_view prefix) { return lower.starts_with(lowerCase(prefix)); };
      return soundsLikeAnAmount(name) && (format.intensity_prefixes.empty() || std::ranges::any_of(format.intensity_prefixes, begins));
    }

    TableLayout findNamed(const std::string& name, const Formats& formats, const std::vector<TableLayout>& offers, const TableRows& table)
    {
      for (const TableLayout& offer : offers)
        if (isSpeltIn(name, {offer.intensity})) return offer;
      for (const TableFormat* format : formats)
        if (std::optional<TableLayout> layout = findIntensity(*format, name, table.header()); layout && admits(*format, name))
          return *layout;
      const std::string& path = table.path();
      if (offers.empty())
        throw Error(Fault::BadOption, "-intensity_column cannot apply: {} has one column for each sample. Leave the option out.", path);
      throw Error(Fault::BadOption, "-intensity_column names '{}', which is no intensity of {}. Choose among {}.", name, path,
                  quoteList(namesOf(offers), offers.size()));
    }

    TableLayout findRaw(const TableLayout& usual, const std::vector<TableLayout>& offers, RunLog& log)
    {
      if (!isNormalised(usual)) return usual;
      for (const TableLayout& offer : offers)
        if (offer.format->name == usual.format->name && isSpeltIn(offer.intensity, offer.format->intensity) && !isNormalised(offer))
          return offer;
      log.warn("-normalization none takes the values as they are, but {}.{}", usual.format->about_raw_values,
               usual.intensity.empty()
                   ? ""
                   : fmt::format(" If these are the values that you mean, give -intensity_column '{}'.", usual.intensity));
      return usual;
    }

    void announce(const TableLayout& chosen, const std::vector<TableLayout>& offers, RunLog& log)
    {
      if (chosen.intensity.empty()) return;
      std::vector<std::string> others = namesOf(offers);
      std::erase(others, chosen.intensity);
      log.info("Intensities: '{}'{}.", chosen.intensity, others.empty() ? "" : "; -intensity_column also offers " + quoteList(others));
    }
  }

  bool isNormalised(const TableLayout& layout)
  {
    const TableFormat& format = *layout.format;
    return format.other_columns ? !format.about_raw_values.empty() : isSpeltIn(layout.intensity, format.normalised);
  }

  TableLayout chooseIntensity(const TableLayout& usual, const TableRows& table, const ReadOptions& options, RunLog& log)
  {
    Formats formats = fittingFormats(table.header(), options.protein_column);
    // The formats of channels precede those that would take the same table for label-free.
    const auto has_channels = [](const TableFormat* format) {
      return std::ranges::any_of(format->patterns, [](const ColumnPattern& pattern) { return pattern.channel > 0; });
    };
    const bool of_ratios = usual.format->occasion == TableFormat::Occasion::Ratios;
    std::erase_if(formats, [&](const TableFormat* format) {
      return format < usual.format || has_channels(format) != has_channels(usual.format) ||
             (format->occasion == TableFormat::Occasion::Ratios) != of_ratios ||
             format->sites.has_value() != usual.format->sites.has_value();
    });
    const std::vector<TableLayout> offers = listOffers(formats, table.header());
    TableLayout chosen = usual;
    if (!options.intensity_column.empty()) chosen = findNamed(options.intensity_column, formats, offers, table);
    else if (options.raw_wanted) chosen = findRaw(usual, offers, log);
    announce(chosen, offers, log);
    return chosen;
  }

  IntensityScale chooseScale(const TableFormat& format, const TableRows& table, IntensityScale stated, RunLog& log)
  {
    const int witness = HeaderIndex(table.header())[format.scale_witness];
    if (stated != IntensityScale::Auto || witness < 0) return stated;
    // A linear witness proves nothing: with SL+IRS, TMT-Integrator logs the samples alone.
    const auto is_linear = [](std::string_view cell) {
      return parseDecimal(cell.substr(0, cell.find(','))).value_or(0) >= largest_usual_logarithm;
    };
    if (mostFirstCells(table, witness, is_linear)) return stated;
    log.info("The intensities are read as log2 values, since the column '{}' holds log2 values.", table.header()[witness]);
    return IntensityScale::Log2;
  }
}
