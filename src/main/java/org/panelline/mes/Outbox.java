package org.panelline.mes;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.List;
import org.panelline.job.JobFormat;

/** The messages for the MES. */
@ApplicationScoped
public class Outbox implements PanacheRepositoryBase<OutboxMessage, Long> {
  private static final int BATCH = 200;

  void add(OutboxMessage.Kind kind, String subjectId, Report report, JobFormat format) {
    OutboxMessage message = new OutboxMessage();
    message.messageId = report.id();
    message.kind = kind;
    message.jobId = report.job();
    message.subjectId = subjectId;
    message.body = B2mmlWriter.write(report, format);
    message.emulated = report.emulated();
    message.createdAt = report.at();
    message.state = OutboxMessage.State.PENDING;
    persist(message);
  }

  /** What may be sent now: a unit's messages go in order, and a load's after those of its units. */
  @Transactional
  public List<OutboxMessage> sendable(boolean emulatedToo) {
    return find(
            """
            from OutboxMessage m where m.state = PENDING and (m.emulated = false or ?1 = true)
              and not exists (select 1 from OutboxMessage earlier
                where earlier.subjectId = m.subjectId and earlier.id < m.id and earlier.state <> ACKNOWLEDGED)
              and not exists (select 1 from Container pallet
                join Container carton on carton.parentId = pallet.id
                join Unit u on u.cartonId = carton.id
                join OutboxMessage ofUnit on ofUnit.subjectId = u.serial
                where pallet.parentId = m.subjectId and ofUnit.id < m.id and ofUnit.state <> ACKNOWLEDGED)
            order by m.id\
            """,
            emulatedToo)
        .range(0, BATCH - 1)
        .list();
  }
}
