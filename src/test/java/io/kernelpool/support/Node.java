package io.kernelpool.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The packaged jar as a process of its own, as an operator runs it. */
public final class Node implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofSeconds(120);

  public static final Path BUILT = Path.of("target", "kernelpool.jar").toAbsolutePath();

  public static final Path LAUNCHER = Path.of("kernelpool").toAbsolutePath();

  /** How the build has tuned the tests' own Java, which a jar that they start follows. */
  public static final List<String> OWN_TUNING =
      ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
          .filter(each -> each.startsWith("-XX:"))
          .toList();

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final List<String> command;
  private final Path log;
  private final int httpPort = freePort();
  private Process process;

  /** What a command that has ended left behind. */
  public record Ended(int status, String out, String err) {}

  /** Starts {@code run} with its data in a folder. */
  public Node(Path folder, String heap, String... flags) throws IOException {
    this(BUILT, folder, heap, flags);
  }

  /** The same with another build's jar, or with a launcher. */
  public Node(Path jar, Path folder, String heap, String... flags) throws IOException {
    this(jar.toString().endsWith(".jar") ? OWN_TUNING : List.of(), jar, folder, heap, flags);
  }

  /** One that won't live long enough to repay Java's optimising compiler, and starts sooner. */
  public static Node shortLived(Path jar, Path folder, String... flags) throws IOException {
    return new Node(
        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"), jar, folder, "512m", flags);
  }

  private Node(List<String> javaOptions, Path jar, Path folder, String heap, String... flags)
      throws IOException {
    log = Files.createDirectories(folder).resolve("log");
    command =
        jar(
            jar,
            heap,
            "run",
            "--data-dir",
            folder.resolve("data").toString(),
            "--http-port",
            "" + httpPort);
    command.addAll(1, javaOptions);
    command.addAll(List.of(flags));
    start();
  }

  public static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  public static List<String> jar(String heap, String... arguments) {
    List<String> command = jar(BUILT, heap, arguments);
    command.addAll(1, OWN_TUNING);
    return command;
  }

  private static List<String> jar(Path jar, String heap, String... arguments) {
    List<String> command =
        new ArrayList<>(
            !jar.toString().endsWith(".jar")
                ? List.of("env", "JAVA_OPTS=-Xmx" + heap, jar.toString())
                : List.of(java(), "-Xmx" + heap, "-jar", jar.toString()));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Runs any command to its end, in a folder. */
  public static Ended run(Path folder, List<String> command)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    process.getOutputStream().close();
    if (!process.waitFor(5, TimeUnit.MINUTES)) {
      process.destroyForcibly().waitFor();
    }
    return new Ended(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Makes a key store whose one key is for the loopback address, and trusted by nobody. */
  public static void selfSign(Path keys, String password) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of("-genkeypair -keyalg EC -dname CN=localhost -ext san=ip:127.0.0.1".split(" ")));
    command.addAll(List.of("-keystore", keys.toString(), "-storepass", password));
    Ended made = run(keys.getParent(), command);
    assertThat(made.status()).as(made.err()).isZero();
  }

  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  public Node start() throws IOException {
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(log.toFile()))
            .start();
    return this;
  }

  public Node awaitReady() {
    await()
        .atMost(PATIENCE)
        .failFast(() -> assertThat(process.isAlive()).as(log()).isTrue())
        .ignoreExceptions()
        .until(() -> get("health/ready").statusCode() == 200);
    return this;
  }

  /** As {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Freezes it, as a long collection or a suspended machine does. */
  public void pause() throws IOException, InterruptedException {
    signal("STOP");
  }

  public void resume() throws IOException, InterruptedException {
    signal("CONT");
  }

  private void signal(String name) throws IOException, InterruptedException {
    String command = "kill -" + name + " " + process.pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).as(command).isZero();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public long pid() {
    return process.pid();
  }

  /** The options that tune its Java, but for the archive of its own classes. */
  public List<String> tuning() {
    return Arrays.stream(process.info().arguments().orElseThrow())
        .filter(each -> each.startsWith("-XX:") && !each.contains("Archive"))
        .toList();
  }

  public String log() throws IOException {
    return Files.readString(log);
  }

  public String address() {
    return "http://127.0.0.1:" + httpPort + "/";
  }

  public HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(address() + path)).timeout(Duration.ofSeconds(60));
  }

  public HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return send(request(path));
  }

  public HttpResponse<String> post(String lines) throws IOException, InterruptedException {
    return send(request("api/events").POST(HttpRequest.BodyPublishers.ofString(lines)));
  }

  public static HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** Asks it to stop, as a supervisor does, and waits until it has. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 60, TimeUnit.SECONDS).join();
    kill();
  }
}
