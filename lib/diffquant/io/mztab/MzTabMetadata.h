#pragma once

#include <diffquant/io/mztab/MzTabLines.h>
#include <diffquant/model/DesignTable.h>

#include <map>
#include <optional>

namespace DiffQuant
{
  /// The latest version of what DiffQuant keeps in an mzTab. A later version must still read the earlier ones. A file states 2 with
  /// sites, a proteome or ratios; 3 with averaged assays; 4 with a sample column, a selection or slopes by condition; else 1.
  inline constexpr int mztab_notes_version = 4;

  /// The metadata section. DiffQuant's own `custom` lines, its notes, are held apart: [, , DiffQuant TOPIC, FIELD|FIELD|...].
  /// In a field, % | , [ ] " and control characters are written as %XX. Each topic's fields are listed where it is written.
  class MzTabMetadata
  {
  public:
    using Fields = std::vector<std::string>;

    /// Appends a line as it was read.
    void read(std::string_view key, std::string_view value);
    /// Adds a line where the specification's order puts it.
    void add(const std::string& key, const std::string& value);
    void removeKeys(std::string_view prefix);

    /// Empty if there is no such line.
    [[nodiscard]] std::string value(std::string_view key) const;
    /// The values of the lines `prefix[n]suffix`, by n.
    [[nodiscard]] std::map<int, std::string> indexed(std::string_view prefix, std::string_view suffix = "") const;
    /// The indices that a value such as "assay[1],assay[2]" lists.
    [[nodiscard]] static std::vector<int> references(const std::string& value, std::string_view prefix);

    /// The lines on one topic. @throws Error if one has fewer than `least_fields`.
    [[nodiscard]] std::vector<Fields> notes(const std::string& topic, std::size_t least_fields = 1) const;
    void setNotes(const std::string& topic, std::vector<Fields> lines) { notes_[topic] = std::move(lines); }
    /// For long lists: starts a new line before one outgrows a spreadsheet's cell.
    void appendToNote(const std::string& topic, const Fields& fields);

    [[nodiscard]] std::optional<DesignTable> storedDesign() const;
    void storeDesign(const DesignTable& table);

    /// For a file of ours without peptides: whether its protein abundances have been normalised.
    [[nodiscard]] bool abundancesAreNormalised() const;
    void noteAbundances(bool normalised) { setNotes("levels", {{normalised ? "normalised" : "as read"}}); }

    /// Raises the version that the file states. It states the first that reads it rightly, so that earlier releases take what they can.
    void requireVersion(int version);
    /// @throws Error if the notes are of a later version, or the file is not mzTab 1.
    void checkVersion() const;
    [[nodiscard]] std::string text() const;

    std::string source; ///< The file's name, for messages.

  private:
    std::vector<std::pair<std::string, std::string>> lines_;
    std::map<std::string, std::vector<Fields>> notes_;
  };
}
