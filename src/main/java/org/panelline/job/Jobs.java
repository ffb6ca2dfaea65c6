package org.panelline.job;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import java.util.List;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** The jobs on record. */
@ApplicationScoped
public class Jobs implements PanacheRepositoryBase<Job, String> {

  /** Locks a job until the transaction ends. Whoever needs a job and a unit locks the job first. */
  public Job lock(String id) {
    return findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE)
        .orElseThrow(() -> new Refusal("job.unknown", Message.excerpt(id)));
  }

  public List<Job> open() {
    return list("completedAt is null order by receivedAt, id");
  }
}
