#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "riserva/claims/estimate.hpp"
#include "riserva/claims/methods/bootstrap/model.hpp"
#include "riserva/core/threads.hpp"
#include "riserva/distributions/random/lane_streams.hpp"

namespace riserva {

/// The replicates from `first` up to, but without, `end`. They are counted from 0.
struct ReplicateRange {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// Some of a bootstrap's replicates: plain numbers that can be sent between processes.
struct BootstrapPart {
  ReplicateRange range{};
  std::uint64_t seed = 0;
  ReserveDraws draws{};
  std::size_t unstable = 0;  ///< Replicates in which a factor's divisor fell below a tenth of its size.
  /// A digest of the triangle and the options, by which `merge` knows a part of another run. Send it with
  /// the rest: a part that has 0 here can't be checked.
  std::uint64_t fingerprint = 0;
};

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)
#include "riserva/claims/methods/bootstrap/pseudo_fit.hpp"
#include "riserva/core/huge_pages.hpp"
#include "riserva/core/wide_vectors.hpp"

namespace riserva::detail {

/// Copies lanes `from` to `to` into a column of draws.
inline void store_lanes(const Lanes& values, std::size_t from, std::size_t to, double* out) {
  if (to - from == lane_count) {
    each_lane([&](std::size_t k) { out[k] = lane(values, k); });
  } else {
    std::copy(values.data() + from, values.data() + to, out);
  }
}

/// Asks for the memory that a block's draws will go to, so that it arrives while they are worked out.
inline void prefetch_block([[maybe_unused]] const double* first) {
#if defined(__GNUC__)
  for (std::size_t k = 0; k < lane_count; k += 8) __builtin_prefetch(first + k, 1);
#endif
}

/// Fills a part whose draws are already sized. Each task works on its own copies of `fit` and
/// `outcome`. Blocks always start at a multiple of the lane count, so a replicate meets the same
/// arithmetic whatever the range or the number of threads.
template <class Outcome>
void run_replicates(BootstrapPart& part, const PseudoFit& fit, const Outcome& outcome,
                    const std::vector<double>& offsets, std::size_t threads, const Progress& progress) {
  const ReplicateRange range = part.range;
  const std::size_t start = range.first / lane_count * lane_count;
  const std::size_t task_size =
      lane_count * std::clamp<std::size_t>((range.end - start) / lane_count / 64, 16, 512);
  ReserveDraws& draws = part.draws;
  std::atomic<std::size_t> unstable = 0;

  prefer_huge_pages(draws.total.data(), to_size(draws.total.size()));
  prefer_huge_pages(draws.origins.data(), to_size(draws.origins.size()));
  prefer_huge_pages(draws.periods.data(), to_size(draws.periods.size()));

  const auto draw_blocks = [&](std::size_t index, PseudoFit& pseudo, Outcome& future) {
    const std::size_t end = std::min<>(range.end, start + (index + 1) * task_size);
    for (std::size_t block = start + index * task_size; block < end; block += lane_count) {
      LaneStreams streams(part.seed, block);
      pseudo.draw(streams);
      if (block >= range.first && block + lane_count <= end) {
        for (std::size_t i = 0; i < to_size(draws.origins.cols()); ++i)
          prefetch_block(&at(draws.origins, block - range.first, i));
      }
      future.draw(pseudo, streams);

      const std::size_t from = std::max<>(block, range.first) - block;
      const std::size_t to = std::min<>(block + lane_count, end) - block;
      const std::size_t row = block + from - range.first;
      Lanes total;
      fill_lanes(total, 0);
      for (std::size_t i = 0; i < future.origins.size(); ++i) {
        Lanes reserve;
        each_lane([&, offset = offsets[i]](std::size_t k) {
          lane(total, k) += lane(reserve, k) = lane(future.origins[i], k) + offset;
        });
        if (draws.origins.size() > 0) store_lanes(reserve, from, to, &at(draws.origins, row, i));
      }
      store_lanes(total, from, to, draws.total.data() + row);
      for (std::size_t k = 0; k < future.periods.size(); ++k)
        store_lanes(future.periods[k], from, to, &at(draws.periods, row, k));
      each_lane_of(lanes_where([&](std::size_t k) { return lane(pseudo.lowest_share, k) < 0.1; }),
                   [&](std::size_t k) { unstable += k >= from && k < to ? 1 : 0; });
    }
  };
  const auto task = [&](std::size_t index) {
    PseudoFit pseudo = fit;
    Outcome future = outcome;
    if constexpr (Outcome::gains_from_wide_vectors) {
      with_wide_vectors([&] { draw_blocks(index, pseudo, future); });
    } else {
      draw_blocks(index, pseudo, future);
    }
  };
  parallel_for((range.end - start + task_size - 1) / task_size, threads, task, progress);
  part.unstable = unstable;
}

/// One part from several that together cover the replicates 0 to `replicates` just once.
inline BootstrapPart join_parts(const std::vector<BootstrapPart>& parts, BootstrapPart whole) {
  std::vector<const BootstrapPart*> ordered;
  ordered.reserve(parts.size());
  for (const BootstrapPart& part : parts) ordered.push_back(&part);
  std::sort(ordered.begin(), ordered.end(),
            [](const auto* a, const auto* b) { return a->range.first < b->range.first; });
  std::size_t next = 0;
  for (const BootstrapPart* part : ordered) {
    const auto [first, end] = part->range;
    if (first != next || end <= first || end > whole.range.end) {
      refuse("a part holds replicates ", first, " to ", end, ", where one from ", next,
             " was due. Cover 0 to ", whole.range.end, " just once");
    }
    const auto rows = to_index(end - first);
    const auto fits = [&](const Matrix<double>& piece, const Matrix<double>& all) {
      return piece.cols() == all.cols() && (all.cols() == 0 || piece.rows() == rows);
    };
    if (part->seed != whole.seed || (part->fingerprint != 0 && part->fingerprint != whole.fingerprint) ||
        part->draws.total.size() != rows || !fits(part->draws.origins, whole.draws.origins) ||
        !fits(part->draws.periods, whole.draws.periods)) {
      refuse("the part from replicate ", first,
             " was made with another seed, another triangle or other options. Make all parts alike");
    }
    const auto place = [first = first](const auto& piece, auto& all) {
      for (std::size_t k = 0; k < to_size(all.cols()); ++k)
        std::copy_n(&at(piece, 0, k), piece.rows(), &at(all, first, k));
    };
    place(part->draws.total, whole.draws.total);
    place(part->draws.origins, whole.draws.origins);
    place(part->draws.periods, whole.draws.periods);
    whole.unstable += part->unstable;
    next = end;
  }
  if (next != whole.range.end)
    refuse("the parts end at replicate ", next, ", but the run has ", whole.range.end, ". Add the rest");
  return whole;
}

}  // namespace riserva::detail
#endif
