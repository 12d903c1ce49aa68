#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/base/Numbers.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/Factorial.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Weights = std::vector<double>;

    bool continuesWord(char c)
    {
      return c == '_' || c == '.' || !headerKey({&c, 1}).empty();
    }

    /// contrast = sum ["vs" (sum | "rest")];  sum = term {("+" | "-") term};  term = [number "*"] factor {("*" | "/") number};
    /// factor = condition | "(" sum ")" | ("+" | "-") term.
    class Parser
    {
    public:
      Parser(std::string_view expression, const std::string& text, const std::vector<std::string>& conditions)
          : rest_(trim(expression)), text_(text), conditions_(conditions)
      {}

      Weights contrast()
      {
        Weights weights = sum_(0);
        if (take_("vs.") || take_("vs")) add_(weights, rest_ == "rest" && condition_() < 0 ? others_(weights) : sum_(0), -1);
        if (!rest_.empty()) fail_("+, -, vs or the end");
        return weights;
      }

    private:
      static void add_(Weights& total, const Weights& part, double factor)
      {
        for (std::size_t i = 0; i < total.size(); ++i) total[i] += factor * part[i];
      }

      [[noreturn]] void fail_(std::string_view expected) const
      {
        throw Error(Fault::BadOption,
                    "The contrast '{}' has {} where {} should stand. The conditions are {}. Write 'B vs A', 'B vs rest' or "
                    "'name = (B + C)/2 - A', each contrast in quotes of its own.",
                    text_, rest_.empty() ? "nothing" : fmt::format("'{}'", rest_), expected, quoteList(conditions_, 30));
      }

      /// The mean of the conditions that `named` lacks.
      Weights others_(const Weights& named)
      {
        const auto count = std::ranges::count(named, 0);
        if (count == 0) fail_("a condition, since no other is left,");
        Weights weights(named.size());
        for (int c = 0; c < length(named); ++c) weights[c] = named[c] == 0 ? 1.0 / static_cast<double>(count) : 0;
        rest_ = {};
        return weights;
      }

      bool take_(std::string_view token)
      {
        if (!rest_.starts_with(token)) return false;
        rest_ = trim(rest_.substr(token.size()));
        return true;
      }

      std::optional<double> number_()
      {
        double value = 0;
        const std::size_t size = parseLeadingNumber(rest_, value);
        if (size == 0 || !std::isfinite(value)) return std::nullopt;
        rest_ = trim(rest_.substr(size));
        return value;
      }

      /// The longest condition that the text goes on with, as a whole word; -1 if none.
      [[nodiscard]] int condition_() const
      {
        int best = -1;
        for (int c = 0; c < length(conditions_); ++c)
        {
          const std::string& name = conditions_[c];
          if (name.empty() || !rest_.starts_with(name) || (rest_.size() > name.size() && continuesWord(rest_[name.size()]))) continue;
          if (best < 0 || name.size() > conditions_[best].size()) best = c;
        }
        return best;
      }

      /// A number before '*' is a weight, even if a condition has that name, unless a longer name covers both.
      double leadingWeight_()
      {
        const std::string_view start = rest_;
        const int named = condition_();
        const std::optional<double> weight = number_();
        if (weight && (named < 0 || conditions_[named].size() <= start.size() - rest_.size()) && take_("*")) return *weight;
        rest_ = start;
        return 1;
      }

      Weights sum_(int depth)
      {
        Weights weights = term_(depth);
        while (rest_.starts_with('+') || rest_.starts_with('-'))
        {
          const double sign = rest_.starts_with('+') ? 1 : -1;
          take_(rest_.substr(0, 1));
          add_(weights, term_(depth), sign);
        }
        return weights;
      }

      Weights term_(int depth)
      {
        double scale = leadingWeight_();
        Weights weights = factor_(depth);
        while (rest_.starts_with('*') || rest_.starts_with('/'))
        {
          const bool divides = rest_.starts_with('/');
          take_(rest_.substr(0, 1));
          const std::optional<double> value = number_();
          if (!value || *value == 0) fail_("a number other than 0");
          scale = divides ? scale / *value : scale * *value;
        }
        for (double& weight : weights) weight *= scale;
        return weights;
      }

      Weights factor_(int depth)
      {
        if (depth > Limits::nesting)
          throw Error(Fault::BadOption, "A contrast has more than the limit of {} levels of brackets.", Limits::nesting);
        Weights weights(conditions_.size());
        if (const int named = condition_(); named >= 0 && take_(conditions_[named])) weights[named] = 1;
        else if (take_("-")) add_(weights, term_(depth + 1), -1);
        else if (take_("+")) weights = term_(depth + 1);
        else if (!take_("(")) fail_("a condition");
        else
        {
          weights = sum_(depth + 1);
          if (!take_(")")) fail_("')'");
        }
        return weights;
      }

      std::string_view rest_;
      const std::string& text_;
      const std::vector<std::string>& conditions_;
    };

    /// Conditions may hold '=', so the text is first tried without a name, and then with one up to each '=' in turn.
    Contrast parseNamed(const std::string& text, const std::vector<std::string>& conditions)
    {
      for (std::size_t start = 0;; start = text.find('=', start) + 1)
      {
        try
        {
          const std::string_view whole = text;
          return {std::string(trim(whole.substr(0, start == 0 ? 0 : start - 1))), Parser(whole.substr(start), text, conditions).contrast()};
        }
        catch (const Error&)
        {
          if (text.find('=', start) == std::string::npos) throw;
        }
      }
    }

    void refuseTooMany(std::size_t count)
    {
      if (count > Limits::contrasts)
        throw Error(Fault::BadOption, "{} contrasts are more than the limit of {}. Choose some with -contrasts or -control.", count,
                    Limits::contrasts);
    }

    Contrasts againstControl(const std::vector<std::string>& conditions, int control)
    {
      refuseTooMany(conditions.size() - 1);
      Contrasts contrasts;
      for (int c = 0; c < length(conditions); ++c)
        if (c != control) contrasts.push_back(contrastOfPair({.numerator = c, .denominator = control}, conditions));
      return contrasts;
    }

    Contrasts allPairs(const std::vector<std::string>& conditions)
    {
      refuseTooMany(conditions.size() * (conditions.size() - 1) / 2);
      Contrasts contrasts;
      for (int earlier = 0; earlier < length(conditions); ++earlier)
        for (int later = earlier + 1; later < length(conditions); ++later)
          contrasts.push_back(contrastOfPair({.numerator = later, .denominator = earlier}, conditions));
      return contrasts;
    }

    Contrasts eachAgainstZero(const std::vector<std::string>& conditions)
    {
      refuseTooMany(conditions.size());
      Contrasts contrasts;
      for (int c = 0; c < length(conditions); ++c)
        contrasts.emplace_back(Contrast{conditions[c], Weights(conditions.size())}).weights[c] = 1;
      return contrasts;
    }

    Contrasts parseAll(const std::vector<std::string>& texts, const std::vector<std::string>& conditions, bool ratios)
    {
      refuseTooMany(texts.size());
      Contrasts contrasts;
      for (const std::string& text : texts) contrasts.push_back(parseContrast(text, conditions, ratios));
      return contrasts;
    }

    Contrasts contrastsWithin(const Design& design, const ContrastOptions& options)
    {
      if (!options.texts.empty()) throw Error(Fault::BadOption, "Give either -contrasts or -within, not both.");
      const std::vector<ConditionPair> pairs = pairsWithin(design, options.within, options.control);
      refuseTooMany(pairs.size());
      Contrasts contrasts;
      for (const ConditionPair pair : pairs) contrasts.push_back(contrastOfPair(pair, design.conditions));
      return contrasts;
    }

    /// Of the column whose covariates begin at `first`: the slope in each condition, and then its difference in each of the contrasts.
    Contrasts slopesByCondition(const Design& design, int first, const Contrasts& of_conditions)
    {
      const Weights none(design.conditions.size());
      Contrasts slopes;
      for (int c = 0; c < length(none); ++c)
        slopes.emplace_back(Contrast{design.covariates[first + c].name, none, first, none}).by_condition[c] = 1;
      for (const Contrast& contrast : of_conditions)
        if (contrast.sumOfWeights() == 0)
          slopes.push_back({design.covariates[first].column() + ": " + contrast.label, none, first, contrast.weights});
      return slopes;
    }

    Contrasts listSlopes(const Design& design, const Contrasts& of_conditions)
    {
      Contrasts slopes;
      for (int k = 0; k < design.slopes; k += design.hasSlopesByCondition() ? length(design.conditions) : 1)
      {
        if (design.hasSlopesByCondition()) std::ranges::move(slopesByCondition(design, k, of_conditions), std::back_inserter(slopes));
        else slopes.push_back(contrastOfSlope(design, k));
      }
      if (design.hasSlopesByCondition()) refuseTooMany(of_conditions.size() + slopes.size());
      return slopes;
    }

    Contrasts withDistinctLabels(Contrasts contrasts)
    {
      std::set<std::string> labels{Contrast::overall().label};
      for (const Contrast& contrast : contrasts)
        if (!labels.insert(contrast.label).second)
          throw Error(Fault::BadOption,
                      "The label '{}' is taken, by another contrast or by the overall test. Give each its own: 'name = B - A'.",
                      contrast.label);
      return contrasts;
    }
  }

  Contrast contrastOfPair(ConditionPair pair, const std::vector<std::string>& conditions)
  {
    Contrast contrast{conditions[pair.numerator] + " vs " + conditions[pair.denominator], Weights(conditions.size())};
    contrast.weights[pair.numerator] = 1;
    contrast.weights[pair.denominator] = -1;
    return contrast;
  }

  Contrast contrastOfSlope(const Design& design, int slope)
  {
    return {design.covariates[slope].name, Weights(design.conditions.size()), slope};
  }

  Contrast parseContrast(const std::string& text, const std::vector<std::string>& conditions, bool ratios)
  {
    Contrast contrast = parseNamed(text, conditions);
    Weights& weights = contrast.weights;
    const double size = std::transform_reduce(weights.begin(), weights.end(), 0.0, std::plus(), [](double w) { return std::abs(w); });
    if (!(size > 1e-12 && size < 1e12))
      throw Error(Fault::BadOption, "The contrast '{}' compares nothing: its weights cancel or are out of range.", text);
    if (!ratios && contrast.sumOfWeights() != 0)
      throw Error(Fault::BadOption,
                  "The weights of the contrast '{}' sum to {:g}, and must sum to zero. To compare with an average, divide: "
                  "'(B + C)/2 - A'.",
                  text, contrast.sumOfWeights());
    for (double& weight : weights)
      if (std::abs(weight) < 1e-12 * size) weight = 0;
    if (!contrast.label.empty()) return contrast;
    const bool against_rest =
        trim(text).ends_with("rest") && std::ranges::none_of(conditions, [](const std::string& name) { return name.ends_with("rest"); });
    if (const std::optional<ConditionPair> pair = contrast.asPair(); pair && !against_rest) return contrastOfPair(*pair, conditions);
    return {std::string(trim(text)), weights};
  }

  Contrasts chooseContrasts(const std::vector<std::string>& conditions, const std::vector<std::string>& texts, const std::string& control)
  {
    if (conditions.size() < 2)
      throw Error(
          Fault::IncompatibleData,
          "There is nothing to compare: the samples have {}. Give a design with at least two conditions, or "
          "name another column with -condition. For a change with a number, such as age, give -slopes; if the values are ratios, -ratios.",
          conditions.empty() ? "no tested condition" : "only the condition " + quoteList(conditions));
    if (!texts.empty() && !control.empty()) throw Error(Fault::BadOption, "Give either -contrasts or -control, not both.");
    const int base = findName(conditions, control);
    if (!control.empty() && base < 0)
      throw Error(Fault::BadOption, "-control names the condition '{}', which no tested sample has. The conditions are {}.", control,
                  quoteList(conditions, 30));
    if (!texts.empty()) return withDistinctLabels(parseAll(texts, conditions, false));
    return withDistinctLabels(base >= 0 ? againstControl(conditions, base) : allPairs(conditions));
  }

  Contrasts contrastsOf(const Design& design, const ContrastOptions& options)
  {
    const std::vector<std::string>& conditions = design.conditions;
    Contrasts contrasts;
    if (!options.within.empty()) contrasts = contrastsWithin(design, options);
    else if (design.kind.holdsRatios() && options.control.empty() && !conditions.empty())
      contrasts = options.texts.empty() ? eachAgainstZero(conditions) : parseAll(options.texts, conditions, true);
    else if (design.slopes == 0 || conditions.size() > 1 || options != ContrastOptions())
      contrasts = chooseContrasts(conditions, options.texts, options.control);
    std::ranges::move(listSlopes(design, contrasts), std::back_inserter(contrasts));
    return withDistinctLabels(std::move(contrasts));
  }
}
