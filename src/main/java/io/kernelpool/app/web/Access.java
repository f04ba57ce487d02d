package io.kernelpool.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.UnauthorizedResponse;
import io.kernelpool.core.error.Reason;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the server listens, and who may use it.
 *
 * @param token needed for everything but health; it may be null only on loopback
 */
public record Access(String host, int port, @Nullable String token) {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

  public Access {
    if (token != null && token.isBlank()) {
      token = null;
    }
    try {
      if (token == null && !InetAddress.getByName(host).isLoopbackAddress()) {
        throw Reason.INVALID.because(
            "http-host",
            "beyond loopback the server needs a token; set KERNELPOOL_HTTP_TOKEN or --http-token");
      }
    } catch (UnknownHostException unknown) {
      throw Reason.INVALID.because("http-host", "'" + host + "' is not a known address");
    }
  }

  void check(Context request) {
    if (request.path().startsWith("/health/")) {
      return;
    }
    String addressedTo = requireNonNullElse(request.header("Host"), "");
    // Another site can point its own name at 127.0.0.1, which would make its page same-origin.
    if (token == null && !LOOPBACK_HOST.matcher(addressedTo).matches()) {
      throw new ForbiddenResponse("Without a token, the server answers only to localhost");
    }
    String origin = request.header("Origin");
    boolean foreign =
        origin != null
            && !origin.equals("http://" + addressedTo)
            && !origin.equals("https://" + addressedTo);
    boolean crossSite =
        Set.of("cross-site", "same-site")
            .contains(requireNonNullElse(request.header("Sec-Fetch-Site"), ""));
    // A link from another site may open the dashboard, but do nothing else.
    if (foreign || (crossSite && !request.path().equals("/"))) {
      throw new ForbiddenResponse("Requests from other sites' pages are refused");
    }
    if (token != null
        && !MessageDigest.isEqual(
            token.getBytes(UTF_8),
            offered(requireNonNullElse(request.header("Authorization"), "")))) {
      request.header(
          "WWW-Authenticate",
          "Basic realm=\"Kernelpool: any user name, with the token as password\"");
      throw new UnauthorizedResponse("This needs the token, as a bearer token or as the password");
    }
  }

  /** Basic authentication is for browsers, whose event streams can't set a header. */
  private static byte[] offered(String authorization) {
    String[] parts = authorization.split(" +", 2);
    String credentials = parts[parts.length - 1];
    if (parts[0].equalsIgnoreCase("Basic")
        && credentials.matches("([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}(==)?|[A-Za-z0-9+/]{3}=?)?")) {
      String pair = new String(Base64.getDecoder().decode(credentials), UTF_8);
      return pair.substring(pair.indexOf(':') + 1).getBytes(UTF_8);
    }
    return parts[0].equalsIgnoreCase("Bearer") ? credentials.getBytes(UTF_8) : new byte[0];
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
