#include "output/report/sweep_notes.h"

#include "base/counted.h"
#include "base/escape.h"
#include "output/report/html.h"

#include <set>
#include <unordered_map>

namespace plant_diffusion::html
{
namespace
{
/// A button in the note lists the others.
constexpr std::size_t n_named_cases = 2;

std::string subject_of(const SweepNote &note, const std::vector<SweepReportCase> &cases)
{
  if (note.cases.empty())
    return "the sweep";
  if (note.cases.size() > n_named_cases)
    return counted(note.cases.size(), "case");
  std::string names;
  for (const std::size_t k : note.cases)
    names += (names.empty() ? "" : " and ") + link(cases[k].link, cases[k].name);
  return names;
}
} // namespace

std::vector<SweepNote> collect_notes(const SweepReport &report)
{
  std::vector<SweepNote> notes;
  std::unordered_map<std::string_view, std::size_t> position_of;
  const auto note_with = [&](std::string_view text) -> SweepNote &
  {
    const auto [entry, is_new] = position_of.emplace(text, notes.size());
    if (is_new)
      notes.push_back({text, false, {}});
    return notes[entry->second];
  };

  for (std::size_t k = 0; k < report.cases.size(); ++k)
    if (const std::string &error = report.cases[k].error; !error.empty())
    {
      SweepNote &note = note_with(error);
      note.is_error = true;
      note.cases.push_back(k);
    }
  const std::set<std::string_view> of_sweep(report.warnings.begin(), report.warnings.end());
  for (const std::string &warning : report.warnings)
    note_with(warning);
  for (std::size_t k = 0; k < report.cases.size(); ++k)
    for (const std::string &warning : report.cases[k].warnings)
      if (of_sweep.count(warning) == 0)
        note_with(warning).cases.push_back(k);
  return notes;
}

std::string list_of_notes(const std::vector<SweepNote> &notes,
                          const std::vector<SweepReportCase> &cases)
{
  if (notes.empty())
    return "";
  std::string list;
  for (std::size_t n = 0; n < notes.size(); ++n)
  {
    const SweepNote &one = notes[n];
    std::string content = std::string("<strong>") +
                          (one.is_error ? "Failure of " : "Warning for ") + subject_of(one, cases) +
                          ":</strong> " + xml_text(one.text);
    if (one.cases.size() > n_named_cases)
      content += " <button data-note=\"" + std::to_string(n) + "\">Show these</button>";
    list += note(one.is_error ? "failed" : "warning", content);
  }
  return "<div id=\"notes\">\n" + list + "</div>\n";
}
} // namespace plant_diffusion::html
