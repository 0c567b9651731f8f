-- The terms of all the credentials that count for a listing, so that one index can intersect
-- conditions on several of them. NULL when they are too many: that listing is always a candidate.
CREATE FUNCTION listing_terms(holder name_text, of_assessment name_text, unverifiable text[])
  RETURNS SETOF int8[] STABLE
BEGIN ATOMIC
  SELECT CASE WHEN count(*) <= 2000 THEN coalesce(array_agg(term), '{}') END
  FROM (SELECT unnest(terms) AS term FROM credential_fact
        WHERE did = holder AND assessment = of_assessment AND needs_issuer <> ALL (unverifiable)
        LIMIT 2001) counted;
END;

-- Ending a version writes its row anew, and so every index that holds it. The inverted ones are
-- the dear ones, so they hold only versions that have not ended. A reader finds those that ended
-- after its revision by the index on rev_to.
DROP INDEX listing_words_idx;

-- Empty for an untrusted DID, which keeps the fall of an issuer cheap. An older ingestor that is
-- still leading writes NULL.
ALTER TABLE listing ADD terms int8[] DEFAULT '{}';
ALTER TABLE listing ALTER terms DROP DEFAULT;
UPDATE listing l SET terms = (SELECT * FROM listing_terms(l.did, l.assessment, l.unverifiable))
WHERE status > 0;

CREATE INDEX ON listing (did) WHERE terms IS NULL;
CREATE INDEX ON listing USING gin (terms) WITH (gin_pending_list_limit = 256)
  WHERE rev_to = 9223372036854775807;
CREATE INDEX ON listing USING gin (words) WITH (gin_pending_list_limit = 256)
  WHERE rev_to = 9223372036854775807;
CREATE INDEX ON listing USING gin (name_words) WITH (gin_pending_list_limit = 256)
  WHERE rev_to = 9223372036854775807;

-- What a search adds to the score of a text, in millionths, and always less than one step of that.
-- It starts at 0.3; a tenfold deposit or usage adds 0.02, and each slash takes 0.1.
CREATE FUNCTION standing(deposit int8, slashed_deposit int8, repaid_deposit int8, issued int8,
                         verified int8, slashes int8) RETURNS int8 IMMUTABLE PARALLEL SAFE
  RETURN (1e6::float8 * greatest(0, least(0.999,
    0.3::float8 + 0.02 * (log(1 + greatest(0, deposit::float8 - slashed_deposit + repaid_deposit))
                          + log(1 + greatest(0, issued::float8 + verified)))
    - 0.1::float8 * slashes)))::int8;

CREATE INDEX did_totals_by_standing ON did_totals
  ((-standing(deposit, slashed_deposit, repaid_deposit, issued, verified, slashes)), did)
  WHERE rev_to = 9223372036854775807;

ANALYZE listing, did_totals;
