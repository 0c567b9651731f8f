// The libFuzzer driver. libFuzzer leaves the options that start with two dashes to us:
//
//   vtr-fuzz --list                         each target, and the folders of its parsers
//   vtr-fuzz --target=NAME --seeds=FOLDER   writes the target's seeds
//   vtr-fuzz --target=NAME [--cpu-seconds=N] [libFuzzer's options] CORPUS or INPUT...
//
// Both limits count processor time. libFuzzer's own follow the clock, so on a busy machine they
// would cut a run short and blame innocent inputs.

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <ctime>

#include "fuzz/mutate.h"
#include "fuzz/targets/target.h"
#include "lib/base/file.h"
#include "lib/base/text.h"

namespace vtr::fuzz {
namespace {

// Instrumented code is some thirty times slower than the program.
constexpr time_t kSecondsPerInput = 20;

const Target* chosen_target = nullptr;
std::optional<int64_t> cpu_seconds;

[[noreturn]] void Quit(std::string_view message) {
  fmt::print(stderr, "vtr-fuzz: {}\n", message);
  std::exit(2);
}

std::optional<std::string_view> FindOption(std::span<char*> arguments, std::string_view prefix) {
  for (const std::string_view argument : arguments) {
    if (argument.starts_with(prefix)) return argument.substr(prefix.size());
  }
  return std::nullopt;
}

void WriteSeeds(std::string_view folder) {
  int count = 0;
  for (const std::string& seed : SeedsOf(*chosen_target)) {
    const Status written = WriteFile(fmt::format("{}/seed-{}", folder, ++count), seed);
    if (!written.ok()) Quit(written.error().message);
  }
}

// libFuzzer saves the input of a process that aborts.
void ReportSlowInput(int /*signal*/) {
  constexpr std::string_view kMessage = "vtr-fuzz: this input takes too much processor time\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  std::abort();
}

void Start(std::span<char*> arguments) {
  if (FindOption(arguments, "--list")) {
    for (const Target& target : Targets()) fmt::print("{} {}\n", target.name, target.folders);
    std::exit(0);
  }
  const auto found =
      std::ranges::find(Targets(), FindOption(arguments, "--target=").value_or(""), &Target::name);
  if (found == Targets().end()) Quit("--target=NAME must name one of the targets in --list");
  chosen_target = &*found;
  if (const auto folder = FindOption(arguments, "--seeds=")) {
    WriteSeeds(*folder);
    std::exit(0);
  }
  cpu_seconds = ParseInt(FindOption(arguments, "--cpu-seconds=").value_or(""));
  std::signal(SIGPROF, ReportSlowInput);
}

void Run(std::string_view input) {
  const itimerval limit{.it_value = {.tv_sec = kSecondsPerInput}};
  setitimer(ITIMER_PROF, &limit, nullptr);
  chosen_target->run(input);
  // On this signal libFuzzer prints its totals and exits with success.
  if (cpu_seconds && std::clock() / CLOCKS_PER_SEC >= *cpu_seconds) std::raise(SIGUSR1);
}

}  // namespace
}  // namespace vtr::fuzz

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  vtr::fuzz::Start({*argv, static_cast<size_t>(*argc)});
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  vtr::fuzz::Run({reinterpret_cast<const char*>(data), size});
  return 0;
}

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t capacity,
                                          unsigned seed) {
  if (seed % 4 != 0) {
    const auto text = vtr::fuzz::MutateJson({reinterpret_cast<const char*>(data), size}, seed);
    if (text && text->size() <= capacity) return std::ranges::copy(*text, data).out - data;
  }
  return LLVMFuzzerMutate(data, size, capacity);
}
