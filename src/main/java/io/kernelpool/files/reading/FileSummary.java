package io.kernelpool.files.reading;

import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How one file or hub was read: its columns' roles, its series and members, and what was left. */
public final class FileSummary {
  public static final String LATE_UNLESS_DELAYED =
      "warning: some forecasts were issued after their target, so they are late; if outcomes are"
          + " first known some time after it, say how long with --delay, as in --delay 5d";

  private static final int MOST_NAMED = 8;
  private static final Pattern SLIPS = Pattern.compile("\\s|\\.(?=/|$)");

  private final List<String> roles = new ArrayList<>();
  private final Set<String> series = new LinkedHashSet<>();
  private final Set<String> members = new TreeSet<>();
  private final List<String> skippedColumns = new ArrayList<>();
  private final SortedMap<String, Long> skippedRows = new TreeMap<>();
  private long forecasts;
  private long outcomes;
  private long prices;

  /** A part of the first line, such as "target from ds". */
  public void role(String description) {
    roles.add(description);
  }

  /** As {@link #role}, however often it is said. */
  public void assumed(String description) {
    if (!roles.contains(description)) {
      roles.add(description);
    }
  }

  public void skippedColumn(String name, String why) {
    skippedColumns.add("column " + name + " (" + why + ")");
  }

  /** Counts one of {@code what}, a plural such as "rows at negative horizons". */
  public void skipped(String what) {
    skippedRows.merge(what, 1L, Long::sum);
  }

  public boolean hasOutcomes() {
    return outcomes > 0;
  }

  public void price(String name) {
    series.add(name);
    prices++;
  }

  public void count(Reading reading) {
    if (reading instanceof Forecast forecast) {
      series.add(forecast.series());
      members.add(forecast.member());
      forecasts++;
    } else if (reading instanceof Outcome outcome) {
      series.add(outcome.series());
      outcomes++;
    } else if (reading instanceof Tick tick) {
      price(tick.series());
    }
  }

  /** {@code kind} is what the file turned out to be, such as "a wide table". */
  public void tell(String file, String kind, ReadingListener listener) {
    List<String> lines = new ArrayList<>();
    lines.add(
        file + " is read as " + kind + (roles.isEmpty() ? "" : ": ") + String.join("; ", roles));
    List<String> counts = new ArrayList<>();
    if (forecasts + outcomes > 0 || prices == 0) {
      counts.add(Text.counted(forecasts, "forecast") + " and " + Text.counted(outcomes, "outcome"));
    }
    if (prices > 0) {
      counts.add(Text.counted(prices, "price"));
    }
    lines.add(
        "  "
            + String.join(", ", counts)
            + (series.isEmpty() ? "" : " in " + series.size() + " series (" + some(series) + ")")
            + (members.isEmpty()
                ? ""
                : ", by " + Text.counted(members.size(), "member") + " (" + some(members) + ")"));
    listener.summary(lines);
    tellOfTwins(file, "series", series, listener);
    tellOfTwins(file, "members", members, listener);
    if (!skippedColumns.isEmpty()) {
      listener.notice(file + ": skipped " + some(skippedColumns));
    }
    skippedRows.forEach((what, count) -> listener.notice(file + ": skipped " + count + " " + what));
  }

  /** Names are never merged, but two that a slip of typing could have made are pointed out. */
  public static void tellOfTwins(
      String file, String what, Set<String> names, ReadingListener listener) {
    Map<String, String> byLetters = new HashMap<>();
    for (String name : names) {
      String letters = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      String twin = byLetters.put(SLIPS.matcher(letters).replaceAll(""), name);
      if (twin != null) {
        listener.notice(file + ": '" + twin + "' and '" + name + "' are read as different " + what);
        return;
      }
    }
  }

  /** The first few names, and how many more there are. */
  public static String some(Collection<String> names) {
    return names.stream()
            .limit(MOST_NAMED)
            .map(name -> Text.cut(name, 100))
            .collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }
}
