#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/CellReview.h>
#include <diffquant/design/ModelColumns.h>
#include <diffquant/design/NumericColumn.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    std::optional<bool> parseTruth(const std::string& cell)
    {
      static const std::vector<std::string> yes{"true", "t", "yes", "y", "1"};
      static const std::vector<std::string> no{"false", "f", "no", "n", "0", ""};
      if (findName(yes, lowerCase(cell)) >= 0) return true;
      return findName(no, lowerCase(cell)) >= 0 ? std::optional(false) : std::nullopt;
    }

    void reviewCategories(const Factor& block, RunLog& log)
    {
      for (const std::string& category : block.categories)
        if (lacksCategory(category))
          log.warn("'{}' counts as one category of the block '{}'. If these samples have nothing in common, fill in their cells, or give "
                   "-drop_incomplete to leave them out.",
                   category, block.name);
      if (const std::string dash = findLoneDash(block.categories); !dash.empty())
        log.warn(
            "'{}' counts as one category of the block '{}'. If it stands for a missing one, empty these cells and give -drop_incomplete.",
            dash, block.name);
      warnOfNearTwins(block.categories, fmt::format("categories of '{}'", block.name), log);
    }

    Covariate partInCondition(const Covariate& whole, const Design& design, int condition)
    {
      const double centre = mean(whole.value);
      Covariate part{whole.name + " in " + design.conditions[condition], whole.value, whole.unit, Covariate::Part{whole.name, centre}};
      if (const auto [least, greatest] = std::ranges::minmax(pick(whole.value, design.samplesOf(condition))); least == greatest)
        throw Error(Fault::IncompatibleData,
                    "-slopes_by_condition: '{}' is the same for all samples of '{}', so it has no slope there. Leave that condition out "
                    "with -select, or leave the option out.",
                    whole.name, design.conditions[condition]);
      for (const int s : design.testedSamples())
        if (design.samples[s].condition != condition) part.value[s] = centre;
      return part;
    }

    void splitSlopesByCondition(Design& design, RunLog& log)
    {
      if (design.slopes == 0)
        throw Error(Fault::BadOption, "-slopes_by_condition needs a numeric column in -slopes. Name one, or leave it out.");
      if (design.conditions.size() < 2) return log.warn("-slopes_by_condition has no effect, since there is only one condition.");
      std::vector<Covariate> parts;
      for (const Covariate& whole : std::span(design.covariates).first(design.slopes))
        for (int c = 0; c < length(design.conditions); ++c) parts.push_back(partInCondition(whole, design, c));
      design.covariates.erase(design.covariates.begin(), design.covariates.begin() + design.slopes);
      design.covariates.insert(design.covariates.begin(), parts.begin(), parts.end());
      design.slopes = length(parts);
    }

    int findSwapColumn(const DesignTable& table)
    {
      const std::vector<std::string> keys{"swapped", "commentswapped", "characteristicsswapped"};
      const std::vector<int> found =
          indicesWhere(length(table.columns), [&](int c) { return findName(keys, headerKey(table.columns[c])) >= 0; });
      return found.empty() ? -1 : found.front();
    }
  }

  void requireSame(const DesignTable& table, const SampleRows& sample, const std::string& what,
                   const std::function<std::string(int)>& value)
  {
    const int first = sample.rows.front();
    for (const int row : sample.rows)
      if (value(row) != value(first))
        throw Error(Fault::IncompatibleData, "{} and {} describe the same sample but differ in {}: '{}' and '{}'. Correct one of them.",
                    table.place(first), table.place(row), what, value(first), value(row));
  }

  ModelColumns::ModelColumns(const DesignTable& table, const DesignOptions& options, bool subjects_inferred, RunLog& log)
      : table_(table), options_(options), log_(log), conditions_(findNamingColumns(table, findConditionColumns(table, {}))),
        subject_(interpretDesign(table).columnOf(&DesignEntry::subject))
  {
    const auto add = [&](Use use, const std::string& name) {
      const bool inferred = use == Use::Block && namesSubject(name) && subjects_inferred;
      const int index = inferred ? -1 : findDesignColumn(table, name, optionOf_(use));
      const auto is_its_slope = [&](const Column& known) { return known.use == Use::Slope && known.index == index; };
      if (use == Use::Block || std::ranges::none_of(columns_, is_its_slope)) columns_.push_back({use, name, index});
    };
    for (const int column : conditions_) columns_.push_back({Use::Condition, table.columns[column], column});
    for (const std::string& name : table.slopes) add(Use::Slope, name);
    for (const std::string& name : options.blocks)
    {
      if (namesSubject(name) && options.subjects == SubjectRule::Independent)
        throw Error(Fault::BadOption, "-blocks {} pairs the samples of a subject, which -subjects independent denies. Give one of the two.",
                    name);
      add(Use::Block, name);
    }
    for (const std::string& name : options.covariates) add(Use::Covariate, name);
  }

  const char* ModelColumns::optionOf_(Use use)
  {
    if (use == Use::Slope) return "-slopes";
    return use == Use::Block ? "-blocks" : "-covariates";
  }

  /// All fractions of the sample must agree on it.
  const std::string& ModelColumns::cell_(const SampleRows& sample, int column) const
  {
    requireSame(table_, sample, "'" + table_.columns[column] + "'", [&](int row) { return table_.rows[row][column]; });
    return table_.rows[sample.rows.front()][column];
  }

  bool ModelColumns::lacksValue_(const SampleRows& sample, const Column& column) const
  {
    if (column.index < 0) return false;
    if (column.use == Use::Condition)
      return options_.drop_incomplete && lacksCondition(table_, sample.rows.front(), column.index, conditions_);
    const std::string& cell = cell_(sample, column.index);
    if (column.use != Use::Block || column.index == subject_ || namesSubject(column.name)) return namesNothing(cell);
    return lacksCategory(cell) && (options_.drop_incomplete || kindOfCell(cell) != CellKind::Unknown); // a sex may be 'unknown'
  }

  void ModelColumns::requireConditions_(std::span<const SampleRows> samples, std::span<const std::string> tested) const
  {
    for (const int column : conditions_)
    {
      std::vector<int> rows;
      std::vector<std::string> names;
      for (const SampleRows& each : samples)
      {
        if (tested[each.rows.front()].empty() || !isUnfilled(table_.rows[each.rows.front()][column])) continue;
        rows.push_back(each.rows.front());
        names.push_back(each.sample.name);
      }
      if (!rows.empty())
        throw Error(Fault::IncompatibleData,
                    "{}: the cell in column '{}' is {} for {}. Give these samples a condition, or give -drop_incomplete to leave them out.",
                    describeRows(table_, rows), table_.columns[column], quoteCells(table_, rows, column), quoteList(names, 200));
    }
  }

  std::vector<std::string> ModelColumns::dropIncomplete(std::vector<SampleRows>& samples, std::span<const std::string> tested) const
  {
    if (!options_.drop_incomplete) requireConditions_(samples, tested);
    std::vector<std::string> incomplete;
    std::vector<std::string> gaps;
    std::vector<std::string> earlier;
    int first_row = length(tested);
    for (const Column& column : columns_)
    {
      std::vector<std::string> names;
      for (const SampleRows& each : samples)
      {
        if (tested[each.rows.front()].empty() || !lacksValue_(each, column)) continue;
        findOrAdd(incomplete, names.emplace_back(each.sample.name));
        first_row = std::min(first_row, each.rows.front());
      }
      if (names.empty()) continue;
      gaps.push_back(fmt::format("column '{}' has no value for {}", table_.columns[column.index],
                                 names == earlier && names.size() > 3 ? "the same samples" : quoteList(names, names.size())));
      earlier = std::move(names);
    }
    if (incomplete.empty() && options_.drop_incomplete && columns_.size() == conditions_.size())
      log_.warn("-drop_incomplete has no effect: every sample has a condition, and there are no -blocks, -covariates or -slopes.");
    if (incomplete.empty()) return {};
    if (!options_.drop_incomplete)
      throw Error(Fault::IncompatibleData,
                  "{}: {}. The model needs one for every tested sample. Fill them in, or give -drop_incomplete to leave these samples out.",
                  table_.place(first_row), join(gaps, "; "));
    std::erase_if(samples, [&](const SampleRows& each) { return findName(incomplete, each.sample.name) >= 0; });
    if (std::ranges::all_of(samples, [&](const SampleRows& each) { return tested[each.rows.front()].empty(); }))
      throw Error(Fault::IncompatibleData,
                  "{}: -drop_incomplete leaves no sample, since {}. Fill it in, or take that column out of the model.", table_.source,
                  join(gaps, "; "));
    log_.removed(length(incomplete), "samples", join(gaps, "; ") + " (-drop_incomplete)");
    return incomplete;
  }

  void ModelColumns::addBlock_(const Column& column, Design& design, std::span<const SampleRows> samples) const
  {
    Factor block{column.name, {}, std::vector<int>(samples.size(), -1)};
    for (const int s : design.testedSamples())
      block.category[s] = findOrAdd(block.categories, column.index < 0 ? design.samples[s].subject : cell_(samples[s], column.index));
    if (const auto twins = findCaseTwins(block.categories))
    {
      const auto second = std::ranges::find(block.category, findName(block.categories, twins->second)) - block.category.begin();
      throw Error(Fault::IncompatibleData,
                  "{}: '{}' and '{}' in the block '{}' differ only in case. Spell them alike if they are one, or give them clearly "
                  "different names.",
                  table_.place(samples[second].rows.front()), twins->first, twins->second, column.name);
    }
    if (column.index >= 0 && column.index != subject_) reviewCategories(block, log_);
    if (block.categories.size() < 2)
      log_.warn("The block '{}' is the same for all samples, so there is nothing to adjust for.", column.name);
    else design.blocks.push_back(std::move(block));
  }

  void ModelColumns::addNumbers_(const Column& column, Design& design, std::span<const SampleRows> samples) const
  {
    const std::vector<int> tested = design.testedSamples();
    std::vector<std::string> cells;
    cells.reserve(tested.size());
    for (const int s : tested) cells.push_back(cell_(samples[s], column.index));
    const NumericColumn numbers = readNumericColumn(cells);
    if (numbers.bad_cell >= 0)
      throw Error(Fault::IncompatibleData, "{}: the covariate '{}' is '{}', which {}.{}",
                  table_.place(samples[tested[numbers.bad_cell]].rows.front()), column.name, cells[numbers.bad_cell], numbers.fault,
                  column.use == Use::Slope ? " For a dose series, add a column that numbers the doses, with 0 for the vehicle." : "");
    if (!numbers.doubtful_cell.empty())
      log_.warn("{}: in the column '{}', the point of '{}' is read as a decimal point. If it parts thousands, save the design without such "
                "separators.",
                table_.source, column.name, numbers.doubtful_cell);
    if (std::ranges::adjacent_find(numbers.values, std::not_equal_to()) == numbers.values.end())
    {
      if (column.use == Use::Slope)
        throw Error(Fault::IncompatibleData, "{}: '{}' is the same for all samples, so it has no slope. Name another column in -slopes.",
                    table_.source, column.name);
      return log_.warn("The covariate '{}' is the same for all samples, so there is nothing to adjust for.", column.name);
    }
    Covariate& covariate =
        design.covariates.emplace_back(Covariate{column.name, std::vector<double>(samples.size(), missing), numbers.unit});
    for (int i = 0; i < length(tested); ++i) covariate.value[tested[i]] = numbers.values[i];
    design.slopes += column.use == Use::Slope ? 1 : 0;
  }

  void ModelColumns::addSwaps_(Design& design, std::span<const SampleRows> samples) const
  {
    const int column = findSwapColumn(table_);
    if (column < 0) return;
    if (!design.kind.holdsRatios())
    {
      const auto is_swapped = [&](const Sample& sample) {
        return parseTruth(sample.cells[column]).value_or(false) && sample.channel.empty();
      };
      if (std::ranges::any_of(design.samples, is_swapped))
        log_.warn("The column '{}' has no effect without -ratios: no sample is turned around.", table_.columns[column]);
      return;
    }
    std::vector<int> unfilled;
    bool denied = false;
    for (const int s : design.testedSamples())
    {
      const std::string& cell = cell_(samples[s], column);
      const std::optional<bool> swapped = parseTruth(cell);
      if (!swapped)
        throw Error(Fault::IncompatibleData, "{}: '{}' is '{}'. Write true or false.", table_.place(samples[s].rows.front()),
                    table_.columns[column], cell);
      design.samples[s].swapped = *swapped;
      if (cell.empty()) unfilled.push_back(samples[s].rows.front());
      else denied = denied || !*swapped;
    }
    if (denied && !unfilled.empty()) // one who marks only the swaps leaves all others empty
      log_.warn("{}: the column '{}' is empty, so these samples are taken as not swapped. Write true or false in every row.",
                describeRows(table_, unfilled), table_.columns[column]);
  }

  void ModelColumns::addTo(Design& design, std::span<const SampleRows> samples) const
  {
    for (const Column& column : columns_)
    {
      if (column.use == Use::Block) addBlock_(column, design, samples);
      else if (column.use != Use::Condition) addNumbers_(column, design, samples);
    }
    if (table_.slopes_by_condition) splitSlopesByCondition(design, log_);
    addSwaps_(design, samples);
  }
}
