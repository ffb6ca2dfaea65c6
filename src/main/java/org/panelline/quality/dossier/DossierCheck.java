package org.panelline.quality.dossier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.trace.ChainProof;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;

/**
 * Whether a dossier is as a line issued it. It needs no database.
 *
 * @param key the fingerprint of the key that signed it, if one did
 * @param keyChecked whether that was held against a key which the caller gave
 */
public record DossierCheck(
    boolean intact,
    String code,
    @JsonIgnore Message reason,
    @Nullable String key,
    boolean keyChecked) {
  static final int MAX_BYTES = 256 << 20;
  private static final int MOST_FILES = 2000;

  /** What an archiver or a file manager adds by itself. */
  private static final Pattern LITTER =
      Pattern.compile("__MACOSX/.*|(.*/)?(\\.DS_Store|Thumbs\\.db)");

  @JsonProperty
  public String message() {
    return reason.text();
  }

  /**
   * {@code trusted} are fingerprints. With none, any key will do, and the caller must compare it.
   */
  public static DossierCheck of(Path file, List<String> trusted) {
    Map<String, byte[]> files = new TreeMap<>();
    String key = null;
    try {
      Optional<Message> broken = unzip(file, files);
      byte[] signed = files.remove(DossierManifest.SIGNATURE);
      byte[] manifest = files.remove(DossierManifest.FILE);
      if (broken.isPresent()) {
        return failed(broken.get(), null);
      } else if (signed == null || manifest == null) {
        return failed(
            Message.of(
                "dossier.missing",
                signed == null ? DossierManifest.SIGNATURE : DossierManifest.FILE),
            null);
      }
      JsonNode signature = Json.tree(new String(signed, UTF_8));
      DossierManifest.Signature read =
          new DossierManifest.Signature(
              signature.path("key").asText(), signature.path("signature").asText());
      if (!Arrays.equals(signed, read.bytes())
          || !HistoryKey.signed(
              DossierManifest.statement(manifest), read.key(), read.signature())) {
        return failed(Message.of("dossier.unsigned"), null);
      }
      key = HistoryKey.fingerprint(read.key());
      if (!trusted.isEmpty() && !trusted.contains(key)) {
        return failed(Message.of("dossier.other-key", key), key);
      }
      return contents(
          Json.read(new String(manifest, UTF_8), DossierManifest.class),
          files,
          key,
          !trusted.isEmpty());
    } catch (UncheckedIOException | IllegalArgumentException | DateTimeException malformed) {
      return failed(Message.of(key == null ? "dossier.unsigned" : "dossier.unproved"), key);
    }
  }

  private static DossierCheck contents(
      DossierManifest manifest, Map<String, byte[]> files, String key, boolean keyChecked) {
    if (manifest.format() != DossierManifest.FORMAT) {
      throw new Refusal("dossier.newer", manifest.format());
    }
    for (String name :
        new TreeSet<>(
            Stream.of(
                    manifest.files().keySet(),
                    files.keySet(),
                    Set.of(DossierManifest.RECORDS, DossierManifest.PROOF))
                .flatMap(Set::stream)
                .toList())) {
      byte[] bytes = files.get(name);
      if (bytes == null || !DossierManifest.digest(bytes).equals(manifest.files().get(name))) {
        return failed(
            Message.of(
                bytes == null
                    ? "dossier.missing"
                    : manifest.files().containsKey(name) ? "dossier.changed" : "dossier.added",
                Message.excerpt(name)),
            key);
      }
    }
    List<Map<String, @Nullable String>> records =
        text(files, DossierManifest.RECORDS)
            .lines()
            .map(line -> Json.read(line, new TypeReference<Map<String, @Nullable String>>() {}))
            .toList();
    Map<String, byte[]> digests = new HashMap<>();
    records.forEach(
        record -> digests.put(String.valueOf(record.get("id")), HistoryRows.digestOf(record)));
    List<ChainProof> proof =
        List.of(Json.read(text(files, DossierManifest.PROOF), ChainProof[].class));
    if (digests.size() != records.size()
        || !proof.stream()
            .flatMap(each -> each.shown().stream())
            .collect(Collectors.toSet())
            .equals(digests.keySet())
        || !proof.stream()
            .allMatch(
                each ->
                    each.holds(digests)
                        && manifest
                            .sealers()
                            .contains(HistoryKey.fingerprint(each.seal().key())))) {
      return failed(Message.of("dossier.unproved"), key);
    }
    for (Map.Entry<String, byte[]> table : new DossierTables(records).files().entrySet()) {
      if (!Arrays.equals(table.getValue(), files.get(table.getKey()))) {
        return failed(Message.of("dossier.unlike-records", table.getKey()), key);
      }
    }
    Message verdict =
        Message.of(
            "dossier.intact",
            Message.excerpt(manifest.id()),
            Message.excerpt(manifest.line()),
            manifest.issuedAt(),
            manifest.units(),
            records.size(),
            key);
    return new DossierCheck(
        true,
        verdict.code(),
        manifest.emulated()
            ? Message.of("message.joined", verdict, Message.of("document.emulated-results"))
            : verdict,
        key,
        keyChecked);
  }

  /**
   * The files go by their names alone, so a dossier that was unpacked and zipped again in a folder
   * still holds.
   */
  private static Optional<Message> unzip(Path file, Map<String, byte[]> files) {
    if (!Files.exists(file)) {
      throw new Refusal("file.missing", file);
    }
    long room = MAX_BYTES;
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.size() > MOST_FILES) {
        throw new Refusal("dossier.not-one", file, MOST_FILES, MAX_BYTES >> 20);
      }
      for (ZipEntry entry :
          zip.stream()
              .filter(each -> !each.isDirectory() && !LITTER.matcher(each.getName()).matches())
              .toList()) {
        byte[] bytes =
            entry.getSize() > room
                ? new byte[0]
                : zip.getInputStream(entry).readNBytes((int) Math.max(0, entry.getSize()) + 1);
        room -= entry.getSize();
        String name = entry.getName().replaceFirst(".*[/\\\\]", "");
        if (room < 0) {
          throw new Refusal("dossier.not-one", file, MOST_FILES, MAX_BYTES >> 20);
        } else if (bytes.length != entry.getSize() || files.put(name, bytes) != null) {
          return Optional.of(Message.of("dossier.changed", Message.excerpt(name)));
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw new Refusal("dossier.not-one", file, MOST_FILES, MAX_BYTES >> 20);
    }
  }

  private static String text(Map<String, byte[]> files, String name) {
    return new String(requireNonNull(files.get(name)), UTF_8);
  }

  private static DossierCheck failed(Message reason, @Nullable String key) {
    return new DossierCheck(false, reason.code(), reason, key, false);
  }
}
