#include "app/settings/shared_request.h"

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include <sstream>

// Each of these both writes and reads.
namespace plant_diffusion
{
template <typename Archive>
void serialize(Archive &archive, Place &place, unsigned int)
{
  archive &place.file &place.line;
}

template <typename Archive>
void serialize(Archive &archive, Assignment &assignment, unsigned int)
{
  std::string base = assignment.base.string();
  archive &assignment.key &assignment.value &assignment.place &base;
  assignment.base = base;
}
} // namespace plant_diffusion

namespace plant_diffusion::app
{
template <typename Archive>
void serialize(Archive &archive, Case &one, unsigned int)
{
  bool has_row = one.row.has_value();
  archive &one.name &one.assignments &one.labels &one.title &has_row;
  if (has_row)
    archive &(one.row ? *one.row : one.row.emplace());
}

template <typename Archive>
void serialize(Archive &archive, Request &request, unsigned int)
{
  archive &request.source &request.as_given &request.warnings &request.mesh_only;
  archive &request.shared_assignments &request.varied_keys &request.cases &request.label_headings;
}

Request read_shared_request(const CommandLine &command, const Team &world)
{
  Request request;
  std::string bytes;
  world.on_leader(
      [&]
      {
        request = read_request(command);
        if (world.size() == 1)
          return;
        std::ostringstream out;
        boost::archive::binary_oarchive(out) << request;
        bytes = out.str();
      });
  world.broadcast(bytes);
  world.on_all(
      [&]
      {
        if (world.leads())
          return;
        std::istringstream in(bytes);
        boost::archive::binary_iarchive(in) >> request;
        request.shared = make_settings(request.shared_assignments, {request.source});
      });
  return request;
}
} // namespace plant_diffusion::app
