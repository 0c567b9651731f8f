-- How far the next revision has come, when that takes long. Its commit sets the total to 0.
ALTER TABLE head
  ADD sync_stage text NOT NULL DEFAULT '',
  ADD sync_done  int8 NOT NULL DEFAULT 0,
  ADD sync_total int8 NOT NULL DEFAULT 0;
