package io.kernelpool.cli;

import static java.util.Objects.requireNonNull;

import io.kernelpool.event.Event;
import io.kernelpool.event.Outcome;
import io.kernelpool.feed.Windows;
import io.kernelpool.source.EventFiles;
import io.kernelpool.source.ReadOptions;
import io.kernelpool.source.Remarks;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The European Central Bank's daily euro reference rates, which the build puts in the jar. */
final class DemoData {
  static final Windows WINDOWS = new Windows(List.of(20, 60, 125, 250, 500, 1000));

  private static final String FILE = "eurofxref-hist.xml";
  private static final List<String> CURRENCIES = List.of("CHF", "GBP", "JPY", "USD");

  /** A trading day about 650 before the data ends, on 2023-02-21. */
  private static final long FIRST_DAY = Instant.parse("2020-08-03T00:00:00Z").toEpochMilli();

  private DemoData() {}

  /** Every forecast from the first day on, and its outcome, in time order. */
  static List<Event> events(Windows windows, Remarks remarks) throws IOException {
    ReadOptions options =
        new ReadOptions(
            ReadOptions.Format.RATES,
            null,
            null,
            null,
            windows,
            ReadOptions.Gaps.BRIDGE,
            CURRENCIES,
            List.of(),
            null,
            1,
            0);
    List<Event> events = new ArrayList<>();
    try (EventFiles files = new EventFiles(options, remarks)) {
      files.read(FILE, requireNonNull(DemoData.class.getResourceAsStream(FILE), FILE));
      files
          .timeline()
          .events()
          .forEachRemaining(
              event -> {
                if (event.time() >= FIRST_DAY + (event instanceof Outcome ? 1 : 0)) {
                  events.add(event);
                }
              });
    }
    return events;
  }
}
