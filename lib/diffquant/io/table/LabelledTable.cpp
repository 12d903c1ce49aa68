#include <diffquant/base/Text.h>
#include <diffquant/io/table/LabelledTable.h>
#include <diffquant/io/table/PeptideLabels.h>
#include <diffquant/model/Labels.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// A channel with so many times fewer values than another is a few spiked peptides, such as those for retention times.
    constexpr int rarity = 10;

    using Counts = std::map<std::string, std::int64_t>; ///< Of values by channel; the empty name has those without a label.

    struct Plan
    {
      std::vector<std::string> channels; ///< The lightest first. None for a label-free study.
      std::optional<std::string> only;   ///< Of a label-free study, the one channel that stays.
      std::string unlabelled;            ///< The channel of what has no label; empty if none is its own.
    };

    bool isLightest(const std::string& channel)
    {
      const LabelMass mass = massOfLabel(channel);
      return mass.weight == LabelMass::Weight::Light || mass.shift == 0;
    }

    bool isLighter(const std::string& a, const std::string& b)
    {
      const LabelMass first = massOfLabel(a);
      const LabelMass second = massOfLabel(b);
      return std::tie(first.shift, first.weight, a) < std::tie(second.shift, second.weight, b);
    }

    bool outnumbersOthers(const Counts& counts, const std::string& channel)
    {
      const auto is_rare = [&](const auto& other) { return other.first == channel || rarity * other.second < counts.at(channel); };
      return counts.contains(channel) && std::ranges::all_of(counts, is_rare);
    }

    Plan choosePlan(const Counts& counts, bool heavy_is_standard)
    {
      std::vector<std::string> named;
      for (const auto& [channel, count] : counts)
        if (!channel.empty()) named.push_back(channel);
      const auto lightest = std::ranges::find_if(named, isLightest);
      const bool has_lightest = lightest != named.end();
      if (named.empty() || (named.size() == 1 && (has_lightest || outnumbersOthers(counts, named.front())))) return {};
      if (outnumbersOthers(counts, "")) return {.only = ""};
      if (heavy_is_standard && has_lightest && outnumbersOthers(counts, *lightest)) return {.only = *lightest};
      Plan plan{.channels = named, .unlabelled = has_lightest || !counts.contains("") ? "" : "light"};
      if (!plan.unlabelled.empty()) plan.channels.push_back(plan.unlabelled);
      std::ranges::sort(plan.channels, isLighter);
      return plan;
    }

    class LabelSorter
    {
    public:
      LabelSorter(MeasurementsBuilder& builder, const TableFormat& format, Repeats repeats, std::vector<PeptideLabel> peptides)
          : builder_(builder), repeats_(repeats), peptides_(std::move(peptides)), old_(std::move(builder.takeBlocks().front())),
            plan_(choosePlan(countValues_(), format.heavy_is_standard))
      {
        builder_.data.kind.labels = plan_.channels.empty() ? LabelKind::None : LabelKind::Ms1;
        builder_.blockNamed("");
        rows_.assign(old_.features.size(), -1);
      }

      void sort()
      {
        for (InputColumn& column : old_.columns)
        {
          const int first = addRun_(column);
          moveContaminants_(column, first);
          column.forEachValue([&](int row, double value) { move_(row, channelOf_(column, row), first, value); });
          column.clear();
        }
      }

    private:
      [[nodiscard]] const std::string& channelOf_(const InputColumn& column, int row) const
      {
        return !column.channel.empty() || peptides_.empty() ? column.channel : peptides_[old_.features[row].peptide].channel;
      }

      [[nodiscard]] Counts countValues_() const
      {
        Counts counts;
        for (const InputColumn& column : old_.columns) column.forEachValue([&](int row, double) { ++counts[channelOf_(column, row)]; });
        return counts;
      }

      /// Every run gets every channel. Returns the first of its columns.
      int addRun_(const InputColumn& old)
      {
        const int known = runs_.size();
        const int run = runs_.intern(old.name);
        const std::vector<std::string> channels = plan_.channels.empty() ? std::vector<std::string>{""} : plan_.channels;
        if (run == known)
          for (const std::string& channel : channels)
            builder_.addColumn(
                0, {.name = old.name, .aliases = old.aliases, .channel = channel, .defect = old.defect, .written = old.written});
        return run * length(channels);
      }

      /// Where the peptides' names tell the channels, those of the rows that were left out are not known.
      void moveContaminants_(const InputColumn& old, int first)
      {
        for (int place = 0; place < std::max(1, length(plan_.channels)) && old.contaminants > 0; ++place)
        {
          double& sum = builder_.data.blocks.front().columns[first + place].contaminants;
          if (plan_.channels.empty() || plan_.channels[place] == old.channel) sum += old.contaminants;
          else if (old.channel.empty()) sum = missing;
        }
      }

      int newRow_(int old)
      {
        if (rows_[old] >= 0) return rows_[old];
        Feature feature = old_.features[old];
        if (!builder_.data.kind.hasMs1Labels()) return rows_[old] = builder_.addRow(0, feature);
        if (!peptides_.empty()) feature.peptide = builder_.data.catalog.peptides.intern(peptides_[feature.peptide].plain);
        // Old rows of one name are further peaks of the ion, and stay apart.
        return rows_[old] = builder_.findRow(0, feature, peaks_[{builder_.findRow(0, feature), old_.features[old].peptide}]++);
      }

      void move_(int row, const std::string& channel, int first, double value)
      {
        const Feature& feature = old_.features[row];
        const auto skip = [&](std::string_view reason) {
          builder_.skip("values", reason, builder_.data.catalog.parent_texts[feature.parents]);
        };
        int place = 0;
        if (plan_.only && channel != *plan_.only) return skip("labelled peptides, too few to be a channel of their own");
        if (builder_.data.kind.hasMs1Labels())
        {
          if (!peptides_.empty() && peptides_[feature.peptide].mixed) return skip("the peptide has the labels of several channels");
          place = findName(plan_.channels, channel.empty() ? plan_.unlabelled : channel);
          if (place < 0) return skip("the peptide has no label, and so belongs to no channel");
        }
        builder_.put(0, newRow_(row), first + place, value, repeats_);
      }

      MeasurementsBuilder& builder_;
      Repeats repeats_;
      std::vector<PeptideLabel> peptides_;
      InputBlock old_;
      Plan plan_;
      NameTable runs_;
      std::vector<int> rows_;                    ///< The new row of each old one.
      std::map<std::pair<int, int>, int> peaks_; ///< How many there are so far, by the ion's first row and its old name.
    };

    /// Where a row's label column is empty, its peptide speaks, in the column's words.
    void adoptChannelNames(std::vector<PeptideLabel>& peptides, const std::vector<InputColumn>& columns)
    {
      std::set<std::string> given;
      for (const InputColumn& column : columns) given.insert(column.channel);
      std::map<std::string, std::string> names;
      for (PeptideLabel& peptide : peptides)
      {
        const auto [name, fresh] = names.try_emplace(peptide.channel, peptide.channel);
        if (fresh)
          for (const LabelMass own = massOfLabel(peptide.channel); const std::string& channel : given)
            if (own.isKnown() && massOfLabel(channel) == own) name->second = channel;
        peptide.channel = name->second;
      }
    }

    /// True if no column has a channel afterwards.
    bool forgetSoleChannel(std::vector<InputColumn>& columns)
    {
      if (std::ranges::any_of(columns, [&](const InputColumn& column) { return column.channel != columns.front().channel; })) return false;
      for (InputColumn& column : columns) column.channel.clear();
      return true;
    }
  }

  void sortByLabels(MeasurementsBuilder& builder, const TableFormat& format, Repeats repeats)
  {
    Measurements& data = builder.data;
    if (data.kind.hasChannels() || data.blocks.empty()) return;
    const bool one_channel = forgetSoleChannel(data.blocks.front().columns);
    std::vector<PeptideLabel> peptides;
    if (data.named_by_sequence && !data.kind.holdsProteins())
      peptides = readPeptideLabels(data.catalog.peptides, !format.modifications.empty() && format.modification_sites.empty());
    if (!one_channel) adoptChannelNames(peptides, data.blocks.front().columns);
    if (!one_channel || !peptides.empty()) LabelSorter(builder, format, repeats, std::move(peptides)).sort();
  }
}
