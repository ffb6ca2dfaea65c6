"""pymodbus as the devices of a rack: 'tcp PORT', or 'rtu FILE' for a pseudo-terminal linked as FILE.

Unit 1 has two relays, and units 11 and 12 a meter each. A line on stdin gives what goes wrong,
and the current of a slot that is on, in hundredths. It is answered with the relays.
"""
import asyncio, os, pty, select, sys, threading, time, tty

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer

SILENT, CORRUPT, EXCEPTION, LATE = 1, 2, 3, 4
relays = ModbusSequentialDataBlock(0, [False] * 2)
hand = [0, 70]


class Meter(ModbusSequentialDataBlock):
    def __init__(self, slot):
        super().__init__(0, [0] * 8)
        self.slot = slot

    def validate(self, address, count=1):
        return hand[0] != EXCEPTION and super().validate(address, count)

    def getValues(self, address, count=1):
        self.values[:2] = [1200, hand[1]] if relays.values[self.slot] else [0, 0]
        return super().getValues(address, count)


def spoil(response):
    """Makes a meter's reply go wrong."""
    trouble = hand[0] if response.unit_id in (11, 12) else 0
    frame = bytearray(framer(None).buildPacket(response))
    if trouble == CORRUPT:
        # A bit of the current under a checksum, or else the transaction's number.
        frame[-3 if framer is ModbusRtuFramer else 1] ^= 1
    elif trouble == LATE:
        time.sleep(0.45)
    return b"" if trouble == SILENT else bytes(frame), True


def null_modem(link):
    (near, near_end), (far, far_end) = pty.openpty(), pty.openpty()
    tty.setraw(near_end)
    tty.setraw(far_end)
    os.symlink(os.ttyname(near_end), link)

    def carry():
        while True:
            for source in select.select([near, far], [], [])[0]:
                os.write(far if source == near else near, os.read(source, 256))

    threading.Thread(target=carry, daemon=True).start()
    return os.ttyname(far_end)


async def serve():
    blocks = {1: {"co": relays}, 11: {"ir": Meter(0)}, 12: {"ir": Meter(1)}}
    context = ModbusServerContext({unit: ModbusSlaveContext(zero_mode=True, **own) for unit, own in blocks.items()}, single=False)
    if framer is ModbusRtuFramer:
        server = ModbusSerialServer(context, framer, port=null_modem(sys.argv[2]), response_manipulator=spoil)
        await server.start()
    else:
        server = ModbusTcpServer(context, framer, address=("127.0.0.1", int(sys.argv[2])), response_manipulator=spoil)
        task = asyncio.create_task(server.serve_forever())
        await server.serving
    print("ready", flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        hand[:] = map(int, line.split())
        print(*map(int, relays.values), flush=True)


framer = ModbusRtuFramer if sys.argv[1] == "rtu" else ModbusSocketFramer
asyncio.run(serve())
