#include <diffquant/base/Text.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/design/SdrfRoles.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Role = Sample::Role;

    class Sdrf
    {
    public:
      Sdrf(const DesignTable& table, const DesignEntries& design, std::span<const int> conditions)
          : table_(table), design_(design), conditions_(conditions), type_(find_("characteristicssampletype")),
            pooled_(find_("characteristicspooledsample")), reference_(find_("commentreferencechannel")),
            carrier_(find_("commentcarrierchannel"))
      {
        for (const DesignEntry& entry : design.entries)
        {
          plexes_.insert(entry.plex);
          plexes_of_[entry.sample].insert(entry.plex);
        }
      }

      /// Without channels, a reference that has a condition is a group like any other.
      [[nodiscard]] Role statedRole(int row) const
      {
        const std::string type = cell_(row, type_);
        if (type == "empty" || type == "carrier" || isChannel_(row, carrier_)) return Role::Empty;
        const bool reference = type == "reference" || type == "bridge" || isChannel_(row, reference_);
        return reference && (design_.isobaric || !hasCondition_(row)) ? Role::Reference : Role::Tested;
      }

      /// Pools may be what a study compares. One serves as a reference if it has no condition, or is in each of several plexes.
      [[nodiscard]] bool isReferencePool(int row) const
      {
        const auto says_pooled = [&](int column) { return cell_(row, column) == "pooled"; };
        const bool pool = says_pooled(type_) || says_pooled(pooled_) || cell_(row, pooled_).starts_with("sn=") ||
                          (design_.isobaric && std::ranges::any_of(conditions_, says_pooled));
        return pool && (!hasCondition_(row) || (plexes_.size() > 1 && plexes_of_.at(design_.entries[row].sample) == plexes_));
      }

    private:
      /// A column that the user takes the conditions from gives no roles.
      [[nodiscard]] int find_(const std::string& key) const
      {
        const auto column = static_cast<int>(std::ranges::find(table_.columns, key, headerKey) - table_.columns.begin());
        return column == length(table_.columns) || std::ranges::count(conditions_, column) > 0 ? -1 : column;
      }

      [[nodiscard]] std::string cell_(int row, int column) const { return column < 0 ? "" : lowerCase(table_.rows[row][column]); }

      [[nodiscard]] bool isChannel_(int row, int column) const
      {
        return design_.isobaric && !namesNothing(cell_(row, column)) && cell_(row, column) == lowerCase(design_.entries[row].channel);
      }

      [[nodiscard]] bool hasCondition_(int row) const
      {
        return std::ranges::any_of(conditions_, [&](int c) { return !lacksCategory(cell_(row, c)) && cell_(row, c) != "pooled"; });
      }

      const DesignTable& table_;
      const DesignEntries& design_;
      std::span<const int> conditions_;
      int type_;
      int pooled_;
      int reference_;
      int carrier_;
      std::set<std::string> plexes_;
      std::map<std::string, std::set<std::string>> plexes_of_; ///< By source name.
    };

    std::size_t countConditions(const DesignTable& table, std::span<const int> conditions, const std::vector<Role>& roles)
    {
      std::set<std::vector<std::string>> groups;
      for (int row = 0; row < length(roles); ++row)
        if (roles[row] == Role::Tested) groups.insert(pick(table.rows[row], conditions));
      return groups.size();
    }
  }

  std::vector<Role> findSdrfRoles(const DesignTable& table, std::span<const int> conditions)
  {
    std::vector<Role> roles(table.rows.size(), Role::Tested);
    const DesignEntries design = interpretDesign(table);
    if (!design.sdrf) return roles;
    const Sdrf sdrf(table, design, conditions);
    std::vector<Role> stated = roles;
    std::vector<Role> with_pools = roles;
    for (int row = 0; row < length(roles); ++row)
    {
      stated[row] = sdrf.statedRole(row);
      with_pools[row] = stated[row] == Role::Tested && sdrf.isReferencePool(row) ? Role::Reference : stated[row];
    }
    // Samples without which nothing is left to compare are what the study is about.
    const std::size_t left = countConditions(table, conditions, stated);
    if (left == 0) return roles;
    return countConditions(table, conditions, with_pools) >= std::min<std::size_t>(left, 2) ? with_pools : stated;
  }
}
