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

  using Task = std::function<void()>;

  // `wake` is called, under a lock, when there is something new to do: with a task that was posted,
  // or with an empty one for the queue.
  Outbox(size_t most_bytes, std::function<void(Task)> wake)
      : most_bytes_(most_bytes), wake_(std::move(wake)) {}

  bool Send(std::string text) override;
  void Close(uint16_t code, std::string reason) override;
  void CloseNow(uint16_t code, std::string reason) override;
  size_t queued_bytes() override;
  void Post(Task task) override;

  std::optional<Item> Take();
  bool overflowed();
  // Refuses whatever comes later, and never wakes anyone again.
  void Seal();

 private:
  void Push(Item item);

  const size_t most_bytes_;
  const std::function<void(Task)> wake_;
  std::mutex mutex_;
  std::deque<Item> items_;
  size_t bytes_ = 0;
  bool sealed_ = false;
  bool overflowed_ = false;
};

}  // namespace vtr::http
