#include <diffquant/base/Error.h>
#include <diffquant/io/consensus/ConsensusPieces.h>

namespace DiffQuant
{
  namespace
  {
    constexpr std::string_view feature_start = "<consensusElement ";
    constexpr std::size_t most_bytes = 16 * ConsensusPieces::least_bytes;

    /// With the file's own declaration, which names the encoding.
    std::string openingFor(std::string_view start)
    {
      const bool declared = start.starts_with("<?xml") || start.starts_with("\xEF\xBB\xBF<?xml");
      return std::string(declared ? start.substr(0, start.find('>')) : "") + (declared ? ">" : "") + "<consensusXML><consensusElementList>";
    }
  }

  /// True if that completes the document.
  bool ConsensusPieces::appendPart_(std::string& document)
  {
    constexpr std::size_t wanted = least_bytes + least_bytes / 2;
    const std::size_t kept = pending_.size();
    pending_.resize(wanted);
    pending_.resize(kept + stream_.read(std::span(pending_).subspan(kept)));
    const bool at_end = pending_.size() < wanted;
    const std::size_t cut = pending_.find(feature_start, least_bytes);
    document.append(pending_, 0, cut);
    pending_.erase(0, cut);
    if (!pending_.empty()) document += "</consensusElementList></consensusXML>";
    return at_end || !pending_.empty();
  }

  std::size_t ConsensusPieces::readFirst(std::span<char> buffer)
  {
    while (first_.size() < buffer.size() && !first_closed_) first_closed_ = appendPart_(first_);
    if (opening_.empty()) opening_ = openingFor(first_);
    const std::size_t count = first_.copy(buffer.data(), buffer.size());
    first_.erase(0, count);
    return count;
  }

  std::vector<std::string> ConsensusPieces::next(std::size_t most)
  {
    std::vector<std::string> documents;
    while (documents.size() < most && !pending_.empty())
      for (std::string& document = documents.emplace_back(opening_); !appendPart_(document);)
        if (document.size() > most_bytes) throw Error(Fault::FileCorrupt, "{} cannot be cut between its features.", stream_.path());
    return documents;
  }
}
