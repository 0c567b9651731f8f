#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <condition_variable>
#include <cstdio>
#include <deque>
#include <mutex>
#include <stdexcept>
#include <string>

#include "lib/base/file.h"
#include "lib/http/certificate.h"
#include "tests/support/results.h"

namespace vtr::http {

// Takes values from a server's or client's thread to the test's.
template <typename T>
class Mailbox {
 public:
  void Put(T value) {
    const std::lock_guard lock(mutex_);
    values_.push_back(std::move(value));
    arrived_.notify_one();
  }

  T Take() {
    std::unique_lock lock(mutex_);
    if (!arrived_.wait_for(lock, std::chrono::seconds(60), [&] { return !values_.empty(); })) {
      throw std::runtime_error("nothing arrived");
    }
    T value = std::move(values_.front());
    values_.pop_front();
    return value;
  }

  size_t size() {
    const std::lock_guard lock(mutex_);
    return values_.size();
  }

 private:
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::deque<T> values_;
};

// Certificates for the tests' servers, with the authority in a file.
struct TestAuthority {
  TestAuthority() { test::Must(WriteFile(file, certificates.authority)); }
  ~TestAuthority() { std::remove(file.c_str()); }

  static const TestAuthority& Get() {
    static const TestAuthority kAuthority;
    return kAuthority;
  }

  LocalCertificates certificates = test::Must(
      MakeLocalCertificates({"*.vt.localhost", "*.vt.example", "127.0.0.1", "127.0.0.2"}));
  std::string file = fmt::format("{}vtr-http-test-{}.pem", testing::TempDir(), getpid());
};

}  // namespace vtr::http
