#include "base/spelling.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace plant_diffusion
{
std::size_t n_slips_between(std::string_view a, std::string_view b)
{
  // Three rows of the table of distances between the starts of the words.
  std::vector<std::size_t> row(b.size() + 1), last = row, before_last = row;
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i)
  {
    before_last.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j)
    {
      row[j] =
          std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], before_last[j - 2] + 1);
    }
  }
  return row.back();
}

bool is_nearly(std::string_view typed, std::string_view word)
{
  // Short words lie close together: "site" is two slips from "file", and "plot" from "plant".
  constexpr std::size_t n_letters_per_slip = 5;
  return n_slips_between(typed, word) <= std::max<std::size_t>(word.size() / n_letters_per_slip, 1);
}
} // namespace plant_diffusion
