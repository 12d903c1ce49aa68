#include <diffquant/methods/Method.h>

#include <utility>

namespace DiffQuant
{
  namespace
  {
    /// Lends a study another design, since its values are too many to copy.
    class BorrowedDesign
    {
    public:
      BorrowedDesign(Study& study, const Design& design) : study_(study), own_(std::exchange(study.design, Design(design))) {}
      BorrowedDesign(const BorrowedDesign&) = delete;
      BorrowedDesign& operator=(const BorrowedDesign&) = delete;
      ~BorrowedDesign() { study_.design = std::move(own_); }

    private:
      Study& study_;
      Design own_;
    };
  }

  Analyser Method::analyser(Study& study, RunLog& /*log*/) const
  {
    return [this, &study](const Design& design, const Contrasts& contrasts, RunLog& log) {
      const BorrowedDesign borrowed(study, design);
      return analyse(study, contrasts, log);
    };
  }

  Option bindInteraction(bool& wanted)
  {
    return Option::flag(
               "interaction", wanted,
               "With two columns in -condition: also test whether the effect of one depends on the other, under the label 'interaction'.")
        .scoped(Option::Scope::Question);
  }
}
