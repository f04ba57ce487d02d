package io.kernelpool.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/**
 * Enough of a Confluent schema registry, with basic authentication, for independent clients too.
 */
public final class RegistryStandIn implements AutoCloseable {
  public static final String CREDENTIALS = "reader:hunter2secret";

  private final HttpServer server;
  private final List<String> schemas = new ArrayList<>();
  private final AtomicInteger refused = new AtomicInteger();
  private final Map<String, Reply> scripted = new ConcurrentHashMap<>();
  private volatile boolean down;

  private record Reply(int status, Map<String, Object> body) {}

  public RegistryStandIn() throws IOException {
    this(HttpServer.create());
  }

  private RegistryStandIn(HttpServer server) throws IOException {
    this.server = server;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  /** Behind a certificate of its own making, which it leaves in a key store. */
  public static RegistryStandIn withTls(Path keys, String password) throws Exception {
    Node.selfSign(keys, password);
    KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
    managers.init(
        KeyStore.getInstance(keys.toFile(), password.toCharArray()), password.toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    return new RegistryStandIn(server);
  }

  public String url() {
    String scheme = server instanceof HttpsServer ? "https://" : "http://";
    return scheme + CREDENTIALS + "@127.0.0.1:" + server.getAddress().getPort();
  }

  /** From now on, answers a path so. */
  public void script(String path, int status, Map<String, Object> body) {
    scripted.put(path, new Reply(status, body));
  }

  public void unscript(String path) {
    scripted.remove(path);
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
    Reply script = scripted.get(path);
    if (down || !expected.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      refused.incrementAndGet();
      reply(exchange, down ? 503 : 401, Map.of());
    } else if (script != null) {
      reply(exchange, script.status, script.body);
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
