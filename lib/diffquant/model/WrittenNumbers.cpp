#include <diffquant/model/WrittenNumbers.h>

#include <algorithm>
#include <cmath>

namespace DiffQuant
{
  void WrittenNumbers::add(double number)
  {
    zeros += number == 0 ? 1 : 0;
    if (number == 0 || !std::isfinite(number)) return;
    ++count;
    negative += number < 0 ? 1 : 0;
    below_one += number < 1 ? 1 : 0;
    above_three += number > 3 ? 1 : 0;
    smallest = std::min(smallest, number);
    largest = std::max(largest, number);
  }

  void WrittenNumbers::add(const WrittenNumbers& other)
  {
    zeros += other.zeros;
    count += other.count;
    negative += other.negative;
    below_one += other.below_one;
    above_three += other.above_three;
    smallest = std::min(smallest, other.smallest);
    largest = std::max(largest, other.largest);
    notation.add(other.notation);
  }
}
