package io.kernelpool.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.ServiceUnavailableResponse;
import io.kernelpool.cluster.KafkaFailure;
import io.kernelpool.cluster.Pause;
import io.kernelpool.event.TrackId;
import io.kernelpool.view.Board;
import io.kernelpool.view.Published;
import io.kernelpool.view.Views;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/** The routes that read results. */
final class ResultRoutes {
  private static final int MOST_STREAMS = 64;
  private static final Duration STREAM_PACE = Duration.ofMillis(250);
  private static final int PACES_PER_HEARTBEAT = 8;

  private final LiveBoard live;

  /** Each stream holds a thread, and health checks must still find one. */
  private final Semaphore streams = new Semaphore(MOST_STREAMS);

  ResultRoutes(LiveBoard live) {
    this.live = live;
  }

  void tracks(Context request) {
    int limit = number(request, "limit", Integer.MAX_VALUE);
    if (limit < 0) {
      throw new BadRequestResponse("limit must not be negative");
    }
    request.json(board().tracks(requireNonNullElse(request.queryParam("search"), ""), limit));
  }

  void track(Context request) {
    String series = request.queryParam("series");
    if (series == null) {
      throw new BadRequestResponse("series is missing");
    }
    TrackId id = new TrackId(series, number(request, "horizon", 1));
    Views.Detail detail = board().track(id);
    if (detail == null) {
      throw new NotFoundResponse("Nothing has been published for that series and horizon");
    }
    request.json(detail);
  }

  void alerts(Context request) {
    request.json(board().alerts());
  }

  /** Changes are merged, so a slow client gets fewer events and holds nothing up. */
  void stream(Context request) {
    Board board = board();
    if (!streams.tryAcquire()) {
      throw new ServiceUnavailableResponse("Too many event streams are open");
    }
    try {
      request.res().setContentType("text/event-stream;charset=utf-8");
      OutputStream out = request.res().getOutputStream();
      long version = board.version();
      for (long pace = 0; live.follows(board); pace++) {
        Board.Changes changes = board.changesSince(version);
        version = changes.version();
        for (Views.Overview track : changes.tracks()) {
          out.write(
              ("event: track\ndata: " + Published.JSON.writeValueAsString(track) + "\n\n")
                  .getBytes(UTF_8));
        }
        if (pace % PACES_PER_HEARTBEAT == 0) {
          out.write(": alive\n\n".getBytes(UTF_8));
        }
        out.flush();
        Pause.of(STREAM_PACE);
      }
    } catch (IOException | KafkaFailure clientLeftOrServerStopped) {
      request.skipRemainingHandlers();
    } finally {
      streams.release();
    }
  }

  private Board board() {
    Board board = live.caughtUp();
    if (board == null) {
      throw new ServiceUnavailableResponse("The results are still being read from Kafka");
    }
    return board;
  }

  private static int number(Context request, String name, int otherwise) {
    String text = request.queryParam(name);
    try {
      return text == null || text.isEmpty() ? otherwise : Integer.parseInt(text);
    } catch (NumberFormatException notANumber) {
      throw new BadRequestResponse(name + " must be a whole number");
    }
  }
}
