#pragma once

#include <diffquant/io/text/InputStream.h>

#include <vector>

namespace DiffQuant
{
  /// Cuts a consensusXML between its features into documents that can be parsed side by side. Each ends by closing the list of features
  /// and the root, and each but the first begins by opening them. A cut in a wrong place, such as a comment, leaves the document before it
  /// malformed. So if all are well formed, they hold the features of the file.
  class ConsensusPieces
  {
  public:
    static constexpr std::size_t least_bytes = std::size_t{1} << 18U; ///< Of all but the last document.

    explicit ConsensusPieces(InputStream& stream) : stream_(stream) {}

    /// Supplies the first document, which has the proteins and the columns, and may be of any size. Returns 0 at its end.
    std::size_t readFirst(std::span<char> buffer);

    /// Up to `most` further documents; none after the last. @throws Error if one would not fit the memory that is meant for it.
    [[nodiscard]] std::vector<std::string> next(std::size_t most);

  private:
    bool appendPart_(std::string& document);

    InputStream& stream_;
    std::string pending_; ///< Read, and not yet part of a document.
    std::string first_;   ///< The part of the first document that is to be supplied next.
    std::string opening_;
    bool first_closed_ = false;
  };
}
