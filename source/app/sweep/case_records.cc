#include "app/sweep/case_records.h"

#include "app/results/result_folder.h"
#include "base/atomic_file.h"
#include "base/version.h"

#include <fstream>
#include <sstream>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// Empty for a file that cannot be read.
std::string content_of(const fs::path &path)
{
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

/// Each job of an array looks at the input of all cases, so large files are not read for this.
std::string identity_of(const std::string &file)
{
  constexpr std::uintmax_t max_bytes_to_read = 16 << 20;
  std::error_code error;
  const std::uintmax_t n_bytes = fs::file_size(file, error);
  if (error)
    return file;
  // The extension tells some formats apart.
  const std::string start = fs::path(file).extension().string() + std::to_string(n_bytes) + ' ';
  if (n_bytes <= max_bytes_to_read)
    return start + content_of(file);
  return start + file + std::to_string(fs::last_write_time(file, error).time_since_epoch().count());
}

/// FNV-1a, which unlike `std::hash` is the same in every build.
std::string hash_of(const std::string &text)
{
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char c : text)
    hash = (hash ^ c) * 0x100000001b3;
  std::ostringstream out;
  out << std::hex << hash;
  return out.str();
}
} // namespace

std::string fingerprint_of(const Request &request, const Case &one)
{
  const std::string start = version() + (request.mesh_only ? " mesh\n" : " solve\n");
  try
  {
    const Settings settings = request.settings_of(one);
    return hash_of(start + settings.deciding_values + identity_of(settings.input.skeleton_file) +
                   '\n' + identity_of(settings.input.cloud_file));
  }
  catch (const InputError &error)
  {
    return hash_of(start + error.cause);
  }
}

CaseRecord read_record(const fs::path &folder, const std::string &fingerprint)
{
  CaseRecord record = parse_record(content_of(folder / "summary.json"));
  if (record.fingerprint == fingerprint && holds_whole_results(folder))
    return record;
  record = parse_record(content_of(folder / failure_name));
  return record.fingerprint == fingerprint ? record : CaseRecord();
}

void record_failure(const fs::path &folder, const Summary &summary)
{
  try
  {
    create_output_folder(folder);
    write_file(folder / failure_name, to_json(summary));
  }
  catch (const InputError &)
  {
    // The sweep's table and its messages still tell of the failure.
  }
}

void forget_failure(const fs::path &folder)
{
  std::error_code ignored;
  fs::remove(folder / failure_name, ignored);
}
} // namespace plant_diffusion::app
