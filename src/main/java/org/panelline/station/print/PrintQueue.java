package org.panelline.station.print;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The labels that no printer has confirmed yet. */
@ApplicationScoped
public class PrintQueue implements PanacheRepositoryBase<QueuedLabel, Long> {

  void add(String station, @Nullable String containerId, String zpl) {
    QueuedLabel label = new QueuedLabel();
    label.station = station;
    label.containerId = containerId;
    label.zpl = zpl;
    persist(label);
  }

  /** A container that was opened again must not get its old label. */
  public void drop(String containerId) {
    delete("containerId", containerId);
  }

  @Transactional
  public List<QueuedLabel> waiting(String station) {
    return find("station = ?1 order by id", station).range(0, 99).list();
  }
}
