package io.kernelpool.price.calendar;

import io.kernelpool.core.id.Glob;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.text.Times;
import java.util.Comparator;
import java.util.List;

/** A calendar of scheduled announcements, in time order. */
public final class Announcements {
  public static final Announcements NONE = new Announcements(List.of());

  private final List<Announcement> all;

  /** One row of the calendar. */
  public record Announcement(long at, String name, Glob series) {}

  public Announcements(List<Announcement> rows) {
    all =
        rows.stream()
            .sorted(Comparator.comparingLong(Announcement::at).thenComparing(Announcement::name))
            .toList();
  }

  public boolean isEmpty() {
    return all.isEmpty();
  }

  /** Those that concern a series, from one time to just before another. */
  public List<Announcement> between(String series, long from, long to) {
    int first = firstFrom(from);
    int end = firstFrom(to);
    return first >= end
        ? List.of()
        : Lists.filter(all.subList(first, end), each -> each.series.matches(series));
  }

  /** Their names, each once. */
  public List<String> namesBetween(String series, long from, long to) {
    List<Announcement> found = between(series, from, to);
    return found.isEmpty() ? List.of() : found.stream().map(Announcement::name).distinct().toList();
  }

  /** Whether there is a calendar, and it has nothing from this time on. */
  public boolean hasRunOut(long time) {
    return !all.isEmpty() && all.get(all.size() - 1).at < time;
  }

  /** What to tell a user of a calendar that has run out. */
  public String warning() {
    return "the calendar has run out: its last announcement is at "
        + Times.format(all.get(all.size() - 1).at)
        + ", so later ones widen no forecast";
  }

  private int firstFrom(long time) {
    int low = 0;
    int high = all.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (all.get(middle).at < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
