package io.kernelpool.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.text.Text;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.wire.InputDecoder;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads events as JSON Lines, or as a JSON array or pretty-printed objects. */
public final class JsonLines {
  private static final Pattern SPREAD_OVER_LINES =
      Pattern.compile("\\A\\s*(\\[\\s*\\{|\\{\\s*[\\r\\n]\\s*\")");
  private static final Pattern NOT_AN_EVENT =
      Pattern.compile("\\s*(//.*|#.*|```.*)?", Pattern.DOTALL);

  private static final int BATCH_BYTES = 1 << 19;

  private final TextFile file;
  private final InputDecoder decoder;
  private final @Nullable InputKind only;
  private final Consumer<Reading> out;
  private final List<Queued> queued = new ArrayList<>();
  private long queuedBytes;
  private long lastTime;
  private boolean afterForecast;

  private record Queued(byte[] json, Origin.Line place) {}

  private JsonLines(
      TextFile file,
      InputDecoder decoder,
      @Nullable InputKind only,
      long startTime,
      Consumer<Reading> out) {
    this.file = file;
    this.decoder = decoder;
    this.only = only;
    this.lastTime = startTime;
    this.out = out;
  }

  /** Passes on each event or rejection in file order, and returns the last event's time. */
  public static long read(
      TextFile file, InputDecoder decoder, long startTime, Consumer<Reading> out) {
    return read(file, decoder, null, startTime, out);
  }

  /** As above, where every line must be of one kind; null lets each line's fields tell. */
  public static long read(
      TextFile file,
      InputDecoder decoder,
      @Nullable InputKind only,
      long startTime,
      Consumer<Reading> out) {
    JsonLines reader = new JsonLines(file, decoder, only, startTime, out);
    if (SPREAD_OVER_LINES.matcher(file.preview()).find()) {
      reader.readObjects();
    } else {
      reader.readLines();
    }
    reader.decodeQueued();
    return reader.lastTime;
  }

  private void readLines() {
    for (byte[] line = file.nextLine(); line != null; line = file.nextLine()) {
      if ((line.length > 0 && line[0] == '{')
          || !NOT_AN_EVENT.matcher(new String(line, UTF_8)).matches()) {
        queue(line, file.place());
      }
    }
  }

  /** Cuts the text at the braces of its outermost objects, so that a bad one spoils no other. */
  private void readObjects() {
    ByteArrayOutputStream object = new ByteArrayOutputStream();
    Origin.Line start = file.place();
    int depth = 0;
    for (byte[] line = file.nextLine(); line != null; line = file.nextLine()) {
      if (line.length > Limits.EVENT_BYTES) {
        throw SourceException.broken(
            file.place(), "is too long for a JSON array; write one event a line");
      }
      boolean quoted = false;
      boolean escaped = false;
      for (byte next : line) {
        if (object.size() == 0) {
          if ("[], \t".indexOf(next) >= 0) {
            continue;
          }
          start = file.place();
        }
        if (object.size() <= Limits.EVENT_BYTES) {
          object.write(next);
        }
        quoted ^= next == '"' && !escaped;
        escaped = quoted && next == '\\' && !escaped;
        depth += quoted ? 0 : next == '{' ? 1 : next == '}' ? -1 : 0;
        if (depth <= 0 && !quoted && next == '}') {
          depth = 0;
          flush(object, start);
        }
      }
      if (depth == 0) {
        flush(object, start);
      }
    }
    flush(object, start);
  }

  private void flush(ByteArrayOutputStream object, Origin.Line start) {
    if (object.size() > 0) {
      queue(object.toByteArray(), start);
      object.reset();
    }
  }

  private void queue(byte[] json, Origin.Line place) {
    queued.add(new Queued(json, place));
    queuedBytes += json.length;
    if (queuedBytes > BATCH_BYTES) {
      decodeQueued();
    }
  }

  /** On every core, but for events without a time, which depend on the line before. */
  private void decodeQueued() {
    List<Optional<Reading>> readings = queued.parallelStream().map(this::decodeIfTimed).toList();
    for (int i = 0; i < readings.size(); i++) {
      Queued line = queued.get(i);
      pass(
          readings
              .get(i)
              .orElseGet(() -> decoder.decode(line.json, only, line.place, this::nextTime)),
          line.json,
          line.place);
    }
    queued.clear();
    queuedBytes = 0;
  }

  private Optional<Reading> decodeIfTimed(Queued line) {
    AtomicBoolean untimed = new AtomicBoolean();
    Reading reading =
        decoder.decode(
            line.json,
            only,
            line.place,
            kind -> {
              untimed.set(true);
              return 0;
            });
    return untimed.get() ? Optional.empty() : Optional.of(reading);
  }

  private void pass(Reading decoded, byte[] json, Origin.Line place) {
    Reading reading = decoded;
    if (reading instanceof Input input) {
      lastTime = input.time();
      afterForecast = !(input instanceof Outcome);
    } else if (reading instanceof Rejected rejected
        && rejected.reason() == Reason.MALFORMED
        && Text.decoded(json, UTF_8) == null) {
      reading =
          Rejected.of(
              rejected.payload(), place, Reason.MALFORMED.because("event", TextFile.NOT_UTF_8));
    }
    out.accept(reading);
  }

  /** Keeps line order with as few steps as can be: at equal times an outcome would sort first. */
  private long nextTime(InputKind kind) {
    return kind != InputKind.FORECASTS && afterForecast ? lastTime + 1 : lastTime;
  }
}
