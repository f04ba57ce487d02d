package io.kernelpool.files.table;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.value.Value;
import io.kernelpool.files.sort.Sorter;
import java.util.Comparator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What some rows of one table say of one target, before other tables and the series' calendar are
 * known.
 *
 * @param series empty where the table has no column of series
 * @param issue {@link #ABSENT} unless the table gives it, as is the horizon
 * @param forecast whether there are forecasts, or were before they were rejected
 */
public record Stated(
    int table,
    String series,
    Target target,
    long issue,
    long horizon,
    Map<String, Distribution> forecasts,
    boolean forecast,
    @Nullable Value outcome,
    Origin place) {
  public static final long ABSENT = Long.MIN_VALUE;

  private static final Codec<Stated> CODEC =
      new Codec<>(
          (out, each) ->
              out.putInt(each.table)
                  .putText(each.series)
                  .putText(each.target.label)
                  .putLong(each.target.time)
                  .putLong(each.target.end)
                  .putLong(each.issue)
                  .putLong(each.horizon)
                  .putMap(InputCodecs.DISTRIBUTION, each.forecasts)
                  .putFlag(each.forecast)
                  .putNullable(InputCodecs.VALUE, each.outcome)
                  .put(InputCodecs.ORIGIN, each.place),
          in ->
              new Stated(
                  in.getInt(),
                  in.getText(),
                  new Target(in.getText(), in.getLong(), in.getLong()),
                  in.getLong(),
                  in.getLong(),
                  in.getMap(InputCodecs.DISTRIBUTION),
                  in.getFlag(),
                  in.getNullable(InputCodecs.VALUE),
                  in.get(InputCodecs.ORIGIN)));

  /** {@code end} is when its day, month or quarter is over. */
  public record Target(String label, long time, long end) {}

  public static Sorter<Stated> sorter(Comparator<Stated> order) {
    return new Sorter<>(order, Sorter.Layout.of(CODEC, Stated::weight), Sorter.BUDGET / 2);
  }

  /** In another series, at another spelling of its target, with other forecasts. */
  public Stated as(String name, Target same, Map<String, Distribution> members) {
    return new Stated(table, name, same, issue, horizon, members, forecast, outcome, place);
  }

  private long weight() {
    long weight = 400;
    for (Distribution each : forecasts.values()) {
      weight += 150 + 16L * each.numbers();
    }
    return weight;
  }
}
