package org.panelline.step.route;

import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;

/** The plant's route of the tests' line. It does what a test has set. */
public class EdidRoute extends RouteBuilder {
  static final AtomicReference<Processor> WORK = new AtomicReference<>();

  @Override
  public void configure() {
    from("direct:edid-reader").id("read-edid").process(exchange -> WORK.get().process(exchange));
  }
}
