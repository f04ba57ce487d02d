package io.kernelpool.app.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.kernelpool.wire.Published;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one page behind the dashboard and the report, with its scripts and styles inlined. Its policy
 * lets only those scripts run, and lets it load nothing from elsewhere.
 */
public final class Page {
  private static final String DATA = "{{data}}";
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final List<String> SCRIPTS =
      List.of(
          CHARTS + "uPlot.iife.min.js",
          "dom.js",
          "plots.js",
          "figures.js",
          "parts.js",
          "rates.js",
          "forecasts.js",
          "track.js",
          "overview.js",
          "disagreement.js",
          "members.js",
          "sources.js",
          "app.js");
  private static final List<String> STYLES = List.of(CHARTS + "uPlot.min.css", "page.css");

  private Page() {}

  /** With every < escaped, no name can close the script element. */
  private static final class NoMarkup extends CharacterEscapes {
    private static final long serialVersionUID = 1L;

    @Override
    public int[] getEscapeCodesForAscii() {
      int[] codes = standardAsciiEscapesForJSON();
      codes['<'] = ESCAPE_STANDARD;
      return codes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return null;
    }
  }

  /** The page that asks the HTTP API for its data. */
  public static String live() {
    return template().replace(DATA, "null");
  }

  /** The page with its data inside, as JSON. */
  static void write(OutputStream out, Object data) throws IOException {
    String page = template();
    int at = page.indexOf(DATA);
    out.write(page.substring(0, at).getBytes(UTF_8));
    Published.JSON
        .writerWithView(Page.class)
        .with(new NoMarkup())
        .without(StreamWriteFeature.AUTO_CLOSE_TARGET)
        .without(JsonWriteFeature.WRITE_HEX_UPPER_CASE)
        .writeValue(out, data);
    out.write(page.substring(at + DATA.length()).getBytes(UTF_8));
  }

  private static String template() {
    String script = joined(SCRIPTS);
    return resource("page.html")
        .replace("{{hash}}", sha256(script))
        .replace("{{style}}", joined(STYLES))
        .replace("{{script}}", script);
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
