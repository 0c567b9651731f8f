#include "lib/store/migrate.h"

#include "lib/base/log.h"
#include "lib/base/stop.h"

namespace vtr::store {

namespace {

Result<int64_t> StoredFormat(Database& database) {
  ASSIGN_OR_RETURN(const Rows exists, database.Query(R"(
    SELECT FROM pg_tables WHERE schemaname = 'vtr' AND tablename = 'migration')"));
  if (exists.empty()) return 0;
  ASSIGN_OR_RETURN(const Rows rows, database.Query("SELECT max(number) FROM vtr.migration"));
  const auto format = rows.Get<int64_t>(0, 0);
  if (format > std::ssize(MigrationFiles())) {
    return Fail(Code::kUnsupported,
                "the database has format {}, but this vtr knows only formats up to {}: run the "
                "newer vtr that wrote it",
                format, MigrationFiles().size());
  }
  return format;
}

// Whether the schema exists already: an administrator may have made it for a user who cannot.
Result<bool> CheckUnprepared(Database& database) {
  ASSIGN_OR_RETURN(const Rows rows, database.Query(R"(
    SELECT current_setting('server_encoding'), to_regnamespace('vtr') IS NOT NULL)"));
  if (const auto encoding = rows.Get<std::string>(0, 0); encoding != "UTF8") {
    return Fail(Code::kUnsupported,
                "the database's encoding is {}: create one with ENCODING 'UTF8'", encoding);
  }
  return rows.Get<bool>(0, 1);
}

Status CreateSchema(Database& database) {
  ASSIGN_OR_RETURN(const bool has_schema, CheckUnprepared(database));
  if (!has_schema) RETURN_IF_ERROR(database.RunScript("CREATE SCHEMA vtr"));
  return database.RunScript(R"(
    CREATE TABLE vtr.migration (
      number     int8 PRIMARY KEY,
      name       text NOT NULL,
      applied_at timestamptz NOT NULL DEFAULT now()
    ))");
}

}  // namespace

Status Migrate(Database& database) {
  return database.Transact(Database::Commit::kDurable, [&]() -> Status {
    RETURN_IF_ERROR(database.Run("SELECT pg_advisory_xact_lock(hashtext('vtr migration'))"));
    ASSIGN_OR_RETURN(int64_t format, StoredFormat(database));
    if (format == 0) RETURN_IF_ERROR(CreateSchema(database));
    for (const EmbeddedFile& file : MigrationFiles().subspan(format)) {
      RETURN_IF_ERROR(database.RunScript(std::string(file.bytes)));
      RETURN_IF_ERROR(
          database.Run("INSERT INTO migration VALUES ($1::int8, $2::text)", {++format, file.name}));
    }
    return {};
  });
}

Status CheckFormat(Database& database) {
  const Result<int64_t> format = StoredFormat(database);
  // As a migration commits, the catalogue can list a table that this session cannot name yet. So
  // only a format that is too new is final; any other failure is a reason to ask again.
  if (!format.ok()) {
    const Error& error = format.error();
    return error.code == Code::kUnsupported ? error : Error{Code::kUnavailable, error.message};
  }
  if (*format < std::ssize(MigrationFiles())) {
    return Fail(Code::kUnavailable, "no ingestor has prepared the database yet");
  }
  return {};
}

Result<std::string> DescribeFormat(Database& database) {
  ASSIGN_OR_RETURN(const int64_t format, StoredFormat(database));
  if (format == std::ssize(MigrationFiles())) return fmt::format("it has format {}", format);
  if (format > 0) return fmt::format("it has format {}, which the ingestor will migrate", format);
  RETURN_IF_ERROR(CheckUnprepared(database));
  return "it has no tables of vtr yet; the ingestor will create them";
}

Status WaitFor(Status (*step)(Database&), Database& database, const std::stop_token& stop) {
  // The services start together, so a short wait is normal and is not reported.
  absl::Time next_report = Now() + absl::Seconds(2);
  for (absl::Duration pause = absl::Milliseconds(20);;
       pause = std::min(pause * 1.5, absl::Seconds(1))) {
    Status status = step(database);
    if (status.ok() || status.error().code != Code::kUnavailable) return status;
    if (Now() >= next_report) {
      log::Warn("waiting for the database: {}", status.error().message);
      next_report = Now() + absl::Seconds(30);
    }
    if (!Sleep(pause, stop)) return status;
  }
}

}  // namespace vtr::store
