#include "output_file.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <string>

#include "riserva/io/write_file.hpp"

namespace riserva::tool {
namespace {

// A signal handler can reach only what is global.
std::atomic<const char*> draft_to_remove = nullptr;
volatile std::sig_atomic_t early_signal = 0;

extern "C" void remove_draft_and_end(int number) {
  if (draft_to_remove.load() == nullptr) {
    early_signal = number;
    return;
  }
  unlink(draft_to_remove.load());
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// Handles the signals that end a program, unless they are ignored, for as long as it lives.
class Interrupts {
 public:
  Interrupts() {
    // Past a limit on file size, a write should fail and not end the program.
    std::signal(SIGXFSZ, SIG_IGN);
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      before_[k] = std::signal(numbers[k], remove_draft_and_end);
      if (before_[k] == SIG_IGN) std::signal(numbers[k], SIG_IGN);
    }
  }
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;

  ~Interrupts() {
    for (std::size_t k = 0; k < numbers.size(); ++k) std::signal(numbers[k], before_[k]);
    draft_to_remove = nullptr;
    if (early_signal != 0) std::raise(early_signal);
  }

  void watch(const std::filesystem::path& draft) {
    draft_ = draft.string();
    draft_to_remove = draft_.c_str();
    if (early_signal != 0) remove_draft_and_end(early_signal);
  }

 private:
  static constexpr std::array numbers{SIGINT, SIGTERM, SIGHUP};
  std::array<void (*)(int), numbers.size()> before_{};
  std::string draft_;
};

}  // namespace

void replace_output(const std::filesystem::path& path,
                    const std::function<void(const std::filesystem::path&)>& write) {
  Interrupts interrupts;
  replace_file(path, [&](const std::filesystem::path& draft) {
    interrupts.watch(draft);
    write(draft);
  });
}

}  // namespace riserva::tool
