package org.panelline.emulator.wire;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.panelline.base.Daemons;
import org.panelline.base.SystemClock;

/** A pseudo-terminal, which the real serial driver opens like any port. */
public final class PtyOutlet implements Outlet {
  private static final int READ_WRITE_NO_CONTROL = 0x2 | 0x100;
  private static final int CLOSE_ON_EXEC = 0x80000;
  private static final int READABLE = 1;
  private static final int HUNG_UP = 0x10;

  private final Cable cable;
  private final Path link;

  private volatile boolean open = true;
  private int master;

  /** The C library. */
  private static final class C {
    static {
      Native.register(C.class, "c");
    }

    static native int open(String path, int flags);

    static native int grantpt(int fd);

    static native int unlockpt(int fd);

    static native String ptsname(int fd);

    static native int poll(int[] request, NativeLong count, int millis);

    static native long read(int fd, byte[] into, long length);

    static native long write(int fd, byte[] bytes, long length);

    static native int close(int fd);
  }

  /** The link stays when the terminal is replaced after an unplug, as a udev name does. */
  public PtyOutlet(Cable cable, Path link) throws IOException {
    this.cable = cable;
    this.link = link.toAbsolutePath();
    master = plugIn(this.link);
    Daemons.start("emulator-" + link.getFileName(), this::serve);
  }

  public static boolean available() {
    try {
      return Platform.isLinux()
          && Platform.is64Bit()
          && C.close(C.open("/dev/ptmx", READ_WRITE_NO_CONTROL)) == 0;
    } catch (LinkageError e) {
      return false;
    }
  }

  private static synchronized int plugIn(Path link) throws IOException {
    int fd = C.open("/dev/ptmx", READ_WRITE_NO_CONTROL | CLOSE_ON_EXEC);
    if (fd < 0 || C.grantpt(fd) != 0 || C.unlockpt(fd) != 0) {
      throw new IOException("No pseudo-terminal is free");
    }
    Files.createDirectories(requireNonNull(link.getParent()));
    Files.deleteIfExists(link);
    Files.createSymbolicLink(link, Path.of(C.ptsname(fd)));
    return fd;
  }

  private void serve() {
    byte[] buffer = new byte[512];
    NativeLong one = new NativeLong(1);
    try {
      while (open) {
        // A struct pollfd: the descriptor, then the events asked for and those that came.
        int[] request = {master, READABLE};
        C.poll(request, one, 100);
        int events = request[1] >>> 16;
        int count = (events & READABLE) == 0 ? 0 : (int) C.read(master, buffer, buffer.length);
        if (count > 0) {
          answer(buffer, count);
        } else if ((events & HUNG_UP) != 0) {
          SystemClock.pause(Duration.ofMillis(5));
        }
      }
      Files.deleteIfExists(link);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      C.close(master);
    }
  }

  private void answer(byte[] command, int count) throws IOException {
    try {
      byte[] reply = cable.carry(command, count);
      if (reply.length > 0) {
        C.write(master, reply, reply.length);
      }
    } catch (IOException unplugged) {
      int old = master;
      master = plugIn(link);
      C.close(old);
    }
  }

  @Override
  public String address() {
    return link.toString();
  }

  @Override
  public void close() {
    open = false;
    try {
      Files.deleteIfExists(link);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
