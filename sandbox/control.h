#pragma once

#include "lib/http/message.h"
#include "sandbox/node.h"

// The routes under /sandbox/, by which a developer scripts a node.
namespace vtr::sandbox {

// No step is signed, so they are taken only from programs on this machine.
http::Response Control(Node& node, const http::Request& request);

json::Object DescribeStage(const Stage& stage);

}  // namespace vtr::sandbox
