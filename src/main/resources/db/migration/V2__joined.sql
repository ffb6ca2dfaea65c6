-- With these, a scan need not count its job's units.
alter table job add column joined integer;
create index unit_lost on unit (job_id) where state in ('FAILED', 'SCRAPPED');
