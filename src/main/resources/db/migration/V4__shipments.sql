-- What a job says of the product and of its customer's order.
alter table job
  add column product text,
  add column customer_order text,
  add column customer_part text,
  add column address text;

-- The plant's own serial that the unit carries now. unit_lot has each one that it ever had.
alter table unit add column product_serial text;
create unique index on unit (product_serial) where product_serial is not null;
create index history_serials on history ((data ->> 'stem'), id) where kind = 'NAMED';

create sequence shipment_number;

create table shipment (
  id text primary key,
  customer text not null,
  reference text,
  state text not null,
  created_at timestamptz not null,
  shipped_at timestamptz
);
create index shipment_open on shipment (id) where state = 'OPEN';
create index on shipment (upper(reference));

-- A pre-printed number, and a pallet's place in a shipment. With one column, it cannot be in two.
alter table container
  add column pre_printed text,
  add column shipment_id text references shipment deferrable initially deferred,
  add column aboard_at timestamptz;
create unique index on container (pre_printed) where pre_printed is not null;
create index on container (shipment_id) where shipment_id is not null;

-- The reference that a load left under, and each correction of it.
create index history_references on history (upper(data ->> 'reference'))
  where subject = 'CONTAINER' and kind in ('SHIPPED', 'CHANGED');

create index container_here on container (id) where kind = 'LOAD' and shipped_at is null;

-- What people were told of, or are yet to be. A row goes some time after its concern has.
create table notice (
  concern text not null,
  channel text not null,
  content text not null,
  at timestamptz not null,
  sent boolean not null default false,
  gone_since timestamptz,
  primary key (concern, channel)
);
