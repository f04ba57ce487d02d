package io.kernelpool.cli.options;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.app.delivery.Destination;
import io.kernelpool.app.web.Access;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.text.Times;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.registry.SchemaRegistry;
import io.kernelpool.wire.released.ReleasedSchemas;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to run an instance. Where a value is null, the command chooses. */
public final class ServiceOptions {
  public static final Path USUAL_DATA_DIR = Path.of("kernelpool-data");

  private static final int LAST_PORT = 65_535;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Local state, and the embedded broker's topics. Default: kernelpool-data; for the demo, a"
              + " temporary folder.")
  private @Nullable Path dataDir;

  @Option(
      names = "--broker-port",
      paramLabel = "PORT",
      description = "The embedded broker's port; 0 for any. Default: 9092.")
  private @Nullable Integer brokerPort;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The dashboard's port; 0 for any. Default: 8080.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--http-host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Beyond loopback, a token is needed.")
  private String httpHost = "127.0.0.1";

  @Option(
      names = "--http-token",
      paramLabel = "SECRET",
      showDefaultValue = Visibility.NEVER,
      description = "Needed for every route but health; better set in the environment.")
  private @Nullable String httpToken;

  @Option(
      names = "--output-format",
      paramLabel = "avro|json",
      description = "How results are written.")
  private WireFormat.Encoding output = WireFormat.Encoding.AVRO;

  @Option(
      names = "--result-schemas",
      paramLabel = "1|2|3",
      description =
          "The release whose Avro schemas results are written by, so that its consumers can read"
              + " them. Later fields travel in a header.")
  private int resultSchemas = ReleasedSchemas.DEFAULT.number();

  @Option(
      names = "--resume-from",
      paramLabel = "TIME",
      description =
          "If Kafka has dropped the service's offsets, keep the state and carry on with the records"
              + " sent from this ISO time on.")
  private @Nullable String resumeFrom;

  @Mixin private final DeliveryOptions delivery = new DeliveryOptions();

  @Mixin private final PartitionsOption partitions = new PartitionsOption();
  @Mixin private final WindowsOption windows = new WindowsOption();

  public @Nullable Path dataDir() {
    return dataDir;
  }

  public int brokerPort(int otherwise) {
    return port("--broker-port", requireNonNullElse(brokerPort, otherwise));
  }

  public Access access(int otherwise) {
    return new Access(
        httpHost, port("--http-port", requireNonNullElse(httpPort, otherwise)), httpToken);
  }

  public WireFormat output(@Nullable SchemaRegistry registry) {
    return new WireFormat(
        output,
        ReleasedSchemas.of(resultSchemas)
            .orElseThrow(() -> Reason.INVALID.because("--result-schemas", "must be 1, 2 or 3")),
        registry);
  }

  public List<Destination> destinations(String applicationId) {
    return delivery.destinations(applicationId);
  }

  public int partitions() {
    return partitions.count();
  }

  public @Nullable Instant resumeFrom() {
    Instant time = resumeFrom == null ? null : Times.parse(resumeFrom);
    if (resumeFrom != null && time == null) {
      throw Reason.INVALID.because("--resume-from", "must be an ISO date or date-time");
    }
    return time;
  }

  public WindowLengths windows(WindowLengths otherwise) {
    return windows.windows(otherwise);
  }

  private static int port(String flag, int port) {
    if (port < 0 || port > LAST_PORT) {
      throw Reason.INVALID.because(flag, "must be from 0 to " + LAST_PORT);
    }
    return port;
  }
}
