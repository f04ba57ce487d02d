package io.kernelpool.kafka;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A desk's day through a real broker and the packaged service. */
class DeskIT {
  private static final String PAIR = "USD/CAD";
  private static final String[] POOL = {
    "--bar",
    "1m",
    "--forecasters",
    "all",
    "--windows",
    "10",
    "--horizons",
    "1,3",
    "--risk",
    "0.99",
    "--members",
    "desk,volatility-fitted",
    "--publish",
    "auto",
    "--grace",
    "10m"
  };

  @TempDir Path folder;

  @Test
  void ticksAndADesksForecastsGiveTheBacktestsScoresThroughAKillInTheMiddleOfABar()
      throws Exception {
    Desk desk = Desk.of(80, 5, PAIR);
    List<Tick> prices = desk.prices();
    Cli.run("backtest", write("all.jsonl", desk.inTimeOrder()), POOL, "--out", folder);
    // With so long a grace, the service keeps the last bars back.
    long end = Desk.START + 74 * Desk.MINUTE;
    List<JsonNode> expected = Jsons.lines(folder.resolve("scores.jsonl"));
    // The bar's closing price is the last to be sent before the kill, so memory alone can't lose
    // it.
    int cut =
        (int) prices.stream().filter(tick -> tick.time() < Desk.START + 40 * Desk.MINUTE).count();
    long openBar = prices.get(cut - 1).time() / Desk.MINUTE * Desk.MINUTE;

    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
      Kafka kafka = new Kafka(broker.bootstrapServers(), "desk.");
      try (Node node = new Node(folder.resolve("node"), "512m", kafka.flags(POOL)).awaitReady()) {
        assertThat(postPrices(node, prices.subList(0, cut)).statusCode()).isEqualTo(200);
        kafka.send(desk.forecasts().subList(0, 2 * 50));
        // A price out of order is rejected once all before it are committed.
        kafka.send(List.of(prices.get(0)));
        assertThat(kafka.results(ResultKind.REJECTED, 1).get(0).get("reason").asText())
            .isEqualTo("late");
        assertThat(kafka.results(ResultKind.SCORES, upTo(expected, openBar).size()))
            .isEqualTo(upTo(expected, openBar));
        node.kill();

        Path rest = write("rest.jsonl", prices.subList(cut, prices.size()));
        assertThat(Cli.run("send", "--prices", rest, kafka.flags(POOL)).status()).isZero();
        node.start().awaitReady();
        kafka.send(desk.forecasts().subList(2 * 50, 2 * 80));
        assertThat(upTo(kafka.results(ResultKind.SCORES, upTo(expected, end).size()), end))
            .hasSizeGreaterThan(90)
            .isEqualTo(upTo(expected, end));
        assertThat(kafka.results(ResultKind.REJECTED, 1)).hasSize(1);
        assertThat(kafka.results(ResultKind.POOLED, 1))
            .anyMatch(
                pooled ->
                    pooled.has("price") && pooled.at("/risk/0/upperShortfall").asDouble() > 0);
        assertBadQuotesAreNamed(node);
      }
    }
  }

  private static List<JsonNode> upTo(List<JsonNode> scores, long time) {
    return scores.stream()
        .filter(each -> Instant.parse(each.get("observedAt").asText()).toEpochMilli() <= time)
        .toList();
  }

  private static void assertBadQuotesAreNamed(Node node) throws IOException, InterruptedException {
    HttpResponse<String> answer =
        post(
            node,
            """
            {"series":"EUR/USD","bid":1.2,"ask":1.1}
            {"series":"EUR/USD","bid":1.1,"ask":1.2}
            {"series":"EUR/USD","rate":0}
            {"series":"EUR/USD","target":"t","value":1}
            """);
    assertThat(answer.statusCode()).isEqualTo(207);
    assertThat(Jsons.parse(answer.body()).findValuesAsText("message"))
        .extracting(message -> message.split(":", 2)[0])
        .containsExactly("bid", "rate", "rate");
  }

  /** As quotes with no spread, whose middle is the rate to the last digit. */
  private static HttpResponse<String> postPrices(Node node, List<Tick> ticks)
      throws IOException, InterruptedException {
    return post(
        node,
        ticks.stream()
            .map(
                tick ->
                    "{\"series\":\"%s\",\"at\":%d,\"bid\":%s,\"ask\":%3$s}"
                        .formatted(PAIR, tick.time(), tick.price()))
            .collect(joining("\n")));
  }

  private static HttpResponse<String> post(Node node, String lines)
      throws IOException, InterruptedException {
    return Node.send(node.request("api/prices").POST(HttpRequest.BodyPublishers.ofString(lines)));
  }

  private Path write(String name, List<? extends Input> inputs) throws IOException {
    return Events.write(folder.resolve(name), inputs);
  }
}
