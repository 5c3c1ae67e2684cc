#pragma once

#include <istream>
#include <string>

#include "riserva/core/linkage.hpp"

namespace riserva {

/// The SHA-256 of all that is left in a stream, in hexadecimal, as `sha256sum` prints it.
std::string sha256(std::istream& bytes);

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace riserva {
namespace detail {

class Sha256 {
 public:
  /// The standard's constants are the first 32 bits after the point of the roots of the first primes.
  Sha256() {
    const auto fraction = [](double root) {
      return static_cast<std::uint32_t>(std::ldexp(root - std::floor(root), 32));
    };
    for (std::size_t number = 2, count = 0; count < rounds_.size(); ++number) {
      std::size_t divisor = 2;
      while (number % divisor != 0) ++divisor;
      if (divisor < number) continue;
      if (count < state_.size()) state_[count] = fraction(std::sqrt(static_cast<double>(number)));
      rounds_[count++] = fraction(std::cbrt(static_cast<double>(number)));
    }
  }

  /// Takes in 64 bytes.
  void add_block(const char* bytes) {
    using std::rotr;
    std::array<std::uint32_t, 64> words{};
    for (std::size_t k = 0; k < 64; ++k)
      words[k / 4] = words[k / 4] << 8U | static_cast<unsigned char>(bytes[k]);
    for (std::size_t k = 16; k < 64; ++k) {
      const std::uint32_t early = words[k - 15];
      const std::uint32_t late = words[k - 2];
      words[k] = words[k - 16] + (rotr(early, 7) ^ rotr(early, 18) ^ (early >> 3U)) + words[k - 7] +
                 (rotr(late, 17) ^ rotr(late, 19) ^ (late >> 10U));
    }
    auto v = state_;
    for (std::size_t k = 0; k < 64; ++k) {
      const std::uint32_t first = v[7] + (rotr(v[4], 6) ^ rotr(v[4], 11) ^ rotr(v[4], 25)) +
                                  ((v[4] & v[5]) ^ (~v[4] & v[6])) + rounds_[k] + words[k];
      const std::uint32_t second =
          (rotr(v[0], 2) ^ rotr(v[0], 13) ^ rotr(v[0], 22)) + ((v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]));
      v = {first + second, v[0], v[1], v[2], v[3] + first, v[4], v[5], v[6]};
    }
    for (std::size_t k = 0; k < v.size(); ++k) state_[k] += v[k];
  }

  [[nodiscard]] std::string digits() const {
    std::string text;
    for (const std::uint32_t word : state_) {
      for (int shift = 28; shift >= 0; shift -= 4) text += "0123456789abcdef"[(word >> shift) & 0xFU];
    }
    return text;
  }

 private:
  std::array<std::uint32_t, 8> state_{};
  std::array<std::uint32_t, 64> rounds_{};
};

}  // namespace detail

RISERVA_INLINE std::string sha256(std::istream& bytes) {
  detail::Sha256 hash;
  std::string block(64, '\0');
  std::uint64_t bits = 0;
  for (; bytes.read(block.data(), 64); bits += 512) hash.add_block(block.data());
  block.resize(static_cast<std::size_t>(bytes.gcount()));
  bits += 8 * block.size();
  block += '\x80';
  block.resize(block.size() <= 56 ? 56 : 120, '\0');
  for (int shift = 56; shift >= 0; shift -= 8) block += static_cast<char>(bits >> shift);
  for (std::size_t start = 0; start < block.size(); start += 64) hash.add_block(block.data() + start);
  return hash.digits();
}

}  // namespace riserva
#endif
