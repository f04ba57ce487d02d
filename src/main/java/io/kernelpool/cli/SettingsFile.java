package io.kernelpool.cli;

import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.source.SourceException;
import io.kernelpool.source.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/**
 * A YAML settings file whose keys are known. Values are checked when they are applied.
 *
 * @param kafka settings for every Kafka client, which may hold secrets
 */
record SettingsFile(
    String name, List<Setting> pool, List<SeriesEntry> series, Map<String, String> kafka) {
  static final SettingsFile NONE = new SettingsFile("", List.of(), List.of(), Map.of());

  private static final String MATCH = "match";
  private static final List<String> POOL_KEYS =
      Arrays.stream(PoolKey.values()).map(PoolKey::key).toList();

  /** Pool settings for the series that match a glob. */
  record SeriesEntry(String glob, List<Setting> pool) {}

  static SettingsFile read(Path path, Terminal terminal) {
    String yaml;
    try (TextFile file = TextFile.open(path, null, terminal::say)) {
      // Text copied from a web page often has no-break spaces where YAML needs plain ones.
      yaml = file.readAll('#').replace('\u00a0', ' ');
    } catch (SourceException unreadable) {
      throw Reason.INVALID.because(
          "--config",
          String.valueOf(unreadable.getMessage())
              .replaceFirst("; name the file's.*", "; save it as UTF-8"));
    }
    Setting root = Setting.ofYaml(path.toString(), yaml);
    SettingsFile file =
        new SettingsFile(
            path.toString(), new ArrayList<>(), new ArrayList<>(), new LinkedHashMap<>());
    for (Setting section : root == null ? List.<Setting>of() : root.entries()) {
      switch (file.known(section, List.of("pool", "series", "kafka"))) {
        case "pool" ->
            section
                .entries()
                .forEach(
                    entry ->
                        file.pool.add(new Setting(file.known(entry, POOL_KEYS), entry.node())));
        case "series" -> file.readSeries(section);
        default -> section.entries().forEach(entry -> file.readKafka(entry.key(), entry));
      }
    }
    return file;
  }

  private void readSeries(Setting section) {
    if (section.isMapping()) {
      throw refusal(section, "series must be a list, each entry starting with '- match:'");
    }
    List<String> keys = Stream.concat(Stream.of(MATCH), POOL_KEYS.stream()).toList();
    for (Setting item : section.isEmpty() ? List.<Setting>of() : section.items()) {
      List<Setting> entries =
          item.entries().stream()
              .map(entry -> new Setting(known(entry, keys), entry.node()))
              .toList();
      Setting match =
          entries.stream()
              .filter(entry -> entry.key().equals(MATCH))
              .findFirst()
              .orElseThrow(() -> refusal(item, "a series entry needs match"));
      series.add(
          new SeriesEntry(
              match.text(), entries.stream().filter(entry -> !entry.key().equals(MATCH)).toList()));
    }
  }

  /** Nested keys are joined by dots, and lists by commas, as Kafka writes them. */
  private void readKafka(String key, Setting value) {
    if (value.isMapping()) {
      value.entries().forEach(entry -> readKafka(key + "." + entry.key(), entry));
    } else {
      kafka.put(
          key,
          value.isEmpty()
              ? ""
              : value.isList()
                  ? value.items().stream().map(Setting::text).collect(Collectors.joining(","))
                  : value.text());
    }
  }

  private String known(Setting entry, List<String> keys) {
    if (keys.contains(entry.key())) {
      return entry.key();
    }
    String typed = entry.key().toLowerCase(Locale.ROOT);
    String nearest =
        keys.stream()
            .min(
                Comparator.comparingInt(
                    key ->
                        LevenshteinDistance.getDefaultInstance()
                            .apply(typed, key.toLowerCase(Locale.ROOT))))
            .orElseThrow();
    throw refusal(
        entry,
        "unknown key '"
            + entry.key()
            + "'; "
            + (POOL_KEYS.contains(entry.key())
                ? "it belongs under pool"
                : "did you mean '" + nearest + "'?"));
  }

  private RefusedException refusal(Setting at, String cause) {
    return Reason.INVALID.because(name + ", line " + at.line(), cause);
  }

  void apply(List<Setting> settings, PoolSettings.Builder builder) {
    for (Setting setting : settings) {
      try {
        PoolKey.named(setting.key()).apply(builder, setting);
      } catch (RefusedException refusal) {
        throw refusal(setting, refusal.getMessage());
      }
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
