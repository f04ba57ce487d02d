package io.kernelpool.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;

/** What the readers' tests share: a folder for files, and short forms of the events in them. */
public abstract class Inputs {
  @TempDir public Path folder;

  public Path file(String name, String text) throws IOException {
    Path path = folder.resolve(name);
    Files.createDirectories(path.getParent());
    return Files.writeString(path, text);
  }

  static String[] words(String flags) {
    return flags.isEmpty() ? new String[0] : flags.split(" ");
  }

  List<JsonNode> events(String text, String flags) throws IOException {
    return Jsons.lines(Cli.output("convert", file("data.csv", text), words(flags)));
  }

  List<JsonNode> forecasts(String text, String flags) throws IOException {
    return events(text, flags).stream().filter(event -> event.has("member")).toList();
  }

  /** The message of a refusal that a flag would settle. */
  String refusal(String text, String flags) throws IOException {
    Node.Ended ended = Cli.run("convert", file("data.csv", text), words(flags));
    assertThat(ended.status()).as(ended.err()).isEqualTo(2);
    assertThat(ended.out()).isEmpty();
    return ended.err();
  }

  /** Some fields of each record, joined by spaces. */
  static List<String> fields(List<JsonNode> records, String... paths) {
    return records.stream()
        .map(
            record ->
                Arrays.stream(paths)
                    .map(path -> record.at("/" + path))
                    .map(field -> field.isValueNode() ? field.asText() : field.toString())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  Node.Ended backtest(Object... arguments) {
    return Cli.run(
        "backtest",
        "--out",
        folder.resolve("out"),
        Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
  }

  List<JsonNode> results(String kind) {
    return Jsons.lines(folder.resolve("out/" + kind + ".jsonl"));
  }

  List<JsonNode> tracks() {
    return Jsons.read(folder.resolve("out/summary.json")).get("tracks").valueStream().toList();
  }
}
