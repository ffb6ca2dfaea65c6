package org.panelline.station.print;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import org.jspecify.annotations.Nullable;

/** A label that waits for its printer. It is stored with the closing that it belongs to. */
@Entity
public class QueuedLabel {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public Long id;

  public String station;

  /** The container or unit that it is for; absent for a slot or a badge. */
  public @Nullable String containerId;

  public String zpl;

  public QueuedLabel() {}
}
