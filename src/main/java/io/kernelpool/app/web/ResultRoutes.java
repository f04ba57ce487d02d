package io.kernelpool.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.ServiceUnavailableResponse;
import io.kernelpool.app.view.Board;
import io.kernelpool.app.view.Views;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.text.Times;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Pause;
import io.kernelpool.wire.Published;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** The routes that read results. */
final class ResultRoutes {
  private static final String NO_TRACK = "Nothing has been published for that series and horizon";
  private static final int MOST_STREAMS = 64;
  private static final Duration STREAM_PACE = Duration.ofMillis(250);
  private static final int PACES_PER_HEARTBEAT = 8;

  private final LiveBoard live;

  /** Each stream holds a thread, and health checks must still find one. */
  private final Semaphore streams = new Semaphore(MOST_STREAMS);

  ResultRoutes(LiveBoard live) {
    this.live = live;
  }

  void overview(Context request) {
    request.json(board().soundness());
  }

  void tracks(Context request) {
    int limit = limit(request);
    request.json(board().tracks(search(request), limit));
  }

  void track(Context request) {
    TrackId id = trackOf(request);
    request.json(found(board().track(id), NO_TRACK));
  }

  void pooled(Context request) {
    TrackId id = trackOf(request);
    LiveBoard.Results results = results();
    String newest = found(results.board().newestTarget(id), NO_TRACK);
    String asked = requireNonNullElse(request.queryParam("target"), "");
    try {
      byte[] json =
          results.archive().fetch(id, asked.isEmpty() ? newest : Times.canonicalTarget(asked));
      request
          .contentType(ContentType.APPLICATION_JSON)
          .result(found(json, "That target has not been published, or is too old to be kept"));
    } catch (KafkaFailure outage) {
      throw new ServiceUnavailableResponse(String.valueOf(outage.getMessage()));
    }
  }

  void disagreement(Context request) {
    int limit = limit(request);
    request.json(board().disagreements(search(request), limit));
  }

  void members(Context request) {
    int limit = limit(request);
    request.json(board().members(limit));
  }

  void member(Context request) {
    String name = required(request, "name");
    request.json(found(board().member(name), "No published round has had that member"));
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
    return results().board();
  }

  private LiveBoard.Results results() {
    LiveBoard.Results results = live.caughtUp();
    if (results == null) {
      throw new ServiceUnavailableResponse("The results are still being read from Kafka");
    }
    return results;
  }

  private static <T> T found(@Nullable T answer, String otherwise) {
    if (answer == null) {
      throw new NotFoundResponse(otherwise);
    }
    return answer;
  }

  private static TrackId trackOf(Context request) {
    return new TrackId(required(request, "series"), number(request, "horizon", 1));
  }

  private static String required(Context request, String name) {
    String text = request.queryParam(name);
    if (text == null) {
      throw new BadRequestResponse(name + " is missing");
    }
    return text;
  }

  private static String search(Context request) {
    return requireNonNullElse(request.queryParam("search"), "");
  }

  private static int limit(Context request) {
    int limit = number(request, "limit", Integer.MAX_VALUE);
    if (limit < 0) {
      throw new BadRequestResponse("limit must not be negative");
    }
    return limit;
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
