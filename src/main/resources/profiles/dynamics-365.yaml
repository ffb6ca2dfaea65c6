# The entity ProductionOrderHeaders of Supply Chain Management. It counts in the item's inventory unit.
name: Dynamics 365
job: ProductionOrderNumber
model: ItemNumber
quantity: ScheduledQuantity
due: [DeliveryDate, ScheduledEndDate]
lot: ItemBatchNumber
state: ProductionOrderStatus
site: ProductionSiteId
states:
  Created: held
  Estimated: held
  CostEstimated: held
  Scheduled: held
  StartedUp: released
  ReportedFinished: closed
  ReportedAsFinished: closed
ignore: [IsProductionOrderSchedulingLocked, InventoryStatusId, InventoryLotId, EndedDate, ReleasedDate]
decimal: point
