package io.kernelpool.app.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.support.Node;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EndpointTest {
  private static final byte[] EMPTY = "{}".getBytes(UTF_8);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s3cret",
        "127.0.0.1:1/s3cret",
        "ftp://127.0.0.1/s3cret",
        "http:///s3cret",
        "http://127.0.0.1:99999/s3cret",
        "http://127.0.0.1/s3cret and more",
        "http://me:s3cret%zz@127.0.0.1/"
      })
  void aBadUrlIsRefusedWithoutBeingQuoted(String url) {
    assertThatThrownBy(() -> new Webhook(url, WebhookFormat.JSON))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("--webhook")
        .hasMessageNotContaining("s3cret")
        .hasNoCause();
  }

  @ParameterizedTest
  @CsvSource({
    "'', /api/v2/alerts",
    "/, /api/v2/alerts",
    "/prefix/?key=a%20b, /prefix/api/v2/alerts?key=a%20b",
    "/api/v2/alerts, /api/v2/alerts"
  })
  void aRouteIsAddedOnceAndAUserBecomesBasicAuthentication(String rest, String expected)
      throws Exception {
    try (Receiver receiver = new Receiver(503).take(1)) {
      new Endpoint("--flag", "http://me:p%40ss+1@" + receiver.authority() + rest, "/api/v2/alerts")
          .post(EMPTY);
      assertThat(receiver.taken().get(0).uri()).isEqualTo(expected);
      assertThat(receiver.taken().get(0).authorization())
          .isEqualTo("Basic " + Base64.getEncoder().encodeToString("me:p@ss+1".getBytes(UTF_8)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 401, 404, 429, 503})
  void anyAnswerButSuccessIsAFailureThatKeepsTheSecret(int status) throws Exception {
    try (Receiver receiver = new Receiver(status)) {
      Endpoint endpoint = new Endpoint("--flag", "http://" + receiver.authority() + "/s3cret", "");
      assertThatThrownBy(() -> endpoint.post(EMPTY)).hasMessage("it answered " + status);
      assertThat(receiver.refused()).isOne();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 413, 422})
  void aRefusalOfTheContentIsQuotedWithoutTheSecret(int status) throws Exception {
    try (Receiver receiver = new Receiver(status)) {
      Endpoint endpoint =
          new Endpoint("--flag", "http://" + receiver.authority() + "/s3cret?key=s3%20cret", "");
      assertThatThrownBy(() -> endpoint.post(EMPTY))
          .hasMessage("it answered " + status + " \"no POST to /…?key=…\"")
          .matches(failure -> ((Undelivered) failure).refusesContent());
    }
  }

  @Test
  void aClosedPortIsNamedAsTheCause() {
    Endpoint endpoint =
        new Endpoint("--flag", "http://127.0.0.1:" + Node.freePort() + "/s3cret", "");
    assertThatThrownBy(() -> endpoint.post(EMPTY)).hasMessage("it refused the connection");
  }
}
