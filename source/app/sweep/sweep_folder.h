#pragma once

#include "app/results/result_folder.h"
#include "app/sweep/fingerprint.h"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// Throws `InputError` if the request's output folder holds a sweep, and it is a single run.
void refuse_folder_of_sweep(const Request &request);

/// Throws `InputError` if a file of the sweep would replace an input.
void refuse_to_replace_inputs(const Request &request);

/// Makes the output folder a sweep's. The results of a single run there move into a folder of their
/// own, which is returned. `locked` is the output folder if this run holds it, or else null.
std::optional<std::filesystem::path> prepare_sweep_folder(const Request &request,
                                                          ResultFolder *locked);

// A sweep keeps notes in a hidden folder. They only save time, so they are checked when they are
// read, and a disk that takes none is no error.

/// The fingerprints that a case had when it last had its present stamp, or else new ones.
Fingerprints noted_fingerprints(const Request &request, const Case &one);
/// New ones, which are noted too.
Fingerprints note_fingerprints(const Request &request, const Case &one);

/// The folders that have held finished results with this fingerprint, and with the case's title,
/// which its report shows.
std::vector<std::filesystem::path> noted_folders(const Request &request, const Case &one,
                                                 const std::string &fingerprint);
void note_folder(const Request &request, const Case &one, const std::string &fingerprint);

/// Where results wait whose folder goes to another case.
std::filesystem::path kept_folder(const Request &request, const std::string &fingerprint);
} // namespace plant_diffusion::app
