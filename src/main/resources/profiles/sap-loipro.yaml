# The IDoc LOIPRO, under any root.
name: SAP LOIPRO
list: E1AFKOL
job: AUFNR
model: [MATNR, MATNR_EXTERNAL, E1AFPOL.MATNR]
quantity: [GAMNG, E1AFPOL.PSMNG]
unit: [GMEIN, BMEINS]
due: [GLTRP, GLTRS]
lot: [CHARG, E1AFPOL.CHARG]
state: E1JSTKL.STAT
site: WERKS
codes:
  I0002: released
  I0043: held
  I0009: closed
  I0012: closed
  I0045: closed
  I0046: closed
  I0013: cancelled
  I0076: cancelled
created: I0001
decimal: point
