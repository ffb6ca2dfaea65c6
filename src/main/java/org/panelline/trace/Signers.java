package org.panelline.trace;

import java.security.MessageDigest;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.store.Sql;

/**
 * The keys whose seals count as the plant's: this process's own, those of seals that were kept
 * outside the database, and those whose fingerprints the environment lists.
 */
public final class Signers {
  private final Set<String> fingerprints = new HashSet<>();
  private volatile @Nullable Seal lastMade;

  public Signers(Optional<HistoryKey> own, List<Seal> kept) {
    Stream.concat(own.map(HistoryKey::publicKey).stream(), kept.stream().map(Seal::key))
        .distinct()
        .map(HistoryKey::fingerprint)
        .forEach(fingerprints::add);
    fingerprints.addAll(
        List.of(System.getenv().getOrDefault("PANELLINE_TRUSTED_KEYS", "").split("[\\s,]+", -1)));
  }

  public boolean trust(String publicKey) {
    return fingerprints.contains(HistoryKey.fingerprint(publicKey));
  }

  /** Another process's mark cannot be checked until that process has sealed it. */
  public boolean marked(Optional<HistoryKey> own, String markedBy, byte[] digest, byte[] mark) {
    return own.filter(key -> key.publicKey().equals(markedBy))
        .map(key -> MessageDigest.isEqual(key.mark(digest), mark))
        .orElseGet(() -> trust(markedBy));
  }

  /** Refuses a history that another key has sealed last. */
  public void requireOurs(Sql sql) {
    Seal.newest(sql)
        .filter(seal -> !trust(seal.key()))
        .ifPresent(
            seal -> {
              throw new Refusal("chain.other-key", HistoryKey.fingerprint(seal.key()));
            });
  }

  /** A sealer meets its own newest seal twice a second, and checking a signature is slow. */
  boolean genuine(Seal seal) {
    return seal.equals(lastMade) || seal.genuine();
  }

  /** Only the first is checked: it shows whether the key's two halves belong together. */
  void made(Seal seal) {
    if (lastMade != null || seal.genuine()) {
      lastMade = seal;
    }
  }
}
