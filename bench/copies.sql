-- Copies the current rows that reads use. In copy 3, the host "s17.…" becomes "s17-3.…". The copies
-- share their originals' assessments, and so their names and claims.
CREATE FUNCTION pg_temp.copied(did text, copy int) RETURNS text IMMUTABLE
  RETURN overlay(did PLACING '-' || copy FROM strpos(did, '.sandbox.') FOR 0);

CREATE PROCEDURE pg_temp.copy_rows(source regclass, did_column text) LANGUAGE plpgsql AS $$
DECLARE
  columns text;
  is_current text := 'true';
BEGIN
  SELECT string_agg(CASE attname
                      WHEN did_column THEN format('pg_temp.copied(%I, copy)', attname)
                      WHEN 'operator_did' THEN
                        'CASE operator_did WHEN did THEN pg_temp.copied(did, copy) ELSE operator_did END'
                      WHEN 'id' THEN 'id + copy * 100000000::int8'
                      ELSE quote_ident(attname) END, ', ' ORDER BY attnum),
         CASE WHEN bool_or(attname = 'rev_to') THEN 'rev_to = 9223372036854775807' ELSE 'true' END
  INTO columns, is_current
  FROM pg_attribute WHERE attrelid = source AND attnum > 0 AND NOT attisdropped;

  EXECUTE format('INSERT INTO %1$s SELECT %2$s FROM %1$s, generate_series(1, %3$s) copy
                  WHERE %4$s AND %5$I IN (SELECT did FROM original)',
                 source, columns, current_setting('bench.copies'), is_current, did_column);
END $$;

-- Building an index afterwards is several times quicker than keeping it up.
CREATE TEMPORARY TABLE put_aside AS
  SELECT indexrelid::regclass::text AS name, pg_get_indexdef(indexrelid) AS definition
  FROM pg_index
  WHERE NOT indisunique AND indrelid IN ('listing'::regclass, 'credential_fact'::regclass);

SET LOCAL enable_seqscan = on;
SET LOCAL enable_hashjoin = on;
SET LOCAL maintenance_work_mem = '1GB';
SET LOCAL work_mem = '256MB';
ANALYZE original;

DO $$
DECLARE
  index record;
BEGIN
  FOR index IN SELECT * FROM put_aside LOOP EXECUTE 'DROP INDEX ' || index.name; END LOOP;
  CALL pg_temp.copy_rows('subject', 'key');
  CALL pg_temp.copy_rows('verdict', 'did');
  CALL pg_temp.copy_rows('listing', 'did');
  CALL pg_temp.copy_rows('credential_fact', 'did');
  CALL pg_temp.copy_rows('did_totals', 'did');
  CALL pg_temp.copy_rows('permission', 'did');
  FOR index IN SELECT * FROM put_aside LOOP EXECUTE index.definition; END LOOP;
END $$;
