-- The program splits and folds text itself (lib/search/text.h), so that it works in any script.
-- These two only change its type. Being immutable, they are worked out once, at planning.
CREATE FUNCTION as_words(words text) RETURNS tsvector IMMUTABLE PARALLEL SAFE
  RETURN array_to_tsvector(array_remove(string_to_array(coalesce(words, ''), ' '), ''));
CREATE FUNCTION as_query(query text) RETURNS tsquery IMMUTABLE PARALLEL SAFE
  RETURN tsqueryin(textout(query));

-- A delegated service is indexed under this word for its operator, not under the operator's name.
-- A search looks the name up first, so renaming an operator rewrites none of its services.
CREATE FUNCTION operator_word(did text, voucher int8) RETURNS text IMMUTABLE PARALLEL SAFE
  RETURN '@' || left(encode(sha256(textsend(voucher::text || ' ' || did)), 'hex'), 24);

-- search::CredentialFacts. Evaluators write these beside each assessment, and they never change. A
-- row counts while a listing names its assessment and does not distrust its issuer.
CREATE TABLE credential_fact (
  did               name_text NOT NULL,
  assessment        name_text NOT NULL,
  position          int8 NOT NULL,
  voucher           int8 NOT NULL,
  needs_issuer      name_text NOT NULL,
  registry          name_text NOT NULL,
  schema_id         int8 NOT NULL,
  trust_registry_id int8 NOT NULL,
  ecs_type          int8 NOT NULL,
  terms             int8[] NOT NULL,
  claim_values      record_text NOT NULL,
  addresses         text NOT NULL,
  countries         text NOT NULL,
  name_key          name_text NOT NULL,
  service_type      name_text NOT NULL,
  name_words        text NOT NULL,
  summary_words     text NOT NULL,
  words             text NOT NULL,
  PRIMARY KEY (did, assessment, position)
);
CREATE INDEX ON credential_fact USING gin (terms) WITH (gin_pending_list_limit = 1024);

-- The words of governance documents whose digests matched. Evaluators write these too.
CREATE TABLE document_words (
  hash  name_text PRIMARY KEY,
  words tsvector NOT NULL
);

-- Each version of the verdict on a DID that a ledger names, in the form that lists need.
CREATE TABLE listing (
  did              name_text NOT NULL,
  assessment       name_text NOT NULL,
  status           int8 NOT NULL,
  production       bool NOT NULL,
  unverifiable     text[] COLLATE "C" NOT NULL,
  operator_did     name_text NOT NULL,
  operator_voucher int8 NOT NULL,
  name_key         name_text NOT NULL,
  service_type     name_text NOT NULL,
  name_words       tsvector NOT NULL,
  summary_words    tsvector NOT NULL,
  words            tsvector NOT NULL,
  rev_from         int8 NOT NULL,
  rev_to           open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (did, rev_to)
);
CREATE INDEX ON listing (name_key, did);
CREATE INDEX ON listing (service_type, did);
CREATE INDEX ON listing (status, did);
CREATE INDEX ON listing (did) WHERE NOT production;
CREATE INDEX ON listing (operator_did, operator_voucher) WHERE operator_did NOT IN ('', did);
CREATE INDEX ON listing USING gin (words) WITH (gin_pending_list_limit = 1024);

-- The words of a schema's title and description, or of a trust registry's aka.
CREATE TABLE heading (
  registry   name_text NOT NULL,
  id         int8 NOT NULL,
  kind       name_text NOT NULL,
  title      text NOT NULL,
  description text NOT NULL,
  resembles  int8 NOT NULL,
  name_key   name_text NOT NULL,
  name_words text NOT NULL,
  words      text NOT NULL,
  rev_from   int8 NOT NULL,
  rev_to     open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (id, registry, kind, rev_to)
);
CREATE INDEX ON heading USING gin (as_words(words));

-- Sums over ledger rows, kept up to date by their differences.
CREATE TABLE did_totals (
  did             name_text NOT NULL,
  row_count       int8 NOT NULL,
  permissions     int8 NOT NULL,
  deposit         int8 NOT NULL,
  slashed_deposit int8 NOT NULL,
  repaid_deposit  int8 NOT NULL,
  slashes         int8 NOT NULL,
  issued          int8 NOT NULL,
  verified        int8 NOT NULL,
  rev_from        int8 NOT NULL,
  rev_to          open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (did, rev_to)
);
CREATE INDEX ON did_totals (deposit, did);

CREATE TABLE ecosystem_totals (
  registry        name_text NOT NULL,
  id              int8 NOT NULL,
  row_count       int8 NOT NULL,
  permissions     int8 NOT NULL,
  deposit         int8 NOT NULL,
  slashed_deposit int8 NOT NULL,
  repaid_deposit  int8 NOT NULL,
  slashes         int8 NOT NULL,
  issued          int8 NOT NULL,
  verified        int8 NOT NULL,
  rev_from        int8 NOT NULL,
  rev_to          open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (id, registry, rev_to)
);
CREATE INDEX ON ecosystem_totals (deposit, id, registry);
CREATE INDEX ON ecosystem_totals (permissions, id, registry);

CREATE INDEX ON permission (schema_id, role, id);
CREATE INDEX ON trust_deposit (account) WHERE slashed_deposit > repaid_deposit;

-- A status of -1 means that the DID is not tracked.
CREATE TABLE verdict_change (
  revision        int8 NOT NULL,
  did             name_text NOT NULL,
  previous_status int8 NOT NULL,
  status          int8 NOT NULL,
  reason          int8 NOT NULL,
  production      bool NOT NULL,
  block_height    int8 NOT NULL,
  time            timestamptz NOT NULL,
  PRIMARY KEY (revision, did)
);
CREATE INDEX ON verdict_change (did, revision);
