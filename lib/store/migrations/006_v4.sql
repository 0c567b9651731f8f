-- The defaults are what a v1 registry has.
ALTER TABLE credential_schema
  ADD digest_algorithm   text NOT NULL DEFAULT '',
  ADD pricing_asset_type text NOT NULL DEFAULT '',
  ADD pricing_asset      text NOT NULL DEFAULT '';

CREATE TABLE corporation (
  registry name_text NOT NULL,
  id       int8 NOT NULL,
  did      name_text NOT NULL,
  address  name_text NOT NULL,
  modified timestamptz,
  rev_from int8 NOT NULL,
  rev_to   open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (id, registry, rev_to)
);
CREATE INDEX ON corporation (did, rev_to);
CREATE INDEX ON corporation (rev_to) WHERE rev_to < 9223372036854775807;

CREATE TABLE exchange_rate (
  registry name_text NOT NULL,
  pair     name_text NOT NULL,
  rate     text NOT NULL,
  scale    int8 NOT NULL,
  enabled  bool NOT NULL,
  expires  timestamptz,
  rev_from int8 NOT NULL,
  rev_to   open_revision CHECK (rev_from < rev_to),
  PRIMARY KEY (pair, registry, rev_to)
);
CREATE INDEX ON exchange_rate (rev_to) WHERE rev_to < 9223372036854775807;

-- What a registry said of the digests of each presented credential. A `created` is final.
CREATE TABLE anchor (
  registry     name_text NOT NULL,
  digest       name_text NOT NULL,  -- The first of them.
  digests      record_text NOT NULL,
  input        int8 NOT NULL,       -- As in `dependency`.
  is_genuine   bool NOT NULL,
  asked_height int8 NOT NULL,       -- -1 until the registry has answered.
  created      timestamptz,
  revision     int8 NOT NULL,       -- The first that may rest on the answer.
  PRIMARY KEY (digest, registry)
);
CREATE INDEX ON anchor (registry, is_genuine, asked_height) WHERE created IS NULL;

-- Badge is an essential schema.
UPDATE heading SET resembles = 5 WHERE kind = 'schema' AND title = 'BadgeCredential' AND resembles = 0;
