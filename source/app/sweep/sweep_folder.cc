#include "app/sweep/sweep_folder.h"

#include "base/escape.h"

#include <algorithm>
#include <array>
#include <sstream>
#include <thread>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

constexpr std::array own_files{"sweep.csv", "report.html", "log.txt", "parameters-given.prm"};

fs::path notes_of(const Request &request)
{
  return fs::path(request.shared.output.directory) / ".sweep";
}

void write_note(const fs::path &path, const std::string &text)
{
  try
  {
    if (content_of(path) != text)
      write_file(path, text);
  }
  catch (const InputError &)
  {
    // The next run finds out again what the note would have told it.
  }
}

fs::path move_results_aside(ResultFolder &folder, const Request &request)
{
  fs::path earlier = folder.keep_earlier_results();
  folder.publish(request.input_files());
  return earlier;
}

/// The jobs of an array start together, so all but one wait until the results have moved.
std::optional<fs::path> move_results_aside_in_turn(const Request &request)
{
  constexpr int max_tries = 100;
  constexpr std::chrono::milliseconds pause(200);
  const fs::path folder = request.shared.output.directory;
  for (int n_tries = 1;; ++n_tries, std::this_thread::sleep_for(pause))
    try
    {
      ResultFolder locked(folder);
      if (!holds_result(folder, "summary.json"))
        return std::nullopt;
      return move_results_aside(locked, request);
    }
    catch (const BusyFolder &)
    {
      if (n_tries == max_tries)
        throw;
    }
}
} // namespace

void refuse_folder_of_sweep(const Request &request)
{
  const fs::path folder = request.shared.output.directory;
  // Release 0.1 kept no notes, and published the table as a run does its results.
  std::error_code ignored;
  if (holds_result(folder, "sweep.csv") ||
      (fs::exists(folder / "sweep.csv", ignored) && fs::exists(notes_of(request), ignored)))
    throw request.shared.places.error(
        {"Output/Directory",
         folder.string() + " holds a sweep, whose report and log this run would replace",
         "Choose another Output/Directory for a single run."});
}

void refuse_to_replace_inputs(const Request &request)
{
  // A sweep may have very many inputs, so only those with such a name are looked at.
  for (const std::string &input : request.input_files())
    if (const fs::path name = fs::path(input).filename();
        std::count(own_files.begin(), own_files.end(), name.string()) > 0)
      refuse_to_replace(request.shared.output.directory / name, {input});
}

std::optional<fs::path> prepare_sweep_folder(const Request &request, ResultFolder *locked)
{
  const fs::path folder = request.shared.output.directory;
  std::optional<fs::path> earlier;
  if (holds_result(folder, "summary.json"))
    earlier = locked ? move_results_aside(*locked, request) : move_results_aside_in_turn(request);
  if (std::error_code ignored;
      !request.shared.output.report && fs::exists(folder / "sweep.csv", ignored))
    fs::remove(folder / "report.html", ignored);
  create_output_folder(notes_of(request));
  return earlier;
}

Fingerprints noted_fingerprints(const Request &request, const Case &one)
{
  std::istringstream note(content_of(notes_of(request) / one.name));
  std::string stamp;
  Fingerprints noted;
  if (note >> stamp >> noted.solved >> noted.meshed && stamp == stamp_of(request, one))
    return noted;
  return note_fingerprints(request, one);
}

Fingerprints note_fingerprints(const Request &request, const Case &one)
{
  // In this order, a file that changes in between leaves a stamp that is out of date.
  const std::string stamp = stamp_of(request, one);
  Fingerprints found = fingerprints_of(request, one);
  write_note(notes_of(request) / one.name, stamp + ' ' + found.solved + ' ' + found.meshed + '\n');
  return found;
}

std::vector<fs::path> noted_folders(const Request &request, const Case &one,
                                    const std::string &fingerprint)
{
  std::vector<fs::path> folders;
  std::istringstream note(content_of(notes_of(request) / fingerprint));
  for (std::string name, title; std::getline(note, name, ' ') && std::getline(note, title);)
    if (title == single_line(one.title))
      folders.push_back(request.shared.output.directory / fs::path(name).filename());
  return folders;
}

fs::path kept_folder(const Request &request, const std::string &fingerprint)
{
  return notes_of(request) / (fingerprint + ".kept");
}

void note_folder(const Request &request, const Case &one, const std::string &fingerprint)
{
  const fs::path path = notes_of(request) / fingerprint;
  const std::string names = content_of(path), line = one.name + ' ' + single_line(one.title) + '\n';
  if (('\n' + names).find('\n' + line) == std::string::npos)
    write_note(path, line + names);
}
} // namespace plant_diffusion::app
