package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.text.Times;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One file of truth, as a report that others may have overtaken.
 *
 * @param made the date in a snapshot's name or its folder's; null for a file that is kept up to
 *     date
 * @param reach the last date that it has a value for
 */
record HubReport(Path path, @Nullable Long made, long reach) {
  /**
   * A report that reaches further is newer. Of two that are level, one at the top has merged the
   * others.
   */
  static final Comparator<HubReport> OLDEST_FIRST =
      Comparator.comparingLong(HubReport::reach)
          .thenComparingLong(report -> requireNonNullElse(report.made, Long.MAX_VALUE))
          .thenComparing(
              report ->
                  String.valueOf(report.path.getFileName())
                      .toLowerCase(Locale.ROOT)
                      .contains("latest"))
          .thenComparing(report -> -report.path.getNameCount())
          .thenComparing(HubReport::path);

  /**
   * A folder such as date=2024-01-06 is a partition, and says nothing of when its files were made.
   */
  private static final Pattern DATE =
      Pattern.compile("(?<![=\\d])((?:19|20)\\d\\d)[-_]?(\\d\\d)[-_]?(\\d\\d)(?!\\d)");

  private static final int FEWEST_SNAPSHOTS = 3;

  static HubReport of(Path path, long reach) {
    Matcher date =
        DATE.matcher(
            path.subpath(Math.max(0, path.getNameCount() - 2), path.getNameCount()).toString());
    Instant made =
        date.find() ? Times.parse(date.group(1) + "-" + date.group(2) + "-" + date.group(3)) : null;
    return new HubReport(path, made == null ? null : made.toEpochMilli(), reach);
  }

  /** How long after its last date a snapshot is usually made; null if too few show it. */
  static @Nullable Duration usualDelay(List<HubReport> reports) {
    long[] delays =
        reports.stream()
            .filter(report -> report.made != null && report.reach > Long.MIN_VALUE)
            .mapToLong(report -> requireNonNull(report.made) - report.reach)
            .filter(delay -> delay > 0)
            .sorted()
            .toArray();
    return delays.length < FEWEST_SNAPSHOTS ? null : Duration.ofMillis(delays[delays.length / 2]);
  }
}
