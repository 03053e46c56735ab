#include "runtime/team.h"

#include "base/atomic_file.h"

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <iostream>
#include <thread>

namespace plant_diffusion
{
namespace
{
/// A failure that is not the input's. Only `Team::on_all` throws it, so all ranks have it.
class InternalError : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

std::string internal_message(const std::exception &error)
{
  if (dynamic_cast<const InternalError *>(&error))
    return error.what();
  if (dynamic_cast<const std::bad_alloc *>(&error))
    return "plant_diffusion: error: the memory ran out\n"
           "  Choose a coarser mesh, or use more machines.";
  return std::string("plant_diffusion: internal error: ") + error.what() +
         "\n  Please report this, with the input files.";
}

/// What the file system refuses is the user's to mend.
void with_input_errors(const std::function<void()> &work)
{
  try
  {
    work();
  }
  catch (const std::filesystem::filesystem_error &error)
  {
    if (means_full_disk(error.code().value()))
      refuse_writing(error.path2().empty() ? error.path1() : error.path2(), error.code().value());
    throw InputError({error.path1().string()}, error.code().message(),
                     "Check the path and its permissions.");
  }
}

[[noreturn]] void abort_all_ranks(const std::string &message)
{
  int world_rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &world_rank);
  std::cerr << message + "\n  This happened on rank " + std::to_string(world_rank) + ".\n";
  MPI_Abort(MPI_COMM_WORLD, static_cast<int>(Status::internal_error));
  std::abort();
}

/// MPI waits by spinning, which would take cores from the ranks that still work. Returns whether
/// all came in time.
bool sleep_until_all_arrive(MPI_Comm communicator,
                            std::optional<std::chrono::seconds> longest_wait = {})
{
  // The pauses lengthen, so that a short wait stays short and a long one costs no processor time.
  constexpr std::chrono::microseconds pause_step(10), longest_pause(2000);
  const auto start = std::chrono::steady_clock::now();
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(communicator, &request);
  for (std::chrono::microseconds pause(0);; pause = std::min(pause + pause_step, longest_pause))
  {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done)
      return true;
    if (longest_wait && std::chrono::steady_clock::now() - start > *longest_wait)
      return false;
    std::this_thread::sleep_for(pause);
  }
}
} // namespace

Team::Team(MPI_Comm parent, int color)
{
  MPI_Comm_split(parent, color, 0, &handle);
  MPI_Comm_dup(handle, &after_failure);
  MPI_Comm_rank(handle, &own_rank);
  MPI_Comm_size(handle, &n_ranks);
}

Team::~Team()
{
  MPI_Comm_free(&after_failure);
  MPI_Comm_free(&handle);
}

void Team::on_all(const std::function<void()> &work) const
{
  Status status = Status::ok;
  bool is_disk_full = false;
  Place place;
  std::string cause, remedy;
  try
  {
    with_input_errors(work);
  }
  catch (const InputError &error)
  {
    status = Status::bad_input;
    is_disk_full = dynamic_cast<const FullDisk *>(&error) != nullptr;
    place = error.place;
    cause = error.cause;
    remedy = error.remedy;
  }
  catch (const std::exception &error)
  {
    status = Status::internal_error;
    cause = internal_message(error);
  }

  sleep_until_all_arrive(handle);
  int first_to_fail = status == Status::ok ? n_ranks : own_rank;
  MPI_Allreduce(MPI_IN_PLACE, &first_to_fail, 1, MPI_INT, MPI_MIN, handle);
  if (first_to_fail == n_ranks)
    return;
  broadcast_bytes(&status, sizeof(status), first_to_fail);
  broadcast_bytes(&is_disk_full, sizeof(is_disk_full), first_to_fail);
  broadcast_bytes(&place.line, sizeof(place.line), first_to_fail);
  for (std::string *text : {&place.file, &cause, &remedy})
    broadcast(*text, first_to_fail);
  if (is_disk_full)
    throw FullDisk(place, cause, remedy);
  if (status == Status::bad_input)
    throw InputError(place, cause, remedy);
  throw InternalError(cause);
}

void Team::on_leader(const std::function<void()> &work) const
{
  on_all(
      [&]
      {
        if (leads())
          work();
      });
}

std::optional<Failure> Team::attempt(const std::function<void()> &work,
                                     const std::function<void(const Failure &)> &before_abort) const
{
  try
  {
    work();
    return std::nullopt;
  }
  catch (const InputError &error)
  {
    return Failure{Status::bad_input, error.what(),
                   dynamic_cast<const FullDisk *>(&error) != nullptr};
  }
  catch (const std::exception &error)
  {
    // Ranks that meet the same fault do so within moments, since they work in step.
    constexpr std::chrono::seconds longest_wait(5);
    if (!dynamic_cast<const InternalError *>(&error) &&
        !sleep_until_all_arrive(after_failure, longest_wait))
    {
      if (before_abort)
        before_abort({Status::internal_error, internal_message(error)});
      abort_all_ranks(internal_message(error));
    }
    return Failure{Status::internal_error, internal_message(error)};
  }
}

bool Team::leader_says(bool answer) const
{
  broadcast_bytes(&answer, sizeof(answer), 0);
  return answer;
}

std::vector<std::string> Team::gather(const std::string &bytes) const
{
  if (!leads())
  {
    MPI_Send(bytes.data(), bytes.size(), MPI_CHAR, 0, 0, handle);
    return {};
  }
  std::vector<std::string> all(n_ranks);
  all[0] = bytes;
  for (int sender = 1; sender < n_ranks; ++sender)
  {
    MPI_Status message;
    MPI_Probe(sender, 0, handle, &message);
    int n_bytes = 0;
    MPI_Get_count(&message, MPI_CHAR, &n_bytes);
    all[sender].resize(n_bytes);
    MPI_Recv(all[sender].data(), n_bytes, MPI_CHAR, sender, 0, handle, MPI_STATUS_IGNORE);
  }
  return all;
}

void Team::broadcast_bytes(void *bytes, std::size_t n_bytes, int root) const
{
  // MPI counts in int.
  constexpr std::size_t part = std::size_t(1) << 30;
  for (std::size_t sent = 0; sent < n_bytes; sent += part)
    MPI_Bcast(static_cast<char *>(bytes) + sent, std::min(part, n_bytes - sent), MPI_BYTE, root,
              handle);
}
} // namespace plant_diffusion
