package org.panelline.job;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import java.util.List;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;

/** The jobs on record. */
@ApplicationScoped
public class Jobs implements PanacheRepositoryBase<Job, String> {

  /** Locks a job until the transaction ends. Whoever needs a job and a unit locks the job first. */
  public Job lock(String id) {
    return findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE)
        .orElseThrow(() -> new Refusal("job.unknown", Message.excerpt(id)));
  }

  /** Locks an ID that may have no row yet, so that two senders cannot both create it. */
  public void lockName(String id) {
    NamedLock.JOB_ID.take(sql(), id);
  }

  /** Those that last came in a schedule. */
  public List<Job> ofSchedule(String schedule) {
    return list("schedule = ?1 order by id", schedule);
  }

  /** Replaces a job's list of serials. */
  public void listSerials(String id, List<String> serials) {
    flush();
    sql().update("delete from job_serial where job_id = ?", id);
    sql().update("insert into job_serial select ?, unnest(?)", id, serials.toArray(String[]::new));
  }

  public List<String> serials(String id) {
    return sql()
        .list(
            "select serial from job_serial where job_id = ? order by serial",
            row -> row.getString(1),
            id);
  }

  /** Refuses a unit that this job's list lacks, or that only another open job lists. */
  public void requireListed(String id, String serial) {
    List<String> listing =
        sql()
            .list(
                "select id from job join job_serial on job_id = id where serial = ? and (id = ? or"
                    + " (completed_at is null and state in ('RELEASED', 'HELD')))",
                row -> row.getString(1),
                serial,
                id);
    if (listing.contains(id)) {
      return;
    }
    if (!listing.isEmpty()) {
      throw new Refusal("identify.listed-elsewhere", serial, listing.get(0));
    }
    if (sql()
        .first("select 1 from job_serial where job_id = ? limit 1", row -> 1, id)
        .isPresent()) {
      throw new Refusal("identify.not-listed", serial, id);
    }
  }

  private Sql sql() {
    return Sql.of(getEntityManager());
  }
}
