#pragma once

#include "formats/draft/skeleton_draft.h"

namespace plant_diffusion::formats
{
// Each format has a source file with a parser that fills the draft from `draft.input`. Those that
// begin with no fixed bytes also tell whether a text is theirs. The table in parse_skeleton.cc
// lists them.

void parse_bonn_graph(SkeletonDraft &draft);
void parse_dgf(SkeletonDraft &draft);
void parse_legacy_vtk(SkeletonDraft &draft);
void parse_mtg(SkeletonDraft &draft);
void parse_obj(SkeletonDraft &draft);
void parse_ply_skeleton(SkeletonDraft &draft);
void parse_rootsys(SkeletonDraft &draft);
void parse_rsml(SkeletonDraft &draft);
void parse_swc(SkeletonDraft &draft);
void parse_synthetic_trees(SkeletonDraft &draft);
void parse_table(SkeletonDraft &draft);
void parse_tomato_wur(SkeletonDraft &draft);
void parse_treegraph(SkeletonDraft &draft);
void parse_treeqsm_mat(SkeletonDraft &draft);
void parse_treeqsm_text(SkeletonDraft &draft);
void parse_trees_txt(SkeletonDraft &draft);
void parse_vtp(SkeletonDraft &draft);

bool is_bonn_graph(const Input &input);
bool is_dgf(const Input &input);
bool is_json(const Input &input);
bool is_mtg(const Input &input);
bool is_obj(const Input &input);
bool is_rootsys(const Input &input);
bool is_swc(const Input &input);
bool is_table(const Input &input);
bool is_tomato_wur(const Input &input);
bool is_treeqsm_text(const Input &input);
bool is_trees_txt(const Input &input);
} // namespace plant_diffusion::formats
