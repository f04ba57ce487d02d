package io.kernelpool.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Enough of a Confluent schema registry, with basic authentication, for independent clients too.
 */
public final class RegistryStandIn implements AutoCloseable {
  public static final String CREDENTIALS = "reader:hunter2secret";

  private final HttpServer server;
  private final List<String> schemas = new ArrayList<>();
  private final AtomicInteger refused = new AtomicInteger();
  private volatile boolean down;

  public RegistryStandIn() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  public String url() {
    return "http://" + CREDENTIALS + "@127.0.0.1:" + server.getAddress().getPort();
  }

  public void setDown(boolean nowDown) {
    down = nowDown;
  }

  /** How many requests have met an outage or had the wrong credentials. */
  public int refused() {
    return refused.get();
  }

  public synchronized int register(String schema) {
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    return schemas.indexOf(schema) + 1;
  }

  private synchronized void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    String expected = "Basic " + Base64.getEncoder().encodeToString(CREDENTIALS.getBytes(UTF_8));
    if (down || !expected.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      refused.incrementAndGet();
      reply(exchange, down ? 503 : 401, Map.of());
    } else if (path.matches("/subjects/.+/versions")) {
      reply(
          exchange,
          200,
          Map.of(
              "id",
              register(Jsons.MAPPER.readTree(exchange.getRequestBody()).get("schema").asText())));
    } else if (path.matches("/schemas/ids/\\d+")
        && Integer.parseInt(path.replaceAll("\\D", "")) <= schemas.size()) {
      reply(
          exchange,
          200,
          Map.of("schema", schemas.get(Integer.parseInt(path.replaceAll("\\D", "")) - 1)));
    } else if (path.startsWith("/config/")) {
      reply(exchange, 200, Map.of("compatibilityLevel", "BACKWARD"));
    } else {
      reply(exchange, 404, Map.of("error_code", 40403));
    }
  }

  private static void reply(HttpExchange exchange, int status, Map<String, Object> body)
      throws IOException {
    byte[] bytes = Jsons.MAPPER.writeValueAsBytes(body);
    exchange.getResponseHeaders().add("Content-Type", "application/vnd.schemaregistry.v1+json");
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
    exchange.close();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
