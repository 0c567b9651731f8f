#pragma once

#include "services/gateway/core/changes.h"
#include "services/gateway/core/describe.h"
#include "services/gateway/core/explain.h"
#include "vtr/v1/resolver.pb.h"

// From the core's rows to the API's messages. Those that take a Reader make point reads, so call
// them inside Reader::Gather. `out` must be empty.
namespace vtr::gateway::rpc {

void Write(const TrustSummary& summary, v1::Verdict* out);
void Write(Reader& reader, const TrustDetail& detail, v1::Evidence* out);
void Write(Reader& reader, const trust::Explanation& check, v1::Check* out);
void Write(Reader& reader, const PresentedCredential& presented, v1::Credential* out);
void Write(Reader& reader, const ledger::Permission* permission, v1::Permission* out);
void Write(Reader& reader, const ledger::Permission* permission, v1::Participant* out);
void Write(Reader& reader, const store::VerdictRow* verdict, v1::Service* out);
void Write(Reader& reader, const ledger::TrustRegistry* trust_registry, v1::Ecosystem* out);
void Write(Reader& reader, const ledger::CredentialSchema* schema, v1::CredentialSchema* out);
void Write(const store::Totals& totals, v1::Totals* out);
void Write(const ChangeEvent& event, v1::WatchVerdictsResponse* out);

// Bounds a response that is built item by item. The same large credential can be in every item.
class ResponseBudget {
 public:
  // Fails with kLimitExceeded once the items come to too much.
  Status Spend(const google::protobuf::Message& item);

 private:
  size_t bytes_ = 0;
};

}  // namespace vtr::gateway::rpc
