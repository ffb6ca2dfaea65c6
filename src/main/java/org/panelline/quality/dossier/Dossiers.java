package org.panelline.quality.dossier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.plant.LineFile;
import org.panelline.process.PalletLine;
import org.panelline.process.ReleaseCheck;
import org.panelline.quality.Certificates;
import org.panelline.quality.ShipmentDocuments;
import org.panelline.quality.ShipmentView;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.store.Sql;
import org.panelline.trace.ChainProof;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.ReferenceCheck;
import org.panelline.trace.Sealer;

/**
 * Makes the dossier of a closed load or a shipment. Of history it shows only its units' results and
 * the reference checks around them, which name no job and no customer.
 */
public final class Dossiers {
  private final Sql sql;
  private final LineFile line;
  private final Sealer sealer;
  private final Traces traces;

  /** Who asks, when, and in which language. */
  public record Request(String id, String issuedBy, Instant now, Locale language) {}

  /** {@code sql} reads one snapshot, taken after the line's records were sealed. */
  public Dossiers(Sql sql, LineFile line, Sealer sealer) {
    this.sql = sql;
    this.line = line;
    this.sealer = sealer;
    traces = new Traces(sql);
  }

  public byte[] zip(Request request) {
    Trace.OfGroup group =
        traces
            .find(request.id, line.grammars())
            .filter(Trace.OfGroup.class::isInstance)
            .map(Trace.OfGroup.class::cast)
            .filter(found -> found.kind().matches("load|shipment"))
            .orElseThrow(() -> new Refusal("dossier.not-for", Message.excerpt(request.id)));
    ShipmentView goods =
        group.kind().equals("load")
            ? ShipmentView.ofLoad(sql, line, group)
            : ShipmentView.of(sql, line, group.id());
    if (goods.pallets().isEmpty()) {
      throw new Refusal("dossier.not-for", group.id());
    } else if (group.kind().equals("shipment")) {
      new ReleaseCheck(sealer, line.catalog()).requireShipment(sql, group.id());
    }
    Map<String, byte[]> files = new TreeMap<>();
    List<Trace.OfUnit> units = new ArrayList<>();
    for (String load : goods.pallets().stream().map(PalletLine::load).distinct().toList()) {
      Certificates certificate = new Certificates(sql, line, sealer, request.language);
      files.put(
          "certificate-" + load + ".pdf", certificate.pdf(load, request.issuedBy, request.now));
      units.addAll(certificate.certified());
    }
    files.put(
        "packing-list.pdf",
        new ShipmentDocuments(sql, line, goods, request.language)
            .pdf(ShipmentDocuments.Kind.PACKING_LIST));
    List<ChainProof> proof = addRecords(units, files);
    Audience reader = new Audience(request.language, line.zone());
    boolean emulated = goods.emulated() || units.stream().anyMatch(Trace.OfUnit::emulated);
    files.put(
        "README.txt",
        ((emulated ? reader.say(Message.of("document.emulated-results")) + "\n\n" : "")
                + reader.say(Message.of("dossier.readme", group.id(), line.name(), request.now))
                + "\n")
            .getBytes(UTF_8));
    Map<String, String> digests = new TreeMap<>();
    files.forEach((name, bytes) -> digests.put(name, DossierManifest.digest(bytes)));
    byte[] manifest =
        Json.pretty(
                new DossierManifest(
                    DossierManifest.FORMAT,
                    group.id(),
                    line.name(),
                    request.now,
                    request.issuedBy,
                    emulated,
                    units.size(),
                    proof.stream()
                        .map(each -> HistoryKey.fingerprint(each.seal().key()))
                        .distinct()
                        .toList(),
                    digests))
            .getBytes(UTF_8);
    files.put(DossierManifest.FILE, manifest);
    files.put(
        DossierManifest.SIGNATURE,
        new DossierManifest.Signature(
                sealer.key().publicKey(), sealer.key().sign(DossierManifest.statement(manifest)))
            .bytes());
    if (files.values().stream().mapToLong(bytes -> bytes.length).sum() > DossierCheck.MAX_BYTES) {
      throw new Refusal("dossier.too-large", group.id(), DossierCheck.MAX_BYTES >> 20);
    }
    return zipped(files);
  }

  private List<ChainProof> addRecords(List<Trace.OfUnit> units, Map<String, byte[]> files) {
    Set<String> subjects = new HashSet<>(units.stream().map(Trace.OfUnit::serial).toList());
    Set<Long> entries = new HashSet<>();
    Map<String, NavigableSet<Long>> checks = new HashMap<>();
    for (Trace.StepResult result : units.stream().flatMap(unit -> unit.steps().stream()).toList()) {
      NavigableSet<Long> there =
          checks.computeIfAbsent(
              result.station(),
              station ->
                  new TreeSet<>(
                      ReferenceCheck.decided(sql, station).stream()
                          .map(ReferenceCheck::entry)
                          .toList()));
      Stream.of(result.entry(), there.lower(result.entry()), there.higher(result.entry()))
          .filter(Objects::nonNull)
          .forEach(entries::add);
    }
    Set<String> stations =
        checks.entrySet().stream()
            .filter(there -> !there.getValue().isEmpty())
            .map(there -> ReferenceCheck.subject(there.getKey()))
            .collect(Collectors.toSet());
    // A failed check that was taken out of history must not go unnoticed.
    sealer
        .check(sql, stations)
        .ifPresent(
            flaw -> {
              throw new Refusal("copy.blocks", flaw.subject(), flaw.reason());
            });
    subjects.addAll(stations);
    List<Map<String, @Nullable String>> records =
        sql.list(
            "select * from history where id = any (?) order by id",
            HistoryRows::texts,
            (Object) entries.toArray(Long[]::new));
    List<ChainProof> proof = sealer.prove(sql, subjects, entries);
    files.put(
        DossierManifest.RECORDS,
        records.stream()
            .map(record -> Json.write(record) + "\n")
            .collect(joining())
            .getBytes(UTF_8));
    files.put(DossierManifest.PROOF, Json.write(proof).getBytes(UTF_8));
    files.putAll(new DossierTables(records).files());
    return proof;
  }

  private static byte[] zipped(Map<String, byte[]> files) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }
}
