#include <algorithm>
#include <filesystem>

#include "lib/base/encoding.h"
#include "lib/jsonld/canonicalize.h"
#include "lib/jsonld/expand.h"
#include "lib/jsonld/to_rdf.h"
#include "tests/jsonld/read_nquads.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"

namespace vtr::jsonld {
namespace {

using test::Fails;
using test::IsOk;
using test::Must;
using test::SharedJson;
using test::SharedText;

constexpr std::string_view kSuiteUrl = "https://w3c.github.io/json-ld-api/tests/";

std::string SuiteFile(std::string_view name) { return "vectors/json-ld/" + std::string(name); }

class SuiteLoader : public ContextLoader {
 public:
  Result<std::shared_ptr<const RemoteContext>> Load(const std::string& url) override {
    const std::string file = url.starts_with(kSuiteUrl) ? url.substr(kSuiteUrl.size()) : "absent";
    if (!std::filesystem::exists(test::SharedPath(SuiteFile(file)))) {
      return Fail(Code::kNotFound, "not in the suite");
    }
    return ParseRemoteContext(SharedText(SuiteFile(file)));
  }
};

// Runs each JSON-LD 1.1 case of a manifest, and returns how many there were.
template <typename T>
int RunManifest(std::string_view name,
                Result<T> (*process)(const json::Value&, ContextLoader&, const Options&),
                void (*compare)(const T& actual, const std::string& expected_file)) {
  const json::Value manifest = SharedJson(SuiteFile(name));
  int count = 0;
  for (const json::Value& entry : manifest["sequence"].array()) {
    const json::Value& option = entry["option"];
    if (option["specVersion"] == "json-ld-1.0") continue;
    SCOPED_TRACE(entry["@id"].string() + " " + entry["name"].string());
    ++count;

    Options options{.base = std::string(kSuiteUrl) + entry["input"].string(),
                    .dialect = Dialect::kSpecification,
                    .json_ld_1_0 = option["processingMode"] == "json-ld-1.0",
                    .generalized_rdf = option["produceGeneralizedRdf"].is_true()};
    if (option["base"].is_string()) options.base = option["base"].string();
    if (option["rdfDirection"].is_string()) {
      options.rdf_direction = option["rdfDirection"] == "i18n-datatype"
                                  ? RdfDirection::kI18nDatatype
                                  : RdfDirection::kCompoundLiteral;
    }
    const json::Value context = std::string(kSuiteUrl) + option["expandContext"].string();
    if (option["expandContext"].is_string()) options.context = &context;

    SuiteLoader loader;
    const Result<T> result =
        process(SharedJson(SuiteFile(entry["input"].string())), loader, options);
    if (const std::string& code = entry["expectErrorCode"].string(); !code.empty()) {
      const std::string message = result.ok() ? "no error" : result.error().message;
      EXPECT_EQ(message.substr(0, message.find(':')), code) << message;
      continue;
    }
    EXPECT_TRUE(IsOk(result));
    if (result.ok() && entry["expect"].is_string()) {
      compare(*result, SuiteFile(entry["expect"].string()));
    }
  }
  return count;
}

// Order matters only in lists and JSON literals, and case not in language tags.
json::Value Normalized(json::Value value, std::string_view key = "") {
  if (key == "@value") return value;
  if (key == "@language") return LowerAscii(value.string());
  if (value.is_object()) {
    for (auto& [name, member] : value.mutable_object()) member = Normalized(member, name);
  } else if (value.is_array()) {
    for (json::Value& item : value.mutable_array()) item = Normalized(item);
    if (key != "@list") std::ranges::sort(value.mutable_array(), {}, json::Canonicalize);
  }
  return value;
}

TEST(JsonLdSuiteTest, Expands) {
  SKIP_WITHOUT_SHARED();
  const auto compare = [](const json::Value& actual, const std::string& file) {
    EXPECT_EQ(Normalized(actual), Normalized(SharedJson(file)));
  };
  EXPECT_EQ(RunManifest<json::Value>("expand-manifest.jsonld", Expand, compare), 376);
}

TEST(JsonLdSuiteTest, ConvertsToRdf) {
  SKIP_WITHOUT_SHARED();
  const auto convert = [](const json::Value& document, ContextLoader& loader,
                          const Options& options) { return ToRdf(document, loader, options); };
  const auto compare = [](const Dataset& actual, const std::string& file) {
    Dataset expected = NQuadsReader::Read(SharedText(file));
    for (Quad& quad : expected) quad.object.language = LowerAscii(quad.object.language);
    EXPECT_EQ(Must(Canonicalize(actual)), Must(Canonicalize(expected)));
  };
  EXPECT_EQ(RunManifest<Dataset>("toRdf-manifest.jsonld", convert, compare), 456);
}

TEST(RdfCanonSuiteTest, Canonicalizes) {
  SKIP_WITHOUT_SHARED();
  const std::string folder = "vectors/rdf-canon/";
  const json::Value manifest = SharedJson(folder + "manifest.jsonld");
  EXPECT_EQ(manifest["entries"].array().size(), 86);
  for (const json::Value& entry : manifest["entries"].array()) {
    SCOPED_TRACE(entry["id"].string());
    const Dataset dataset = NQuadsReader::Read(SharedText(folder + entry["action"].string()));
    const std::string result = folder + entry["result"].string();
    CanonicalizeOptions options;
    if (entry["hashAlgorithm"] == "SHA384") options.hash = crypto::HashAlgorithm::kSha384;

    if (entry["type"] == "rdfc:RDFC10NegativeEvalTest") {
      EXPECT_TRUE(Fails(Canonicalize(dataset, options), Code::kLimitExceeded));
    } else if (entry["type"] == "rdfc:RDFC10MapTest") {
      json::Object labels;
      for (const auto& [from, to] : Must(CanonicalLabels(dataset, options)))
        labels.Append(from, to);
      EXPECT_EQ(json::Value(labels), SharedJson(result));
    } else {
      EXPECT_EQ(Must(Canonicalize(dataset, options)), SharedText(result));
    }
  }
}

const json::Value& AtPointer(const json::Value& document, std::string_view pointer) {
  const json::Value* value = &document;
  for (const std::string_view step : Split(pointer, '/')) {
    if (step.empty()) continue;
    value = value->is_array() ? &value->array().at(*ParseInt(step)) : &(*value)[step];
  }
  return *value;
}

// `part` is "document" or "proof".
void ExpectSignedQuads(const json::Value& input, const Options& options, const json::Value& record,
                       const std::string& part) {
  BuiltInContexts loader;
  const Dataset dataset = Must(ToRdf(input, loader, options));
  const std::string& file = record[part + "NQuads"].string();
  const std::string expected = file.empty() ? "" : SharedText("vectors/verana/" + file);
  EXPECT_EQ(Must(Canonicalize(dataset, {.legacy_escaping = true})), expected);
  EXPECT_EQ(HexEncode(crypto::Sha256(expected)), record[part + "Sha256"].string());

  const bool needs_legacy = part == "document" && record["needsLegacyEscaping"].is_true();
  EXPECT_EQ(Must(Canonicalize(dataset)) != expected, needs_legacy);
  EXPECT_TRUE(DependsOnEscaping(dataset) || !needs_legacy);
}

TEST(VeranaVectorsTest, ReproducesWhatWasSigned) {
  SKIP_WITHOUT_SHARED();
  const json::Value index = SharedJson("vectors/verana/index.json");
  // Signers read the proof under this context when the document has none.
  const json::Value security = "https://w3id.org/security/v2";
  int count = 0;
  for (const json::Value& set : index["sets"].array()) {
    for (const json::Value& entry : set["documents"].array()) {
      const json::Value file = SharedJson("vectors/verana/" + entry["file"].string());
      for (const json::Value& record : entry["proofs"].array()) {
        SCOPED_TRACE(entry["file"].string() + " " + record["pointer"].string());
        const json::Value& document = AtPointer(file, record["pointer"].string());
        const json::Value& proof = document["proof"];
        const json::Value* context = document.Find("@context");
        ExpectSignedQuads(document, {.omit = {&proof}}, record, "document");
        ExpectSignedQuads(proof,
                          {.context = context != nullptr ? context : &security,
                           .omit = {proof.Find("jws"), proof.Find("proofValue")}},
                          record, "proof");
        ++count;
      }
    }
  }
  EXPECT_EQ(count, 50);
}

TEST(BuiltInContextTest, EqualsThePublishedDocument) {
  SKIP_WITHOUT_SHARED();
  const json::Value index = SharedJson("vectors/contexts/index.json");
  int count = 0;
  for (const auto& [url, entry] : index.object()) {
    const auto context = BuiltInContext(url);
    if (!context) continue;
    EXPECT_EQ(context->document, SharedJson("vectors/contexts/" + entry["file"].string())) << url;
    ++count;
  }
  EXPECT_EQ(count, 12);
}

}  // namespace
}  // namespace vtr::jsonld
