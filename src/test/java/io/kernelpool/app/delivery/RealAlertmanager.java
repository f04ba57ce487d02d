package io.kernelpool.app.delivery;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import io.kernelpool.support.Shared;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Debian's Alertmanager on loopback, with no cluster listener and no receiver to notify. */
final class RealAlertmanager implements AutoCloseable {
  private final int port = Node.freePort();
  private final ProcessBuilder command;
  private Process process;

  /** An alert that is sent with no end would lapse after a second. */
  RealAlertmanager(Path folder) throws IOException {
    Path settings =
        Files.writeString(
            Files.createDirectories(folder).resolve("alertmanager.yml"),
            "{global: {resolve_timeout: 1s}, route: {receiver: nobody}, receivers: [{name:"
                + " nobody}]}");
    command =
        new ProcessBuilder(
                Shared.program("prometheus-alertmanager").toString(),
                "--config.file=" + settings,
                "--storage.path=" + folder,
                "--web.listen-address=127.0.0.1:" + port,
                "--cluster.listen-address=")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile());
    start();
  }

  /** It keeps alerts in memory alone, so it starts with none. */
  void start() throws IOException {
    process = command.start();
    await().atMost(Node.PATIENCE).ignoreExceptions().until(() -> firing() != null);
  }

  String address() {
    return "http://127.0.0.1:" + port;
  }

  List<JsonNode> firing() throws IOException, InterruptedException {
    URI alerts = URI.create(address() + "/api/v2/alerts");
    return Jsons.parse(Node.send(HttpRequest.newBuilder(alerts)).body()).valueStream().toList();
  }

  void stop() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    stop();
  }
}
