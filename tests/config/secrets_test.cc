// Passwords, tokens, certificates and the files that hold them.

#include <gmock/gmock.h>

#include "lib/config/settings.h"
#include "lib/http/certificate.h"
#include "lib/http/client.h"
#include "tests/support/results.h"
#include "tests/support/scratch.h"

namespace vtr::config {
namespace {

using test::Fails;
using test::IsOk;
using test::Must;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::Not;

// `text`, which is ASCII and ends a line, as various programs would save it.
std::vector<std::string> AsSaved(const std::string& text) {
  std::string windows;
  for (const char c : text) windows += c == '\n' ? "\r\n" : std::string(1, c);
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  for (const char c : windows) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  return {text,    text.substr(0, text.size() - 1), text + "\n",
          windows, "\xEF\xBB\xBF" + windows,        little,
          big};
}

class SecretsTest : public testing::Test {
 protected:
  std::string Save(std::string_view bytes) {
    std::string path = folder_.Path(std::to_string(++files_));
    Must(WriteFile(path, bytes));
    return path;
  }

  static testing::AssertionResult Refused(const Environment& environment, std::string_view words) {
    return Fails(LoadSettings(environment), Code::kInvalid, words);
  }
  static std::string DatabaseOf(const Environment& environment) {
    return Must(LoadSettings(environment)).database_url;
  }

  const http::LocalCertificates ours_ = Must(http::MakeLocalCertificates({"a.example"}));

 private:
  supervisor::Scratch folder_;
  int files_ = 0;
};

TEST_F(SecretsTest, AFileReadsTheSameHoweverItWasSaved) {
  for (const std::string& bytes : AsSaved("s3cret\n")) {
    const Settings settings = Must(LoadSettings({{"POSTGRES_HOST", "db"},
                                                 {"POSTGRES_PASSWORD_FILE", Save(bytes)},
                                                 {"REFRESH_TOKEN_FILE", Save(bytes)}}));
    EXPECT_EQ(settings.database_url, "host='db' password='s3cret'");
    EXPECT_EQ(settings.refresh_token, "s3cret");
  }
  for (const std::string& bytes : AsSaved("postgres://ann:pw@db\n")) {
    EXPECT_EQ(DatabaseOf({{"DATABASE_URL_FILE", Save(bytes)}}), "postgres://ann:pw@db");
  }
  for (const std::string& bytes : AsSaved("http://ann:pw@proxy:1\n")) {
    EXPECT_EQ(Must(LoadSettings({{"OUTBOUND_PROXY_FILE", Save(bytes)}})).outbound_proxy,
              "http://ann:pw@proxy:1");
  }
}

TEST_F(SecretsTest, AFileMustBeAloneReadableAndNotEmpty) {
  for (const std::string name :
       {"DATABASE_URL", "POSTGRES_PASSWORD", "REFRESH_TOKEN", "OUTBOUND_PROXY"}) {
    const std::string file = name + "_FILE";
    EXPECT_TRUE(Refused({{name, "a"}, {file, Save("b")}}, name + " and " + file + " are both set"));
    EXPECT_TRUE(Refused({{file, Save("\r\n")}}, file + " names an empty file"));
    EXPECT_TRUE(Refused({{file, "/no/such/file"}}, file + " must be the path of a file"));
    EXPECT_TRUE(Refused({{file, testing::TempDir()}}, "directory"));
  }
}

TEST_F(SecretsTest, TheEnvironmentWinsInEitherForm) {
  const auto token = [&](const Environment& environment, std::string_view file) {
    return Must(LoadSettings(environment, Save(file))).refresh_token;
  };
  EXPECT_EQ(token({{"REFRESH_TOKEN_FILE", Save("outer")}}, R"({"refreshToken": "inner"})"),
            "outer");
  EXPECT_EQ(token({{"REFRESH_TOKEN", "outer"}}, R"({"refreshTokenFile": "/absent"})"), "outer");
  EXPECT_EQ(token({}, fmt::format(R"({{"refreshTokenFile": "{}"}})", Save("inner"))), "inner");
}

TEST_F(SecretsTest, NoErrorShowsOne) {
  const std::pair<std::string, std::string> cases[] = {
      {"OUTBOUND_PROXY", "socks5://ann:hunter2@proxy:1"},
      {"OUTBOUND_PROXY", "http://ann:hunter2"},
      {"OUTBOUND_PROXY", "http://ann@hunter2!:1"},
      {"OUTBOUND_PROXY", "http://proxy:1/hunter2"},
      {"OUTBOUND_PROXY_FILE", Save("http://ann:hunter2")},
      {"REFRESH_TOKEN", "hunter2\tand more"},
      {"REFRESH_TOKEN_FILE", Save("hunter2\nand more\n")},
      {"REFRESH_TOKEN_FILE", "hunter2"},
      {"DATABASE_URL_FILE", "postgres://ann:hunter2@db"},
      {"DATABASE_URL_FILE", Save("hunter2")}};
  for (const auto& [name, value] : cases) {
    const Result<Settings> settings = LoadSettings({{name, value}});
    ASSERT_TRUE(Fails(settings, Code::kInvalid, name)) << value;
    EXPECT_THAT(settings.error().message, Not(HasSubstr("hunter2")));
  }
}

TEST_F(SecretsTest, EachIsListedForTheLogToMask) {
  EXPECT_THAT(
      Must(LoadSettings({{"DATABASE_URL", "postgres://ann:p%40ss@db?sslpassword=phrase"},
                         {"OUTBOUND_PROXY", "bob:w%2Ford@proxy:1"},
                         {"REFRESH_TOKEN", "token"}}))
          .secrets,
      IsSupersetOf({"p@ss", "p%40ss", "phrase", "w/ord", "w%2Ford", "Ym9iOncvb3Jk", "token"}));
  EXPECT_THAT(Must(LoadSettings({{"POSTGRES_HOST", "db"}, {"POSTGRES_PASSWORD", "it's"}})).secrets,
              IsSupersetOf({"it's", "it\\'s"}));
  EXPECT_THAT(Must(LoadSettings({{"DATABASE_URL", "postgres://ann@db"}})).secrets,
              testing::IsEmpty());
}

TEST_F(SecretsTest, PemFilesReadTheSameHoweverTheyWereSaved) {
  const std::vector<std::string> certificates = AsSaved(ours_.server.certificate);
  const std::vector<std::string> keys = AsSaved(ours_.server.private_key);
  for (size_t i = 0; i < keys.size(); ++i) {
    const Settings settings = Must(LoadSettings({{"TLS_CERT_FILE", Save(certificates[i])},
                                                 {"TLS_KEY_FILE", Save(keys[i])},
                                                 {"EXTRA_CA_FILE", Save(certificates[i])}}));
    EXPECT_EQ(Trim(settings.tls_certificate), Trim(ours_.server.certificate));
    EXPECT_EQ(Trim(settings.tls_key), Trim(ours_.server.private_key));
    EXPECT_TRUE(IsOk(http::Client::Create({.extra_ca_file = settings.extra_ca_file})));
  }
}

TEST_F(SecretsTest, ACertificateNeedsItsOwnKey) {
  const std::string certificate = Save(ours_.server.certificate);
  const std::string key = Save(ours_.server.private_key);
  const std::string other_key =
      Save(Must(http::MakeLocalCertificates({"a.example"})).server.private_key);
  const std::pair<std::string, std::string> names[] = {{"TLS_CERT_FILE", "TLS_KEY_FILE"},
                                                       {"POSTGRES_SSLCERT", "POSTGRES_SSLKEY"}};
  for (const auto& [certificate_name, key_name] : names) {
    const auto pair = [&](const std::string& first, const std::string& second) {
      return Environment{{"POSTGRES_HOST", "db"}, {certificate_name, first}, {key_name, second}};
    };
    EXPECT_TRUE(IsOk(LoadSettings(pair(certificate, key))));
    EXPECT_TRUE(Refused(pair(certificate, ""), key_name + " is not"));
    EXPECT_TRUE(Refused(pair("", key), certificate_name + " is not"));
    EXPECT_TRUE(Refused(pair(certificate, other_key), key_name + " does not go with"));
    EXPECT_TRUE(Refused(pair(certificate, certificate), "not a PEM private key"));
    EXPECT_TRUE(Refused(pair(key, certificate), "holds no PEM certificate"));
    const Error inline_key = LoadSettings(pair(certificate, ours_.server.private_key)).error();
    EXPECT_THAT(inline_key.message, testing::AllOf(HasSubstr(key_name), Not(HasSubstr("BEGIN"))));
  }
}

TEST_F(SecretsTest, DatabaseTlsAlsoAppliesToAUrl) {
  const std::string root = Save(ours_.authority);
  EXPECT_EQ(DatabaseOf({{"POSTGRES_HOST", "db"}, {"POSTGRES_SSLMODE", "Verify_Full"}}),
            "host='db' sslmode='verify-full'");
  EXPECT_EQ(DatabaseOf({{"DATABASE_URL", "postgres://ann:p%27w@db/trust"},
                        {"POSTGRES_SSLMODE", "require"}}),
            R"(dbname='trust' host='db' password='p\'w' sslmode='require' user='ann')");
  EXPECT_EQ(DatabaseOf({{"DATABASE_URL", "host=db"}, {"POSTGRES_SSLROOTCERT", root}}),
            "host='db' sslmode='verify-full' sslrootcert='" + root + "'");
  EXPECT_THAT(
      DatabaseOf({{"DATABASE_URL", "host=db sslmode=verify-ca"}, {"POSTGRES_SSLROOTCERT", root}}),
      HasSubstr("sslmode='verify-ca'"));
  EXPECT_TRUE(
      Refused({{"DATABASE_URL", "postgres://db?sslmode=disable"}, {"POSTGRES_SSLMODE", "require"}},
              "POSTGRES_SSLMODE differs"));
  EXPECT_TRUE(Refused({{"POSTGRES_SSLMODE", "require"}}, "POSTGRES_HOST"));
}

}  // namespace
}  // namespace vtr::config
