#include "app/results/result_folder.h"

#include "base/atomic_file.h"
#include <plant_diffusion/base/error.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <sstream>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

const char *const lock_name = ".lock";
/// Has a line with the size and the path of each published file.
const char *const list_name = ".results";

struct Listed
{
  std::uintmax_t n_bytes = 0;
  std::string name;
};

std::vector<Listed> read_list(const fs::path &folder)
{
  std::vector<Listed> list;
  std::ifstream in(folder / list_name);
  for (Listed file; in >> file.n_bytes >> file.name;)
    if (file.name.front() != '/' && file.name.find("..") == std::string::npos)
      list.push_back(file);
  return list;
}

void write_list(const fs::path &folder, const std::vector<Listed> &list)
{
  std::string text;
  for (const Listed &file : list)
    text += std::to_string(file.n_bytes) + ' ' + file.name + '\n';
  write_file(folder / list_name, text);
}

/// A file comes after those that it refers to, so that it never stands without them.
enum class Turn
{
  data,
  index,
  series_or_report,
  summary_of_stage,
  summary
};

Turn turn_of(const fs::path &name)
{
  const fs::path extension = name.extension();
  if (name == "summary.json")
    return Turn::summary;
  if (name.filename() == "summary.json")
    return Turn::summary_of_stage;
  if (extension == ".pvd" || extension == ".html")
    return Turn::series_or_report;
  return extension == ".pvtu" || extension == ".xdmf" ? Turn::index : Turn::data;
}

bool is_among(const fs::path &path, const std::vector<std::string> &files)
{
  std::error_code ignored;
  return std::any_of(files.begin(), files.end(),
                     [&](const std::string &file) { return fs::equivalent(path, file, ignored); });
}
} // namespace

ResultFolder::ResultFolder(fs::path path, IfBusy if_busy) : folder(std::move(path))
{
  std::error_code ignored;
  is_new = !fs::exists(folder, ignored);
  create_output_folder(folder);
  // Where the file system has no locks, the run goes on without.
  lock = open((folder / lock_name).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (flock(lock, LOCK_EX | (if_busy == IfBusy::refuse ? LOCK_NB : 0)) != 0 && errno == EWOULDBLOCK)
  {
    close(lock);
    throw InputError({folder.string()}, "another run is writing to this output folder",
                     "Wait until it ends, or choose another Output/Directory.");
  }
  try
  {
    fs::remove_all(draft_folder(folder));
    create_output_folder(draft_folder(folder));
  }
  catch (...)
  {
    close(lock);
    throw;
  }
}

ResultFolder::~ResultFolder()
{
  std::error_code ignored;
  fs::remove_all(draft_folder(folder), ignored);
  if (is_new)
  {
    fs::remove(folder / lock_name, ignored);
    fs::remove(folder, ignored);
  }
  close(lock);
}

void ResultFolder::publish(const std::vector<std::string> &inputs)
{
  const fs::path draft = draft_folder(folder);
  std::vector<Listed> fresh;
  for (const std::string &name : files_below(draft))
  {
    if (is_among(folder / name, inputs) || fs::is_directory(folder / name))
      throw InputError({(folder / name).string()}, "a result of this run would replace this input",
                       "Rename it, or choose another Output/Directory.");
    fresh.push_back({fs::file_size(draft / name), name});
  }
  std::stable_sort(fresh.begin(), fresh.end(),
                   [](const Listed &a, const Listed &b)
                   { return turn_of(a.name) < turn_of(b.name); });

  // With both sets listed, the next run clears up if this one is killed from here on.
  std::vector<Listed> both = read_list(folder);
  both.insert(both.end(), fresh.begin(), fresh.end());
  write_list(folder, both);
  write_list(draft, fresh);
  is_new = false;

  for (auto file = both.rbegin(); file != both.rend(); ++file)
  {
    if (!is_among(folder / file->name, inputs))
      fs::remove(folder / file->name);
    if (std::error_code not_empty; fs::path(file->name).has_parent_path())
      fs::remove((folder / file->name).parent_path(), not_empty);
  }
  for (const Listed &file : fresh)
  {
    fs::create_directories((folder / file.name).parent_path());
    fs::rename(draft / file.name, folder / file.name);
  }
  fs::rename(draft / list_name, folder / list_name);
}

fs::path draft_folder(const fs::path &folder)
{
  return folder / ".partial";
}

bool holds_whole_results(const fs::path &folder)
{
  const std::vector<Listed> list = read_list(folder);
  std::error_code ignored;
  return !list.empty() &&
         std::all_of(list.begin(), list.end(),
                     [&](const Listed &file)
                     { return fs::file_size(folder / file.name, ignored) == file.n_bytes; });
}

std::string content_of(const fs::path &path)
{
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

std::vector<std::string> files_below(const fs::path &folder)
{
  std::vector<std::string> names;
  for (const fs::directory_entry &entry : fs::recursive_directory_iterator(folder))
    if (entry.is_regular_file())
      names.push_back(entry.path().lexically_relative(folder).string());
  std::sort(names.begin(), names.end());
  return names;
}
} // namespace plant_diffusion::app
