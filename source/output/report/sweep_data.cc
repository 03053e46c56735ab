#include "output/report/sweep_data.h"

#include "base/escape.h"
#include "output/report/html.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

namespace plant_diffusion::html
{
namespace
{
/// In the order of `Topic`.
constexpr std::array topic_names{"label", "setting", "result", "plant", "mesh", "run", "path"};

/// Enough to sort and to plot by. sweep.csv has more.
constexpr int n_digits = 10;

template <typename T, typename ToScript>
std::string list(const std::vector<T> &items, const ToScript &to_script)
{
  std::string script = "[";
  for (const T &item : items)
    (script += to_script(item)) += ',';
  return script + ']';
}

std::string column_script(const SweepReportColumn &column)
{
  std::string heading = column.heading, values;
  if (column.numbers.empty())
    values = list(column.texts, [&](const std::string &text)
                  { return json_string(text.empty() ? column.when_empty : text); });
  else
  {
    values = list(column.numbers, [](double value)
                  { return std::isfinite(value) ? rounded_number(value, n_digits) : "null"; });
    // Headings that can wrap keep the columns narrow.
    std::replace(heading.begin(), heading.end(), '_', ' ');
    std::replace(heading.begin(), heading.end(), '.', ' ');
  }
  return "\n{heading: " + json_string(heading) + ", topic: \"" +
         topic_names[static_cast<int>(column.topic)] + "\", values: " + values + '}';
}

std::string note_script(const SweepNote &note)
{
  return '\n' + list(note.cases, [](std::size_t k) { return std::to_string(k); });
}

/// The addresses of the pictures. Cases of the same plant share one.
class Pictures
{
public:
  /// A position in `urls`, or null.
  std::string add(const SweepReportCase &one)
  {
    const bool is_embedded = !one.picture.empty();
    const std::string &key = is_embedded ? one.picture : one.picture_path;
    if (key.empty())
      return "null";
    const auto [entry, is_new] = position_of.emplace(key, urls.size());
    if (is_new)
      urls.push_back(is_embedded ? png_url(key) : url_path(key));
    return std::to_string(entry->second);
  }

  std::vector<std::string> urls;

private:
  std::unordered_map<std::string_view, std::size_t> position_of;
};
} // namespace

std::string sweep_data(const SweepReport &report, const std::vector<SweepNote> &notes)
{
  Pictures pictures;
  const auto case_script = [&](const SweepReportCase &one)
  {
    const char *kind = one.error.empty() ? "ok" : "failed";
    return "\n{name: " + json_string(one.name) +
           ", status: " + json_string(status_words(one.status)) + ", kind: \"" +
           (one.is_pending() ? "pending" : kind) +
           "\", nWarnings: " + std::to_string(one.warnings.size()) + ", link: \"" +
           url_path(one.link) + "\", picture: " + pictures.add(one) + '}';
  };
  std::string script = "const sweep = {cases: " + list(report.cases, case_script);
  script += ",\ncolumns: " + list(report.columns, column_script);
  script += ",\ncasesOfNotes: " + list(notes, note_script);
  script += ",\npictures: " +
            list(pictures.urls, [](const std::string &url) { return "\n\"" + url + '"'; });
  return script + "};";
}
} // namespace plant_diffusion::html
