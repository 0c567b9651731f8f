-- No revision before this one can be read: what only they show is deleted, or about to be.
ALTER TABLE head ADD oldest_revision int8 NOT NULL DEFAULT 0;

-- The versions that have ended, oldest first.
CREATE INDEX ON trust_registry     (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON credential_schema  (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON permission         (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON permission_session (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON directory_entry    (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON trust_deposit      (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON parameter          (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON verdict            (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON schema_credential  (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON framework          (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON listing            (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON heading            (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON did_totals         (rev_to) WHERE rev_to < 9223372036854775807;
CREATE INDEX ON ecosystem_totals   (rev_to) WHERE rev_to < 9223372036854775807;

-- These rows show the height of the revision that wrote them, which must therefore stay.
CREATE INDEX ON trust_registry    (rev_from);
CREATE INDEX ON credential_schema (rev_from);
CREATE INDEX ON permission        (rev_from);

-- What keeps a document.
CREATE INDEX ON resource (document);
CREATE INDEX ON verdict (assessment);

-- The reattemptable resources. Of an older failure that left no copy, the next try tells the kind.
ALTER TABLE resource ADD passing bool NOT NULL DEFAULT false;
UPDATE resource SET passing = true WHERE error <> '' AND document <> '';
CREATE INDEX resource_failing ON resource (url) WHERE error <> '';
