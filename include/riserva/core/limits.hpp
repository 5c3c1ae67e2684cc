#pragma once

#include <cstddef>
#include <cstdint>

/// Sizes well above real use. Input past one is refused before anything is allocated for it.
namespace riserva::limits {

inline constexpr int year = 9999;             ///< The latest calendar year.
inline constexpr int years = 200;             ///< From the oldest origin of a file to its latest cell.
inline constexpr int age = 150;               ///< The oldest age of a life table.
inline constexpr std::size_t periods = 1200;  ///< Origins, or ages, of one triangle.
inline constexpr std::size_t line_bytes = 1U << 20U;  ///< One row of a text file.
inline constexpr std::uint64_t pipe_bytes = 1ULL
                                            << 32U;  ///< What is copied from a pipe. A file has no limit.
inline constexpr std::size_t segments = 100'000;     ///< Triangles read from one file.
inline constexpr std::size_t cells = 4'000'000;      ///< Cells of all those triangles together.
inline constexpr std::size_t replicates = 1'000'000'000;  ///< Draws of one simulation.
inline constexpr std::size_t threads = 1024;              ///< Threads of one run.
inline constexpr std::size_t grid_points = 1U << 22U;     ///< Points of a compound distribution's grid.
inline constexpr std::size_t key_bytes = 1000;            ///< The values that name one segment.
inline constexpr std::size_t workbook_bytes = 1U << 28U;  ///< What is unpacked from one workbook.
inline constexpr std::size_t tariff_levels = 50'000;      ///< Coefficients of one tariff.
inline constexpr std::size_t dense_levels = 2000;         ///< Those of them outside its largest factor.
inline constexpr std::size_t design_cells = 100'000'000;  ///< The product of those two, at most.

}  // namespace riserva::limits
