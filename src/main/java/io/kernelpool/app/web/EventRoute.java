package io.kernelpool.app.web;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.ServiceUnavailableResponse;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.text.JsonLines;
import io.kernelpool.files.text.TextFile;
import io.kernelpool.kafka.client.InputSender;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.wire.InputDecoder;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** {@code POST /api/events} and {@code /api/prices}: JSON Lines to the input topics. */
final class EventRoute implements AutoCloseable {
  private static final int MOST_LISTED = 1000;

  private final Cluster cluster;
  private final Settings settings;
  private final InputDecoder decoder;
  private @Nullable InputSender sender;

  private record BadLine(long line, String reason, String message) {}

  /** What became of one request's lines. Its fields are the answer. */
  private record Receipt(AtomicLong accepted, AtomicLong rejectedCount, List<BadLine> rejected) {}

  EventRoute(Cluster cluster, Settings settings) {
    this.settings = settings;
    this.cluster = cluster;
    decoder = new InputDecoder(null, Clock.systemUTC(), settings::screens);
  }

  /** A null kind takes lines of every kind. */
  void post(Context request, @Nullable InputKind kind) {
    Receipt receipt = new Receipt(new AtomicLong(), new AtomicLong(), new ArrayList<>());
    try (TextFile body =
        TextFile.of("the request", request.bodyInputStream(), null, notice -> {})) {
      InputSender.Batch batch = sender().newBatch();
      JsonLines.read(
          body,
          decoder,
          kind,
          System.currentTimeMillis(),
          reading -> take(reading, batch, receipt));
      batch.confirm();
    } catch (SourceException unreadable) {
      throw new BadRequestResponse(String.valueOf(unreadable.getMessage()));
    } catch (KafkaFailure outage) {
      Warnings.raise(
          Warning.POST_FAILED,
          "Posted events were not all stored: " + String.join(" ", outage.lines()));
      throw new ServiceUnavailableResponse(
          "Kafka did not confirm every event; sending them all again is safe");
    }
    boolean allGood = receipt.rejected.isEmpty();
    request
        .status(
            allGood
                ? HttpStatus.OK
                : receipt.accepted.get() == 0 ? HttpStatus.BAD_REQUEST : HttpStatus.MULTI_STATUS)
        .json(receipt);
  }

  private static void take(Reading reading, InputSender.Batch batch, Receipt receipt) {
    if (reading instanceof Input input) {
      try {
        batch.send(input);
        receipt.accepted.incrementAndGet();
      } catch (RefusedException tooLarge) {
        take(Rejected.of(input, tooLarge), batch, receipt);
      }
    } else if (reading instanceof Rejected bad) {
      batch.forward(bad);
      if (receipt.rejectedCount.incrementAndGet() <= MOST_LISTED) {
        receipt.rejected.add(
            new BadLine(((Origin.Line) bad.origin()).line(), bad.reason().code(), bad.message()));
      }
    }
  }

  private synchronized InputSender sender() {
    if (sender == null) {
      sender = new InputSender(cluster, settings);
    }
    return sender;
  }

  @Override
  public synchronized void close() {
    if (sender != null) {
      sender.close();
    }
  }
}
