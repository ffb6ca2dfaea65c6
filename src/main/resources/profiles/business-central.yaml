# The pages of production orders and of their lines, as OData or as a list's export.
name: Business Central
job: [Prod_Order_No, "No"]
model: [Source_No, Item_No]
quantity: Quantity
when: [Source_No, Prod_Order_No]
unit: Unit_of_Measure_Code
due: [Due_Date, Ending_Date]
state: Status
site: Location_Code
states: {Simulated: held, Planned: held, Firm Planned: held}
