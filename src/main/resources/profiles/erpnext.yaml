# The DocType Work Order, by its API or as a report's export.
name: ERPNext
job: [name, ID]
model: [production_item, Item To Manufacture]
quantity: [qty, Qty To Manufacture]
unit: [stock_uom]
due: [expected_delivery_date, planned_end_date]
state: [status, docstatus]
states:
  Submitted: released
  Stock Reserved: released
  Stock Partially Reserved: released
  docstatus=0: held
  docstatus=1: released
  docstatus=2: cancelled
decimal: point
