package io.kernelpool.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Apicurio's registry server on loopback, through its Confluent API. Its schemas outlive a stop.
 */
public final class RealRegistry implements AutoCloseable {
  private static final String VERSION = "2.6.13.Final";
  private static final Path HOME = Path.of("target", "apicurio").toAbsolutePath();
  private static final Path JAR = HOME.resolve("apicurio-registry-app-" + VERSION + "-runner.jar");

  private final Path folder;
  private final int port = Node.freePort();
  private Process process;

  public RealRegistry(Path folder) throws Exception {
    this.folder = Files.createDirectories(folder);
    if (!Files.exists(JAR)) {
      Node.Ended unpacked =
          Node.run(
              folder,
              List.of(
                  Shared.program("mvn").toString(),
                  "-B",
                  "-q",
                  "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:unpack",
                  "-Dartifact=io.apicurio:apicurio-registry-app:" + VERSION + ":tar.gz:all",
                  "-DoutputDirectory=" + HOME));
      Shared.require(
          unpacked.status() == 0, "Maven could not fetch the registry: " + unpacked.out());
    }
    start();
  }

  public String url() {
    return "http://127.0.0.1:" + port + "/apis/ccompat/v7";
  }

  /** Returns once it answers. */
  public void start() throws IOException {
    process =
        new ProcessBuilder(
                Node.java(),
                "-Xmx384m",
                "-XX:TieredStopAtLevel=1",
                "-Dquarkus.http.host=127.0.0.1",
                "-Dquarkus.http.port=" + port,
                "-Dquarkus.datasource.jdbc.url=jdbc:h2:file:"
                    + folder.resolve("schemas")
                    + ";WRITE_DELAY=0",
                "-jar",
                JAR.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(folder.resolve("log").toFile()))
            .start();
    await()
        .atMost(Node.PATIENCE)
        .failFast(
            () ->
                assertThat(process.isAlive()).as(Files.readString(folder.resolve("log"))).isTrue())
        .ignoreExceptions()
        .until(
            () ->
                Node.send(HttpRequest.newBuilder(URI.create(url() + "/subjects"))).statusCode()
                    == 200);
  }

  /** Returns the new schema's id. */
  public int register(String subject, Map<String, Object> request) throws Exception {
    HttpResponse<String> answer =
        Node.send(
            HttpRequest.newBuilder(URI.create(url() + "/subjects/" + subject + "/versions"))
                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                .POST(
                    HttpRequest.BodyPublishers.ofString(Jsons.MAPPER.writeValueAsString(request))));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return Jsons.parse(answer.body()).get("id").asInt();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
