package org.panelline.trace;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import java.util.List;
import org.panelline.base.Refusal;

/** The units on record. */
@ApplicationScoped
public class Units implements PanacheRepositoryBase<Unit, String> {

  /** Locks a unit until the transaction ends, so that two stations cannot both move it. */
  public Unit lock(String serial) {
    return findByIdOptional(serial, LockModeType.PESSIMISTIC_WRITE)
        .orElseThrow(() -> new Refusal("unit.unknown", serial));
  }

  /** How many of a job's units may yet be packed, or are. */
  public long countGood(String jobId) {
    return count(
        "jobId = ?1 and state in ?2",
        jobId,
        List.of(Progress.State.IN_WORK, Progress.State.PASSED, Progress.State.PACKED));
  }

  public List<Unit> inCarton(String cartonId) {
    return list("cartonId = ?1 order by serial", cartonId);
  }

  /**
   * Read without loading the unit, so that nothing stale is in the session once its job is locked.
   */
  public String jobOf(String serial) {
    return getEntityManager()
        .createQuery("select jobId from Unit where serial = ?1 and jobId is not null", String.class)
        .setParameter(1, serial)
        .getResultList()
        .stream()
        .findFirst()
        .orElseThrow(() -> new Refusal("unit.unknown", serial));
  }
}
