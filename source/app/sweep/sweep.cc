#include "app/sweep/sweep.h"

#include "app/pipeline.h"
#include "app/results/result_folder.h"
#include "app/sweep/case_records.h"
#include "app/sweep/fingerprint.h"
#include "app/sweep/sweep_tables.h"
#include "base/atomic_file.h"
#include "base/version.h"

#include <algorithm>
#include <iostream>
#include <sstream>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// Positions in `Request::cases`.
using Cases = std::vector<std::size_t>;

/// The world's leader keeps the records and the tables. A case's folder is the truth about it, so
/// that a sweep can be killed at any time, and the jobs of an array need not know each other.
class Sweep
{
public:
  Sweep(const Request &request, const Cases &chosen, const Team &world, Log &log)
      : request(request), chosen(chosen), world(world), log(log),
        folder(request.shared.output.directory), is_whole(chosen.size() == request.cases.size())
  {
  }

  Status run()
  {
    Cases unfinished;
    world.on_leader([&] { unfinished = start(); });
    world.broadcast(unfinished);
    const Cases large = run_in_teams(unfinished, n_teams_for(unfinished.size()));
    run_in_teams(large, 1);

    std::vector<Status> status{Status::ok};
    world.on_leader([&] { status[0] = finish(); });
    world.broadcast(status);
    return status[0];
  }

private:
  /// Returns the cases to run.
  Cases start()
  {
    if (is_whole)
      results.emplace(folder);
    for (const Case &one : request.cases)
      fingerprints.push_back(fingerprint_of(request, one));
    records.resize(request.cases.size());
    read_new_records();

    Cases unfinished;
    for (const std::size_t k : chosen)
      if (records[k].status == Status::ok)
        forget_failure(request.folder_of(request.cases[k]));
      else
        unfinished.push_back(k);
    for (const std::size_t k : unfinished)
    {
      forget_failure(request.folder_of(request.cases[k]));
      records[k] = {};
    }
    // A case that took the whole sweep down, say by using all memory, must not block the others.
    std::stable_partition(unfinished.begin(), unfinished.end(),
                          [&](std::size_t k)
                          {
                            std::error_code ignored;
                            return !fs::exists(draft_folder(request.folder_of(request.cases[k])),
                                               ignored);
                          });
    log.line(counted(chosen.size(), "case") + ": " +
             std::to_string(chosen.size() - unfinished.size()) + " finished earlier, " +
             std::to_string(unfinished.size()) + " to run");
    if (is_whole)
      publish();
    return unfinished;
  }

  void read_new_records()
  {
    for (std::size_t k = 0; k < records.size(); ++k)
      if (!records[k].status)
        records[k] = read_record(request.folder_of(request.cases[k]), fingerprints[k]);
  }

  void publish()
  {
    const fs::path draft = draft_folder(folder);
    write_sweep_tables(draft, request, records);
    write_file(draft / "parameters-given.prm", request.as_given);
    write_file(draft / "log.txt", log.text());
    std::vector<std::string> inputs{request.shared.sweep.table_file,
                                    request.shared.input.skeleton_file,
                                    request.shared.input.cloud_file};
    for (const Case &one : request.cases)
      for (const char *key : {"Skeleton/File", "Skeleton/Point cloud"})
        if (const Assignment *file = find_assignment(one.assignments, key))
          inputs.push_back(path_of(*file).string());
    results->publish(inputs);
  }

  int n_teams_for(std::size_t n_cases) const
  {
    const int n_ranks_per_case = request.shared.sweep.n_ranks_per_case;
    if (n_ranks_per_case > 0)
      return std::max(world.size() / n_ranks_per_case, 1);
    return std::clamp<std::size_t>(n_cases, 1, world.size());
  }

  /// A team takes the next free case by creating a folder, which only one can do. Unlike a counter
  /// on one rank, that needs no answer from a rank that is busy with its own case.
  bool claim(std::size_t k, bool by_turn) const
  {
    std::error_code error;
    const bool is_first = fs::create_directory(draft_folder(folder) / std::to_string(k), error);
    return error ? by_turn : is_first;
  }

  /// Returns the cases that proved too large for their team.
  Cases run_in_teams(const Cases &cases, int n_teams)
  {
    const int color = static_cast<std::int64_t>(world.rank()) * n_teams / world.size();
    const Team team(world.communicator(), color);
    CaseOptions options;
    if (n_teams > 1 && request.shared.sweep.n_ranks_per_case == 0)
      options.max_cells =
          static_cast<double>(request.shared.sweep.max_cells_per_rank) * team.size();

    // A line with the case's position, then its summary if it has one, then a zero.
    std::string news;
    for (std::size_t i = 0; i < cases.size(); ++i)
    {
      const bool by_turn = static_cast<int>(i % n_teams) == color;
      const bool must_claim = n_teams > 1 && is_whole;
      if (!team.leader_says(team.leads() && (must_claim ? claim(cases[i], by_turn) : by_turn)))
        continue;
      const std::optional<Summary> summary = run_case(cases[i], team, options);
      if (team.leads())
        news += std::to_string(cases[i]) + '\n' + (summary ? to_json(*summary) : "") + '\0';
      if (world.leads())
        refresh_tables();
    }
    // This waits for the other teams without taking their cores.
    world.on_all([] {});
    return take_in(world.gather(news));
  }

  Cases take_in(const std::vector<std::string> &all_news)
  {
    Cases large;
    std::istringstream in(joined(all_news, ""));
    for (std::string number, json; std::getline(in, number) && std::getline(in, json, '\0');)
      if (json.empty())
        large.push_back(std::stoull(number));
      else
        records[std::stoull(number)] = parse_record(json);
    world.broadcast(large);
    return large;
  }

  std::optional<Summary> run_case(std::size_t k, const Team &team, CaseOptions options) const
  {
    const Case &one = request.cases[k];
    Log case_log(false);
    case_log.line(version() + " on " + counted(team.size(), "rank") + ", " + one.name);
    std::optional<Summary> summary;
    const auto run = [&]
    {
      Settings settings;
      team.on_leader([&] { options.fingerprint = fingerprint_of(request, one); });
      team.on_all([&] { settings = request.settings_of(one); });
      summary = run_plant(request, settings, team, case_log, options);
    };
    if (const std::optional<Failure> failure = team.attempt(run))
    {
      summary.emplace();
      summary->status = failure->status;
      summary->error = failure->message;
      summary->fingerprint = options.fingerprint;
      summary->n_ranks = team.size();
      summary->seconds.total = case_log.seconds();
      if (team.leads())
        record_failure(request.folder_of(one), *summary);
    }
    Log(team.leads())
        .step("case " + std::to_string(k + 1), case_log.seconds(),
              one.name + ": " +
                  (summary ? name_of(summary->status) : "large, waits for all ranks"));
    if (summary && summary->status != Status::ok && team.leads())
      std::cerr << summary->error + '\n';
    return summary;
  }

  /// Lets users follow a long sweep in its table.
  void refresh_tables()
  {
    // Rewriting the table after each of many small cases would take longer than they do.
    constexpr double seconds_between_updates = 2;
    if (!is_whole || since_update.seconds() < seconds_between_updates)
      return;
    try
    {
      read_new_records();
      write_sweep_tables(folder, request, records);
    }
    catch (const InputError &)
    {
      // If the disk is still full at the end, that is reported then.
    }
    since_update = {};
  }

  /// The cases' own warnings are only in their logs.
  void warn_of_findings()
  {
    const auto n_cases =
        std::count_if(chosen.begin(), chosen.end(),
                      [&](std::size_t k) { return number_at(records[k], n_findings_path) > 0; });
    if (n_cases > 0)
      log.warning("the mesh is outside the limits of fidelity in " + counted(n_cases, "case") +
                  "; see the column " + n_findings_path + " of sweep.csv");
  }

  Status finish()
  {
    if (!results)
      results.emplace(folder, ResultFolder::IfBusy::wait);
    read_new_records();
    warn_of_findings();
    Status status = Status::ok;
    std::size_t n_failed = 0;
    for (const std::size_t k : chosen)
      if (records[k].status != Status::ok)
      {
        log.error(request.cases[k].name + ": " + records[k].error);
        if (n_failed++ == 0)
          status = records[k].status.value_or(Status::internal_error);
      }
    log.step("total", log.seconds(),
             std::to_string(chosen.size() - n_failed) + " ok, " + std::to_string(n_failed) +
                 " failed; see " + (folder / "sweep.csv").string());
    publish();
    return status;
  }

  const Request &request;
  const Cases &chosen;
  const Team &world;
  Log &log;
  const fs::path folder;
  const bool is_whole;

  std::optional<ResultFolder> results;
  std::vector<std::string> fingerprints;
  std::vector<CaseRecord> records;
  Stopwatch since_update;
};
} // namespace

Status run_sweep(const Request &request, const Cases &chosen, const Team &world, Log &log)
{
  return Sweep(request, chosen, world, log).run();
}
} // namespace plant_diffusion::app
