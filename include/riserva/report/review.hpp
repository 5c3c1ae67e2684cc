#pragma once

#include <string>

#include "riserva/claims/review/company.hpp"

namespace riserva {

/// One page for whoever signs a reserve: the booked figure and its movement, then the evidence and the
/// reasons. It needs no network and runs no script, and the same result gives the same bytes.
struct ReviewReport {
  InputAccounts inputs{};  ///< The files that the data came from.
  std::string command{};   ///< How to make the page again.

  [[nodiscard]] std::string render(const ReviewResult& review) const;

  /// The total, then each segment in turn.
  [[nodiscard]] std::string render(const CompanyReview& company) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(REPORT)
#include "riserva/report/parts/booking.hpp"
#include "riserva/report/parts/page.hpp"

namespace riserva {
namespace detail {

inline std::string review_heading(const std::string& heading, const ReviewResult& review) {
  return element("h1", "", escaped(heading)) +
         paragraph(concat("Valued at the end of ", month_in_words(review.booked.axes.value().valuation()),
                          '.', review.units.empty() ? "" : concat(" Amounts are in ", review.units, '.')));
}

inline std::string review_body(const ReviewResult& review, const InputAccounts& inputs) {
  const BookedFigures figures{review.booked, review.discounted ? std::optional(review.value()) : std::nullopt,
                              review.margin, review.net, review.change};
  Warnings warnings = review.warnings;
  if (review.change) add_warnings(warnings, review.change->warnings);
  for (const InputAccount& input : inputs) add_warnings(warnings, input.warnings);
  return concat(booked_opening(figures, notes_about(review, "") + notes_about(review, "segment"), warnings),
                movement_section(figures), origin_section(review), choice_section(review),
                loss_ratio_section(review), emergence_section(figures), value_section(review),
                net_section(figures), review_method_section(review));
}

inline std::string review_ending(const ReviewReport& report, const std::string& data_notes) {
  return concat(input_section(report.inputs), data_notes,
                section("sign-off", "Sign-off",
                        (report.command.empty()
                             ? ""
                             : paragraph("This command makes the page again, from the files above:") +
                                   element("pre", "", escaped(report.command))) +
                            element("div", "signatures",
                                    "<span>Prepared by</span><span>Approved by</span><span>Date</span>")));
}

}  // namespace detail

RISERVA_INLINE std::string ReviewReport::render(const ReviewResult& review) const {
  using namespace detail;
  return html_page(review.title, review_heading(review.title, review) + review_body(review, inputs) +
                                     review_ending(*this, notes_about(review, "data")));
}

RISERVA_INLINE std::string ReviewReport::render(const CompanyReview& company) const {
  using namespace detail;
  const ReviewResult& first = company.segments.at(0).content.value();
  const BookedFigures figures{company.total, company.present_value, company.margin, company.net,
                              company.change};
  Warnings warnings = company.warnings;
  for (const InputAccount& input : inputs) add_warnings(warnings, input.warnings);
  std::vector<std::string> doubtful;
  for (const auto& [key, review, error] : company.segments) {
    if (review && (!review->warnings.empty() || (review->change && !review->change->warnings.empty())))
      doubtful.push_back(key_label(key));
  }
  warn_at(warnings, doubtful, "segment_warnings",
          "Some segments have warnings of their own, which stand at the head of their sections");
  std::string html =
      concat(review_heading(first.title, first), booked_opening(figures, notes_about(first, ""), warnings),
             movement_section(figures), company_section(company), emergence_section(figures),
             net_section(figures), review_ending(*this, notes_about(first, "data")));
  for (std::size_t k = 0; k < company.segments.size(); ++k) {
    const auto& [key, review, error] = company.segments[k];
    html += concat("<article id=\"segment-", k + 1, "\">", review_heading(key_label(key), *review),
                   review_body(*review, {}), "</article>\n");
  }
  return html_page(first.title, html);
}

}  // namespace riserva
#endif
