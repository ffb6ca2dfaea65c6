package org.panelline.cli.windows;

import com.sun.jna.Native;
import com.sun.jna.Structure;
import com.sun.jna.platform.win32.Advapi32;
import com.sun.jna.platform.win32.W32Service;
import com.sun.jna.platform.win32.W32ServiceManager;
import com.sun.jna.platform.win32.Win32Exception;
import com.sun.jna.platform.win32.WinNT;
import com.sun.jna.platform.win32.Winsvc;
import java.util.List;
import java.util.stream.Collectors;
import org.panelline.base.Fault;

/** The line's entry among the services of Windows. */
public final class ServiceEntry {
  static final String NAME = "PanelLine";

  /** How long Windows waits for the panels to be powered down, and the database to stop. */
  static final int STOP_MILLIS = 120_000;

  private static final int RESTART = 1;

  private ServiceEntry() {}

  /** Windows's SERVICE_PRESHUTDOWN_INFO. Without it, a shutdown waits 10 s. */
  @Structure.FieldOrder("dwPreshutdownTimeout")
  public static final class Preshutdown extends Winsvc.ChangeServiceConfig2Info {
    public int dwPreshutdownTimeout = STOP_MILLIS;
  }

  /**
   * It starts with Windows, and again 2 s after a failure, since the racks are unguarded meanwhile.
   */
  public static void install(List<String> command) {
    try (W32ServiceManager manager = new W32ServiceManager(Winsvc.SC_MANAGER_ALL_ACCESS)) {
      Winsvc.SC_HANDLE handle =
          Advapi32.INSTANCE.CreateService(
              manager.getHandle(),
              NAME,
              NAME,
              Winsvc.SERVICE_ALL_ACCESS,
              WinNT.SERVICE_WIN32_OWN_PROCESS,
              WinNT.SERVICE_AUTO_START,
              WinNT.SERVICE_ERROR_NORMAL,
              commandLine(command),
              null,
              null,
              null,
              null,
              null);
      require(handle != null);
      try (W32Service service = new W32Service(handle)) {
        require(
            Advapi32.INSTANCE.ChangeServiceConfig2(
                handle, Winsvc.SERVICE_CONFIG_PRESHUTDOWN_INFO, new Preshutdown()));
        Winsvc.SC_ACTION again = new Winsvc.SC_ACTION();
        again.type = RESTART;
        again.delay = 2000;
        service.setFailureActions(List.of(again), 86_400, null, null);
      }
    } catch (Win32Exception e) {
      throw new Fault("service.failed", e.getMessage()).because(e);
    }
  }

  public static void remove() {
    try (W32ServiceManager manager = new W32ServiceManager(Winsvc.SC_MANAGER_ALL_ACCESS);
        W32Service service = manager.openService(NAME, Winsvc.SERVICE_ALL_ACCESS)) {
      service.stopService(STOP_MILLIS);
      require(Advapi32.INSTANCE.DeleteService(service.getHandle()));
    } catch (Win32Exception e) {
      throw new Fault("service.failed", e.getMessage()).because(e);
    }
  }

  /** Each word in quotes. A backslash is doubled only where a quote follows it. */
  static String commandLine(List<String> words) {
    return words.stream()
        .map(
            word ->
                '"'
                    + word.replaceAll("(\\\\*)\"", "$1$1\\\\\"").replaceFirst("(\\\\+)$", "$1$1")
                    + '"')
        .collect(Collectors.joining(" "));
  }

  static void require(boolean worked) {
    if (!worked) {
      throw new Win32Exception(Native.getLastError());
    }
  }
}
