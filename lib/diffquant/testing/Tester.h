#pragma once
// From the fits of all proteins to their tests, for every method that fits a linear model to abundances. The method supplies the
// abundances, their weights, a prior for the variances and whatever variance it wants added; random subjects, contrasts across
// plexes, unequal variances and the joint tests are dealt with here.

#include <diffquant/model/Results.h>
#include <diffquant/testing/LinearFits.h>
#include <diffquant/testing/Variances.h>

namespace DiffQuant
{
  /// The variances that some contrasts are tested against, one per fit. With fixed effects alone, one stratum serves all contrasts.
  struct Stratum
  {
    std::vector<Variance> residuals;
    std::vector<Variance> priors;
    double most_df = infinite; ///< That a t test may claim.
    double zero = 0;           ///< Variances up to this are zero but for rounding.

    /// Its value is missing if nothing can be tested against it.
    [[nodiscard]] Variance posterior(int fit) const;
  };

  /// The proteins that were fitted. A "fit" is a place in this list.
  class FittedProteins
  {
  public:
    FittedProteins(std::vector<int> fitted, int proteins);

    [[nodiscard]] int count() const { return length(fitted_); }
    [[nodiscard]] const std::vector<int>& list() const { return fitted_; }
    [[nodiscard]] int fitOf(int protein) const { return fit_of_[protein]; }
    /// From one value per fit to one per protein.
    [[nodiscard]] std::vector<double> perProtein(const std::function<double(int fit)>& value) const;

  private:
    std::vector<int> fitted_;
    std::vector<int> fit_of_;
  };

  struct TestInput
  {
    const Design& model;                 ///< Of the tested samples.
    Contrasts contrasts;                 ///< Without the joint tests,
    Contrasts joint;                     ///< which follow them wherever contrasts are numbered.
    Matrix abundances;                   ///< Fits by the model's samples: normalised log2.
    Matrix weights;                      ///< Likewise, with mean 1 over a row's values. Empty if they are all alike.
    std::vector<int> across_plexes;      ///< The contrasts that need estimateAcrossPlexes,
    std::vector<double> reference_noise; ///< and its argument.
    Variances variances = Variances::Equal;
    bool moderated = true; ///< If not, random subjects get the variances of lmerTest.
  };

  /// The method's priors for these variances.
  using Moderator = std::function<Stratum(std::vector<Variance> residuals)>;

  /// The F test, whose variance is `inflation` times what the stratum says.
  [[nodiscard]] TestResult testJointly(const JointFit& joint, const Stratum& stratum, int fit, double inflation = 1);

  /// One joint test with random subjects, as lmerTest makes it.
  struct MixedJointTests
  {
    int rank = 0;
    std::vector<TestResult> tests; ///< By fit.
  };

  class Tester
  {
  public:
    /// `fits` and `stratum` are the method's own, of the model with fixed effects. With random subjects they need only have their size.
    /// @throws Error if the plexes cannot show how much they vary.
    Tester(TestInput input, LinearFits fits, Stratum stratum, const Moderator& moderate, RunLog& log);

    [[nodiscard]] const TestInput& input() const { return input_; }
    [[nodiscard]] const LinearFits& fits() const { return fits_; }
    /// A joint test has that of the fixed effects.
    [[nodiscard]] const Stratum& stratumOf(int contrast) const;

    /// Student's t. `added` is a variance of the estimate that replicates cannot show.
    [[nodiscard]] TestResult test(int fit, int contrast, double added = 0) const;
    /// The F test of a joint contrast. With random subjects it spans strata, and so is not moderated.
    [[nodiscard]] TestResult testJoint(int fit, int contrast, double inflation = 1) const;

    /// Each protein's count, mean abundance, and variance before and after moderation. `counts` are by protein.
    [[nodiscard]] Table variances(const Stratum& stratum, const FittedProteins& proteins, std::span<const double> counts) const;

    /// Adds a sentence for each joint test, and one if some contrasts have a variance of their own.
    void describe(Paragraph& paragraph) const;

  private:
    void fitRandomSubjects_(const Moderator& moderate, RunLog& log);
    void allowForUnequalVariances_(RunLog& log);

    TestInput input_;
    LinearFits fits_;
    Stratum fixed_;
    std::map<int, Stratum> own_strata_; ///< By contrast.
    std::vector<MixedJointTests> mixed_joint_;
    std::vector<int> unpooled_; ///< The contrasts that Variances::Auto gave their own.
  };
}
