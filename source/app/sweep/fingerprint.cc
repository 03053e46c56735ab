#include "app/sweep/fingerprint.h"

#include "app/results/result_folder.h"
#include "base/text.h"

#include <algorithm>
#include <map>
#include <sstream>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// As `Physics::revision`: raise it in a release whose meshes are to replace the stored ones.
constexpr int mesher_revision = 1;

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

/// The others say where and how the cases run.
bool decides_results(const KeyValue &setting)
{
  return setting.key != "Output/Directory" && !starts_with(setting.key, "Sweep/") &&
         !starts_with(setting.key, "Limits/");
}

std::string mode_of(const Request &request)
{
  return request.mesh_only ? "mesh\n" : "solve\n";
}

std::string revisions_of(const Request &request, const Settings &settings)
{
  std::map<std::string, int> revisions{{"mesher", mesher_revision}};
  if (!request.mesh_only)
    for (const RegisteredPhysics &chosen : chosen_physics(settings))
      revisions[chosen.name] = chosen.physics->revision(settings.fem);
  std::string text;
  for (const auto &[name, revision] : revisions)
    if (revision != 0)
      text += name + " revision " + std::to_string(revision) + '\n';
  return text;
}
} // namespace

std::string fingerprint_of(const Request &request, const Case &one)
{
  try
  {
    const Settings settings = request.settings_of(one);
    // Sorted, so that the order of the keys may change.
    std::map<std::string, std::string> values;
    for (const KeyValue &setting : settings.values)
      if (decides_results(setting) && !setting.is_default)
        values[setting.key] = setting.is_path ? hash_of(identity_of(setting.value)) : setting.value;
    std::string text = mode_of(request) + revisions_of(request, settings);
    for (const auto &[key, value] : values)
      text.append(key).append("=").append(value).append("\n");
    return hash_of(text);
  }
  catch (const InputError &error)
  {
    return hash_of(mode_of(request) + error.cause);
  }
}
} // namespace plant_diffusion::app
