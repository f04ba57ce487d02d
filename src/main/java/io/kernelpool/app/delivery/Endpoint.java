package io.kernelpool.app.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.MalformedURLException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** A URL that takes JSON. Any part of a URL may be a secret, so no message here quotes it. */
final class Endpoint {
  static final String AGENT = "Kernelpool";

  private static final int TIMEOUT_MILLIS = 10_000;
  private static final int LAST_PORT = 65_535;

  /** The answers that are about what was sent. */
  private static final Set<Integer> REFUSALS = Set.of(400, 413, 422);

  private static final int LONGEST_READ = 4096;
  private static final int LONGEST_QUOTE = 300;

  /** A shorter part of a URL is no secret, and is likely to stand in an answer by chance. */
  private static final int SHORTEST_SECRET = 4;

  private final URL url;
  private final String agent;
  private final List<String> secrets;
  private final @Nullable String authorization;

  /**
   * Checks a URL from the command line.
   *
   * @param route what its path must end with, and is added if it does not
   */
  Endpoint(String flag, String address, String route) {
    this(flag, address, route, AGENT);
  }

  /** The same, for a service that asks for a form of {@code User-Agent}. */
  Endpoint(String flag, String address, String route, String agent) {
    this.agent = agent;
    try {
      // Unlike URI, URL finds a host with an underscore, as containers have.
      URL given = new URI(address.strip()).toURL();
      if (!given.getProtocol().matches("https?")
          || given.getHost().isEmpty()
          || given.getPort() > LAST_PORT) {
        throw new MalformedURLException();
      }
      String path = route.isEmpty() ? given.getPath() : given.getPath().replaceAll("/+$", "");
      url =
          new URL(
              given.getProtocol(),
              given.getHost(),
              given.getPort(),
              (path.endsWith(route) ? path : path + route)
                  + (given.getQuery() == null ? "" : "?" + given.getQuery()));
      authorization = given.getUserInfo() == null ? null : basic(given.getUserInfo());
      secrets = secretsOf(given, authorization);
    } catch (URISyntaxException | MalformedURLException | IllegalArgumentException quotesIt) {
      throw Reason.INVALID.because(
          flag, "must be an http:// or https:// URL, with special characters percent-encoded");
    }
  }

  /** Longest first, as they are written and as a server may decode them. */
  private static List<String> secretsOf(URL url, @Nullable String authorization) {
    Stream<String> encoded =
        Stream.of(url.getUserInfo(), url.getPath(), url.getQuery(), authorization)
            .filter(Objects::nonNull)
            .flatMap(part -> Arrays.stream(part.split("[/:&= ]", -1)))
            .flatMap(
                word ->
                    Stream.of(
                        word,
                        URLDecoder.decode(word, UTF_8),
                        URLDecoder.decode(word.replace("+", "%2B"), UTF_8)));
    return Stream.concat(Stream.of(url.getHost()), encoded)
        .filter(word -> word.length() >= SHORTEST_SECRET)
        .sorted(Comparator.comparingInt(String::length).reversed())
        .toList();
  }

  private static String basic(String userInfo) {
    String pair = URLDecoder.decode(userInfo.replace("+", "%2B"), UTF_8);
    return "Basic "
        + Base64.getEncoder()
            .encodeToString((pair.contains(":") ? pair : pair + ":").getBytes(UTF_8));
  }

  /** Returns once the other side has answered with a 2xx status. */
  void post(byte[] json) throws Undelivered {
    Answer answer;
    try {
      answer = exchange(json);
    } catch (IOException problem) {
      throw new Undelivered(describe(problem));
    }
    if (answer.status / 100 != 2) {
      throw new Undelivered(
          answer.status < 0
              ? "its answer is not HTTP"
              : "it answered " + answer.status + quote(answer.text),
          REFUSALS.contains(answer.status));
    }
  }

  /** Only a refusal's text is read. */
  private record Answer(int status, String text) {}

  private String quote(String answer) {
    String text = answer.strip();
    for (String secret : secrets) {
      text = text.replace(secret, "…");
    }
    return text.isEmpty() ? "" : " \"" + Text.cut(text, LONGEST_QUOTE) + "\"";
  }

  private static String refusalText(HttpURLConnection connection) {
    try (InputStream text = connection.getErrorStream()) {
      return text == null ? "" : new String(text.readNBytes(LONGEST_READ), UTF_8);
    } catch (IOException cutOff) {
      return "";
    }
  }

  private Answer exchange(byte[] json) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) url.openConnection();
    try {
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      // A redirect would turn the POST into a GET, and take the credentials elsewhere.
      connection.setInstanceFollowRedirects(false);
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/json");
      connection.setRequestProperty("Accept", "*/*");
      connection.setRequestProperty("User-Agent", agent);
      if (authorization != null) {
        connection.setRequestProperty("Authorization", authorization);
      }
      try (OutputStream body = connection.getOutputStream()) {
        body.write(json);
      }
      int status = connection.getResponseCode();
      return new Answer(status, REFUSALS.contains(status) ? refusalText(connection) : "");
    } finally {
      connection.disconnect();
    }
  }

  private static String describe(IOException problem) {
    if (problem instanceof UnknownHostException) {
      return "its host is unknown";
    }
    if (problem instanceof SocketTimeoutException) {
      return "it did not answer within " + TIMEOUT_MILLIS / 1000 + " s";
    }
    if (problem instanceof SSLException) {
      return "TLS failed, so check that Java trusts its certificate";
    }
    return problem instanceof ConnectException
        ? "it refused the connection"
        : "the connection broke (" + problem.getClass().getSimpleName() + ")";
  }
}
