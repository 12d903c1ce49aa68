#include <diffquant/base/Error.h>
#include <diffquant/prepare/LocateSites.h>
#include <diffquant/run/Level.h>

namespace DiffQuant
{
  namespace
  {
    bool choosesThreshold(const LevelOptions& options)
    {
      return options.localization_named || options.min_localization != LevelOptions().min_localization;
    }

    bool choosesScope(const LevelOptions& options)
    {
      return options.scope_named || options.in_each_sample != LevelOptions().in_each_sample;
    }

    RowLevel chooseLevel(const Measurements& input, std::optional<RowLevel> asked, RunLog& log)
    {
      if (!asked || asked == input.kind.level) return input.kind.level;
      if (input.sites && asked == RowLevel::Protein)
        throw Error(Fault::BadOption,
                    "{} holds modification sites, whose changes are not those of their proteins. Give -level site or auto; for proteins, "
                    "give the unenriched measurement.",
                    input.source);
      if (!input.kind.holdsProteins()) return *asked;
      if (asked != RowLevel::Protein)
        throw Error(Fault::BadOption, "-level {} needs peptides, and the input holds {}. Give a peptide table.", levelName(*asked),
                    input.kind.level == RowLevel::Protein ? "proteins"
                                                          : fmt::format("only the abundances of {}s", levelName(input.kind.level)));
      log.warn("{} holds only the abundances of peptides, so these are tested in spite of -level protein.", input.source);
      return input.kind.level;
    }

    void placeSites(Input& input, std::span<const std::string> sequences, const LevelOptions& options, RunLog& log)
    {
      Measurements& data = input.measurements;
      if (sequences.empty())
        throw Error(
            Fault::MissingOption,
            "-level site needs the positions of the peptides of {} in their proteins. Give -in_fasta the database of the search, or "
            "give a table of sites.",
            data.source);
      const Modification modification(options.modification);
      if (locateSites(data, sequences, modification, options.min_localization, log)) input.localized = true;
      data.sites = SiteOrigin{.modification = modification.name()};
    }

    /// What a reader or an earlier tool has settled cannot be changed any more.
    void refuseIdleOptions(const Measurements& input, const LevelOptions& options, bool warned)
    {
      const char* on_probabilities = choosesThreshold(options) ? "-min_localization" : choosesScope(options) ? "-localized_in" : nullptr;
      if (!input.sites && (on_probabilities != nullptr || !options.modification.empty()))
        throw Error(Fault::BadOption, "{} applies to sites. Give -level site, or leave it out.",
                    on_probabilities != nullptr ? on_probabilities : "-modification");
      if (!input.sites) return;
      const SiteOrigin& sites = *input.sites;
      if (!options.modification.empty() && Modification(options.modification).name() != sites.modification)
        throw Error(Fault::BadOption,
                    "-modification is '{}', but {} holds the sites of {}. Give the table or the peptides with those sites.",
                    options.modification, input.source, sites.modification.empty() ? "an unnamed one" : sites.modification);
      if (isMissing(sites.least_probability) && (options.min_localization == 0 || warned)) return;
      if (on_probabilities != nullptr && isMissing(sites.least_probability))
        throw Error(Fault::BadOption, "{} cannot apply: {} ({}) has no localisation probabilities. Leave the option out.", on_probabilities,
                    input.source, input.format);
      if ((choosesThreshold(options) && options.min_localization != sites.least_probability) ||
          (choosesScope(options) && options.in_each_sample != sites.in_each_sample))
        throw Error(Fault::BadOption, "{} holds what passed -min_localization {:g} -localized_in {}. For others, give the original input.",
                    input.source, sites.least_probability, sites.in_each_sample ? "each" : "any");
    }

    void announceLevel(const Measurements& input, RunLog& log)
    {
      if (input.kind.level == RowLevel::Protein) return;
      const std::string level =
          fmt::format("Level: {}{}", levelName(input.kind.level), input.level_inherited ? ", as the input implies" : "");
      if (!input.sites) return log.info("{}.", level);
      const SiteOrigin& sites = *input.sites;
      log.info("{}; modification: {}; {}.", level, sites.modification.empty() ? "not named (see -modification)" : sites.modification,
               isMissing(sites.least_probability) ? "the input has no localisation probabilities, so its positions are taken as they are"
                                                  : fmt::format("localisation probability at least {:g} in {} run", sites.least_probability,
                                                                sites.in_each_sample ? "each" : "any"));
    }
  }

  OptionList bindLevelOptions(LevelOptions& level)
  {
    const Choices<std::optional<RowLevel>> levels{
        {"auto", std::nullopt}, {"protein", RowLevel::Protein}, {"peptide", RowLevel::Peptide}, {"site", RowLevel::Site}};
    const Choices<bool> scopes{{"each", true}, {"any", false}};
    return scoped(
        Option::Scope::Question,
        {Option::choice("level", level.rows, levels,
                        "Whether to test proteins, peptides or modification sites. Sites need a table of sites or -in_fasta. 'auto' tests "
                        "sites in a table of sites, follows the earlier analysis in an mzTab of DiffQuant, and otherwise tests proteins."),
         Option::of("modification", level.modification, "<name>",
                    "For sites: a name such as Acetyl or GlyGly, a UniMod:N or a mass. By default phosphorylation, or what the table "
                    "of sites is of.")
             .advanced(),
         Option::of("min_localization", level.min_localization, "<p>", "For sites: the localisation probability that they need.")
             .within(0, 1)
             .noting(level.localization_named)
             .advanced(),
         Option::choice("localized_in", level.in_each_sample, scopes,
                        "'each' leaves out a value whose own run misses -min_localization. 'any' keeps all values of a site that "
                        "reaches it in one run.")
             .noting(level.scope_named)
             .advanced()});
  }

  void settleLevel(Input& input, std::span<const std::string> sequences, const LevelOptions& options, RunLog& log)
  {
    Measurements& data = input.measurements;
    const RowLevel implied = data.kind.level;
    data.kind.level = chooseLevel(data, options.rows, log);
    data.level_inherited = !options.rows;
    if (data.kind.level == RowLevel::Site && !data.sites) placeSites(input, sequences, options, log);
    if (data.sites && input.localized)
    {
      data.sites->least_probability = options.min_localization;
      data.sites->in_each_sample = options.in_each_sample;
    }
    if (data.kind.level != implied && data.kind.level == RowLevel::Protein) input.proteome.reset();
    refuseIdleOptions(data, options, input.blank_probabilities);
    announceLevel(data, log);
  }
}
