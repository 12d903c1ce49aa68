#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/consensus/ConsensusCollector.h>
#include <diffquant/io/consensus/ConsensusXmlReader.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/io/text/InputStream.h>
#include <diffquant/io/text/Xml.h>

#include <utility>

namespace DiffQuant
{
  namespace
  {
    /// A whole number; `absent` if the attribute is not there.
    int wholeNumber(const XmlElement& element, std::u16string_view attribute, int absent)
    {
      const double value = element.number(attribute);
      if (isMissing(value)) return absent;
      if (std::abs(value) > 2e9 || value != std::trunc(value))
        throw Error(Fault::FileCorrupt, "{}: '{}' is not a whole number. Rerun the step that wrote the file.", element.place(),
                    element.text(attribute));
      return static_cast<int>(value);
    }

    /// From OpenMS 3.6 on, longer names hold the abundances of a group.
    bool namesGroup(std::u16string_view parameter)
    {
      constexpr std::u16string_view prefix = u"indistinguishable_proteins_";
      return parameter.starts_with(prefix) && parameter.find_first_not_of(u"0123456789", prefix.size()) == std::u16string_view::npos;
    }

    void describeColumn(std::u16string_view parameter, const XmlElement& element, ConsensusColumn& column)
    {
      if (parameter == u"channel_name") column.channel_name = element.text(u"value");
      if (parameter == u"channel_id") column.channel_id = wholeNumber(element, u"value", -1);
      if (parameter == u"fraction") column.fraction = element.text(u"value");
      if (parameter == u"fraction_group") column.fraction_group = element.text(u"value");
      if (parameter == u"sample_name") column.sample = element.text(u"value");
    }

    class ConsensusParser
    {
    public:
      explicit ConsensusParser(ConsensusCollector& collector) : collector_(collector) {}

      void parse(const std::string& path, const std::function<std::size_t(std::span<char>)>& read)
      {
        parseXml(path, read, {[&](const XmlElement& element) { start_(element); }, [&](std::u16string_view name) { end_(name); }, {}});
      }

    private:
      /// The elements whose children matter.
      enum class Owner
      {
        Other,
        Run,
        Protein,
        Column,
        Identification,
        Match
      };

      void start_(const XmlElement& element)
      {
        const std::u16string_view name = element.name();
        if (open_.empty()) checkRoot_(element);
        const Owner parent = open_.empty() ? Owner::Other : open_.back();
        open_.push_back(Owner::Other);
        if (name == u"element") readIntensity_(element);
        else if (name == u"UserParam" || name == u"userParam") readParameter_(parent, element);
        else if (name == u"consensusElement") row_ = {wholeNumber(element, u"charge", 0), {}, {}};
        else if (name == u"PeptideIdentification") startIdentification_(element);
        else if (name == u"PeptideHit" && parent == Owner::Identification) startMatch_(element);
        else if (name == u"ProteinIdentification") open_.back() = Owner::Run;
        else if (name == u"ProteinHit") startProtein_(element);
        else if (name == u"map") startColumn_(element);
      }

      void end_(std::u16string_view name)
      {
        const Owner owner = open_.back();
        open_.pop_back();
        if (owner == Owner::Identification && !matches_.empty()) row_.best_matches.push_back(bestMatch(matches_, higher_is_better_));
        else if (owner == Owner::Run) collector_.addRun(std::exchange(run_, {}));
        else if (name == u"consensusElement") collector_.addRow(row_);
        else if (name == u"mapList") collector_.setColumns(std::exchange(columns_, {}));
      }

      static void checkRoot_(const XmlElement& element)
      {
        if (element.name() == u"consensusXML") return;
        throw Error(Fault::FileCorrupt,
                    "{}: this is XML of the kind <{}>, not consensusXML. Give the output of a feature linker, ProteomicsLFQ or "
                    "IsobaricAnalyzer with its identifications.",
                    element.place(), toUtf8(element.name()));
      }

      void readIntensity_(const XmlElement& element)
      {
        const int column = wholeNumber(element, u"map", -1);
        if (!collector_.hasColumn(column))
          throw Error(Fault::FileCorrupt,
                      "{}: an element refers to map '{}', which the mapList does not have. Rerun the step that wrote the file.",
                      element.place(), element.text(u"map"));
        row_.intensities.emplace_back(column, element.number(u"it"));
      }

      void startIdentification_(const XmlElement& element)
      {
        open_.back() = Owner::Identification;
        higher_is_better_ = element[u"higher_score_better"] == u"true" || element[u"higher_score_better"] == u"1";
        matches_.clear();
      }

      void startMatch_(const XmlElement& element)
      {
        open_.back() = Owner::Match;
        matches_.push_back({element.text(u"sequence"), wholeNumber(element, u"charge", 0), element.number(u"score"), false,
                            resolve_(split(element.text(u"protein_refs"), ' '), element)});
      }

      void startProtein_(const XmlElement& element)
      {
        open_.back() = Owner::Protein;
        accession_ = element.text(u"accession");
        const int id = protein_ids_.intern(element.text(u"id"));
        accessions_.resize(protein_ids_.size());
        accessions_[id] = collector_.addProtein(accession_);
        run_.accessions.push_back(accessions_[id]);
      }

      void startColumn_(const XmlElement& element)
      {
        open_.back() = Owner::Column;
        columns_.push_back({wholeNumber(element, u"id", length(columns_)), element.text(u"name"), element.text(u"label"), "", -1});
      }

      void readParameter_(Owner owner, const XmlElement& element)
      {
        if (owner == Owner::Other || owner == Owner::Identification) return;
        const std::u16string_view name = element[u"name"];
        const bool decoy = name == u"target_decoy" && element[u"value"] == u"decoy";
        if (owner == Owner::Match && decoy && !matches_.empty()) matches_.back().decoy = true;
        else if (owner == Owner::Protein && (decoy || name == u"Description"))
          collector_.addProtein(accession_, decoy ? "" : element.text(u"value"), decoy);
        else if (owner == Owner::Column && !columns_.empty()) describeColumn(name, element, columns_.back());
        else if (owner == Owner::Run && namesGroup(name))
        {
          const std::vector<std::string> parts = split(element.text(u"value"), ','); // a score, then the proteins
          if (parts.size() > 1) run_.groups.push_back(resolve_(std::span(parts).subspan(1), element));
        }
      }

      [[nodiscard]] std::vector<int> resolve_(std::span<const std::string> references, const XmlElement& element) const
      {
        std::vector<int> accessions;
        for (const std::string& reference : references)
        {
          const int id = protein_ids_.find(reference);
          if (id < 0)
            throw Error(Fault::FileCorrupt,
                        "{}: the protein '{}' is not declared. Rerun OpenMS's PeptideIndexer or the step that wrote the file.",
                        element.place(), reference);
          accessions.push_back(accessions_[id]);
        }
        return accessions;
      }

      ConsensusCollector& collector_;
      NameTable protein_ids_;
      std::vector<int> accessions_; ///< By protein id.
      std::vector<Owner> open_;
      std::string accession_;
      IdentificationRun run_;
      std::vector<ConsensusColumn> columns_;
      ConsensusRow row_;
      std::vector<PeptideMatch> matches_;
      bool higher_is_better_ = false;
    };
  }

  Measurements readConsensusXml(const std::string& path, RunLog& log)
  {
    ConsensusCollector collector(path);
    InputStream stream(path);
    ConsensusParser(collector).parse(path, [&](std::span<char> buffer) {
      log.progress("Reading", std::min(0.99, stream.shareRead()));
      return stream.read(buffer);
    });
    return collector.finish(log);
  }
}
