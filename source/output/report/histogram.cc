#include "output/report/histogram.h"

#include "base/escape.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::html
{
namespace
{
/// From 0 to 1. One more before them holds all cells below 0.
constexpr int n_bars = 20;
constexpr int n_bars_per_label = 4;

// The drawing has its origin at the foot of the plot, and its text is 12 units high.
constexpr int bar_pitch = 20, bar_gap = 2, plot_height = 140;
constexpr int first_bar_start = bar_pitch / 2, plot_width = (n_bars + 2) * bar_pitch;
/// The plot, with room for counts of ten digits on the left and for two lines of text below.
const char *const view_box = "-78 -150 528 188";
constexpr int count_label_x = -5, count_label_drop = 4, bar_label_y = 15, caption_y = 33;

std::string label(double x, double y, const char *anchor, const std::string &text)
{
  return "<text x=\"" + rounded_number(x) + "\" y=\"" + rounded_number(y) + "\" text-anchor=\"" +
         anchor + "\">" + text + "</text>";
}
} // namespace

std::string histogram(const QualityReport &quality)
{
  constexpr int n_bins_per_bar = QualityReport::n_bins / 2 / n_bars;
  std::vector<std::uint64_t> counts(n_bars + 1, 0);
  for (int bin = 0; bin < QualityReport::n_bins; ++bin)
    counts[std::max(0, bin / n_bins_per_bar - n_bars + 1)] += quality.histogram[bin];
  // The scale starts at half a cell, so that a single cell shows.
  const double top = std::log(2.0 * double(*std::max_element(counts.begin(), counts.end())));
  const auto height = [&](std::uint64_t count)
  { return count > 0 ? plot_height * std::log(2 * double(count)) / top : 0; };

  std::string svg =
      std::string("<svg viewBox=\"") + view_box + R"(" role="img" aria-label="Cells by quality">)";
  for (std::uint64_t count = 1; height(count) <= plot_height; count *= 10)
    svg += "<path d=\"M0 " + rounded_number(-height(count)) + 'h' + std::to_string(plot_width) +
           "\"/>" +
           label(count_label_x, count_label_drop - height(count), "end", std::to_string(count));
  for (int bar = 0; bar <= n_bars; ++bar)
  {
    const int start = first_bar_start + bar * bar_pitch;
    const double upper = double(bar) / n_bars, size = height(counts[bar]);
    const std::string range = bar == 0 ? "below " : rounded_number(upper - 1.0 / n_bars) + " to ";
    svg += "\n<rect x=\"" + std::to_string(start + bar_gap / 2) + "\" width=\"" +
           std::to_string(bar_pitch - bar_gap) + "\" y=\"" + rounded_number(-size) +
           "\" height=\"" + rounded_number(size) + "\"><title>" + std::to_string(counts[bar]) +
           " cells " + range + rounded_number(upper) + "</title></rect>";
    if (bar % n_bars_per_label == 0)
      svg += label(start + bar_pitch, bar_label_y, "middle", rounded_number(upper));
  }
  constexpr int middle = first_bar_start + (n_bars / 2 + 1) * bar_pitch;
  return svg + label(middle, caption_y, "middle", "Cells by scaled Jacobian") + "</svg>\n";
}
} // namespace plant_diffusion::html
