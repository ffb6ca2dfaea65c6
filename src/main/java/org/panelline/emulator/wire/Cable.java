package org.panelline.emulator.wire;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.panelline.base.SystemClock;
import org.panelline.emulator.device.Device;
import org.panelline.emulator.device.EmulatedBus;

/** The cable to a device. It counts the bytes both ways, and can fail at any one of them. */
public final class Cable {
  private final Device device;
  private final EmulatedBus bus;
  private final Random random = new Random(1);
  private final ByteArrayOutputStream late = new ByteArrayOutputStream();
  private long bytes;
  private long exchanges;
  private long faultAt = -1;
  private WireFault fault = WireFault.SILENCE;
  private boolean garble;
  private @Nullable WireFault cut;
  private boolean connected = true;
  private volatile Duration latency = Duration.ZERO;

  /** {@code bus} is where the I2C faults happen. */
  public Cable(Device device, EmulatedBus bus) {
    this.device = device;
    this.bus = bus;
  }

  /** Plans a fault for this many bytes from now. */
  public synchronized void failAfter(long count, WireFault planned) {
    faultAt = bytes + count;
    fault = planned;
  }

  /** Pulls the cable until {@link #mend()}. A planned unplug mends itself. */
  public synchronized void pull() {
    connected = false;
    device.unplugged();
  }

  public synchronized void mend() {
    connected = true;
    faultAt = -1;
    garble = false;
  }

  public synchronized boolean connected() {
    return connected;
  }

  /** Delays each reply, as USB does. */
  public void latency(Duration delay) {
    latency = delay;
  }

  public synchronized long bytes() {
    return bytes;
  }

  /** How many times the device has replied. */
  public synchronized long roundTrips() {
    return exchanges;
  }

  /** Carries bytes that came together, and returns the reply. Throws if the cable is pulled. */
  byte[] carry(byte[] command, int length) throws IOException {
    byte[] reply = exchange(command, length);
    if (reply.length > 0 && !latency.isZero()) {
      SystemClock.pause(latency);
    }
    return reply;
  }

  private synchronized byte[] exchange(byte[] command, int length) throws IOException {
    if (!connected) {
      throw new IOException("unplugged");
    }
    ByteArrayOutputStream delivered = new ByteArrayOutputStream();
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    delivered.writeBytes(late.toByteArray());
    late.reset();
    cut = null;
    device.arrival();
    for (int i = 0; i < length; i++) {
      pass();
      if (cut != WireFault.SILENCE) {
        device.receive(command[i] & 0xFF, reply);
      }
    }
    for (byte value : reply.toByteArray()) {
      pass();
      int sent = garble ? value ^ (1 + random.nextInt(127)) : value;
      garble = false;
      if (cut == null) {
        delivered.write(sent);
      } else if (cut == WireFault.LATE_REPLY) {
        late.write(sent);
      }
    }
    exchanges += reply.size() > 0 ? 1 : 0;
    return delivered.toByteArray();
  }

  private void pass() throws IOException {
    if (bytes++ != faultAt) {
      return;
    }
    switch (fault) {
      case NACK -> bus.refuse(1);
      case STUCK_BUS -> bus.stick();
      case GARBAGE -> garble = true;
      case HALF_REPLY, LATE_REPLY, SILENCE -> cut = fault;
      case UNPLUG -> {
        device.unplugged();
        throw new IOException("unplugged");
      }
    }
  }
}
