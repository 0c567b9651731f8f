#pragma once

#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "lib/http/websocket.h"

namespace vtr::http {

// The handle to a WebSocket: a bounded queue from any thread to the connection's own.
class Outbox final : public WebSocket {
 public:
  struct Item {
    // The message, or the reason for closing.
    std::string text;
    std::optional<uint16_t> close_code;
  };

  // `notify` is called, under a lock, when there is something new to do.
  Outbox(size_t most_bytes, std::function<void()> notify)
      : most_bytes_(most_bytes), notify_(std::move(notify)) {}

  bool Send(std::string text) override;
  void Close(uint16_t code, std::string reason) override;

  std::optional<Item> Take();
  bool overflowed();
  // Refuses whatever comes later, and never notifies again.
  void Seal();

 private:
  void Push(Item item);

  const size_t most_bytes_;
  const std::function<void()> notify_;
  std::mutex mutex_;
  std::deque<Item> items_;
  size_t bytes_ = 0;
  bool sealed_ = false;
  bool overflowed_ = false;
};

}  // namespace vtr::http
