#include "app/sweep/earlier_results.h"

#include "app/sweep/sweep_folder.h"

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// Where a case's results wait until it takes them.
fs::path waiting_room(const Request &request, const Case &one)
{
  return request.folder_of(one) / ".reused";
}

/// Copies finished results with this fingerprint from any folder that has them.
bool fetch(const Request &request, const Case &one, const std::string &fingerprint)
{
  for (const fs::path &folder : noted_folders(request, fingerprint))
    if (read_record(folder, fingerprint).status == Status::ok)
    {
      fs::remove_all(waiting_room(request, one));
      copy_results(folder, waiting_room(request, one));
      // Another job may have replaced them in the meantime.
      return read_record(folder, fingerprint).status == Status::ok;
    }
  return false;
}

void take(const Request &request, const Case &one)
{
  try
  {
    ResultFolder folder(request.folder_of(one));
    copy_results(waiting_room(request, one), draft_folder(request.folder_of(one)));
    folder.publish(request.input_files(one));
  }
  catch (const BusyFolder &)
  {
    // The case's own run reports that.
  }
}
} // namespace

void refuse_to_remove_solutions(const Request &request, const Cases &cases, CaseRecords &records)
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

void reuse_renamed_results(const Request &request, const Cases &cases, CaseRecords &records)
{
  // All are fetched first, since one case's folder may hold the results of another.
  Cases fetched;
  for (const std::size_t k : cases)
    if (records[k].status != Status::ok &&
        fetch(request, request.cases[k], records.fingerprints(k).of(request)))
      fetched.push_back(k);
  for (const std::size_t k : fetched)
  {
    take(request, request.cases[k]);
    fs::remove_all(waiting_room(request, request.cases[k]));
    records.read(k);
  }
}
} // namespace plant_diffusion::app
