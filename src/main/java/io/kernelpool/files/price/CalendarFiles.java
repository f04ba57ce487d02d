package io.kernelpool.files.price;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.id.Glob;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.format.SourceFile;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.TimeColumn;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.Announcements;
import io.kernelpool.price.calendar.Announcements.Announcement;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.WindowLengths;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the calendars that settings name, each once for a time zone. */
public final class CalendarFiles {
  private static final int MOST_ROWS = 100_000;

  private final @Nullable Path folder;
  private final Map<Key, Announcements> read = new HashMap<>();

  private record Key(String file, ZoneId zone) {}

  /** A row that other files may lose would here be an announcement that widens nothing. */
  private static final class Strict implements ReadingListener {
    @Override
    public void rejected(Rejected row) {
      throw SourceException.broken(row.origin(), row.message());
    }

    @Override
    public void notice(String message) {}
  }

  /** A file is sought in {@code folder}, unless that is null, and then in the working directory. */
  public CalendarFiles(@Nullable Path folder) {
    this.folder = folder;
  }

  /** Builds settings, with the announcements of the calendar that they name. */
  public PoolSettings build(PoolSettings.Builder builder) {
    PoolSettings settings = builder.build();
    return settings
        .get(PriceSettings.CALENDAR)
        .map(
            file ->
                read.computeIfAbsent(new Key(file, settings.get(PriceSettings.ZONE)), this::read))
        .map(announcements -> builder.set(PriceSettings.ANNOUNCEMENTS, announcements).build())
        .orElse(settings);
  }

  private Announcements read(Key key) {
    ReadOptions options = ReadOptions.rates(WindowLengths.PAPER, List.of());
    try (SourceFile file = SourceFile.open(path(key.file), options, new Strict())) {
      Sheet sheet = file.sheet();
      TimeColumn times = new TimeColumn(sheet, sheet.requireColumn("at"), -1, options);
      int name = sheet.requireColumn("name");
      int series = sheet.column("series");
      List<Announcement> rows = new ArrayList<>();
      sheet.forEach(
          row -> {
            if (rows.size() == MOST_ROWS) {
              throw SourceException.broken(
                  row.place(), "a calendar has at most " + MOST_ROWS + " rows");
            }
            String glob = series < 0 || row.cell(series).isEmpty() ? "*" : row.cell(series);
            try {
              rows.add(
                  new Announcement(
                      time(times.read(row), key.zone),
                      Limits.name("name", row.cell(name)),
                      Glob.of(glob)));
            } catch (RefusedException refusal) {
              throw SourceException.broken(row.place(), refusal.getMessage());
            }
          });
      if (rows.isEmpty()) {
        throw SourceException.broken(sheet.name(), "has no announcements");
      }
      return new Announcements(rows);
    } catch (SourceException | InvalidPathException problem) {
      throw Reason.INVALID.because("calendar", String.valueOf(problem.getMessage()));
    }
  }

  private Path path(String file) {
    Path beside = folder == null ? Path.of(file) : folder.resolve(file);
    return Files.exists(beside) || !Files.exists(Path.of(file)) ? beside : Path.of(file);
  }

  private static long time(TimeColumn.Stamp stamp, ZoneId zone) {
    return Times.checked("at", stamp.in(zone).toEpochMilli());
  }
}
