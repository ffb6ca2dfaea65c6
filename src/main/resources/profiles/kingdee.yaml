# The form PRD_MO of Kingdee K/3 Cloud (云星空), by its field keys or as a list's export.
name: Kingdee
job: [FBillNo, 单据编号]
model: [FMaterialId.FNumber, 物料编码]
quantity: [FQty, 数量]
when: [FBillNo, 业务状态]
unit: [FUnitId.FNumber, FUnitId.FName, 单位]
due: [FPlanFinishDate, 计划完工时间]
state: [FStatus, FDocumentStatus, FCancelStatus, 业务状态, 单据状态]
site: [FPrdOrgId.FNumber, 生产组织]
states:
  FStatus=1: held
  FStatus=2: held
  FStatus=3: released
  FStatus=4: released
  FStatus=5: closed
  FStatus=6: closed
  FStatus=7: closed
  FDocumentStatus=Z: held
  FDocumentStatus=A: held
  FDocumentStatus=B: held
  FDocumentStatus=C: released
  FDocumentStatus=D: held
  FCancelStatus=A: released
  FCancelStatus=B: cancelled
  计划: held
  计划确认: held
  创建: held
  审核中: held
  重新审核: held
decimal: point
