#pragma once

#include "formats/draft.h"

/// Each format has a source file with a parser that fills the draft from `draft.input`. Those that
/// begin with no fixed bytes also tell whether a text is theirs.
namespace plant_diffusion
{
void parse_bonn_graph(Draft &draft);
void parse_mtg(Draft &draft);
void parse_obj(Draft &draft);
void parse_ply_skeleton(Draft &draft);
void parse_rsml(Draft &draft);
void parse_swc(Draft &draft);
void parse_synthetic_trees(Draft &draft);
void parse_table(Draft &draft);
void parse_tomato_wur(Draft &draft);
void parse_treeqsm_mat(Draft &draft);
void parse_treeqsm_text(Draft &draft);
void parse_trees_txt(Draft &draft);
void parse_vtp(Draft &draft);

bool is_bonn_graph(const Input &input);
bool is_mtg(const Input &input);
bool is_obj(const Input &input);
bool is_swc(const Input &input);
bool is_table(const Input &input);
bool is_tomato_wur(const Input &input);
bool is_treeqsm_text(const Input &input);
bool is_trees_txt(const Input &input);

/// `read_skeleton` for a file's bytes. A MATLAB file must also lie at `input.file`.
SkeletonFile parse_skeleton(Input input, const SkeletonOptions &options);
} // namespace plant_diffusion
