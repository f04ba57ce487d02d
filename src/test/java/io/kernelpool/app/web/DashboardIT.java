package io.kernelpool.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.RandomForecasts;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** The dashboard, the report and the HTTP API, against a real broker and in a real browser. */
class DashboardIT {
  private static final String HOSTILE = "<img src=x onerror=alert(1)></script>";
  private static final List<String> RESULT_ROUTES =
      List.of(
          "api/overview",
          "api/tracks",
          "api/track",
          "api/pooled",
          "api/disagreement",
          "api/members",
          "api/member",
          "api/alerts");

  @TempDir static Path folder;
  @AutoClose private static EmbeddedBroker broker;

  @BeforeAll
  static void startBroker() {
    broker = new EmbeddedBroker(folder.resolve("broker"), 0);
  }

  private static Node node(String name, String... flags) throws IOException {
    return new Node(
            folder.resolve(name),
            "512m",
            new Kafka(broker.bootstrapServers(), name + ".").flags(flags))
        .awaitReady();
  }

  /** A scalar, a vector and a categorical series. The outcomes are wider than the forecasts. */
  private static List<Event> rounds(int from, int to) {
    List<Event> events = new ArrayList<>();
    for (int round = from; round < to; round++) {
      Random random = new Random(7919L * round);
      for (Shape shape : List.of(Shape.SCALAR, Shape.vector(2), Shape.LABEL)) {
        String series = shape.equals(Shape.SCALAR) ? HOSTILE : shape.toString();
        for (String member : List.of(HOSTILE, "beta", "gamma")) {
          events.add(
              new Forecast(
                  series,
                  "day " + round,
                  1,
                  member,
                  10_000L * round,
                  true,
                  RandomForecasts.of(shape, random),
                  Events.HERE));
        }
        events.add(
            new Outcome(
                series,
                "day " + round,
                null,
                10_000L * round + 5000,
                RandomForecasts.value(shape, random),
                Events.HERE));
      }
    }
    return events;
  }

  private static String lines(List<Event> events) {
    return events.stream()
        .map(event -> new String(Json.of(event), UTF_8))
        .collect(Collectors.joining("\n"));
  }

  private static void visitEveryKindOfTrack(Browser browser, String name) throws Exception {
    browser.follow("vectors of length 2").awaitText("dimension 2").awaitCharts(5);
    browser.photograph(name + "-vectors");
    browser
        .follow("All tracks")
        .follow("category labels")
        .awaitText("a label's probability")
        .awaitCharts(4);
    browser.photograph(name + "-labels");
    browser.follow("All tracks").follow(HOSTILE).awaitText("middle half").awaitCharts(4);
    assertThat(browser.run("return document.querySelector('h1').firstChild.nodeValue"))
        .isEqualTo(HOSTILE);
    assertThat(browser.count("img")).isZero();
    assertThat(browser.count("svg rect")).isGreaterThan(10);
  }

  private static void visitTheDisagreementAndMemberPages(Browser browser, String name)
      throws Exception {
    browser
        .follow("Overview")
        .awaitText("Is the published forecast sound?")
        .awaitText("of 3 tracks need");
    browser.follow("All disagreement").awaitText("Who causes it?").awaitText("× usual");
    assertThat(browser.count("tbody .spark")).isEqualTo(3);
    browser.photograph(name + "-disagreement");
    browser.follow("Members").awaitText("of 3 members earn").awaitText("Tracks with alerts");
    assertThat(browser.count("tbody tr")).isEqualTo(3);
    assertThat(browser.count("tbody .tag")).isPositive();
    assertThat(browser.redElements()).as("red on a page about members").isZero();
    browser.photograph(name + "-members");
    browser.follow(HOSTILE).awaitText("Without it, the equal pool").awaitText("worst first");
    assertThat(browser.run("return document.querySelector('h1').firstChild.nodeValue"))
        .isEqualTo(HOSTILE);
    assertThat(browser.count("img")).isZero();
    assertThat(browser.count("svg rect")).isGreaterThan(10);
    assertThat(browser.redElements()).isZero();
    browser.photograph(name + "-member");
    browser.follow("Overview").awaitText("3 in all");
    assertThat(browser.redElements()).isPositive();
  }

  @Test
  void theDashboardDrawsEveryTrackAndUpdatesLive() throws Exception {
    try (Browser browser = new Browser();
        Node node = node("live", "--grace", "1s", "--output-format", "json")) {
      browser
          .open(node.address())
          .awaitText("No forecasts yet")
          .awaitText("Live")
          .photograph("empty");
      assertThat(node.post(lines(rounds(0, 60))).statusCode()).isEqualTo(200);
      browser.awaitText("3 in all").awaitText("overconfident").photograph("overview");
      visitTheDisagreementAndMemberPages(browser, "live");
      visitEveryKindOfTrack(browser, "live");
      node.post(lines(rounds(60, 61)));
      browser.awaitText("Latest target\nday 60").photograph("live-numbers");
      browser.follow("All tracks").awaitText("3 in all").search("LABELS");
      browser.awaitText("1 in all");
      assertThat(browser.errors()).isEmpty();

      // The health page stands in for another site: localhost and 127.0.0.1 are different ones.
      browser.open(node.address().replace("127.0.0.1", "localhost") + "health/live");
      String attack =
          lines(rounds(0, 1)).lines().findFirst().orElseThrow().replace(HOSTILE, "planted");
      browser.run(
          "return fetch('"
              + node.address()
              + "api/events', {method: 'POST', mode: 'no-cors', body: '"
              + attack
              + "'}).then(() => 0, () => 0)");
      assertThat(
              browser.run(
                  "return fetch('"
                      + node.address()
                      + "api/tracks').then((answer) => answer.text(), () => 'blocked')"))
          .isEqualTo("blocked");
      assertThat(node.get("metrics").body())
          .contains("kernelpool_events_total{input=\"forecasts\"} " + 61 * 9 + ".0");
    }
  }

  @Test
  void theReportShowsTheSameViewsFromOneFile() throws Exception {
    Cli.output(
        "backtest",
        Events.write(folder.resolve("events.jsonl"), rounds(0, 60)),
        "--schemes",
        "all",
        "--out",
        folder.resolve("report"));
    try (Browser browser = new Browser()) {
      browser
          .open(folder.resolve("report/report.html").toUri().toString())
          .awaitText("Backtest of 180 rounds");
      assertThat(browser.run("return document.querySelector('main h1').textContent"))
          .isEqualTo(
              "Publish "
                  + Jsons.read(folder.resolve("report/summary.json"))
                      .at("/overall/recommendation/publish")
                      .asText());
      visitTheDisagreementAndMemberPages(browser, "report");
      visitEveryKindOfTrack(browser, "report");
      browser.awaitText("Publish ").photograph("report-numbers");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void aPriceHoursAheadIsRejectedAloneAndRejectionsThatGoOnAreShown() throws Exception {
    long now = System.currentTimeMillis();
    IntFunction<String> price =
        minute ->
            new String(
                Json.of(
                    new Tick(
                        HOSTILE,
                        now + 60_000L * minute,
                        2 + Math.sin(minute) / 1000,
                        false,
                        Events.HERE)),
                UTF_8);
    BiFunction<Integer, Integer, String> prices =
        (from, to) -> IntStream.range(from, to).mapToObj(price).collect(Collectors.joining("\n"));
    Kafka kafka = new Kafka(broker.bootstrapServers(), "wrong.");
    try (Node node = node("wrong", "--bar=1m", "--windows=3", "--grace=1s", "--screen");
        Browser browser = new Browser()) {
      node.post(prices.apply(-40, -20) + "\n" + price.apply(240));
      // The last bar closes by its grace, and by then the leap has had its own.
      kafka.results(ResultKind.SCORES, 16);
      node.post(prices.apply(-20, -1));
      assertThat(kafka.results(ResultKind.SCORES, 35)).hasSize(35);
      assertThat(kafka.results(ResultKind.REJECTED, 1))
          .singleElement()
          .asString()
          .contains("invalid", "leaps ahead");
      assertThat(node.get("api/overview").body()).contains("\"rejecting\":0");

      node.post(prices.apply(-90, -80));
      browser
          .open(node.address())
          .awaitText("keep being rejected")
          .awaitText("11 events rejected, and it has stopped publishing. The latest is late");
      assertThat(browser.count("img")).isZero();
      assertThat(browser.errors()).isEmpty();
      browser.photograph("rejections");
    }
  }

  @Test
  void theApiSaysWhichLinesWereBadAndKeepsOtherSitesOut() throws Exception {
    try (Node node = node("api")) {
      HttpResponse<String> receipt = node.post(lines(rounds(0, 1)) + "\n{\"series\":\"s\"}");
      assertThat(receipt.statusCode()).isEqualTo(207);
      assertThat(Jsons.parse(receipt.body()).at("/rejected/0").toString())
          .contains("\"line\":13", "target: is missing");
      assertThat(node.get("api/track?series=nobody").statusCode()).isEqualTo(404);
      assertThat(node.get("api/track?series=a&horizon=x").statusCode()).isEqualTo(400);
      assertThat(
              Node.send(node.request("api/tracks").header("Origin", "https://example.org"))
                  .statusCode())
          .isEqualTo(403);
      try (Socket rebound =
          new Socket(InetAddress.getLoopbackAddress(), URI.create(node.address()).getPort())) {
        rebound
            .getOutputStream()
            .write("GET /api/tracks HTTP/1.0\r\nHost: example.org\r\n\r\n".getBytes(UTF_8));
        assertThat(new String(rebound.getInputStream().readAllBytes(), UTF_8)).contains(" 403 ");
      }
      checkTheAnswers(node);
      Map<String, Map<String, Object>> document =
          new Yaml().load(node.get("api/openapi.yaml").body());
      for (String path : document.get("paths").keySet()) {
        HttpResponse<InputStream> answer =
            HttpClient.newHttpClient()
                .send(
                    node.request(path.substring(1)).build(),
                    HttpResponse.BodyHandlers.ofInputStream());
        answer.body().close();
        assertThat(answer.statusCode())
            .as(path)
            .isEqualTo(
                Map.of(
                        "/api/track",
                        400,
                        "/api/pooled",
                        400,
                        "/api/member",
                        400,
                        "/api/prices",
                        405,
                        "/api/events",
                        405)
                    .getOrDefault(path, 200));
      }
    }
  }

  private static void checkTheAnswers(Node node) throws Exception {
    node.post(lines(rounds(1, 31)));
    List<JsonNode> published =
        new Kafka(broker.bootstrapServers(), "api.").results(ResultKind.POOLED, 93);
    String track = "?series=" + URLEncoder.encode(HOSTILE, UTF_8);
    for (String target : List.of("", "day 7")) {
      String round = HOSTILE + "@1/" + (target.isEmpty() ? "day 30" : target);
      String asked = "api/pooled" + track + "&target=" + target.replace(' ', '+');
      await()
          .atMost(Node.PATIENCE)
          .untilAsserted(
              () -> {
                JsonNode answer = Jsons.parse(node.get(asked).body());
                assertThat(published).contains(answer);
                assertThat(Jsons.roundOf(answer)).isEqualTo(round);
              });
    }
    assertThat(node.get("api/pooled" + track + "&target=never").statusCode()).isEqualTo(404);
    assertThat(node.get("api/member?name=nobody").statusCode()).isEqualTo(404);
    OpenApi document = new OpenApi(node.get("api/openapi.yaml").body());
    for (String route : RESULT_ROUTES) {
      String asked = route + track + "&name=beta";
      document.check("/" + route, Jsons.parse(node.get(asked).body()));
      assertThat(Node.send(node.request(asked).header("Sec-Fetch-Site", "cross-site")).statusCode())
          .isEqualTo(403);
    }
  }

  @Test
  void aTokenGuardsEverythingButHealth() throws Exception {
    try (Node node = node("token", "--http-token", "opensesame")) {
      for (String path : List.of("", "metrics", "api/tracks", "api/stream", "health/../metrics")) {
        assertThat(node.get(path).statusCode()).as(path).isIn(401, 404);
      }
      for (String route : RESULT_ROUTES) {
        assertThat(node.get(route).statusCode()).as(route).isEqualTo(401);
      }
      assertThat(node.post("{}").statusCode()).isEqualTo(401);
      assertThat(
              Node.send(node.request("metrics").header("Authorization", "Bearer wrong"))
                  .statusCode())
          .isEqualTo(401);
      for (String right :
          List.of(
              "Bearer opensesame",
              "Basic " + Base64.getEncoder().encodeToString("me:opensesame".getBytes(UTF_8)))) {
        assertThat(
                Node.send(node.request("api/tracks").header("Authorization", right)).statusCode())
            .isEqualTo(200);
      }
    }
  }
}
