package io.kernelpool.app.settings;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.setting.Setting;
import io.kernelpool.core.setting.SettingText;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.price.CalendarFiles;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.Basket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/**
 * A YAML settings file whose keys are known. Values are checked when they are applied.
 *
 * @param kafka settings for every Kafka client, which may hold secrets
 */
public record SettingsFile(
    String name,
    @Nullable Path folder,
    List<SettingText> pool,
    List<SeriesEntry> series,
    List<Basket> baskets,
    Map<String, String> kafka) {
  public static final SettingsFile NONE =
      new SettingsFile("", null, List.of(), List.of(), List.of(), Map.of());

  /** Every pool setting. */
  public static final List<Setting<?>> SETTINGS =
      Stream.of(Schemes.KEYS, PoolSettings.KEYS, PriceSettings.KEYS)
          .flatMap(keys -> keys.all().stream())
          .toList();

  private static final String MATCH = "match";
  private static final List<String> POOL_KEYS = Lists.map(SETTINGS, Setting::key);

  /** Pool settings for the series that match a glob. */
  public record SeriesEntry(String glob, List<SettingText> pool) {}

  /** Refuses YAML that is not valid, or has a key that is not known. */
  public static SettingsFile parse(String name, String yaml) {
    return parse(name, null, yaml);
  }

  /** The same for a file in a folder, where the files that it names are sought first. */
  public static SettingsFile parse(String name, @Nullable Path folder, String yaml) {
    // Text copied from a web page often has no-break spaces where YAML needs plain ones.
    SettingText root = SettingText.ofYaml(name, yaml.replace('\u00a0', ' '));
    SettingsFile file =
        new SettingsFile(
            name,
            folder,
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new LinkedHashMap<>());
    for (SettingText section : root == null ? List.<SettingText>of() : root.entries()) {
      switch (file.known(section, List.of("pool", "series", "baskets", "kafka"))) {
        case "pool" ->
            section
                .entries()
                .forEach(
                    entry ->
                        file.pool.add(new SettingText(file.known(entry, POOL_KEYS), entry.node())));
        case "series" -> file.readSeries(section);
        case "baskets" -> file.readBaskets(section);
        default -> section.entries().forEach(entry -> file.readKafka(entry.key(), entry));
      }
    }
    return file;
  }

  private void readSeries(SettingText section) {
    if (section.isMapping()) {
      throw refusal(section, "series must be a list, each entry starting with '- match:'");
    }
    List<String> keys = Stream.concat(Stream.of(MATCH), POOL_KEYS.stream()).toList();
    for (SettingText item : section.isEmpty() ? List.<SettingText>of() : section.items()) {
      List<SettingText> entries =
          item.entries().stream()
              .map(entry -> new SettingText(known(entry, keys), entry.node()))
              .toList();
      SettingText match =
          entries.stream()
              .filter(entry -> entry.key().equals(MATCH))
              .findFirst()
              .orElseThrow(() -> refusal(item, "a series entry needs match"));
      series.add(
          new SeriesEntry(
              match.text(), entries.stream().filter(entry -> !entry.key().equals(MATCH)).toList()));
    }
  }

  private void readBaskets(SettingText section) {
    if (!section.isList() && !section.isEmpty()) {
      throw refusal(section, "baskets must be a list, each entry starting with '- name:'");
    }
    for (SettingText item : section.isEmpty() ? List.<SettingText>of() : section.items()) {
      Map<String, SettingText> entries = new HashMap<>();
      item.entries().forEach(entry -> entries.put(known(entry, List.of("name", "weights")), entry));
      SettingText title = entries.get("name");
      SettingText legs = entries.get("weights");
      if (title == null || legs == null) {
        throw refusal(item, "a basket needs name and weights");
      }
      try {
        SortedMap<String, Double> weights = new TreeMap<>();
        legs.entries().forEach(leg -> weights.put(leg.key(), leg.number()));
        baskets.add(new Basket(title.text(), weights));
      } catch (RefusedException refusal) {
        throw refusal(item, refusal.getMessage());
      }
    }
  }

  /** Nested keys are joined by dots, and lists by commas, as Kafka writes them. */
  private void readKafka(String key, SettingText value) {
    if (value.isMapping()) {
      value.entries().forEach(entry -> readKafka(key + "." + entry.key(), entry));
    } else {
      kafka.put(
          key,
          value.isEmpty()
              ? ""
              : value.isList()
                  ? value.items().stream().map(SettingText::text).collect(Collectors.joining(","))
                  : value.text());
    }
  }

  private String known(SettingText entry, List<String> keys) {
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

  private RefusedException refusal(SettingText at, String cause) {
    return Reason.INVALID.because(name + ", line " + at.line(), cause);
  }

  /** Lowest rank first: the defaults, this file's pool, {@code overrides}, and a series entry. */
  public Settings resolve(
      Supplier<PoolSettings.Builder> defaults, Consumer<PoolSettings.Builder> overrides) {
    Supplier<PoolSettings.Builder> shared =
        () -> {
          PoolSettings.Builder builder = defaults.get();
          apply(pool, builder);
          overrides.accept(builder);
          return builder;
        };
    CalendarFiles calendars = new CalendarFiles(folder);
    PoolSettings forAll = calendars.build(shared.get());
    List<Settings.SeriesOverride> bySeries = new ArrayList<>();
    for (SeriesEntry entry : series) {
      PoolSettings.Builder builder = shared.get();
      apply(entry.pool, builder);
      try {
        bySeries.add(Settings.SeriesOverride.ofGlob(entry.glob, calendars.build(builder)));
      } catch (RefusedException refusal) {
        throw refusal.prefixed(name + ", series " + entry.glob + ": ");
      }
    }
    return new Settings(forAll, bySeries).withBaskets(baskets);
  }

  private void apply(List<SettingText> settings, PoolSettings.Builder builder) {
    for (SettingText setting : settings) {
      try {
        builder.parse(SETTINGS.get(POOL_KEYS.indexOf(setting.key())), setting);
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
