package org.panelline.emulator.device;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.modbus.Cell;
import org.panelline.instrument.modbus.Placement;
import org.panelline.instrument.modbus.Quantity;

/**
 * The devices on one Modbus line, or behind one server. They lose their power with their station's
 * {@link EmulatedBus}.
 */
public final class ModbusDevice implements Device {
  private static final int ILLEGAL_FUNCTION = 1;
  private static final int ILLEGAL_ADDRESS = 2;
  private static final int ILLEGAL_VALUE = 3;

  /** By function code, from 1. */
  private static final List<Cell.Table> TABLES =
      List.of(
          Cell.Table.COIL,
          Cell.Table.DISCRETE,
          Cell.Table.HOLDING,
          Cell.Table.INPUT,
          Cell.Table.COIL,
          Cell.Table.HOLDING);

  private final EmulatedBus bus;
  private final boolean tcp;
  private final Map<Key, IntSupplier> words = new HashMap<>();
  private final Map<Key, EmulatedBoard> relays = new HashMap<>();
  private final Set<Integer> units = ConcurrentHashMap.newKeySet();
  private final ByteArrayOutputStream request = new ByteArrayOutputStream();

  private record Key(int unit, Cell.Table table, int address) {}

  public ModbusDevice(EmulatedBus bus, boolean tcp) {
    this.bus = bus;
    this.tcp = tcp;
  }

  /** Connects one role's parts to the station's places. */
  public void wire(String role, Placement placement) {
    for (int slot = 0; slot < placement.slots().size(); slot++) {
      Placement.Place place = placement.slots().get(slot);
      EmulatedBoard board = bus.board(slot + 1);
      units.add(place.unit());
      place
          .cells()
          .forEach(
              (quantity, cell) -> {
                IntStream.range(0, cell.width())
                    .forEach(
                        i ->
                            words.put(
                                new Key(place.unit(), cell.table(), cell.address() + i),
                                () -> word(cell, board.measured(role, quantity), i)));
                if (quantity == Quantity.SWITCH) {
                  relays.put(new Key(place.unit(), cell.table(), cell.address()), board);
                }
              });
    }
  }

  /** Makes a unit stop answering, or answer again. */
  public void silence(int unit, boolean silent) {
    if (silent) {
      units.remove(unit);
    } else {
      units.add(unit);
    }
  }

  /** A pause ends a serial frame. */
  @Override
  public void arrival() {
    if (!tcp) {
      request.reset();
    }
  }

  @Override
  public void unplugged() {
    request.reset();
  }

  @Override
  public void receive(int value, ByteArrayOutputStream reply) {
    request.write(value);
    if (request.size() < (tcp ? 12 : 8)) {
      return;
    }
    byte[] frame = request.toByteArray();
    request.reset();
    ByteBuffer body = ByteBuffer.wrap(frame, tcp ? 6 : 0, 6);
    int unit = body.get() & 0xFF;
    if (!bus.powered() || !units.contains(unit) || (!tcp && crc(frame) != 0)) {
      return;
    }
    byte[] answer = answer(unit, body.get() & 0xFF, body.getChar(), body.getChar());
    if (tcp) {
      reply.write(frame, 0, 4);
      reply.writeBytes(Port.bytes(0, answer.length));
    }
    reply.writeBytes(answer);
    if (!tcp) {
      reply.writeBytes(Port.bytes(crc(answer), crc(answer) >> 8));
    }
  }

  private byte[] answer(int unit, int function, int address, int number) {
    if (function < 1 || function > TABLES.size()) {
      return Port.bytes(unit, function | 0x80, ILLEGAL_FUNCTION);
    }
    Cell.Table table = TABLES.get(function - 1);
    if (function >= 5) {
      EmulatedBoard board = relays.get(new Key(unit, table, address));
      if (board == null || (number != 0 && number != (function == 5 ? 0xFF00 : 1))) {
        return Port.bytes(unit, function | 0x80, board == null ? ILLEGAL_ADDRESS : ILLEGAL_VALUE);
      }
      board.switchFixture(number != 0);
      return Port.bytes(unit, function, address >> 8, address, number >> 8, number);
    }
    int[] data = new int[function <= 2 ? (number + 7) / 8 : 2 * number];
    for (int i = 0; i < number; i++) {
      IntSupplier word = words.get(new Key(unit, table, address + i));
      if (word == null) {
        return Port.bytes(unit, function | 0x80, ILLEGAL_ADDRESS);
      }
      int value = word.getAsInt();
      if (function <= 2) {
        data[i / 8] |= value << (i % 8);
      } else {
        data[2 * i] = value >> 8;
        data[2 * i + 1] = value;
      }
    }
    return Port.bytes(
        IntStream.concat(IntStream.of(unit, function, data.length), IntStream.of(data)).toArray());
  }

  private static int word(Cell cell, double value, int index) {
    double raw = (value - cell.offset()) / cell.scale();
    int whole =
        cell.type() == Cell.Type.FLOAT32
            ? Float.floatToIntBits((float) raw)
            : (int) Math.round(raw);
    return (cell.width() == 2 && cell.lowWordFirst() == (index == 1) ? whole >> 16 : whole)
        & 0xFFFF;
  }

  private static int crc(byte[] bytes) {
    int crc = 0xFFFF;
    for (byte each : bytes) {
      crc ^= each & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
      }
    }
    return crc;
  }
}
