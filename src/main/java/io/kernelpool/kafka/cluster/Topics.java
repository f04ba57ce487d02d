package io.kernelpool.kafka.cluster;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.result.ResultKind;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The names of the topics under one prefix. */
public record Topics(String prefix) {
  public static final String DEFAULT_PREFIX = "kernelpool.";

  /** Streams derives the internal topics' names from these. */
  public static final String REPARTITION = "pool-events";

  public static final String SERIES_STORE = "pool-series";
  public static final String FEED_STORE = "pool-feeds";
  public static final List<String> STORES = List.of(SERIES_STORE, FEED_STORE);

  public Topics {
    if (!prefix.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,150}")) {
      throw Reason.INVALID.because(
          "topic-prefix", "may hold only letters, digits, dots, dashes and underscores");
    }
  }

  public String of(InputKind kind) {
    return prefix + kind;
  }

  public String of(ResultKind kind) {
    return prefix + kind;
  }

  public String commands() {
    return prefix + "commands";
  }

  public List<String> inputs() {
    return Arrays.stream(InputKind.values()).map(this::of).toList();
  }

  public InputKind kindOf(String inputTopic) {
    return InputKind.valueOf(inputTopic.substring(prefix.length()).toUpperCase(Locale.ROOT));
  }
}
