package io.kernelpool.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The one page behind the dashboard and the report, with its scripts and styles inlined. Its policy
 * lets only those scripts run, and lets it load nothing from elsewhere.
 */
public final class Page {
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final List<String> SCRIPTS =
      List.of(
          CHARTS + "uPlot.iife.min.js", "dom.js", "plots.js", "figures.js", "track.js", "app.js");
  private static final List<String> STYLES = List.of(CHARTS + "uPlot.min.css", "page.css");

  private Page() {}

  /** The page that asks the HTTP API for its data. */
  public static String live() {
    return render("null");
  }

  /** The page with its data inside, as JSON. */
  public static String holding(Object data) {
    try {
      // With every < escaped, no name can close the script element.
      return render(Published.JSON.writeValueAsString(data).replace("<", "\\u003c"));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static String render(String data) {
    String script = joined(SCRIPTS);
    return resource("page.html")
        .replace("{{hash}}", sha256(script))
        .replace("{{style}}", joined(STYLES))
        .replace("{{script}}", script)
        .replace("{{data}}", data);
  }

  private static String joined(List<String> names) {
    return names.stream().map(Page::resource).collect(Collectors.joining("\n")).replace("\r", "");
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static String sha256(String text) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException everyJavaHasIt) {
      throw new IllegalStateException(everyJavaHasIt);
    }
  }
}
