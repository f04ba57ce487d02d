package io.kernelpool.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.distribution.Reason;
import java.io.IOException;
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
import java.util.Base64;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** A URL that takes JSON. Any part of a URL may be a secret, so no message here quotes it. */
final class Endpoint {
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final int LAST_PORT = 65_535;

  private final URL url;
  private final @Nullable String authorization;

  /**
   * Checks a URL from the command line.
   *
   * @param route what its path must end with, and is added if it does not
   */
  Endpoint(String flag, String address, String route) {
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
    } catch (URISyntaxException | MalformedURLException | IllegalArgumentException quotesIt) {
      throw Reason.INVALID.because(
          flag, "must be an http:// or https:// URL, with special characters percent-encoded");
    }
  }

  private static String basic(String userInfo) {
    String pair = URLDecoder.decode(userInfo.replace("+", "%2B"), UTF_8);
    return "Basic "
        + Base64.getEncoder()
            .encodeToString((pair.contains(":") ? pair : pair + ":").getBytes(UTF_8));
  }

  /** Returns once the other side has answered with a 2xx status. */
  void post(byte[] json) throws Undelivered {
    int status;
    try {
      status = exchange(json);
    } catch (IOException problem) {
      throw new Undelivered(describe(problem));
    }
    if (status / 100 != 2) {
      throw new Undelivered(status < 0 ? "its answer is not HTTP" : "it answered " + status);
    }
  }

  private int exchange(byte[] json) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) url.openConnection();
    try {
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      // A redirect would turn the POST into a GET, and take the credentials elsewhere.
      connection.setInstanceFollowRedirects(false);
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/json");
      connection.setRequestProperty("Accept", "*/*");
      connection.setRequestProperty("User-Agent", "Kernelpool");
      if (authorization != null) {
        connection.setRequestProperty("Authorization", authorization);
      }
      try (OutputStream body = connection.getOutputStream()) {
        body.write(json);
      }
      return connection.getResponseCode();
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
