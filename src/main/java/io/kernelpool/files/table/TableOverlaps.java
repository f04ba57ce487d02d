package io.kernelpool.files.table;

import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Reading;
import io.kernelpool.files.reading.ReadingListener;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Points out a member that two tables have over the same times, as one would replace the other. */
public final class TableOverlaps implements Consumer<Reading> {
  private final ReadingListener listener;
  private final Map<Member, Span> earlier = new HashMap<>();
  private final Map<Member, Span> current = new HashMap<>();
  private String file = "";
  private boolean told;

  private record Member(String series, String name, int horizon) {}

  private record Span(String file, long first, long last) {
    Span with(Span other) {
      return new Span(other.file, Math.min(first, other.first), Math.max(last, other.last));
    }
  }

  public TableOverlaps(ReadingListener listener) {
    this.listener = listener;
  }

  @Override
  public void accept(Reading reading) {
    if (!(reading instanceof Forecast forecast && forecast.origin() instanceof Origin.Line place)) {
      return;
    }
    if (!place.file().equals(file)) {
      current.forEach((member, span) -> earlier.merge(member, span, Span::with));
      current.clear();
      file = place.file();
      told = false;
    }
    Member member = new Member(forecast.series(), forecast.member(), forecast.horizon());
    long time = forecast.issuedAt();
    current.merge(member, new Span(file, time, time), Span::with);
    Span other = earlier.get(member);
    if (!told && other != null && time >= other.first && time <= other.last) {
      told = true;
      listener.notice(
          file
              + " has forecasts of "
              + member.series
              + " by "
              + member.name
              + " from the same times as "
              + other.file
              + "; a round takes only the last, so if they are two members, rename one");
    }
  }
}
