# The model mrp.production, by its API or as a list's export.
name: Odoo
job: [name, Reference]
model: [product_id, Product]
quantity: [product_qty, Quantity To Produce]
unit: [product_uom_id, Product Unit of Measure, Unit of Measure]
due: [date_deadline, Deadline, date_finished, date_planned_finished]
lot: lot_producing_id
state: [state, Status]
states: {to_close: held, To Close: held}
# Odoo locks an order against edits, and not against work.
ignore: [is_locked, Is Locked, show_lock, reservation_state, activity_state, components_availability_state]
decimal: point
