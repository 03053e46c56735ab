#pragma once

#include "model/part.h"

#include <vector>

namespace plant_diffusion::model
{
/// The sections that lead along a tube from a layout to a coarser one. Lengths are in its radii.
struct Transition
{
  struct Step
  {
    /// From the last section of the finer stretch.
    double distance;
    int grade;
  };

  /// The slice after the last of them has the coarser layout.
  std::vector<Step> steps;
  /// With the least room for that slice; 0 between equal grades.
  double length = 0;
};

Transition make_transition(const SectionLayout &layout, int fine_grade, int coarse_grade);

/// Wherever a split meets its coarser neighbour, moves the new lines back to make room for the
/// caps.
void cut_notches(const SectionLayout &layout, const Tube &tube, Part &part);
} // namespace plant_diffusion::model
