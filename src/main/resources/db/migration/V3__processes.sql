-- A copy of the process that the job has frozen in history, as JSON. Null until its first unit joins.
alter table job add column process text;

-- The step that a station takes, so that doctor can tell which steps have a station.
alter table lease add column step text;

-- A hold's rule, which also covers the units that come to match it while the hold is "standing".
-- A hold of listed units has none. "since" and "until" are for equipment.
alter table hold
  add column rule text,
  add column names text[],
  add column since timestamptz,
  add column until timestamptz,
  add column standing boolean not null default false;
create index hold_standing on hold (id) where standing;

-- Release 1 could leave this count stale. A null makes the next scan count.
update job set joined = null;

-- With these, a certificate or a shipment checks its own records without reading all of history.
create index on chain (subject_id);
create index history_others on history (subject, id) where subject <> 'UNIT';

-- A leave to close short was for the quantity as it was.
update job set remainder_by = null, remainder_reason = null
where packed < quantity and state in ('RELEASED', 'HELD');

-- A run is not in history until it ends, so it carries an HMAC of its own, made with "key".
alter table aging_run add column key text, add column mark bytea;

-- What a station keeps across a restart: its job, its supplier's carton, a failed panel in a slot.
create table station_state (
  station text,
  name text,
  value text not null,
  primary key (station, name)
);

-- The scans that came from a page with a key. "after" is where history stood when one began. A key
-- that was asked about before its scan arrived has a row too, which bars that scan.
create table scan (
  station text,
  key text,
  at timestamptz not null default now(),
  after bigint not null,
  subjects text[] not null default '{}',
  answer text,
  primary key (station, key)
);
create index on scan (at);

-- The account that a personal token ends with. A service's token has none.
alter table pass add column owner text;

-- "place" tells apart the rows of one file that have no job ID. "said" is the reason as a message.
alter table job_refusal
  add column place text not null default '',
  add column said text,
  drop constraint job_refusal_job_id_source_key,
  add unique (job_id, source, place);

-- A hold's units after their release, and the units that have left a carton.
create index history_holds on history ((data ->> 'hold'), id) where kind = 'DECISION';
create index history_unpacked on history (id) where kind = 'UNPACKED';

-- Photos and testers' files. History names each by its SHA-256.
create table attachment (
  digest text primary key,
  bytes bytea not null
);
create trigger append_only before update or delete or truncate on attachment
  for each statement execute function refuse_change();
alter table attachment enable always trigger append_only;

-- The returns, and the testers' results that did not count.
create index history_returns on history (id) where kind = 'DECISION' and data ->> 'decision' = 'return';
create index history_uncounted on history (id) where kind = 'UNCOUNTED';

-- unit_lot also holds a label's other fields and a unit's parts, as NAME=VALUE.
create index on unit_lot (serial);
create index on unit_lot (lot text_pattern_ops);

-- The B2MML schedule that a job last came in, which a Cancel may name in its place.
alter table job add column schedule text;
create index on job (schedule) where schedule is not null;

-- What a person has said about job files with one set of columns.
create table job_mapping (
  signature text primary key,
  columns text not null,
  mapping text not null,
  kept_by text not null,
  at timestamptz not null
);
