package io.kernelpool.source;

import io.kernelpool.event.Event;
import io.kernelpool.event.Forecast;
import io.kernelpool.state.EventCodecs;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;

/** Sorts any number of events by time, stably, spilling to disk what does not fit in memory. */
final class EventSorter implements Closeable {
  private final long budgetBytes;
  private final List<Event> buffer = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private final List<Closeable> readers = new ArrayList<>();
  private long bufferedBytes;
  private long size;

  /** A sorted file. */
  private record Run(Path file, long events, Event last) {}

  EventSorter(long budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  long size() {
    return size;
  }

  void add(Event event) {
    buffer.add(event);
    size++;
    bufferedBytes +=
        400 + (event instanceof Forecast forecast ? 16L * forecast.distribution().numbers() : 0);
    if (bufferedBytes > budgetBytes) {
      spill();
    }
  }

  /** Sorted parts, earliest input first, for a stable merge. */
  List<Iterator<Event>> parts() {
    List<Iterator<Event>> parts = new ArrayList<>();
    runs.forEach(run -> parts.add(read(run)));
    buffer.sort(Event.TIME_ORDER);
    // A queue lets go of each event once it is taken.
    Queue<Event> rest = new ArrayDeque<>(buffer);
    buffer.clear();
    parts.add(Stream.generate(rest::remove).limit(rest.size()).iterator());
    return parts;
  }

  /** A file that is already in order grows one run, however long it is. */
  private void spill() {
    buffer.sort(Event.TIME_ORDER);
    try {
      Run previous = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      Run run =
          previous != null && Event.TIME_ORDER.compare(previous.last, buffer.get(0)) <= 0
              ? runs.remove(runs.size() - 1)
              : new Run(Files.createTempFile("kernelpool-sort", ".bin"), 0, buffer.get(0));
      run.file.toFile().deleteOnExit();
      runs.add(new Run(run.file, run.events + buffer.size(), buffer.get(buffer.size() - 1)));
      try (DataOutputStream out =
          new DataOutputStream(
              new BufferedOutputStream(
                  Files.newOutputStream(run.file, StandardOpenOption.APPEND)))) {
        for (Event event : buffer) {
          byte[] bytes = EventCodecs.INPUT.encode(event);
          out.writeInt(bytes.length);
          out.write(bytes);
        }
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(
          "Can't write to the temporary folder to sort the events", problem);
    }
    buffer.clear();
    bufferedBytes = 0;
  }

  private Iterator<Event> read(Run run) {
    try {
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(Files.newInputStream(run.file)));
      readers.add(in);
      return Stream.generate(() -> next(in)).limit(run.events).iterator();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static Event next(DataInputStream in) {
    try {
      return (Event) EventCodecs.INPUT.decode(in.readNBytes(in.readInt()));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  @Override
  public void close() throws IOException {
    for (Closeable reader : readers) {
      reader.close();
    }
    for (Run run : runs) {
      Files.deleteIfExists(run.file);
    }
  }
}
