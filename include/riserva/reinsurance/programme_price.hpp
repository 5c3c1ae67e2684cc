#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/reinsurance/pricing.hpp"

namespace riserva {

/// Where a figure of a programme comes from.
enum class PricedBy { grid, simulation };

inline Names<PricedBy> names_of(PricedBy) {
  return {{PricedBy::grid, "grid"}, {PricedBy::simulation, "simulation"}};
}

struct ProgrammePrice {
  struct Cover {
    std::string name{};  ///< As "300 xs 200".
    CoverKind kind = CoverKind::other;
    double expected_loss = 0;
    double premium = 0;  ///< Pure and up front. Reinstatements are expected to bring the rest.
    LayerOdds odds{};
    PricedBy method = PricedBy::grid;
    std::optional<double> error{};  ///< Relative: the grid's, or the simulated mean's standard error.
  };

  /// A year's losses, before any premium. A moment is empty if it is infinite.
  struct Part {
    AnyDistribution distribution;
    std::optional<double> mean{};  ///< The three parts' means add up, and agree with the covers'.
    std::optional<double> std_dev{};
    PricedBy method = PricedBy::grid;  ///< Of `distribution` and `std_dev`.
  };

  Part gross;
  Part ceded;
  Part net;
  std::vector<Cover> covers{};  ///< In the order in which they apply.
  std::vector<Field> options{};
  Warnings warnings{};
};

/// Prices each cover of a treaty, a tower or a programme, and divides the year's losses. A grid gives every
/// figure that depends on one total alone. The rest, such as the net of a layer with annual terms, come from
/// `simulation`, and are marked so. Throws as `price_layer` does.
ProgrammePrice price_programme(const ClaimFrequency& frequency, const AnyDistribution& severity,
                               const AnyTreaty& programme, const Grid& grid = {},
                               const LossSimulation& simulation = {});

/// The same, all by simulation.
ProgrammePrice price_programme(const ClaimFrequency& frequency, const AnyDistribution& severity,
                               const AnyTreaty& programme, const LossSimulation& simulation);

Summary summarize(const ProgrammePrice& price,
                  const std::vector<double>& probabilities = default_percentiles());

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {
namespace detail {

inline std::string cover_name(const TreatyCover& cover) {
  const ExcessOfLoss& terms = cover.terms;
  const auto layer = [](double limit, double priority) {
    return concat(limit == unlimited ? "unlimited" : concat(limit), " xs ", priority);
  };
  if (cover.kind == CoverKind::other) return "Other";
  if (cover.kind == CoverKind::quota_share) return concat("Quota share ", 100 * terms.share, '%');
  return concat(cover.kind == CoverKind::stop_loss
                    ? "Stop loss " + layer(terms.aggregate_limit, terms.aggregate_deductible)
                    : layer(terms.limit, terms.priority),
                terms.share < 1 ? concat(" at ", 100 * terms.share, '%') : "");
}

/// Simulated years: of the gross, the ceded and the net, and of each cover.
class ProgrammeYears {
 public:
  ProgrammeYears(const ClaimFrequency& frequency, const AnyDistribution& claim, Stages stages,
                 const LossSimulation& simulation)
      : frequency_(frequency), stages_(std::move(stages)), simulation_(simulation) {
    std::size_t covers = 0;
    for (const auto& stage : stages_) covers += stage.size();
    check_simulation(frequency, simulation, 3 + covers);
    parts_.fill(std::vector<double>(simulation.replicates));
    years_.assign(covers, std::vector<Year>(simulation.replicates));
    simulate_years(frequency, claim, simulation,
                   [&](std::size_t year, const std::vector<double>& claims) { add(year, claims); });
  }

  [[nodiscard]] AggregateLoss part(std::size_t k) const {
    return from_draws(parts_.at(k), frequency_, simulation_);
  }

  [[nodiscard]] ProgrammePrice::Cover price(std::size_t number, const TreatyCover& cover,
                                            Warnings& warnings) const {
    const auto count = static_cast<double>(simulation_.replicates);
    std::vector<double> draws;
    draws.reserve(simulation_.replicates);
    double extra = 0;
    double through = 0;
    for (const Year& year : years_[number]) {
      draws.push_back(year.ceded);
      through += year.goes_through ? 1 / count : 0;
      cover.terms.for_each_paid_reinstatement([&](double from, double width, double rate) {
        if (year.ceded > 0)
          extra += rate * std::clamp(year.ceded / cover.terms.share - from, 0.0, width) / cover.terms.limit /
                   count;
      });
    }
    AggregateLoss total = from_draws(draws, frequency_, simulation_);
    if (cover.terms.share > 0 && total.survival(0) == 0) {
      refuse("none of the ", count, " simulated years reaches ", quote(cover_name(cover)),
             ", so its cost is unknown, not 0. Ask for more replicates, or leave it out");
    }
    if (cover.terms.share > 0) check_hits(total, 0);
    for (const Warning& warning : total.warnings)
      warnings.push_back({warning.code, warning.message, cover_name(cover)});
    ProgrammePrice::Cover row{cover_name(cover), cover.kind, total.mean(), total.mean() / (1 + extra)};
    row.odds = {rate_on_line(cover.terms, row.premium), total.survival(0)};
    if (cover.terms.limit != unlimited) row.odds.exhaustion_probability = through;
    if (const double most = cover.terms.annual_cover(); most != unlimited)
      row.odds.annual_exhaustion_probability = total.survival(cover.terms.share * most * (1 - 1e-10));
    row.method = PricedBy::simulation;
    if (total.mean() > 0) row.error = std::sqrt(total.variance() / count) / total.mean();
    return row;
  }

 private:
  struct Year {
    double ceded = 0;
    bool goes_through = false;
  };

  void add(std::size_t year, const std::vector<double>& amounts) {
    InsuredLosses claims = insured_losses(amounts);
    parts_[0][year] = gross_of(claims);
    std::size_t number = 0;
    for (const auto& stage : stages_) {
      double largest = 0;
      for (const InsuredLoss& claim : claims) largest = std::max<>(largest, claim.amount);
      InsuredLosses left = claims;
      for (const TreatyCover& cover : stage) {
        const Cession cession = cover.cede(claims);
        for (std::size_t k = 0; k < left.size(); ++k)
          left[k].amount = std::max<>(left[k].amount - cession.recoveries[k], 0.0);
        years_[number++][year] = {cession.ceded,
                                  largest >= (cover.terms.priority + cover.terms.limit) * (1 - 1e-10)};
        parts_[1][year] += cession.ceded;
      }
      claims = std::move(left);
    }
    parts_[2][year] = gross_of(claims);
  }

  ClaimFrequency frequency_;
  Stages stages_;
  LossSimulation simulation_;
  std::array<std::vector<double>, 3> parts_;
  std::vector<std::vector<Year>> years_;
};

class ProgrammePricer {
 public:
  ProgrammePricer(const ClaimFrequency& frequency, const AnyDistribution& severity,
                  const AnyTreaty& programme, std::optional<Grid> grid, LossSimulation simulation)
      : warnings_(programme.cede({}).warnings),
        claim_(counted_claim(frequency, severity, warnings_)),
        threshold_(frequency.threshold().value_or(0)),
        frequency_(frequency.counted_above(0)),
        stages_(programme.stages()),
        grid_(std::move(grid)),
        simulation_(std::move(simulation)),
        is_by_claim_(grid_.has_value()) {}

  [[nodiscard]] ProgrammePrice run() {
    for (const auto& stage : stages_) price_stage(stage);
    const auto on_grid = [&](const Ramp& part, const char* name) {
      AggregateLoss total = aggregate(frequency_, TransformedLoss(claim_, part), *grid_);
      note(total.warnings, name);
      return total;
    };
    const auto simulated = [&](std::size_t k) { return part_of(years().part(k), PricedBy::simulation); };
    ProgrammePrice price{grid_ ? part_of(on_grid(Ramp::proportion(1), "gross")) : simulated(0),
                         is_by_claim_ ? part_of(on_grid(kept_.rest(), "ceded")) : simulated(1),
                         is_by_claim_    ? part_of(on_grid(kept_, "net"))
                         : kept_of_year_ ? part_of(TransformedLoss(on_grid(kept_, "net"), *kept_of_year_))
                                         : simulated(2),
                         covers_};
    settle_moments(price);
    price.options = {{"expected_count", frequency_.mean(), Style::plain}};
    if (years_)
      extend(price.options, {{"replicates", simulation_.replicates, Style::count},
                             {"seed", simulation_.seed, Style::plain}});
    if (threshold_ > 0) {
      warnings_.push_back(
          {"below_threshold",
           concat("Only claims above ", threshold_, " are counted, so these leave out the smaller ones"),
           "gross, net, and any cover that is proportional or on the year's total"});
    }
    price.warnings = warnings_;
    return price;
  }

 private:
  static ProgrammePrice::Part part_of(const AnyDistribution& year, PricedBy method = PricedBy::grid) {
    const std::vector<Field> moments = moment_fields(year);
    const auto moment = [&](std::size_t k) {
      return moments[k].value.empty() ? std::nullopt : std::optional(*moments[k].value.number());
    };
    return {year, moment(0), moment(1), method};
  }

  const ProgrammeYears& years() {
    if (!years_) years_.emplace(frequency_, claim_, stages_, simulation_);
    return *years_;
  }

  void note(const Warnings& found, const std::string& place) {
    for (const Warning& warning : found) {
      if (warning.code != "implausible_value")
        add_warnings(warnings_, {{warning.code, warning.message, place}});
    }
  }

  void price_stage(const std::vector<TreatyCover>& stage) {
    const bool is_on_grid = is_by_claim_ && stage[0].kind != CoverKind::other;
    Ramp of_claim = Ramp::proportion(0);
    Ramp of_year = Ramp::proportion(0);
    for (const TreatyCover& cover : stage) {
      const ExcessOfLoss& terms = cover.terms;
      Warnings found;
      if (cover.kind == CoverKind::excess_of_loss) check_threshold(terms.priority, kept_(threshold_), found);
      note(found, cover_name(cover));
      if (is_on_grid) {
        const LayerPrice price = price_layer(frequency_, TransformedLoss(claim_, kept_), terms, *grid_);
        note(price.layer_losses.warnings, cover_name(cover));
        covers_.push_back({cover_name(cover), cover.kind, price.expected_loss, price.premium, price.odds,
                           PricedBy::grid, price.layer_losses.grid_error});
      } else {
        covers_.push_back(years().price(covers_.size(), cover, warnings_));
      }
      is_by_claim_ = is_by_claim_ && is_on_grid && terms.aggregate_deductible == 0 &&
                     terms.annual_cover() == unlimited && cover.kind != CoverKind::stop_loss;
      const bool is_open = terms.limit == unlimited && terms.annual_cover() == unlimited && terms.share > 0;
      cedes_tail_ = cedes_tail_ || is_open;
      if (is_open && terms.share == 1 && cover.kind != CoverKind::other) keeps_tail_ = false;
      if (cover.kind == CoverKind::stop_loss) {
        of_year = of_year.plus(Ramp::layer(terms.aggregate_deductible, terms.aggregate_limit, terms.share));
      } else if (cover.kind != CoverKind::other) {
        of_claim = of_claim.plus(Ramp::layer(terms.priority, terms.limit, terms.share));
      }
    }
    kept_ = kept_.then(of_claim.rest());
    kept_of_year_ =
        is_on_grid && stage[0].kind == CoverKind::stop_loss ? std::optional(of_year.rest()) : std::nullopt;
  }

  /// Draws always have moments, even where the model has none.
  void settle_moments(ProgrammePrice& price) {
    const ProgrammePrice::Part one = part_of(claim_);
    if (!one.mean && cedes_tail_) throw InfiniteMoment(1);
    double ceded = 0;
    for (const auto& cover : covers_) ceded += cover.expected_loss;
    price.ceded.mean = ceded;
    if (!one.mean) price.gross.mean.reset();
    price.net.mean = price.gross.mean ? std::optional(*price.gross.mean - ceded) : std::nullopt;
    if (one.std_dev) return;
    price.gross.std_dev.reset();
    if (cedes_tail_ && price.ceded.method == PricedBy::simulation) price.ceded.std_dev.reset();
    if (keeps_tail_) price.net.std_dev.reset();
    warnings_.push_back(
        {"infinite_moment", "A claim's variance is infinite, so that of any part with no limit is left out"});
  }

  Warnings warnings_;
  AnyDistribution claim_;
  double threshold_;
  ClaimFrequency frequency_;
  Stages stages_;
  std::optional<Grid> grid_;
  LossSimulation simulation_;
  bool is_by_claim_;                  ///< What is left so far is a sum of one function of each claim.
  Ramp kept_ = Ramp::proportion(1);   ///< That function.
  std::optional<Ramp> kept_of_year_;  ///< What is left is this function of that sum.
  bool cedes_tail_ = false;
  bool keeps_tail_ = true;
  std::vector<ProgrammePrice::Cover> covers_;
  std::optional<ProgrammeYears> years_;
};

}  // namespace detail

RISERVA_INLINE ProgrammePrice price_programme(const ClaimFrequency& frequency,
                                              const AnyDistribution& severity, const AnyTreaty& programme,
                                              const Grid& grid, const LossSimulation& simulation) {
  return detail::ProgrammePricer(frequency, severity, programme, grid, simulation).run();
}

RISERVA_INLINE ProgrammePrice price_programme(const ClaimFrequency& frequency,
                                              const AnyDistribution& severity, const AnyTreaty& programme,
                                              const LossSimulation& simulation) {
  return detail::ProgrammePricer(frequency, severity, programme, std::nullopt, simulation).run();
}

RISERVA_INLINE Summary summarize(const ProgrammePrice& price, const std::vector<double>& probabilities) {
  Table covers{"layers", {{"layer"}, {"expected_loss"}, {"premium"}}};
  for (const Field& field : detail::odds_fields({})) covers.columns.push_back({field.name, field.style});
  kit::extend(covers.columns, {{"method"}, {"error", Style::ratio}});
  double premium = 0;
  for (const auto& cover : price.covers) {
    auto& row = covers.rows.emplace_back(std::vector<Value>{cover.name, cover.expected_loss, cover.premium});
    for (const Field& field : detail::odds_fields(cover.odds)) row.push_back(field.value);
    kit::extend(row, {cover.method, cover.error});
    premium += cover.premium;
  }
  Table parts{"parts", {{"part"}, {"mean"}, {"std_dev"}, {"method"}}};
  for (const auto& [name, part] :
       {std::pair("Gross", &price.gross), {"Ceded", &price.ceded}, {"Net", &price.net}})
    parts.rows.push_back({name, part->mean, part->std_dev, part->method});
  Summary summary{.title = "Programme",
                  .total = {{"expected_loss", price.ceded.mean}, {"premium", premium}},
                  .options = price.options,
                  .warnings = price.warnings};
  kit::check_percentiles(probabilities, summary.warnings);
  Table levels{"percentiles", {{"level", Style::plain}, {"gross"}, {"ceded"}, {"net"}}};
  for (const double p : probabilities) {
    levels.rows.push_back({Percentile{p}.level(), price.gross.distribution.quantile(p),
                           price.ceded.distribution.quantile(p), price.net.distribution.quantile(p)});
  }
  summary.tables = {covers, parts, levels};
  return summary;
}

}  // namespace riserva
#endif
