package org.panelline.quality.dossier;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.panelline.files.Digests;

/**
 * What a dossier is of, and the SHA-256 of each of its files. The line signs this.
 *
 * @param sealers the fingerprints of the line's keys whose seals the proof uses
 */
public record DossierManifest(
    int format,
    String id,
    String line,
    Instant issuedAt,
    String issuedBy,
    boolean emulated,
    int units,
    List<String> sealers,
    Map<String, String> files) {
  static final int FORMAT = 1;
  static final String FILE = "manifest.json";
  static final String SIGNATURE = "signature.json";
  static final String RECORDS = "records.jsonl";
  static final String PROOF = "proof.json";

  /** The line's Ed25519 key, and its signature of the manifest's {@link #statement}. */
  record Signature(String key, String signature) {
    /** It has one spelling, so that no change to its file goes unnoticed. */
    byte[] bytes() {
      Base64.Encoder plain = Base64.getEncoder();
      return ("{\"key\": \""
              + plain.encodeToString(Base64.getDecoder().decode(key))
              + "\", \"signature\": \""
              + plain.encodeToString(Base64.getDecoder().decode(signature))
              + "\"}\n")
          .getBytes(UTF_8);
    }
  }

  static String statement(byte[] manifest) {
    return "panelline dossier 1 " + digest(manifest);
  }

  static String digest(byte[] file) {
    return HexFormat.of().formatHex(Digests.of(file));
  }
}
