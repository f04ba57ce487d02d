package io.kernelpool.app.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.support.Events;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Logged;
import io.kernelpool.support.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Alerts on their way from a real broker to a webhook and to a real Alertmanager. */
class DeliveryIT {
  private static final List<String> SERIES = List.of("north", "south \"<&>\"", "east");

  @TempDir static Path folder;
  @AutoClose private static EmbeddedBroker broker;

  @BeforeAll
  static void startBroker() {
    broker = new EmbeddedBroker(folder.resolve("broker"), 0);
  }

  private static ConditionFactory patiently() {
    return await().atMost(Node.PATIENCE);
  }

  /** Rounds whose outcomes are calibrated but for a bias. */
  private static List<Event> rounds(int from, int to, double bias) {
    List<Event> events = new ArrayList<>();
    for (int round = from; round < to; round++) {
      Value value = new Value.Scalar(bias + StandardNormal.quantile((3 * round % 10 + 0.5) / 10));
      for (String series : SERIES) {
        long at = 10_000L * round;
        events.add(
            new Forecast(series, "t" + round, 1, "m", at, true, Normal.of(0, 1), Events.HERE));
        events.add(new Outcome(series, "t" + round, null, at + 5000, value, Events.HERE));
      }
    }
    return events;
  }

  @Test
  void everyActionAlertArrivesThroughAnOutageAndAKill() throws Exception {
    Kafka kafka = new Kafka(broker.bootstrapServers(), "killed.");
    try (Receiver webhook = new Receiver(503);
        RealAlertmanager alertmanager = new RealAlertmanager(folder.resolve("alertmanager"));
        Receiver second = new Receiver(503).take(Integer.MAX_VALUE);
        Node node =
            new Node(
                folder.resolve("node"),
                "256m",
                kafka.flags(
                    "--grace=1s",
                    "--verbose",
                    "--webhook=http://me:s3cret@" + webhook.authority() + "/s3cret?key=s3cret",
                    "--alertmanager=http://127.0.0.1:"
                        + Node.freePort()
                        + ","
                        + alertmanager.address(),
                    "--alertmanager=http://" + second.authority()))) {
      node.awaitReady();
      kafka.send(rounds(0, 30, 3));
      patiently().until(() -> alertmanager.firing().size() == 3 && webhook.refused() > 1);
      assertThat(alertmanager.firing())
          .allMatch(alert -> alert.at("/labels/alertname").asText().equals("KernelpoolBiased"))
          .extracting(alert -> alert.at("/labels/series").asText())
          .containsExactlyInAnyOrderElementsOf(SERIES);
      // One instance of Alertmanager that is down holds up neither of the others.
      patiently()
          .untilAsserted(
              () ->
                  assertThat(second.bodies())
                      .flatMap(body -> body.findValuesAsText("series"))
                      .containsAll(SERIES));
      // The topology has not waited for the webhook.
      assertThat(kafka.results(ResultKind.SCORES, 90)).hasSize(90);
      webhook.take(1);
      patiently().until(() -> webhook.taken().size() == 1);

      node.kill();
      alertmanager.stop();
      alertmanager.start();
      assertThat(alertmanager.firing()).isEmpty();
      webhook.take(Integer.MAX_VALUE);
      node.start().awaitReady();
      patiently().until(() -> alertmanager.firing().size() == 3);
      kafka.send(rounds(30, 100, 0));
      patiently().until(() -> alertmanager.firing().isEmpty());

      List<JsonNode> all = kafka.results(ResultKind.ALERTS, 12);
      List<JsonNode> actions =
          all.stream().filter(alert -> alert.get("severity").asText().equals("action")).toList();
      assertThat(actions).hasSize(6).hasSizeLessThan(all.size());
      patiently().untilAsserted(() -> assertThat(webhook.bodies()).hasSameElementsAs(actions));
      assertThat(node.log()).contains("it answered 503").doesNotContain("s3cret");
    }
  }

  @Test
  void twoInstancesShareTheAlertsAndSkipWhatIsNotOne() throws Exception {
    Kafka kafka = new Kafka(broker.bootstrapServers(), "shared.");
    try (Admin admin = kafka.cluster().admin();
        KafkaProducer<String, byte[]> producer = kafka.cluster().producer();
        Receiver webhook = new Receiver(503).take(Integer.MAX_VALUE)) {
      admin.createTopics(List.of(new NewTopic("shared.alerts", 2, (short) 1))).all().get();
      String url = "http://" + webhook.authority();
      try (Courier first =
              new Courier(kafka.cluster(), null, new Webhook(url, WebhookFormat.JSON));
          Courier second =
              new Courier(kafka.cluster(), null, new Webhook(url, WebhookFormat.JSON))) {
        patiently().ignoreExceptions().until(() -> membersWithWork(admin, "shared-webhook") == 2);
        for (int partition = 0; partition < 2; partition++) {
          for (String record :
              List.of(
                  "not JSON",
                  "null",
                  "{}",
                  alert("release 1", ""),
                  alert("a member", "info"),
                  alert("new", "action"))) {
            producer.send(
                new ProducerRecord<>("shared.alerts", partition, "s", record.getBytes(UTF_8)));
          }
        }
        patiently().until(() -> first.deliveries() == 1 && second.deliveries() == 1);
      }
      assertThat(webhook.bodies())
          .extracting(body -> body.get("message").asText())
          .containsExactly("new", "new");
    }
  }

  @Test
  void anAlertThatIsRefusedThreeTimesIsSetAsideAndLaterOnesGoOn() throws Exception {
    Kafka kafka = new Kafka(broker.bootstrapServers(), "refused.");
    try (Admin admin = kafka.cluster().admin();
        KafkaProducer<String, byte[]> producer = kafka.cluster().producer();
        Receiver webhook = new Receiver(400).take(Integer.MAX_VALUE);
        Logged log = new Logged()) {
      admin.createTopics(List.of(new NewTopic("refused.alerts", 1, (short) 1))).all().get();
      for (String message : List.of(Receiver.UNWELCOME, "later")) {
        byte[] record = alert(message, "action").getBytes(UTF_8);
        producer.send(new ProducerRecord<>("refused.alerts", "s", record));
      }
      Webhook destination = new Webhook("http://" + webhook.authority(), WebhookFormat.JSON);
      try (Courier courier = new Courier(kafka.cluster(), null, destination)) {
        patiently().until(() -> courier.deliveries() == 1);
      }
      assertThat(webhook.refused()).isEqualTo(3);
      assertThat(webhook.bodies())
          .map(body -> body.get("message").asText())
          .containsExactly("later");
      assertThat(log.text())
          .contains("[alert-set-aside]", "400 \"no POST to /\"", "partition 0, offset 0");
    }
  }

  private static long membersWithWork(Admin admin, String group) throws Exception {
    return admin.describeConsumerGroups(List.of(group)).all().get().get(group).members().stream()
        .filter(member -> member.assignment().topicPartitions().size() == 1)
        .count();
  }

  private static String alert(String message, String severity) {
    return """
    {"series":"s","horizon":1,"target":"t","at":"2025-01-01T00:00:00Z","kind":"biased","state":"raised",
     "subject":"x","subjectType":"scheme","message":"%s"%s}\
    """
        .formatted(message, severity.isEmpty() ? "" : ",\"severity\":\"" + severity + "\"");
  }
}
