# ST's STVM100, from datasheet 13236, revision 9. It has no index, and cannot reload.
address: 0x4F
read: {data: cccccccx}
adjust: {data: ccccccc1}
store: {data: ccccccc0}
