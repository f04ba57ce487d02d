package io.kernelpool.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.api.KernelpoolTopology;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The topology under a test driver, fed with lines of text. It uses only the public API, so that an
 * earlier release can be recorded by running it with that release's jar.
 */
final class Recording implements AutoCloseable {
  static final List<String> RESULTS = List.of("pooled", "weights", "scores", "alerts", "rejected");

  private static final HexFormat HEX = HexFormat.of();

  private final TopologyTestDriver driver;

  /** Opens stores as {@link #stores} listed them, under a folder's settings. */
  Recording(Path folder, List<String> stores, long cacheBytes) throws IOException {
    Path windows = folder.resolve("windows.txt");
    StreamsBuilder builder = new StreamsBuilder();
    new KernelpoolTopology()
        .settings(Files.readString(folder.resolve("settings.yaml")))
        .rateWindows(
            Files.exists(windows)
                ? Files.readAllLines(windows).stream().map(Integer::valueOf).toList()
                : List.of(1, 2))
        .cacheBytes(cacheBytes)
        .jsonOutput()
        .addTo(builder);
    Properties properties = new Properties();
    properties.put(
        StreamsConfig.STATE_DIR_CONFIG, Files.createTempDirectory("kernelpool").toString());
    driver = new TopologyTestDriver(builder.build(), properties, Instant.EPOCH);
    for (String line : stores) {
      String[] parts = line.split(" ");
      store(parts[0]).put(Bytes.wrap(HEX.parseHex(parts[1])), HEX.parseHex(parts[2]));
    }
  }

  /**
   * Records a folder. From its {@code settings.yaml}, {@code before.txt.gz} and {@code
   * after.txt.gz} it writes the stores in between, and the results of each part.
   */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    try (Recording run = new Recording(folder, List.of(), 1 << 28)) {
      write(
          folder.resolve("results-before.txt.gz"), run.play(read(folder.resolve("before.txt.gz"))));
      write(folder.resolve("stores.txt.gz"), run.stores());
      write(folder.resolve("results-after.txt.gz"), run.play(read(folder.resolve("after.txt.gz"))));
    }
  }

  static List<String> read(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  private static void write(Path file, List<String> lines) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(String.join("\n", lines).getBytes(UTF_8));
    }
  }

  /** Takes lines of a topic and an event, and gives lines of a topic, a key and a result. */
  List<String> play(List<String> inputs) {
    for (String line : inputs) {
      String[] parts = line.split(" ", 2);
      driver
          .createInputTopic(
              "kernelpool." + parts[0], new StringSerializer(), new StringSerializer())
          .pipeInput(null, parts[1], 0L);
    }
    List<String> results = new ArrayList<>();
    for (String kind : RESULTS) {
      driver
          .createOutputTopic(
              "kernelpool." + kind, new StringDeserializer(), new StringDeserializer())
          .readKeyValuesToList()
          .forEach(each -> results.add(kind + "\t" + each.key + "\t" + each.value));
    }
    return results;
  }

  /** Lines of a store's name, a key and a value. */
  List<String> stores() {
    List<String> lines = new ArrayList<>();
    for (String name : List.of("pool-series", "pool-feeds")) {
      try (KeyValueIterator<Bytes, byte[]> entries = store(name).all()) {
        entries.forEachRemaining(
            entry ->
                lines.add(
                    name
                        + " "
                        + HEX.formatHex(entry.key.get())
                        + " "
                        + HEX.formatHex(entry.value)));
      }
    }
    return lines;
  }

  private KeyValueStore<Bytes, byte[]> store(String name) {
    return driver.getKeyValueStore(name);
  }

  @Override
  public void close() {
    driver.close();
  }
}
