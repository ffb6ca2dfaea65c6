-- A small shop-floor system for MariaDB. Load it with:  mariadb mes < shop-floor.sql
create table work_order (order_no varchar(20) primary key, model text, qty int, freight text, status text);
insert into work_order values
  ('WO-1', 'EXAMPLE-32', 10, 'air', 'released'),
  ('WO-2', 'P500QVN04.0', 6, 'air', 'released');

create table result (
  n serial, message char(36) unique, order_no text, sn varchar(64), step varchar(40), outcome text,
  index (sn));

delimiter //

-- A message may come twice, so its ID is unique.
create procedure save_result(m text, o text, s text, p text, v text, out reply text)
begin
  insert into result (message, order_no, sn, step, outcome) values (m, o, s, p, v)
    on duplicate key update message = m;
  set reply = 'OK';
end //

-- A step is allowed once the one before it has passed.
create procedure check_route(s text, p text, out reply text)
begin
  declare earlier text default
    case p when 'aging' then 'vcom' when 'final-test' then 'aging' when 'packing' then 'final-test' end;
  set reply = if(
    earlier is null or exists (select 1 from result where sn = s and step = earlier and outcome = 'pass'),
    'OK', concat('NG: go to ', earlier, ' first'));
end //
