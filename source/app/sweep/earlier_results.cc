#include "app/sweep/earlier_results.h"

#include "app/sweep/sweep_folder.h"

#include <algorithm>
#include <map>
#include <set>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// What the cases of one name share, before they are numbered.
std::string stem_of(const Case &one)
{
  return one.name.substr(0, one.name.find('+'));
}

/// A row that is put before others of its name gets the folder of one of them. Its job may run
/// long before theirs, so this keeps what they will want from there.
void keep_results_of_namesakes(const Request &request, const Cases &unfinished)
{
  std::map<std::string, std::string> folder_of_fingerprint;
  std::set<std::string> stems;
  for (const std::size_t k : unfinished)
  {
    const Case &one = request.cases[k];
    const CaseRecord held = parse_record(content_of(request.folder_of(one) / "summary.json"));
    if (held.status != Status::ok)
      continue;
    folder_of_fingerprint[held.fingerprint] = request.folder_of(one).string();
    stems.insert(stem_of(one));
  }
  for (const Case &other : request.cases)
    if (stems.count(stem_of(other)) > 0)
    {
      const std::string wanted = noted_fingerprints(request, other).of(request);
      if (const auto found = folder_of_fingerprint.find(wanted);
          found != folder_of_fingerprint.end() && found->second != request.folder_of(other))
        copy_results(found->second, kept_folder(request, wanted));
    }
}

/// The copies are hard links, so they are replaced and not changed.
void make_own(const fs::path &draft, const Request &request, const Case &one,
              const fs::path &source)
{
  write_file(draft / "parameters-used.prm", request.settings_of(one).as_used);
  write_file(draft / "log.txt", content_of(draft / "log.txt") + "These results were copied from " +
                                    source.string() + '\n');
}

bool take_results(const Request &request, const Case &one, const std::string &fingerprint,
                  const fs::path &source)
{
  if (read_record(source, fingerprint).status != Status::ok)
    return false;
  try
  {
    ResultFolder folder(request.folder_of(one));
    const fs::path draft = draft_folder(request.folder_of(one));
    copy_results(source, draft);
    // Another job may have replaced them in the meantime.
    if (read_record(draft, fingerprint).status != Status::ok ||
        read_record(source, fingerprint).status != Status::ok)
      return false;
    make_own(draft, request, one, source);
    folder.publish(request.input_files(one));
    return true;
  }
  catch (const BusyFolder &)
  {
    // The case's own run reports that.
    return false;
  }
}
} // namespace

void refuse_to_remove_solutions(const Request &request, const Cases &cases,
                                const CaseRecords &records)
{
  if (!request.mesh_only)
    return;
  for (const std::size_t k : cases)
    if (const fs::path folder = request.folder_of(request.cases[k]);
        records[k].status != Status::ok && holds_solution(folder))
      throw request.shared.places.error(
          {"Output/Directory",
           folder.string() + " holds a solution for other settings or input, which --mesh-only "
                             "would remove",
           "Choose another Output/Directory for the meshes."});
}

void reuse_renamed_results(const Request &request, const Cases &cases, CaseRecords &records,
                           Log &log)
{
  Cases unfinished;
  std::copy_if(cases.begin(), cases.end(), std::back_inserter(unfinished),
               [&](std::size_t k) { return records[k].status != Status::ok; });
  keep_results_of_namesakes(request, unfinished);
  for (const std::size_t k : unfinished)
  {
    const Case &one = request.cases[k];
    const std::string fingerprint = records.fingerprints(k).of(request);
    std::vector<fs::path> sources = noted_folders(request, one, fingerprint);
    sources.push_back(kept_folder(request, fingerprint));
    for (const fs::path &source : sources)
      if (take_results(request, one, fingerprint, source))
      {
        log.line(one.name + " has the results that it finished under another name");
        records.read(k);
        break;
      }
    std::error_code ignored;
    fs::remove_all(kept_folder(request, fingerprint), ignored);
  }
}
} // namespace plant_diffusion::app
