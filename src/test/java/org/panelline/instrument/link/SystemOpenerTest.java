package org.panelline.instrument.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;

class SystemOpenerTest {

  /** {@link LinkTest} shows that such a link's writes time out, with a shorter limit. */
  @Test
  void aRealPortIsOpenedWithADeadlineOnItsWrites() throws IOException {
    try (ServerSocket server =
            new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        Link link =
            Link.Opener.SYSTEM.open(
                "tcp://127.0.0.1:" + server.getLocalPort(), Link.Framing.plain(9600))) {
      assertThat(link).isInstanceOf(TimedLink.class);
    }
  }
}
