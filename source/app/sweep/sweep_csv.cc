#include "app/sweep/sweep_csv.h"

#include "base/escape.h"

#include <cmath>
#include <functional>
#include <set>

namespace plant_diffusion::app
{
namespace
{
/// More than any figure is accurate to, and few enough to hide the rounding of sums.
constexpr int n_digits = 12;

struct CsvColumn
{
  std::string heading;
  /// Takes the position of a case.
  std::function<std::string(std::size_t)> field;
};

std::string text_field(std::string_view text)
{
  return csv_field(single_line(text));
}

std::string field_of(const SweepReportColumn &column, std::size_t k)
{
  if (column.numbers.empty())
    return text_field(column.texts[k]);
  return std::isnan(column.numbers[k]) ? "" : rounded_number(column.numbers[k], n_digits);
}

std::string warning_texts(const SweepReportCase &one)
{
  std::string texts;
  for (const std::string &warning : one.warnings)
    texts += (texts.empty() ? "" : " | ") + warning;
  return text_field(texts);
}

/// Users' scripts count on the places of the columns up to the labels. The result refers to both
/// arguments.
std::vector<CsvColumn> layout(const std::vector<SweepReportColumn> &columns,
                              const std::vector<SweepReportCase> &cases)
{
  std::vector<CsvColumn> all;
  const auto add_topics = [&](const std::set<Topic> &topics)
  {
    for (const SweepReportColumn &column : columns)
      if (topics.count(column.topic) > 0)
        all.push_back({column.heading, [&column](std::size_t k) { return field_of(column, k); }});
  };
  const auto add = [&](const char *heading, std::string (*field)(const SweepReportCase &)) {
    all.push_back({heading, [&cases, field](std::size_t k) { return field(cases[k]); }});
  };

  all.push_back({"case", [](std::size_t k) { return std::to_string(k + 1); }});
  add("folder", [](const SweepReportCase &one) { return text_field(one.name); });
  add_topics({Topic::setting, Topic::path});
  add("status", [](const SweepReportCase &one) { return one.status; });
  add("error", [](const SweepReportCase &one)
      { return text_field(one.error.substr(0, one.error.find('\n'))); });
  add_topics({Topic::mesh, Topic::result, Topic::run});
  add_topics({Topic::label});
  add("warnings", [](const SweepReportCase &one)
      { return one.is_pending() ? "" : std::to_string(one.warnings.size()); });
  add_topics({Topic::plant});
  add("warning_texts", warning_texts);
  return all;
}
} // namespace

void set_labels_apart(std::vector<SweepReportColumn> &columns)
{
  const std::vector<SweepReportCase> no_cases;
  std::multiset<std::string> taken;
  for (const CsvColumn &column : layout(columns, no_cases))
    taken.insert(text_field(column.heading));
  // Backwards, so that the first of two labels with one heading keeps it.
  for (auto column = columns.rbegin(); column != columns.rend(); ++column)
    if (column->topic == Topic::label && taken.count(text_field(column->heading)) > 1)
    {
      taken.erase(taken.find(text_field(column->heading)));
      do
        column->heading.insert(0, "label.");
      while (taken.count(text_field(column->heading)) > 0);
      taken.insert(text_field(column->heading));
    }
}

std::string to_csv(const SweepReport &report)
{
  const std::vector<CsvColumn> columns = layout(report.columns, report.cases);
  std::string table;
  for (const CsvColumn &column : columns)
    (table += text_field(column.heading)) += ',';
  table.back() = '\n';
  for (std::size_t k = 0; k < report.cases.size(); ++k)
  {
    for (const CsvColumn &column : columns)
      (table += column.field(k)) += ',';
    table.back() = '\n';
  }
  return table;
}
} // namespace plant_diffusion::app
