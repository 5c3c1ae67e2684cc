#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "riserva/reinsurance/exposure_curves.hpp"
#include "riserva/reinsurance/treaties/excess_of_loss.hpp"

namespace riserva {

/// Risks of about one size.
struct RiskBand {
  double sum_insured = 0;  ///< The most that one risk's policy pays: its sum insured, or its limit.
  double premium = 0;      ///< Of the whole band.
  std::optional<double> loss_ratio{};  ///< If it has its own.
  double deductible = 0;               ///< The policy's, which lies below the sum insured.
};

using RiskProfile = std::vector<RiskBand>;

struct ExposureRate {
  struct Row {
    RiskBand band{};
    double gross_loss = 0;   ///< The premium times the loss ratio.
    double layer_share = 0;  ///< Of that loss, at the reinsurer's share.
    double expected_loss = 0;
  };

  std::vector<Row> bands{};
  double premium = 0;
  double expected_loss = 0;
  double rate = 0;  ///< The expected loss over the whole profile's premium.
  std::optional<double> rate_on_line{};
  std::vector<Field> options{};
  Warnings warnings{};
};

/// A layer's expected loss from the risks that are in force. For a sum insured M, the layer takes
/// G(min((priority + limit) / M, 1)) - G(min(priority / M, 1)) of a band's expected loss.
struct ExposureRating {
  std::variant<std::monostate, ExposureCurve, LimitFactors> curve{};  ///< It must be given.
  std::optional<double> loss_ratio{};                                 ///< For the bands that have none.

  /// Throws InputError for a band with no loss ratio, and for a layer with annual terms or per event.
  [[nodiscard]] ExposureRate fit(const RiskProfile& profile, const ExcessOfLoss& layer) const;
};

Summary summarize(const ExposureRate& result);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE ExposureRate ExposureRating::fit(const RiskProfile& profile, const ExcessOfLoss& layer) const {
  const auto* property = std::get_if<ExposureCurve>(&curve);
  const auto* liability = std::get_if<LimitFactors>(&curve);
  if (property == nullptr && liability == nullptr)
    kit::refuse("exposure rating needs a curve. Give one, or limit factors");
  if (layer.aggregate_deductible > 0 || layer.annual_cover() != unlimited || layer.per == CoverPer::event)
    kit::refuse(
        "an exposure curve gives only the mean loss on each risk. Price annual terms or events with "
        "price_layer");
  ExposureRate result;
  if (liability != nullptr) result.warnings = liability->warnings();
  double largest = 0;
  for (const RiskBand& band : profile) {
    const std::string name = kit::concat(" of band ", result.bands.size() + 1);
    const double top = kit::check_positive("the sum insured" + name, band.sum_insured) +
                       kit::check_non_negative("the deductible" + name, band.deductible);
    if (!band.loss_ratio && !loss_ratio)
      kit::refuse("the loss ratio", name, " is missing. Give one for it, or one for all");
    const double ratio = kit::check_value(kit::ValueKind::loss_ratio, "the loss ratio",
                                          band.loss_ratio ? *band.loss_ratio : *loss_ratio, result.warnings);
    const auto below = [&](double paid) {
      const double amount = band.deductible + std::min<>(paid, band.sum_insured);
      return property != nullptr ? (*property)(amount / top) : (*liability)(amount, top);
    };
    ExposureRate::Row row{band, kit::check_non_negative("the premium" + name, band.premium) * ratio};
    row.band.loss_ratio = ratio;
    row.layer_share = layer.share * (below(layer.priority + layer.limit) - below(layer.priority)) /
                      kit::check_positive("the share of losses above the deductible" + name, 1 - below(0));
    row.expected_loss = row.gross_loss * row.layer_share;
    result.bands.push_back(row);
    result.premium += band.premium;
    result.expected_loss += row.expected_loss;
    if (band.premium > 0) largest = std::max<>(largest, band.sum_insured);
  }
  result.rate = result.expected_loss / kit::check_positive("the profile's premium", result.premium);
  if (layer.limit != unlimited && layer.share > 0)
    result.rate_on_line = result.expected_loss / (layer.share * layer.limit);
  if (largest <= layer.priority) {
    result.warnings.push_back(
        {"not_exposed",
         kit::concat("The largest sum insured is ", largest,
                     ", so no risk reaches the layer. Check that both are in one unit of money")});
  }
  result.options = {{"curve", property != nullptr ? property->name() : liability->name()},
                    {"loss_ratio", loss_ratio, Style::percent},
                    {"deductible", static_cast<double>(layer.priority)},
                    {"limit", layer.limit == unlimited ? Value() : Value(static_cast<double>(layer.limit))},
                    {"share", static_cast<double>(layer.share), Style::percent}};
  return result;
}

RISERVA_INLINE Summary summarize(const ExposureRate& result) {
  Table table{"bands",
              {{"band", Style::plain},
               {"sum_insured"},
               {"policy_deductible"},
               {"premium"},
               {"loss_ratio", Style::ratio},
               {"gross_loss"},
               {"layer_share", Style::ratio},
               {"expected_loss"}}};
  double gross = 0;
  for (const auto& row : result.bands) {
    table.rows.push_back({table.rows.size() + 1, row.band.sum_insured,
                          row.band.deductible > 0 ? Value(row.band.deductible) : Value(), row.band.premium,
                          row.band.loss_ratio, row.gross_loss, row.layer_share, row.expected_loss});
    gross += row.gross_loss;
  }
  return {
      .title = "Exposure rating",
      .tables = {table},
      .total = {{"premium", result.premium}, {"gross_loss", gross}, {"expected_loss", result.expected_loss}},
      .figures = {{"rate", result.rate, Style::ratio}, {"rate_on_line", result.rate_on_line, Style::ratio}},
      .options = result.options,
      .warnings = result.warnings};
}

}  // namespace riserva
#endif
