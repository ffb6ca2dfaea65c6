package org.panelline.line;

import org.panelline.job.Job;
import org.panelline.trace.Container;
import org.panelline.trace.Stamp;

/** A load is ready to ship. Observers run in the transaction that closed it. */
public record LoadClosed(Job job, Container load, Stamp stamp) {}
