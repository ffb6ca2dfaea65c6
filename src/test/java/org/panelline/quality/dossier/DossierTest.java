package org.panelline.quality.dossier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.Sales;
import org.panelline.access.Role;
import org.panelline.cli.CommandsTest;
import org.panelline.cli.Server;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.process.Answer;
import org.panelline.station.ReferencesTest;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.Sealer;

/** A dossier, as a customer who trusts only the line's key would check it. */
@QuarkusTest
class DossierTest {
  private static Map<String, byte[]> issued;
  private static List<String> ours;
  private static List<String> theirs;
  private static String shipment;
  @Inject Factory factory;
  @TestHTTPResource URI root;
  private Path folder;
  private Api auditor;

  @BeforeEach
  void shipTwoUnitsThatWereTestedBesideAnotherCustomers(@TempDir Path temporary) throws Exception {
    folder = temporary;
    auditor = factory.api(root, Role.AUDITOR);
    if (issued != null) {
      return;
    }
    Sales sales = new Sales(factory);
    String job = sales.order(Factory.LIMITED, 4, "air", "customer=ACME");
    String other = sales.order(Factory.LIMITED, 1, "air", "customer=BOREALIS");
    List<EmulatedPanel> panels =
        Stream.of(job, job, other, job, job)
            .map(each -> factory.readyToAge(each, Factory.LIMITED, traits -> {}))
            .toList();
    expect("reference.passed", factory.test("FINAL", ReferencesTest.golden(factory)));
    factory.age(
        panels,
        63,
        panel -> assertThat(factory.test("FINAL", panel).status()).isEqualTo(Answer.Status.PASS));
    expect("reference.passed", factory.test("FINAL", ReferencesTest.golden(factory)));
    theirs = List.of(other, "BOREALIS", "北方", panels.get(2).serial());
    ours =
        panels.stream()
            .map(EmulatedPanel::serial)
            .filter(serial -> !theirs.contains(serial))
            .toList();
    factory.pack("SELL", ours);
    shipment = sales.loaded("ACME", "TRUCK-9", List.of(sales.unit(ours.get(0)).pallet()));
    assertThat(sales.ship(shipment).status()).isEqualTo(Answer.Status.OK);
    issued = unzip(auditor.get("dossiers?id=" + shipment).expect(200).bytes());
  }

  @Test
  void itHoldsTheEvidenceOfItsOwnUnitsAndOfNoOthers() throws Exception {
    assertThat(text("readings.csv")).contains(ours).contains("vcom-code", "aging", "contrast");
    assertThat(text("instruments.csv")).containsPattern("FINAL,meter,.*,2\\R");
    assertThat(text("reference-checks.csv").lines().filter(line -> line.contains("FINAL,GOLDEN-1")))
        .hasSize(2);
    assertThat(text("deviations.csv")).contains("DEV-7", "vdd-current-black");
    assertThat(text("packing-list.pdf")).contains(ours).contains("TRUCK-9");
    assertThat(text("README.txt")).containsIgnoringCase("emulated");
    for (String name : issued.keySet()) {
      assertThat(text(name)).as(name).doesNotContain(theirs);
    }
    assertThat(auditor.get("dossiers?id=" + ours.get(0)).code()).isEqualTo("dossier.not-for");
    factory.api(root, Role.OPERATOR).get("dossiers?id=" + shipment).expect(403);
  }

  @Test
  void itVerifiesWithNothingButTheLinesKey() throws Exception {
    Path key =
        Files.write(folder.resolve("key.pem"), auditor.get("public-key").expect(200).bytes());
    Path none = folder.resolve("no-data");
    Program.Result checked =
        CommandsTest.run("verify", "--dossier", zip(issued), "--key", key, "--data", none);
    assertThat(checked.exit()).as(checked.out() + checked.err()).isZero();
    assertThat(checked.out())
        .contains(shipment, "4 units")
        .containsIgnoringCase("emulated")
        .doesNotContain("Anyone can sign");
    assertThat(none).doesNotExist();
    assertThat(Files.readString(key)).doesNotContain("PRIVATE");
    assertThat(CommandsTest.run("verify", "--dossier", zip(issued)).out())
        .contains("Anyone can sign");
    assertThat(
            CommandsTest.run("verify", "--dossier", zip(issued), "--key", "0123456789abcdef")
                .exit())
        .isOne();
    assertThat(CommandsTest.run("verify", "--dossier", key).exit()).isEqualTo(2);

    Map<String, byte[]> zippedAgain = new TreeMap<>(Map.of("__MACOSX/._x", new byte[1]));
    issued.forEach((name, bytes) -> zippedAgain.put("dossier/" + name, bytes));
    assertThat(check(zippedAgain)).isEqualTo("dossier.intact");
    String load = new Sales(factory).unit(ours.get(0)).load();
    assertThat(check(unzip(auditor.get("dossiers?language=zh&id=" + load).expect(200).bytes())))
        .isEqualTo("dossier.intact");
  }

  @Test
  void anyFileThatIsChangedTakenOutOrAddedFailsIt() throws Exception {
    Random random = new Random(1);
    for (String name : issued.keySet()) {
      Map<String, byte[]> files = new TreeMap<>(issued);
      for (int i = 0; i < 8; i++) {
        byte[] bytes = issued.get(name).clone();
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
        files.put(name, bytes);
        assertThat(check(files)).as(name).isIn("dossier.changed", "dossier.unsigned");
      }
      files.remove(name);
      assertThat(check(files)).as(name).isEqualTo("dossier.missing");
    }
    assertThat(check(with("more.csv", "1"))).isEqualTo("dossier.added");
  }

  @Test
  void aReadingThatIsTakenOutFailsItEvenIfItIsSignedAgain() throws Exception {
    HistoryKey own = Server.bean(Sealer.class).key();
    Map<String, byte[]> fewer =
        with("readings.csv", text("readings.csv").replaceFirst("(?m)^.*,contrast,.*\\R", ""));
    assertThat(check(fewer)).isEqualTo("dossier.changed");
    assertThat(check(signed(fewer, HistoryKey.open(folder.resolve("forger.key")))))
        .isEqualTo("dossier.other-key");
    assertThat(check(signed(fewer, own))).isEqualTo("dossier.unlike-records");
    String records = text(DossierManifest.RECORDS);
    assertThat(check(signed(with(DossierManifest.RECORDS, records.replaceFirst(".*\\R", "")), own)))
        .isEqualTo("dossier.unproved");
    assertThat(
            check(
                signed(
                    with(DossierManifest.RECORDS, records.replaceFirst("contrast", "contrasT")),
                    own)))
        .isEqualTo("dossier.unproved");
    assertThat(check(signed(issued, own))).isEqualTo("dossier.intact");
  }

  private static Map<String, byte[]> with(String name, String text) {
    Map<String, byte[]> files = new TreeMap<>(issued);
    files.put(name, text.getBytes(UTF_8));
    return files;
  }

  private static Map<String, byte[]> signed(Map<String, byte[]> given, HistoryKey key) {
    Map<String, byte[]> files = new TreeMap<>(given);
    String manifest = new String(issued.get(DossierManifest.FILE), UTF_8);
    for (String name : issued.keySet()) {
      manifest =
          manifest.replace(
              DossierManifest.digest(issued.get(name)), DossierManifest.digest(given.get(name)));
    }
    files.put(DossierManifest.FILE, manifest.getBytes(UTF_8));
    files.put(
        DossierManifest.SIGNATURE,
        new DossierManifest.Signature(
                key.publicKey(), key.sign(DossierManifest.statement(manifest.getBytes(UTF_8))))
            .bytes());
    return files;
  }

  private String check(Map<String, byte[]> files) throws IOException {
    return DossierCheck.of(
            zip(files),
            List.of(HistoryKey.fingerprint(Server.bean(Sealer.class).key().publicKey())))
        .code();
  }

  private static String text(String name) throws IOException {
    if (!name.endsWith(".pdf")) {
      return new String(issued.get(name), UTF_8);
    }
    try (var pdf = Loader.loadPDF(issued.get(name))) {
      return new PDFTextStripper().getText(pdf);
    }
  }

  private Path zip(Map<String, byte[]> files) throws IOException {
    Path file = Files.createTempFile(folder, "dossier", ".zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> each : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(each.getKey()));
        zip.write(each.getValue());
      }
    }
    return file;
  }

  private static Map<String, byte[]> unzip(byte[] bytes) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        files.put(entry.getName(), zip.readAllBytes());
      }
    }
    return files;
  }
}
