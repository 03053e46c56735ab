#pragma once

#include "formats/containers/binary.h"

namespace plant_diffusion::formats
{
/// Fails if `n_unpacked` is over the limit, or more than `n_packed` bytes can unpack to.
void check_packing(const Input &input, std::size_t n_packed, std::size_t n_unpacked,
                   std::size_t place);

/// The `n_bytes` that a zlib stream holds or, unless `whole`, begins with.
std::string inflate_bytes(const Input &input, std::string_view packed, std::size_t n_bytes,
                          std::size_t place, bool whole = true);

/// All that a zlib stream holds, which must be no more than `n_bytes`.
std::string inflate_at_most(const Input &input, std::string_view packed, std::size_t n_bytes,
                            std::size_t place);

/// The `n_bytes` of an LZF stream, which begins with its packed and its unpacked size.
std::string unpack_lzf(const Input &input, ByteReader reader, std::size_t n_bytes);
} // namespace plant_diffusion::formats
