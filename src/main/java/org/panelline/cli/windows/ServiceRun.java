package org.panelline.cli.windows;

import com.sun.jna.platform.win32.Advapi32;
import com.sun.jna.platform.win32.WinError;
import com.sun.jna.platform.win32.WinNT;
import com.sun.jna.platform.win32.Winsvc;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import org.panelline.base.Daemons;
import org.panelline.base.Fault;
import org.panelline.base.SystemClock;
import org.panelline.cli.Exit;

/**
 * Runs a line for the service manager of Windows, which tells it to stop before a shutdown begins.
 */
public final class ServiceRun {

  private final CompletableFuture<Winsvc.SERVICE_STATUS_HANDLE> handle = new CompletableFuture<>();
  private volatile boolean stopping;

  // Fields, so that they are not collected while Windows may call them.
  private final Winsvc.HandlerEx handler =
      (control, event, data, context) -> {
        if (control == Winsvc.SERVICE_CONTROL_STOP
            || control == Winsvc.SERVICE_CONTROL_PRESHUTDOWN) {
          stopping = true;
          report(Winsvc.SERVICE_STOP_PENDING, 0);
        }
        return WinError.NO_ERROR;
      };
  private final Winsvc.SERVICE_MAIN_FUNCTION started =
      (count, arguments) ->
          handle.complete(
              Advapi32.INSTANCE.RegisterServiceCtrlHandlerEx(ServiceEntry.NAME, handler, null));

  private ServiceRun() {}

  /**
   * {@code stop} is called again and again once Windows asks, as the line may still be starting. A
   * line that fails ends without a word to Windows, which then starts it again.
   */
  public static int run(IntSupplier line, Runnable stop) {
    ServiceRun service = new ServiceRun();
    Daemons.start("service-manager", service::connect);
    service.report(Winsvc.SERVICE_RUNNING, 0);
    Daemons.start(
        "service-stop",
        () -> {
          while (true) {
            SystemClock.pause(Duration.ofMillis(100));
            if (service.stopping) {
              stop.run();
            }
          }
        });
    int exit = line.getAsInt();
    // Another start would not mend a bad setting.
    if (service.stopping || exit == Exit.BAD_INPUT) {
      service.report(Winsvc.SERVICE_STOPPED, exit);
    }
    return exit;
  }

  /** It returns when the service has stopped. */
  private void connect() {
    Winsvc.SERVICE_TABLE_ENTRY[] table =
        (Winsvc.SERVICE_TABLE_ENTRY[]) new Winsvc.SERVICE_TABLE_ENTRY().toArray(2);
    table[0].lpServiceName = ServiceEntry.NAME;
    table[0].lpServiceProc = started;
    try {
      ServiceEntry.require(Advapi32.INSTANCE.StartServiceCtrlDispatcher(table));
    } catch (RuntimeException | LinkageError e) {
      handle.completeExceptionally(new Fault("service.failed", e + "."));
    }
  }

  private void report(int state, int exit) {
    Winsvc.SERVICE_STATUS status = new Winsvc.SERVICE_STATUS();
    status.dwServiceType = WinNT.SERVICE_WIN32_OWN_PROCESS;
    status.dwCurrentState = state;
    status.dwControlsAccepted =
        state == Winsvc.SERVICE_RUNNING
            ? Winsvc.SERVICE_ACCEPT_STOP | Winsvc.SERVICE_ACCEPT_PRESHUTDOWN
            : 0;
    status.dwWin32ExitCode = exit == 0 ? WinError.NO_ERROR : WinError.ERROR_SERVICE_SPECIFIC_ERROR;
    status.dwServiceSpecificExitCode = exit;
    status.dwWaitHint = state == Winsvc.SERVICE_STOP_PENDING ? ServiceEntry.STOP_MILLIS : 0;
    Advapi32.INSTANCE.SetServiceStatus(handle.join(), status);
  }
}
