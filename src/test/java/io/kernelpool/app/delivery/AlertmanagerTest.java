package io.kernelpool.app.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.support.Logged;
import java.util.List;
import org.junit.jupiter.api.Test;

class AlertmanagerTest {
  @Test
  void aRecalledAlertThatIsRefusedDoesNotStopTheOthersBeingRepeated() throws Exception {
    try (Receiver receiver = new Receiver(413).take(Integer.MAX_VALUE);
        Logged log = new Logged()) {
      Alertmanager alertmanager = new Alertmanager("http://" + receiver.authority(), 1, "app");
      for (String series : List.of("a", Receiver.UNWELCOME, "b", "c")) {
        String alert =
            """
            {"series":"%s","horizon":1,"target":"t","at":"2025-01-01T00:00:00Z","kind":"biased",
             "state":"raised","subject":"x","subjectType":"scheme","message":"m"}
            """;
        alertmanager.recall(OutgoingAlert.of(alert.formatted(series).getBytes(UTF_8), 0, 0));
      }
      assertThat(alertmanager.tend()).isTrue();
      assertThat(receiver.bodies())
          .flatMap(body -> body.findValuesAsText("series"))
          .containsExactlyInAnyOrder("a", "b", "c");
      assertThat(log.text()).contains("[alert-set-aside]", Receiver.UNWELCOME, "413");
    }
  }
}
