package io.kernelpool.kafka.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.value.Value;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.support.Events;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that demands TLS and a SASL login. */
@Tag("long")
class SecuredClusterIT {
  private static final String PASSWORD = "hunter2secret";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"pool\""
          + " password=\""
          + PASSWORD
          + "\"";

  @TempDir Path folder;

  private Path config(Path keys, String login) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "kafka", ".yaml"),
        """
        kafka:
          security.protocol: SASL_SSL
          sasl.mechanism: PLAIN
          sasl.jaas.config: '%s;'
          ssl: {truststore.location: '%s', truststore.password: %s}
        """
            .formatted(login, keys, PASSWORD));
  }

  /** Makes a self-signed key, and returns the broker settings that use it. */
  private Map<String, String> securedWith(Path keys) throws Exception {
    Node.selfSign(keys, PASSWORD);
    return Map.of(
        "listener.security.protocol.map",
        "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
        "sasl.enabled.mechanisms",
        "PLAIN",
        "sasl.mechanism.inter.broker.protocol",
        "PLAIN",
        "listener.name.clients.plain.sasl.jaas.config",
        LOGIN + " user_pool=\"" + PASSWORD + "\";",
        "ssl.keystore.location",
        keys.toString(),
        "ssl.keystore.password",
        PASSWORD,
        "ssl.truststore.location",
        keys.toString(),
        "ssl.truststore.password",
        PASSWORD);
  }

  @Test
  void kafkaSettingsReachEveryClientAndSecretsAreNeverLogged() throws Exception {
    Path keys = folder.resolve("keys.p12");
    Map<String, String> secured = securedWith(keys);
    Path events =
        Events.write(
            folder.resolve("events.jsonl"),
            Panels.of(3, round -> List.of(Normal.of(0, 1)), round -> new Value.Scalar(1)));
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0, secured)) {
      Kafka kafka = new Kafka(broker.bootstrapServers(), "acme-");
      String[] flags = kafka.flags("--config", config(keys, LOGIN).toString());
      try (Node node =
          new Node(
                  folder.resolve("node"),
                  "512m",
                  Stream.concat(Stream.of(flags), Stream.of("--verbose", "--grace", "1s"))
                      .toArray(String[]::new))
              .awaitReady()) {
        Cli.output("send", events, flags);
        await()
            .atMost(Node.PATIENCE)
            .until(() -> node.get("api/tracks").body().contains("\"rounds\":3"));
        assertThat(Cli.output("tail", "scores", "--from-beginning", "--idle-exit", 1, flags))
            .hasLineCount(3);
        assertThat(node.log()).contains("sasl.jaas.config").doesNotContain(PASSWORD);
      }
      assertThat(
              Cli.run(
                      "send",
                      events,
                      kafka.flags(
                          "--config", config(keys, LOGIN.replace("2secret", "3")).toString()))
                  .err()
                  .lines()
                  .skip(2))
          .as("after the two lines on how the file was read")
          .singleElement()
          .asString()
          .contains("did not accept the login");
      assertThat(
              Cli.run(
                      "send",
                      events,
                      kafka.flags(
                          "--config", config(keys, LOGIN.replace("password=\"", "\"")).toString()))
                  .err())
          .contains("sasl.jaas.config")
          .doesNotContain(PASSWORD);
    }
  }

  @Test
  void anUnreachableBrokerGivesOneClearLine() {
    String nobody = "127.0.0.1:" + Node.freePort();
    List<CompletableFuture<Node.Ended>> commands =
        Stream.<Object[]>of(
                new Object[] {"tail", "scores"},
                new Object[] {"send", "-"},
                new Object[] {"run", "--http-port", 0, "--data-dir", folder})
            .map(
                words ->
                    CompletableFuture.supplyAsync(
                        () ->
                            Cli.run(
                                Map.of("KERNELPOOL_BOOTSTRAP_SERVERS", nobody),
                                Json.of(Events.outcome("t", 0, 1)),
                                words),
                        task -> new Thread(task).start()))
            .toList();
    assertThat(commands)
        .extracting(CompletableFuture::join)
        .allSatisfy(
            ended -> {
              assertThat(ended.status()).isEqualTo(1);
              // Before the one line of the error, send says how it read its input.
              assertThat(ended.err().replaceFirst(".* is read as events\\R.*\\R", ""))
                  .contains("Can't reach Kafka at " + nobody)
                  .hasLineCount(1);
            });
  }
}
