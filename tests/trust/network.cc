#include "tests/trust/network.h"

#include <algorithm>
#include <deque>
#include <memory>
#include <stdexcept>

#include "lib/crypto/digest.h"

namespace vtr::trust {
namespace {

class NetworkEvidence : public Evidence {
 public:
  NetworkEvidence(Network& network, const std::map<std::string, std::string>& last_good)
      : network_(network), last_good_(last_good) {}

  const Copy* FindCopy(const std::string& url) override {
    if (network_.untried.contains(url)) return nullptr;
    const auto [copy, is_new] = copies_.try_emplace(url);
    if (is_new) copy->second = Fetch(url);
    return &copy->second;
  }

  std::shared_ptr<const std::string> FindDocument(const std::string& hash) override {
    return documents_.at(hash);
  }

  const ledger::CredentialSchema* FindSchema(const std::string& registry, int64_t id) override {
    return FindRow(registry, id, schemas_);
  }

  const ledger::TrustRegistry* FindTrustRegistry(const std::string& registry, int64_t id) override {
    return FindRow(registry, id, trust_registries_);
  }

  const ledger::TrustDeposit* FindDeposit(const std::string& registry,
                                          const std::string& account) override {
    return FindRow(registry, account, deposits_);
  }

  std::optional<Anchor> FindAnchor(const std::string& registry,
                                   const std::vector<std::string>& digests) override {
    if (network_.anchors_unanswered) return std::nullopt;
    ledger::AnchorTimes times;
    for (const std::string& digest : digests) {
      if (const auto* row = FindRow(registry, digest, digests_)) times[digest] = row->created;
    }
    return Anchor{ledger::FirstAnchored(digests, times)};
  }

  std::span<const ledger::Permission> PermissionsOf(const std::string& did) override {
    std::vector<ledger::Permission>& all = permissions_.emplace_back();
    for (const sandbox::Ledger& ledger : network_.ledgers()) {
      std::ranges::copy(ledger.PermissionsOf(did), std::back_inserter(all));
    }
    return all;
  }

  bool IsListed(const std::string& did) override { return network_.ListedDids().contains(did); }

 private:
  Copy Fetch(const std::string& url) {
    if (const auto kept = last_good_.find(url); kept != last_good_.end()) {
      return {Store(kept->second), "HTTP 503"};
    }
    const std::optional<std::string> page = network_.web().Find(url);
    return page ? Copy{.document = Store(*page)} : Copy{.error = "HTTP 404"};
  }

  std::string Store(const std::string& bytes) {
    std::string hash = crypto::Sha256(bytes);
    documents_[hash] = std::make_shared<const std::string>(bytes);
    return hash;
  }

  template <typename Row>
  const Row* FindRow(const std::string& registry, const sandbox::Key<Row>& key,
                     std::deque<Row>& kept) {
    for (const sandbox::Ledger& ledger : network_.ledgers()) {
      if (ledger.id() != registry) continue;
      if (auto row = ledger.Find<Row>(key)) return &kept.emplace_back(*std::move(row));
    }
    return nullptr;
  }

  Network& network_;
  const std::map<std::string, std::string>& last_good_;
  std::map<std::string, Copy> copies_;
  std::map<std::string, std::shared_ptr<const std::string>> documents_;
  std::deque<ledger::CredentialSchema> schemas_;
  std::deque<ledger::TrustRegistry> trust_registries_;
  std::deque<ledger::TrustDeposit> deposits_;
  std::deque<sandbox::Digest> digests_;
  std::deque<std::vector<ledger::Permission>> permissions_;
};

void ExpectCoherent(const Explanation& check) {
  const bool is_skipped = check.detail.starts_with("not checked");
  EXPECT_EQ(check.cure.empty(), check.status == Validity::kValid || is_skipped) << check.rule;
  EXPECT_TRUE(!check.root_cause || !check.detail.empty()) << check.rule;
  for (const Explanation& child : check.children) {
    if (check.status == Validity::kValid && child.required) {
      EXPECT_EQ(child.status, Validity::kValid) << child.rule << " under " << check.rule;
    }
    ExpectCoherent(child);
  }
}

void ExpectAgreement(const Outcome& outcome) {
  const bool is_trusted = outcome.verdict.status == TrustStatus::kTrusted;
  EXPECT_EQ(outcome.explanation.status == Validity::kValid, is_trusted);
  EXPECT_NE(std::ranges::any_of(Flattened(outcome.explanation), &Explanation::root_cause),
            is_trusted);
  ExpectCoherent(outcome.explanation);
}

}  // namespace

std::vector<ErrorCode> Outcome::failures() const {
  std::vector<ErrorCode> codes;
  for (const JudgedCredential& judged : assessment.credentials) {
    if (verdict.IsTrustable(judged)) continue;
    codes.push_back(judged.failure ? judged.failure->code : ErrorCode::kIssuerNotVerifiable);
  }
  return codes;
}

const JudgedCredential& Outcome::credential(EcsType type) const {
  const auto found = std::ranges::find(assessment.credentials, type, &JudgedCredential::ecs_type);
  if (found == assessment.credentials.end()) throw std::out_of_range("no such credential");
  return *found;
}

void PrintTo(const Outcome& outcome, std::ostream* out) {
  *out << Name(outcome.verdict.status) << " " << Name(outcome.verdict.reason);
  for (const JudgedCredential& judged : outcome.assessment.credentials) {
    if (!judged.failure) continue;
    *out << "\n  " << Name(judged.failure->code) << ": " << judged.failure->message;
  }
  for (const std::string& did : outcome.verdict.unverifiable_issuers) {
    *out << "\n  " << did << " is no Verifiable Service";
  }
  for (const DereferenceError& failed : outcome.assessment.dereference_errors) {
    *out << "\n  " << failed.url << ": " << failed.error;
  }
}

void PrintTo(ErrorCode code, std::ostream* out) { *out << Name(code); }

void PrintTo(const Explanation& check, std::ostream* out) { *out << json::Write(ToJson(check)); }

std::vector<Explanation> Flattened(Explanation check) {
  std::vector<Explanation> children = std::exchange(check.children, {});
  std::vector<Explanation> all = {std::move(check)};
  for (Explanation& child : children)
    std::ranges::move(Flattened(std::move(child)), std::back_inserter(all));
  return all;
}

Network::Network(ledger::ApiVersion version)
    : sandbox::Network(*ParseTime("2026-06-01T00:00:00Z"), version), clock(now()) {}

void Network::Interrupt(const std::string& url) { last_good_[url] = web().Find(url).value(); }

void Network::List(const std::string& did) { ledger().Put(ledger::DirectoryEntry{.did = did}); }

Actor& Network::AddRegistrar(const std::string& name, const ledger::Permission& terms) {
  Actor& actor = AddService(name);
  Permit(ecs().organization, actor, terms);
  return actor;
}

sandbox::Schema Network::AddBadge(Actor& issuer) {
  sandbox::Schema badge = AddSchema(AddEcosystem("guild"), sandbox::SchemaOf("Badge"));
  Permit(badge, issuer);
  return badge;
}

std::set<std::string> Network::ListedDids() {
  std::set<std::string> dids;
  for (const sandbox::Ledger& ledger : ledgers()) {
    const ledger::Rows rows = ledger.AllRows();
    for (const auto& row : rows.directory) dids.insert(row.did);
    for (const auto& row : rows.trust_registries) dids.insert(row.did);
    for (const auto& row : rows.permissions) dids.insert(row.did);
    for (const auto& row : rows.corporations) dids.insert(row.did);
  }
  dids.erase("");
  return dids;
}

Rules Network::ConfiguredRules() {
  Rules configured = rules;
  for (const sandbox::Ledger& ledger : ledgers()) {
    configured.registries.push_back({ledger.id(), ledger.production()});
  }
  for (const std::string& did : ecs_dids()) configured.ecs_ecosystems.push_back({.did = did});
  return configured;
}

Assessed Network::AssessOne(const std::string& subject, Memo& memo) {
  NetworkEvidence evidence(*this, last_good_);
  return Assess(subject, {evidence, ConfiguredRules(), clock, memo});
}

JudgedOffer Network::Verify(const Offer& offer) {
  NetworkEvidence evidence(*this, last_good_);
  return JudgeOffer(offer, evidence, ConfiguredRules(), clock, [&](const std::string& did) {
    return Evaluate(did).verdict.IsVerifiableService();
  });
}

Outcome Network::Evaluate(const std::string& did) {
  std::set<std::string> dids = ListedDids();
  dids.insert(did);
  std::map<std::string, Assessed> assessed;
  StringMap<Standing> graph;
  for (const std::string& each : dids) {
    graph[each].basis = &(assessed[each] = AssessOne(each)).finding.basis;
  }
  const std::vector<std::string> open(dids.begin(), dids.end());
  const std::vector<Verdict> verdicts = Decide(open, graph);
  const auto find = [&](const std::string& each) -> std::optional<Dossier> {
    if (!dids.contains(each)) return std::nullopt;
    return Dossier{&*assessed[each].assessment,
                   &verdicts[std::ranges::find(open, each) - open.begin()]};
  };
  Outcome outcome = {assessed[did].finding, *assessed[did].assessment, *find(did)->verdict,
                     Explain(did, *find(did), find, rules)};
  ExpectAgreement(outcome);
  return outcome;
}

sandbox::Edit Setting(const std::string& key, const Value& value) {
  return [=](Value& document) { document = sandbox::With(document.object(), {{key, value}}); };
}

}  // namespace vtr::trust
