package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.cli.demo.DemoCommand;
import org.panelline.files.Build;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The program. It parses before Quarkus starts, so most commands need no server. */
@Command(
    name = "panelline",
    description = "The end-of-line system for factories that build displays from LCD panels.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    usageHelpAutoWidth = true,
    versionProvider = Main.Version.class,
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      ServiceCommand.class,
      DoctorCommand.class,
      CalibrateCommand.class,
      ModelsCommand.class,
      JobsCommand.class,
      ScanCommand.class,
      PackCommand.class,
      LabelsCommand.class,
      TraceCommand.class,
      VerifyCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      UsersCommand.class
    },
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:All is well.",
      "1:A unit or a check failed.",
      "2:Bad input or usage.",
      "3:An instrument or the system failed."
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.setOut(
        new PrintStream(new java.io.FileOutputStream(java.io.FileDescriptor.out), true, UTF_8));
    System.setErr(
        new PrintStream(new java.io.FileOutputStream(java.io.FileDescriptor.err), true, UTF_8));
    if (arguments.length > 0 && arguments[0].equals("serve")) {
      Server.prepare();
    }
    System.exit(run(arguments));
  }

  static int run(String... arguments) {
    return new CommandLine(new Main())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .registerConverter(Path.class, Main::path)
        .setExecutionExceptionHandler((failure, command, parsed) -> Exit.report(explained(failure)))
        .execute(arguments);
  }

  private static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      Message reason = badPath(e).reason();
      throw new CommandLine.TypeConversionException(reason.text() + " [" + reason.code() + "]");
    }
  }

  /** Any setting may name a file, and Java refuses a name that the locale cannot write. */
  private static Throwable explained(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InvalidPathException invalid) {
        return badPath(invalid);
      }
    }
    return failure;
  }

  private static Refusal badPath(InvalidPathException e) {
    return new Refusal("file.bad-path", Message.excerpt(e.getInput()), e.getReason());
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"PanelLine " + Build.version()};
    }
  }
}
