package org.panelline.cli.windows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ServiceEntryTest {
  @Test
  void eachWordReachesTheProgramAsItWas() {
    assertThat(
            ServiceEntry.commandLine(List.of("C:\\Program Files\\java.exe", "D:\\", "-Da=\\\"b\"")))
        .isEqualTo("\"C:\\Program Files\\java.exe\" \"D:\\\\\" \"-Da=\\\\\\\"b\\\"\"");
  }
}
