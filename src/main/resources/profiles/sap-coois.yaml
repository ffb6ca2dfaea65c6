# A list of order headers from the transaction COOIS. Its numbers and dates are in the user's own style.
name: SAP COOIS
job: Order
model: [Material Number, Material]
quantity: [Order quantity (GMEIN), Target quantity, Order quantity]
when: [Order quantity (GMEIN), System Status]
unit: [Unit of measure (=GMEIN), Unit of measure]
due: [Basic finish date, Scheduled finish date]
state: System Status
site: Plant
flags: {Deletion flag: cancelled}
# In English, and then in German.
codes:
  REL: released
  PREL: released
  LKD: held
  CNF: closed
  DLV: closed
  TECO: closed
  CLSD: closed
  DLFL: cancelled
  DLT: cancelled
  FREI: released
  TFRE: released
  SPER: held
  RÜCK: closed
  GLFT: closed
  TABG: closed
  ABGS: closed
  LÖVM: cancelled
  LÖKZ: cancelled
created: [CRTD, EROF, ERÖF]
