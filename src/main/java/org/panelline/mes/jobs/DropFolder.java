package org.panelline.mes.jobs;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.panelline.base.Message;
import org.panelline.files.DroppedFiles;
import org.panelline.job.JobFormat;
import org.panelline.plant.LineSetup;
import org.panelline.station.lease.Leases;
import org.panelline.table.Tables;

/** Takes the job files that another program puts in a folder. */
@Singleton
@Named("dropFolder")
public class DropFolder implements DroppedFiles.Reader {
  private final LineSetup setup;
  private final Leases leases;
  private final JobInbox inbox;
  private final Map<DroppedFiles.Drop, DroppedFiles> folders = new ConcurrentHashMap<>();

  DropFolder(LineSetup setup, Leases leases, JobInbox inbox) {
    this.setup = setup;
    this.leases = leases;
    this.inbox = inbox;
  }

  public void look() {
    DroppedFiles.Drop drop = setup.file().mes().drop();
    if (drop != null && leases.holds(Leases.DROP_FOLDER)) {
      lookAt(drop, System.nanoTime());
    }
  }

  void lookAt(DroppedFiles.Drop drop, long nanos) {
    folders
        .computeIfAbsent(drop, key -> new DroppedFiles(drop, JobFile.MAX_BYTES))
        .look(this, nanos);
  }

  @Override
  public DroppedFiles.Read read(String name, byte[] bytes) {
    return storing(offer(name, bytes), inbox.read(offer(name, bytes)));
  }

  @Override
  public DroppedFiles.Read unreadable(String name, byte[] bytes, Message reason) {
    return storing(offer(name, bytes), JobFile.unreadable(bytes, reason));
  }

  private static JobInbox.Offer offer(String name, byte[] bytes) {
    return new JobInbox.Offer(name, "drop folder", bytes, null);
  }

  private DroppedFiles.Read storing(JobInbox.Offer offer, JobFile file) {
    return new DroppedFiles.Read(looksCutOff(offer, file), () -> filed(inbox.store(offer, file)));
  }

  /** XML, JSON and a workbook show where they end. */
  static boolean looksCutOff(JobInbox.Offer offer, JobFile file) {
    boolean text = file.origin().format() == JobFormat.TABLE && !Tables.isWorkbook(offer.bytes());
    return file.ids().isEmpty()
        || file.ids().contains("")
        || (text && !DroppedFiles.endsInLineBreak(offer.bytes()));
  }

  static DroppedFiles.Filed filed(JobInbox.Taken taken) {
    return new DroppedFiles.Filed(
        !taken.receipt().refused().isEmpty(), taken.answer().extension(), taken.answer().text());
  }
}
