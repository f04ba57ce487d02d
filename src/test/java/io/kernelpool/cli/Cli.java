package io.kernelpool.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.terminal.Terminal;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs a command in this process. */
public final class Cli {
  private Cli() {}

  public static Node.Ended run(Object... arguments) {
    return run(Map.of(), new byte[0], arguments);
  }

  /** An argument that is an array counts as its elements. */
  public static Node.Ended run(Map<String, String> environment, byte[] input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] words =
        Arrays.stream(arguments)
            .flatMap(
                each ->
                    each instanceof String[] many
                        ? Arrays.stream(many)
                        : Stream.of(each.toString()))
            .toArray(String[]::new);
    int status =
        Main.run(
            new Terminal(
                new ByteArrayInputStream(input),
                out,
                new PrintStream(err, true, UTF_8),
                environment,
                false),
            words);
    return new Node.Ended(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** The standard output of a command that must succeed. */
  public static String output(Object... arguments) {
    Node.Ended ended = run(arguments);
    assertThat(ended.status()).as(ended.err()).isZero();
    return ended.out();
  }

  /** The summary's tracks, from a backtest that writes to {@code out}. */
  public static List<JsonNode> tracks(Path out, Object... arguments) {
    output(
        "backtest",
        "--out",
        out,
        Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return Jsons.read(out.resolve("summary.json")).get("tracks").valueStream().toList();
  }
}
