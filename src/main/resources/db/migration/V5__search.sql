-- Every three letters in a row, so that an index can find part of a name. Unlike pg_trgm, this
-- needs no extension on a plant's server, and takes Chinese in any locale.
create function triples(name text) returns text[] language sql immutable strict parallel safe
  as 'select array(select substr(name, i, 3) from generate_series(1, length(name) - 2) i)';

-- Without a pending list, no scan has to wait for one to be merged.
create index unit_triples on unit using gin (triples(upper(serial || chr(10) || coalesce(lot, '')
  || chr(10) || coalesce(job_id, '') || chr(10) || coalesce(supplier_carton, '')))) with (fastupdate = off);
create index container_triples on container using gin (triples(upper(id))) with (fastupdate = off)
  where kind = 'CARTON';
create index unit_lot_triples on unit_lot using gin (triples(lot)) with (fastupdate = off);
create index on job (upper(id));
create index job_completed on job (completed_at) where completed_at is not null;
analyze unit, container, unit_lot;
