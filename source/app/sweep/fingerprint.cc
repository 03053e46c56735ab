#include "app/sweep/fingerprint.h"

#include "app/results/result_folder.h"
#include "app/results/summary.h"
#include "base/text.h"

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// As `Physics::revision`: raise it in a release whose meshes are to replace the stored ones.
constexpr int mesher_revision = 0;

const char *const release_0_1 = "plant_diffusion 0.1.0";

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

/// Empty where no release has corrected the results.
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

/// Release 0.1 hashed its version and all of its keys in their order, which the folder's
/// parameters-used.prm gives. Throws `InputError` if that cannot be read.
std::optional<std::string> fingerprint_in_0_1(const Request &request, const Case &one)
{
  const Settings settings = request.settings_of(one);
  if (!revisions_of(request, settings).empty())
    return std::nullopt;
  const std::vector<Assignment> keys_of_0_1 =
      read_parameter_file((request.folder_of(one) / "parameters-used.prm").string()).assignments;

  std::map<std::string, std::string> lines;
  for (const KeyValue &setting : settings.values)
  {
    if (!decides_results(setting))
      continue;
    if (!setting.is_default && !find_assignment(keys_of_0_1, setting.key))
      return std::nullopt;
    if (!setting.is_path)
      lines[setting.key] = setting.key + '=' + setting.value + '\n';
  }
  std::string text = release_0_1 + (' ' + mode_of(request));
  for (const Assignment &assignment : keys_of_0_1)
    text += lines[assignment.key];
  return hash_of(text + identity_of(settings.input.skeleton_file) + '\n' +
                 identity_of(settings.input.cloud_file));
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

std::vector<std::string> accepted_fingerprints(const Request &request, const Case &one)
{
  std::vector<std::string> accepted{fingerprint_of(request, one)};
  if (parse_record(content_of(request.folder_of(one) / "summary.json")).program != release_0_1)
    return accepted;
  try
  {
    if (const std::optional<std::string> earlier = fingerprint_in_0_1(request, one))
      accepted.push_back(*earlier);
  }
  catch (const InputError &)
  {
    // The case runs again, and reports a fault of its settings then.
  }
  return accepted;
}
} // namespace plant_diffusion::app
