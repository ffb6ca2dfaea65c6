# API_PRODUCTION_ORDER_2_SRV (OData v2), as JSON or Atom, and CE_PRODUCTIONORDER_0001 (OData v4).
name: SAP OData
list: content.properties
job: [ManufacturingOrder, ProductionOrder]
model: [Material, Product]
quantity: [TotalQuantity, OrderPlannedTotalQty, MfgOrderPlannedTotalQty]
when: [ManufacturingOrder, ProductionPlant, OrderPlannedTotalQty, OrderIsReleased]
unit: [ProductionUnit, ProductionISOUnit, ProductionUnitISOCode]
due: [MfgOrderPlannedEndDate, OrderPlannedEndDate, MfgOrderScheduledEndDate, OrderScheduledEndDate]
customer: CustomerName
site: [ProductionPlant, Plant]
flags:
  OrderIsReleased: released
  OrderActualReleaseDate: released
  OrderIsLocked: held
  OrderIsConfirmed: closed
  OrderIsDelivered: closed
  IsCompletelyDelivered: closed
  OrderIsTechnicallyCompleted: closed
  TechnicalCompletionDate: closed
  OrderIsClosed: closed
  OrderIsDeleted: cancelled
  OrderIsMarkedForDeletion: cancelled
  IsMarkedForDeletion: cancelled
ignore: [OrderIsPartiallyReleased, OrderIsPartiallyConfirmed, OrderIsPartiallyDelivered, MfgOrderActualReleaseDate]
decimal: point
