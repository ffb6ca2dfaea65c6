# The tables mom_order and mom_orderdetail of Yonyou U8, by their columns or as a list's export.
name: Yonyou
job: [MoCode, 生产订单号]
model: [InvCode, cInvCode, 存货编码]
quantity: [Qty, 生产订单数量, 生产数量]
due: DueDate
state: [Status, 状态]
flags: {CloseUser: closed}
states: {"1": held, "2": held, "3": released, "4": closed, 开立: held, 审核: released}
decimal: point
