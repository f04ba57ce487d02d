package io.kernelpool.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kernelpool.distribution.Reason;
import io.kernelpool.event.Text;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The two calls that Kernelpool makes to a Confluent-compatible registry. An outage says nothing
 * about an event, so each call waits and tries again until it has an answer or is closed.
 */
public final class SchemaRegistry implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final long LONGEST_PAUSE_MILLIS = 2000;
  private static final int TRIES_BETWEEN_WARNINGS = 30;
  private static final int NOT_FOUND = 404;

  /** The answers that are about the schema, and so would not change on a retry. */
  private static final Set<Integer> REFUSALS = Set.of(409, 422);

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final String base;
  private final @Nullable String credentials;
  private final Map<String, Integer> registered = new ConcurrentHashMap<>();
  private final CountDownLatch closed = new CountDownLatch(1);

  /**
   * A client for the registry at an http or https URL.
   *
   * @param credentials {@code user:password}, or null to take them from the URL if it has any
   */
  public SchemaRegistry(URI url, @Nullable String credentials) {
    if (url.getHost() == null
        || !Set.of("http", "https").contains(String.valueOf(url.getScheme()))) {
      throw Reason.INVALID.because("schema-registry", "must be an http or https URL");
    }
    this.base =
        url.getScheme()
            + "://"
            + url.getHost()
            + (url.getPort() < 0 ? "" : ":" + url.getPort())
            + url.getRawPath().replaceAll("/+$", "");
    this.credentials = credentials != null ? credentials : url.getUserInfo();
  }

  Schema schema(int id) {
    // Ids start at 1; a run of zero bytes should not have to wait for the registry.
    HttpResponse<String> response =
        id > 0 ? call(request("/schemas/ids/" + id).build(), Set.of(NOT_FOUND), "schema") : null;
    if (response == null || response.statusCode() == NOT_FOUND) {
      throw Reason.MALFORMED.because(
          "event", "names schema id " + id + ", which the registry does not have");
    }
    try {
      return new Schema.Parser().parse(field(response, "schema").asText());
    } catch (RuntimeException notAvro) {
      throw Reason.MALFORMED.because(
          "event", "names schema id " + id + ", which is not a self-contained Avro schema");
    }
  }

  int register(String subject, Schema schema) {
    Integer known = registered.get(subject);
    if (known != null) {
      return known;
    }
    HttpRequest request =
        request("/subjects/" + URLEncoder.encode(subject, UTF_8) + "/versions")
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    JSON.createObjectNode().put("schema", schema.toString()).toString()))
            .build();
    HttpResponse<String> response = call(request, REFUSALS, "id");
    if (REFUSALS.contains(response.statusCode())) {
      throw new IllegalStateException(
          "The schema registry at "
              + base
              + " refuses the schema for "
              + subject
              + ": "
              + Text.cut(response.body(), 300));
    }
    int id = field(response, "id").asInt();
    registered.put(subject, id);
    return id;
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path)).timeout(TIMEOUT);
    return credentials == null
        ? request
        : request.header(
            "Authorization",
            "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
  }

  private HttpResponse<String> call(
      HttpRequest request, Set<Integer> finalErrors, String wantedField) {
    try {
      for (int tries = 0; ; tries++) {
        String problem;
        try {
          HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
          int status = response.statusCode();
          if (finalErrors.contains(status)
              || (status / 100 == 2 && !field(response, wantedField).isMissingNode())) {
            return response;
          }
          problem =
              status == 401 || status == 403
                  ? "refuses the credentials (HTTP " + status + ")"
                  : "gives no usable answer (HTTP " + status + ")";
        } catch (IOException unreachable) {
          problem = "can't be reached";
        }
        if (tries % TRIES_BETWEEN_WARNINGS == 0) {
          LOG.warn("The schema registry at {} {}; events wait until it answers", base, problem);
        }
        if (closed.await(
            Math.min(LONGEST_PAUSE_MILLIS, 100L * (tries + 1)), TimeUnit.MILLISECONDS)) {
          break;
        }
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    throw new IllegalStateException("Stopped while waiting for the schema registry at " + base);
  }

  private static JsonNode field(HttpResponse<String> response, String name) {
    try {
      return JSON.readTree(response.body()).path(name);
    } catch (IOException notJson) {
      return JSON.missingNode();
    }
  }

  /** Makes calls that are waiting out an outage give up. */
  @Override
  public void close() {
    closed.countDown();
  }
}
