package io.kernelpool.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kernelpool.core.error.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.Set;
import javax.net.ssl.HttpsURLConnection;
import org.jspecify.annotations.Nullable;

/**
 * One address of a schema registry. It uses {@link HttpURLConnection}, since the newer client
 * refuses a host name with an underscore, which Compose files often have.
 */
final class RegistryServer {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int TIMEOUT_MILLIS = 5000;

  private final String base;
  private final @Nullable String credentials;
  private final RegistryTls tls;

  /** The body is a missing node unless it is JSON. */
  record Answer(int status, JsonNode body) {
    boolean has(String field) {
      return status / 100 == 2 && body.hasNonNull(field);
    }

    /** The registry's own code, which a proxy's error page lacks. */
    int errorCode() {
      return body.path("error_code").asInt();
    }
  }

  /** Null credentials are taken from the URL, if it has any. */
  RegistryServer(String address, @Nullable String credentials, RegistryTls tls) {
    URL url = parse(address);
    this.base =
        url.getProtocol()
            + "://"
            + url.getHost()
            + (url.getPort() < 0 ? "" : ":" + url.getPort())
            + url.getPath().replaceAll("/+$", "");
    this.credentials =
        credentials != null || url.getUserInfo() == null
            ? credentials
            : URLDecoder.decode(url.getUserInfo().replace("+", "%2B"), UTF_8);
    this.tls = tls;
  }

  /** The address is not quoted in the refusal, since it may hold a password. */
  private static URL parse(String address) {
    try {
      URL url = new URI(address).toURL();
      if (Set.of("http", "https").contains(url.getProtocol())
          && !url.getHost().isEmpty()
          && url.getPort() <= Character.MAX_VALUE) {
        return url;
      }
    } catch (URISyntaxException | MalformedURLException | IllegalArgumentException notAUrl) {
      throw notHttp();
    }
    throw notHttp();
  }

  private static RuntimeException notHttp() {
    return Reason.INVALID.because(
        "schema-registry", "must be an http or https URL, or several with commas between");
  }

  /** A GET, or a POST if there is a schema to send. */
  Answer ask(String path, @Nullable String schema) throws IOException {
    HttpURLConnection call = (HttpURLConnection) URI.create(base + path).toURL().openConnection();
    if (call instanceof HttpsURLConnection secure) {
      tls.applyTo(secure);
    }
    call.setConnectTimeout(TIMEOUT_MILLIS);
    call.setReadTimeout(TIMEOUT_MILLIS);
    call.setInstanceFollowRedirects(false);
    call.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json, application/json");
    if (credentials != null) {
      call.setRequestProperty(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
    }
    if (schema != null) {
      call.setDoOutput(true);
      call.setRequestProperty("Content-Type", "application/vnd.schemaregistry.v1+json");
      try (OutputStream out = call.getOutputStream()) {
        JSON.writeValue(out, JSON.createObjectNode().put("schema", schema));
      }
    }
    int status = call.getResponseCode();
    try (InputStream in = status < 400 ? call.getInputStream() : call.getErrorStream()) {
      return new Answer(status, json(in == null ? new byte[0] : in.readAllBytes()));
    }
  }

  private static JsonNode json(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException notJson) {
      return JSON.missingNode();
    }
  }

  /** The address, without its credentials. */
  @Override
  public String toString() {
    return base;
  }
}
