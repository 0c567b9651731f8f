#include "tests/chaos/questions.h"

#include <fmt/core.h>

namespace vtr::test {
namespace {

using OptionalHeight = std::optional<ledger::Height>;

std::string Uvna(int64_t amount) { return fmt::format("{}uvna", amount); }

// The gist is the status, and for a trusted DID the deposit behind its Service credential.
Question Resolving(const std::string& did) {
  const auto ask = [did](Api& api, OptionalHeight height) {
    return api.TryResolve(did, height ? Query{{"at", std::to_string(*height)}} : Query{});
  };
  const auto gist = [](const Reply& reply) -> json::Value {
    const json::Value& status = reply.body["trustStatus"];
    if (status != "TRUSTED") return status;
    const json::Value& service = reply.body["credentials"].array().at(0);
    return json::Array{status, service["permissionChain"].array().at(0)["deposit"]};
  };
  const auto truth = [did](const Testimony& testimony) -> json::Value {
    const json::Value& status = testimony.statuses.at(did);
    if (status != "TRUSTED") return status;
    return json::Array{status, Uvna(testimony.deposit)};
  };
  return {"resolving " + did, ask, gist, truth};
}

// `fields` take `$at` for their height. `data` is what they must give.
Question Querying(std::string name, const std::string& fields,
                  std::function<json::Value(const Testimony&)> data) {
  const std::string query = fmt::format("query($at: Int) {{ {} }}", fields);
  const auto ask = [query](Api& api, OptionalHeight height) {
    const json::Object variables = {{"at", height ? json::Value(*height) : nullptr}};
    return api.Post("/graphql", json::Object{{"query", query}, {"variables", variables}});
  };
  return {std::move(name), ask, [](const Reply& reply) { return reply.body["data"]; },
          std::move(data)};
}

json::Value Wrapped(const char* name, json::Value value) {
  json::Value wrapper;
  wrapper.Set(name, std::move(value));
  return wrapper;
}

json::Value ConnectionOf(const json::Array& nodes) {
  json::Array edges;
  for (const json::Value& node : nodes) edges.push_back(Wrapped("node", node));
  return Wrapped("edges", std::move(edges));
}

Question LookingUp(const Witnesses& witnesses) {
  const std::vector<std::string>& dids = witnesses.dids();
  std::string fields = fmt::format(R"(didUsage(did: "{}", asOfBlockHeight: $at) {{ inDirectory }})",
                                   witnesses.visitor());
  for (size_t i = 0; i < dids.size(); ++i) {
    fields += fmt::format(R"( t{}: trust(did: "{}", asOfBlockHeight: $at) {{ trustStatus }})", i,
                          dids[i]);
  }
  return Querying("the GraphQL look-ups", fields, [dids](const Testimony& testimony) {
    json::Value data = Wrapped("didUsage", Wrapped("inDirectory", testimony.visitor_listed));
    for (size_t i = 0; i < dids.size(); ++i) {
      const json::Value& status = testimony.statuses.at(dids[i]);
      data.Set(fmt::format("t{}", i), status.is_null() ? status : Wrapped("trustStatus", status));
    }
    return data;
  });
}

Question Listing(const Witnesses& witnesses) {
  constexpr std::string_view kFieldsOfParent = R"(
    p{0}: participants(filter: {{did: "{1}"}}, asOfBlockHeight: $at) {{
      edges {{ node {{ deposit trust {{ trustStatus }} }} }}
    }}
    s{0}: services(filter: {{did: "{1}", trustStatus: [TRUSTED]}}, asOfBlockHeight: $at) {{
      totalCount
    }})";
  const auto parents = witnesses.parents();
  std::string fields;
  for (size_t i = 0; i < parents.size(); ++i) fields += fmt::format(kFieldsOfParent, i, parents[i]);
  return Querying("the GraphQL lists", fields, [parents](const Testimony& testimony) {
    json::Value data;
    for (size_t i = 0; i < parents.size(); ++i) {
      const json::Value& status = testimony.statuses.at(parents[i]);
      const json::Value participant = json::Object{{"deposit", Uvna(testimony.deposit)},
                                                   {"trust", Wrapped("trustStatus", status)}};
      data.Set(fmt::format("p{}", i), ConnectionOf(json::Array(1, participant)));
      data.Set(fmt::format("s{}", i), Wrapped("totalCount", status == "TRUSTED" ? 1 : 0));
    }
    return data;
  });
}

}  // namespace

std::vector<Question> QuestionsAbout(const Witnesses& witnesses) {
  std::vector<Question> questions = {LookingUp(witnesses), Listing(witnesses)};
  for (const std::string& did : witnesses.dids()) questions.push_back(Resolving(did));
  return questions;
}

}  // namespace vtr::test
