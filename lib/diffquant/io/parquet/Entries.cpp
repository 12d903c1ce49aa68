#include <diffquant/base/Text.h>
#include <diffquant/io/parquet/Entries.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant::Parquet
{
  namespace
  {
    constexpr int batch_size = 1024;

    template <typename Stored>
    void readNumbers(Bytes& bytes, std::size_t count, std::vector<double>& out)
    {
      Bytes own(bytes.take(count * sizeof(Stored)));
      out.resize(count);
      for (double& number : out) number = static_cast<double>(own.fixed<Stored>());
    }

    /// In two's complement, with the highest byte first.
    void readWideIntegers(Bytes& bytes, std::size_t count, std::size_t width, std::vector<double>& out)
    {
      Bytes own(bytes.take(count * width));
      out.resize(count);
      for (double& number : out)
      {
        long double sum = own.fixed<std::int8_t>();
        for (std::size_t i = 1; i < width; ++i) sum = 256 * sum + own.fixed<std::uint8_t>();
        number = static_cast<double>(sum);
      }
    }

    void readTexts(Bytes& bytes, std::size_t count, std::vector<std::string_view>& out)
    {
      out.clear();
      while (out.size() < count)
      {
        const std::string_view text = bytes.counted();
        if (!isUtf8(text) || text.find('\0') != std::string_view::npos) throw Unsupported("bytes that are no UTF-8 text");
        out.push_back(trim(text));
      }
    }

    template <typename Value>
    void lookUp(const std::vector<Value>& dictionary, std::span<const std::uint32_t> indices, std::vector<Value>& out)
    {
      require(indices.empty() || std::ranges::max(indices) < dictionary.size(), "an index lies outside its dictionary");
      out.resize(indices.size());
      std::ranges::transform(indices, out.begin(), [&](std::uint32_t index) { return dictionary[index]; });
    }

    /// Moves the values apart, to the entries that have one.
    template <typename Value>
    void spreadOut(std::vector<Value>& values, std::span<const std::uint32_t> definitions, unsigned defined, Value null)
    {
      std::size_t from = values.size();
      values.resize(definitions.size());
      for (std::size_t to = definitions.size(); to > from; --to) values[to - 1] = definitions[to - 1] == defined ? values[--from] : null;
    }

    void readLevels(Runs& runs, unsigned highest, int count, std::vector<std::uint32_t>& levels)
    {
      levels.resize(count);
      if (highest == 0) return;
      runs.read(levels);
      require(std::ranges::max(levels) <= highest, "a level is too high");
    }
  }

  Entries::Entries(File& file, const Leaf& leaf, const Chunk& chunk) : leaf_(leaf), pages_(file, leaf, chunk), left_in_chunk_(chunk.entries)
  {
    if (leaf.type == Physical::Int96) throw Unsupported("the type INT96");
    if (leaf.type == Physical::FixedByteArray && !(leaf.is_decimal && leaf.width >= 1 && leaf.width <= 32))
      throw Unsupported("the type FIXED_LEN_BYTE_ARRAY");
    if (leaf.type == Physical::ByteArray && leaf.is_decimal) throw Unsupported("decimals stored as bytes");
    if (leaf.type == Physical::Boolean) dictionary_.numbers = {0, 1};
  }

  void Entries::readPlain_(Bytes& bytes, std::size_t count, Values& out) const
  {
    if (leaf_.type == Physical::ByteArray) return readTexts(bytes, count, out.texts);
    if (leaf_.type == Physical::Float) return readNumbers<float>(bytes, count, out.numbers);
    if (leaf_.type == Physical::Double) return readNumbers<double>(bytes, count, out.numbers);
    if (leaf_.type == Physical::FixedByteArray) readWideIntegers(bytes, count, leaf_.width, out.numbers);
    else if (leaf_.type == Physical::Int32)
      (leaf_.is_unsigned ? readNumbers<std::uint32_t> : readNumbers<std::int32_t>)(bytes, count, out.numbers);
    else (leaf_.is_unsigned ? readNumbers<std::uint64_t> : readNumbers<std::int64_t>)(bytes, count, out.numbers);
    if (!leaf_.is_decimal) return;
    for (const double unit = std::pow(10.0, leaf_.scale); double& number : out.numbers) number /= unit;
  }

  void Entries::readDictionary_(const Page& page)
  {
    if (leaf_.type == Physical::Boolean) throw Unsupported("a dictionary of booleans");
    require(page.encoding == Encoding::Plain || page.encoding == Encoding::PlainDictionary, "a dictionary is not plain");
    Bytes bytes(dictionary_bytes_ = page.values);
    readPlain_(bytes, page.entries, dictionary_);
  }

  void Entries::startValues_(const Page& page)
  {
    const bool boolean = leaf_.type == Physical::Boolean;
    const bool by_dictionary = page.encoding == Encoding::PlainDictionary || page.encoding == Encoding::RleDictionary;
    indexed_ = boolean || by_dictionary;
    Bytes bytes(page.values);
    if (indexed_ && page.values.empty()) index_runs_ = {}; // all null
    else if (by_dictionary)
    {
      const unsigned width = bytes.fixed<std::uint8_t>();
      index_runs_ = {bytes.rest(), width};
    }
    else if (boolean && page.encoding == Encoding::Rle) index_runs_ = {bytes.counted(), 1};
    else if (boolean && page.encoding == Encoding::Plain) index_runs_ = Runs::ofBits(page.values);
    else if (page.encoding == Encoding::Plain) plain_ = bytes;
    else if (leaf_.type == Physical::FixedByteArray) throw Unsupported("decimals that are neither plain nor in a dictionary");
    else plain_ = Bytes(rewritten_ = rewriteAsPlain(page, leaf_.type));
  }

  void Entries::startPage_()
  {
    const Page page = pages_.next();
    if (page.is_dictionary) return readDictionary_(page);
    require(page.entries <= left_in_chunk_, "a page has more entries than its column");
    left_in_page_ = page.entries;
    left_in_chunk_ -= page.entries;
    repetition_runs_ = {page.repetitions, static_cast<unsigned>(std::bit_width(leaf_.repetition))};
    definition_runs_ = {page.definitions, static_cast<unsigned>(std::bit_width(leaf_.definition))};
    startValues_(page);
  }

  void Entries::readIndexed_(std::size_t count)
  {
    indices_.resize(count);
    index_runs_.read(indices_);
    if (leaf_.type == Physical::ByteArray) lookUp(dictionary_.texts, indices_, values_.texts);
    else lookUp(dictionary_.numbers, indices_, values_.numbers);
  }

  bool Entries::next()
  {
    while (left_in_page_ == 0)
    {
      if (left_in_chunk_ == 0) return false;
      startPage_();
    }
    const int count = std::min(left_in_page_, batch_size);
    left_in_page_ -= count;
    readLevels(repetition_runs_, leaf_.repetition, count, repetitions_);
    readLevels(definition_runs_, leaf_.definition, count, definitions_);
    const std::size_t present = std::ranges::count(definitions_, leaf_.definition);
    if (indexed_) readIndexed_(present);
    else readPlain_(plain_, present, values_);
    if (leaf_.type == Physical::ByteArray) spreadOut(values_.texts, definitions_, leaf_.definition, {});
    else spreadOut(values_.numbers, definitions_, leaf_.definition, missing);
    return true;
  }
}
