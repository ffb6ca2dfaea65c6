package org.panelline.cli.demo;

import java.io.IOException;
import java.nio.file.Path;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.EmulatedMes;
import org.panelline.job.JobOrder;
import org.panelline.plant.LineFile;

/** The line that a demo runs. */
interface DemoLine {
  /** The settings by which its jobs are read. */
  LineFile file();

  /** The job file that it runs unless another is given. */
  byte[] jobs();

  /** Refuses a job that it could never finish. */
  default void require(JobOrder order) {}

  /** Adds the stations to {@code line}, and writes their line file into {@code folder}. */
  Path build(EmulatedLine line, EmulatedMes mes, int racks, Path folder) throws IOException;
}
