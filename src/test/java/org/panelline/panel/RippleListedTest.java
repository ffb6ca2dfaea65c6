package org.panelline.panel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.panelline.Bench;
import org.panelline.Shared;

class RippleListedTest {

  /** The datasheet of P650QVN01.0 writes "Ripple", and two others write "ripple". */
  @Test
  void aSpecListsRippleExactlyWhenItsDatasheetLimitsIt() throws IOException {
    for (PanelSpec spec : Bench.CATALOG.all()) {
      String sheet =
          Files.readString(Shared.path("datasheets/" + spec.model().replace(' ', '-') + ".txt"));
      assertThat(spec.laboratory().containsKey("VDD ripple"))
          .as(spec.model())
          .isEqualTo(sheet.toLowerCase(Locale.ROOT).contains("ripple"));
    }
  }
}
