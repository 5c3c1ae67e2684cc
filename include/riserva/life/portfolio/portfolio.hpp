#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "riserva/life/portfolio/groups.hpp"

namespace riserva {

/// Policies were refused. The message lists the first thousand, and `faults` holds them all.
class PolicyError : public InputError {
 public:
  explicit PolicyError(std::vector<std::string> faults)
      : InputError(listing(faults)),
        faults_(std::make_shared<const std::vector<std::string>>(std::move(faults))) {}

  /// One for each bad policy: which it is, what is wrong, and the way out.
  [[nodiscard]] const std::vector<std::string>& faults() const { return *faults_; }

 private:
  static std::string listing(const std::vector<std::string>& faults);

  std::shared_ptr<const std::vector<std::string>> faults_;
};

/// Policies that were checked and grouped once, for any number of valuations, and never change.
/// Copies share them.
class LifePortfolio {
 public:
  LifePortfolio() = default;

  /// Throws a PolicyError that lists every policy whose terms contradict each other.
  explicit LifePortfolio(const std::vector<LifePolicy>& policies);

  [[nodiscard]] std::size_t size() const { return content_->ids.size(); }

  /// The policy at a position from 0, in the order given.
  [[nodiscard]] LifePolicy operator[](std::size_t k) const {
    if (k >= size()) kit::refuse("there is no policy at position ", k, ", since the portfolio has ", size());
    const detail::PolicyRow& row = groups().rows[k];
    LifePolicy policy = groups().cohorts[row.cohort].terms.policy(row.sum_assured, row.duration);
    policy.id = content_->ids[k];
    return policy;
  }

  /// Throws InputError unless exactly one policy has this id.
  [[nodiscard]] LifePolicy find(std::string_view id) const;

  /// Throws a PolicyError that lists every policy that one of the tables doesn't cover.
  void check_against(const LifeTable& table, const LifeTable& other) const {
    check_each([&](std::size_t k) {
      for (const LifeTable* each : {&table, &other}) detail::check_policy_fits((*this)[k], *each);
    });
  }

  /// As `policy "P7"`, or by its position from 1 if it has no id.
  [[nodiscard]] std::string label(std::size_t k) const {
    const std::string& id = content_->ids.at(k);
    return id.empty() ? kit::concat("policy number ", k + 1) : "policy " + kit::quote(id);
  }

  [[nodiscard]] const Warnings& warnings() const { return content_->warnings; }

  /// For the library's own use.
  [[nodiscard]] const detail::PolicyGroups& groups() const { return content_->groups; }

 private:
  struct Content {
    std::vector<std::string> ids;
    detail::PolicyGroups groups;
    Warnings warnings;
  };

  static Warnings repeated_ids(const std::vector<std::string>& ids);

  template <class Check>
  void check_each(Check check) const {
    std::vector<std::string> faults;
    for (std::size_t k = 0; k < size(); ++k) {
      try {
        check(k);
      } catch (const InputError& error) {
        faults.push_back(kit::concat(label(k), ": ", error.what()));
      }
    }
    if (!faults.empty()) throw PolicyError(std::move(faults));
  }

  std::shared_ptr<const Content> content_ = std::make_shared<const Content>();
};

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE std::string PolicyError::listing(const std::vector<std::string>& faults) {
  constexpr std::size_t most = 1000;
  std::string text = kit::concat(faults.size(), faults.size() == 1 ? " policy is" : " policies are",
                                 " refused, so nothing was valued.");
  for (std::size_t k = 0; k < std::min<>(faults.size(), most); ++k)
    text += kit::concat("\n[", k + 1, "] ", faults[k]);
  return faults.size() > most ? kit::concat(text, "\nand ", faults.size() - most, " more") : text;
}

RISERVA_INLINE LifePortfolio::LifePortfolio(const std::vector<LifePolicy>& policies) {
  const auto content = std::make_shared<Content>();
  content_ = content;
  content->ids.reserve(policies.size());
  for (const LifePolicy& policy : policies) content->ids.push_back(policy.id);
  check_each([&](std::size_t k) { detail::check_policy(policies[k]); });
  content->groups = detail::group_policies(policies);
  content->warnings = repeated_ids(content->ids);
}

RISERVA_INLINE LifePolicy LifePortfolio::find(std::string_view id) const {
  const auto& ids = content_->ids;
  const auto count = std::count(ids.begin(), ids.end(), id);
  if (count == 0) kit::refuse("no policy has the id ", kit::quote(id), ". The ids are: ", kit::join(ids));
  if (count > 1) kit::refuse(count, " policies have the id ", kit::quote(id), ". Give each its own");
  return (*this)[static_cast<std::size_t>(std::find(ids.begin(), ids.end(), id) - ids.begin())];
}

RISERVA_INLINE Warnings LifePortfolio::repeated_ids(const std::vector<std::string>& ids) {
  std::vector<std::string_view> sorted(ids.begin(), ids.end());
  std::stable_sort(sorted.begin(), sorted.end());
  std::vector<std::string> repeated;
  for (std::size_t k = 1; k < sorted.size(); ++k) {
    if (!sorted[k].empty() && sorted[k] == sorted[k - 1] && (k == 1 || sorted[k] != sorted[k - 2])) {
      repeated.push_back("policy " + kit::quote(sorted[k]));
    }
  }
  Warnings warnings;
  kit::warn_at(warnings, repeated, "repeated_id", "Several policies have one id. Each was counted");
  return warnings;
}

}  // namespace riserva
#endif
