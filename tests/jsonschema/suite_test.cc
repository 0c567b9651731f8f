#include <gtest/gtest.h>

#include <filesystem>
#include <set>

#include "lib/base/file.h"
#include "lib/jsonschema/schema.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"

namespace vtr::jsonschema {
namespace {

namespace fs = std::filesystem;

// The suite's remote documents and the meta-schemas, from disk.
Result<json::Value> LoadSuiteDocument(const std::string& uri) {
  constexpr std::pair<std::string_view, std::string_view> kFolders[] = {
      {"http://localhost:1234/", "remotes/"},
      {"https://json-schema.org/draft/2020-12/", "metaschemas/draft2020-12/"},
      {"http://json-schema.org/draft-07/", "metaschemas/draft7/"}};
  for (const auto& [prefix, folder] : kFolders) {
    if (!uri.starts_with(prefix)) continue;
    const std::string path =
        fmt::format("vectors/json-schema/{}{}{}", folder, uri.substr(prefix.size()),
                    uri.ends_with(".json") ? "" : ".json");
    ASSIGN_OR_RETURN(const std::string text, ReadFile(test::SharedPath(path)));
    return json::Parse(text);
  }
  return Fail(Code::kNotFound, "no document at {}", uri);
}

// Returns the number of cases.
int RunSuiteFile(const fs::path& file, Draft draft) {
  int cases = 0;
  const json::Value groups = test::Json(test::Must(ReadFile(file)));
  for (const json::Value& group : groups.array()) {
    SCOPED_TRACE(file.filename().string() + ": " + group["description"].string());
    const Result<Schema> schema = Schema::Compile(
        group["schema"], {.default_draft = draft, .load_document = LoadSuiteDocument});
    EXPECT_TRUE(test::IsOk(schema));
    if (!schema.ok()) continue;
    for (const json::Value& example : group["tests"].array()) {
      const Status status = schema->Validate(example["data"]);
      EXPECT_TRUE(example["valid"].is_true() ? test::IsOk(status)
                                             : test::Fails(status, Code::kInvalid))
          << example["description"].string();
      ++cases;
    }
  }
  return cases;
}

int RunSuiteFolder(const std::string& folder, Draft draft,
                   const std::set<std::string>& excluded = {}) {
  int cases = 0;
  const std::string path = test::SharedPath("vectors/json-schema/tests/" + folder);
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    if (!entry.is_regular_file() || excluded.contains(entry.path().stem())) continue;
    cases += RunSuiteFile(entry.path(), draft);
  }
  testing::Test::RecordProperty(fs::path(folder).filename(), cases);
  return cases;
}

TEST(SchemaSuiteTest, PassesEveryRequiredCase) {
  SKIP_WITHOUT_SHARED();
  EXPECT_GT(RunSuiteFolder("draft2020-12", Draft::k2020), 1200);
  EXPECT_GT(RunSuiteFolder("draft7", Draft::k7), 900);
}

// The excluded files need draft 2019-09, or need "format" or "content…" to assert.
TEST(SchemaSuiteTest, PassesTheOptionalCasesOf2020) {
  SKIP_WITHOUT_SHARED();
  EXPECT_GT(
      RunSuiteFolder("draft2020-12/optional", Draft::k2020, {"cross-draft", "format-assertion"}),
      100);
}

TEST(SchemaSuiteTest, PassesTheOptionalCasesOfDraft7) {
  SKIP_WITHOUT_SHARED();
  EXPECT_GT(RunSuiteFolder("draft7/optional", Draft::k7, {"cross-draft", "content"}), 100);
}

TEST(VeranaSchemaTest, EveryGenerationCompilesWithoutOtherDocuments) {
  SKIP_WITHOUT_SHARED();
  int compiled = 0;
  for (const fs::directory_entry& entry :
       fs::recursive_directory_iterator(test::SharedPath("vectors/verana/schemas"))) {
    if (entry.path().extension() != ".json" || entry.path().parent_path().stem() == "w3c") continue;
    const json::Value document = test::Json(test::Must(ReadFile(entry.path())));
    EXPECT_TRUE(test::IsOk(Schema::Compile(document))) << entry.path();
    ++compiled;
  }
  EXPECT_GE(compiled, 17);
}

TEST(VeranaSchemaTest, TakesALogoUpToItsFullSize) {
  SKIP_WITHOUT_SHARED();
  const Schema schema = test::Must(
      Schema::Compile(test::SharedJson("vectors/verana/schemas/v3-network/service.json")));
  const auto service = [](size_t logo_size) {
    std::string logo = "data:image/png;base64,";
    logo.resize(logo_size, 'A');
    json::Value subject = test::Json(R"({
      "id": "did:web:shop.example", "name": "Shop", "type": "WEB", "description": "",
      "minimumAgeRequired": 0, "termsAndConditions": "", "privacyPolicy": ""})");
    subject.Set("logo", logo);
    return json::Object{{"credentialSubject", subject}};
  };
  EXPECT_TRUE(test::IsOk(schema.Validate(service(1'400'000))));
  EXPECT_TRUE(test::Fails(schema.Validate(service(1'400'001)), Code::kInvalid, "maxLength"));
}

}  // namespace
}  // namespace vtr::jsonschema
