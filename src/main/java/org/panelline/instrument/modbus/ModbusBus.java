package org.panelline.instrument.modbus;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import com.ghgande.j2mod.modbus.msg.ReadCoilsRequest;
import com.ghgande.j2mod.modbus.msg.ReadCoilsResponse;
import com.ghgande.j2mod.modbus.msg.ReadInputDiscretesRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputDiscretesResponse;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersResponse;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersResponse;
import com.ghgande.j2mod.modbus.msg.WriteCoilRequest;
import com.ghgande.j2mod.modbus.msg.WriteSingleRegisterRequest;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.util.ModbusUtil;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.panelline.base.Fault;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.link.WiredInstrument;

/**
 * Modbus RTU or TCP. j2mod makes and reads the messages. They travel on our own link, which has
 * deadlines, a lease's fence and the wire log.
 */
public final class ModbusBus extends WiredInstrument {
  public static final String RTU = "modbus-rtu";
  public static final String TCP = "modbus-tcp";

  private static final int EXCEPTION = 0x80;
  private static final int TIMEOUT_MILLIS = 500;
  private static final int HEADER = 6;
  private static final int LONGEST = 254;

  private final boolean tcp;

  /** The silence that ends a frame on a serial bus. */
  private final Duration gap;

  /** The units whose reply to an earlier request may yet come. */
  private final Set<Integer> owing = new HashSet<>();

  private int transaction;

  public ModbusBus(InstrumentSettings first, Link.Opener opener) {
    super(
        new InstrumentSettings(
            "modbus", first.driver(), first.address(), null, null, first.options()),
        opener,
        framing(first),
        TIMEOUT_MILLIS);
    tcp = first.driver().equals(TCP);
    gap = Duration.ofMillis(2 + 39_000 / framing(first).baud());
  }

  /** Two stop bits suit a device that expects one, too. */
  private static Link.Framing framing(InstrumentSettings settings) {
    return settings.framing(9600, 2);
  }

  /** Refuses a part that would need the port set otherwise. */
  public void requireAlike(InstrumentSettings other) {
    if (!other.driver().equals(settings().driver())
        || !framing(other).equals(framing(settings()))
        || !other.timeout(TIMEOUT_MILLIS).equals(settings().timeout(TIMEOUT_MILLIS))) {
      throw other.options().refuse("modbus.unalike", other.address());
    }
  }

  @Override
  protected String greet(Port port) {
    return "Modbus";
  }

  @Override
  protected boolean outOfStep(String unasked) {
    return !unasked.isEmpty();
  }

  int[] read(int unit, Cell.Table table, int address, int count) {
    ModbusRequest request =
        switch (table) {
          case COIL -> new ReadCoilsRequest(address, count);
          case DISCRETE -> new ReadInputDiscretesRequest(address, count);
          case HOLDING -> new ReadMultipleRegistersRequest(address, count);
          case INPUT -> new ReadInputRegistersRequest(address, count);
        };
    int bytes =
        table == Cell.Table.COIL || table == Cell.Table.DISCRETE ? (count + 7) / 8 : 2 * count;
    ModbusResponse response =
        ask(unit, request, data -> data.length == 1 + bytes && data[0] == bytes);
    return IntStream.range(0, count)
        .map(
            i ->
                switch (table) {
                  case COIL -> ((ReadCoilsResponse) response).getCoilStatus(i) ? 1 : 0;
                  case DISCRETE ->
                      ((ReadInputDiscretesResponse) response).getDiscreteStatus(i) ? 1 : 0;
                  case HOLDING -> ((ReadMultipleRegistersResponse) response).getRegisterValue(i);
                  case INPUT -> ((ReadInputRegistersResponse) response).getRegisterValue(i);
                })
        .toArray();
  }

  /** The device must echo it. */
  ModbusResponse write(int unit, Cell cell, boolean on) {
    ModbusRequest request =
        cell.table() == Cell.Table.COIL
            ? new WriteCoilRequest(cell.address(), on)
            : new WriteSingleRegisterRequest(cell.address(), new SimpleRegister(on ? 1 : 0));
    return ask(unit, request, data -> Arrays.equals(data, request.getMessage()));
  }

  /** Each request can be repeated, so a garbled reply gets a second try. */
  private synchronized ModbusResponse ask(
      int unit, ModbusRequest request, Predicate<byte[]> fitting) {
    byte[] reply;
    try {
      reply = talk(port -> exchange(port, unit, request, fitting));
    } catch (Fault fault) {
      if (!fault.code().equals("instrument.garbled")) {
        throw fault;
      }
      reply = talk(port -> exchange(port, unit, request, fitting));
    }
    if ((reply[1] & EXCEPTION) != 0) {
      throw new Fault("modbus.exception", reply[2] & 0xFF);
    }
    ModbusResponse response = ModbusResponse.createModbusResponse(request.getFunctionCode());
    try {
      response.readData(new DataInputStream(new ByteArrayInputStream(reply, 2, reply.length - 2)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return response;
  }

  /** Returns the unit, the function and the data of a reply that fits the request. */
  private byte[] exchange(Port port, int unit, ModbusRequest request, Predicate<byte[]> fitting) {
    byte[] data = request.getMessage();
    byte[] body =
        ByteBuffer.allocate(2 + data.length)
            .put((byte) unit)
            .put((byte) request.getFunctionCode())
            .put(data)
            .array();
    byte[] reply = tcp ? overTcp(port, body) : overSerial(port, body);
    boolean fits =
        (reply[1] & EXCEPTION) != 0
            ? reply.length == 3
            : fitting.test(Arrays.copyOfRange(reply, 2, reply.length));
    if (!fits || reply[0] != body[0] || (reply[1] & 0x7F) != body[1]) {
      throw port.garbled(reply);
    }
    return reply;
  }

  private byte[] overTcp(Port port, byte[] body) {
    short id = (short) ++transaction;
    ByteBuffer header =
        ByteBuffer.wrap(
            port.ask(
                ByteBuffer.allocate(HEADER + body.length)
                    .putShort(id)
                    .putShort((short) 0)
                    .putShort((short) body.length)
                    .put(body)
                    .array(),
                HEADER));
    int length = header.getShort(4);
    if (header.getShort(0) != id || header.getShort(2) != 0 || length < 3 || length > LONGEST) {
      throw port.garbled(header.array());
    }
    return port.receive(length);
  }

  /**
   * A serial reply names no request. So after a time-out, that unit's next counts only if no other
   * follows it.
   */
  private byte[] overSerial(Port port, byte[] body) {
    port.drain(gap);
    boolean owed = !owing.add(body[0] & 0xFF);
    port.send(sealed(body));
    byte[] reply = frame(port);
    while (reply[0] != body[0] && owing.remove(reply[0] & 0xFF)) {
      reply = frame(port);
    }
    String more = owed ? port.drain(settings().timeout(TIMEOUT_MILLIS)) : "";
    if (!more.isEmpty()) {
      throw port.garbled(more.getBytes(ISO_8859_1));
    }
    owing.remove(reply[0] & 0xFF);
    return reply;
  }

  private byte[] frame(Port port) {
    byte[] head = port.receive(3);
    int rest = (head[1] & EXCEPTION) != 0 ? 2 : head[1] <= 4 ? (head[2] & 0xFF) + 2 : 5;
    byte[] frame = ByteBuffer.allocate(3 + rest).put(head).put(port.receive(rest)).array();
    byte[] body = Arrays.copyOf(frame, frame.length - 2);
    if (!Arrays.equals(sealed(body), frame)) {
      throw port.garbled(frame);
    }
    return body;
  }

  private static byte[] sealed(byte[] body) {
    return ByteBuffer.allocate(body.length + 2)
        .put(body)
        .put(Port.bytes(ModbusUtil.calculateCRC(body, 0, body.length)))
        .array();
  }
}
