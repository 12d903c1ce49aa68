#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/EigenView.h>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/SVD>

namespace DiffQuant
{
  SingularValues decomposeSingular(const Matrix& a, double tolerance)
  {
    if (a.values().empty()) return {Matrix(a.rows(), 0), {}, Matrix(a.columns(), 0)};
    const Eigen::JacobiSVD<Eigen::MatrixXd> svd(view(a), Eigen::ComputeThinU | Eigen::ComputeThinV);
    const Eigen::VectorXd& values = svd.singularValues();
    const Eigen::Index rank = (values.array() > tolerance * values[0]).count();
    return {toMatrix(svd.matrixU().leftCols(rank)), {values.data(), values.data() + rank}, toMatrix(svd.matrixV().leftCols(rank))};
  }

  SymmetricEigen decomposeSymmetric(const Matrix& a)
  {
    if (a.values().empty()) return {};
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver{Eigen::MatrixXd(view(a))};
    const Eigen::VectorXd& values = solver.eigenvalues();
    return {{values.data(), values.data() + values.size()}, toMatrix(solver.eigenvectors())};
  }

  Matrix solvePositiveDefinite(const Matrix& a, const Matrix& b)
  {
    const Eigen::LLT<Eigen::MatrixXd> cholesky{Eigen::MatrixXd(view(a))};
    if (cholesky.info() != Eigen::Success) return {b.rows(), b.columns()};
    Eigen::MatrixXd x = view(b);
    cholesky.solveInPlace(x);
    return toMatrix(x);
  }

  std::vector<double> solveLeastSquares(const SingularValues& a, std::span<const double> y)
  {
    const Eigen::VectorXd rotated = view(a.u).transpose().lazyProduct(view(y)).cwiseQuotient(view(a.values));
    const Eigen::VectorXd x = view(a.v).lazyProduct(rotated);
    return {x.data(), x.data() + x.size()};
  }
}
