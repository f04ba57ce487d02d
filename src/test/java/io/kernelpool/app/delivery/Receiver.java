package io.kernelpool.app.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.kernelpool.support.Jsons;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A webhook on loopback that takes so many requests, and answers the rest with a failure. */
final class Receiver implements AutoCloseable {
  /** A request that holds this is never taken. */
  static final String UNWELCOME = "unwelcome";

  private final HttpServer server;
  private final List<Request> taken = new CopyOnWriteArrayList<>();
  private final AtomicInteger room = new AtomicInteger();
  private final AtomicInteger refused = new AtomicInteger();
  private final int failure;

  record Request(String uri, String authorization, JsonNode body) {}

  Receiver(int failure) throws IOException {
    this.failure = failure;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      if (body.contains(UNWELCOME) || room.getAndUpdate(left -> Math.max(0, left - 1)) == 0) {
        refused.incrementAndGet();
        exchange.getResponseHeaders().add("Location", "/elsewhere");
        exchange.sendResponseHeaders(failure, 0);
        exchange
            .getResponseBody()
            .write(("no POST to " + exchange.getRequestURI()).getBytes(UTF_8));
        return;
      }
      taken.add(
          new Request(
              exchange.getRequestURI().toString(),
              exchange.getRequestHeaders().getFirst("Authorization"),
              Jsons.parse(body)));
      exchange.sendResponseHeaders(204, -1);
    }
  }

  Receiver take(int requests) {
    room.set(requests);
    return this;
  }

  String authority() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  List<Request> taken() {
    return taken;
  }

  List<JsonNode> bodies() {
    return taken.stream().map(Request::body).toList();
  }

  int refused() {
    return refused.get();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
