package org.panelline.emulator.device;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** A USB-ISS. Each command is one USB packet, so what is left of an incomplete one is dropped. */
public final class UsbIssDevice implements Device {
  private final EmulatedBus bus;
  private final List<Integer> command = new ArrayList<>();
  private int mode;

  public UsbIssDevice(EmulatedBus bus) {
    this.bus = bus;
  }

  @Override
  public void arrival() {
    command.clear();
    bus.arrival();
  }

  @Override
  public void receive(int value, ByteArrayOutputStream reply) {
    command.add(value);
    int size = command.size();
    boolean whole =
        switch (command.get(0)) {
          case 0x5A -> size >= 2 && size == (command.get(1) == 2 ? 4 : 2);
          case 0x53 -> size == 3;
          case 0x55 -> size >= 4 && size == 4 + command.get(3);
          case 0x57 -> directIsWhole();
          default -> true;
        };
    if (whole) {
      execute(reply);
      command.clear();
    }
  }

  @Override
  public void unplugged() {
    command.clear();
    mode = 0;
    bus.stop();
  }

  private boolean directIsWhole() {
    int at = 1;
    while (at < command.size() && command.get(at) != 0x03) {
      at += command.get(at) >> 4 == 3 ? (command.get(at) & 0x0F) + 2 : 1;
    }
    return at < command.size();
  }

  private void execute(ByteArrayOutputStream reply) {
    switch (command.get(0)) {
      case 0x5A -> module(reply);
      case 0x53, 0x55 -> {
        boolean acknowledged = mode != 0 && bus.start(command.get(1));
        for (int i = 2; i < command.size() && acknowledged; i++) {
          acknowledged = i == 3 || bus.write(command.get(i));
        }
        bus.stop();
        reply.write(acknowledged ? 1 : 0);
      }
      case 0x57 -> direct(reply);
      default -> {}
    }
  }

  private void module(ByteArrayOutputStream reply) {
    switch (command.get(1)) {
      case 1 -> reply.writeBytes(new byte[] {7, 9, (byte) mode});
      case 2 -> {
        mode = command.get(2);
        bus.speed(mode == 0x60 || mode == 0x40 ? 100 : 400);
        bus.reset();
        reply.writeBytes(new byte[] {(byte) 0xFF, 0});
      }
      case 3 -> reply.writeBytes("EMULATED".getBytes(US_ASCII));
      default -> reply.writeBytes(new byte[] {0, 5});
    }
  }

  private void direct(ByteArrayOutputStream reply) {
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    boolean acknowledged = mode != 0;
    boolean addressNext = false;
    Iterator<Integer> steps = command.subList(1, command.size()).iterator();
    while (steps.hasNext() && acknowledged) {
      int step = steps.next();
      addressNext |= step == 0x01 || step == 0x02;
      for (int i = 0; step >= 0x20 && i <= (step & 0x0F) && acknowledged; i++) {
        if (step < 0x30) {
          read.write(bus.read());
        } else {
          acknowledged = addressNext ? bus.start(steps.next()) : bus.write(steps.next());
          addressNext = false;
        }
      }
    }
    bus.stop();
    reply.write(acknowledged ? 0xFF : 0);
    reply.write(acknowledged ? read.size() : 1);
    reply.writeBytes(acknowledged ? read.toByteArray() : new byte[0]);
  }
}
