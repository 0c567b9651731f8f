-- A row with rev_from and rev_to is visible at revision r when rev_from <= r < rev_to. Readers pin
-- head.revision, so rows of the next revision can be written ahead without being seen.
CREATE DOMAIN open_revision AS int8 NOT NULL DEFAULT 9223372036854775807;

-- Names are compared as bytes, whatever the database's locale.
CREATE DOMAIN name_text AS text COLLATE "C";

-- JSON that only the program reads. It is not jsonb, which refuses \u0000.
CREATE DOMAIN record_text AS text;

-- Coordination ------------------------------------------------------------------------------------

CREATE TABLE leader (
  only_row    bool PRIMARY KEY DEFAULT true CHECK (only_row),
  -- UNIQUE makes this a key column: a transaction that holds FOR KEY SHARE on the row blocks a
  -- change of epoch, but not a renewal.
  epoch       int8 NOT NULL UNIQUE DEFAULT 0,
  expires_at  timestamptz NOT NULL DEFAULT '-infinity',
  backend_pid int4 NOT NULL DEFAULT 0,
  endpoint    text NOT NULL DEFAULT '',
  bus_key     text NOT NULL DEFAULT ''
);
INSERT INTO leader DEFAULT VALUES;

CREATE TABLE head (
  only_row         bool PRIMARY KEY DEFAULT true CHECK (only_row),
  revision         int8 NOT NULL DEFAULT 0,
  -- The settings under which the verdicts, and the resources' timers, were computed.
  rules            record_text NOT NULL DEFAULT '{}',
  verdict_settings text NOT NULL DEFAULT '',
  fetch_settings   text NOT NULL DEFAULT ''
);
INSERT INTO head DEFAULT VALUES;

CREATE TABLE revision (
  id           int8 PRIMARY KEY,
  committed_at timestamptz NOT NULL,
  -- The primary registry and its height.
  registry     name_text NOT NULL,
  height       int8 NOT NULL,
  -- The marks of what changed, for the gateways' caches; "null" when there are too many.
  changed      record_text NOT NULL
);
CREATE INDEX ON revision (registry, height, id);
CREATE INDEX ON revision (committed_at, id);

CREATE TABLE registry (
  id             name_text PRIMARY KEY,
  position       int8 NOT NULL,  -- 0 is the primary one.
  production     bool NOT NULL,
  -- lastProcessedBlock; -1 until the initial sync is committed.
  height         int8 NOT NULL DEFAULT -1,
  -- How far the rows are written, those of the next revision included.
  cursor         record_text NOT NULL DEFAULT 'null',
  indexer_height int8 NOT NULL DEFAULT -1,
  unreachable    bool NOT NULL DEFAULT false
);

-- The subjects that the next revision must assess. Written before the work, cleared by the commit.
CREATE TABLE dirty (
  urge     int8 NOT NULL,
  subjects record_text NOT NULL
);

-- The ledger mirror -------------------------------------------------------------------------------

CREATE TABLE trust_registry (
  registry       name_text NOT NULL,
  id             int8 NOT NULL,
  did            name_text NOT NULL,
  controller     name_text NOT NULL,
  aka            text NOT NULL,
  language       text NOT NULL,
  deposit        int8 NOT NULL,
  archived       timestamptz,
  active_version int8 NOT NULL,
  versions       record_text NOT NULL,
  rev_from       int8 NOT NULL,
  rev_to         open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (id, registry, rev_to)
);
CREATE INDEX ON trust_registry (did, rev_to);

CREATE TABLE credential_schema (
  registry          name_text NOT NULL,
  id                int8 NOT NULL,
  trust_registry_id int8 NOT NULL,
  json_schema       text NOT NULL,
  issuer_mode       text NOT NULL,
  verifier_mode     text NOT NULL,
  deposit           int8 NOT NULL,
  archived          timestamptz,
  rev_from          int8 NOT NULL,
  rev_to            open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (id, registry, rev_to)
);
CREATE INDEX ON credential_schema (trust_registry_id, registry, rev_to);

CREATE TABLE permission (
  registry                  name_text NOT NULL,
  id                        int8 NOT NULL,
  schema_id                 int8 NOT NULL,
  role                      int8 NOT NULL,
  did                       name_text NOT NULL,
  grantee                   name_text NOT NULL,
  validator_id              int8 NOT NULL,
  country                   text NOT NULL,
  effective_from            timestamptz,
  effective_until           timestamptz,
  revoked                   timestamptz,
  slashed                   timestamptz,
  repaid                    timestamptz,
  validation_fees           int8 NOT NULL,
  issuance_fees             int8 NOT NULL,
  verification_fees         int8 NOT NULL,
  issuance_fee_discount     float8 NOT NULL,
  verification_fee_discount float8 NOT NULL,
  deposit                   int8 NOT NULL,
  slashed_deposit           int8 NOT NULL,
  repaid_deposit            int8 NOT NULL,
  issued                    int8 NOT NULL,
  verified                  int8 NOT NULL,
  rev_from                  int8 NOT NULL,
  rev_to                    open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (id, registry, rev_to)
);
CREATE INDEX ON permission (did, rev_to);

CREATE TABLE permission_session (
  registry       name_text NOT NULL,
  id             name_text NOT NULL,
  controller     name_text NOT NULL,
  agent_id       int8 NOT NULL,
  authorizations record_text NOT NULL,
  created        timestamptz,
  rev_from       int8 NOT NULL,
  rev_to         open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (id, registry, rev_to)
);

CREATE TABLE directory_entry (
  registry   name_text NOT NULL,
  did        name_text NOT NULL,
  controller name_text NOT NULL,
  deposit    int8 NOT NULL,
  expires    timestamptz,
  rev_from   int8 NOT NULL,
  rev_to     open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (did, registry, rev_to)
);

CREATE TABLE trust_deposit (
  registry        name_text NOT NULL,
  account         name_text NOT NULL,
  amount          int8 NOT NULL,
  slashed_deposit int8 NOT NULL,
  repaid_deposit  int8 NOT NULL,
  slash_count     int8 NOT NULL,
  last_slashed    timestamptz,
  rev_from        int8 NOT NULL,
  rev_to          open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (account, registry, rev_to)
);

CREATE TABLE parameter (
  registry name_text NOT NULL,
  name     name_text NOT NULL,
  value    float8 NOT NULL,
  rev_from int8 NOT NULL,
  rev_to   open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (name, registry, rev_to)
);

-- Pass1 -------------------------------------------------------------------------------------------

-- Fetched documents and assessments, byte for byte, by their SHA-256. Workers write these.
CREATE TABLE document (
  hash name_text PRIMARY KEY,
  body bytea NOT NULL
);
ALTER TABLE document ALTER body SET STORAGE MAIN;
DO $$ BEGIN
  ALTER TABLE document ALTER body SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN
  NULL;  -- A server built without lz4 keeps its slower default.
END $$;

-- What each URL served when it was last tried. One with an error is a reattemptable resource.
CREATE TABLE resource (
  url           name_text PRIMARY KEY,
  link          record_text NOT NULL,  -- How it was reached.
  document      name_text NOT NULL,
  links         record_text NOT NULL,  -- Where the document leads.
  etag          text NOT NULL,
  error         text NOT NULL,
  tried_at      timestamptz NOT NULL,
  failing_since timestamptz,
  due_at        timestamptz NOT NULL
);
CREATE INDEX ON resource (due_at);

-- Pass2 -------------------------------------------------------------------------------------------

-- The latest finding on each tracked DID, cited VTJSC and governance framework, with its timers.
CREATE TABLE subject (
  key                 name_text PRIMARY KEY,
  id                  int8 NOT NULL UNIQUE,
  finding             record_text NOT NULL,
  requested_until     timestamptz,
  revision            int8 NOT NULL,
  verdict_revision    int8 NOT NULL,
  evaluated_at        timestamptz NOT NULL,
  evaluated_at_block  int8 NOT NULL,
  expires_at          timestamptz NOT NULL,
  standing_changes_at timestamptz NOT NULL,
  due_at              timestamptz NOT NULL
);
CREATE INDEX ON subject (due_at);

CREATE TABLE dependency (
  input   int8,
  subject int8,
  PRIMARY KEY (input, subject)
);

-- A new version only when the outcome changes. The times are those of its first evaluation.
CREATE TABLE verdict (
  did                  name_text NOT NULL,
  listed               bool NOT NULL,  -- False when only a refresh request names the DID.
  assessment           name_text NOT NULL,
  status               int8 NOT NULL,
  reason               int8 NOT NULL,
  production           bool NOT NULL,
  supports             record_text NOT NULL,
  unverifiable_issuers record_text NOT NULL,
  evaluated_at         timestamptz NOT NULL,
  evaluated_at_block   int8 NOT NULL,
  expires_at           timestamptz NOT NULL,
  rev_from             int8 NOT NULL,
  rev_to               open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (did, rev_to)
);

-- The VTJSCs that we hold and trust.
CREATE TABLE schema_credential (
  url       name_text NOT NULL,
  registry  name_text NOT NULL,
  schema_id int8 NOT NULL,
  rev_from  int8 NOT NULL,
  rev_to    open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (url, rev_to)
);
CREATE INDEX ON schema_credential (schema_id, registry, rev_to);

-- The digest checks of each trust registry's active governance framework.
CREATE TABLE framework (
  registry          name_text NOT NULL,
  trust_registry_id int8 NOT NULL,
  documents         record_text NOT NULL,
  rev_from          int8 NOT NULL,
  rev_to            open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (trust_registry_id, registry, rev_to)
);
