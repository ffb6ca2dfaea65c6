// The fields of SAP's two services that the connector uses.
@path: 'API_PRODUCTION_ORDER_2_SRV'
@cds.query.limit.max: 2
service Orders {
  entity A_ProductionOrder_2 {
    key ManufacturingOrder: String(12);
    Material: String(40);
    ProductionPlant: String(4) default '1010';
    TotalQuantity: Decimal(13, 3);
    ProductionUnit: String(3) default 'PC';
    MfgOrderPlannedEndDate: Date;
    CustomerName: String(35) default '';
    OrderIsReleased: String(1) default 'X';
    OrderIsLocked: String(1) default '';
    OrderIsConfirmed: String(1) default '';
    OrderIsDelivered: String(1) default '';
    OrderIsTechnicallyCompleted: String(1) default '';
    OrderIsClosed: String(1) default '';
    OrderIsDeleted: String(1) default '';
    OrderIsMarkedForDeletion: String(1) default '';
  }
}

@path: 'API_PROD_ORDER_CONFIRMATION_2_SRV'
@cds.query.limit.max: 5000
service Confirmations {
  entity ProdnOrdConf2 {
    key ConfirmationGroup: String(10);
    key ConfirmationCount: String(8);
    OrderID: String(12) @mandatory;
    Sequence: String(6);
    OrderOperation: String(4);
    ConfirmationYieldQuantity: Decimal(13, 3);
    ConfirmationScrapQuantity: Decimal(13, 3);
    ConfirmationUnit: String(3);
    ConfirmationText: String(40);
    IsFinalConfirmation: Boolean;
    IsReversed: Boolean default false;
    IsReversal: Boolean default false;
  }
  action CancelProdnOrdConf(ConfirmationGroup: String(10), ConfirmationCount: String(8), ConfirmationText: String(40)) returns ProdnOrdConf2;
}
