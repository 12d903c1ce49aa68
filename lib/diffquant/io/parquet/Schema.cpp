#include <diffquant/base/Limits.h>
#include <diffquant/io/parquet/Schema.h>
#include <diffquant/io/text/Encoding.h>

namespace DiffQuant::Parquet
{
  namespace
  {
    enum class Presence
    {
      Required,
      Optional,
      Repeated
    };

    /// Values of ConvertedType, which every writer gives beside the newer LogicalType.
    namespace Converted
    {
      constexpr int list = 3;
      constexpr int decimal = 5;
      constexpr int uint8 = 11;
      constexpr int uint64 = 14;
    }

    struct Element
    {
      std::string_view name;
      int type = -1;
      Presence presence = Presence::Required;
      int children = 0;
      int converted = -1;
      int width = 0;
      int scale = 0;
    };

    Element readElement(ThriftValue& value)
    {
      Element element;
      value.fields([&](int id, ThriftValue& field) {
        if (id == 1) element.type = field.count();
        if (id == 2) element.width = field.count();
        if (id == 3) element.presence = static_cast<Presence>(field.count());
        if (id == 4) element.name = field.text();
        if (id == 5) element.children = field.count();
        if (id == 6) element.converted = field.count();
        if (id == 7) element.scale = field.count();
      });
      require(element.presence <= Presence::Repeated, "a column is neither required, optional nor repeated");
      require(element.name.size() <= 10'000 && isUtf8(element.name), "a column's name is no text");
      return element;
    }

    /// The elements are the nodes of a tree, depth first.
    class Flattener
    {
    public:
      explicit Flattener(std::vector<Element> elements) : elements_(std::move(elements)) {}

      std::vector<Leaf> leaves()
      {
        for (int children = next_().children; children > 0; --children) descend_({}, 0, 1);
        return std::move(leaves_);
      }

    private:
      const Element& next_()
      {
        require(at_ < elements_.size(), "the list of columns ends early");
        return elements_[at_++];
      }

      /// `unnamed` counts the levels from here down that only wrap the elements of a list.
      void descend_(Leaf path, int unnamed, int depth)
      {
        require(depth <= Limits::nesting && path.name.size() <= 10'000, "the columns nest too deeply");
        const Element& element = next_();
        if (unnamed == 0) path.name.append(path.name.empty() ? "" : ".").append(element.name);
        if (element.presence != Presence::Required) ++path.definition;
        if (element.presence == Presence::Repeated && ++path.repetition == 1)
        {
          path.element = path.definition;
          path.list = static_cast<int>(at_);
        }
        if (element.children == 0) return addLeaf_(std::move(path), element);
        const bool wraps_one = unnamed == 2 && element.children == 1; // older writers repeat a struct directly
        const int below = element.converted == Converted::list ? 2 : wraps_one ? 1 : 0;
        for (int child = 0; child < element.children; ++child) descend_(path, below, depth + 1);
      }

      void addLeaf_(Leaf leaf, const Element& element)
      {
        require(element.type >= 0 && element.type <= static_cast<int>(Physical::FixedByteArray), "a column has no known type");
        require(std::ssize(leaves_) < Limits::input_columns, "there are too many columns");
        leaf.type = static_cast<Physical>(element.type);
        leaf.is_unsigned = element.converted >= Converted::uint8 && element.converted <= Converted::uint64;
        leaf.is_decimal = element.converted == Converted::decimal;
        leaf.width = element.width;
        leaf.scale = element.scale;
        leaves_.push_back(std::move(leaf));
      }

      std::vector<Element> elements_;
      std::size_t at_ = 0;
      std::vector<Leaf> leaves_;
    };
  }

  std::vector<Leaf> readSchema(ThriftValue& elements)
  {
    std::vector<Element> all;
    elements.elements([&](ThriftValue& value) { all.push_back(readElement(value)); });
    return Flattener(std::move(all)).leaves();
  }
}
