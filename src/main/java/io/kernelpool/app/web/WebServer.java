package io.kernelpool.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.ServiceUnavailableResponse;
import io.javalin.json.JavalinJackson;
import io.javalin.util.JavalinBindException;
import io.kernelpool.app.view.Page;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.kafka.PoolApplication;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.wire.Published;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The HTTP server. It starts before Kafka is up, so that health checks have an answer. */
public final class WebServer implements AutoCloseable {
  private final Access access;
  private final Javalin server;
  private volatile @Nullable Backend backend;

  private record Backend(
      PoolApplication application,
      @Nullable SchemaRegistry registry,
      LiveBoard board,
      ResultRoutes results,
      EventRoute events) {
    boolean isReady() {
      return application.isReady() && (registry == null || !registry.isWaiting());
    }
  }

  private record Problem(String error) {}

  private record Health(String status) {}

  public WebServer(Access access, Meters meters) {
    this.access = access;
    server = Javalin.create(config -> configure(config, meters));
    try {
      server.start(access.host(), access.port());
    } catch (JavalinBindException taken) {
      throw new UncheckedIOException(
          "Can't listen on " + access + ". Choose another port with --http-port",
          new IOException("it is in use or not allowed", taken));
    }
  }

  /** Starts answering for an application. */
  public void serve(
      PoolApplication application,
      Cluster cluster,
      @Nullable SchemaRegistry registry,
      Settings settings) {
    LiveBoard board = new LiveBoard(cluster, registry, settings);
    backend =
        new Backend(
            application,
            registry,
            board,
            new ResultRoutes(board),
            new EventRoute(cluster, settings));
  }

  public String address() {
    String host = access.host().contains(":") ? "[" + access.host() + "]" : access.host();
    return "http://" + host + ":" + server.port() + "/";
  }

  private void configure(JavalinConfig config, Meters meters) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.jsonMapper(new JavalinJackson(Published.JSON, false));
    config.http.prefer405over404 = true;
    config.routes.before(WebServer::protect);
    config.routes.before(access::check);
    config.routes.exception(
        HttpResponseException.class,
        (problem, request) ->
            request
                .status(problem.getStatus())
                .json(new Problem(String.valueOf(problem.getMessage()))));

    String page = Page.live();
    config.routes.get(
        "/",
        request -> request.contentType("text/html; charset=utf-8").result(page.getBytes(UTF_8)));
    config.routes.get(
        "/api/openapi.yaml",
        request ->
            request
                .contentType("application/yaml")
                .result(requireNonNull(WebServer.class.getResourceAsStream("openapi.yaml"))));
    config.routes.get("/api/tracks", request -> backend().results.tracks(request));
    config.routes.get("/api/track", request -> backend().results.track(request));
    config.routes.get("/api/overview", request -> backend().results.overview(request));
    config.routes.get("/api/pooled", request -> backend().results.pooled(request));
    config.routes.get("/api/disagreement", request -> backend().results.disagreement(request));
    config.routes.get("/api/members", request -> backend().results.members(request));
    config.routes.get("/api/member", request -> backend().results.member(request));
    config.routes.get("/api/alerts", request -> backend().results.alerts(request));
    config.routes.get("/api/stream", request -> backend().results.stream(request));
    config.routes.post("/api/events", request -> backend().events.post(request, null));
    config.routes.post("/api/prices", request -> backend().events.post(request, InputKind.RATES));
    config.routes.get(
        "/health/live",
        health(
            "live",
            "failed",
            current -> current == null || !current.application.failure().isDone()));
    config.routes.get(
        "/health/ready",
        health("ready", "not ready", current -> current != null && current.isReady()));
    config.routes.get(
        "/metrics",
        request ->
            request
                .contentType("text/plain; version=0.0.4; charset=utf-8")
                .result(meters.scrape().getBytes(UTF_8)));
  }

  private static void protect(Context request) {
    request.header("X-Content-Type-Options", "nosniff");
    request.header("X-Frame-Options", "DENY");
    request.header("Cross-Origin-Resource-Policy", "same-origin");
    request.header("Cache-Control", "no-store");
  }

  private Handler health(String good, String bad, Predicate<@Nullable Backend> isGood) {
    return request -> {
      boolean healthy = isGood.test(backend);
      request
          .status(healthy ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
          .json(new Health(healthy ? good : bad));
    };
  }

  private Backend backend() {
    Backend current = backend;
    if (current == null) {
      throw new ServiceUnavailableResponse("The service is starting");
    }
    return current;
  }

  /** Stops answering for the application, which is about to close. Health still answers. */
  public void detach() {
    Backend current = backend;
    backend = null;
    if (current != null) {
      current.board.close();
      current.events.close();
    }
  }

  @Override
  public void close() {
    detach();
    server.stop();
  }
}
