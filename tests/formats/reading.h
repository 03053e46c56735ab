#pragma once

#include "base/escape.h"
#include "formats/skeletons/parse_skeleton.h"
#include <plant_diffusion/base/error.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <functional>
#include <set>
#include <unistd.h>

namespace plant_diffusion::reading
{
using namespace formats;

/// The files there hold one synthetic plant. Each name begins with its format.
inline std::string sample(const std::string &name)
{
  return std::string(SAMPLE_FOLDER) + '/' + name;
}

inline std::vector<std::string> samples(const std::string &folder)
{
  std::vector<std::string> paths;
  for (const auto &entry : std::filesystem::directory_iterator(sample(folder)))
    paths.push_back(entry.path());
  return paths;
}

/// A file with spaces and an accent in its name, which lasts as long as this object.
struct ScratchFile
{
  explicit ScratchFile(const std::string &content)
  {
    std::ofstream(path, std::ios::binary) << content;
  }
  ~ScratchFile() { std::remove(path.c_str()); }

  std::string path = testing::TempDir() + "ma\xC3\xAFs plant " + std::to_string(getpid());
};

inline SkeletonOptions without_radii()
{
  SkeletonOptions options;
  options.allow_missing_radii = true;
  return options;
}

inline SkeletonFile skeleton_from(const std::string &content, const SkeletonOptions &options = {},
                                  const std::string &name = "plant")
{
  return parse_skeleton({name, content, options.limits}, options);
}

inline std::string replaced(std::string text, const std::string &old, const std::string &with)
{
  EXPECT_NE(text.find(old), std::string::npos) << old;
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += with.size())
    text.replace(at, old.size(), with);
  return text;
}

/// Each node as "parent's position > position", and its radius if asked, in a fixed order.
inline std::multiset<std::string> shape(const SkeletonFile &file, bool with_radii = true)
{
  const auto text = [](const Vector3 &p)
  { return exact_number(p.x()) + ' ' + exact_number(p.y()) + ' ' + exact_number(p.z()); };
  std::multiset<std::string> edges;
  for (const SkeletonNode &node : file.skeleton.nodes)
    edges.insert((node.parent < 0 ? "root" : text(file.skeleton.nodes[node.parent].position)) +
                 " > " + text(node.position) +
                 (with_radii ? " r " + exact_number(node.radius) : ""));
  return edges;
}

inline std::multiset<std::string> sample_shape(bool with_radii = true)
{
  std::multiset<std::string> edges;
  for (const std::string edge :
       {"root > 0 0 0 r 0.25", "0 0 0 > 0 0 2 r 0.25", "0 0 2 > 0 0 4 r 0.25",
        "0 0 2 > 1.5 0 2 r 0.125", "1.5 0 2 > 1.5 1 2 r 0.125"})
    edges.insert(with_radii ? edge : edge.substr(0, edge.find(" r ")));
  return edges;
}

using Shape = std::multiset<std::string>;

/// Each repair as "kind size".
inline Shape repairs(const SkeletonFile &file)
{
  Shape texts;
  for (const Repair &repair : file.repairs)
    texts.insert(repair.kind + ' ' + rounded_number(repair.size, 6));
  return texts;
}

inline bool warns(const SkeletonFile &file, const std::string &part)
{
  return std::any_of(file.warnings.begin(), file.warnings.end(),
                     [&](const std::string &warning)
                     { return warning.find(part) != std::string::npos; });
}

/// Whether `read` throws an InputError whose message holds `part`.
inline testing::AssertionResult refuses(const std::function<void()> &read, const std::string &part)
{
  try
  {
    read();
  }
  catch (const InputError &error)
  {
    if (std::string(error.what()).find(part) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the message is: " << error.what();
  }
  return testing::AssertionFailure() << "it was accepted";
}
} // namespace plant_diffusion::reading
